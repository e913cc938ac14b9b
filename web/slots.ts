/** Games that the player has put by, and those that another tab would have lost. */
import type { Shelf } from "./shelf.ts";

export interface SlotLabel {
  /** Milliseconds since 1970. */
  readonly time: number;
  /** The last words that were shown. */
  readonly words?: string;
  readonly isFromOtherTab?: boolean;
}

export interface Slot extends SlotLabel {
  readonly save: string;
  remove(): void;
}

const START = "slot ";

/** Tells whether it worked. Each slot has a key of its own, so no tab can write over another's. */
export function addSlot(shelf: Shelf, save: string, label: Omit<SlotLabel, "time">): boolean {
  const key = START + crypto.getRandomValues(new Uint32Array(2)).join("-");
  return shelf.write(key, `${JSON.stringify({ time: Date.now(), ...label })}\n${save}`);
}

/** The newest comes first. */
export function slotsOn(shelves: readonly Shelf[]): Slot[] {
  return shelves
    .flatMap((shelf) => shelf.namesAfter(START).map((name) => readSlot(shelf, START + name)))
    .sort((a, b) => b.time - a.time);
}

function readSlot(shelf: Shelf, key: string): Slot {
  const text = shelf.read(key) ?? "";
  const end = text.indexOf("\n") + 1;
  const label = readLabel(text.slice(0, end));
  return { ...label, save: text.slice(end), remove: () => shelf.remove(key) };
}

/** A slot whose label is damaged is still listed, as its game may be sound. */
function readLabel(json: string): SlotLabel {
  try {
    const { time, words = "", isFromOtherTab } = JSON.parse(json);
    return { time: new Date(time).getTime() || 0, words: String(words), isFromOtherTab };
  } catch {
    return { time: 0 };
  }
}
