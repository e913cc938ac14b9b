/** Making the way to a fault short enough to type. */
import type { Finding } from "./faults.ts";
import type { Player } from "./player.ts";

const OPTIONS_TRIED = 6;
const SEEDS_TRIED = 100;

/** Drops runs of choices, then tries other options, for as long as `work` lasts. */
export function shrink(finding: Finding, player: Player, firstSeed: number, work: number): Finding {
  const stop = player.work + work;
  let best = finding;
  const replay = (
    seed: number,
    choices: readonly number[],
    hasty: boolean,
  ): Finding | undefined => {
    const played = player.play({
      seed,
      patience: Infinity,
      hasty,
      choose: (options, turn) => choices[turn] < options.length ? choices[turn] : undefined,
    });
    if (played?.fault?.key !== finding.key) return undefined;
    return { ...played.fault, seed, choices: played.choices };
  };
  const isShorter = (choices: readonly number[], seed = best.seed): boolean => {
    const found = player.work < stop ? replay(seed, choices, true) : undefined;
    if (!found || found.choices.length >= best.choices.length) return false;
    best = found;
    return true;
  };

  for (let length = Infinity; best.choices.length < length && player.work < stop;) {
    length = best.choices.length;
    for (let size = length; size >= 1; size = size > 4 ? size >> 1 : size - 1) {
      for (let at = best.choices.length - size; at >= 0 && player.work < stop;) {
        const dropped = isShorter(best.choices.toSpliced(at, size));
        at = Math.min(at - (dropped || size > 4 ? size : 1), best.choices.length - size);
        if (dropped) at = Math.max(at, best.choices.length >= size ? 0 : -1);
      }
    }
    // A detour may have started with one wrong turn, and another seed may need no detour.
    for (let at = 0; at < best.choices.length - 1 && player.work < stop; at++) {
      for (let index = 0; index < OPTIONS_TRIED; index++) {
        for (const skipped of [1, 2, 3]) isShorter(best.choices.toSpliced(at, skipped, index));
      }
    }
    for (let n = 0; player.usesRandomness && best.choices.length > 0 && n < SEEDS_TRIED; n++) {
      isShorter(best.choices.slice(n % best.choices.length), firstSeed + n);
    }
  }
  const isProven = best === finding || !player.endless.has(finding.key);
  return isProven ? best : replay(best.seed, best.choices, false) ?? finding;
}
