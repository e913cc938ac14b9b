/**
 * Listing and making folders. The paths are made absolute, because Bun for Windows fails on `.`
 * and `..` in both, at least in Wine.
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
