/** Keeping a journal small when a game talks to its story at every frame. */
import type { Input } from "./inputs.ts";

/** A turn with no more inputs than this is always kept. */
const FEW = 8;
/** In characters of a save: what any turn may take, and what all the turns beyond that may take together. */
const FREE = 200;
const ALLOWANCE = 300_000;
/** What an input costs that has come before. */
const REPEAT = 3;

/** With more inputs since the last choice, a session takes a snapshot and forgets them. */
export const MOST_INPUTS = 2000;

export class Bulk {
  spent: number;
  readonly #known = new Map<string, Input>();

  constructor(spent: number) {
    this.spent = spent;
  }

  /** The inputs of a turn as the journal keeps them, or null if it has no room for them. */
  keep(inputs: readonly Input[]): readonly Input[] | null {
    if (inputs.length <= FEW) return inputs;
    const room = FREE + ALLOWANCE - this.spent;
    let size = inputs.length * REPEAT;
    const added = new Map<string, Input>();
    const kept = [];
    for (const input of inputs) {
      if (size > room) return null;
      const key = JSON.stringify(input);
      const known = this.#known.get(key) ?? added.get(key);
      if (known === undefined) added.set(key, input);
      size += known === undefined ? key.length : 0;
      kept.push(known ?? input);
    }
    if (size > room) return null;
    this.spent += Math.max(0, size - FREE);
    if (this.#known.size * REPEAT < ALLOWANCE) {
      added.forEach((input, key) => this.#known.set(key, input));
    }
    return kept;
  }
}
