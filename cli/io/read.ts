/** Reading files, never more than a limit allows. */
import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { AnselmeError, decodeSource, type Diagnostic, type Limits } from "../../mod.ts";
import { printDiagnostic } from "./report.ts";
import { entriesIn } from "./folders.ts";
import { fileError } from "./system_error.ts";

const CHUNK_SIZE = 64 * 1024;
const HEAD_SIZE = 2048;

/** The most bytes that this many UTF-16 units can take in a file, byte-order mark included. */
export function bytesFor(characters: number): number {
  return 3 * characters + 3;
}

/** The whole file, or nothing if it has more than `most` bytes. Throws a `UsageError`. */
export function readBytes(path: string, most: number, shownAs = path): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw { code: "EISDIR" };
    if (stats.size > most) return undefined;
    // A pipe or a device has no size, so the count goes on while reading.
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= most;) {
      const chunk = Buffer.allocUnsafe(Math.max(stats.size - total, CHUNK_SIZE));
      const count = readSync(descriptor, chunk, 0, chunk.length, null);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return undefined;
  } catch (error) {
    throw fileError("read", shownAs, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * The start of a file, to tell its kind: a character for each byte, without a byte-order mark or
 * zeros, so that ASCII reads the same in any encoding. Empty if it cannot be read.
 */
export function readHead(path: string): string {
  const head = Buffer.alloc(HEAD_SIZE);
  let descriptor: number | undefined;
  try {
    readSync(descriptor = openSync(path, "r"), head);
  } catch {
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return head.toString("latin1").replaceAll("\0", "").replace(
    /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/,
    "",
  );
}

/** `path` if it is a file, or else the files below it, without hidden ones and backups. */
export function filesBelow(path: string): string[] {
  return naming(path, () => statSync(path)).isDirectory() ? search(path) : [path];
}

/** The path in the system's own error may be absolute, as it is on Windows. */
function naming<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

function search(folder: string): string[] {
  return naming(folder, entriesIn)
    .filter(({ name }) => !/^\.|^node_modules$|~$|\.(bak|orig)$/.test(name))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap((item) => {
      const path = join(folder, item.name);
      if (item.isDirectory()) return search(path);
      // A link to a folder may lead in a circle, and reading a pipe may never end. A broken link
      // is given, for its reader to report.
      const stats = naming(path, () => statSync(path, { throwIfNoEntry: false }));
      return stats?.isFile() ?? true ? [path] : [];
    });
}

export interface TextReading {
  readonly limits: Limits;
  /** The file's name in messages; by default its path. */
  readonly shownAs?: string;
  /** Receives warnings about the encoding; by default they are printed. */
  readonly warn?: (warning: Diagnostic) => void;
  /** The text that an editor holds for a file, if it has not saved it. */
  readonly unsaved?: (path: string) => string | undefined;
}

/** A text file in any encoding that writers' editors produce. */
export function readText(path: string, reading: TextReading): string {
  const shownAs = reading.shownAs ?? path;
  return reading.unsaved?.(path) ?? decodeText(
    readBytes(path, bytesFor(reading.limits.sourceSize), shownAs),
    shownAs,
    reading,
  );
}

/** `bytes` is nothing for a source that was too large to read. */
export function decodeText(
  bytes: Uint8Array | undefined,
  name: string,
  { limits, warn = printDiagnostic }: TextReading,
): string {
  if (!bytes) {
    throw new AnselmeError({
      severity: "error",
      code: "limit-source-size",
      message: `This source is longer than ${limits.sourceSize} characters.`,
      hint: "If this is intended, raise the limit with `--max-source-size`.",
      file: name,
      line: 1,
      column: 1,
      stack: [],
    });
  }
  const { text, warnings } = decodeSource(bytes, name);
  for (const warning of warnings) warn(warning);
  return text;
}
