/**
 * Which entry belongs to which line of the story as it is now. The original's wording decides;
 * among the occurrences of a repeated line, the closest context does.
 */
import { foldedPath } from "../../files/spelling.ts";
import { type Context, readContext } from "./context.ts";
import type { TranslationEntry } from "./entry.ts";
import { groupBy } from "../groups.ts";
import type { Unit } from "./units.ts";
import { identityOf, readWording } from "./wording.ts";

export interface Match<Entry> {
  readonly entry: Entry;
  /** False if little says that the entry is for this line, and not for another of the same words. */
  readonly sure: boolean;
  /** Whether the entry is another occurrence's, as this one is new. */
  readonly borrowed?: boolean;
}

interface Placed<T> extends Context {
  readonly item: T;
  readonly position: string;
}

type Clue = readonly Exclude<keyof Placed<never>, "item">[];

/** From the strongest to the weakest. Those that share one are paired in order. */
const STRONG_CLUES: readonly Clue[] = [
  ["file", "in", "by", "after", "before", "nth"],
  ["file", "after", "before"],
  ["after", "before"],
  ["file", "in", "by", "after"],
  ["file", "in", "by", "before"],
  ["file", "after"],
  ["file", "before"],
];

/** These are only sure if as many lines as entries share them. */
const WEAK_CLUES: readonly Clue[] = [["file", "in", "by"], ["file", "by"], ["file"], []];

export const isTranslated = ({ translation }: TranslationEntry): boolean =>
  translation.trim() !== "";

export const fileOf = (position: string): string => position.replace(/(:\d+){1,2}$/, "");

function placed<T extends Unit | TranslationEntry>(item: T): Placed<T> {
  const context = readContext(item.context ?? "");
  const position = foldedPath(item.position ?? "");
  if (item.context) return { ...context, file: foldedPath(context.file), item, position };
  return { ...context, file: fileOf(position), by: item.speaker ?? "", item, position };
}

/** Pairs the occurrences of one line with its entries. */
class Pairing<Entry extends TranslationEntry> {
  readonly #matches: Map<Unit, Match<Entry>>;
  #units: Placed<Unit>[];
  #entries: Placed<Entry>[] = [];

  constructor(units: readonly Unit[], matches: Map<Unit, Match<Entry>>) {
    this.#units = units.map(placed);
    this.#matches = matches;
  }

  /** `isUnmoved` says that no line has moved since the entries were written. */
  run(entries: readonly Entry[], isUnmoved: boolean): void {
    const all = entries.map(placed);
    // A context that is no more than a file's name, or none, stands for all the occurrences there.
    const files = new Set(["", ...this.#units.map(({ file }) => file)]);
    const contextOf = ({ item }: Placed<Entry>): string => foldedPath(item.context ?? "");
    const wide = groupBy(
      all,
      (entry) => files.has(contextOf(entry)) ? contextOf(entry) : undefined,
    );
    const defaults = new Map(
      [...wide].filter(([, group]) => group.length === 1).map(([file, [{ item }]]) => [file, item]),
    );
    this.#entries = all.filter((entry) => defaults.get(contextOf(entry)) !== entry.item);
    if (isUnmoved) this.#pair(["position"], () => true);
    for (const clue of STRONG_CLUES) this.#pair(clue, () => true);
    if (this.#units.length !== this.#entries.length) this.#pair(["position"], () => true);
    const agree = agreeOn(entries);
    for (const clue of WEAK_CLUES) this.#pair(clue, (isEven) => isEven || agree);

    const byFile = groupBy(all, ({ file }) => file);
    const lenders = new Map<string, Match<Entry> | undefined>();
    for (const { item: unit, file } of this.#units) {
      const entry = defaults.get(file) ?? defaults.get("");
      if (!entry && !lenders.has(file)) {
        lenders.set(file, lender((byFile.get(file) ?? all).map(({ item }) => item)));
      }
      const match = entry ? { entry, sure: true } : lenders.get(file);
      if (match) this.#matches.set(unit, match);
    }
  }

  #pair(clue: Clue, isSure: (isEven: boolean) => boolean): void {
    if (this.#units.length === 0 || this.#entries.length === 0) return;
    const keyOf = (each: Placed<unknown>): string => clue.map((field) => each[field]).join("\n");
    const offered = groupBy(this.#entries, keyOf);
    const paired = new Set<unknown>();
    for (const [key, units] of groupBy(this.#units, keyOf)) {
      const entries = offered.get(key) ?? [];
      const sure = isSure(entries.length === units.length);
      for (const [index, entry] of entries.slice(0, units.length).entries()) {
        this.#matches.set(units[index].item, { entry: entry.item, sure });
        paired.add(entry).add(units[index]);
      }
    }
    this.#units = this.#units.filter((unit) => !paired.has(unit));
    this.#entries = this.#entries.filter((entry) => !paired.has(entry));
  }
}

function agreeOn(entries: readonly TranslationEntry[]): boolean {
  return new Set(entries.filter(isTranslated).map(({ translation }) => translation)).size <= 1;
}

function lender<Entry extends TranslationEntry>(entries: Entry[]): Match<Entry> | undefined {
  const entry = entries.find(isTranslated);
  return entry && { entry, sure: agreeOn(entries), borrowed: true };
}

/** What editors and spreadsheets change unasked, and the `\` of a star, which code does not need. */
const loosely = (identity: string): string =>
  identity.normalize().replace(/^'+|\\(?=\*)/g, "").replace(/\s+/g, " ").trim();

export function matchEntries<Entry extends TranslationEntry>(
  units: readonly Unit[],
  entries: readonly Entry[],
): Map<Unit, Match<Entry>> {
  const matches = new Map<Unit, Match<Entry>>();
  if (isUpToDate(units, entries)) {
    units.forEach((unit, at) => matches.set(unit, { entry: entries[at], sure: true }));
    return matches;
  }
  const lines = groupBy(units, ({ identity }) => identity);
  let loose: Map<string, string> | undefined;
  let spelt: Map<string, string> | undefined;
  let offers = 0;
  const identify = (original: string): string | undefined => {
    if (lines.get(original)?.[0].original === original) return original;
    spelt ??= new Map(units.map(({ original, identity }) => [original, identity]));
    const identity = spelt.get(original) ?? identityOf(readWording(original).pieces);
    if (lines.has(identity)) return identity;
    loose ??= new Map([...lines.keys()].map((key) => [loosely(key), key]));
    return loose.get(loosely(identity));
  };
  const offered = groupBy(entries, ({ original }) => identify(original));
  offered.forEach(({ length }) => offers += length);
  let isUnmoved: boolean | undefined;
  offered.forEach((all, identity) => {
    const occurrences = lines.get(identity)!;
    if (all.length === 1 && occurrences.length === 1) {
      matches.set(occurrences[0], { entry: all[0], sure: true });
    } else {
      isUnmoved ??= offers === entries.length && areUnmoved(offered, lines);
      new Pairing(occurrences, matches).run(withoutEmptyTwins(all), isUnmoved);
    }
  });
  return matches;
}

/** As `extract` leaves a file: an entry for each line, in order, with its words and its position. */
function isUpToDate(units: readonly Unit[], entries: readonly TranslationEntry[]): boolean {
  return entries.length === units.length &&
    entries.every(({ original, position, context }, at) =>
      original === units[at].original && position === units[at].position &&
      (!context || context.includes(" | "))
    );
}

/** Whether each entry's position is that of a line with its words. Both are by identity. */
function areUnmoved(
  offered: ReadonlyMap<string, readonly TranslationEntry[]>,
  lines: ReadonlyMap<string, readonly Unit[]>,
): boolean {
  for (const identity of offered.keys()) {
    const all = offered.get(identity)!;
    const units = lines.get(identity)!;
    if (all.every(({ position }, at) => position === units[at]?.position)) continue;
    const positions = new Set(units.map(({ position }) => foldedPath(position)));
    if (all.some(({ position }) => position && !positions.has(foldedPath(position)))) return false;
  }
  return true;
}

/** Of an entry that was pasted twice, the copy that is translated counts. */
function withoutEmptyTwins<Entry extends TranslationEntry>(entries: readonly Entry[]): Entry[] {
  const placeOf = ({ context = "", position = "" }: Entry): string => `${context}\n${position}`;
  const translated = new Set(entries.filter(isTranslated).map(placeOf));
  return entries.filter((entry) => isTranslated(entry) || !translated.has(placeOf(entry)));
}
