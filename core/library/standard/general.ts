/** Formatting, equality, logic, types, pairs, strings and persistent data. */
import { Fault } from "../../diagnostics/fault.ts";
import { sample } from "../../vm/values/describe.ts";
import { equals, hash } from "../../vm/values/equality.ts";
import { display, format } from "../../vm/values/format.ts";
import { type Native, POSITIONAL } from "../../vm/values/functions.ts";
import { isTruthy, Pair, type Sym, Typed, typeOf, type Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { COST } from "../../vm/meter.ts";
import { formatPart, joinStrings } from "../../vm/texts.ts";
import { checkFault } from "../../vm/variables.ts";
import { native } from "./native.ts";

type One = [Value];
type Two = [Value, Value];

/** `persist(key, fallback)`. */
export function persistedOr(branch: Branch, key: Value, fallback: Value): Value {
  const value = branch.persisted(key);
  if (value !== null || fallback === null) return value;
  branch.persist(key, fallback);
  return fallback;
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  }
  return count;
}

export const GENERAL: readonly Native[] = [
  native("format", "(val)", ([value]: One, vm) => format(value, vm.branch)),
  Object.assign(native("format", "(val::is string)", ([value]: One) => value), {
    takesClaims: true,
  }),
  native("print", "(val)", ([value]: One, vm, caller) => {
    vm.after((text) => {
      vm.meter.spend(COST.inputOrOutput + ((text as string).length >> 4));
      vm.runtime.services.print?.(text as string);
      return null;
    });
    return formatPart(vm, value, false, caller);
  }),
  native("hash", "(val)", ([value]: One, vm) => hash(value, vm.meter)),
  native("error", '(message="error")', ([message = "error"]: [Value?], vm) => {
    throw new Fault("story-error", display(message, vm.branch));
  }),

  native("_==_", "(a, b)", ([a, b]: Two, vm) => equals(a, b, vm.meter)),
  native("_!=_", "(a, b)", ([a, b]: Two, vm) => !equals(a, b, vm.meter)),
  native("!_", "(a)", ([a]: One) => !isTruthy(a)),
  native(
    "_&_",
    "(left, right)",
    ([left, right]: Two, vm, caller) =>
      isTruthy(left) ? vm.call(right, [], POSITIONAL, caller) : left,
  ),
  native(
    "_|_",
    "(left, right)",
    ([left, right]: Two, vm, caller) =>
      isTruthy(left) ? left : vm.call(right, [], POSITIONAL, caller),
  ),
  native("_::_", "(value, check)", ([value, check]: Two, vm, caller) => {
    vm.after((verdict) => {
      if (isTruthy(verdict)) return value;
      throw checkFault(check, value, vm);
    });
    return vm.call(check, [value], POSITIONAL, caller);
  }),

  native("type", "(value)", ([value]: One) => typeOf(value)),
  native("type", "(value, type)", ([value, type]: Two) => new Typed(value, type)),
  native("value", "(value)", ([value]: One) => value instanceof Typed ? value.value : value),
  native("_:_", "(name, value)", ([name, value]: Two) => new Pair(name, value)),
  native("name", "(pair::is pair)", ([pair]: [Pair]) => pair.name),
  native("value", "(pair::is pair)", ([pair]: [Pair]) => pair.value),
  native("to string", "(symbol::is symbol)", ([symbol]: [Sym]) => symbol.name.text),
  native(
    "_+_",
    "(a::is string, b::is string)",
    ([a, b]: [string, string], vm) => joinStrings(a, b, vm.meter),
  ),
  native("len", "(s::is string)", ([text]: [string], vm) => {
    vm.meter.spendOnBulk(text.length);
    return countCodePoints(text);
  }),

  native("persist", "(key)", ([key]: One, { branch }) => {
    const value = branch.persisted(key);
    if (value !== null) return value;
    throw new Fault("missing-key", `Nothing is saved under ${sample(key, branch)}.`, {
      hint: `give it a starting value: \`persist(${sample(key, branch)}, 0)\``,
    });
  }),
  native(
    "persist",
    "(key, default)",
    ([key, fallback]: Two, vm) => persistedOr(vm.branch, key, fallback),
  ),
  native("persist", "(key) = value", ([key, value]: Two, vm) => {
    vm.branch.persist(key, value);
    return null;
  }),
  native("persist", "(key, default) = value", ([key, , value]: [...Two, Value], vm) => {
    vm.branch.persist(key, value);
    return null;
  }),
];
