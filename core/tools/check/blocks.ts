/** Blocks and their lines: what they give, where they stop, and what they leave unused. */
import type { BlockNode, Line, Located } from "../../syntax/ast.ts";
import type { Checker } from "./checker.ts";
import { makeBlockFunction } from "./closures.ts";
import { changes, forget } from "./flow.ts";
import * as problems from "./problems.ts";
import { attachedBlock, Scope } from "./scope.ts";
import { isRunnable, warnOfIdleLines, warnOfSilentMistakes } from "./silent_mistakes.ts";
import { anchorsIn } from "./syntax.ts";
import {
  alwaysLeaves,
  FAILED,
  has,
  keep,
  NEVER,
  NIL,
  returning,
  sole,
  type Type,
  union,
  UNKNOWN,
  without,
} from "./types.ts";
import { reportUndefined } from "./variables.ts";

export function runAttachedBlock(checker: Checker, at: Located, scope: Scope): Type {
  const block = attachedBlock(scope);
  if (block === undefined) {
    reportUndefined(checker, at, "_", scope);
    return FAILED;
  }
  checker.blocksTaken.add(block);
  return checker.evaluate(block, scope);
}

export function evaluateBlock(checker: Checker, block: BlockNode, parent: Scope): Type {
  const scope = new Scope(parent);
  if (!block.chain) {
    const { specific } = checker.current;
    if (!specific && checker.focus?.skips(block)) return checker.unknownCall();
    if (checker.spent > 1 && (specific || checker.blocksRead.has(block))) {
      return checker.unknownCall();
    }
    if (!specific) checker.blocksRead.add(block);
    scope.attached = null;
  }
  return evaluateLines(checker, block.lines, scope);
}

export function evaluateLines(checker: Checker, lines: readonly Line[], scope: Scope): Type {
  const run = new LineRun(checker, lines, scope);
  while (run.next());
  return run.end();
}

/** The reading of a block, which can be paused between its lines. */
export class LineRun {
  readonly #checker: Checker;
  readonly #lines: readonly Line[];
  readonly #scope: Scope;
  #count = 0;
  #exits = NEVER;
  #value = NIL;
  #reachable = true;

  constructor(checker: Checker, lines: readonly Line[], scope: Scope) {
    this.#checker = checker;
    this.#lines = lines;
    this.#scope = scope;
  }

  /** Reads a line, if there is one more. */
  next(): boolean {
    const checker = this.#checker;
    if (this.#count === this.#lines.length) return false;
    if (this.#count > 0) warnOfDroppedValue(checker, this.#lines[this.#count - 1], this.#value);
    const line = this.#lines[this.#count++];
    const stopped = alwaysLeaves(this.#value) && this.#reachable;
    // A resume starts at the line that holds its anchor.
    if ((stopped || !this.#reachable) && holdsAnchor(line)) this.#reachable = true;
    else if (stopped) {
      this.#reachable = false;
      checker.advise(spanOf(line), problems.unreachable());
    }
    if (!this.#reachable && checker.current.specific) return true;
    const value = this.#value = evaluateLine(checker, line, this.#scope);
    checker.recorder?.read(line, this.#scope, checker.clock, value);
    if (!this.#reachable) return true;
    if (has(value, "return")) {
      this.#exits = union(this.#exits, keep(value, ({ kind }) => kind === "return"));
    }
    // Whatever was handed the block may have passed on a `return` from it.
    if (line.attached !== null && has(value, "unknown")) {
      this.#exits = union(this.#exits, returning("function", UNKNOWN));
    }
    return true;
  }

  /** What the block gives. */
  end(): Type {
    warnOfIdleLines(this.#checker, this.#lines, true);
    return this.#reachable ? union(without(this.#value, "return"), this.#exits) : this.#exits;
  }
}

function spanOf({ code: { source }, start }: Line): Located {
  return { source, at: start, end: source.lineEnd(start) };
}

function holdsAnchor({ code, attached }: Line): boolean {
  return anchorsIn(code).size + anchorsIn(attached).size > 0;
}

function evaluateLine(checker: Checker, line: Line, block: Scope): Type {
  if (checker.current.isFile && checker.focus?.skipsLine(line)) return checker.unknownCall();
  const { code, attached } = line;
  const { opaqueCalls } = checker;
  const faults = checker.current.findings.length;
  warnOfSilentMistakes(checker, line);
  let scope = block;
  if (attached !== null) {
    scope = new Scope(block, "layer");
    scope.attached = attached;
    scope.origin = { author: checker.current, flow: checker.flow };
  }
  if (checker.interpolated.length > 0) checker.interpolated = [];
  // A resume may start here, without what the lines above have assigned.
  if (code.kind === "anchor") checker.flow = forget(checker.flow, changes);
  let value = checker.evaluate(code, scope);
  if ((code.kind === "text" || code.kind === "translatable") && sole(value, "text")) {
    value = checker.call(value, { at: code, scope, args: [] });
  }
  if (attached !== null && !checker.current.specific && !checker.blocksTaken.has(attached)) {
    // A faulty line might have used the block, had it been right.
    const maybeTaken = checker.opaqueCalls > opaqueCalls ||
      checker.current.findings.length > faults;
    checker.postpone("later", () => settleBlock(checker, line, scope, maybeTaken));
  }
  return value;
}

/** Deals with an attached block that neither its line nor a function made there was seen to use. */
function settleBlock(checker: Checker, line: Line, scope: Scope, maybeTaken: boolean): void {
  const block = line.attached!;
  if (checker.blocksTaken.has(block) || block.lines.length === 0) return;
  if (!maybeTaken) checker.advise(spanOf(block.lines[0]), problems.unusedBlock(line.code));
  makeBlockFunction(checker, block, scope, true);
}

/** Warns if `line`, whose value is dropped, gives a text or a function instead of using it. */
export function warnOfDroppedValue(checker: Checker, line: Line | undefined, value: Type): void {
  if (line === undefined || value.loose) return;
  const { code } = line;
  if (isRunnable(value) && code.kind === "name" && line.attached === null) {
    checker.advise(code, problems.uncalledFunction(code.name));
  }
  const text = value.shapes.find((shape) => shape.kind === "text");
  if (text === undefined) return;
  const node = "node" in text ? text.node : undefined;
  const isHere = node?.source === code.source && node.at >= line.start && node.at < line.stop;
  checker.advise(isHere ? node : spanOf(line), problems.unshownText(isHere));
}
