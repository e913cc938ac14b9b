/** Reading a story of ink from disk: its first file, or a folder that has just one such file. */
import { basename, dirname, posix } from "node:path";
import { convertInk, type ink } from "../../../core/tools/import/ink/mod.ts";
import { UsageError } from "../../io/exit.ts";
import { readText } from "../../io/read.ts";
import { isFolder } from "../find_project.ts";
import { type FolderOptions, StoryFolder } from "../folder.ts";
import { type Converter, type Imported, inFolder } from "../imported.ts";
import { namesBelow } from "../include.ts";
import { compile, type Compiled } from "./compiler.ts";
import { readStory } from "./reader.ts";

/** The file that no other includes. */
function firstFileIn(folder: string, options: FolderOptions): string {
  const files = new StoryFolder(folder, options);
  const names = namesBelow(folder).filter((name) => /\.ink$/i.test(name));
  const included = names.flatMap((name) =>
    Array.from(
      files.read(name)?.matchAll(/^[ \t]*INCLUDE[ \t]+(.*?)[ \t]*(?:\/\/.*)?$/gm) ?? [],
      ([, path]) => posix.basename(path.replaceAll("\\", "/")).toLowerCase(),
    )
  );
  const firsts = names.filter((name) => !included.includes(posix.basename(name).toLowerCase()));
  if (firsts.length === 1) return files.displayPath(firsts[0]);
  const listed = (firsts.length > 0 ? firsts : names).join(", ");
  throw new UsageError(`${folder} has several stories of ink: ${listed}.`, "name one of them");
}

/** `orderOf` lets a comparison take the chance out of shuffles. */
export function openInk(
  given: string,
  options: FolderOptions,
  orderOf?: (order: ink.Order) => ink.Order,
): Imported & { readonly compiled: Compiled } {
  const path = isFolder(given) ? firstFileIn(given, options) : given;
  const [root, entry] = [dirname(path), basename(path)];
  const files = new StoryFolder(root, options);
  const text = files.read(entry) ?? readText(path, options);
  return inFolder(root, () => {
    const compiled = compile(entry, text, (name) => files.read(name));
    const story = readStory(compiled, orderOf);
    const originals = story.sources.map(({ name }) => name);
    return { conversion: convertInk(story, compiled.report), root, originals, compiled };
  });
}

export const convert: Converter = (path, options) => openInk(path, options);
