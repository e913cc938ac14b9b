/** `std:sets`. It has a module of its own because its operators would slow any story's sums. */
import { Fault } from "../../../diagnostics/fault.ts";
import { unknownEntry } from "../../../hints/problems.ts";
import type { Branch } from "../../../vm/branch.ts";
import { changeSetting } from "../../../vm/settings.ts";
import { describe } from "../../../vm/values/describe.ts";
import { Pair, Struct, Tuple, type Value } from "../../../vm/values/value.ts";
import { madeNative, namedChecks } from "../../standard/native.ts";
import { type Export, exported } from "../module.ts";
import {
  added,
  inOrder,
  isSet,
  itemsIn,
  nameOf,
  type OrderedSet,
  orderKey,
  ordersOf,
  rankOf,
  ranksOf,
  sameItems,
  setOf,
  setText,
  withRank,
} from "./set.ts";

const setCheck = madeNative("is set", "(x)", ([value]: [Value]) => isSet(value));
setCheck.test = isSet;
namedChecks.set(setCheck.name, setCheck);

const namesIn = (ranks: Struct["entries"]): string[] =>
  Array.from(ranks.values(), ({ name }) => name as string);

function define(order: string, { items }: Tuple, branch: Branch): OrderedSet {
  if (order.includes(".")) throw new Fault("wrong-type", "A set's name cannot have a dot.");
  const ranks: Struct["entries"] = new Map();
  let rank = 0;
  for (const item of items) {
    const [name, given] = item instanceof Pair ? [item.name, item.value] : [item, rank + 1];
    if (typeof name !== "string" || typeof given !== "number") {
      throw new Fault("wrong-type", `${describe(item, branch)} cannot be an item of a set.`, {
        hint: 'write "pear", or with a rank, "pear": 5',
      });
    }
    ranks.set(`${order}.${name}`, new Pair(`${order}.${name}`, rank = given));
  }
  changeSetting(branch, orderKey(order), new Struct(ranks));
  return setOf(namesIn(ranks));
}

const everyItem = (set: OrderedSet, branch: Branch): string[] =>
  ordersOf(set).flatMap((order) => namesIn(ranksOf(order, branch)));

function itemNamed(set: OrderedSet, name: string, branch: Branch): OrderedSet {
  const item = ordersOf(set).map((order) => [order, `${order}.${name}`])
    .find(([order, full]) => ranksOf(order, branch).has(full));
  if (item) return setOf([item[1]]);
  throw Fault.of(unknownEntry("item", name, everyItem(set, branch).map(nameOf)));
}

/** The first item with the highest rank, or with `sign` -1, the lowest. */
function outermost(set: OrderedSet, sign: number, branch: Branch): string[] {
  let best: [item: string, rank: number] | undefined;
  for (const item of itemsIn(set)) {
    const rank = sign * rankOf(item, branch);
    if (!best || rank > best[1]) best = [item, rank];
  }
  return best ? [best[0]] : [];
}

/** An empty set ranks below any other. */
function bounds(set: OrderedSet, branch: Branch): [low: number, high: number] {
  const ranks = itemsIn(set).map((item) => rankOf(item, branch));
  return ranks.length === 0 ? [-Infinity, -Infinity] : [Math.min(...ranks), Math.max(...ranks)];
}

function between(set: OrderedSet, low: Value, high: Value, branch: Branch): OrderedSet {
  const bound = (given: Value, side: 0 | 1, otherwise: number): number =>
    typeof given === "number"
      ? given
      : isSet(given) && itemsIn(given).length > 0
      ? bounds(given, branch)[side]
      : otherwise;
  const [from, to] = [bound(low, 0, 0), bound(high, 1, Infinity)];
  const fits = (item: string): boolean =>
    from <= rankOf(item, branch) && rankOf(item, branch) <= to;
  return itemsIn(set).length === 0 ? setOf([]) : setOf(inOrder(set, branch).filter(fits), set);
}

function ofSet<Rest extends Value[]>(
  name: string,
  more: string,
  work: (set: OrderedSet, branch: Branch, ...rest: Rest) => Value,
): Export {
  return exported(
    name,
    `(set::is set${more && `, ${more}`})`,
    ([set, ...rest]: [OrderedSet, ...Rest], { branch, meter }) => {
      meter.spend(itemsIn(set).length >> 2);
      return work(set, branch, ...rest as unknown as Rest);
    },
  );
}

const ofTwo = (name: string, work: (a: OrderedSet, b: OrderedSet, on: Branch) => Value): Export =>
  ofSet(name, "other::is set", (a, branch, b: OrderedSet) => work(a, b, branch));

type Bounds = ReturnType<typeof bounds>;

/** `isAbove` is asked only if the set that should be the higher one has items. */
const comparisons = (
  [above, below]: [string, string],
  isAbove: (a: Bounds, b: Bounds) => boolean,
): Export[] => {
  const compare = (a: OrderedSet, b: OrderedSet, branch: Branch): boolean =>
    itemsIn(a).length > 0 && isAbove(bounds(a, branch), bounds(b, branch));
  return [ofTwo(above, compare), ofTwo(below, (a, b, branch) => compare(b, a, branch))];
};

const within = (set: OrderedSet) => (item: string): boolean => itemsIn(set).includes(item);
const outside = (set: OrderedSet) => (item: string): boolean => !itemsIn(set).includes(item);

export const SETS: readonly Export[] = [
  exported(
    "ordered set",
    "(name::is string, items::is tuple)",
    ([name, items]: [string, Tuple], { branch }) => define(name, items, branch),
  ),
  exported("empty set", "()", () => setOf([])),
  ofSet("empty set", "", (set) => setOf([], set)),
  ofTwo("refilled", (set, other) => itemsIn(other).length > 0 ? other : setOf([], set)),
  ofSet("_._", "name::is string", (set, branch, name: string) => itemNamed(set, name, branch)),
  ofTwo("_+_", added),
  ofSet("_+_", "steps::is number", (set, branch, steps: number) => added(set, steps, branch)),
  ofTwo("_-_", (a, b) => setOf(itemsIn(a).filter(outside(b)), a)),
  ofSet("_-_", "steps::is number", (set, branch, steps: number) => added(set, -steps, branch)),
  ofTwo("_==_", sameItems),
  ofTwo("_!=_", (a, b) => !sameItems(a, b)),
  ...comparisons(["_>_", "_<_"], (a, b) => a[0] > b[1]),
  ...comparisons(["_>=_", "_<=_"], (a, b) => a[0] >= b[0] && a[1] >= b[1]),
  ofTwo("has", (a, b) => itemsIn(b).length > 0 && itemsIn(b).every(within(a))),
  ofTwo("common", (a, b) => setOf(itemsIn(a).filter(within(b)))),
  ofSet("len", "", (set) => itemsIn(set).length),
  ofSet("format", "", setText),
  ofSet("lowest", "", (set, branch) => setOf(outermost(set, -1, branch))),
  ofSet("highest", "", (set, branch) => setOf(outermost(set, 1, branch))),
  ofSet("rank", "", (set, branch) => itemsIn(set).length > 0 ? bounds(set, branch)[1] : 0),
  ofSet(
    "ranked",
    "rank::is number",
    (set, branch, rank: number) =>
      setOf(ordersOf(set).flatMap((order) => withRank(order, rank, branch))),
  ),
  ofSet(
    "between",
    "low, high",
    (set, branch, low: Value, high: Value) => between(set, low, high, branch),
  ),
  ofSet("all of", "", (set, branch) => setOf(everyItem(set, branch))),
  ofSet("inverse", "", (set, branch) => setOf(everyItem(set, branch).filter(outside(set)))),
  ofSet("any of", "", (set, { runtime }) => {
    const items = itemsIn(set);
    return setOf(items.length > 0 ? [items[runtime.services.random(1, items.length) - 1]] : []);
  }),
  ofSet("each of", "", (set, branch) => new Tuple(inOrder(set, branch).map((one) => setOf([one])))),
];
