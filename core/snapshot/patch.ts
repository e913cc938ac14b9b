/** One snapshot as its difference from another, since a save holds many that are much alike. */
import { ensure } from "../save/envelope.ts";
import { type Entry, Snapshot } from "./snapshot.ts";

/** By number: a new record, 0 for one that is gone, or the changes to one. */
export type Patch = Record<string, unknown>;

/** For an array: its new `length`, and the change at each index. Anything else stands for itself. */
type Changes = Record<string, unknown>;

const isChanges = (json: unknown): json is Changes =>
  typeof json === "object" && json !== null && !Array.isArray(json);

/** As JSON. It starts with a brace if it is `Changes`, and is empty if there is no difference. */
function difference(from: unknown, to: unknown): string {
  if (from === to) return "";
  if (!Array.isArray(from) || !Array.isArray(to)) return JSON.stringify(to) ?? "null";
  return changesBetween(from, to) ?? JSON.stringify(to);
}

/** Nothing if so much has changed that `to` had better be given whole. */
function changesBetween(from: readonly unknown[], to: readonly unknown[]): string | undefined {
  let changes = "";
  let replaced = 0;
  for (let at = 0; at < to.length; at++) {
    const change = difference(from[at], to[at]);
    if (change === "") continue;
    changes += `${changes && ","}"${at}":${change}`;
    if (change[0] === "{") continue;
    if (++replaced === to.length || (2 * replaced > to.length && to.length > 8)) return undefined;
  }
  if (from.length === to.length) return changes && `{${changes}}`;
  return to.length === 0 ? undefined : `{${changes}${changes && ","}"length":${to.length}}`;
}

const spellEntry = (entry: Entry): string =>
  entry.text ??= `"${entry.number}":${JSON.stringify(entry.record)}`;

/** The patch just as `JSON.stringify` would write it, which the checksum of a save relies on. */
export function spellPatch({ entries: from }: Snapshot, { entries: to }: Snapshot): string {
  const parts = [];
  let old = 0;
  for (const entry of to) {
    const { number, record } = entry;
    while (old < from.length && from[old].number < number) parts.push(`"${from[old++].number}":0`);
    if (old === from.length || from[old].number > number) parts.push(spellEntry(entry));
    else if (from[old++].record !== record) {
      const changes = changesBetween(from[old - 1].record, record);
      if (changes !== "") parts.push(changes ? `"${number}":${changes}` : spellEntry(entry));
    }
  }
  while (old < from.length) parts.push(`"${from[old++].number}":0`);
  return `{${parts.join()}}`;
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

export function patched({ entries: from }: Snapshot, patch: Patch): Snapshot {
  const to: Entry[] = [];
  let old = 0;
  let last = -1;
  // An object gives the keys that are whole numbers in rising order.
  for (const key of Object.keys(patch)) {
    const number = Number(key);
    ensure(Number.isInteger(number) && number > last, "an object");
    last = number;
    while (old < from.length && from[old].number < number) to.push(from[old++]);
    const before = old < from.length && from[old].number === number
      ? from[old++].record
      : undefined;
    const change = patch[number];
    if (change === 0) continue;
    const record = changed(before, change, 0);
    ensure(Array.isArray(record), "an object");
    to.push({ number, record, text: null });
  }
  return new Snapshot(to.concat(from.slice(old)));
}
