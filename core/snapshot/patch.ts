/** One snapshot as its difference from another, since a save holds many that are much alike. */
import { ensure } from "../save/envelope.ts";
import type { Snapshot } from "./snapshot.ts";

/** By number: a new record, 0 for one that is gone, or the changes to one. */
export type Patch = Record<string, unknown>;

/** For an array: its new `length`, and the change at each index. Anything else stands for itself. */
type Changes = Record<string, unknown>;

const SAME = Symbol();

const isChanges = (json: unknown): json is Changes =>
  typeof json === "object" && json !== null && !Array.isArray(json);

function difference(from: unknown, to: unknown): unknown {
  if (from === to) return SAME;
  if (!Array.isArray(from) || !Array.isArray(to)) return to;
  let changes: Changes | null = from.length === to.length ? null : { length: to.length };
  let count = 0;
  for (let at = 0; at < to.length; at++) {
    const change = difference(from[at], to[at]);
    if (change === SAME) continue;
    (changes ??= {})[at] = change;
    if (!isChanges(change)) count++;
  }
  if (changes === null) return SAME;
  return count === to.length || (2 * count > to.length && to.length > 8) ? to : changes;
}

export function patchBetween(from: Snapshot, to: Snapshot): Patch {
  const patch: Patch = {};
  for (const [number, record] of to) {
    const change = difference(from.get(number), record);
    if (change !== SAME) patch[number] = change;
  }
  for (const number of from.keys()) if (!to.has(number)) patch[number] = 0;
  return patch;
}

const DEEPEST = 16;

function changed(from: unknown, change: unknown, depth: number): unknown {
  if (!isChanges(change)) return change;
  ensure(Array.isArray(from) && depth < DEEPEST, "an earlier place");
  const { length = from.length, ...items } = change;
  ensure(Number.isInteger(length) && (length as number) >= 0, "an earlier place");
  const result = from.slice(0, length as number);
  for (const [at, item] of Object.entries(items)) {
    ensure(/^\d+$/.test(at) && Number(at) <= result.length, "an earlier place");
    result[Number(at)] = changed(from[Number(at)], item, depth + 1);
  }
  return result;
}

export function patched(from: Snapshot, patch: Patch): Snapshot {
  const to = new Map(from);
  for (const [key, change] of Object.entries(patch)) {
    const number = Number(key);
    const record = change === 0 ? undefined : changed(from.get(number), change, 0);
    ensure(
      Number.isInteger(number) && (record === undefined || Array.isArray(record)),
      "an object",
    );
    if (record === undefined) to.delete(number);
    else to.set(number, record);
  }
  return to;
}
