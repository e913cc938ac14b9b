/**
 * The entries of a large table. It needs a fraction of the memory of a `Map` of pairs, and its copies
 * share what they have not changed, which matters as a branch copies each table that it changes.
 */
import { KeyList } from "./key_list.ts";
import { Pages } from "./pages.ts";
import { type Entries, type Key, Pair, Tuple, type Value } from "./value.ts";

/** A table with this many entries is large. */
export const LARGE = 128;

/** A key that finds this many buckets taken goes into a `Map`, so that no set of keys is slow. */
const MOST_PROBES = 32;
/** A longer string is hashed by its two ends. */
const HASHED_END = 40;

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

/** Keys that differ only in their last bits, as those of a count do, lie in one run of this many buckets. */
const RUN = 16;

function hashOf(key: Key): number {
  let hash = 0;
  let last = 0;
  if (typeof key === "string") {
    for (let at = 0; at < key.length; at++) {
      if (at === HASHED_END) at = Math.max(at, key.length - HASHED_END);
      hash = Math.imul(hash ^ last, 0x01000193) + key.length | 0;
      last = key.charCodeAt(at);
    }
  } else if (typeof key === "number" && (key | 0) === key) {
    last = key;
  } else if (typeof key === "number" && !Number.isNaN(key)) {
    float[0] = key;
    hash = halves[0] ^ Math.imul(halves[1], 0x01000193);
  }
  hash ^= last & -RUN;
  hash = Math.imul(hash ^ hash >>> 16, 0x45d9f3b);
  hash = Math.imul(hash ^ hash >>> 16, 0x45d9f3b);
  return hash ^ hash >>> 16 ^ last & RUN - 1;
}

/** Each entry has a row, in the order in which they came. */
export class LargeEntries implements Entries {
  size = 0;
  #keys = new KeyList();
  /** Nothing where an entry was deleted. */
  #values = Pages.empty<Value>();
  /** Nothing where the key is itself the name. */
  #names = Pages.empty<Value>();
  /** With open addressing. Under `#mask`, each has its row, from 1; above, the rest of the hash. */
  #buckets = Pages.zeros();
  #mask = 4 * LARGE - 1;
  #overflow: Map<Key, number> | null = null;

  static from(entries: Entries): LargeEntries {
    const large = new LargeEntries();
    for (const [key, entry] of entries) large.set(key, entry);
    return large;
  }

  get #rows(): number {
    return this.#keys.length;
  }

  /** The bucket that has the key or is free for it, or -1 if there is neither. */
  #bucketOf(key: Key, hash: number): number {
    const mask = this.#mask;
    for (let probe = 0, bucket = hash; probe < MOST_PROBES; bucket += ++probe * RUN + 1) {
      const held = this.#buckets.get(bucket &= mask);
      if (held === 0) return bucket;
      const isAlike = ((held ^ hash) & ~mask) === 0;
      if (isAlike && Object.is(this.#keys.at((held & mask) - 1), key)) return bucket;
    }
    return -1;
  }

  /** The row of a key that has a value, or -1. */
  #rowOf(key: Key, bucket = this.#bucketOf(key, hashOf(key))): number {
    const row = bucket < 0
      ? this.#overflow?.get(key) ?? -1
      : (this.#buckets.get(bucket) & this.#mask) - 1;
    return row < 0 || this.#values.get(row) === undefined ? -1 : row;
  }

  #file(row: number, key: Key, hash: number, bucket = this.#bucketOf(key, hash)): void {
    if (bucket < 0) (this.#overflow ??= new Map()).set(key, row);
    else this.#buckets.set(bucket, hash & ~this.#mask | row + 1);
  }

  nameAt(row: number): Value {
    return this.#names.get(row) ?? this.#keys.at(row) as Value;
  }

  #entryAt(row: number): Pair {
    return new Pair(this.nameAt(row), this.#values.get(row) as Value);
  }

  get(key: Key): Pair | undefined {
    const row = this.#rowOf(key);
    return row < 0 ? undefined : this.#entryAt(row);
  }

  has(key: Key): boolean {
    return this.#rowOf(key) >= 0;
  }

  set(key: Key, { name, value }: Pair): this {
    if (2 * this.#rows > this.#mask) this.#rebuild();
    const hash = hashOf(key);
    const bucket = this.#bucketOf(key, hash);
    let row = this.#rowOf(key, bucket);
    if (row < 0) {
      row = this.#rows;
      this.size++;
      this.#keys.push(key);
      this.#file(row, key, hash, bucket);
    }
    this.#values.set(row, value);
    const own = Object.is(name, key) ? undefined : name;
    if (!Object.is(this.#names.get(row), own)) this.#names.set(row, own);
    return this;
  }

  delete(key: Key): boolean {
    const row = this.#rowOf(key);
    if (row < 0) return false;
    this.#values.set(row, undefined);
    if (--this.size * 4 + LARGE < this.#rows) this.#rebuild();
    return true;
  }

  clear(): void {
    this.size = 0;
    this.#values = Pages.empty();
    this.#rebuild();
  }

  /** Drops the rows of deleted entries, and makes room for half as many again at least. */
  #rebuild(): void {
    if (this.size < this.#rows) {
      const [keys, values, names] = [this.#keys, this.#values, this.#names];
      [this.#keys, this.#values, this.#names] = [new KeyList(), Pages.empty(), Pages.empty()];
      for (let row = 0; row < keys.length; row++) {
        if (values.get(row) === undefined) continue;
        this.#values.set(this.#rows, values.get(row));
        if (names.get(row) !== undefined) this.#names.set(this.#rows, names.get(row));
        this.#keys.push(keys.at(row));
      }
    }
    this.#mask = 4 * LARGE - 1;
    while (this.#mask < 3 * this.size) this.#mask = 2 * this.#mask + 1;
    this.#buckets = Pages.zeros();
    this.#overflow = null;
    for (let row = 0; row < this.#rows; row++) {
      const key = this.#keys.at(row);
      this.#file(row, key, hashOf(key));
    }
  }

  copy(): LargeEntries {
    const copy = new LargeEntries();
    copy.size = this.size;
    copy.#keys = this.#keys.copy();
    copy.#values = this.#values.copy();
    copy.#names = this.#names.copy();
    copy.#buckets = this.#buckets.copy();
    copy.#mask = this.#mask;
    copy.#overflow = this.#overflow && new Map(this.#overflow);
    return copy;
  }

  /** What a copy costs, as a number of entries in a `Map`. */
  get weight(): number {
    return LARGE + (this.#rows >> 6) + (this.#overflow?.size ?? 0);
  }

  /** A copy whose rows are its entries, with no gaps. */
  closedUp(): LargeEntries {
    const copy = this.copy();
    if (copy.size < copy.#rows) copy.#rebuild();
    return copy;
  }

  *values(): Generator<Pair> {
    for (let row = 0; row < this.#rows; row++) {
      if (this.#values.get(row) !== undefined) yield this.#entryAt(row);
    }
  }

  *[Symbol.iterator](): Generator<[Key, Pair]> {
    for (let row = 0; row < this.#rows; row++) {
      if (this.#values.get(row) !== undefined) {
        yield [this.#keys.at(row), this.#entryAt(row)];
      }
    }
  }
}

export const copyOfEntries = (entries: Entries): Entries =>
  entries instanceof LargeEntries ? entries.copy() : new Map(entries);

export const weightOfEntries = (entries: Entries): number =>
  entries instanceof LargeEntries ? entries.weight : entries.size;

/** The keys of a large table as they are now. A loop reads them one by one, and never makes `items`. */
export class LargeKeys extends Tuple {
  readonly entries: LargeEntries;

  constructor(entries: LargeEntries) {
    super([]);
    this.entries = entries.closedUp();
    let items: Value[] | undefined;
    Object.defineProperty(this, "items", {
      get: () => items ??= Array.from(this.entries.values(), ({ name }) => name),
    });
  }
}
