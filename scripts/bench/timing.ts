/** The benchmark's clock and medians. */
export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The times of each piece of work. They take turns, so that a busy spell slows them alike. */
function turns(works: readonly (() => void)[], rounds: number): number[][] {
  const samples = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, index) => samples[index].push(milliseconds(work)));
  }
  return samples;
}

/** The median time of each, after it has warmed up. */
export function inTurn(works: readonly (() => void)[], rounds: number, warmUps: number): number[] {
  return turns(works, warmUps + rounds).map((times) => median(times.slice(warmUps)));
}

/** Milliseconds, ours then the other side's. */
export type Times = readonly [ours: number, theirs: number];

export interface Result {
  readonly first: Times;
  readonly median: Times;
}

export function resultOf(rounds: readonly Times[]): Result {
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  return { first: rounds[0], median: [ours, theirs] };
}

/** With no warm-up: every round counts. */
export function race(ours: () => void, theirs: () => void, rounds = 5): Result {
  const [a, b] = turns([ours, theirs], rounds);
  return resultOf(a.map((time, round) => [time, b[round]]));
}
