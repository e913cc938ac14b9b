/** Finding every file that a story may load, so that none is missing once it has shipped. */
import { readdirSync, statSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import picomatch from "picomatch";
import { type Diagnostic, reachedFiles } from "../../mod.ts";
import { UsageError } from "../frame/exit.ts";
import { fileError } from "../io/system_error.ts";
import type { Source, Story } from "../story/story.ts";

export const COMPUTED_PATH = "computed-path";

const INCLUDE_HINT = 'pack the files that it can be, as in `--include "chapters/*.ans"`';

/** The same for every path and link to one file, and nothing if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** The names of the files below `root`, without hidden ones and installed packages. */
function namesBelow(root: string): string[] {
  const names: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        (entry.isDirectory() ? folders : names).push(posix.join(folder, entry.name));
      }
    } catch (error) {
      throw fileError("read", join(root, folder), error);
    }
  }
  return names.sort();
}

/** Reads the files that match. A pattern may start from the story's root or the current folder. */
export function includeFiles(story: Story, root: string, patterns: readonly string[]): void {
  const names = patterns.length > 0 ? namesBelow(root) : [];
  for (const pattern of patterns) {
    const matches = pattern === "" ? () => false : picomatch(pattern.replaceAll(sep, "/"));
    const fromHere = (name: string): string => relative(".", join(root, name)).replaceAll(sep, "/");
    const found = names.filter((name) => matches(name) || matches(fromHere(name)));
    if (found.length === 0) {
      throw new UsageError(
        `--include "${pattern}" matches no file below ${root}.`,
        'a pattern looks like "chapters/*.ans", or "**/*.ans" for every folder',
      );
    }
    for (const name of found) story.read(name);
  }
}

/**
 * Parses `sources` and the files read so far, and reads all that they load by a path that is
 * written out. Gives a warning for each `load` that could not be followed.
 */
export function followLoads(story: Story, sources: readonly Source[]): Diagnostic[] {
  const programs = [...sources, ...story.loaded.values()].map((source) => story.program(source));
  return reachedFiles(programs, story.load).warnings.map((warning) =>
    story.locate(warning.code === COMPUTED_PATH ? { ...warning, hint: INCLUDE_HINT } : warning)
  );
}
