/** Writing a file so that, whenever the process or the machine stops, it is whole: old or new. */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  linkSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { namesIn } from "./folders.ts";
import { isReadOnly, renamePatiently } from "./rename.ts";
import { errorCode, fileError } from "./system_error.ts";

export interface WriteOptions {
  /** Where to keep the content that is being replaced. */
  readonly backup?: string;
  /** Permissions; by default those of the file that is being replaced. */
  readonly mode?: number;
  /** Called at the last moment. It may throw to leave the file as it is. */
  readonly beforeReplacing?: () => void;
}

/** Throws a `UsageError` that names the cause, and then leaves the file as it was. */
export function writeFileAtomic(
  path: string,
  data: string | Uint8Array,
  { backup, mode, beforeReplacing }: WriteOptions = {},
): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
    if (old && !old.isFile()) return writeFileSync(path, data);
    // A rename would get round the file's own permissions.
    if (isReadOnly(path)) throw new Error("it is read-only");
    if (old) accessSync(path, constants.W_OK);
    const target = old ? realpathSync(path) : path;
    withTemporary(target, (fresh) => {
      writeSynced(fresh, data, mode ?? old?.mode);
      beforeReplacing?.();
      if (old && backup) replaceKeeping(target, fresh, backup);
      else renamePatiently(fresh, target);
    });
    syncFolder(dirname(target));
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** `inn.save`, or else `inn-2.save`, and so on. */
export function unusedPath(
  stem: string,
  extension: string,
  isTaken: (path: string) => boolean = existsSync,
): string {
  let path = stem + extension;
  for (let number = 2; isTaken(path); number++) path = `${stem}-${number}${extension}`;
  return path;
}

/** Removes the temporary files that killed processes left beside `path`. */
export function removeLeftovers(path: string): void {
  try {
    for (const name of namesIn(dirname(path))) {
      const [, owner, pid] = /^\.(.*)\.(\d+)\.tmp$/.exec(name) ?? [];
      if (owner === basename(path) && !isRunning(Number(pid))) {
        rmSync(join(dirname(path), name));
      }
    }
  } catch {
    // Leftovers do no harm, and a folder that cannot be used is reported when it is written to.
  }
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

/** An earlier backup is given up only once the new file is in place. */
function replaceKeeping(target: string, fresh: string, backup: string): void {
  withTemporary(backup, (copy) => {
    duplicate(target, copy);
    const isFirst = !existsSync(backup);
    if (isFirst) renamePatiently(copy, backup);
    renamePatiently(fresh, target);
    try {
      if (!isFirst) renamePatiently(copy, backup);
    } catch {
      // The file is written, which is what matters. The backup stays whole, and one write older.
    }
  });
}

function withTemporary(beside: string, use: (temporary: string) => void): void {
  const temporary = join(dirname(beside), `.${basename(beside)}.${process.pid}.tmp`);
  rmSync(temporary, { force: true });
  try {
    use(temporary);
  } finally {
    try {
      // Also after success: renaming a link onto another link to the same file leaves both.
      rmSync(temporary, { force: true });
    } catch {
      // Whatever blocked the rename may block this too, and that is the error to report.
    }
  }
}

function writeSynced(path: string, data: string | Uint8Array, mode?: number): void {
  const descriptor = openSync(path, "wx", mode === undefined ? 0o666 : mode & 0o777);
  try {
    writeFileSync(descriptor, data);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A link takes no space and no time, but not every file system has them. */
function duplicate(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    writeSynced(to, readFileSync(from));
  }
}

/** Makes the rename itself survive a power cut. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch {
    // Windows and some network drives cannot sync a folder.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
