/** A story's line IDs without playing it, and the file that carries them over rewordings. */
import { ANY_SPEAKER, keptId, speakerPrefix } from "../../api/line_id.ts";
import type { LineIds } from "../../api/types.ts";
import type { Program } from "../../syntax/ast.ts";
import { hashOfText, lineHash } from "../../syntax/line_hash.ts";
import { groupBy } from "../groups.ts";
import { pairSimilar } from "./similarity.ts";
import { isListed, type Unit, unitsOf } from "./units.ts";

export interface KeptLine {
  readonly id: string;
  readonly text: string;
  /** The words that it had before it was reworded. Its recording is stale while this is there. */
  readonly recordedAs?: string;
  /** It has left the story. Its ID waits for it, and is given to no other line. */
  readonly removed?: boolean;
}

/** In the story's order, each under the ID that its present words would have. */
export type KeptLines = Readonly<Record<string, KeptLine>>;

/** A `%` string is translated, but never shown by itself. */
export function isLine({ node }: Unit): boolean {
  return node.kind === "text" || node.code.kind === "text";
}

/** Without its variant. Without `ids`, it is also the line's key in a file of IDs. */
export function idOf({ node, speakerName }: Unit, ids?: LineIds): string {
  const prefix = speakerName === undefined ? ANY_SPEAKER : speakerPrefix(speakerName);
  return keptId(prefix, hashOfText(node), ids?.lines ?? null);
}

const prefixOf = (id: string): string => id.slice(0, id.lastIndexOf("_") + 1);
const wordsOf = (id: string): string => id.slice(id.lastIndexOf("_") + 1);

/** For each key, those on either side of it. */
function surroundings(keys: readonly string[]): Map<string, string> {
  return new Map(keys.map((key, at) => [key, `${keys[at - 1]} ${keys[at + 1]}`]));
}

/** From the key of each reworded line to its old one. A line never passes to another speaker. */
function rewordings(texts: ReadonlyMap<string, string>, old: KeptLines): Map<string, string> {
  const before = Object.keys(old).filter((key) => !old[key].removed);
  const [wasAmid, isAmid] = [before, [...texts.keys()]].map(surroundings);
  const allGone = groupBy(before.filter((key) => !texts.has(key)), prefixOf);
  const allFresh = groupBy([...texts.keys()].filter((key) => !Object.hasOwn(old, key)), prefixOf);
  const paired = new Map<string, string>();
  for (const [prefix, keys] of allFresh) {
    const [fresh, gone] = [new Set(keys), new Set(allGone.get(prefix))];
    const pair = (key: string, from: string | undefined): void => {
      if (from === undefined || !gone.delete(from)) return;
      paired.set(key, from);
      fresh.delete(key);
    };
    const pairBy = (was: (key: string) => string, is: (key: string) => string): void => {
      const offered = new Map([...gone].map((key) => [was(key), key]));
      for (const key of fresh) pair(key, offered.get(is(key)));
    };
    // Back to its recorded words; else like its old ones; else in its old place.
    pairBy((key) => old[key].recordedAs ?? "", (key) => texts.get(key)!);
    const [news, olds] = [[...fresh], [...gone]];
    const similar = pairSimilar(news.map((k) => texts.get(k)!), olds.map((k) => old[k].text));
    for (const [index, from] of similar) pair(news[index], olds[from]);
    pairBy((key) => wasAmid.get(key)!, (key) => isAmid.get(key)!);
  }
  return paired;
}

/** A new line's own ID, unless a reworded line has kept that one. */
function freeId(key: string, holders: ReadonlyMap<string, [string, KeptLine][]>): string {
  const prefix = prefixOf(key);
  const clashes = ([other, { id }]: [string, KeptLine]): boolean =>
    prefixOf(id) === prefix ||
    (wordsOf(other) !== wordsOf(key) && [prefix, prefixOf(id)].includes(ANY_SPEAKER));
  let words = wordsOf(key);
  while (holders.get(words)?.some(clashes)) words = lineHash(words);
  return prefix + words;
}

/** The lines of a file of IDs for the story as it is now. No ID of `old` is dropped. */
export function updatedLines(story: readonly Program[], old: KeptLines): KeptLines {
  const texts = new Map<string, string>();
  for (const unit of unitsOf(story).filter(isListed).filter(isLine)) {
    const key = idOf(unit);
    if (!texts.has(key)) texts.set(key, unit.original);
  }
  const reworded = rewordings(texts, old);
  const holders = groupBy(Object.entries(old), ([, { id }]) => wordsOf(id));
  const lines: Record<string, KeptLine> = {};
  for (const [key, text] of texts) {
    const from: KeptLine | undefined = old[reworded.get(key) ?? key];
    const recorded = from?.recordedAs ?? (reworded.has(key) ? from.text : undefined);
    const id = from?.id ?? freeId(key, holders);
    lines[key] = { id, text, recordedAs: recorded === text ? undefined : recorded };
  }
  const carried = new Set(reworded.values());
  const removed = Object.entries(old).filter(([key]) => !texts.has(key) && !carried.has(key))
    .map(([key, line]) => [key, { ...line, removed: true }]);
  return { ...lines, ...Object.fromEntries(removed) };
}
