/** The state that a session plays in. What the game does to it goes into the journal. */
import { BranchOf, type DefineOptions, type HostFunction, inside, State } from "../api/state.ts";
import type {
  EvalOptions,
  HostValue,
  LoadOptions,
  Overwritten,
  RunOptions,
  VariableOptions,
} from "../api/types.ts";
import { ensureCode, ensureType } from "../api/misuse.ts";
import { forHost } from "../api/runs.ts";
import type { Program } from "../syntax/ast.ts";
import type { HostValues } from "./host_values.ts";
import type { Action, Json } from "./inputs.ts";

export interface ActionLog {
  readonly values: HostValues;
  act<T>(action: Action, perform: () => T): T;
}

type Definition = [value: unknown] | [string, HostFunction<never[]>, DefineOptions?];

export class RecordedState extends State {
  /** Given once the story is set up. */
  log: ActionLog | null = null;

  constructor(parent: State) {
    super(new BranchOf(inside.branch(parent)));
  }

  #withCode<T>(
    method: "eval" | "evalLocal" | "interrupt",
    code: string | Program | undefined,
    { source = "", tags }: RunOptions,
    perform: () => T,
  ): T {
    if (code !== undefined || method !== "interrupt") ensureCode(code!);
    const log = this.log!;
    const [text, name] = typeof code === "object"
      ? [code.source.text, code.source.name]
      : [code ?? null, source];
    return log.act([method, text, name, this.#json(tags)], perform);
  }

  override eval(code: string | Program, options: EvalOptions = {}): HostValue {
    return this.#withCode("eval", code, options, () => super.eval(code, options));
  }

  override evalLocal(code: string | Program, options: EvalOptions = {}): HostValue {
    return this.#withCode("evalLocal", code, options, () => super.evalLocal(code, options));
  }

  override interrupt(code?: string | Program, options: RunOptions = {}): void {
    if (!this.active) super.interrupt();
    this.#withCode("interrupt", code, options, () => super.interrupt(code, options));
  }

  override define(name: string, ...definition: Definition): void {
    this.#defining("define", name, definition, (value) => super.define(name, value));
  }

  override defineLocal(name: string, ...definition: Definition): void {
    this.#defining("defineLocal", name, definition, (value) => super.defineLocal(name, value));
  }

  #defining(
    method: "define" | "defineLocal",
    name: string,
    [value, ...more]: Definition,
    perform: (value: unknown) => void,
  ): void {
    ensureType("A name", name, "string");
    if (more.length > 0) throw new Error("In a session, define the game's functions in `setup`.");
    this.log!.act([method, name, this.#json(value)], () => perform(value));
  }

  #json(value: unknown): Json {
    return forHost(inside.branch(this), "value", () => this.log!.values.write(value));
  }

  override set(name: string, value: unknown, options: VariableOptions = {}): void {
    ensureType("A name", name, "string");
    this.log!.act(
      ["set", name, this.#json(value), options.persistent === true],
      () => super.set(name, value, options),
    );
  }

  override load(save: string, options: LoadOptions = {}): void {
    // It is refused, and must not get into the journal.
    if (typeof save !== "string") super.load(save);
    this.log!.act(
      options.replace ? ["load", save, true] : ["load", save],
      () => super.load(save, options),
    );
  }

  override merge(): Overwritten[] {
    return this.log!.act(["merge"], () => super.merge());
  }

  override run(): never {
    throw new Error("A session plays one story: run others in a conversation.");
  }

  override step(): never {
    throw new Error("Step the session, not its state.");
  }

  override stepAsync(): never {
    return this.step();
  }

  /** Does again what the game did. */
  repeat(action: Action): void {
    const { values } = this.log!;
    switch (action[0]) {
      case "merge":
        return void this.merge();
      case "load":
        return this.load(action[1], { replace: action[2] });
      case "set":
        return this.set(action[1], values.read(action[2]), { persistent: action[3] });
      case "define":
      case "defineLocal":
        return this[action[0]](action[1], values.read(action[2]));
    }
    const [method, code, source, tags] = action;
    const options = { source, tags: (values.read(tags) ?? undefined) as RunOptions["tags"] };
    if (method !== "interrupt") this[method](code ?? "", options);
    else if (this.active) this.interrupt(code ?? undefined, options);
  }
}
