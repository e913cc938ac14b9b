/** The checker's rules for the functions of `std:story` that cut, join and go through items. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { type BoundCall, type Rule, testOf } from "../callable.ts";
import { convertEach } from "../checks.ts";
import { elementsOf, itemsIn, sequenceOf } from "../contents.ts";
import * as problems from "../problems.ts";
import {
  blur,
  includes,
  isVague,
  keep,
  loosen,
  mapShapes,
  NEVER,
  NUMBER,
  only,
  type Shape,
  sole,
  STRING,
  type Type,
  union,
  UNKNOWN,
  widen,
  without,
} from "../types.ts";

const itemOf = (call: BoundCall, index = 0): Type => elementsOf(call, call.args[index]!.type);

/** A list for a list, a string for a string, and otherwise a tuple. */
function likeFirst(call: BoundCall, element = itemOf(call)): Type {
  return mapShapes(call.args[0]!.type, ({ kind }) => {
    if (kind === "string") return STRING;
    return sequenceOf(element, kind === "list" ? call.at : undefined);
  });
}

/** Calls `fn` as is done for each item, with `before` ahead of the item. There may be none. */
function callOnItems(call: BoundCall, fn: Type | undefined, ...before: Type[]): Type {
  const { checker, at, scope } = call;
  const item = itemOf(call);
  if (fn === undefined || item.shapes.length === 0) return NEVER;
  const hasItem = call.args[0]!.type.shapes.every((shape) => itemsIn(shape)?.length);
  const args = [...before, item].map((type) => ({ type }));
  return checker.perhaps(at, hasItem, () => checker.call(fn, { at, scope, args }));
}

/** `sum`, `min` and `max`. */
const ofNumbers: Rule = (call) => {
  const { checker, at, callee, args: [given, second] } = call;
  const fits = (shape: Shape): Type | undefined =>
    shape.kind === "number" || isVague(shape) ? only(shape) : undefined;
  const problem = (misfit: Type): Problem =>
    problems.needsNumbers(callee.name!, problems.inWords(misfit));
  if (second !== undefined) return NUMBER;
  const items = given!.type.shapes.length === 1 ? itemsIn(given!.type.shapes[0]) : undefined;
  for (const item of items ?? []) convertEach(call, item, fits, problem);
  const item = itemOf(call);
  // It may be empty, or the odd item may have been taken out.
  const odd = keep(item, (shape) => !fits(shape));
  if (items === undefined && odd.shapes.length > 0 && !item.shapes.some(isVague)) {
    checker.report(at, problems.mayFail(problem(odd)), "warning");
  }
  return NUMBER;
};

const fold: Rule = (call) => {
  const [, start, fn] = call.args.map((arg) => arg!.type);
  // If the function gives the kinds that it starts with, it is never given any others.
  const guess = loosen(widen(blur(start)));
  const next = call.checker.hypothetically(() => callOnItems(call, fn, guess));
  const total = includes(guess, without(next, "failed")) ? guess : UNKNOWN;
  callOnItems(call, fn, total);
  return total;
};

export const listRules: Record<string, Rule> = {
  sum: ofNumbers,
  min: ofNumbers,
  max: ofNumbers,
  keys: (call) => sequenceOf(itemOf(call)),
  map: (call) => likeFirst(call, callOnItems(call, call.args[1]!.type)),
  filter: (call) => {
    const { type } = call.args[1]!;
    callOnItems(call, type);
    return likeFirst(
      call,
      keep(itemOf(call), (item) => testOf(type)?.accepts(item, call) !== false),
    );
  },
  sort: (call) => {
    callOnItems(call, call.args[1]?.type);
    return likeFirst(call);
  },
  concat: (call) => likeFirst(call, union(itemOf(call), itemOf(call, 1))),
  slice: (call) => likeFirst(call),
  count: (call) => {
    const what = call.args[1]?.type;
    const isTest = what && (sole(what, "function") ?? sole(what, "overload"));
    if (isTest) callOnItems(call, what);
    else if (what?.shapes.some(({ kind }) => ["function", "overload", "unknown"].includes(kind))) {
      call.checker.unknownCall(false);
    }
    return NUMBER;
  },
  pick: (call) => {
    const item = itemOf(call);
    return item.shapes.length === 0 ? UNKNOWN : loosen(item);
  },
  fold,
};
