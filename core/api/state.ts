/**
 * `State`, the class through which a game defines its functions, runs scripts, steps through
 * their events, and branches, merges and saves. It hides the VM's branch and machine.
 */
import { intern, nameOf } from "../vm/compiler/names.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { withDefaults } from "../limits.ts";
import { deserialize, loadData, saveData, serialize } from "../save/saves.ts";
import { libraryIn, NO_LIBRARY } from "../library/library.ts";
import type { Program } from "../syntax/ast.ts";
import { format } from "../vm/values/format.ts";
import { Struct, Sym, type Value } from "../vm/values/value.ts";
import { Branch } from "../vm/branch.ts";
import { diagnose } from "../vm/failure.ts";
import { createHostClosure } from "../vm/host_functions.ts";
import { resolve } from "../vm/lookup.ts";
import type { Machine, Outcome, Routine } from "../vm/machine.ts";
import { seededRandom } from "../vm/random.ts";
import { Runtime } from "../vm/runtime.ts";
import type { Scope } from "../vm/scope.ts";
import { define } from "../vm/variables.ts";
import { fromHost, toHostOrOpaque } from "./convert.ts";
import { type Awaited, eventFor, type MachineStop } from "./events.ts";
import { callHost, type HostCall, PauseRequest } from "./host_calls.ts";
import { keptLines } from "./line_id.ts";
import type { ArgumentsOf } from "./parameter_types.ts";
import { forHost, machineFor, scriptFor, startCode } from "./runs.ts";
import { Handle, type ScriptValue, toRaw } from "./script_value.ts";
import type {
  EvalOptions,
  HostValue,
  Language,
  RawValue,
  RunOptions,
  StateOptions,
  StoryEvent,
} from "./types.ts";

/** A function of the game. `this` is the branch whose script calls it. */
export type HostFunction<Args extends unknown[] = HostValue[]> = (
  this: State,
  ...args: Args
) => unknown;

export interface DefineOptions {
  /** Whether the arguments come as they are, not converted. */
  raw?: boolean;
  /**
   * Whether it only shows something, such as a sound or a pause, and gives `()`. A session still
   * replays when calls of such a function are added to the story.
   */
  cosmetic?: boolean;
}

export type Definition = [value: unknown] | [
  parameters: string,
  run: HostFunction<never[]>,
  options?: DefineOptions,
];

/** How `branch` gets past the public constructor. */
export class BranchOf implements StateOptions {
  declare seed?: number;
  readonly parent: Branch;

  constructor(parent: Branch) {
    this.parent = parent;
  }
}

function rootBranch(options: StateOptions): Branch {
  const { language = "enUS", seed = 0, random = seededRandom(seed), fastPaths = true } = options;
  const { load = null, print = null, trace = null, locale = null } = options;
  const services = {
    limits: withDefaults(options.limits),
    random,
    load,
    print,
    trace,
    locale,
    lineIds: keptLines(options.lineIds),
    fastPaths,
  };
  return new Branch(
    new Runtime(services, language === null ? NO_LIBRARY : libraryIn(language)),
    null,
  );
}

/** The way into a state for the rest of the core. It is no part of the public API. */
export const inside = {} as {
  branch(state: State): Branch;
  /** `step` without the host's event. The caller refills the meter after a stop. */
  advance(state: State, budget: number): MachineStop | undefined;
  currentScope(state: State): Scope;
  script(state: State): Machine | null;
  /** Puts a machine that was made from a save in the place of the script. */
  setScript(state: State, script: Machine | null): void;
  evaluate(state: State, code: string | Program, scope: Scope): HostValue;
};

/** The variables and persistent data of a game, or a branch of them, with at most one script. */
export class State {
  readonly #branch: Branch;
  #script: Machine | null = null;
  /** The script's machine while it is inside `step`. */
  #stepping: Machine | null = null;
  /** The innermost machine that is running: the script's, or that of an `eval`. */
  #running: Machine | null = null;

  readonly #isAwaited: Awaited = (pause) => this.#script?.pause === pause;

  static {
    inside.branch = (state) => state.#branch;
    inside.advance = (state, budget) => state.#advance(budget);
    inside.currentScope = (state) => state.#currentScope;
    inside.script = (state) => state.#script;
    inside.setScript = (state, script) => state.#script = script;
    inside.evaluate = (state, code, scope) => state.#evaluate(code, {}, scope);
  }

  constructor(options: StateOptions = {}) {
    this.#branch = options instanceof BranchOf
      ? new Branch(options.parent.runtime, options.parent)
      : rootBranch(options);
    this.#branch.owner = this;
  }

  /** For a state made with `language: null`. */
  loadLibrary(language: Language = "enUS"): void {
    const { runtime } = this.#branch;
    if (runtime.library !== NO_LIBRARY) throw new Error("A standard library is already loaded.");
    runtime.useLibrary(libraryIn(language));
  }

  /** A new branch, which sees this state and keeps its own changes to itself until `merge`. */
  branch(): State {
    return new State(new BranchOf(this.#branch));
  }

  merge(): void {
    this.#branch.merge();
  }

  /** Whether there is a script that has not ended. */
  get active(): boolean {
    return this.#script !== null;
  }

  /** Sets up a script for `step`. A syntax error in it is its first event. */
  run(code: string | Program, options: RunOptions = {}): void {
    if (this.#script !== null || this.#stepping !== null) {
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
    const stop = this.#advance(budget);
    if (stop === undefined) return undefined;
    const { meter } = this.#branch;
    meter.fuel = meter.limits.steps;
    return eventFor(stop, this.#branch, this.#isAwaited);
  }

  #advance(budget: number): MachineStop | undefined {
    const vm = this.#script;
    if (vm === null) throw new Error("No script is active here: call `run` first.");
    if (this.#running !== null) {
      throw new Error("A script cannot be stepped while it is calling the game.");
    }
    vm.reserve = Math.max(-1, vm.meter.fuel - Math.max(1, budget));
    this.#running = this.#stepping = vm;
    try {
      vm.run();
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
    if (this.#script === null) {
      throw new Error("No script is active here, so none can be interrupted.");
    }
    const scope = this.#currentScope;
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
        vm.run();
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
    const result = this.#complete(
      scope,
      options.source,
      (vm) => startCode(vm, code, options, scope),
    );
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
    const [, alias, exported, name] = /^(&?)(@?)\s*(.*?)\s*$/s.exec(flagsAndName)!;
    const symbol = new Sym(intern(name), alias !== "", exported !== "");
    this.#branch.runtime.expect(symbol.name);
    function* defineIt(vm: Machine): Routine {
      if (definition.length === 1) {
        return define(vm, scope, symbol, fromHost(definition[0], vm.branch));
      }
      const [parameters, run, { raw = false, cosmetic = false } = {}] = definition;
      const call: HostCall = {
        name,
        raw,
        cosmetic,
        invoke: (vm, args) => run.apply(vm.branch.owner as State, args as never[]),
      };
      const host = { name, parameters: parameters.trim(), run: callHost.bind(null, call) };
      return define(vm, scope, symbol, yield* createHostClosure(vm, host, scope));
    }
    this.#complete(scope, `definition of ${name}`, (vm) => vm.perform(defineIt(vm)));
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
  load(save: string): void {
    forHost(this.#branch, "save", () => loadData(save, this.#branch));
  }

  /** One value as JSON text, the way saves keep it. */
  serialize(value: unknown): string {
    return forHost(
      this.#branch,
      "value",
      () => serialize(fromHost(value, this.#branch), this.#branch),
    );
  }

  deserialize(text: string): RawValue {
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
