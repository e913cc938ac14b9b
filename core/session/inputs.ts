/** What comes into a story from outside, as a journal holds it. */
import type { Position, Problem } from "../diagnostics/diagnostic.ts";

/** A value of the game's, in the form that `HostValues` gives it. */
export type Json = unknown;

/** The method of `State` that the game called, with its arguments. */
export type Action =
  | readonly ["eval" | "evalLocal" | "interrupt", code: string | null, name: string, tags: Json]
  | readonly ["define" | "defineLocal", name: string, value: Json]
  | readonly ["set", name: string, value: Json, persistent: boolean]
  | readonly ["load", save: string, replace?: boolean]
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
