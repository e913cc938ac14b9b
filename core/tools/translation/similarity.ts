/** Finds the lines that were only slightly changed, by the runs of three characters they share. */

/** The least share of runs that two lines must have in common. */
const THRESHOLD = 0.5;
/** A line's candidates come from its rarest runs, until this many old lines have been met. */
const MOST_VOTES = 4000;
/** How many of the old lines are compared in full with each new one. */
const CANDIDATES = 6;

/** Numbers the runs, so that a line is a sorted list of numbers. */
class Runs {
  readonly #numbers = new Map<string, number>();

  of(text: string): Int32Array {
    const padded = `  ${text.normalize().toLowerCase()} `;
    const found = new Set<number>();
    for (let at = 0; at + 3 <= padded.length; at++) {
      const run = padded.slice(at, at + 3);
      if (!this.#numbers.has(run)) this.#numbers.set(run, this.#numbers.size);
      found.add(this.#numbers.get(run)!);
    }
    return Int32Array.from(found).sort();
  }
}

function likeness(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const order = a[i] - b[j];
    if (order === 0) shared++;
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return 2 * shared / (a.length + b.length);
}

/** The old lines that are in the most `lists`, for their length. `votes` is left as zeros. */
function candidates(lists: number[][], old: readonly Int32Array[], votes: Float64Array): number[] {
  const met: number[] = [];
  let budget = MOST_VOTES;
  for (const list of lists.sort((a, b) => a.length - b.length)) {
    for (let at = 0; at < list.length && budget > 0; at++, budget--) {
      if (votes[list[at]]++ === 0) met.push(list[at]);
    }
  }
  const best: number[] = [];
  for (const line of met) {
    votes[line] /= Math.sqrt(old[line].length);
    if (best.length === CANDIDATES && votes[line] <= votes[best[CANDIDATES - 1]]) continue;
    best.splice(CANDIDATES - 1, 1, line);
    best.sort((a, b) => votes[b] - votes[a]);
  }
  for (const line of met) votes[line] = 0;
  return best;
}

/** From the index of a new line to that of the old one it most resembles. Each is used once. */
export function pairSimilar(
  newLines: readonly string[],
  oldLines: readonly string[],
): Map<number, number> {
  const paired = new Map<number, number>();
  if (newLines.length === 0 || oldLines.length === 0) return paired;
  const runs = new Runs();
  const oldRuns = oldLines.map((line) => runs.of(line));
  const holders: number[][] = [];
  for (const [old, own] of oldRuns.entries()) {
    for (const run of own) (holders[run] ??= []).push(old);
  }

  const votes = new Float64Array(oldLines.length);
  const pairs = newLines.flatMap((line, index) => {
    const own = runs.of(line);
    return candidates(Array.from(own, (run) => holders[run] ?? []), oldRuns, votes)
      .map((old) => ({ index, old, score: likeness(own, oldRuns[old]) }))
      .filter(({ score }) => score >= THRESHOLD);
  });
  const taken = new Set<number>();
  for (const { index, old } of pairs.sort((a, b) => b.score - a.score)) {
    if (paired.has(index) || taken.has(old)) continue;
    paired.set(index, old);
    taken.add(old);
  }
  return paired;
}
