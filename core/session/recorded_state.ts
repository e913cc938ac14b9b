/** The state that a session plays in. What the game does to it goes into the journal. */
import { BranchOf, type DefineOptions, type HostFunction, inside, State } from "../api/state.ts";
import type { EvalOptions, HostValue, RunOptions } from "../api/types.ts";
import type { Program } from "../syntax/ast.ts";
import type { HostValues } from "./host_values.ts";
import type { Action } from "./journal.ts";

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
    const log = this.log!;
    const [text, name] = typeof code === "object"
      ? [code.source.text, code.source.name]
      : [code ?? null, source];
    return log.act([method, text, name, log.values.write(tags)], perform);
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
    if (more.length > 0) throw new Error("In a session, define the game's functions in `setup`.");
    this.log!.act([method, name, this.log!.values.write(value)], () => perform(value));
  }

  override load(save: string): void {
    this.log!.act(["load", save], () => super.load(save));
  }

  override merge(): void {
    this.log!.act(["merge"], () => super.merge());
  }

  override run(code: string | Program, options?: RunOptions): void {
    if (this.log !== null) throw new Error("A session plays one story: run others in a branch.");
    super.run(code, options);
  }

  override step(): never {
    throw new Error("Step the session, not its state.");
  }

  /** Does again what the game did. */
  repeat(action: Action): void {
    const { values } = this.log!;
    switch (action[0]) {
      case "merge":
        return this.merge();
      case "load":
        return this.load(action[1]);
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
