/** Files that are named by a flag or a project, because the story computes their paths. */
import { realpathSync } from "node:fs";
import { join, posix, relative, resolve, sep } from "node:path";
import { AnselmeError } from "../../mod.ts";
import { mediaKindOf, type Setting } from "../../core/tools/mod.ts";
import { globMatcher } from "../../web/glob.ts";
import { UsageError } from "../io/exit.ts";
import { entriesIn } from "../io/folders.ts";
import { fileError } from "../io/system_error.ts";
import { isFolder } from "./find_project.ts";
import type { Story } from "./story.ts";

/** A flag's leads from the story's root or the current folder, and a project's from its `folder`. */
export type Pattern = string | Setting & { readonly folder: string };

/** The names of the files below `root`, without hidden ones and installed packages. */
export function namesBelow(root: string): string[] {
  const names: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    try {
      for (const entry of entriesIn(join(root, folder))) {
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        (entry.isDirectory() ? folders : names).push(posix.join(folder, entry.name));
      }
    } catch (error) {
      throw fileError("read", join(root, folder), error);
    }
  }
  return names.sort();
}

/** Whether a pattern takes a file, given by its name from `root`. */
export function matcher(
  pattern: string | { readonly value: string; readonly folder: string },
  root: string,
): (name: string) => boolean {
  const [glob, folders] = typeof pattern === "string"
    ? [pattern.replaceAll(sep, "/"), [root, "."]]
    : [pattern.value, [pattern.folder]];
  if (glob === "") return () => false;
  const tests = folders.map((folder) => matcherFrom(folder, glob, root));
  return (name) => tests.some((matches) => matches(name));
}

/** The folders that a pattern starts with are taken as they are named, whatever signs they have. */
function matcherFrom(folder: string, glob: string, root: string): (name: string) => boolean {
  const cuts = Array.from(glob.matchAll(/\//g), ({ index }) => index + 1);
  const cut = cuts.findLast((at) => isFolder(resolve(folder, glob.slice(0, at)))) ?? 0;
  const start = resolve(folder, glob.slice(0, cut));
  // An absolute pattern may reach the root through other links, or in another spelling.
  const real = (path: string): string => isFolder(path) ? realpathSync.native(path) : path;
  const ways = [[start, root], [real(start), real(root)]];
  const matches = globMatcher(glob.slice(cut));
  return (name) =>
    ways.some(([from, to]) => matches(relative(from, join(to, name)).replaceAll(sep, "/")));
}

/** For each pattern, the names of the files below `root` that it takes. */
export function namesMatching(root: string, patterns: readonly Pattern[]): string[][] {
  const names = patterns.length > 0 ? namesBelow(root) : [];
  return patterns.map((pattern) => names.filter(matcher(pattern, root)));
}

/** Reads the files that match, and refuses a pattern that none does. */
export function includeFiles(story: Story, root: string, patterns: readonly Pattern[]): void {
  namesMatching(root, patterns).forEach((found, index) => {
    if (found.length === 0) throw unmatched(patterns[index], root);
    for (const name of found) {
      if (mediaKindOf(name)) story.includedMedia.add(name);
      else story.read(name);
    }
  });
}

function unmatched(pattern: Pattern, root: string): Error {
  const hint = typeof pattern === "string" && pattern.replaceAll(sep, "/").includes("\\")
    ? "write `/` between folders, not a backslash"
    : 'a pattern looks like "chapters/*.ans", or "**/*.ans" for every folder';
  return typeof pattern === "string"
    ? new UsageError(`--include "${pattern}" matches no file below ${root}.`, hint)
    : new AnselmeError(pattern.fault("This matches no file in or below the entry's folder.", hint));
}
