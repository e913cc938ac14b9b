/** Files that are named on the command line, because the story computes their paths. */
import { readdirSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import picomatch from "picomatch";
import { UsageError } from "../io/exit.ts";
import { fileError } from "../io/system_error.ts";
import type { Story } from "./story.ts";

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
