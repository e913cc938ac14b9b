/** The turns of a journal, as a list that never changes: taking one back or adding one costs nothing. */
import type { Fingerprint } from "./fingerprint.ts";
import type { Input } from "./inputs.ts";

/** All that came from outside up to a choice, and that choice. */
export interface Turn {
  /** Null if they were too many to keep, or the game did something that no journal can hold. */
  readonly inputs: readonly Input[] | null;
  readonly pick: Fingerprint;
  /** How many random numbers it drew. */
  readonly draws: number;
}

/** Turns that are still as a save spelt them, and are only read when they are asked for. */
export interface PackedTurns {
  slice(start: number, end: number): Turn[];
}

export class Turns {
  static readonly NONE: Turns = new Turns(0, null, null, null);
  declare readonly length: number;
  declare readonly previous: Turns | null;
  readonly #last: Turn | null;
  readonly #packed: PackedTurns | null;

  private constructor(
    length: number,
    previous: Turns | null,
    last: Turn | null,
    packed: PackedTurns | null,
  ) {
    this.length = length;
    this.previous = previous;
    this.#last = last;
    this.#packed = packed;
  }

  static packed(packed: PackedTurns, length: number): Turns {
    return new Turns(length, null, null, packed);
  }

  with(turn: Turn): Turns {
    return new Turns(this.length + 1, this, turn, null);
  }

  /** The first `count`. */
  take(count: number): Turns {
    if (count >= this.length) return this;
    let turns = this.previous ?? this;
    while (turns.length > count && turns.previous !== null) turns = turns.previous;
    return turns.length === count ? turns : Turns.packed(turns.#packed!, count);
  }

  /** Those from number `start` on, counted from 0. */
  from(start: number): Turn[] {
    const later: Turn[] = [];
    let rest = this.take(this.length);
    for (; rest.length > start && rest.previous !== null; rest = rest.previous) {
      later.push(rest.#last!);
    }
    return (rest.length > start ? rest.#packed!.slice(start, rest.length) : []).concat(
      later.reverse(),
    );
  }

  at(index: number): Turn | undefined {
    return this.take(index + 1).from(index)[0];
  }
}
