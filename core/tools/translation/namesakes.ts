/**
 * Telling a line that has moved from a new one with the same words, as when Mara's "Right." is
 * gone and a direction has come. Entries record no neighbours, but their positions give them.
 */
import { foldedPath } from "../../files/spelling.ts";
import { groupBy } from "../groups.ts";
import { quoted } from "./context.ts";
import type { TranslationEntry } from "./entry.ts";
import { fileOf, type Match } from "./matching.ts";
import type { Unit } from "./units.ts";

type Line = Unit | TranslationEntry;
/** The lines above and below. One is absent at an end of the file. */
type Sides = readonly [Line | undefined, Line | undefined];

function sidesOf(lines: readonly Line[]): Map<Line, Sides> {
  const placed = lines.flatMap((line) => {
    const { position = "" } = line;
    const [, row, column = 0] = /:(\d+)(?::(\d+))?$/.exec(position) ?? [];
    const file = foldedPath(fileOf(position));
    return row ? { line, file, row: Number(row), column: Number(column) } : [];
  });
  const sides = new Map<Line, Sides>();
  for (const inFile of groupBy(placed, ({ file }) => file).values()) {
    inFile.sort((a, b) => a.row - b.row || a.column - b.column);
    inFile.forEach(({ line }, at) => sides.set(line, [inFile[at - 1]?.line, inFile[at + 1]?.line]));
  }
  return sides;
}

const placeOf = (sides: Sides): string => JSON.stringify(sides.map((line) => line?.original));

/** Absent if the file does not tell: it may have no speakers, or the entry may be typed by hand. */
function speakerOf(entry: TranslationEntry, hasSpeakers: boolean): string | undefined {
  const { speaker, id, position } = entry;
  if (speaker) return quoted(speaker);
  return (id ? !id.includes("_") : hasSpeakers && position) ? "" : undefined;
}

/** The lines whose entry was probably written for another line with the same words. */
export function namesakes(
  units: readonly Unit[],
  entries: readonly TranslationEntry[],
  matches: ReadonlyMap<Unit, Match<TranslationEntry>>,
): Unit[] {
  const was = sidesOf(entries.filter(({ obsolete }) => !obsolete));
  const now = sidesOf(units);
  const fresh = new Set<Line | undefined>(units.filter((unit) => !matches.has(unit)));
  const rewritten = new Set([...now].flatMap(([unit, at]) => fresh.has(unit) ? placeOf(at) : []));
  const hasSpeakers = entries.some(({ speaker }) => speaker);
  return [...groupBy(matches.keys(), (unit) => matches.get(unit)!.entry)].flatMap(
    ([entry, served]) => {
      const speaker = speakerOf(entry, hasSpeakers);
      const isOwn = (unit: Unit): boolean => quoted(unit.speaker) === speaker;
      const isKept = served.some(isOwn);
      const old = was.get(entry);
      return served.filter((unit) => {
        const sides = now.get(unit) ?? [];
        const staysPut = sides.some((line, side) =>
          line && line.original === old?.[side]?.original
        );
        // A speaker who is only renamed has the same neighbours, and no line under the old name.
        if (speaker !== undefined && !isOwn(unit)) return isKept || !staysPut;
        return !staysPut && old !== undefined && rewritten.has(placeOf(old)) &&
          sides.some((line) => fresh.has(line));
      });
    },
  );
}
