/** The entries of structs, tables and tags. */
import type { Branch } from "../branch.ts";
import type { Meter } from "../meter.ts";
import { keyOf } from "./equality.ts";
import { type Entries, List, Pair, Struct, Table, Tuple, type Value } from "./value.ts";

export function getEntry(entries: Entries, key: Value, meter: Meter): Value | undefined {
  return entries.get(keyOf(key, meter))?.value;
}

/** Storing `()` deletes the key. */
export function setEntry(entries: Entries, entry: Pair, meter: Meter): void {
  const key = keyOf(entry.name, meter);
  if (entry.value === null) {
    entries.delete(key);
    return;
  }
  if (entries.size >= meter.limits.valueSize && !entries.has(key)) meter.fit(entries.size + 1);
  entries.set(key, entry);
}

/** The struct `{…}` of these elements: what is not a pair is keyed by its position. */
export function structOf(elements: readonly Value[], meter: Meter): Struct {
  const entries: Entries = new Map();
  for (let index = 0; index < elements.length; index++) {
    const element = elements[index];
    setEntry(entries, element instanceof Pair ? element : new Pair(index + 1, element), meter);
  }
  return new Struct(entries);
}

/** `base` with `added` over it. */
export function overlay(base: Struct, added: Struct): Struct {
  if (base.entries.size === 0) return added;
  if (added.entries.size === 0) return base;
  const entries = new Map(base.entries);
  for (const [key, entry] of added.entries) entries.set(key, entry);
  return new Struct(entries);
}

/** The tags that `value` adds when it stands left of `#`. */
export function tagsOf(value: Value, branch: Branch): Struct {
  if (value instanceof Struct) return value;
  if (value instanceof Table) return new Struct(new Map(branch.read(value)));
  return structOf(value instanceof Tuple && value.bare ? value.items : [value], branch.meter);
}

export function entriesOf(map: Struct | Table, branch: Branch): Entries {
  return map instanceof Table ? branch.read(map) : map.entries;
}

export function itemsOf(sequence: Tuple | List, branch: Branch): readonly Value[] {
  return sequence instanceof List ? branch.read(sequence) : sequence.items;
}
