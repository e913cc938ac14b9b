/** From a command's arguments to a `Story`. */
import { dirname, resolve } from "node:path";
import { bytesFor, decodeText, readText } from "../io/read.ts";
import { readInput } from "../io/stdin.ts";
import type * as Old from "./anselme1.ts";
import { mayBeOld, mayBeOldGame } from "./old_marks.ts";
import { type FolderOptions, StoryFolder } from "./folder.ts";
import { formatOf } from "./formats.ts";
import { idFilePath, readIdFile } from "./id_file.ts";
import type { SourceFile } from "../../core/tools/mod.ts";
import { Story, type StoryParts, type StorySettings } from "./story.ts";

/** A path, `-` for standard input, or code. */
export type Entry = string | { readonly code: string };

/** A command's own options fit as they are. */
export interface OpenOptions extends StorySettings, FolderOptions {
  readonly root?: string;
  readonly host?: string;
  readonly translation?: string;
}

/** Reads the files that the options name, and parses nothing yet. */
export async function openStory(entry: Entry, options: OpenOptions): Promise<Story> {
  const path = typeof entry === "string" && entry !== "-" ? entry : undefined;
  for (const file of [path, path && idFilePath(path), options.host, options.translation]) {
    if (file !== undefined) options.onRead?.(resolve(file));
  }
  const hostIn = (folder: StoryFolder): SourceFile | undefined =>
    options.host === undefined
      ? undefined
      : { name: folder.nameOf(options.host), text: readText(options.host, options) };
  const openOld = async (
    find: (old: typeof Old) => Old.Found | undefined,
  ): Promise<Story | undefined> => {
    const old = await import("./anselme1.ts");
    const found = find(old);
    return found &&
      old.openOldStory(found, path, hostIn(new StoryFolder(found.root, options)), options);
  };
  if (path !== undefined && mayBeOldGame(path)) {
    return (await openOld((old) => old.readGame(path, options)))!;
  }
  const format = path === undefined ? undefined : formatOf(path);
  if (format) {
    const imported = await (await format.load()).convert(path!, options);
    const { conversion: { lineIds: lines, settings }, root } = imported;
    const { partsOf } = await import("./imported.ts");
    const parts = partsOf(imported, path, hostIn(new StoryFolder(root, options)), options);
    const locale = options.locale ?? (options.translation ? undefined : settings.locale);
    return translated(parts, { ...options, locale, lineIds: lines && { lines } });
  }
  const text = await readEntry(entry, options);
  const files = new StoryFolder(options.root ?? dirname(path ?? "."), options);
  const name = path ? files.nameOf(path) : entry === "-" ? "(stdin)" : "(code)";
  // Code that is typed on the spot is of Anselme 2 unless a dialect is named.
  const converted = (typeof entry === "string" || options.dialect) &&
    mayBeOld(path, text, options.dialect) &&
    await openOld((old) => old.findOldFile(path, { name, text }, options));
  if (converted) return converted;
  const lineIds = options.lineIds ?? (path ? readIdFile(path) : undefined);
  return translated({ entry: { name, text }, host: hostIn(files), files }, { ...options, lineIds });
}

/** With the translation that the options name, if any. */
async function translated(parts: StoryParts, options: OpenOptions): Promise<Story> {
  if (options.translation === undefined) return new Story(parts, options);
  const { readTranslation } = await import("./translation/read.ts");
  const root = parts.files.displayPath(".");
  const parsed = new Map(options.parses);
  const read = await readTranslation(options.translation, options, { ...parts, root, parsed });
  const name = new StoryFolder(root, options).nameOf(options.translation);
  return new Story(
    { ...parts, parsed, translation: { name, text: read.text } },
    { ...options, locale: options.locale ?? read.locale },
  );
}

async function readEntry(entry: Entry, options: FolderOptions): Promise<string> {
  if (typeof entry !== "string") return entry.code;
  if (entry !== "-") return readText(entry, options);
  return decodeText(await readInput(bytesFor(options.limits.sourceSize)), "(stdin)", options);
}
