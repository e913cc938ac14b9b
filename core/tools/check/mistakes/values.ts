/** The mistakes that a value's type shows, found as the checker meets them. */
import { type Node, unquoted } from "../../../syntax/ast.ts";
import { operandsOf } from "../../../syntax/forms.ts";
import { printCode } from "../../../syntax/print.ts";
import { spellings } from "../../catalog/built_ins.ts";
import type { BoundCall } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { elementsOf } from "../contents.ts";
import { lookup, type Scope } from "../scope.ts";
import { smallCode } from "../syntax.ts";
import { has, isLiteral, isVague, type Type } from "../types.ts";
import { builtInCalled } from "./forms.ts";
import * as problems from "./problems.ts";

const isNumber = ({ shapes }: Type): boolean =>
  shapes.length > 0 && shapes.every(({ kind }) => kind === "number");

/** For a side of a `&` or a `|`, which is tested if the whole is. */
export function noteOperand(checker: Checker, node: Node | undefined, type: Type): void {
  const { specific, trying } = checker.current;
  if (node && !specific && !trying && isNumber(type)) {
    checker.numberOperands.set(unquoted(node), type);
  }
}

/** The parts of a condition that may give its value. The left side of `&` is tested by itself. */
function testedSides(condition: Node): Node[] {
  const sides: Node[] = [];
  let node = condition;
  for (let both; (both = operandsOf(node, "_|_")); node = both[0]) sides.unshift(both[1]);
  return [node, ...sides].map((side) => operandsOf(side, "_&_")?.[1] ?? side);
}

/** For what an `if`, a `while`, a `&` or a `!` tests. */
export function warnIfNumber(
  checker: Checker,
  node: Node | undefined,
  whole: Type,
  scope: Scope,
  isNegated = false,
): void {
  if (node === undefined || !has(whole, "number")) return;
  const sides = testedSides(node);
  const tested = sides.find((side) => checker.numberOperands.has(side)) ?? sides[0];
  const type = tested === node ? whole : checker.numberOperands.get(tested);
  if (!type || !isNumber(type) || tested.kind === "number" || !smallCode(tested)) return;
  // A comparison that holds gives its right side, and so may a function of the story's.
  if (tested.kind === "call" && type.shapes.some(isLiteral)) return;
  // A variable that is `()` at other times is rightly tested.
  const always = tested.kind === "name" ? lookup(scope, tested.name)?.summary?.type : undefined;
  if (always && !isNumber(always)) return;
  checker.advise(tested, problems.numberAsCondition(printCode(tested), isNegated));
}

/** For the code in a text's braces. A plain true or false is taken to be shown on purpose. */
export function warnIfNothingIsShown(checker: Checker, node: Node, type: Type): void {
  if (type.loose || type.shapes.some(isVague) || checker.definitions.has("format")) return;
  const words = operandsOf(node, "_&_")?.[1];
  const mayBeFalse = type.shapes.some(({ id }) => id === "false");
  if (words && ["string", "text", "translatable"].includes(words.kind)) {
    const hint = 'give the other case too: `{… & "…" | ""}`';
    const isEither = mayBeFalse || has(type, "nil");
    if (isEither) checker.advise(node, problems.shownNothing(mayBeFalse ? "false" : "()", hint));
  } else if (has(type, "nil") && isUnintended(checker, node, type)) {
    const hint = type.shapes.length === 1 && node.kind === "call"
      ? "this gives no value: to run it, put it on a line of its own"
      : 'say what to show then: `{… | "nothing"}`';
    checker.advise(node, problems.shownNothing("()", hint));
  }
}

/** Many calls give `()` only at times that the story may know of, as `find` does. */
function isUnintended(checker: Checker, node: Node, { shapes }: Type): boolean {
  if (node.kind !== "call") return node.kind === "name";
  const called = builtInCalled(checker, node);
  if (called === undefined) return shapes.length === 1;
  const isSettled = /^(number|string)$/.test(node.args[0]?.kind);
  return called.name === "if" && node.args.length === 2 && shapes.length > 1 && !isSettled;
}

const SEARCHES = new Set(["contains", "find", "remove value", "count"].flatMap(spellings));

/** Which of the two it is, whenever it is neither `()` nor a boolean. */
function kindOfWords({ shapes }: Type): "text" | "string" | undefined {
  const kinds = shapes.map(({ kind }) => kind).filter((kind) =>
    kind !== "nil" && kind !== "boolean"
  );
  return (["text", "string"] as const).find((one) =>
    kinds.length > 0 && kinds.every((kind) => kind === one)
  );
}

/** For a call of any built-in: some compare two values, or a value with the items of a list. */
export function warnIfTextMeetsString(call: BoundCall): void {
  const { checker, at, callee: { name = "" }, args: [first, second] } = call;
  const isSearch = SEARCHES.has(name);
  if ((!isSearch && name !== "_==_" && name !== "_!=_") || !first || !second) return;
  if (isSearch && !first.type.shapes.every(({ kind }) => kind === "list" || kind === "tuple")) {
    return;
  }
  const held = kindOfWords(isSearch ? elementsOf(call, first.type, true) : first.type);
  const sought = kindOfWords(second.type);
  if (held && sought && held !== sought) {
    checker.advise(at, problems.textAndString(isSearch ? held : undefined));
  }
}
