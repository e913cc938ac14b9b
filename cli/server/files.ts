/** The files that a client names, which are all below the root. */
import { resolve } from "node:path";
import type { SourceFile } from "../../core/tools/mod.ts";
import type { StoryFolder } from "../story/folder.ts";
import { quoted } from "./params.ts";

/** Its name in the story, and its real path. */
export function findFile(folder: StoryFolder, given: string): { name: string; path: string } {
  const name = folder.nameOf(resolve(folder.root, given.replaceAll("\\", "/"))) || ".";
  const path = folder.find(name);
  if (path !== undefined) return { name, path };
  throw new Error(`There is no file ${quoted(name)} in ${resolve(folder.root)}.`);
}

export function readSource(folder: StoryFolder, given: string): SourceFile {
  const { name } = findFile(folder, given);
  return { name, text: folder.read(name)! };
}
