/** Everyday functions on numbers and containers. A list gives a new list, the rest a tuple. */
import { Fault } from "../../../diagnostics/fault.ts";
import { needsNumbers } from "../../../hints/problems.ts";
import { madeNative, namedChecks, remake } from "../../standard/native.ts";
import { formatNumber } from "../../../syntax/number.ts";
import { describe } from "../../../vm/values/describe.ts";
import { entriesOf, getEntry, itemsOf } from "../../../vm/values/entries.ts";
import { equals } from "../../../vm/values/equality.ts";
import { type Native, POSITIONAL } from "../../../vm/values/functions.ts";
import {
  isTruthy,
  List,
  type Part,
  type Struct,
  type Table,
  Text,
  Tuple,
  Typed,
  type Value,
} from "../../../vm/values/value.ts";
import type { Machine, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { concatenate, formatPart } from "../../../vm/texts.ts";
import { type Export, exported } from "../module.ts";
import { perLocale } from "./locale.ts";

export type Items = Tuple | List | Typed;

const holdsItems = (value: Value): boolean =>
  value instanceof Tuple || value instanceof List ||
  (value instanceof Typed && value.type === "range");

const isItems = madeNative("is items", "(x)", ([value]: [Value]) => holdsItems(value));
isItems.test = holdsItems;
namedChecks.set(isItems.name, isItems);

/** A copy, which a function that is called for each item cannot disturb. */
export function read(source: Items, vm: Machine): Value[] {
  const { branch, meter, runtime } = vm;
  if (!(source instanceof Typed)) {
    const items = itemsOf(source, branch);
    meter.spend(items.length >> 2);
    return items.slice();
  }
  const items: Value[] = [];
  const iter = remake("iter(range::is range)", []) as Native;
  const iterator = iter.body([source], vm, runtime.global) as Native;
  const next = (): Value => iterator.body([], vm, runtime.global) ?? null;
  for (let item = next(); item !== null; item = next()) {
    meter.spend(1);
    meter.fit(items.push(item));
  }
  return items;
}

export function like(source: Items, items: Value[], { branch }: Machine): Value {
  return source instanceof List ? new List(items, branch.epoch) : new Tuple(items);
}

function numbersIn(name: string, source: Items, vm: Machine): number[] {
  return read(source, vm).map((item) => {
    if (typeof item === "number") return item;
    throw Fault.of(needsNumbers(name, describe(item, vm.branch)));
  });
}

function extreme(name: string, pick: (a: number, b: number) => number): Export[] {
  return [
    exported(name, "(a::is number, b::is number)", ([a, b]: [number, number]) => pick(a, b)),
    exported(name, "(items::is items)", ([source]: [Items], vm) => {
      const numbers = numbersIn(name, source, vm);
      if (numbers.length > 0) return numbers.reduce((a, b) => pick(a, b));
      throw new Fault("bad-index", `\`${name}\` needs at least one number to pick from.`);
    }),
  ];
}

function clamp([x, low, high]: [number, number, number]): number {
  if (!(low > high)) return Math.min(Math.max(x, low), high);
  throw new Fault(
    "bad-index",
    `No number is at least ${formatNumber(low)} and at most ${formatNumber(high)}.`,
    { hint: "the order is `clamp(x, low, high)`" },
  );
}

/** The result is a text if any piece is one, so that no tag is lost. */
function* join(vm: Machine, items: Value[], between: Value, last: Value, caller: Scope): Routine {
  const pieces: Value[] = [];
  for (const [index, item] of items.entries()) {
    const separator = index === items.length - 1 ? last : between;
    if (index > 0) pieces.push(yield formatPart(vm, separator, true, caller));
    pieces.push(yield formatPart(vm, item, true, caller));
  }
  if (!pieces.some((piece) => piece instanceof Text)) {
    return concatenate(pieces, 0, pieces.length, vm.meter);
  }
  const parts: Part[] = [];
  const { tags } = caller.context;
  for (const piece of pieces) {
    const added = piece instanceof Text ? piece.parts : [{ text: piece as string, tags }];
    vm.meter.fit(parts.length + added.length);
    vm.meter.spend(added.length);
    for (const part of added) parts.push(part);
  }
  return new Text(parts, null);
}

/** A function that calls `fn` on each item, then makes its result from the items and the answers. */
function withAnswers(
  name: string,
  parameter: string,
  finish: (items: Value[], answers: Value[], vm: Machine) => Value[],
): Export {
  function* run(vm: Machine, source: Items, fn: Value | undefined, caller: Scope): Routine {
    const items = read(source, vm);
    const answers: Value[] = [];
    for (const item of items) {
      answers.push(fn === undefined ? item : yield vm.call(fn, [item], POSITIONAL, caller));
    }
    return like(source, finish(items, answers, vm), vm);
  }
  return exported(
    name,
    `(items::is items, ${parameter})`,
    ([source, fn]: [Items, Value?], vm, caller) => vm.perform(run(vm, source, fn, caller)),
  );
}

const collator = perLocale((locales) => new Intl.Collator(locales));

function comparisonOf(keys: Value[], vm: Machine): (a: number, b: number) => number {
  if (keys.every((key) => typeof key === "number")) return (a, b) => keys[a] - keys[b] || 0;
  const words = keys.map((key) => {
    if (typeof key === "string") return key;
    if (key instanceof Text) return vm.meter.collect(key.parts, ({ text }) => text).join("");
    throw new Fault(
      "wrong-type",
      `\`sort\` orders numbers, or else words, and has no place for ${describe(key, vm.branch)}.`,
      { hint: 'a second argument gives what to sort by: `sort(crew, $(one) one("age"))`' },
    );
  });
  const { compare } = collator(vm);
  return (a, b) => {
    vm.meter.spendOnBulk(words[a].length + words[b].length);
    return compare(words[a], words[b]);
  };
}

function sorted(items: Value[], keys: Value[], vm: Machine): Value[] {
  vm.meter.spend(Math.floor(items.length * Math.log2(items.length + 1) / 4));
  return [...items.keys()].sort(comparisonOf(keys, vm)).map((offset) => items[offset]);
}

export const COLLECTIONS: readonly Export[] = [
  ...extreme("min", Math.min),
  ...extreme("max", Math.max),
  exported("clamp", "(x::is number, low::is number, high::is number)", clamp),
  exported(
    "sum",
    "(items::is items)",
    ([source]: [Items], vm) => numbersIn("sum", source, vm).reduce((a, b) => a + b, 0),
  ),
  exported(
    "join",
    '(items::is items, separator="", last=separator)',
    ([source, separator = "", last = separator]: [Items, Value?, Value?], vm, caller) =>
      vm.perform(join(vm, read(source, vm), separator, last, caller)),
  ),
  exported(
    "contains",
    "(items::is items, value)",
    ([source, value]: [Items, Value], vm) =>
      read(source, vm).some((item) => equals(item, value, vm.meter)),
  ),
  exported(
    "contains",
    "(m::is map, key)",
    ([map, key]: [Struct | Table, Value], { branch, meter }) =>
      getEntry(entriesOf(map, branch), key, meter) !== undefined,
  ),
  withAnswers("map", "fn", (_, answers) => answers),
  withAnswers("filter", "fn", (items, answers) => items.filter((_, i) => isTruthy(answers[i]))),
  withAnswers("sort", "key=$(item) item", sorted),
  exported("keys", "(m::is map)", ([map]: [Struct | Table], { branch, meter }) => {
    const entries = entriesOf(map, branch);
    meter.spend(entries.size >> 2);
    return new Tuple(Array.from(entries.values(), ({ name }) => name));
  }),
];
