/** Carrying a translation over to the story as it is now, without dropping any of it. */
import type { LineIds } from "../../api/types.ts";
import type { TranslationEntry, UpdatedEntry } from "./entry.ts";
import { groupBy } from "../groups.ts";
import { idOf, isLine } from "./line_ids.ts";
import { isTranslated, type Match, matchEntries } from "./matching.ts";
import { namesakes } from "./namesakes.ts";
import { pairSimilar } from "./similarity.ts";
import type { Unit } from "./units.ts";

export interface Carried<Entry> extends Match<Entry> {
  /** Whether the entry was written for a line that is only like this one. */
  readonly changed?: boolean;
}

export interface Carrying<Entry> {
  readonly matches: ReadonlyMap<Unit, Carried<Entry>>;
  /** The entries that hold someone's work and fit no line. */
  readonly leftOver: readonly Entry[];
}

const isWanting = (match: Match<unknown> | undefined): boolean => match?.borrowed ?? !match;

function holdsWork(entry: TranslationEntry): boolean {
  return isTranslated(entry) || Boolean(entry.comment || entry.annotated);
}

/** Pairs the occurrences of one line with entries whose original is another. */
function asChanged<Entry extends TranslationEntry>(
  units: readonly Unit[],
  entries: readonly Entry[],
): [Unit, Carried<Entry>][] {
  const reworded = entries.map((entry) => ({ ...entry, original: units[0].original, entry }));
  return Array.from(
    matchEntries(units, reworded),
    ([unit, match]) => [unit, { ...match, entry: match.entry.entry, changed: true }],
  );
}

/**
 * The lines whose entry has had its original retyped, by a person or a spreadsheet. Its ID still
 * comes from the story's words.
 */
export function retyped<Entry extends TranslationEntry>(
  units: readonly Unit[],
  entries: readonly Entry[],
  matches: ReadonlyMap<Unit, Match<Entry>>,
): [Unit, Carried<Entry>][] {
  const wanting = units.filter((unit) => isWanting(matches.get(unit)) && isLine(unit));
  if (wanting.length === 0) return [];
  const used = new Set(Array.from(matches.values(), ({ entry }) => entry));
  const strays = groupBy(entries, (e) => used.has(e) || !isTranslated(e) ? undefined : e.id);
  if (strays.size === 0) return [];
  return [...groupBy(wanting, (unit) => idOf(unit))]
    .flatMap(([id, same]) => asChanged(same, strays.get(id) ?? []));
}

export function carry<Entry extends TranslationEntry>(
  units: readonly Unit[],
  entries: readonly Entry[],
): Carrying<Entry> {
  const live = entries.filter(({ obsolete }) => !obsolete);
  const matches = new Map<Unit, Carried<Entry>>(matchEntries(units, live));
  for (const [unit, match] of retyped(units, live, matches)) matches.set(unit, match);
  const unused = (): Entry[] => {
    const used = new Set([...matches.values()].filter((m) => !m.borrowed).map((m) => m.entry));
    return entries.filter((entry) => holdsWork(entry) && !used.has(entry));
  };

  // A line that comes back gets its old translation.
  const wanting = units.filter((unit) => isWanting(matches.get(unit)));
  for (const [unit, match] of matchEntries(wanting, unused().filter(({ obsolete }) => obsolete))) {
    if (!match.borrowed || !matches.has(unit)) matches.set(unit, match);
  }

  for (const unit of namesakes(units, entries, matches)) {
    matches.set(unit, { ...matches.get(unit)!, sure: false });
  }

  // Lines are compared once each, however often they occur.
  const fresh = [...groupBy(units, (u) => matches.has(u) ? undefined : u.identity).values()];
  const gone = [...groupBy(unused(), ({ original }) => original || undefined).values()];
  const originals = (groups: { original: string }[][]): string[] =>
    groups.map(([first]) => first.original);
  for (const [index, old] of pairSimilar(originals(fresh), originals(gone))) {
    for (const [unit, match] of asChanged(fresh[index], gone[old])) matches.set(unit, match);
  }
  return { matches, leftOver: unused() };
}

/** What an updated entry takes from the old one. */
export function carried<Entry extends TranslationEntry>(
  match: Carried<Entry> | undefined,
): Omit<UpdatedEntry<Entry>, "original"> {
  if (match === undefined) return { translation: "" };
  const { entry, sure, changed, borrowed } = match;
  const review = isTranslated(entry) && Boolean(entry.review || changed || !sure);
  // A line may change twice before anyone looks.
  const before = (entry.review && entry.previous) || (changed ? entry.original : undefined);
  const kept = { translation: entry.translation, review, previous: review ? before : undefined };
  return borrowed ? kept : { ...kept, comment: entry.comment, from: entry };
}

export function updatedEntries<Entry extends TranslationEntry>(
  units: readonly Unit[],
  old: readonly Entry[],
  ids: LineIds | undefined,
): UpdatedEntry<Entry>[] {
  const { matches, leftOver } = carry(units, old);
  const occurrences = groupBy(units, ({ identity }) => identity);
  const current = units.map((unit): UpdatedEntry<Entry> => {
    const { original, position, speaker, identity } = unit;
    const context = occurrences.get(identity)!.length > 1 ? unit.context : undefined;
    const id = isLine(unit) ? idOf(unit, ids) : undefined;
    return { id, original, position, speaker, context, ...carried(matches.get(unit)) };
  });
  const obsolete = leftOver.map((from): UpdatedEntry<Entry> => {
    const { id, original, translation, context, speaker, review, previous, comment } = from;
    const kept = { id, original, translation, context, speaker, review, previous, comment };
    return { ...kept, obsolete: true, from };
  });
  return [...current, ...obsolete];
}
