/**
 * Windows and macOS find a file whatever the case of its letters, and macOS however its accents are
 * stored. So that a story which plays there plays everywhere, its files are found that way too.
 */

/** The same for all the spellings of a path. */
export function foldedPath(path: string): string {
  return path.toLowerCase().normalize();
}

/**
 * `load` looks beside a file before it looks at the root. Whether that second look may find a file
 * that is spelt exactly, which another spelling of `path` must not hide.
 */
export function hidesExactFile(path: string, exists: (path: string) => boolean): boolean {
  const steps = path.split("/");
  return steps.some((_, start) => start > 0 && exists(steps.slice(start).join("/")));
}

/** A compiled story's files by their paths, where `get` takes any spelling. */
export class PackedFiles<T> extends Map<string, T> {
  override get(path: string): T | undefined {
    if (this.has(path) || hidesExactFile(path, (other) => this.has(other))) return super.get(path);
    const folded = foldedPath(path);
    return [...this].find(([name]) => foldedPath(name) === folded)?.[1];
  }
}
