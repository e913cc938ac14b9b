/**
 * The values of Anselme 1. A reference is an anchor named `$path`, or `:path` for a variable, so
 * that it can be compared and saved. An object is the pair of such an anchor, `%path`, and a table.
 */
import { Fault, limitFault } from "../../../diagnostics/fault.ts";
import type { Machine } from "../../../vm/machine.ts";
import { entriesOf, itemsOf, structOf } from "../../../vm/values/entries.ts";
import { equals } from "../../../vm/values/equality.ts";
import { compareCodePoints, display } from "../../../vm/values/format.ts";
import { isFunctionLike } from "../../../vm/values/functions.ts";
import {
  Anchor,
  List,
  Pair,
  Struct,
  Table,
  Text,
  Tuple,
  Typed,
  typeOf,
  type Value,
} from "../../../vm/values/value.ts";
import { elementAt } from "../../standard/containers.ts";
import { family, madeNative } from "../../standard/native.ts";
import { type Export, exported } from "../module.ts";

export const isSequence = (v: Value): v is List | Tuple => v instanceof List || v instanceof Tuple;
export const isMap = (v: Value): v is Table | Struct => v instanceof Table || v instanceof Struct;
export const bare = (v: Value): Value => v instanceof Typed ? v.value : v;
export const pathOf = (v: Value): string => v instanceof Anchor ? v.name.slice(1) : "";

/** A game's function may give a boolean, which Anselme 1 reads as 1 or 0. */
const plain = (v: Value): Value => typeof v === "boolean" ? +v : v;

export function isObject(v: Value): v is Pair & { value: Table | Struct } {
  return v instanceof Pair && v.name instanceof Anchor && v.name.name[0] === "%" && isMap(v.value);
}

function deeper(depth: number, { meter }: Machine): number {
  meter.spend(1);
  if (depth > meter.limits.nestingDepth) throw limitFault("nestingDepth", meter.limits);
  return depth + 1;
}

function fitted(text: string, { meter }: Machine): string {
  meter.fit(text.length);
  meter.spendOnBulk(text.length);
  return text;
}

export function show(v: Value, vm: Machine, dialect = 25, depth = 0): string {
  const inner = (item: Value): string => show(item, vm, dialect, deeper(depth, vm));
  const joined = (items: string[]): string => fitted(items.join(", "), vm);
  const entries = (map: Table | Struct): string =>
    joined([...entriesOf(map, vm.branch).values()].map(inner).sort(compareCodePoints));
  if (v === null) return "";
  if (v instanceof Anchor) return `&${pathOf(v)}`;
  if (v instanceof Typed) return `${inner(v.value)}::${inner(v.type)}`;
  if (isObject(v)) {
    const own = dialect > 22 && entries(v.value);
    return `%${pathOf(v.name)}${own ? `(${own})` : ""}`;
  }
  if (v instanceof Pair) return inner(v.name) + (dialect < 20 ? ":" : "=") + inner(v.value);
  if (isSequence(v)) return `[${joined(itemsOf(v, vm.branch).map(inner))}]`;
  return isMap(v) ? `{${entries(v)}}` : display(plain(v), vm.branch);
}

function frozen(v: Value, vm: Machine, depth = 0): Value {
  const inner = (item: Value): Value => frozen(item, vm, deeper(depth, vm));
  if (isSequence(v)) return new Tuple(itemsOf(v, vm.branch).map(inner));
  if (isMap(v)) return structOf([...entriesOf(v, vm.branch).values()].map(inner), vm.meter);
  if (v instanceof Pair) return new Pair(inner(v.name), inner(v.value));
  return v instanceof Typed ? new Typed(inner(v.value), v.type) : v;
}

function same(a: Value, b: Value, { meter }: Machine): boolean {
  return typeof a === "object" ? equals(a, b, meter) : plain(a) === plain(b);
}

function kind(value: Value): Value {
  const v = plain(bare(value));
  if (v instanceof Anchor || isFunctionLike(v)) {
    return `${v instanceof Anchor && v.name[0] === ":" ? "variable" : "function"} reference`;
  }
  if (v instanceof Text) return "event buffer";
  return isObject(v) ? "object" : isSequence(v) ? "list" : isMap(v) ? "map" : typeOf(v);
}

/** How many annotations lie between the value and `type`; 0 if it is not of that type. */
function distance(v: Value, type: Value, vm: Machine): number {
  let steps = 1;
  for (let link = v; link instanceof Typed; link = link.type, steps++) {
    if (type === "annotated" || same(link.type, type, vm)) return steps;
  }
  return kind(v) === type ? steps : 0;
}

/** Its priority is such that an earlier parameter outweighs all later ones. */
const ofType = family(
  "std:anselme1 check",
  (type: Value, position: Value) =>
    madeNative("of type", "(v)", ([v]: [Value], vm) => {
      const steps = distance(v, type, vm);
      return steps > 0 && (100 - steps) / 100 ** Number(position);
    }),
);

export function wrongValue(expected: string, v: Value): Fault {
  return new Fault("wrong-type", `This must be ${expected}, and its type is ${kind(v)}.`);
}

export function listIn(value: Value): List {
  const list = bare(value);
  if (list instanceof List) return list;
  throw wrongValue("a list that is not constant", list);
}

export const VALUES: readonly Export[] = [
  exported("truthy", "(v)", ([v]: [Value]) => v !== null && plain(v) !== 0),
  exported("flag", "(v)", ([v]: [Value]) => +(v !== null && v !== false)),
  exported("same", "(a, b)", ([a, b]: [Value, Value], vm) => same(a, b, vm)),
  exported("bare", "(v)", ([v]: [Value]) => plain(bare(v))),
  exported("frozen", "(v)", ([v]: [Value], vm) => frozen(v, vm)),
  exported("kind of", "(v)", ([v]: [Value]) => kind(v)),
  exported("is a", "(v, type)", ([v, type]: [Value, Value], vm) => distance(v, type, vm)),
  exported(
    "of type",
    "(type, position=1)",
    ([type, position = 1]: [Value, Value?]) => ofType(type, position),
  ),
  exported(
    "shown",
    "(v, dialect::is number=25)",
    ([v, dialect]: [Value, number?], vm) => v instanceof Text ? v : show(v, vm, dialect),
  ),
  exported(
    "joined",
    "(l::is sequence, separator::is string, dialect::is number=25)",
    ([l, separator, dialect]: [List, string, number?], vm) =>
      fitted(itemsOf(l, vm.branch).map((item) => show(item, vm, dialect)).join(separator), vm),
  ),
  exported("take out", "(l, i::is number=-1)", ([l, i = -1]: [Value, number?], { branch }) => {
    const items = branch.editList(listIn(l));
    elementAt(items, i);
    return items.splice(i < 0 ? i : i - 1, 1)[0];
  }),
];
