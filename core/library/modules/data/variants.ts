/**
 * Tagged unions. A value of one is the plain struct `{case: "name", value: payload}`, tied to no
 * definition, so it compares, saves and passes to and from the game like any other.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { missingCase, notACase, repeatedCase, unknownCase } from "../../../hints/problems.ts";
import { closest } from "../../../hints/suggest.ts";
import { family, madeNative, namedChecks } from "../../standard/native.ts";
import { keyText } from "../../../vm/values/describe.ts";
import { getEntry, itemsOf, overlay, structOf } from "../../../vm/values/entries.ts";
import { isFunctionLike, membersOf, Native, POSITIONAL } from "../../../vm/values/functions.ts";
import { List, Pair, Struct, Table, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Machine, Outcome, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { checkFault } from "../../../vm/variables.ts";
import { added, type Export, exported } from "../module.ts";
import { asStruct, checkFrom, CONSTRUCTOR, fits, judge, requireChecks } from "./checks.ts";

export const UNION = "std:data union";

/** Above `is struct`, and level with a record that asks for a case. */
const PRIORITY = 2;

/** Whether a case with this check has no payload. */
export const isEmptyCase = (check: Value): boolean => check === namedChecks.get("is nil");

export function caseValue(name: string, payload: Value): Struct {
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

const constructorOf = family(CONSTRUCTOR, (name: Value, check: Value) =>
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

/** An arm with several parameters takes a tuple apart. */
function follow(vm: Machine, arm: Value, argument: Value, caller: Scope, spreads = false): Outcome {
  if (!isFunctionLike(arm)) return arm;
  const most = Math.max(...membersOf(arm).map(({ signature }) => signature.parameters.length));
  const isSpread = spreads && most > 1 && (argument instanceof Tuple || argument instanceof List);
  const args = isSpread ? [...itemsOf(argument, vm.branch)] : most > 0 ? [argument] : [];
  return vm.call(arm, args, POSITIONAL, caller);
}

type Match = [value: Value, arms: Struct, other?: Value];

function* matchPatterns(vm: Machine, [value, { entries }, other]: Match, caller: Scope): Routine {
  vm.meter.spendOnBulk(entries.size);
  for (const { name, value: arm } of entries.values()) {
    // In `{true: …}`, the key is a string.
    const isWord = typeof value === "boolean" && name === String(value);
    if (isWord || (yield* fits(vm, name, value, caller)) !== false) {
      return follow(vm, arm, value, caller, true);
    }
  }
  const held = caseOf(value);
  if (other !== undefined) return follow(vm, other, held ? held.payload : value, caller);
  const missed = held?.name ?? keyText(value, vm.branch);
  const listed = Array.from(entries.values(), ({ name }) => name);
  const slip = closest(missed, listed.filter((name) => typeof name === "string"));
  throw Fault.of(missingCase([missed]), slip && `Is \`${slip}\` a slip for it?`);
}

function match(args: Match, vm: Machine, caller: Scope): Outcome {
  const [value, arms] = args;
  if (value instanceof Native && value.recipe?.id === CONSTRUCTOR) throw Fault.of(notACase());
  const held = caseOf(value);
  const arm = held === null ? undefined : getEntry(arms.entries, held.name, vm.meter);
  return arm === undefined
    ? vm.perform(matchPatterns(vm, args, caller))
    : follow(vm, arm, held!.payload, caller);
}

const casesOfUnion = (value: Value): Struct | undefined =>
  value instanceof Native && value.recipe?.id === UNION
    ? value.recipe.args[0] as Struct
    : undefined;

function casesIn(cases: Struct | Tuple, vm: Machine): Struct {
  if (cases instanceof Struct) return requireChecks(cases, "case", vm);
  vm.meter.spend(cases.items.length);
  return structOf(cases.items.map((name) => new Pair(name, namedChecks.get("is nil")!)), vm.meter);
}

function withCases([base, cases]: [Value, Value], vm: Machine): Value {
  const old = casesOfUnion(base);
  const more = cases instanceof Struct || cases instanceof Tuple
    ? casesIn(cases, vm)
    : casesOfUnion(cases);
  if (old === undefined || more === undefined) {
    throw new Fault("wrong-type", "`with cases` needs a union, and the cases to add to it.");
  }
  vm.meter.spend(old.entries.size + more.entries.size);
  for (const [key, { name, value }] of more.entries) {
    const first = old.entries.get(key);
    if (first !== undefined && first.value !== value) throw Fault.of(repeatedCase(String(name)));
  }
  return union(overlay(old, more));
}

const variants = ([cases]: [Struct | Tuple], vm: Machine): Value => union(casesIn(cases, vm));

export const VARIANTS: readonly Export[] = [
  exported("variants", "(cases::is struct)", variants),
  exported("variants", "(names::is tuple)", variants),
  added("with cases", "(union::is function, cases)", withCases),
  exported("match", "(value, arms::is struct)", match),
  exported("match", "(value, arms::is struct, default)", match),
];
