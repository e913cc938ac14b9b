/** The checker's rules for the functions of `std:story` that cut, join and go through items. */
import type { BoundCall, Rule } from "../callable.ts";
import { elementsOf } from "../library/containers.ts";
import { loosen, mapShapes, NUMBER, plain, sole, type Type, UNKNOWN, widen } from "../types.ts";

/** A list for a list, a string for a string, and otherwise a tuple. */
export const likeFirst: Rule = ({ args: [items] }) =>
  mapShapes(
    items!.type,
    ({ kind }) => plain(kind === "list" || kind === "string" ? kind : "tuple"),
  );

/** Calls `fn` as is done for each item, with `before` ahead of the item. There may be none. */
export function callOnItems(
  { checker, at, scope, args: [items] }: BoundCall,
  fn: Type | undefined,
  ...before: Type[]
): void {
  const item = elementsOf(items!.type);
  if (fn === undefined || item.shapes.length === 0) return;
  checker.current.doubt++;
  checker.call(fn, { at, scope, args: [...before, item].map((type) => ({ type })) });
  checker.current.doubt--;
}

export const listRules: Record<string, Rule> = {
  concat: likeFirst,
  slice: likeFirst,
  count: (call) => {
    const what = call.args[1]?.type;
    const isTest = what && (sole(what, "function") ?? sole(what, "overload"));
    if (isTest) callOnItems(call, what);
    else if (what?.shapes.some(({ kind }) => ["function", "overload", "unknown"].includes(kind))) {
      call.checker.unknownCall(false);
    }
    return NUMBER;
  },
  pick: ({ args: [items] }) => {
    const item = elementsOf(items!.type);
    return item.shapes.length === 0 ? UNKNOWN : loosen(widen(item));
  },
  // What the function is given as the result so far is whatever it gave before.
  fold: (call) => {
    callOnItems(call, call.args[2]!.type, UNKNOWN);
    return UNKNOWN;
  },
};
