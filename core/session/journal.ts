/** A playthrough as data: what it started from, and all that came from outside since. */
import type { Input } from "./inputs.ts";
import type { Turns } from "./turns.ts";

/** What has happened since the last choice. */
export interface Tail {
  readonly inputs: readonly Input[];
  /** How many came before those, and are not kept. */
  readonly skipped: number;
  /** The number of text and interrupt events that the game has had. */
  readonly shown: number;
  /** The last line among them, as in a `Fingerprint`. */
  readonly lead: number;
  /** Right after those, at an event still to be dealt with, at an error, or at the story's end. */
  readonly stands: "after" | "waiting" | "failed" | "ended";
}

export interface Journal {
  /** The name of the entry file. */
  readonly story: string;
  /** The checksum of the entry file and of each file that it loaded. */
  readonly files: ReadonlyMap<string, string>;
  readonly seed: number;
  /** The persistent data at the start, as `State.save` gives it. */
  readonly start: string | null;
  /** The most steps that a turn has taken: a replay that goes far beyond is in an endless loop. */
  readonly busiest: number;
  /** The scene that play was started at, in place of the story's own beginning. */
  readonly scene: string | null;
  /** The turns before this one were played, at least in part, before an update that changed them. */
  readonly since: number;
  /** See `Bulk`. */
  readonly bulk: number;
  /** Whether a conversation was ever opened. The story's own end is then not the end of play. */
  readonly hasConversed: boolean;
  readonly turns: Turns;
  readonly tail: Tail;
}

/** The journal as it was when choice number `index`, counted from 0, was still to be made. */
export function before(journal: Journal, index: number): Journal {
  if (index >= journal.turns.length) return journal;
  const { pick: { lead } } = journal.turns.at(index)!;
  return {
    ...journal,
    since: Math.min(journal.since, index + 1),
    turns: journal.turns.take(index),
    tail: { ...inputsOfTurn(journal, index), shown: Infinity, lead, stands: "waiting" },
  };
}

/** Those of turn number `index`, which may be the one that is under way. */
export function inputsOfTurn(
  { turns, tail }: Journal,
  index: number,
): Pick<Tail, "inputs" | "skipped"> {
  if (index >= turns.length) return tail;
  const { inputs } = turns.at(index)!;
  return inputs === null ? { inputs: [], skipped: Infinity } : { inputs, skipped: 0 };
}

/** Whether the journal has every input from this position, or with none from the start, to its end. */
export function isWhole(
  { turns, tail }: Journal,
  from: { turn: number; inputs: number } | null,
): boolean {
  const { turn = 0, inputs = 0 } = from ?? {};
  return tail.skipped <= (turn === turns.length ? inputs : 0) &&
    turns.from(turn).every((one) => one.inputs !== null);
}
