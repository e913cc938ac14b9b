/** The source of chance. It is seeded, so that a run can be repeated exactly. */

/** A whole number from `min` to `max`, or without them, a number in [0, 1). */
export type Random = (min?: number, max?: number) => number;

const STRIDE = 0x6d2b79f5;

/** A fraction has nothing to speak of above its point, so its bits stand for it. */
function halvesOf(seed: number): [high: number, low: number] {
  if (Number.isInteger(seed)) return [Math.floor(seed / 2 ** 32) | 0, seed | 0];
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed);
  return [bits.getInt32(0), bits.getInt32(4)];
}

/** The whole seed that a session of version 1 was played with, whatever seed its save names. */
export function truncatedSeed(seed: number): number {
  return Number.isInteger(seed) ? seed : Math.floor(seed / 2 ** 32) * 2 ** 32 + (seed >>> 0);
}

/**
 * Mulberry32. It uses 32-bit integer arithmetic only, so every runtime gives the same numbers.
 * Saved sessions are replayed from their seed: these numbers must never change.
 */
export function seededRandom(seed: number, skipped = 0): Random {
  const [high, low] = halvesOf(seed);
  let state = low ^ Math.imul(high, 0x9e3779b9);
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
