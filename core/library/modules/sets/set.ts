/**
 * A set holds only the names of its items, as `Fruit.pear`, and of the orders that they come from.
 * Their ranks are looked up when needed, so that a saved set follows an edit of its order.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import type { Branch } from "../../../vm/branch.ts";
import { setting } from "../../../vm/settings.ts";
import { Struct, Tuple, Typed, type Value } from "../../../vm/values/value.ts";

export interface OrderedSet extends Typed {
  readonly value: Tuple & { readonly items: readonly [items: Names, orders: Names] };
}

type Names = Tuple & { readonly items: readonly string[] };

const isNames = (value: Value): boolean =>
  value instanceof Tuple && value.items.every((name) => typeof name === "string");

export const isSet = (value: Value): value is OrderedSet =>
  value instanceof Typed && value.type === "set" && value.value instanceof Tuple &&
  value.value.items.length === 2 && value.value.items.every(isNames);

/** In the order in which they were added, which decides between items of one rank. */
export const itemsIn = (set: OrderedSet): readonly string[] => set.value.items[0].items;

export const orderOf = (item: string): string => item.slice(0, item.indexOf("."));

export const nameOf = (item: string): string => item.slice(item.indexOf(".") + 1);

export function ordersOf(set: OrderedSet): readonly string[] {
  const items = itemsIn(set);
  return items.length > 0 ? [...new Set(items.map(orderOf))] : set.value.items[1].items;
}

/** An empty set remembers the orders of the one that it comes `from`. */
export function setOf(items: readonly string[], from?: OrderedSet): OrderedSet {
  const orders = items.length === 0 && from ? ordersOf(from) : [];
  return new Typed(new Tuple([new Tuple(items), new Tuple(orders)]), "set") as OrderedSet;
}

export const orderKey = (order: string): string => `set/${order}`;

/** Each item of an order, by its full name, with its rank. */
export function ranksOf(order: string, branch: Branch): Struct["entries"] {
  const ranks = setting(branch, orderKey(order));
  if (ranks instanceof Struct) return ranks.entries;
  throw new Fault("unknown-set", `There is no ordered set named "${order}".`);
}

/** 0 for an item that an edit has taken out of its order. */
export const rankOf = (item: string, branch: Branch): number =>
  Number(ranksOf(orderOf(item), branch).get(item)?.value ?? 0);

export function withRank(order: string, rank: number, branch: Branch): string[] {
  for (const { name, value } of ranksOf(order, branch).values()) {
    if (value === rank) return [name as string];
  }
  return [];
}

export function inOrder(set: OrderedSet, branch: Branch): string[] {
  const byOrder = (a: string, b: string): number => orderOf(a).localeCompare(orderOf(b), "en");
  return itemsIn(set).toSorted((a, b) => rankOf(a, branch) - rankOf(b, branch) || byOrder(a, b));
}

export const setText = (set: OrderedSet, branch: Branch): string =>
  inOrder(set, branch).map(nameOf).join(", ");

export const sameItems = (a: OrderedSet, b: OrderedSet): boolean =>
  itemsIn(a).length === itemsIn(b).length && itemsIn(a).every((item) => itemsIn(b).includes(item));

/** The items of both, or for a number, the items that rank so much higher. */
export function added(set: OrderedSet, more: OrderedSet | number, branch: Branch): OrderedSet {
  if (typeof more !== "number") {
    return setOf([...new Set([...itemsIn(set), ...itemsIn(more)])], set);
  }
  return setOf(
    itemsIn(set).flatMap((item) => withRank(orderOf(item), rankOf(item, branch) + more, branch)),
  );
}
