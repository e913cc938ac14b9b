/** What a save notes of a line, so that it is found again in a story that was edited. */
import { ensure } from "../save/envelope.ts";
import { definitionIn } from "../syntax/forms.ts";
import type { Source } from "../syntax/source.ts";
import { hash, spell, unspell } from "./digest.ts";
import { coreOf, KINDS, scriptNameIn, verbOf } from "./kinds.ts";
import { cached, groupBy, type Row, rowsOf } from "./rows.ts";

/** A line by its kind and words. */
export interface Clue {
  readonly kind: string;
  readonly digest: number;
  /** Whether no other line of the story had those words. */
  readonly isUnique: boolean;
}

export interface Landmark extends Clue {
  /** What it defines or calls, if no other line of its section does; else 0. */
  readonly head: number;
  /** Its longest words, hashed. */
  readonly words: readonly string[];
  /** How many lines of its section have its words, and how many of those come before it. */
  readonly twins: number;
  readonly ordinal: number;
  /** Its neighbours in its section, nearest first. `EDGE` stands for the section's start or end. */
  readonly before: readonly Clue[];
  readonly after: readonly Clue[];
  /** The first and last lines of its attached block. */
  readonly body: readonly Clue[];
}

export const EDGE: Clue = { kind: "-", digest: -1, isUnique: false };

/** A line that has twins takes more neighbours, until one of them has none. */
const NEIGHBOURS = { fewest: 3, most: 8 };

export function headOf({ line: { code } }: Row): number {
  const name = scriptNameIn(code) ?? definitionIn(code)?.symbol.name ?? verbOf(coreOf(code));
  return name === undefined || name.includes("_") ? 0 : hash(name);
}

export function wordsOf({ source, line }: Row): string[] {
  const words = source.lineText(line.start).toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...new Set(words)].sort((a, b) => b.length - a.length).map((word) =>
    spell(hash(word), 2)
  );
}

const placesIn = cached((rows: readonly Row[]) => new Map(rows.map((row, place) => [row, place])));

const censusOf = cached((section: readonly Row[]) => ({
  places: placesIn(section),
  byDigest: groupBy(section, (row) => row.digest),
  byHead: groupBy(section, headOf),
}));

interface Landmarks {
  readonly sources: readonly Source[];
  readonly of: (row: Row) => string;
}

/** By entry file. A restore loads the same files again, and so has the same landmarks. */
const latest = new WeakMap<Source, Landmarks>();

/** Gives each line's landmark as text. `files` are the story's, as far as they are loaded. */
export function landmarksAmong(files: readonly Source[]): Landmarks["of"] {
  const sources = [...new Set(files)];
  const known = latest.get(sources[0]);
  const isSame = known?.sources.length === sources.length &&
    known.sources.every((source, at) => source === sources[at]);
  if (isSame) return known.of;
  const largest = sources.reduce((a, b) => b.text.length > a.text.length ? b : a, sources[0]);
  // By digest, the one file that has it, or null for several. The largest has an index of its own.
  const homes = new Map<number, Source | null>();
  for (const source of sources) {
    for (const { digest } of source === largest ? [] : rowsOf(source).all) {
      homes.set(digest, homes.has(digest) && homes.get(digest) !== source ? null : source);
    }
  }
  const count = (source: Source, digest: number): number =>
    rowsOf(source).withDigest(digest).length;
  const isUnique = ({ source, digest }: Row): boolean =>
    count(source, digest) === 1 && (!homes.has(digest) || homes.get(digest) === source) &&
    (largest === undefined || largest === source || count(largest, digest) === 0);
  const of = cached((row: Row) => spellLandmark(row, isUnique));
  if (largest !== undefined) latest.set(sources[0], { sources, of });
  return of;
}

function spellLandmark(row: Row, isUnique: (row: Row) => boolean): string {
  const rows = rowsOf(row.source);
  const section = rows.section(row.owner);
  const { places, byDigest, byHead } = censusOf(section);
  const clue = (line: Row): string =>
    (isUnique(line) ? KINDS[line.kind].toUpperCase() : KINDS[line.kind]) + spell(line.digest, 4);
  const twins = byDigest.get(row.digest)!;
  const side = (direction: number): string => {
    let text = "";
    let needsUnique = !isUnique(row);
    for (let far = 1; far <= (needsUnique ? NEIGHBOURS.most : NEIGHBOURS.fewest); far++) {
      const line = section[places.get(row)! + far * direction];
      if (line === undefined) return `${text}!`;
      text += clue(line);
      needsUnique &&= !isUnique(line);
    }
    return text;
  };
  const inner = row.line.attached === null ? [] : rows.in(row.line.attached);
  const head = headOf(row);
  return [
    clue(row) + wordsOf(row).slice(0, 3).join(""),
    head !== 0 && byHead.get(head)!.length === 1 ? spell(head, 4) : "",
    twins.length === 1 ? "" : `${placesIn(twins).get(row)}/${twins.length}`,
    side(-1),
    side(1),
    [...new Set([...inner.slice(0, 2), ...inner.slice(-2)])].map(clue).join(""),
  ].join(" ");
}

const CLUES = String.raw`((?:[a-zA-Z][\w-]{4})*!?)`;
const LANDMARK = new RegExp(
  String
    .raw`^([a-zA-Z][\w-]{4})((?:[\w-]{2})*) ([\w-]{4})? (?:(\d+)/(\d+))? ${CLUES} ${CLUES} ${CLUES}$`,
);

function readClues(text: string): Clue[] {
  return (text.match(/!|.{5}/g) ?? []).map((word) => {
    const kind = word[0].toLowerCase();
    return word === "!"
      ? EDGE
      : { kind, digest: unspell(word.slice(1)), isUnique: kind !== word[0] };
  });
}

export function readLandmark(text: unknown): Landmark {
  const match = typeof text === "string" ? LANDMARK.exec(text) : null;
  ensure(match !== null, "a line");
  const [, own, words, head = "", ordinal = "0", twins = "1", before, after, body] = match;
  return {
    ...readClues(own)[0],
    head: unspell(head),
    words: words.match(/../g) ?? [],
    twins: Number(twins),
    ordinal: Number(ordinal),
    before: readClues(before),
    after: readClues(after),
    body: readClues(body),
  };
}
