/** `wait(seconds)`, the one function that the commands add to the standard library. */
import type { State } from "../../api/state.ts";

/** The name of the custom event, whose data is the number of seconds. */
export const WAIT_EVENT = "wait";

/** The default makes its signature differ from that of a story's own `wait(seconds)`. */
export const WAIT_PARAMETERS = "(seconds=1)";

export function defineWait(state: State): void {
  state.define("wait", WAIT_PARAMETERS, (seconds: unknown) => {
    if (typeof seconds !== "number" || !(seconds >= 0)) {
      throw new Error("`wait` takes a number of seconds, from 0 up.");
    }
    return state.pause(WAIT_EVENT, seconds, { flush: true });
  }, { cosmetic: true });
}
