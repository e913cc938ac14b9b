/**
 * The one policy on the saves that a player keeps beside the current one, in files or in a browser.
 *
 * - A save that an update carries over is kept as `before-update-N`. When its story is put back, it
 *   is the player's game again.
 * - The game that such a rollback displaces is kept as `set-aside-N`. When its story is put back,
 *   it is the player's game again only if it has got further on the same way.
 * - Where each of the two games has choices that the other lacks, the player can have the other.
 *
 * Nothing here writes. A player does the `Filing` just before it first writes over the save.
 */
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Session } from "../../session/session.ts";
import type { Restored } from "../../session/types.ts";
import { headOf } from "./edition.ts";
import { type Response, responsesOf } from "./responses.ts";

const MOST_KEPT = 5;
const KEPT_NAME = /^(before-update|set-aside)-([1-9]\d{0,8})$/;

type Kind = "before-update" | "set-aside";

export interface StoredSaves {
  readonly save: string;
  /** By name. */
  readonly kept: ReadonlyMap<string, string>;
}

/** What to store, then the new save, then what to remove: in that order a crash loses nothing. */
export interface Filing {
  readonly add: ReadonlyMap<string, string>;
  readonly remove: readonly string[];
  /** The save, if it is of version 1. The release that wrote it cannot read what replaces it. */
  readonly version1?: string;
}

/** What the player is told. */
export interface Resumed {
  readonly restored: Restored;
  /** Whether the game is one that was kept, whose story has been put back. */
  readonly isReturn: boolean;
  /** A game that was not taken, and has choices that this one lacks. */
  readonly other?: { readonly name: string; readonly choices: number };
}

export interface Resumption extends Resumed {
  readonly filing: Filing;
}

export interface ResumeOptions {
  readonly edition?: string;
  /** Takes the game that was `other` without this. */
  readonly takesOther?: boolean;
  /** As for `restore`. A writer who asks for it undoes edits too, and means no rollback by that. */
  readonly replay?: boolean;
}

/** The choices of a game. Those that the story has no place for are only counted. */
interface Way {
  readonly choices: readonly Response[];
  readonly length: number;
}

const numberOf = (name: string): number => Number(KEPT_NAME.exec(name)?.[2] ?? 0);

/** Those of `names` that are kept saves, newest first. */
export function keptNames(names: Iterable<string>): string[] {
  return [...names].filter((name) => KEPT_NAME.test(name))
    .sort((a, b) => numberOf(b) - numberOf(a));
}

/** Whether `restore` threw this because of the save, and not because of the story. */
export function isRefusal(error: unknown): error is AnselmeError {
  return error instanceof AnselmeError && error.diagnostic.code.includes("save");
}

export function isOtherStory(error: unknown): boolean {
  return isRefusal(error) && error.diagnostic.code === "save-other-story";
}

function wayOf(session: Session, { lost }: Restored): Way {
  const choices = responsesOf(session);
  return { choices, length: choices.length + lost };
}

function goesBeyond(way: Way, other: Way): boolean {
  return way.length > other.length ||
    way.choices.some((choice, index) => choice !== (other.choices[index] ?? choice));
}

/** Brings `session` to the player's game. Throws what `restore` throws. */
export function resume(session: Session, stored: StoredSaves, options: ResumeOptions): Resumption {
  const { save, kept } = stored;
  const { edition, replay, takesOther = false } = options;
  let restored: Restored;
  try {
    restored = session.restore(save, { replay });
  } catch (error) {
    // An update may have renamed the story, so that the old one takes its save for a stranger's.
    const found = isOtherStory(error) ? findKept(session, kept, options) : undefined;
    if (!found) throw error;
    const filing = filed(stored, "set-aside", found.name, true);
    return { restored: found.restored, isReturn: true, filing };
  }
  const saved = headOf(save).edition;
  const isUnchanged = restored.outcome === "exact" && (saved ?? edition) === (edition ?? saved);
  if (isUnchanged || restored.obstacle?.cause === "imported") {
    return { restored, isReturn: false, filing: filed(stored) };
  }
  const current = wayOf(session, restored);
  const found = findKept(session, kept, options, () => session.restore(save));
  if (!found) return { restored, isReturn: false, filing: filed(stored, "before-update") };

  const isRollback = found.name.startsWith("before-update");
  const [isAhead, isBehind] = [goesBeyond(current, found.way), goesBeyond(found.way, current)];
  const isReturn = (isRollback || (isBehind && !isAhead)) !== takesOther;
  const filing = filed(stored, isRollback ? "set-aside" : "before-update", found.name, isReturn);
  if (isReturn) {
    const other = isAhead
      ? { name: [...filing.add.keys()][0], choices: current.length }
      : undefined;
    return { restored: found.restored, isReturn, other, filing };
  }
  const other = isBehind ? { name: setAside(found.name), choices: found.way.length } : undefined;
  return { restored: session.restore(save), isReturn, other, filing };
}

/** Leaves `session` at the newest kept save that was made with this very story, if there is one. */
function findKept(
  session: Session,
  kept: StoredSaves["kept"],
  { edition, replay }: ResumeOptions,
  goBack?: () => void,
): { name: string; restored: Restored; way: Way } | undefined {
  const names = replay ? [] : keptNames(kept.keys())
    .filter((name) => (headOf(kept.get(name)!).edition ?? edition) === edition);
  for (const name of names) {
    try {
      const restored = session.restore(kept.get(name)!);
      if (restored.outcome === "exact") return { name, restored, way: wayOf(session, restored) };
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  if (names.length > 0) goBack?.();
  return undefined;
}

const setAside = (name: string): string => `set-aside-${numberOf(name)}`;

/**
 * Keeps the save as one of this `kind`, under the first name in `add`. The story is that of the kept
 * save `found`, so neither that one nor a later one is any longer from before an update.
 */
function filed({ save, kept }: StoredSaves, kind?: Kind, found?: string, isTaken = false): Filing {
  const version1 = headOf(save).isVersion1 ? save : undefined;
  if (kind === undefined) return { add: new Map(), remove: [], version1 };
  const names = keptNames(kept.keys());
  const add = new Map([[`${kind}-${numberOf(names[0] ?? "") + 1}`, save]]);
  // A twin is from a filing that was done, for a save that then could not be written.
  const staying = names.filter((name) => !(isTaken && name === found) && kept.get(name) !== save)
    .slice(0, MOST_KEPT - 1);
  const moved = staying.filter((name) =>
    found !== undefined && numberOf(name) >= numberOf(found) && name !== setAside(name)
  );
  for (const name of moved) add.set(setAside(name), kept.get(name)!);
  const remove = names.filter((name) => !staying.includes(name) || moved.includes(name));
  return { add, remove, version1 };
}
