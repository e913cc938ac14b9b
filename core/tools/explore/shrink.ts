/** Making the way to a fault short enough to type. */
import { type Finding, lengthOf } from "./faults.ts";
import type { TracingPlayer } from "./tracing_player.ts";

// Raising any of these may find a shorter way, and leaves less of the work for the other attempts.
/** The first options of a menu that are tried in place of a detour, and the detours' lengths. */
const OPTIONS_TRIED = 6;
const DETOUR_LENGTHS = [1, 2, 3];
const GUESSES_TRIED = 30;
/** Other seeds tried in each pass, with at most half of the work that is left. */
const SEEDS_TRIED = 500;
/** Runs of choices up to this long are dropped at every place; longer ones only end to end. */
const SHORT_RUN = 4;

/** Tries other seeds, drops runs of choices and tries other options, for as long as `work` lasts. */
export function shrink(
  finding: Finding,
  player: TracingPlayer,
  firstSeed: number,
  work: number,
): Finding {
  const stop = player.work + work;
  let best = finding;
  const replay = (
    seed: number,
    choices: readonly number[],
    trustsKnownLoops: boolean,
  ): Finding | undefined => {
    const played = player.play({
      seed,
      patience: Infinity,
      trustsKnownLoops,
      choose: (options, turn) => choices[turn] < options.length ? choices[turn] : undefined,
    });
    if (played?.fault?.key !== finding.key) return undefined;
    return {
      ...played.fault,
      seed,
      choices: played.choices,
      answers: played.answers,
      typed: played.typed,
    };
  };
  const isShorter = (choices: readonly number[], seed = best.seed): boolean => {
    const found = player.work < stop ? replay(seed, choices, true) : undefined;
    if (!found || lengthOf(found) >= lengthOf(best)) return false;
    best = found;
    return true;
  };

  for (let length = Infinity; best.choices.length < length && player.work < stop;) {
    length = best.choices.length;
    // Another seed may be unlucky sooner.
    const seedStop = (player.work + stop) / 2;
    for (let n = 0; player.usesRandomness && n < SEEDS_TRIED && player.work < seedStop; n++) {
      isShorter(best.choices, firstSeed + n);
    }
    for (let size = length; size >= 1; size = size > SHORT_RUN ? size >> 1 : size - 1) {
      for (let at = 0; at + size <= best.choices.length && player.work < stop;) {
        if (!isShorter(best.choices.toSpliced(at, size))) at += size > SHORT_RUN ? size : 1;
      }
    }
    // A detour may have started with one wrong turn.
    for (let at = 0; at < best.choices.length - 1 && player.work < stop; at++) {
      for (let index = 0; index < OPTIONS_TRIED; index++) {
        for (const skipped of DETOUR_LENGTHS) isShorter(best.choices.toSpliced(at, skipped, index));
      }
    }
  }
  // An answer that is accepted at once spares those that were refused.
  for (let at = 0; best.typed.length > 0 && at < best.choices.length; at++) {
    for (let index = 0; index < GUESSES_TRIED; index++) isShorter(best.choices.with(at, index));
  }
  const isProven = best === finding || !player.endless.has(finding.key);
  return isProven ? best : replay(best.seed, best.choices, false) ?? finding;
}
