/**
 * A snapshot is a running story as data: numbered records like those of `core/save`, with frames
 * and scopes added, and code named by its place in the story. docs/save-format.md lists them.
 */
import { checksum } from "../save/envelope.ts";
import { cached } from "../place/rows.ts";
import type { Program } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Text } from "../vm/values/value.ts";

/** An object has the same number in every snapshot of a playthrough, so that they differ little. */
export type Snapshot = ReadonlyMap<number, readonly unknown[]>;

/** The number of the record that leads to all others. */
export const ROOT = 0;

export class Numbering {
  readonly #numbers = new WeakMap<object, number>();
  /** Shared with the playthroughs that an undo has replaced, which may still write snapshots. */
  readonly counter: { next: number };

  constructor(counter: { next: number } = { next: ROOT + 1 }) {
    this.counter = counter;
  }

  of(item: object): number {
    let number = this.#numbers.get(item);
    if (number === undefined) this.#numbers.set(item, number = this.counter.next++);
    return number;
  }

  /** Two records can give one object, and its number must stay below those of all that hold it. */
  adopt(item: object, number: number): void {
    if (number < (this.#numbers.get(item) ?? Infinity)) this.#numbers.set(item, number);
  }
}

/** Where a story's files come from. The path of the entry file is null. */
export interface StorySources {
  /** Nothing for code that the game gave as text, which a snapshot has to hold itself. */
  pathOf(source: Source): string | null | undefined;
  /** Throws an `AnselmeError` for a file with a syntax error. */
  fetch(path: string | null): Program | null;
}

export const checksumOf: (source: Source) => string = cached(({ text }) => checksum(text));

export type HistoryItem = readonly [
  type: "line" | "chosen" | "typed",
  text: Text,
  conversation: string,
];

/**
 * How a scope came by a name. Saves hold these letters. The letter of a kept variable is followed
 * by how it is used.
 */
export const ORIGINS = {
  /** It only remembers a variable of another scope's. */
  remembered: "r",
  /** A line of its block defined it, and it is still what that line says. */
  literal: "l",
  kept: "k",
  imported: "i",
  /** A parameter, a loop's variable, or one that was put there from outside. */
  other: "o",
} as const;
