/** Finds the lines that were only slightly changed, by the runs of three characters they share. */

/** The least share of runs that two lines must have in common. */
const THRESHOLD = 0.5;
/** A run that more lines hold is too common to find candidates by. It still counts in a score. */
const MOST_HOLDERS = 500;
/** How many of the old lines are compared in full with each new one. */
const CANDIDATES = 8;

function runsOf(text: string): Set<string> {
  const padded = `  ${text.normalize().toLowerCase()} `;
  const runs = new Set<string>();
  for (let at = 0; at + 3 <= padded.length; at++) runs.add(padded.slice(at, at + 3));
  return runs;
}

function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const run of a) if (b.has(run)) shared++;
  return 2 * shared / (a.size + b.size);
}

/** From the index of a new line to that of the old one it most resembles. Each is used once. */
export function pairSimilar(
  newLines: readonly string[],
  oldLines: readonly string[],
): Map<number, number> {
  const oldRuns = oldLines.map(runsOf);
  const holders = new Map<string, number[]>();
  for (const [old, runs] of oldRuns.entries()) {
    for (const run of runs) {
      if (!holders.has(run)) holders.set(run, []);
      holders.get(run)!.push(old);
    }
  }
  const pairs = newLines.flatMap((line, index) => {
    const runs = runsOf(line);
    const votes = new Map<number, number>();
    for (const run of runs) {
      const holding = holders.get(run) ?? [];
      if (holding.length > MOST_HOLDERS) continue;
      for (const old of holding) votes.set(old, (votes.get(old) ?? 0) + 1 / oldRuns[old].size);
    }
    return [...votes].sort((a, b) => b[1] - a[1]).slice(0, CANDIDATES)
      .map(([old]) => ({ index, old, score: likeness(runs, oldRuns[old]) }))
      .filter(({ score }) => score >= THRESHOLD);
  });
  const paired = new Map<number, number>();
  const taken = new Set<number>();
  for (const { index, old } of pairs.sort((a, b) => b.score - a.score)) {
    if (paired.has(index) || taken.has(old)) continue;
    paired.set(index, old);
    taken.add(old);
  }
  return paired;
}
