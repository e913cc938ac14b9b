/** The source of chance. It is seeded, so that a run can be repeated exactly. */

/** A whole number from `min` to `max`, or without them, a number in [0, 1). */
export type Random = (min?: number, max?: number) => number;

const STRIDE = 0x6d2b79f5;

/**
 * Mulberry32. It uses 32-bit integer arithmetic only, so every runtime gives the same numbers.
 * Saved sessions are replayed from their seed: these numbers must never change.
 */
export function seededRandom(seed: number, skipped = 0): Random {
  let state = (seed | 0) ^ Math.imul(Math.floor(seed / 2 ** 32) | 0, 0x9e3779b9);
  state = (state + Math.imul(skipped, STRIDE)) | 0;
  return (min, max) => {
    state = (state + STRIDE) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    const fraction = ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
    return min === undefined || max === undefined
      ? fraction
      : min + Math.floor(fraction * (max - min + 1));
  };
}
