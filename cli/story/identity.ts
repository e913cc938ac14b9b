/** Tells whether two paths lead to the same file. */
import { statSync } from "node:fs";

/** The same for every path and link to one file, and nothing if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
