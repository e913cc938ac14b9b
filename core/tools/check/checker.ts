/**
 * The state of one pass. The checker runs a story on types instead of values: it takes both sides
 * of every condition, follows a call with the types of its arguments, and afterwards reads each
 * function once more for any arguments, so that code which nothing calls is checked too.
 */

import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { BlockNode, Located, Node, SymbolNode } from "../../syntax/ast.ts";
import type { Activation, Call } from "./callable.ts";
import { INSERT, loseTrackOfLists } from "./contents.ts";
import type { Finding } from "./findings.ts";
import {
  type Flow,
  FOREIGN_MENU,
  forgetShared,
  NO_MENU,
  noEffects,
  type Option,
  withMenu,
} from "./flow.ts";
import type { Focus } from "./focus.ts";
import type { Recorder } from "./index/recorder.ts";
import type { Library } from "./library/library.ts";
import type { Memory } from "./memory.ts";
import { Scope, type Variable } from "./scope.ts";
import type { Sources } from "./sources.ts";
import type { KeyUse } from "./mistakes/variables.ts";
import type { Source } from "../../syntax/source.ts";
import { walkOnce } from "./syntax.ts";
import { type Shape, type Type, UNKNOWN, type Variants } from "./types.ts";

/** The two operations that everything else recurses through. */
export interface Evaluator {
  evaluate(checker: Checker, node: Node, scope: Scope): Type;
  call(checker: Checker, callee: Type, call: Call): Type;
}

/** Steps allowed for following calls: a base, and so many for each character of the story. */
const BASE_STEPS = 150_000;
const STEPS_PER_CHARACTER = 2;

/** Looking for a near name takes time in proportion to the story, so only so many faults get one. */
const MOST_SUGGESTIONS = 100;

const STAGES = ["soon", "later", "last"] as const;
type Stage = typeof STAGES[number];

export function activation(
  fields: Partial<Pick<Activation, "name" | "specific" | "home" | "isFile" | "trying">>,
): Activation {
  return {
    name: fields.name,
    specific: fields.specific ?? false,
    home: fields.home,
    isFile: fields.isFile ?? false,
    findings: [],
    effects: noEffects(),
    doubt: 0,
    trying: fields.trying ?? false,
  };
}

export class Checker {
  readonly sources: Sources;
  readonly memory: Memory;
  readonly library: Library;
  readonly #evaluator: Evaluator;
  readonly root = new Scope(undefined, "export");
  readonly global = new Scope(this.root);
  /** Keeps what this pass learns, if an index is wanted. */
  recorder: Recorder | undefined;
  /** Present if only some files are to be checked. */
  focus: Focus | undefined;

  current = activation({ isFile: true });
  flow: Flow = { facts: [], menu: NO_MENU };
  /** Orders definitions and the making of functions. */
  clock = 1;
  /** Grows when a definition may change what an earlier reading of a function found. */
  generation = 0;
  /** How deep the checker itself has recursed. */
  depth = 0;
  steps = 0;
  /** Counts the calls that might have taken the attached block of their line. */
  opaqueCalls = 0;
  readonly findings: Finding[] = [];
  readonly modules = new Map<string, Type>();
  /** The files whose exports are story-wide. The entry is among them if it has loaded `std:all`. */
  readonly included = new Set<Source>();
  /** Whether the story has loaded `std:all`, after which its exports may take the library's names. */
  hasAll = false;
  /** The calls that load each file. */
  readonly loads = new Map<string, Set<Located>>();
  /** The file or module that each imported symbol comes from. */
  readonly imports = new Map<Located, string>();
  /** The definitions that may have been meant as assignments, each with the variable that it hides. */
  readonly hiding = new Map<SymbolNode, Variable>();
  /** The sides of `&` and `|` that are numbers. */
  readonly numberOperands = new Map<Node, Type>();
  readonly keyUses: KeyUse[] = [];
  /** Whether something is stored under a persistent key that is not known. */
  hasComputedKeys = false;
  /** The assignment to an alias that is being followed. */
  assigning: Located | undefined;
  /** The first definition of each name, for "out of scope". */
  readonly definitions = new Map<string, Located>();
  /** The definitions that must be used, each with the one that it hides; and those that are used. */
  readonly declared = new Map<SymbolNode, Located | undefined>();
  readonly used = new Set<Located | undefined>();
  /** Names that may be read in ways that the checker does not follow. */
  readonly mentioned = new Set<string>();
  /** Names that were looked for in vain. */
  readonly missed = new Set<string>();
  /** Symbols that are values: any code that gets one may define it. */
  readonly straySymbols = new Set<SymbolNode>();
  /** The functions made by `>` whose assignments have not been followed. */
  readonly straySetters = new Set<Shape>();
  readonly blocksTaken = new Set<BlockNode>();
  readonly blocksRead = new Set<BlockNode>();
  readonly scripts = new Map<string, { at: Located; code: Located }>();
  /** The `enter` of each scene, and the pools of storylets. */
  /** Those that some scene handles, and whether each scene's handlers could be seen. */
  readonly signals = { handled: new Set<string>(), areKnown: true };
  readonly catalog = { scene: new Map<string, Type>(), pool: new Map<string, Type>() };
  /** False if some scene or pool may be defined out of the checker's sight. */
  sawEverything = true;
  /** The names that the story gives to types of its own. */
  readonly ownTypes = new Set<string>();
  /** The script that stands in for the game. */
  host: Source | undefined;
  readonly unions = new Map<Located, Variants>();
  /** The printed code of calls whose result some condition has tested. */
  readonly tested = new Set<string>();
  /** What the current line has put in a text or string while options that change it were waiting. */
  interpolated: { at: Located; variable: Variable; option: Option }[] = [];
  readonly #abandoned = new Set<Node>();
  readonly #postponed: Record<Stage, (() => void)[]> = { soon: [], later: [], last: [] };
  readonly #done: Record<Stage, number> = { soon: 0, later: 0, last: 0 };
  #suggestions = 0;

  constructor(sources: Sources, memory: Memory, library: Library, evaluator: Evaluator) {
    this.library = library;
    this.sources = sources;
    this.memory = memory;
    this.#evaluator = evaluator;
  }

  evaluate(node: Node, scope: Scope): Type {
    return this.#evaluator.evaluate(this, node, scope);
  }

  call(callee: Type, call: Call): Type {
    return this.#evaluator.call(this, callee, call);
  }

  /** The share of its budget that this pass has spent. Past 1, no code is read a second time. */
  get spent(): number {
    return this.steps / (BASE_STEPS + STEPS_PER_CHARACTER * this.sources.size);
  }

  /** Puts `task` off until the story has been read through, and the earlier stages are done. */
  postpone(stage: Stage, task: () => void): void {
    this.#postponed[stage].push(task);
  }

  nextTask(): (() => void) | undefined {
    const stage = STAGES.find((name) => this.#done[name] < this.#postponed[name].length);
    return stage && this.#postponed[stage][this.#done[stage]++];
  }

  maySuggest(): boolean {
    return this.#suggestions++ < MOST_SUGGESTIONS;
  }

  error(at: Located, problem: Finding["problem"], excuse?: Finding["excuse"]): void {
    this.report(at, problem, "error", excuse);
  }

  report(
    at: Located,
    problem: Finding["problem"],
    severity: Finding["severity"],
    excuse?: Finding["excuse"],
  ): void {
    const { findings, name: within } = this.current;
    findings.push({ at, within, severity, problem, calls: [], excuse, certain: this.certain });
  }

  /** Whether the current code runs whenever its function does. */
  get certain(): boolean {
    return this.current.isFile || this.current.doubt === 0;
  }

  /** A warning about the code as written, whatever it is called with. */
  advise(at: Located, problem: Problem): void {
    if (!this.current.specific && !this.current.trying) this.warn(at, problem);
  }

  warn(at: Located, problem: Problem): void {
    const severity = "warning";
    this.findings.push({ at, within: undefined, severity, problem, calls: [], certain: true });
  }

  /** Runs `action` and drops the faults that it finds: the story may never do that. */
  quietly<Result>(action: () => Result): Result {
    const { findings } = this.current;
    const count = findings.length;
    const result = action();
    findings.length = count;
    return result;
  }

  /** Runs calls that a built-in at `at` may make. That it cannot make them is an error if `isSure`. */
  perhaps<Result>(at: Located, isSure: boolean, action: () => Result): Result {
    const { current, current: { findings, findings: { length } } } = this;
    current.doubt++;
    const result = action();
    current.doubt--;
    for (const finding of isSure ? [] : findings.splice(length)) {
      findings.push(finding.at === at ? { ...finding, severity: "warning" } : finding);
    }
    return result;
  }

  /** Runs `action` for its result alone. */
  hypothetically<Result>(action: () => Result): Result {
    const { flow, opaqueCalls } = this;
    const result = this.quietly(action);
    this.flow = flow;
    this.opaqueCalls = opaqueCalls;
    return result;
  }

  /** Tries code out once the last pass is over, leaving what that has found as it is. */
  afterwards<Result>(action: () => Result): Result {
    const { recorder, findings, findings: { length } } = this;
    this.memory.frozen = true;
    this.recorder = undefined;
    this.current = activation({ specific: true });
    this.flow = { facts: [], menu: NO_MENU };
    this.steps = 0;
    const result = action();
    this.recorder = recorder;
    findings.length = length;
    return result;
  }

  /** Accounts for a call that is not followed. */
  unknownCall(mayTakeBlock = true): Type {
    const { effects } = this.current;
    effects.wild = true;
    effects.grabs ||= mayTakeBlock;
    if (mayTakeBlock) this.opaqueCalls++;
    this.flow = withMenu(forgetShared(this.flow), FOREIGN_MENU);
    return UNKNOWN;
  }

  /** Gives up on `code`: it may read, assign or define any name that it holds. */
  abandon(code: Node): Type {
    this.#visitOnce(code, (node) => {
      if (node.kind === "name" && ["scene", "storylet", "load", "include"].includes(node.name)) {
        this.sawEverything = false;
      }
      if (node.kind === "symbol") this.memory.note(this.memory.injected, node.name);
      if (node.kind !== "quote") return;
      const targets = node.code.kind === "tuple" ? node.code.items : [node.code];
      for (const target of targets) {
        if (target.kind === "name") this.memory.note(this.memory.tainted, target.name);
      }
    });
    return this.unknownCall();
  }

  /** Counts the names in `code` as used, without checking it. */
  mention(code: Node): void {
    this.#visitOnce(code, () => {});
  }

  #visitOnce(code: Node, visit: (node: Node) => void): void {
    walkOnce(code, this.#abandoned, (node) => {
      if (node.kind === "name") this.mentioned.add(node.name);
      const mayFill = node.kind === "name"
        ? INSERT.includes(node.name)
        : "assigned" in node && node.assigned;
      if (mayFill) loseTrackOfLists(this.memory);
      visit(node);
    });
  }
}
