/** ink's truth, arithmetic and printing, for values of which a converter cannot know the kind. */
import { Fault } from "../../../diagnostics/fault.ts";
import type { Branch } from "../../../vm/branch.ts";
import { spaced } from "../../../vm/ink_lines.ts";
import { describe } from "../../../vm/values/describe.ts";
import { equals } from "../../../vm/values/equality.ts";
import { display } from "../../../vm/values/format.ts";
import { isTruthy, Text, type Value } from "../../../vm/values/value.ts";
import { type Export, exported } from "../module.ts";
import { added, isSet, itemsIn, sameItems, setText } from "../sets/set.ts";

export function shown(value: Value, branch: Branch): string {
  if (value instanceof Text) return spaced(value).parts.map(({ text }) => text).join("");
  if (isSet(value)) return setText(value, branch);
  return typeof value === "number" || value === null ? String(value ?? "") : display(value, branch);
}

const truthy = (value: Value): boolean =>
  isSet(value) ? itemsIn(value).length > 0 : isTruthy(value) && value !== 0 && value !== "";

function asNumber(value: Value, branch: Branch): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  throw new Fault("wrong-type", `This needs a number, not ${describe(value, branch)}.`);
}

const hasString = (...values: Value[]): boolean => values.some((one) => typeof one === "string");

function plus(a: Value, b: Value, branch: Branch): Value {
  if (isSet(a) && (isSet(b) || typeof b === "number")) return added(a, b, branch);
  if (hasString(a, b)) return shown(a, branch) + shown(b, branch);
  return asNumber(a, branch) + asNumber(b, branch);
}

function alike(a: Value, b: Value, branch: Branch): boolean {
  if (isSet(a) || isSet(b)) return isSet(a) && isSet(b) && sameItems(a, b);
  if (hasString(a, b)) return shown(a, branch) === shown(b, branch);
  if (typeof a === "object" || typeof b === "object") return equals(a, b, branch.meter);
  return Number(a) === Number(b);
}

const unary = (name: string, work: (value: Value, branch: Branch) => Value): Export =>
  exported(name, "(value)", ([value]: [Value], { branch }) => work(value, branch));

const binary = (name: string, work: (a: Value, b: Value, branch: Branch) => Value): Export =>
  exported(name, "(a, b)", ([a, b]: [Value, Value], { branch }) => work(a, b, branch));

const arithmetic = (name: string, work: (a: number, b: number) => number): Export =>
  binary(name, (a, b, branch) => work(asNumber(a, branch), asNumber(b, branch)));

export const INK_VALUES: readonly Export[] = [
  unary("printed", shown),
  unary("holds", truthy),
  unary("as number", (value) => typeof value === "boolean" ? Number(value) : value),
  binary("both", (a, b) => isTruthy(a) && isTruthy(b)),
  binary("either", (a, b) => isTruthy(a) || isTruthy(b)),
  binary("plus", plus),
  binary("alike", alike),
  arithmetic("divide", (a, b) => [a, b].every(Number.isInteger) ? Math.floor(a / b) : a / b),
  arithmetic("mod", (a, b) => a % b + 0),
];
