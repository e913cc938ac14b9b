/**
 * A snapshot is a running story as data: numbered records like those of `core/save`, with frames
 * and scopes added, and code named by its place in the story. docs/save-format.md lists them.
 */
import { checksum } from "../save/envelope.ts";
import { cached } from "../place/rows.ts";
import type { Program } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Text } from "../vm/values/value.ts";

export interface Entry {
  readonly number: number;
  readonly record: readonly unknown[];
  /** The two as a key and a value of JSON, once a save has needed that. */
  text: string | null;
}

/** The entry of something that can never change: see `fixed.ts`. */
export interface Fixed extends Entry {
  readonly reference: readonly [number];
  /** A lower bound on its length in a save. */
  readonly size: number;
  /** Those that it refers to. */
  readonly held: readonly Fixed[];
  /** Stands for the last snapshot that took it in. */
  stamp: object | null;
}

/** An object has the same number in every snapshot of a playthrough, so that they differ little. */
export class Snapshot {
  static readonly EMPTY: Snapshot = new Snapshot([]);
  /** By rising number. */
  readonly entries: readonly Entry[];

  constructor(entries: readonly Entry[]) {
    this.entries = entries;
  }

  get(number: number): readonly unknown[] | undefined {
    const { entries } = this;
    let low = 0;
    for (let high = entries.length; low < high;) {
      const middle = (low + high) >> 1;
      if (entries[middle].number < number) low = middle + 1;
      else high = middle;
    }
    return entries[low]?.number === number ? entries[low].record : undefined;
  }
}

/** The number of the record that leads to all others. */
export const ROOT = 0;

export class Numbering {
  readonly #numbers = new WeakMap<object, number>();
  /** Shared with the playthroughs that an undo has replaced, which may still write snapshots. */
  readonly counter: { next: number };

  /** The fixed records, by the files that are loaded: the landmark of a line depends on those. */
  readonly fixedAmong: (files: object) => WeakMap<object, Fixed> = cached(() => new WeakMap());
  #adopted: Iterable<readonly [unknown, number]>[] = [];

  constructor(counter: { next: number } = { next: ROOT + 1 }) {
    this.counter = counter;
  }

  of(item: object): number {
    if (this.#adopted.length > 0) this.#takeAdopted();
    let number = this.#numbers.get(item);
    if (number === undefined) this.#numbers.set(item, number = this.counter.next++);
    return number;
  }

  /** Gives objects the numbers that they had in a save. They are only read if a number is asked for. */
  adopt(numbered: Iterable<readonly [unknown, number]>): void {
    this.#adopted.push(numbered);
  }

  #takeAdopted(): void {
    for (const numbered of this.#adopted.splice(0)) {
      for (const { 0: item, 1: number } of numbered) {
        if (typeof item !== "object" || item === null) continue;
        // Two records can give one object, and its number must stay below those of all that hold it.
        if (number < (this.#numbers.get(item) ?? Infinity)) this.#numbers.set(item, number);
      }
    }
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
