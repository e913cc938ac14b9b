/** What a host sees of a session. */
import type { State } from "../api/state.ts";
import type { AsyncStateOptions, HostValue, StateOptions, TextLine } from "../api/types.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Program } from "../syntax/ast.ts";

/** A session draws from its seed, so it takes no `random`. */
export interface SessionOptions extends Omit<StateOptions, "random"> {
  /** The name of a story given as text. */
  source?: string;
  /** Defines the game's functions and loads a translation. It runs at each start, undo and restore. */
  setup?: (state: State) => void;
  /** The persistent data to start from, as `State.save` gives it. */
  data?: string;
  /** How many entries `history` keeps; 200 by default. */
  scrollback?: number;
  /** Tells this story's saves from those of others, whatever its files come to be called. */
  id?: string;
  /** The game's own number for this release of the story. Saves hold it for `migrate`. */
  version?: string | number;
  /** Called when a place from before an update has been opened, to adjust its values. */
  migrate?: (migration: Migration) => void;
  /** Starts at this scene. Of the rest of the story, only the definitions are run. */
  scene?: string;
  /** The language to start in. */
  translation?: SessionTranslation;
}

/** With a loader that may return promises. */
export interface AsyncSessionOptions
  extends Omit<SessionOptions, "load">, Pick<AsyncStateOptions, "load"> {}

/** A file of `->` lines, or what `readTranslation` gives. */
export interface SessionTranslation {
  readonly code: string | Program;
  /** The name of code given as text. */
  readonly source?: string;
  readonly locale?: string;
}

export interface Migration {
  /** The `version` that the story had when this place was played. */
  readonly from: string | number | undefined;
  /** The saved value of a variable or persistent key, by its old name; `undefined` if there was none. */
  get(name: string): HostValue | undefined;
  /** Assigns to the variable of this name or, if there is none, to the persistent key. */
  set(name: string, value: unknown): void;
}

/** A line that was shown, or an option that was chosen. */
export interface HistoryEntry {
  readonly type: "line" | "chosen";
  readonly line: TextLine;
  /** Set if what was chosen is an answer to `ask`. The line before it is the question. */
  readonly typed?: boolean;
  /** The name of its conversation, if it is from one. */
  readonly conversation?: string;
}

export interface RestoreOptions {
  /** With `false`, the outcome is `stopped` where it would be `checkpoints`, so the save is kept. */
  fallBack?: boolean;
  /**
   * Makes the same choices again from the start, so that an edit further up takes effect, as a
   * writer wants. It is the default for another `Session` with `fallBack: false`.
   */
  replay?: boolean;
}

/** Why play does not go on where it had got, or why a replay did not get there. */
export interface Obstacle {
  readonly cause:
    | "place-gone"
    | "option-gone"
    | "story-ended"
    | "new-call"
    | "no-journal"
    | "imported"
    | "error";
  /** The first choice that was not kept or made again, counted from 1. */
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
   * - `replayed`: the story was edited, and play goes on at the same place.
   * - `checkpoints`: that place is gone, and play goes on from an earlier one, or from the start.
   * - `stopped`: the story has an error, or `fallBack` is false. `save` still gives the whole save.
   */
  readonly outcome: "exact" | "replayed" | "checkpoints" | "stopped";
  /** How many choices have to be made again. */
  readonly lost: number;
  readonly startedOver: boolean;
  /** The variables whose values were given up, since the story no longer has them. */
  readonly dropped: readonly string[];
  /** Those that kept their values under a new name. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  /** The conversations that were ended, since their places are gone. */
  readonly closed: readonly string[];
  readonly reworded: readonly Rewording[];
  /** Given with `checkpoints` and `stopped`, and with `replay` where the place was kept instead. */
  readonly obstacle?: Obstacle;
}
