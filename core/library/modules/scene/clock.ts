/** The running timers. They are persistent data, which holds the names of signals and no code. */
import { Tuple, type Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";

/**
 * `visit` is the very tuple that stands in the stack of scenes. `left` is `()` once the timer is
 * over, and `period` is 0 if it does not repeat. `signal` is a name, and then its arguments.
 */
export type Timer = readonly [
  visit: Tuple,
  left: number | null,
  period: number,
  ...signal: Value[],
];

/** Sums of fractions such as 1/60 fall a little short. */
const SLACK = 1e-9;

const keyOf = ({ conversation }: Branch): string =>
  conversation ? `std:scene/timers/${conversation}` : "std:scene/timers";

/** In the order in which they were started. */
export function readTimers(branch: Branch): Timer[] {
  const timers = branch.persisted(keyOf(branch));
  if (!(timers instanceof Tuple)) return [];
  branch.meter.spend(timers.items.length);
  return timers.items.flatMap((timer) =>
    timer instanceof Tuple && typeof timer.items[2] === "number" ? [timer.items as Timer] : []
  );
}

export function writeTimers(branch: Branch, timers: readonly Timer[]): void {
  branch.meter.fit(timers.length);
  const tuples = timers.map((timer) => new Tuple(timer));
  branch.persist(keyOf(branch), timers.length === 0 ? null : new Tuple(tuples));
}

/** Ends the timers of all other visits. */
export function keepTimers(branch: Branch, visits: readonly Tuple[]): void {
  const timers = readTimers(branch);
  if (timers.length === 0) return;
  const kept = timers.filter(([visit]) => visits.includes(visit));
  if (kept.length < timers.length) writeTimers(branch, kept);
}

export const runsIn = (timer: Timer, visit: Tuple | undefined): boolean =>
  timer[0] === visit && typeof timer[1] === "number";

/** Lets `time` pass, but only until a timer is due: then gives its signal, and the time still to pass. */
export function passTime(
  branch: Branch,
  visit: Tuple,
  time: number,
): [signal: Value[], rest: number] | undefined {
  const timers = readTimers(branch);
  const running = timers.filter((timer) => runsIn(timer, visit));
  if (running.length === 0) return undefined;
  const passed = running.reduce((least, [, left]) => Math.min(least, Math.max(left!, 0)), time);
  const due = running.find(([, left]) => left! - passed <= SLACK);
  writeTimers(
    branch,
    timers.map((timer) => {
      if (!runsIn(timer, visit)) return timer;
      const [, before, period, ...signal] = timer;
      const left = before! - passed;
      return [visit, timer !== due ? left : period ? left + period : null, period, ...signal];
    }),
  );
  return due && [due.slice(3), time - passed];
}
