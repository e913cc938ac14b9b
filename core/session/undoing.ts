/** Going back to an earlier choice: from its own moment, or from one before it along the journal. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { before, isWhole } from "./journal.ts";
import { open, type Opened } from "./opening.ts";
import type { Playthrough } from "./playthrough.ts";
import { replay, replayFromStart } from "./replay.ts";
import type { Saved } from "./save_format.ts";
import type { Story } from "./story.ts";
import type { Moment } from "./timeline.ts";

/** Null also if the story, as it is now, has an error in a definition that the moment needs. */
function openIfSound(story: Story, saved: Saved, moment: Moment): Opened | null {
  try {
    return open(story, saved, moment);
  } catch (error) {
    if (error instanceof AnselmeError) return null;
    throw error;
  }
}

/**
 * A playthrough that waits at the menu of choice number `turn`, counted from 0. If an update or a
 * flood of inputs has put that out of reach, it waits at the earliest after it that is not.
 */
export function undoneTo(story: Story, saved: Saved, turn: number): Playthrough | null {
  const moments = saved.moments ?? [];
  const journal = before(saved.journal, turn);
  for (const moment of moments.filter(({ position }) => position.turn <= turn).reverse()) {
    const { position } = moment;
    const isThere = position.isMenu && position.turn === turn;
    // Replaying what was played before an update would give it the values of the new story.
    if (!isThere && (position.turn + 1 < journal.since || !isWhole(journal, position))) break;
    const opened = openIfSound(story, saved, moment);
    if (opened === null) continue;
    if (isThere) return opened.play;
    if (opened.isEdited && journal.since > 0) break;
    const { play, obstacle } = replay(opened.play, journal, { isEdited: false });
    if (obstacle === null) return play;
  }
  if (journal.since === 0 && isWhole(journal, null)) {
    const { play, obstacle } = replayFromStart(story, journal);
    if (obstacle === null) return play;
  }
  for (const moment of moments.filter(({ position }) => position.isMenu && position.turn > turn)) {
    const opened = moment.position.turn < saved.journal.turns.length
      ? openIfSound(story, saved, moment)
      : null;
    if (opened !== null) return opened.play;
  }
  return null;
}
