/** A page and its files as a zip archive, with `index.html` at its root. */
import { Buffer } from "node:buffer";
import { type Zippable, zipSync } from "fflate";

/** The other formats are compressed already. */
const COMPRESSIBLE = /\.(html|wav|ttf|otf)$/;

export function buildArchive(page: string, files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const entries: Zippable = {};
  for (const [name, bytes] of [["index.html", Buffer.from(page)] as const, ...files]) {
    entries[name] = [bytes, { level: COMPRESSIBLE.test(name) ? 6 : 0 }];
  }
  // With one date for all, the same story gives the same archive.
  return zipSync(entries, { mtime: new Date(2000, 0, 1) });
}
