/** Giving a literal its new value, in the containers and texts that it had: other variables may share them. */
import type { Branch } from "../vm/branch.ts";
import { entriesOf, itemsOf, setEntry } from "../vm/values/entries.ts";
import { equals } from "../vm/values/equality.ts";
import { format } from "../vm/values/format.ts";
import { Closure } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import {
  type Entries,
  List,
  Pair,
  Struct,
  Table,
  Text,
  Tuple,
  Typed,
  type Value,
} from "../vm/values/value.ts";

/** Taking one item for another would change what a player holds, so only a lone new one is "the same". */
function retunedItems(old: readonly Value[], fresh: readonly Value[], branch: Branch): Value[] {
  const isFlat = (items: readonly Value[]): boolean =>
    items.every((item) => typeof item !== "object");
  if (isFlat(old) || isFlat(fresh)) return [...fresh];
  const left = old.map((item) => ({ item, words: format(item, branch) }));
  const partners = fresh.map((item) => {
    const words = format(item, branch);
    const at = left.findIndex((other) => other.words === words);
    return at < 0 ? undefined : left.splice(at, 1)[0].item;
  });
  const isRetuned = (at: number): boolean =>
    old.length === fresh.length && left.some(({ item }) => item === old[at]);
  return fresh.map((item, at) =>
    retuned(partners[at] ?? (isRetuned(at) ? old[at] : null), item, branch)
  );
}

function retunedEntries(old: Entries, fresh: Entries, branch: Branch): Entries {
  return new Map(
    Array.from(
      fresh,
      (
        [key, { name, value }],
      ) => [key, new Pair(name, retuned(old.get(key)?.value ?? null, value, branch))],
    ),
  );
}

/** A table files each key by its value, and a text that is one may have been reworded. */
export function fileAgain(entries: Entries, { meter }: Branch): void {
  const pairs = [...entries.values()];
  entries.clear();
  for (const pair of pairs) meter.apart(() => setEntry(entries, pair, meter));
}

export function retuned(old: Value, fresh: Value, branch: Branch): Value {
  if (typeof fresh !== "object" || equals(old, fresh, branch.meter)) return fresh;
  // Nothing has changed these, so no branch has a value of its own for them.
  if (old instanceof List && fresh instanceof List) {
    return Object.assign(old, { value: retunedItems(old.value, itemsOf(fresh, branch), branch) });
  }
  if (old instanceof Table && fresh instanceof Table) {
    return Object.assign(old, {
      value: retunedEntries(old.value, entriesOf(fresh, branch), branch),
    });
  }
  // Were it replaced, a bag that holds it would no longer contain it once it is reworded.
  if (old instanceof Text && fresh instanceof Text) {
    return Object.assign(old, { parts: fresh.parts, site: fresh.site, isSpaced: false });
  }
  if (old instanceof Closure && fresh instanceof Closure) {
    return old.template.node === fresh.template.node ? old : fresh;
  }
  if (old instanceof Typed && fresh instanceof Typed && !(fresh instanceof Script)) {
    return new Typed(retuned(old.value, fresh.value, branch), fresh.type);
  }
  if (old instanceof Tuple && fresh instanceof Tuple) {
    return new Tuple(retunedItems(old.items, fresh.items, branch), fresh.bare);
  }
  if (old instanceof Struct && fresh instanceof Struct) {
    return new Struct(retunedEntries(old.entries, fresh.entries, branch));
  }
  return old instanceof Pair && fresh instanceof Pair
    ? new Pair(fresh.name, retuned(old.value, fresh.value, branch))
    : fresh;
}
