/** Letting one process at a time look at a file and then replace it. */
import { closeSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import process from "node:process";
import { sleep } from "./sleep.ts";
import { errorCode } from "./system_error.ts";
import { isRunning } from "./write.ts";

const PAUSE_MS = 10;
/** Longer than any write. After it, the lock's owner is taken to be stuck. */
const PATIENCE_MS = 5000;

/** Where no lock can be made, `work` runs without: its own writing then names the cause. */
export function withLock<T>(path: string, work: () => T): T {
  const lock = resolve(dirname(path), `.${basename(path)}.lock`);
  const deadline = Date.now() + PATIENCE_MS;
  while (!tryLocking(lock) && Date.now() < deadline) {
    if (!isAbandoned(lock) || !release(lock)) sleep(PAUSE_MS);
  }
  try {
    return work();
  } finally {
    release(lock);
  }
}

/** Tells whether there is no need to wait. */
function tryLocking(lock: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(lock, "wx");
    writeSync(descriptor, String(process.pid));
    return true;
  } catch (error) {
    return errorCode(error) !== "EEXIST";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isAbandoned(lock: string): boolean {
  try {
    const owner = readFileSync(lock, "utf8");
    // An owner that has just ended has handed the lock on, so it is read again.
    return Number(owner) > 0 && !isRunning(Number(owner)) && readFileSync(lock, "utf8") === owner;
  } catch {
    return false;
  }
}

function release(lock: string): boolean {
  try {
    rmSync(lock, { force: true });
    return true;
  } catch {
    return false;
  }
}
