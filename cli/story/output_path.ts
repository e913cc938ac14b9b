/** Checks a path that a command is about to write to. */
import { existsSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { fileError } from "../io/system_error.ts";
import type { Story } from "./story.ts";

/** The file that writing to `path` would replace. Throws a `UsageError` if none can be there. */
export function statOutput(path: string): Stats | undefined {
  try {
    statSync(dirname(path));
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw { code: "EISDIR" };
    return stats;
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Refuses, before a long search, a path that cannot be written or that holds a writer's work. */
export function checkOutputPath(path: string, story: Story): void {
  if (!statOutput(path)?.isFile()) return;
  const isSource = [story.entry, story.host, story.translation].some((source) => {
    const own = source && story.displayPath(source.name);
    return own && existsSync(own) && realpathSync(own) === realpathSync(path);
  });
  if (basename(path) === PROJECT_FILE) {
    throw new UsageError(`Writing to ${path} would replace a project. Name another file.`);
  }
  if (isSource || extname(path).toLowerCase() === ".ans") {
    throw new UsageError(`Writing to ${path} would replace a story. Name another file.`);
  }
}
