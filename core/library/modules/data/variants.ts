/**
 * Tagged unions. A value of one is the plain struct `{case: "name", value: payload}`, tied to no
 * definition, so it compares, saves and passes to and from the game like any other.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { missingCase, notACase, unknownCase } from "../../../hints/problems.ts";
import { closest } from "../../../hints/suggest.ts";
import { family, madeNative, namedChecks } from "../../standard/native.ts";
import { kindOf } from "../../../vm/values/describe.ts";
import { getEntry, structOf } from "../../../vm/values/entries.ts";
import { isFunctionLike, membersOf, POSITIONAL } from "../../../vm/values/functions.ts";
import { List, Pair, Struct, Table, type Tuple, type Value } from "../../../vm/values/value.ts";
import type { Machine, Outcome, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { checkFault } from "../../../vm/variables.ts";
import { type Export, exported } from "../module.ts";
import { asStruct, checkFrom, judge, requireChecks } from "./checks.ts";

export const UNION = "std:data union";

/** Above `is struct`, and level with a record that asks for a case. */
const PRIORITY = 2;

/** Whether a case with this check has no payload. */
export const isEmptyCase = (check: Value): boolean => check === namedChecks.get("is nil");

function caseValue(name: string, payload: Value): Struct {
  const fields = [new Pair("case", name), new Pair("value", payload)];
  return new Struct(new Map(fields.filter((f) => f.value !== null).map((f) => [f.name, f])));
}

function caseOf(value: Value): { name: string; payload: Value } | null {
  const name = value instanceof Struct ? value.entries.get("case")?.value : undefined;
  if (typeof name !== "string") return null;
  return { name, payload: (value as Struct).entries.get("value")?.value ?? null };
}

/** The check that each constructed value has passed, so that a tree is not walked at each new root. */
const passed = new WeakMap<Struct, Value>();

function* construct(
  vm: Machine,
  name: string,
  check: Value,
  payload: Value,
  caller: Scope,
): Routine {
  if ((yield* judge(vm, check, payload, caller)) === false) {
    throw checkFault(check, payload, vm, name);
  }
  const made = caseValue(name, payload);
  if (!(payload instanceof List || payload instanceof Table)) passed.set(made, check);
  return made;
}

const constructorOf = family("std:data constructor", (name: Value, check: Value) =>
  madeNative(
    String(name),
    "(value)",
    ([payload]: [Value], vm, caller) =>
      vm.perform(construct(vm, String(name), check, payload, caller)),
  ));

const union = family(UNION, (cases: Value) => {
  const checks = new Map<string, Value>();
  const members = new Map<string, Value>();
  for (const { name, value: check } of asStruct(cases).entries.values()) {
    if (typeof name !== "string") {
      throw new Fault("wrong-type", "Each case of `variants` needs a name.", {
        hint: 'write `variants{found: is string, lost: is nil}` or `variants["calm", "angry"]`',
      });
    }
    checks.set(name, check);
    members.set(name, isEmptyCase(check) ? caseValue(name, null) : constructorOf(name, check));
  }
  const made = checkFrom("variants{…}", function* (vm, value, caller) {
    const held = caseOf(value);
    const check = held === null ? undefined : checks.get(held.name);
    if (held === null || check === undefined) return false;
    if (passed.get(value as Struct) === check) return PRIORITY;
    return (yield* judge(vm, check, held.payload, caller)) !== false && PRIORITY;
  });
  made.field = (name) => {
    const member = members.get(name);
    if (member !== undefined) return member;
    throw Fault.of(unknownCase(name, [...members.keys()]));
  };
  return made;
});

function follow(vm: Machine, arm: Value, argument: Value, caller: Scope): Outcome {
  if (!isFunctionLike(arm)) return arm;
  const takesIt = membersOf(arm).some(({ signature }) => signature.parameters.length > 0);
  return vm.call(arm, takesIt ? [argument] : [], POSITIONAL, caller);
}

function match([value, arms, other]: [Value, Struct, Value?], vm: Machine, caller: Scope): Outcome {
  const held = caseOf(value);
  if (held === null) throw Fault.of(notACase(kindOf(value), isFunctionLike(value)));
  const arm = getEntry(arms.entries, held.name, vm.meter) ?? other;
  if (arm !== undefined) return follow(vm, arm, held.payload, caller);
  const listed = Array.from(arms.entries.values(), ({ name }) => name);
  const slip = closest(held.name, listed.filter((name) => typeof name === "string"));
  throw Fault.of(missingCase([held.name]), slip && `Is \`${slip}\` a slip for it?`);
}

export const VARIANTS: readonly Export[] = [
  exported(
    "variants",
    "(cases::is struct)",
    ([cases]: [Struct], vm) => union(requireChecks(cases, "case", vm)),
  ),
  exported("variants", "(names::is tuple)", ([{ items }]: [Tuple], { meter }) => {
    meter.spend(items.length);
    return union(structOf(items.map((name) => new Pair(name, namedChecks.get("is nil")!)), meter));
  }),
  exported("match", "(value, arms::is struct)", match),
  exported("match", "(value, arms::is struct, default)", match),
];
