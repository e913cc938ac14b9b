/**
 * Listing and making folders. Bun for Windows, at least in Wine, fails on a relative path with a dot
 * in these calls, as in `readFileSync` and `writeFileSync`, so paths are made absolute.
 */
import { type Dirent, mkdirSync, readdirSync } from "node:fs";
import { resolve } from "node:path";

export function entriesIn(folder: string): Dirent[] {
  return readdirSync(resolve(folder), { withFileTypes: true });
}

export function namesIn(folder: string): string[] {
  return readdirSync(resolve(folder));
}

/** With those above it. It may be there already. */
export function ensureFolder(folder: string): void {
  mkdirSync(resolve(folder), { recursive: true });
}
