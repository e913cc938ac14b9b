/** Writing a file so that, whenever the process or the machine stops, it is whole: old or new. */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { errorCode, fileError } from "./system_error.ts";

export interface WriteOptions {
  /** Where to keep the content that is being replaced. */
  readonly backup?: string;
  /** Permissions; by default those of the file that is being replaced. */
  readonly mode?: number;
}

/** Throws a `UsageError` that names the cause, and then leaves the file as it was. */
export function writeFileAtomic(
  path: string,
  data: string | Uint8Array,
  { backup, mode }: WriteOptions = {},
): void {
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
    if (old && !old.isFile()) return fs.writeFileSync(path, data);
    const target = old ? fs.realpathSync(path) : path;
    replace(target, (temporary) => {
      writeSynced(temporary, data, mode ?? old?.mode);
      if (old && backup) replace(backup, (copy) => duplicate(target, copy));
    });
    syncFolder(dirname(target));
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Removes the temporary files that killed processes left beside `path`. */
export function removeLeftovers(path: string): void {
  try {
    for (const name of fs.readdirSync(dirname(path))) {
      const [, owner, pid] = /^\.(.*)\.(\d+)\.tmp$/.exec(name) ?? [];
      if (owner === basename(path) && !isRunning(Number(pid))) {
        fs.rmSync(join(dirname(path), name));
      }
    }
  } catch {
    // Leftovers do no harm, and a folder that cannot be used is reported when it is written to.
  }
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

function replace(target: string, fill: (temporary: string) => void): void {
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    fs.rmSync(temporary, { force: true });
    fill(temporary);
    fs.renameSync(temporary, target);
  } finally {
    // Also after success: renaming a link onto another link to the same file leaves both.
    fs.rmSync(temporary, { force: true });
  }
}

function writeSynced(path: string, data: string | Uint8Array, mode?: number): void {
  const descriptor = fs.openSync(path, "wx", mode === undefined ? 0o666 : mode & 0o777);
  try {
    fs.writeFileSync(descriptor, data);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A link takes no space and no time, but not every file system has them. */
function duplicate(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch {
    writeSynced(to, fs.readFileSync(from));
  }
}

/** Makes the rename itself survive a power cut. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, "r");
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network drives cannot sync a folder.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
