/** ink's counts of visits and of turns, and its shuffles that end. */
import type { Branch } from "../../../vm/branch.ts";
import { changeSetting } from "../../../vm/settings.ts";
import { type Export, exported } from "../module.ts";
import { countVisit, INK_VISITS, visitsTo } from "../scene/visits.ts";
import { turnsSince } from "../story/turns.ts";
import { ofItemsOrLines, type Order, shuffled } from "../story/variations.ts";
import { Tuple } from "../../../vm/values/value.ts";

/** A place that is kept as a value is written `"-> inn"`. */
export const ARROW = "-> ";

export const withoutArrow = (place: string): string =>
  place.startsWith(ARROW) ? place.slice(ARROW.length) : place;

const ofPlace = (name: string, work: (place: string, branch: Branch) => number | null): Export =>
  exported(
    name,
    "(place::is string)",
    ([place]: [string], { branch }) => work(withoutArrow(place), branch),
  );

/** One round of a shuffle among all but the `last` so many items, and then the one after those. */
const shuffledBefore = (last: number): Order => (key, count, vm) => {
  const drawn = vm.branch.persisted(key);
  const isOver = (drawn instanceof Tuple ? drawn.items.length : 0) >= count - last;
  return isOver ? count - last : shuffled(key, count - last, vm);
};

export const COUNTS: readonly Export[] = [
  exported("ink visits", "()", (_, { branch }) => changeSetting(branch, INK_VISITS, true)),
  ofPlace("read count", visitsTo),
  ofPlace("count read", countVisit),
  ofPlace("ink turns since", (place, branch) => {
    const turns = turnsSince(place, branch);
    return turns === Infinity ? -1 : turns;
  }),
  ...ofItemsOrLines("shuffle once", shuffledBefore(0)),
  ...ofItemsOrLines("shuffle stopping", shuffledBefore(1)),
];
