/** The last lines and chosen options. They take their host form only when they are asked for. */
import { ShownLine } from "../api/events.ts";
import type { HistoryItem } from "../snapshot/snapshot.ts";
import type { Branch } from "../vm/branch.ts";
import type { Menu } from "../vm/buffer.ts";
import { answerTo } from "../vm/questions.ts";
import { EMPTY_STRUCT, Text } from "../vm/values/value.ts";
import type { HistoryEntry } from "./types.ts";

/** It keeps this many more than it shows, for undo to bring back. */
const SPARE = 256;

/** What a pick leaves in the history: its option, or the question and the answer. */
export function itemsOfPick({ picked, question }: Menu, conversation: string): HistoryItem[] {
  if (!question) return [["chosen", picked!.text, conversation]];
  const answer = new Text([{ text: answerTo(question), tags: EMPTY_STRUCT }], null);
  return [["line", picked!.text, conversation], ["typed", answer, conversation]];
}

export class Scrollback {
  /** How many entries it has had. */
  count = 0;
  readonly length: number;
  #items: HistoryItem[] = [];

  constructor(length: number) {
    this.length = length;
  }

  add(item: HistoryItem): void {
    this.count++;
    // Trimming in bulk keeps each addition cheap.
    if (this.#items.push(item) > 2 * (this.length + SPARE)) {
      this.#items = this.#items.slice(-this.length - SPARE);
    }
  }

  /** Up to `most` of those that it has from before entry number `count`. */
  before(count: number, most: number): HistoryItem[] {
    const end = Math.max(0, this.#items.length - (this.count - count));
    return this.#items.slice(Math.max(0, end - most), end);
  }

  reset(items: readonly HistoryItem[], count: number): void {
    this.#items = [...items];
    this.count = count;
  }

  /** Puts back what `other` has from before the first of its own entries. */
  extend(other: Scrollback): void {
    this.#items = [...other.before(this.count - this.#items.length, Infinity), ...this.#items];
  }

  lastLine(): Text | null {
    const [type, text = null] = this.#items.at(-1) ?? [];
    return type === "line" ? text : null;
  }

  /** `picked` are options whose choice can still be changed. */
  entries(branch: Branch, picked: readonly HistoryItem[]): HistoryEntry[] {
    const items = [...this.before(this.count, this.length), ...picked];
    return items.slice(Math.max(0, items.length - this.length)).map((
      [type, text, conversation],
    ) => ({
      type: type === "typed" ? "chosen" : type,
      ...type === "typed" && { typed: true },
      line: new ShownLine(text, branch),
      ...conversation !== "" && { conversation },
    }));
  }
}
