/**
 * The earlier places that a session keeps. Undo starts from them, and so does a player whose place
 * an update has removed. They lie close together near the present, and ever further apart before it.
 */
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { Call } from "./inputs.ts";

/** What the game has had of one script's event. */
export interface Delivery {
  readonly name: string;
  readonly isDelivered: boolean;
  /** The call whose custom event the script has not got past. */
  readonly call: Call | null;
}

/** Tells translations apart. That takes reading all of one, so it waits for a save or a restore. */
export interface Language {
  readonly id: string;
}

/** Where in the journal a snapshot stands, and all that a session needs beside it. */
export interface Position {
  /** It grows with each event. */
  readonly serial: number;
  /** The choices before it, and since the last of those, the inputs, events and random numbers. */
  readonly turn: number;
  readonly inputs: number;
  readonly shown: number;
  readonly events: number;
  readonly draws: number;
  /** The random numbers before the last choice. */
  readonly drawn: number;
  /** How many entries the history has had. */
  readonly lines: number;
  /** A digest of the words of the waiting event. */
  readonly words: number;
  /** Whether it is the menu at which choice `turn + 1` was made. */
  readonly isMenu: boolean;
  readonly version: string | number | null;
  readonly language: Language;
  readonly deliveries: readonly Delivery[];
}

export class Moment {
  declare readonly position: Position;
  /** How it was last spelt: as its difference from the moment after it. */
  patch: { readonly base: Moment; readonly text: string } | null = null;
  #write: (() => Snapshot | null) | null;
  #snapshot: Snapshot | null = null;

  constructor(position: Position, write: () => Snapshot | null) {
    this.position = position;
    this.#write = write;
  }

  /** Until its snapshot is asked for, it keeps all that has changed since from being forgotten. */
  get isPending(): boolean {
    return this.#write !== null && this.patch === null;
  }

  /** Null if it turns out to hold something that no snapshot can. */
  snapshot(): Snapshot | null {
    if (this.#write !== null) this.#snapshot = this.#write();
    this.#write = null;
    return this.#snapshot;
  }
}

const KEPT = { events: 4, menus: 16, places: 48 };

/** Only those that keep each gap shorter than its own age. Both lists are oldest first. */
export function thinned(
  moments: readonly Moment[],
  isWanted: (moment: Moment) => boolean = () => false,
): Moment[] {
  const kept: Moment[] = [];
  const now = moments.at(-1)?.position.serial ?? 0;
  let later = Infinity;
  for (let at = moments.length - 1; at >= 0; at--) {
    const { serial } = moments[at].position;
    const gap = later - (at === 0 ? -Infinity : moments[at - 1].position.serial);
    if (!isWanted(moments[at]) && gap <= now - serial) continue;
    kept.push(moments[at]);
    later = serial;
  }
  return kept.reverse();
}

/** The last events and menus, the last visit to each of the last menus, and fewer and fewer before. */
export function selected(moments: readonly Moment[]): Moment[] {
  const places = new Set<number>();
  let [events, menus] = [0, 0];
  return thinned(moments, ({ position: { isMenu, words } }) => {
    const isNewPlace = isMenu && places.size < KEPT.places && !places.has(words);
    if (isNewPlace) places.add(words);
    const isRecentMenu = isMenu && ++menus <= KEPT.menus;
    return ++events <= KEPT.events || isRecentMenu || isNewPlace;
  });
}

const THIN_EVERY = 32;
/** A moment that is kept for longer than this many events has its snapshot written. */
const LONGEST_PENDING = 4096;
/** Playing on may cost this many records for each event, in snapshots that nobody has asked for. */
const RECORDS_PER_EVENT = 4;

export class Timeline {
  moments: Moment[];
  #added = 0;
  /** The records that may still be written unasked. */
  #credit = 1;

  constructor(moments: readonly Moment[] = []) {
    this.moments = [...moments];
  }

  /** Snapshots that were written for a save count too: more of them would add little. */
  spend(records: number): void {
    this.#credit = Math.max(this.#credit - records, -8 * records);
  }

  add(moment: Moment): void {
    const { serial } = moment.position;
    if (this.moments.at(-1)?.position.serial === serial) this.moments.pop();
    this.moments.push(moment);
    if (++this.#added % THIN_EVERY !== 0) return;
    this.#credit = Math.min(
      this.#credit + THIN_EVERY * RECORDS_PER_EVENT,
      LONGEST_PENDING * RECORDS_PER_EVENT,
    );
    this.moments = selected(this.moments).filter((old) =>
      !old.isPending || serial - old.position.serial < LONGEST_PENDING ||
      (this.#credit > 0 && old.snapshot() !== null)
    );
  }
}
