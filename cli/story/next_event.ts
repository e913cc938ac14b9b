/** Stepping a session without starving the process. */
import type { Session, StoryEvent } from "../../mod.ts";

const STEP_BUDGET = 100_000;
const LONGEST_TURN_MS = 50;

let turnStart = Date.now();

/**
 * The next event, or nothing once `stopped` holds. However busy the story is, keys, signals and
 * changes to files get their turn.
 */
export async function nextEvent(
  session: Session,
  stopped: () => boolean,
): Promise<StoryEvent | undefined> {
  while (!stopped()) {
    if (Date.now() - turnStart > LONGEST_TURN_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStart = Date.now();
    } else {
      const event = session.step(STEP_BUDGET);
      if (event) return event;
    }
  }
  return undefined;
}
