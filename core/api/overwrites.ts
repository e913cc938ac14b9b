/**
 * Finding what a merge overwrites. A parent can only change while its branch is at rest. So what it
 * holds in the place of the branch's changes is noted when the game turns to another state, and a
 * game that plays one branch at a time pays nothing.
 */
import type { Branch } from "../vm/branch.ts";
import type { Cell } from "../vm/cell.ts";
import { isComposite, type Key, type Value } from "../vm/values/value.ts";
import { toHostOrOpaque } from "./convert.ts";
import type { Overwritten } from "./types.ts";
import { storyVariables } from "./variables.ts";

interface Seen {
  /** The branch's count of merges at the time. */
  readonly merges: number;
  readonly cells: Map<Cell<unknown>, unknown[]>;
  readonly keys: Map<Key, Value>;
}

const seenBy = new WeakMap<Branch, Seen>();

/** A copy of what a variable, list or table holds. */
function contents(held: unknown): unknown[] {
  return Array.isArray(held) || held instanceof Map ? [...held.values()] : [held];
}

const valueAt = (key: Key, branch: Branch): Value => branch.persistent.get(key)?.value ?? null;

/** To be called for the branch that acted last, before any other changes anything. */
export function noteParent(branch: Branch): void {
  const { parent, merges, written, persistent: { own } } = branch;
  if (parent === null) return;
  noteParent(parent);
  if (!branch.hasChanges) return;
  if (seenBy.get(branch)?.merges !== merges) {
    seenBy.set(branch, { merges, cells: new Map(), keys: new Map() });
  }
  const { cells, keys } = seenBy.get(branch)!;
  if (cells.size + keys.size === written.size + own.size) return;
  for (const cell of written.keys()) {
    if (!cells.has(cell)) cells.set(cell, contents(parent.read(cell)));
  }
  for (const key of own.keys()) if (!keys.has(key)) keys.set(key, valueAt(key, parent));
}

/** Whether one of `cells` is the value, or lies inside it. */
function holds(value: Value, cells: Set<unknown>, branch: Branch): boolean {
  const reached = new Set([value]);
  for (const item of reached) {
    if (cells.has(item)) return true;
    if (!isComposite(item)) continue;
    const held = item.kind === "list" || item.kind === "table"
      ? branch.read<unknown>(item)
      : item.kind === "tuple"
      ? item.items
      : item.kind === "struct"
      ? item.entries
      : item.kind === "pair" || item.kind === "typed"
      ? item.value
      : null;
    for (const inner of contents(held)) reached.add(inner as Value);
  }
  return false;
}

/** What merging `branch` now would overwrite. */
export function overwrittenBy(branch: Branch): Overwritten[] {
  const seen = seenBy.get(branch);
  const found: Overwritten[] = [];
  if (seen?.merges !== branch.merges) return found;
  const parent = branch.parent!;
  const changed = new Set<unknown>();
  for (const [cell, before] of seen.cells) {
    const now = contents(parent.read(cell));
    if (now.length !== before.length || now.some((item, at) => !Object.is(item, before[at]))) {
      changed.add(cell);
    }
  }
  const add = (isChanged: boolean, name: Value, persistent: boolean, lost: Value): void => {
    if (!isChanged && !(changed.size > 0 && holds(lost, changed, parent))) return;
    const [hostName, hostLost] = [name, lost].map((value) => toHostOrOpaque(value, parent));
    found.push({ name: hostName, persistent, lost: hostLost });
  };
  for (const [name, variable] of changed.size > 0 ? storyVariables(parent) : []) {
    add(changed.has(variable), name, false, parent.read(variable));
  }
  for (const key of (changed.size > 0 ? parent.persistent.all() : seen.keys).keys()) {
    const { name = null, value = null } = parent.persistent.get(key) ?? {};
    add(seen.keys.has(key) && !Object.is(value, seen.keys.get(key)), name, true, value);
  }
  return found;
}
