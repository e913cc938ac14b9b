/**
 * What one pass over a story hands to the next. A function or an option can assign a variable at
 * any time, so each changing place has a summary of all the kinds that it ever holds. The first
 * pass assumes that nothing changes; passes repeat until one learns nothing new.
 */
import {
  blur,
  includes,
  isLiteral,
  loosen,
  NEVER,
  type Type,
  union,
  UNKNOWN,
  widen,
  without,
} from "./types.ts";

export interface Summary {
  type: Type;
  /** It is assigned by code other than the function that defines it. */
  shared: boolean;
}

/** Stands for a table, or for a key, that the checker could not identify. */
export const ANY = "any";

/** The persistent data, as the origin of a table. */
export const PERSISTENT = {};

/** Stands for all tables or lists together: one whose origin is not known may be any of them. */
const EVERY = "every";

/** Where all that is stored in a container of this origin is noted. */
function aliasesOf(origin: object | typeof ANY): (object | string)[] {
  return origin === PERSISTENT ? [origin] : origin === ANY ? [EVERY] : [origin, ANY];
}

/** `strays` may have gone into some other container, so none of their kinds is made a fact. */
export function withStrays(own: Type, strays: Type): Type {
  return includes(widen(blur(own)), strays) ? loosen(union(own, strays)) : UNKNOWN;
}

export class Memory {
  /** Code is being tried out after the last pass, and what it does is not kept. */
  frozen = false;
  /** Whether this pass has learnt something. */
  changed = false;
  /** The passes did not settle: whatever changes is now unknown. */
  exhausted = false;
  /** Names that may be defined, or hidden, in ways that the checker does not follow. */
  readonly injected = new Set<string>();
  /** Names that may be assigned in ways that it does not follow. */
  readonly tainted = new Set<string>();
  /** Definitions that may come too late for code above them, which then finds a nearer namesake. */
  readonly contested = new Set<object>();
  /** How often functions join an overload after code that may run later has read it. */
  readonly growth = new Map<object | string, number>();
  readonly #variables = new Map<object | string, Summary>();
  readonly #additions = new Map<object | string, Map<string, Summary>>();
  readonly #updates = new Map<object | string, Map<string, Summary>>();

  readonly #items = new Map<object | string, Summary>();
  /** The same, without what the game or an unseen call might add. Only fit for warnings. */
  readonly #seenItems = new Map<object | string, Summary>();

  /** One that starts from all that this has learnt. */
  copy(): Memory {
    const copy = new Memory();
    const fill = <Key>(to: Map<Key, Summary>, from: Map<Key, Summary>): Map<Key, Summary> => {
      for (const [key, summary] of from) to.set(key, { ...summary });
      return to;
    };
    copy.exhausted = this.exhausted;
    for (const name of this.injected) copy.injected.add(name);
    for (const name of this.tainted) copy.tainted.add(name);
    for (const site of this.contested) copy.contested.add(site);
    for (const [site, count] of this.growth) copy.growth.set(site, count);
    fill(copy.#variables, this.#variables);
    fill(copy.#items, this.#items);
    fill(copy.#seenItems, this.#seenItems);
    for (const [table, keys] of this.#additions) copy.#additions.set(table, fill(new Map(), keys));
    for (const [table, keys] of this.#updates) copy.#updates.set(table, fill(new Map(), keys));
    return copy;
  }

  note<Name>(names: Set<Name>, name: Name): void {
    if (names.has(name) || this.frozen) return;
    names.add(name);
    this.changed = true;
  }

  noteGrowth(site: object | string, count: number): void {
    if (this.frozen || count <= (this.growth.get(site) ?? -1)) return;
    this.growth.set(site, count);
    this.changed = true;
  }

  summaryOf(site: object | string): Summary | undefined {
    return this.#variables.get(site);
  }

  /** The summary of a variable that turns out to be assigned. */
  startSummary(site: object | string): Summary {
    return this.#entry(this.#variables, site);
  }

  record(summary: Summary, type: Type, shared = false): void {
    if (this.frozen) return;
    const kinds = widen(without(type, "failed"));
    if (!includes(summary.type, kinds) && !includes(summary.type, UNKNOWN)) {
      summary.type = loosen(union(summary.type, kinds));
      this.changed = true;
    }
    if (shared && !summary.shared) summary.shared = this.changed = true;
  }

  read(summary: Summary): Type {
    return this.exhausted || summary.type === NEVER ? UNKNOWN : summary.type;
  }

  /** Notes a value put in a table. An update, such as `t("k") += 1`, never adds the key. */
  store(origin: object | typeof ANY, keys: Type, value: Type, isUpdate = false): void {
    const tables = isUpdate ? this.#updates : this.#additions;
    for (const table of origin === PERSISTENT ? [origin] : [origin, EVERY]) {
      let summaries = tables.get(table);
      if (summaries === undefined) tables.set(table, summaries = new Map());
      for (const key of without(keys, "failed").shapes) {
        this.record(this.#entry(summaries, isLiteral(key) ? key.id : ANY), value);
      }
    }
  }

  /** All that is ever put under `key` in tables of that origin; `NEVER` if nothing is. */
  stored(origin: object | typeof ANY, key: string, isUpdate = false): Type {
    let result = NEVER;
    for (const table of aliasesOf(origin)) {
      for (const name of [key, ANY]) {
        const summary = (isUpdate ? this.#updates : this.#additions).get(table)?.get(name);
        if (summary !== undefined) result = union(result, this.read(summary));
      }
    }
    return result;
  }

  /** The keys that are ever added to tables of that origin, with `ANY` if some are not known. */
  addedKeys(origin: object | typeof ANY): string[] {
    const keys = aliasesOf(origin).flatMap((
      table,
    ) => [...this.#additions.get(table)?.keys() ?? []]);
    return this.exhausted ? [...keys, ANY] : keys;
  }

  storeItem(origin: object | typeof ANY, value: Type, isUnseen = false): void {
    for (const items of isUnseen ? [this.#items] : [this.#items, this.#seenItems]) {
      for (const list of [origin, EVERY]) this.record(this.#entry(items, list), value);
    }
  }

  /** All that lists of that origin ever hold, if they start with `first`. */
  items(origin: object | typeof ANY, first: Type, seenOnly = false): Type {
    const items = seenOnly ? this.#seenItems : this.#items;
    const storedIn = (list: object | string): Type => items.get(list)?.type ?? NEVER;
    const own = origin === ANY ? first : union(first, storedIn(origin));
    return this.exhausted ? UNKNOWN : withStrays(own, storedIn(origin === ANY ? EVERY : ANY));
  }

  #entry<Key>(summaries: Map<Key, Summary>, key: Key): Summary {
    let summary = summaries.get(key);
    if (summary === undefined) {
      summary = { type: NEVER, shared: false };
      if (this.frozen) return summary;
      summaries.set(key, summary);
      this.changed = true;
    }
    return summary;
  }
}
