/**
 * The other languages that a story may be in, which `import` converts and the other commands take
 * as they are. Anselme 1 shares our extension, so `old_marks.ts` tells it by its lines instead.
 */
import { basename, join } from "node:path";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { filesBelow } from "../io/read.ts";
import { isFolder } from "./find_project.ts";
import type { Converter } from "./imported.ts";

export interface StoryFormat {
  /** As in "a story of …". */
  readonly name: string;
  /** The names of its files. */
  readonly files: RegExp;
  /** A story of Anselme loads no converter. */
  readonly load: () => Promise<{ convert: Converter }>;
}

export const FORMATS: readonly StoryFormat[] = [
  { name: "ink", files: /\.ink$/i, load: () => import("./ink/convert.ts") },
  { name: "Yarn Spinner", files: /\.yarn(project)?$/i, load: () => import("./yarn/convert.ts") },
];

const isOwn = (name: string): boolean => name === PROJECT_FILE || /\.ans$/i.test(name);

/** That of a file, or of the files below a folder that has none of ours at its top. */
export function formatOf(path: string): StoryFormat | undefined {
  const paths = isFolder(path) ? filesBelow(path) : [path];
  const isAtTop = (each: string): boolean => each === join(path, basename(each));
  if (paths.some((each) => isAtTop(each) && isOwn(basename(each)))) return undefined;
  return FORMATS.find(({ files }) => paths.some((each) => files.test(each)));
}

/** For a command that writes into a story, or beside it. */
export function refuseForeign(path: string, command: string): void {
  const format = formatOf(path);
  if (format === undefined) return;
  throw new UsageError(
    `${path} is a story of ${format.name}, and \`${command}\` works on those of Anselme.`,
    "convert it with `anselme import` first",
  );
}
