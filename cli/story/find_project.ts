/** Looking for `anselme.json`. It is all that a story without a project pays for projects. */
import { type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { PROJECT_FILE } from "../../core/tools/mod.ts";

/** Nothing for a path that cannot be looked at: reading it says what is wrong. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The nearest project's file in or above `path`. A path that leads nowhere is in no project. */
export function findProject(path: string): string | undefined {
  const stats = path === "-" ? undefined : statOf(path);
  if (stats === undefined) return undefined;
  for (let folder = stats.isDirectory() ? path : dirname(path);; folder = join(folder, "..")) {
    const file = join(folder, PROJECT_FILE);
    if (statOf(file)?.isFile()) return file;
    if (resolve(folder) === resolve(folder, "..")) return undefined;
  }
}
