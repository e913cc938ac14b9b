/**
 * Renaming a file that another program may hold open. Windows refuses that, and virus scanners,
 * indexers and cloud folders all open a file for a moment just after it is written.
 */
import fs from "node:fs";
import { UsageError } from "./exit.ts";
import { sleep } from "./sleep.ts";
import { errorCode } from "./system_error.ts";

/** Windows gives the last two for a file in use, as well as for one that is forbidden. */
const BLOCKED: readonly (string | undefined)[] = ["EBUSY", "EPERM", "EACCES"];

const PAUSES_MS = [5, 15, 30, 50, 100, 200, 300, 400, 400, 500];

/** Tries for two seconds. What it throws is for `fileError` to word. */
export function renamePatiently(from: string, to: string): void {
  for (let tries = 0;; tries++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!BLOCKED.includes(errorCode(error))) throw error;
      if (tries === PAUSES_MS.length) throw isReadOnly(to) ? new Error("it is read-only") : inUse();
      sleep(PAUSES_MS[tries]);
    }
  }
}

export function isReadOnly(path: string): boolean {
  const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
  return mode !== undefined && (mode & 0o222) === 0;
}

function inUse(): UsageError {
  return new UsageError(
    "another program is using it, or it is protected",
    "close it in any spreadsheet or editor; a virus scanner or a cloud folder can hold it too",
  );
}
