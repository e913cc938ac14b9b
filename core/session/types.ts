/** What a host sees of a session. */
import type { State } from "../api/state.ts";
import type { StateOptions, TextLine } from "../api/types.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";

/** A session replays from its seed, so it takes no `random`. */
export interface SessionOptions extends Omit<StateOptions, "random"> {
  /** The name of a story given as text. */
  source?: string;
  /** Defines the game's functions and loads a translation. It runs at each start, undo and restore. */
  setup?: (state: State) => void;
  /** The persistent data to start from, as `State.save` gives it. */
  data?: string;
  /** How many entries `history` keeps; 200 by default. */
  scrollback?: number;
}

/** A line that was shown, or an option that was chosen. */
export interface HistoryEntry {
  readonly type: "line" | "chosen";
  readonly line: TextLine;
}

export interface RestoreOptions {
  /** With `false`, a journal that no longer fits stops there instead of going to the checkpoints. */
  fallBack?: boolean;
}

/** Why a journal could not be replayed to its end. */
export interface Obstacle {
  readonly cause: "option-gone" | "story-ended" | "new-call" | "error";
  /** The first choice that was not made again, counted from 1. */
  readonly choice: number;
  /** A sentence fit to show. */
  readonly message: string;
  /** The text of the option chosen there. A save does not hold it; a session in memory does. */
  readonly option?: string;
  readonly error?: Diagnostic;
}

/** An option that was recognised although its wording had changed. */
export interface Rewording {
  /** Counted from 1. */
  readonly choice: number;
  /** Its text now. */
  readonly text: string;
}

export interface Restored {
  /**
   * - `exact`: the story is unchanged, and play goes on at the same place.
   * - `replayed`: the story was edited, and the same choices were made again.
   * - `checkpoints`: the journal no longer fits, and play goes on from the persistent data.
   * - `stopped`: replay stands at the obstacle, and `save` still gives the whole journal.
   */
  readonly outcome: "exact" | "replayed" | "checkpoints" | "stopped";
  readonly reworded: readonly Rewording[];
  /** Given with `checkpoints` and `stopped`. */
  readonly obstacle?: Obstacle;
}
