/** Setting up a pass, finishing it, and repeating it until it has nothing more to learn. */
import type { Language, Loader } from "../../api/types.ts";
import type { Limits } from "../../limits.ts";
import type { Program } from "../../syntax/ast.ts";
import { bindingsOf } from "../project/bindings.ts";
import { complete, type Work } from "../work.ts";
import { functionType, type Rule } from "./callable.ts";
import { callValue } from "./calls.ts";
import { activation, Checker } from "./checker.ts";
import { settle } from "./closures.ts";
import { evaluate } from "./evaluate.ts";
import { checkProgram } from "./programs.ts";
import { NO_MENU } from "./flow.ts";
import type { Focus } from "./focus.ts";
import type { Recorder } from "./index/recorder.ts";
import { libraryTypes } from "./library/library.ts";
import { parseSignature } from "./library/natives.ts";
import { Memory } from "./memory.ts";
import * as problems from "./problems.ts";
import { Scope } from "./scope.ts";
import { Sources } from "./sources.ts";
import { BOOLEAN, NUMBER, only, STRING, type Type, UNKNOWN } from "./types.ts";
import { declare } from "./variables.ts";

export interface CheckOptions {
  /** The name of code given as text, for positions and for the paths that it loads. */
  source?: string;
  /** Without it, nothing is known of what `load` gives. */
  load?: Loader;
  /** A script that runs first, and whose exports stand in for what the game defines. */
  host?: string | Program;
  /** The name of a host script given as text. */
  hostSource?: string;
  /**
   * What the game defines, by name: a function's parameter list, such as `"(who::is string)"`, or
   * any other value. A name that the host script exports is left to it.
   */
  globals?: Readonly<Record<string, unknown>>;
  language?: Language;
  limits?: Partial<Limits>;
}

/** After this many passes, one more is made in which all that changes is unknown. */
const MOST_PASSES = 5;

const PRIMITIVES = new Map([["number", NUMBER], ["string", STRING], ["boolean", BOOLEAN]]);

/** Only a default can take the attached block. */
const gameFunction: Rule = ({ checker, args }) => checker.unknownCall(args.includes(undefined));

function typeOfGlobal(checker: Checker, name: string, value: unknown): Type {
  if (typeof value !== "string" || !/^\(.*\)/s.test(value)) {
    return PRIMITIVES.get(typeof value) ?? UNKNOWN;
  }
  const { parameters: nodes, assigns } = parseSignature(value, name);
  const parameters = nodes.map((node) => ({
    node,
    check: node.check && checker.quietly(() => checker.evaluate(node.check!, checker.global)),
  }));
  return functionType({ kind: "native", name, parameters, assigns, run: gameFunction });
}

function defineLibrary(checker: Checker): void {
  for (const [name, type] of checker.library.types) {
    declare(checker, checker.root, name, undefined, type, { builtIn: true });
  }
}

/** Whatever got hold of a `>x` may assign anything through it. */
function callStraySetter(checker: Checker): (() => void) | undefined {
  const [setter] = checker.straySetters;
  if (setter === undefined || !("members" in setter)) return undefined;
  checker.straySetters.delete(setter);
  const at = setter.members![1].parameters[0].node;
  const call = { at, scope: checker.global, args: [], assigned: { type: UNKNOWN } };
  return () => checker.quietly(() => checker.call(only(setter), call));
}

/** Reads all that the story did not run by itself. */
export function* finish(checker: Checker): Work {
  for (const finding of checker.current.findings) checker.findings.push(finding);
  for (let task; (task = checker.nextTask() ?? callStraySetter(checker));) {
    checker.current = activation({});
    checker.flow = { facts: [], menu: NO_MENU };
    task();
    settle(checker);
    yield;
  }
  for (const { name } of checker.straySymbols) checker.memory.note(checker.memory.injected, name);
}

function warnOfUnused(checker: Checker): void {
  const { used, mentioned, sources, memory } = checker;
  for (const [symbol, hidden] of checker.declared) {
    const { name, source } = symbol;
    if (used.has(symbol) || mentioned.has(name) || memory.tainted.has(name)) continue;
    // The library calls operators and `format` without naming them.
    if (name.includes("_") || sources.broken.has(source) || checker.missed.has(name)) continue;
    checker.warn(symbol, problems.unusedVariable(name, symbol, hidden));
  }
}

export interface Analysis<Result> {
  readonly checker: Checker;
  readonly result: Result;
}

/** Parses the story, and gives what each pass does with it once the host has run. */
export type Prepare<Result> = (sources: Sources) => (checker: Checker) => Work<Result>;

export class Passes<Result> {
  readonly sources: Sources;
  readonly memory: Memory;
  readonly #options: CheckOptions;
  readonly #read: (checker: Checker) => Work<Result>;
  readonly #focus: Focus | undefined;

  constructor(options: CheckOptions, prepare: Prepare<Result>, focus?: Focus) {
    const sources = this.sources = new Sources(options.load, options.limits);
    if (options.host !== undefined) sources.host = sources.add(options.host, options.hostSource);
    this.memory = focus?.memory ?? new Memory();
    this.#focus = focus;
    this.#options = options;
    this.#read = prepare(sources);
  }

  /** A second run has nothing to learn, and takes one pass. */
  *run(makeRecorder?: (checker: Checker) => Recorder): Work<Analysis<Result>> {
    const { sources, sources: { host }, memory } = this;
    const library = libraryTypes(this.#options.language ?? "enUS");
    for (let pass = 1;; pass++) {
      memory.changed = false;
      memory.exhausted ||= pass > MOST_PASSES;
      const checker = new Checker(sources, memory, library, { evaluate, call: callValue });
      checker.recorder = makeRecorder?.(checker);
      checker.focus = this.#focus;
      checker.host = host?.source;
      defineLibrary(checker);
      for (const [name, value] of Object.entries(this.#options.globals ?? {})) {
        if (host && bindingsOf(host).exports.find(name)) continue;
        declare(checker, checker.global, name, undefined, typeOfGlobal(checker, name, value));
      }
      if (host !== undefined) checkProgram(checker, host, new Scope(checker.global));
      const result = yield* this.#read(checker);
      yield* finish(checker);
      if (memory.changed && !memory.exhausted) continue;
      warnOfUnused(checker);
      return { checker, result };
    }
  }
}

export function analyse<Result>(
  options: CheckOptions,
  prepare: Prepare<Result>,
  makeRecorder?: (checker: Checker) => Recorder,
): Analysis<Result> {
  return complete(new Passes(options, prepare).run(makeRecorder));
}
