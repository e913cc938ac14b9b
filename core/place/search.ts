/**
 * Looking for a saved line among the rows of one section. A wrong answer would move the player
 * unnoticed and no answer only takes them back a little, so where the evidence is split it is "none".
 */
import { KINDS } from "./kinds.ts";
import { type Clue, EDGE, headOf, type Landmark, wordsOf } from "./landmark.ts";
import { type Row, rowsOf } from "./rows.ts";
import { mayHave } from "./sieve.ts";

/** How many rows to either side a neighbour may have been pushed by new lines. */
const REACH = 12;

interface Fit {
  readonly score: number;
  /** Whether a line that the story had only once is where it should be, or on the wrong side. */
  readonly isConfirmed: boolean;
  readonly isRefuted: boolean;
}

/** The lines of one kind between a line and its nearest old neighbour: how many then, and which now. */
interface Gap {
  readonly old: number;
  readonly now: readonly Row[];
}

export function only<T>(items: readonly T[]): T | null {
  return items.length === 1 ? items[0] : null;
}

/** The one item with the highest score, which must be above 0. */
export function best<T>(items: readonly T[], scoreOf: (item: T) => number): T | null {
  const scores = items.map(scoreOf);
  const highest = scores.reduce((a, b) => Math.max(a, b), 0);
  return highest > 0 ? only(items.filter((_, index) => scores[index] === highest)) : null;
}

/**
 * A function that the file already had is not another one renamed, though it has taken in its lines.
 * The sieve alone is too often wrong, so it must also begin otherwise.
 */
export function isOldFunction(row: Row, { body }: Landmark, sieve: string): boolean {
  const [first] = rowsOf(row.source).section(row);
  return row.kind === "definition" && mayHave(sieve, row.digest) &&
    first?.digest !== body[0]?.digest;
}

export class Search {
  readonly #mark: Landmark;
  readonly #rows: readonly Row[];
  readonly #sieve: string;

  /** `sieve` is that of the line's file as it was. */
  constructor({ mark, sieve }: { mark: Landmark; sieve: string }, section: readonly Row[]) {
    this.#sieve = sieve;
    this.#mark = mark;
    this.#rows = section;
  }

  #where(holds: (row: Row) => boolean): number[] {
    const places = [];
    for (let at = 0; at < this.#rows.length; at++) if (holds(this.#rows[at])) places.push(at);
    return places;
  }

  #row(place: number | null): Row | null {
    return place === null ? null : this.#rows[place];
  }

  #has(place: number, clue: Clue): boolean {
    if (clue === EDGE) return place === -1 || place === this.#rows.length;
    return this.#rows[place]?.digest === clue.digest;
  }

  /** How many rows from `start` on, going in `direction`, come before `clue`; -1 if it is not near. */
  #distance(start: number, direction: number, clue: Clue): number {
    for (let far = 0; far < REACH; far++) if (this.#has(start + far * direction, clue)) return far;
    return -1;
  }

  /** How well the neighbours fit a line that has the rows `above` and `below` next to it. */
  #fit(above: number, below: number): Fit {
    const fit = { score: 0, isConfirmed: false, isRefuted: false };
    const { before, after } = this.#mark;
    for (
      const [clues, start, other, way] of [[before, above, below, -1], [
        after,
        below,
        above,
        1,
      ]] as const
    ) {
      let from = start;
      clues.forEach((clue, rank) => {
        const far = this.#distance(from, way, clue);
        if (far >= 0) {
          fit.score += (clue.isUnique ? 4 : 1) / (1 + rank + far);
          fit.isConfirmed ||= clue.isUnique;
          from += (far + 1) * way;
        } else if (clue.isUnique && this.#distance(other, -way, clue) >= 0) {
          fit.score -= 2 / (1 + rank);
          fit.isRefuted = true;
        }
      });
    }
    return fit;
  }

  /** Lines that the story had only once count double. */
  #sharedBody({ source, line: { attached } }: Row): number {
    if (attached === null || this.#mark.body.length === 0) return 0;
    const digests = new Set(rowsOf(source).in(attached).map((row) => row.digest));
    return this.#mark.body.reduce(
      (sum, clue) => sum + (digests.has(clue.digest) ? clue.isUnique ? 2 : 1 : 0),
      0,
    );
  }

  /** Whether its block has a line that only the saved line's had. */
  #hasOwnLine({ source, line: { attached } }: Row): boolean {
    const own = this.#mark.body.filter((clue) => clue.isUnique);
    return attached !== null &&
      rowsOf(source).in(attached).some((row) => own.some(({ digest }) => digest === row.digest));
  }

  /** Whether a row could be the line with other words: it is of its kind, and no old neighbour. */
  #mayBeReworded(row: Row): boolean {
    const { kind, before, after, digest } = this.#mark;
    const isRow = (clue: Clue): boolean => clue.digest === row.digest;
    return KINDS[row.kind] === kind && row.digest !== digest && !before.some(isRow) &&
      !after.some(isRow);
  }

  /** `isHome` says that this is the section that the line was in. */
  byWords(isHome: boolean): Row | null {
    const { digest, twins, ordinal, before, after, body } = this.#mark;
    const same = this.#where((row) => row.digest === digest);
    if (isHome && same.length <= twins && this.#hasLeftItsPlace(same)) return null;
    if (isHome && twins === 1 && same.length === 1) return this.#rows[same[0]];
    const keptCount = isHome && same.length === twins;
    const needsProof = !isHome || [...before, ...after, ...body].some((clue) => clue.isUnique);
    return this.#row(best(same, (place) => {
      const { score, isConfirmed, isRefuted } = this.#fit(place - 1, place + 1);
      const shared = this.#sharedBody(this.#rows[place]);
      if (keptCount) return Math.max(0, score + 2 * shared) + (place === same[ordinal] ? 0.1 : 0);
      const hasOwnBody = body.some((clue) => clue.isUnique);
      const isInPlace = isConfirmed && !isRefuted && (same.length > twins || this.#isNoTwin(place));
      const isProven = this.#hasOwnLine(this.#rows[place]) ||
        (isInPlace && !(hasOwnBody && same.length < twins));
      return needsProof && !isProven ? 0 : score + 2 * shared;
    }));
  }

  /** A `---` is known by its place alone: one that stands on the wrong side of its neighbours is another. */
  #hasLeftItsPlace(same: readonly number[]): boolean {
    const { kind, before, after } = this.#mark;
    if (kind !== KINDS.flush) return false;
    const placesOf = (clues: readonly Clue[]): number[] =>
      this.#where((row) => clues.some((clue) => clue.isUnique && clue.digest === row.digest));
    const [first, last] = [placesOf(before).at(0) ?? -1, placesOf(after).at(-1) ?? Infinity];
    return first < last && !same.some((place) => first < place && place < last);
  }

  /** A line that had a twin close by may be gone, and this be that twin. */
  #isNoTwin(place: number): boolean {
    const { digest, before, after } = this.#mark;
    const fits = (clues: readonly Clue[], way: number): boolean =>
      !clues.some((clue) => clue.digest === digest) || this.#has(place + way, clues[0]);
    return fits(before, -1) && fits(after, 1);
  }

  /** By the name that it defines or calls. */
  byHead(): Row | null {
    const { head } = this.#mark;
    if (head === 0) return null;
    return this.#row(only(this.#where((row) => this.#mayBeReworded(row) && headOf(row) === head)));
  }

  byBody(): Row | null {
    const candidates = this.#rows.filter((row) => this.#mayBeReworded(row));
    const found = best(candidates, (row) => this.#sharedBody(row));
    return found !== null && this.#hasOwnLine(found) &&
        !isOldFunction(found, this.#mark, this.#sieve)
      ? found
      : null;
  }

  /** It is `crossed` if a neighbour from the other side comes first. */
  #gap(
    place: number,
    way: number,
    clues: readonly Clue[],
    others: readonly Clue[],
  ): Gap | "crossed" | null {
    const now = [];
    for (let far = 1; far <= REACH; far++) {
      const at = place + far * way;
      const rank = clues.findIndex((clue) => this.#has(at, clue));
      if (rank >= 0) {
        return {
          old: clues.slice(0, rank).filter(({ kind }) => kind === this.#mark.kind).length,
          now,
        };
      }
      if (this.#rows[at] === undefined) break;
      if (others.some((clue) => this.#has(at, clue))) return "crossed";
      if (this.#mayBeReworded(this.#rows[at])) now.push(this.#rows[at]);
    }
    return null;
  }

  #sharedWords(row: Row): number {
    return wordsOf(row).filter((word) => this.#mark.words.includes(word)).length;
  }

  /** With other words, it must stand where it stood, or be the new line there that is most like it. */
  byNeighbours(): Row | null {
    const { before, after, words, kind, body } = this.#mark;
    const clues = [...before, ...after];
    const isSmall = before.includes(EDGE) && after.includes(EDGE);
    // With neither its name nor any of its lines, a function or scene is another one.
    const isNamed = body.length > 0 && (kind === KINDS.definition || kind === KINDS.script);
    return this.#row(best(this.#where((row) => this.#mayBeReworded(row)), (place) => {
      const [above, below] = [
        this.#gap(place, -1, before, after),
        this.#gap(place, 1, after, before),
      ];
      if (above === "crossed" || below === "crossed" || (above === null && below === null)) {
        return 0;
      }
      const row = this.#rows[place];
      const { score, isConfirmed, isRefuted } = this.#fit(place - 1, place + 1);
      const rivals = [...above?.now ?? [], ...below?.now ?? []];
      const likeness = (line: Row): number => this.#sharedWords(line) + this.#sharedBody(line);
      if (rivals.some((rival) => likeness(rival) > likeness(row))) return 0;
      const isAlike = 2 * likeness(row) > words.length;
      const sides = [above, below].filter((gap) => gap !== null);
      const isInPlace = sides.every(({ old, now }) => old === now.length);
      // Lines such as `---` stand everywhere, so it takes more than those.
      const isAnchored = isConfirmed || isAlike || !clues.some((clue) => clue.isUnique) || isSmall;
      const isHeld = !isRefuted && (sides.length === 2 ? isAnchored : isConfirmed && isAlike);
      const isSnug = sides.length === 2 && isInPlace && (isConfirmed || isSmall) &&
        (this.#has(place - 1, before[0]) || this.#has(place + 1, after[0]));
      if (mayHave(this.#sieve, row.digest) && !isSnug) return 0;
      if (isNamed && likeness(row) === 0) return 0;
      const standsOut = likeness(row) > 0 &&
        rivals.every((rival) => likeness(rival) < likeness(row));
      return isHeld && (isInPlace || (rivals.length > 0 && standsOut)) && score > 0
        ? score + likeness(row)
        : 0;
    }));
  }

  /** For a line that is gone: the row that it would now follow, or null at the section's start. */
  predecessor(): Row | null | undefined {
    let found: number | undefined;
    let highest = 0;
    for (let above = -1; above < this.#rows.length; above++) {
      const isNeighbour = this.#mark.before.some((clue) => this.#has(above, clue)) ||
        this.#has(above + 1, this.#mark.after[0]);
      if (!isNeighbour) continue;
      // Right after an old line, rather than right before one: new lines there are still to come.
      const score = this.#fit(above, above + 1).score +
        (this.#has(above, this.#mark.before[0]) ? 4 : 0);
      if (score > highest) [found, highest] = [above, score];
    }
    return found === undefined ? undefined : this.#rows[found] ?? null;
  }
}
