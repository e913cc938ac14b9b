/** A playthrough as data: what it started from, and all that came from outside since. */
import type { Position, Problem } from "../diagnostics/diagnostic.ts";
import type { Fingerprint } from "./fingerprint.ts";

/** A value of the game's, in the form that `HostValues` gives it. */
export type Json = unknown;

/** The method of `State` that the game called, with its arguments. */
export type Action =
  | readonly ["eval" | "evalLocal" | "interrupt", code: string | null, name: string, tags: Json]
  | readonly ["define" | "defineLocal", name: string, value: Json]
  | readonly ["load", save: string]
  | readonly ["merge"];

/** What the game did to the story between two steps. */
export interface Intervention {
  readonly does: Action;
  /** How many events the turn had sent by then, or "menu" if a choice was waiting. */
  readonly at: number | "menu";
}

/** The custom event that a call sent. */
export interface Waiting {
  readonly name: string;
  readonly flush: boolean;
  /** Only as long as the event has no answer. */
  readonly open?: { readonly data?: Json };
}

/** One call of a game's function. */
export interface Call {
  readonly calls: string;
  /** A digest of the arguments. */
  readonly with: string;
  /** What the function did to the story while it ran. */
  actions?: Action[];
  waits?: Waiting;
  /** Left out for `()`. */
  gives?: Json;
  fails?: Problem & Position;
  /** The message that its custom event was rejected with. */
  rejected?: string;
}

export type Input = Call | Intervention;

/** All that came from outside up to a choice, and that choice. */
export interface Turn {
  readonly inputs: readonly Input[];
  readonly pick: Fingerprint;
  /** How many random numbers it drew. */
  readonly draws: number;
}

/** What has happened since the last choice. */
export interface Tail {
  readonly inputs: readonly Input[];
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
  readonly turns: readonly Turn[];
  readonly tail: Tail;
}

/** The journal as it was when choice number `index`, counted from 0, was still to be made. */
export function before(journal: Journal, index: number): Journal {
  const { inputs, pick: { lead } } = journal.turns[index];
  return {
    ...journal,
    turns: journal.turns.slice(0, index),
    tail: { inputs, shown: Infinity, lead, stands: "waiting" },
  };
}
