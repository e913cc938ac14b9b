/**
 * The keys of a large table, in a list that only grows. A short string takes several times the room
 * of its characters, so far down a list each page of them is kept as one string.
 */
import type { Key } from "./value.ts";

const SHIFT = 8;
const PAGE = 1 << SHIFT;
/** The pages before this one stay as they are, which is quicker to read. */
const FIRST_JOINED = 64;
const LONGEST_JOINED = 100;

interface Joined {
  readonly text: string;
  /** Where each key starts, and where the last one ends. */
  readonly bounds: Uint16Array;
}

function joined(keys: readonly Key[]): Joined | undefined {
  const bounds = new Uint16Array(PAGE + 1);
  for (let at = 0; at < PAGE; at++) {
    const key = keys[at];
    if (typeof key !== "string" || key.length > LONGEST_JOINED) return undefined;
    bounds[at + 1] = bounds[at] + key.length;
  }
  return { text: keys.join(""), bounds };
}

export class KeyList {
  /** Only the last may change. */
  readonly #pages: (Key[] | Joined)[];

  constructor(pages: (Key[] | Joined)[] = [[]]) {
    this.#pages = pages;
  }

  get length(): number {
    return (this.#pages.length - 1) * PAGE + this.#last.length;
  }

  get #last(): Key[] {
    return this.#pages[this.#pages.length - 1] as Key[];
  }

  push(key: Key): void {
    const last = this.#last;
    if (last.push(key) < PAGE) return;
    const index = this.#pages.length - 1;
    this.#pages[index] = (index >= FIRST_JOINED && joined(last)) || last.slice();
    this.#pages.push([]);
  }

  at(index: number): Key {
    const page = this.#pages[index >> SHIFT];
    const at = index & (PAGE - 1);
    return Array.isArray(page) ? page[at] : page.text.slice(page.bounds[at], page.bounds[at + 1]);
  }

  copy(): KeyList {
    return new KeyList(this.#pages.with(-1, this.#last.slice()));
  }
}
