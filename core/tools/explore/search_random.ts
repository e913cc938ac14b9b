/** The search's own random numbers, seeded so that the same search can be made again. */

export class SearchRandom {
  #state: number;

  constructor(seed: number) {
    // The golden-ratio multiplier spreads nearby seeds; `| 1` keeps xorshift from its dead state, 0.
    this.#state = Math.imul(seed % 0x7fffffff + 1, 0x9e3779b1) | 1;
  }

  /** In [0, 1), by xorshift. */
  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
