/** The benchmark's clock and medians. */
export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median time of each piece of work. They take turns, so that a busy spell slows them alike. */
export function inTurn(works: readonly (() => void)[], rounds: number, warmUps: number): number[] {
  const samples = works.map((): number[] => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    works.forEach((work, index) => {
      const time = milliseconds(work);
      if (round >= warmUps) samples[index].push(time);
    });
  }
  return samples.map(median);
}
