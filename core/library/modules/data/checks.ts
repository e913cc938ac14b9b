/** Checks made of other checks. Each gives a priority that grows with what it asks for. */
import { Fault } from "../../../diagnostics/fault.ts";
import { family, madeNative } from "../../standard/native.ts";
import { describe, sample } from "../../../vm/values/describe.ts";
import { entriesOf, itemsOf } from "../../../vm/values/entries.ts";
import { equals } from "../../../vm/values/equality.ts";
import { Closure, isFunctionLike, Native, POSITIONAL } from "../../../vm/values/functions.ts";
import { isTruthy, List, Struct, Table, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Machine, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { added, type Export, exported } from "../module.ts";

/** A priority, or `false` for a value that fails. */
export type Verdict = number | false;

export type Judge = (vm: Machine, value: Value, caller: Scope) => Routine<Verdict>;

/** A function without parameters stands for the check that it gives, which may be defined later. */
export function isDeferred(check: Value): check is Closure {
  return check instanceof Closure && check.signature.parameters.length === 0;
}

export function* judge(vm: Machine, given: Value, value: Value, caller: Scope): Routine<Verdict> {
  const check = isDeferred(given) ? yield vm.call(given, [], POSITIONAL, caller) : given;
  if (check instanceof Native && check.test !== null) {
    vm.meter.spend(1);
    // One value is more specific than one type.
    return check.test(value, vm) && (check.recipe?.id === "is equal" ? 2 : 1);
  }
  // A table that holds itself can keep a check that refers to itself going for ever.
  vm.countCall();
  const verdict = yield vm.call(check, [value], POSITIONAL, caller);
  return typeof verdict === "number" ? verdict : isTruthy(verdict) && 1;
}

export const CONSTRUCTOR = "std:data constructor";

/** A pattern is a check, a tuple or struct of patterns, a case's constructor, or a value to equal. */
export function* fits(vm: Machine, pattern: Value, value: Value, caller: Scope): Routine<Verdict> {
  const { branch, meter } = vm;
  let parts: [pattern: Value, held: Value][];
  if (pattern instanceof Native && pattern.recipe?.id === CONSTRUCTOR) {
    return value instanceof Struct && value.entries.get("case")?.value === pattern.name && 2;
  } else if (isFunctionLike(pattern)) return yield* judge(vm, pattern, value, caller);
  else if (pattern instanceof Struct) {
    if (!(value instanceof Struct || value instanceof Table)) return false;
    const held = entriesOf(value, branch);
    parts = Array.from(
      pattern.entries,
      ([key, part]) => [part.value, held.get(key)?.value ?? null],
    );
  } else if (pattern instanceof Tuple) {
    const held = value instanceof Tuple || value instanceof List ? itemsOf(value, branch) : null;
    if (held?.length !== pattern.items.length) return false;
    parts = pattern.items.map((part, index) => [part, held[index]]);
  } else return equals(pattern, value, meter) && 2;
  meter.spend(parts.length);
  let priority = 1;
  for (const [part, held] of parts) {
    const verdict = yield* fits(vm, part, held, caller);
    if (verdict === false) return false;
    priority += verdict;
  }
  return priority;
}

export function checkFrom(name: string, decide: Judge): Native {
  return madeNative(
    name,
    "(x)",
    ([value]: [Value], vm, caller) => vm.perform(decide(vm, value, caller)),
  );
}

/** For what a save may hold in place of a struct. */
export function asStruct(value: Value): Struct {
  if (value instanceof Struct) return value;
  throw new Fault("wrong-type", "This is no struct of checks.");
}

function asTuple(value: Value): Tuple {
  if (value instanceof Tuple) return value;
  throw new Fault("wrong-type", "This is no tuple of checks.");
}

function requireCheck(check: Value, what: string, { branch }: Machine): Value {
  if (isFunctionLike(check)) return check;
  throw new Fault("wrong-type", `${what} needs a check, not ${describe(check, branch)}.`, {
    hint: "a check is a function, such as `is number` or `is equal(3)`",
  });
}

export function requireChecks(checks: Struct, kind: "field" | "case", vm: Machine): Struct {
  vm.meter.spend(checks.entries.size);
  for (const { name, value } of checks.entries.values()) {
    if (!isFunctionLike(value)) requireCheck(value, `The ${kind} ${sample(name, vm.branch)}`, vm);
  }
  return checks;
}

export const RECORD = "std:data record check";
export const OPTIONAL = "std:data optional check";
export const LIST_OF = "std:data list check";
export const TUPLE = "std:data tuple check";
export const ONE_OF = "std:data one of check";

const shaped = (name: string, pattern: Value): Native =>
  checkFrom(name, (vm, value, caller) => fits(vm, pattern, value, caller));

const record = family(RECORD, (fields: Value) => shaped("record{…}", asStruct(fields)));
const tuple = family(TUPLE, (items: Value) => shaped("tuple[…]", asTuple(items)));

/** A union asks for less than the choice that fits, so it gets only this share of its priority. */
const SHARE = 0.75;

const oneOf = family(ONE_OF, (choices: Value) => {
  const { items } = asTuple(choices);
  return checkFrom("one of[…]", function* (vm, value, caller) {
    vm.meter.spendOnBulk(items.length);
    for (const choice of items) {
      const verdict = yield* fits(vm, choice, value, caller);
      if (verdict !== false) return verdict * SHARE;
    }
    return false;
  });
});

const optional = family(
  OPTIONAL,
  (check: Value) =>
    checkFrom("optional(…)", function* (vm, value, caller) {
      return value === null ? 0 : yield* judge(vm, check, value, caller);
    }),
);

const listOf = family(
  LIST_OF,
  (check: Value) =>
    checkFrom("list of(…)", function* (vm, value, caller) {
      if (!(value instanceof Tuple || value instanceof List)) return false;
      let weakest: number | null = null;
      for (const item of itemsOf(value, vm.branch)) {
        const verdict = yield* judge(vm, check, item, caller);
        if (verdict === false) return false;
        weakest = Math.min(weakest ?? verdict, verdict);
      }
      return 1 + (weakest ?? 1);
    }),
);

export const DATA_CHECKS: readonly Export[] = [
  exported(
    "record",
    "(fields::is struct)",
    ([fields]: [Struct], vm) => record(requireChecks(fields, "field", vm)),
  ),
  exported(
    "optional",
    "(check)",
    ([check]: [Value], vm) => optional(requireCheck(check, "`optional`", vm)),
  ),
  exported(
    "list of",
    "(check)",
    ([check]: [Value], vm) => listOf(requireCheck(check, "`list of`", vm)),
  ),
  added("tuple", "(items::is tuple)", ([items]: [Tuple]) => tuple(items)),
  added("one of", "(choices::is tuple)", ([choices]: [Tuple]) => oneOf(choices)),
  added("anything", "(x)", () => 0),
];
