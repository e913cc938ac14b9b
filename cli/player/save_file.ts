/** A session's save on disk, with the one before it as a backup, and those that updates or a second player left. */
import { existsSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { defaultLimits, type Limits, type Session } from "../../mod.ts";
import {
  type Filing,
  isRefusal,
  keptNames,
  resume,
  type Resumed,
  type ResumeOptions,
  type StoredSaves,
  withEdition,
} from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { namesIn } from "../io/folders.ts";
import { withLock } from "../io/lock.ts";
import { bytesFor, readBytes, readHead } from "../io/read.ts";
import { renamePatiently } from "../io/rename.ts";
import { shellPath } from "../io/shell.ts";
import { fileError } from "../io/system_error.ts";
import { removeLeftovers, unusedPath, writeFileAtomic } from "../io/write.ts";
import type { Story } from "../story/story.ts";
import { startSession } from "./session.ts";

const OTHER_GAME = /^other-\d+$/;
const SAVE_START = '{"format":"anselme-';

/** A save that cannot be resumed. It is never written to. */
export class RefusedSave extends UsageError {
  readonly backupOpens: boolean;

  constructor({ path, backupPath }: SaveFile, cause: string, backupOpens: boolean) {
    const way = backupOpens
      ? `The save before it is sound: go on from there with --save ${backupPath}`
      : "To start over, move it away or save to another file.";
    super(`Cannot resume from ${path}. ${cause}`, `The file was left as it is. ${way}`);
    this.backupOpens = backupOpens;
  }
}

export class SaveFile {
  readonly path: string;
  readonly backupPath: string;
  readonly #edition: string | undefined;
  /** As it was when first resumed, which is where each of `watch`'s runs starts. */
  #stored: StoredSaves | null | undefined;
  /** What this program last read or wrote. Writing that again would only spoil the backup. */
  #content: string | undefined;
  #hasWritten = false;
  #limits = defaultLimits;
  /** To be done when the save is first written over. */
  #filing: Filing | undefined;
  /** While it holds, the file is left as it is. */
  #isHeld: (() => boolean) | undefined;

  constructor(path: string, edition?: string) {
    this.path = path;
    this.backupPath = unusedPath(path, ".bak", isForeign);
    this.#edition = edition;
  }

  keptPath(name: string): string {
    return `${this.path}.${name}`;
  }

  /** Gives nothing if there is no save yet. Throws a `RefusedSave`. */
  resume(story: Story, session: Session, options: ResumeOptions = {}): Resumed | undefined {
    try {
      if (this.#stored === undefined) this.#stored = this.#read(story.settings.limits);
      if (this.#stored === null) return undefined;
      const { filing, ...resumed } = resume(session, this.#stored, {
        ...options,
        edition: this.#edition,
      });
      if (!this.#hasWritten) this.#filing = filing;
      // Until the player accepts a loss by choosing, a mended story can still give it all back.
      const { lost, outcome } = resumed.restored;
      const { length } = session.choices;
      const isAtRisk = (lost > 0 || outcome === "stopped") && !options.replay;
      this.#isHeld = isAtRisk ? () => session.choices.length === length : undefined;
      return resumed;
    } catch (error) {
      if (!isRefusal(error) && !(error instanceof OversizedSave)) throw error;
      const cause = isRefusal(error) ? error.diagnostic.message : error.reason;
      throw new RefusedSave(this, cause, this.#backupOpens(story));
    }
  }

  /** Puts the backup in the place of a refused save, and gives the name that one is kept under. */
  recoverBackup(): string {
    const kept = unusedPath(this.path, ".refused");
    try {
      renamePatiently(this.path, kept);
      renamePatiently(this.backupPath, this.path);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
    this.#stored = undefined;
    return kept;
  }

  /** If another program has saved here meanwhile, keeps its game, and gives words that say so. */
  write(save: string): string | undefined {
    if (this.#isHeld?.()) return undefined;
    this.#isHeld = undefined;
    const content = withEdition(save, this.#edition);
    if (content === this.#content) return undefined;
    return withLock(this.path, () => {
      const [own, stored] = [this.#content, this.#current()];
      // The other program has already done what was due for the save that both opened.
      if (stored !== own) this.#filing = undefined;
      if (stored === own || stored === content) return void this.#replace(content);
      const path = this.#otherGame(stored!) ?? this.#keepOtherGame(stored!);
      this.#replace(content);
      // This game has gone on from there, so two programs that take turns leave only one such file.
      const outdated = own && this.#otherGame(own);
      if (outdated) orElse(() => rmSync(outdated), undefined);
      return `Another program has also saved to ${this.path}. Its game is kept: to go on with that one, add --save ${
        shellPath(path)
      }`;
    });
  }

  /** The file that has this program's game. There is none if another has gone on from it. */
  whereabouts(): string | undefined {
    const own = this.#content;
    return orElse(() => this.#current(), own) === own ? this.path : this.#otherGame(own!);
  }

  /** One that cannot be read is given as empty, so that its name is not used again. */
  keptSaves(limits: Limits): Map<string, string> {
    const read = (name: string): string => orElse(() => readSave(this.keptPath(name), limits), "");
    return new Map(keptNames(this.#namesBeside()).map((name) => [name, read(name)]));
  }

  /** A file that has been removed holds nothing that could be lost. */
  #current(): string | undefined {
    return existsSync(this.path) ? readSave(this.path, this.#limits) : this.#content;
  }

  #otherGame(save: string): string | undefined {
    return this.#namesBeside().filter((name) => OTHER_GAME.test(name))
      .map((name) => this.keptPath(name))
      .find((path) => orElse(() => readSave(path, this.#limits), undefined) === save);
  }

  #keepOtherGame(save: string): string {
    let number = 1;
    while (existsSync(this.keptPath(`other-${number}`))) number++;
    const path = this.keptPath(`other-${number}`);
    writeFileAtomic(path, save);
    return path;
  }

  #replace(content: string): void {
    const { add = [], remove = [], version1 } = this.#filing ?? {};
    if (version1 !== undefined) this.#keepVersion1(version1);
    for (const [name, text] of add) writeFileAtomic(this.keptPath(name), text);
    writeFileAtomic(this.path, content, { backup: this.backupPath });
    [this.#content, this.#filing, this.#hasWritten] = [content, undefined, true];
    for (const name of remove) {
      try {
        rmSync(this.keptPath(name));
      } catch {
        // It is one too many, and the next update tries again.
      }
    }
  }

  /** One that is there is from before the player last went back to the earlier release. */
  #keepVersion1(save: string): void {
    const path = this.keptPath("version-1");
    writeFileAtomic(path, save, { backup: `${path}.bak` });
  }

  #read(limits: Limits): StoredSaves | null {
    this.#limits = limits;
    removeLeftovers(this.path);
    removeLeftovers(this.backupPath);
    if (!existsSync(this.path)) return null;
    const save = this.#content = readSave(this.path, limits);
    return { save, kept: this.keptSaves(limits) };
  }

  #namesBeside(): string[] {
    const start = basename(this.keptPath(""));
    return orElse(() => namesIn(dirname(this.path)), [])
      .filter((name) => name.startsWith(start)).map((name) => name.slice(start.length));
  }

  #backupOpens(story: Story): boolean {
    try {
      startSession(story).restore(readSave(this.backupPath, story.settings.limits));
      return true;
    } catch (error) {
      if (error instanceof UsageError || isRefusal(error)) return false;
      throw error;
    }
  }
}

function orElse<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

class OversizedSave extends UsageError {
  readonly reason: string;

  constructor(path: string, { saveSize }: Limits) {
    const reason = `It is longer than --max-save-size, ${saveSize} characters.`;
    super(`Cannot read ${path}. ${reason}`);
    this.reason = reason;
  }
}

/** Throws a `UsageError`. */
export function readSave(path: string, limits: Limits): string {
  const bytes = readBytes(path, bytesFor(limits.saveSize));
  if (!bytes) throw new OversizedSave(path, limits);
  return new TextDecoder().decode(bytes);
}

/** The save file of a player, which follows the updates of the story. */
export async function openSave(path: string, story: Story): Promise<SaveFile> {
  const edition = story.settings.edition ??
    (await import("../story/reach.ts")).editionOnDisk(story);
  return new SaveFile(path, edition);
}

/** Whether someone's own file has the name of a backup. A save may have been cut short. */
function isForeign(path: string): boolean {
  const head = readHead(path).replace(/\s/g, "");
  return !head.startsWith(SAVE_START) && !SAVE_START.startsWith(head);
}
