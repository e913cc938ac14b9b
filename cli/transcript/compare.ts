/** Lining up what a transcript expects with what the story did. */
import { diffArrays } from "diff";
import { comparable, type Content, type Entry, printContent } from "./format.ts";

export type Change =
  | { readonly kind: "same" | "removed"; readonly entry: Entry }
  | { readonly kind: "added"; readonly content: Content };

/** Beyond this many differences in one stretch, lining it up is slow and tells nothing. */
const MOST_EDITS = 1000;

/** The n-th answers of both sides belong together, so each stretch between two is compared alone. */
export function compare(expected: readonly Entry[], actual: readonly Content[]): Change[] {
  const [before, after] = [stretches(expected), stretches(actual)];
  return Array.from({ length: Math.max(before.length, after.length) })
    .flatMap((_, index) => compareStretch(before[index] ?? [], after[index] ?? []));
}

function stretches<T extends Content>(contents: readonly T[]): T[][] {
  const all: T[][] = [[]];
  for (const content of contents) {
    all[all.length - 1].push(content);
    if (content.kind === "answer") all.push([]);
  }
  return all;
}

function compareStretch(expected: readonly Entry[], actual: readonly Content[]): Change[] {
  const key = (content: Content): string => comparable(printContent(content));
  const [asked, given] = [expected.at(-1), actual.at(-1)];
  const actualKeys = actual.map(key);
  // An answer that gives only a number or a text is right as soon as it is found.
  const isShort = asked?.kind === "answer" &&
    (asked.number === undefined || asked.text === undefined);
  if (isShort && given?.kind === "answer") actualKeys[actual.length - 1] = key(asked);

  const parts = diffArrays(expected.map(key), actualKeys, { maxEditLength: MOST_EDITS }) ?? [
    { removed: true, added: false, count: expected.length },
    { removed: false, added: true, count: actual.length },
  ];
  const changes: Change[] = [];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let n = 0; n < count; n++) {
      if (added) changes.push({ kind: "added", content: actual[right] });
      else changes.push({ kind: removed ? "removed" : "same", entry: expected[left] });
      if (!added) left++;
      if (!removed) right++;
    }
  }
  return changes;
}

/**
 * The entries once the changes are made, and the comments left over at the end. The comments of a
 * line that was replaced go to the line that takes its place.
 */
export function applyChanges(changes: readonly Change[]): { entries: Entry[]; below: string[] } {
  const entries: Entry[] = [];
  let orphaned: (readonly string[])[] = [];
  for (const change of changes) {
    if (change.kind === "removed") {
      orphaned.push(change.entry.above);
    } else if (change.kind === "added") {
      const raw = printContent(change.content);
      entries.push({ ...change.content, raw, line: 0, above: orphaned.shift() ?? [] });
    } else {
      entries.push({ ...change.entry, above: [...orphaned.flat(), ...change.entry.above] });
      orphaned = [];
    }
  }
  const below = orphaned.flat();
  return { entries, below: below.some((raw) => raw.trim() !== "") ? below : [] };
}
