/**
 * `State`, the class through which a game defines its functions, runs scripts, steps through
 * their events, and branches, merges and saves. It hides the VM's branch and machine.
 */
import { nameOf } from "../vm/compiler/names.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { deserialize, loadData, saveData, serialize } from "../save/saves.ts";
import { libraryIn, NO_LIBRARY } from "../library/library.ts";
import type { Program } from "../syntax/ast.ts";
import { format } from "../vm/values/format.ts";
import { Struct, type Value } from "../vm/values/value.ts";
import { Branch } from "../vm/branch.ts";
import { diagnose } from "../vm/failure.ts";
import { resolve } from "../vm/lookup.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import type { Scope } from "../vm/scope.ts";
import { fromHost, toHostOrOpaque } from "./convert.ts";
import {
  defineIn,
  type DefineOptions,
  type Definition,
  ensureDefinition,
  symbolFor,
} from "./definitions.ts";
import { type Awaited, eventFor, type MachineStop } from "./events.ts";
import { Family, rootBranch } from "./family.ts";
import { PauseRequest } from "./host_calls.ts";
import { ensureCode, ensureType } from "./misuse.ts";
import type { Look } from "./observers.ts";
import { overwrittenBy } from "./overwrites.ts";
import type { ArgumentsOf } from "./parameter_types.ts";
import { answerWhenSettled, waitsForPromise } from "./promises.ts";
import { forHost, machineFor, scriptFor, startCode } from "./runs.ts";
import { Handle, type ScriptValue, toRaw } from "./script_value.ts";
import type * as Api from "./types.ts";
import type { EvalOptions, HostValue, RunOptions, StoryEvent, VariableOptions } from "./types.ts";
import { isKnown, readNamed, writeNamed } from "./variables.ts";

export type { DefineOptions };

/** A function of the game. `this` is the branch whose script calls it. */
export type HostFunction<Args extends unknown[] = HostValue[]> = (
  this: State,
  ...args: Args
) => unknown;

/** How `branch` gets past the public constructor. */
export class BranchOf implements Api.StateOptions {
  declare seed?: number;
  declare readonly parent: Branch;
  declare readonly id: string | undefined;

  constructor(parent: Branch, id?: string) {
    this.parent = parent;
    this.id = id;
  }
}

/** The way into a state for the rest of the core. It is no part of the public API. */
export const inside = {} as {
  branch(state: State): Branch;
  /** `step` without the host's event. The caller refills the meter after a stop. */
  advance(state: State, budget: number, awaits?: boolean): MachineStop | undefined;
  family(state: State): Family;
  /** What an observer of `name` compares. */
  look(state: State, name: string, options: VariableOptions): ReturnType<Look>;
  currentScope(state: State): Scope;
  script(state: State): Machine | null;
  /** Puts a machine that was made from a save in the place of the script. */
  setScript(state: State, script: Machine | null): void;
  evaluate(state: State, code: string | Program, scope: Scope): HostValue;
  /** Runs what `begin` starts to its end, as `eval` does. */
  complete(state: State, name: string, begin: (vm: Machine) => Outcome): Value;
};

/** The variables and persistent data of a game, or a branch of them, with at most one script. */
export class State {
  /** `"main"`, or for a branch, what `branch` was given or made up. */
  readonly id: string = "main";
  readonly parentId: string | null = null;
  readonly #branch: Branch;
  readonly #family: Family;
  #script: Machine | null = null;
  /** The script's machine while it is inside `step`. */
  #stepping: Machine | null = null;
  /** The innermost machine that is running: the script's, or that of an `eval`. */
  #running: Machine | null = null;

  /** A stop that is not yet an event. If a listener throws, it stays for the next step. */
  #held: MachineStop | undefined;
  #isTelling = false;
  /** Ends the wait of `stepAsync`. */
  #wake: (() => void) | null = null;
  readonly #isAwaited: Awaited = (pause) => this.#script?.pause === pause;

  static {
    inside.branch = (state) => state.#branch;
    inside.advance = (state, budget, awaits) => state.#advance(budget, awaits);
    inside.family = (state) => state.#family;
    inside.look = (state, name, options) => state.#look(name, options);
    inside.currentScope = (state) => state.#currentScope;
    inside.script = (state) => state.#script;
    inside.setScript = (state, script) => state.#script = script;
    inside.evaluate = (state, code, scope) => state.#evaluate(code, {}, scope);
    inside.complete = (state, name, begin) =>
      state.#complete(state.#branch.runtime.global, name, begin);
  }

  constructor(options: Api.AsyncStateOptions = {}) {
    if (options instanceof BranchOf) {
      const parent = options.parent.owner as State;
      this.#branch = new Branch(options.parent.runtime, options.parent);
      this.#family = parent.#family;
      this.id = options.id ?? `branch-${++this.#family.branches}`;
      this.parentId = parent.id;
    } else {
      this.#branch = rootBranch(options);
      this.#family = new Family();
    }
    this.#branch.owner = this;
  }

  /** For a state made with `language: null`. */
  loadLibrary(language: Api.Language = "enUS"): void {
    const { runtime } = this.#branch;
    if (runtime.library !== NO_LIBRARY) throw new Error("A standard library is already loaded.");
    runtime.useLibrary(libraryIn(language));
  }

  /** A new branch, which sees this state and keeps its own changes to itself until `merge`. */
  branch(id?: string): State {
    return new State(new BranchOf(this.#branch, typeof id === "string" ? id : undefined));
  }

  /** Hands its changes to the parent. Gives what the parent had changed since it changed them. */
  merge(): Api.Overwritten[] {
    return this.#change(() => {
      const overwritten = overwrittenBy(this.#branch);
      this.#branch.merge();
      return overwritten;
    });
  }

  /** Does what may change a variable, and then tells the observers. */
  #change<T>(work: () => T): T {
    this.#family.turnTo(this.#branch);
    try {
      return work();
    } finally {
      this.#family.settle(this.#branch);
    }
  }

  /** Whether there is a script that has not ended. */
  get active(): boolean {
    return this.#script !== null || this.#held !== undefined;
  }

  /** It is `running` while its code calls the game, and while `stepAsync` waits. */
  get status(): "inactive" | "active" | "running" {
    return this.#running || this.#wake ? "running" : this.active ? "active" : "inactive";
  }

  /** Sets up a script for `step`. A syntax error in it is its first event. */
  run(code: string | Program, options: RunOptions = {}): void {
    ensureCode(code);
    if (this.active || this.#stepping !== null) {
      throw new Error(
        "A script is already active here: finish or interrupt it, or use another branch.",
      );
    }
    this.#start(code, options, this.#branch.runtime.global);
  }

  #start(code: string | Program, options: RunOptions, scope: Scope): void {
    const { meter } = this.#branch;
    this.#script = scriptFor(this.#branch, code, options, scope);
    if (this.#running === null) meter.fuel = meter.limits.steps;
  }

  /** Runs the script to its next event. */
  step(): StoryEvent;
  /** Gives `undefined` if there is no event within about `budget` steps; the next call goes on. */
  step(budget: number | undefined): StoryEvent | undefined;
  step(budget = Infinity): StoryEvent | undefined {
    return this.#deliver(this.#advance(budget));
  }

  /** `step`, which waits for the functions and the loader when they return a promise. */
  async stepAsync(): Promise<StoryEvent> {
    for (;;) {
      const stop = this.#advance(Infinity, true);
      if (!waitsForPromise(stop)) return this.#deliver(stop)!;
      await new Promise<void>((wake) => answerWhenSettled(stop).then(this.#wake = wake));
      if (!this.#isAwaited(stop)) return { type: "interrupt" };
      this.#wake = null;
    }
  }

  #deliver(stop: MachineStop | undefined): StoryEvent | undefined {
    const { meter } = this.#branch;
    this.#held = stop;
    this.#isTelling = true;
    try {
      this.#family.settle(this.#branch);
    } finally {
      this.#isTelling = false;
    }
    if (stop === undefined) return undefined;
    // A listener has interrupted the script.
    if (this.#held !== stop) return { type: "interrupt" };
    this.#held = undefined;
    meter.fuel = meter.limits.steps;
    return eventFor(stop, this.#branch, this.#isAwaited);
  }

  #advance(budget: number, awaits = false): MachineStop | undefined {
    const vm = this.#script;
    if (!this.active) throw new Error("No script is active here: call `run` first.");
    if (this.#running !== null || this.#isTelling) {
      throw new Error("A script cannot be stepped while it is calling the game.");
    }
    if (this.#wake !== null) throw new Error("Await the last `stepAsync()` before the next step.");
    if (this.#held || !vm) return this.#held;
    vm.awaits = awaits;
    vm.reserve = Math.max(-1, vm.meter.fuel - Math.max(1, budget));
    this.#running = this.#stepping = vm;
    try {
      this.#family.run(vm);
    } catch (error) {
      if (this.#script === vm) this.#script = null;
      vm.meter.fuel = vm.meter.limits.steps;
      return { type: "error", error: diagnose(error, vm) };
    } finally {
      this.#running = this.#stepping = null;
    }
    if (vm.pause !== null) return vm.pause;
    if (vm.frame !== null) {
      vm.currentScope = vm.frame.scope ?? vm.currentScope;
      return undefined;
    }
    this.#script = null;
    return { type: "return", result: vm.pending ?? null };
  }

  /** Discards the script, or replaces it with `code`, which sees its variables and tags. */
  interrupt(code?: string | Program, options: RunOptions = {}): void {
    if (!this.active) {
      throw new Error("No script is active here, so none can be interrupted.");
    }
    if (code !== undefined) ensureCode(code);
    const scope = this.#currentScope;
    this.#wake?.();
    this.#wake = null;
    this.#held = undefined;
    if (this.#stepping !== null) this.#stepping.pause = { type: "interrupt" };
    if (code === undefined) this.#script = null;
    else this.#start(code, options, scope);
  }

  /**
   * Returned from a host function, this pauses the script with a `custom` event. With `flush`, the
   * lines written so far are sent first.
   */
  pause(name: string, data?: unknown, options: { flush?: boolean } = {}): object {
    return new PauseRequest(name, data, options.flush ?? false);
  }

  get #currentScope(): Scope {
    return (this.#running ?? this.#script)?.currentScope ?? this.#branch.runtime.global;
  }

  /** Runs a machine to its end, beside the script if there is one. */
  #complete(scope: Scope, name: string | undefined, begin: (vm: Machine) => Outcome): Value {
    const vm = machineFor(this.#branch, scope, name, false, begin);
    const outer = this.#running;
    this.#running = vm;
    return vm.meter.apart(() => {
      try {
        this.#family.run(vm);
        return vm.pending ?? null;
      } catch (error) {
        vm.meter.fuel = vm.meter.limits.steps;
        throw new AnselmeError(diagnose(error, vm));
      } finally {
        this.#running = outer;
      }
    });
  }

  /** Evaluates code below the global scope. An error, or an event, is thrown as an `AnselmeError`. */
  eval(code: string | Program, options: EvalOptions = {}): HostValue {
    return this.#evaluate(code, options, this.#branch.runtime.global);
  }

  /** The same, where the script is paused. */
  evalLocal(code: string | Program, options: EvalOptions = {}): HostValue {
    return this.#evaluate(code, options, this.#currentScope);
  }

  #evaluate(code: string | Program, options: EvalOptions, scope: Scope): HostValue {
    ensureCode(code);
    const begin = (vm: Machine): Outcome => startCode(vm, code, options, scope);
    const result = this.#change(() => this.#complete(scope, options.source, begin));
    return (options.raw ? toRaw : toHostOrOpaque)(result, this.#branch);
  }

  /** Defines a global variable; a name that starts with `@` is exported. */
  define(name: string, value: unknown): void;
  /** Defines a global function, with `parameters` such as `"(who::is string, amount=1)"`. */
  define<Parameters extends string>(
    name: string,
    parameters: Parameters,
    run: HostFunction<ArgumentsOf<Parameters>>,
    options?: DefineOptions,
  ): void;
  define<Args extends unknown[]>(
    name: string,
    parameters: string,
    run: HostFunction<Args>,
    options?: DefineOptions,
  ): void;
  define(name: string, ...definition: Definition): void {
    this.#define(this.#branch.runtime.global, name, definition);
  }

  /** The same, where the script is paused. */
  defineLocal(name: string, value: unknown): void;
  defineLocal<Parameters extends string>(
    name: string,
    parameters: Parameters,
    run: HostFunction<ArgumentsOf<Parameters>>,
    options?: DefineOptions,
  ): void;
  defineLocal<Args extends unknown[]>(
    name: string,
    parameters: string,
    run: HostFunction<Args>,
    options?: DefineOptions,
  ): void;
  defineLocal(name: string, ...definition: Definition): void {
    this.#define(this.#currentScope, name, definition);
  }

  #define(scope: Scope, flagsAndName: string, definition: Definition): void {
    const symbol = symbolFor(flagsAndName);
    ensureDefinition(definition);
    const family = this.#family;
    const begin = (vm: Machine): Outcome =>
      vm.perform(defineIn(vm, scope, symbol, definition, ({ branch }) => family.settle(branch)));
    this.#change(() => this.#complete(scope, `definition of ${symbol.name.text}`, begin));
  }

  /** The value of a story-wide variable or, if there is none of this name, of a persistent key. */
  get(name: string, options: VariableOptions = {}): HostValue {
    ensureType("A name", name, "string");
    return toHostOrOpaque(this.#named(name, (vm) => readNamed(vm, name, options)), this.#branch);
  }

  /** Assigns it as the story would, through its alias and its check. */
  set(name: string, value: unknown, options: VariableOptions = {}): void {
    ensureType("A name", name, "string");
    const [old] = typeof value === "object" ? this.#look(name, options) : [null];
    this.#change(() => this.#named(name, (vm) => writeNamed(vm, name, value, old, options)));
  }

  /** Calls `listener` when it has changed, or first has a value. Gives a function that ends this. */
  observe(name: string, listener: Api.Listener, options: VariableOptions = {}): () => void {
    ensureType("A name", name, "string");
    ensureType("A listener", listener, "function");
    return this.#family.observers.add(() => this.#look(name, options), listener);
  }

  /** What does not exist yet, and an alias that fails, count as `()`. */
  #look(name: string, options: VariableOptions): ReturnType<Look> {
    const branch = this.#branch;
    try {
      if (!isKnown(name, branch)) return [null, branch];
      return [this.#named(name, (vm) => readNamed(vm, name, options)), branch];
    } catch (error) {
      if (error instanceof AnselmeError) return [null, branch];
      throw error;
    }
  }

  #named(name: string, begin: (vm: Machine) => Outcome): Value {
    return this.#complete(this.#branch.runtime.global, `variable ${name}`, begin);
  }

  defined(name: string): boolean {
    return resolve(this.#branch.runtime.global, nameOf(name), this.#branch) !== null;
  }

  definedLocal(name: string): boolean {
    return resolve(this.#currentScope, nameOf(name), this.#branch) !== null;
  }

  /** The persistent data as this branch sees it, as a struct. */
  get persistent(): ScriptValue {
    return new Handle(new Struct(this.#branch.persistentEntries()), this.#branch);
  }

  /** The persistent data as this branch sees it, as JSON text. */
  save(): string {
    return forHost(this.#branch, "save", () => saveData(this.#branch));
  }

  /** Sets each key of a save. One that cannot be read is an `AnselmeError`, and changes nothing. */
  load(save: string, { replace }: Api.LoadOptions = {}): void {
    this.#change(() => forHost(this.#branch, "save", () => loadData(save, this.#branch, replace)));
  }

  /** One value as JSON text, the way saves keep it. */
  serialize(value: unknown): string {
    return forHost(
      this.#branch,
      "value",
      () => serialize(fromHost(value, this.#branch), this.#branch),
    );
  }

  deserialize(text: string): Api.RawValue {
    return toRaw(
      forHost(this.#branch, "value", () => deserialize(text, this.#branch)),
      this.#branch,
    );
  }

  /** The built-in format of a value, raw or converted. */
  format(value: unknown): string {
    return forHost(
      this.#branch,
      "value",
      () => format(fromHost(value, this.#branch), this.#branch),
    );
  }
}
