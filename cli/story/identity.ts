/** Tells whether two paths lead to the same file. */
import { statSync } from "node:fs";
import { resolve } from "node:path";

/** The same for every path and link to one file, and nothing if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** The file need not exist yet. */
export function isSameFile(a: string, b: string): boolean {
  return resolve(a) === resolve(b) || (identityOf(a) ?? 0) === identityOf(b);
}
