/** Lines that run without an error, and silently do something else than they seem to. */
import { isAttachedBlock, type Line, type Node } from "../../syntax/ast.ts";
import { calledName } from "../../syntax/forms.ts";
import type { Checker } from "./checker.ts";
import { builtInsCalled, libraryCall } from "./mistakes/forms.ts";
import * as problems from "./problems.ts";
import { lookup, type Scope } from "./scope.ts";
import { sole, type Type } from "./types.ts";

const PURE_OPERATORS = ["_==_", "_!=_", "_+_", "_-_", "_*_", "_/_", "_:_"];

function wordsOf(node: Node): string | undefined {
  const code = node.kind === "translatable" ? node.code : node;
  return code.kind === "string" && typeof code.parts[0] === "string" ? code.parts[0] : undefined;
}

export function warnOfSilentMistakes(checker: Checker, { code, attached }: Line): void {
  if (code.kind !== "call" || code.args.length !== 2) return;
  const written = calledName(code);
  if (written !== "_=_" && written !== "_:_") return;
  const operator = libraryCall(checker, code);
  const { 0: left, 1: right } = code.args;
  if (operator === "_=_" && right.at === code.end && /^(\+|- )/.test(after(right))) {
    checker.advise(code, problems.reversedOperator(after(right)[0]));
  }
  // The colon makes a pair, whose value is the block: it runs, whatever stands on the left.
  if (operator !== "_:_" || !isAttachedBlock(right)) return;
  const key = wordsOf(left);
  const header = builtInsCalled(checker, key ?? libraryCall(checker, left));
  if (header.some(({ name, block }) => block !== undefined && !name.includes("_"))) {
    checker.advise(code, problems.strayColon(key));
  } else if (key !== undefined && attached?.lines.length && attached.lines.every(isText)) {
    checker.advise(code, problems.bareSpeaker(key));
  }
}

function after({ source, at }: Node): string {
  return source.text.slice(at, at + 2);
}

function isText({ code }: Line): boolean {
  return (code.kind === "translatable" ? code.code : code).kind === "text";
}

/** Warns of the lines that only give a value which is dropped. The last may be the block's result. */
export function warnOfIdleLines(
  checker: Checker,
  lines: readonly Line[],
  hasResult: boolean,
): void {
  if (checker.current.specific) return;
  let end = hasResult ? lines.length - 1 : lines.length;
  const isBranch = (line: Line | undefined): boolean =>
    line !== undefined &&
    builtInsCalled(checker, libraryCall(checker, line.code))[0]?.role === "branch";
  while (isBranch(lines[end]) && isBranch(lines[end - 1])) end--;
  for (let i = 0; i < end; i++) {
    const { code, attached } = lines[i];
    if (attached === null) warnIfIdle(checker, code);
    else if (isBranch(lines[i])) warnOfIdleLines(checker, attached.lines.slice(-1), false);
  }
}

function warnIfIdle(checker: Checker, code: Node): void {
  const name = libraryCall(checker, code);
  const isPlain = (node: Node): boolean =>
    node.kind === "name" || node.kind === "number" || wordsOf(node) !== undefined;
  const isIdle = code.kind === "call"
    ? PURE_OPERATORS.includes(name ?? "") && code.args.every(isPlain)
    : wordsOf(code) !== undefined;
  // Put off, so that any other fault at the same place is the one shown.
  if (isIdle) checker.postpone("last", () => checker.advise(code, problems.unusedValue(name)));
}

export function isRunnable(type: Type): boolean {
  return (["function", "overload", "script"] as const).some((kind) => sole(type, kind));
}

/** Warns if `node`, which is shown or tested, is the name of a function and not its result. */
export function warnIfUncalled(
  checker: Checker,
  node: Node | undefined,
  type: Type,
  scope: Scope,
): void {
  if (node?.kind !== "name" || type.loose || !isRunnable(type)) return;
  const variable = lookup(scope, node.name);
  if (variable === undefined || variable.summary || checker.definitions.has("format")) return;
  checker.advise(node, problems.functionAsValue(node.name, variable.builtIn === true));
}
