/** A session's save on disk, with the one before it as a backup. */
import { existsSync, renameSync } from "node:fs";
import { AnselmeError, type Restored, type Session } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { bytesFor, readBytes } from "../io/read.ts";
import { fileError } from "../io/system_error.ts";
import { removeLeftovers, writeFileAtomic } from "../io/write.ts";
import type { Story } from "../story/story.ts";
import { startSession } from "./session.ts";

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
  readonly #story: Story;
  /** What the file holds. Writing that again would only spoil the backup. */
  #content: string | undefined;

  constructor(path: string, story: Story) {
    this.path = path;
    this.backupPath = `${path}.bak`;
    this.#story = story;
  }

  /** Gives nothing if there is no save yet. Throws a `RefusedSave`. */
  resume(session: Session): Restored | undefined {
    removeLeftovers(this.path);
    removeLeftovers(this.backupPath);
    if (!existsSync(this.path)) return undefined;
    const result = this.#restore(this.path, session);
    if ("cause" in result) throw new RefusedSave(this, result.cause, this.#backupOpens());
    this.#content = result.content;
    return result.restored;
  }

  /** Puts the backup in the place of a refused save, and gives the name that one is kept under. */
  recoverBackup(): string {
    const kept = unusedPath(this.path, ".refused");
    try {
      renameSync(this.path, kept);
      renameSync(this.backupPath, this.path);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
    return kept;
  }

  write(content: string): void {
    if (content === this.#content) return;
    writeFileAtomic(this.path, content, { backup: this.backupPath });
    this.#content = content;
  }

  #restore(
    path: string,
    session: Session,
  ): { content: string; restored: Restored } | { cause: string } {
    const { saveSize } = this.#story.settings.limits;
    const bytes = readBytes(path, bytesFor(saveSize));
    if (!bytes) return { cause: `It is longer than --max-save-size, ${saveSize} characters.` };
    const content = new TextDecoder().decode(bytes);
    try {
      return { content, restored: session.restore(content) };
    } catch (error) {
      if (!(error instanceof AnselmeError) || !/save/.test(error.diagnostic.code)) throw error;
      return { cause: error.diagnostic.message };
    }
  }

  #backupOpens(): boolean {
    try {
      return "restored" in this.#restore(this.backupPath, startSession(this.#story));
    } catch (error) {
      if (error instanceof UsageError) return false;
      throw error;
    }
  }
}

/** `inn.save`, or else `inn-2.save`, and so on. */
export function unusedPath(stem: string, extension: string): string {
  let path = stem + extension;
  for (let number = 2; existsSync(path); number++) path = `${stem}-${number}${extension}`;
  return path;
}
