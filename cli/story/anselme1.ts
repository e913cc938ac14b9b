/** Reading a file or a game of Anselme 1 from disk, and converting it in memory. */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Limits } from "../../mod.ts";
import {
  type Config,
  type Conversion,
  convertAnselme1,
  isAnselme1,
  type OldStory,
  readConfig,
} from "../../core/tools/import/mod.ts";
import {
  CONFIG_FILE,
  type Dialect,
  parseAll,
  PROJECT_FILE,
  type SourceFile,
} from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { filesBelow, readText } from "../io/read.ts";
import { printNote } from "../io/report.ts";
import { type FolderOptions, StoryFolder } from "./folder.ts";
import { isSameFile } from "./identity.ts";
import { inFolder, partsOf } from "./imported.ts";
import { findConfig, mayBeOldGame } from "./old_marks.ts";
import { Story, type StorySettings } from "./story.ts";

/** A story of Anselme 1, and the folder that the names of its files lead from. */
export interface Found {
  readonly story: OldStory;
  readonly root: string;
}

interface Reading extends FolderOptions {
  readonly dialect?: Dialect;
  readonly host?: string;
}

const noted = new Set<string>();

/** `watch` opens a story at each change, and is to say only what is news. */
function noteOnce(text: string): void {
  if (noted.size < noted.add(text).size) printNote(text);
}

const nameIn = (root: string, path: string): string => relative(root, path).replaceAll(sep, "/");

function configAt(path: string, options: Reading): Config | undefined {
  options.onRead?.(resolve(path));
  return readConfig(readText(path, { ...options, warn: () => {} }), path);
}

/** Whether the `config.ans` of this folder makes one game of its files. */
export function isOldGame(folder: string, limits: Limits): boolean {
  return mayBeOldGame(folder) && configAt(join(folder, CONFIG_FILE), { limits })?.isGame === true;
}

/** All the scripts below `root`, except the host and those of a project, which an import may have made. */
export function readGame(root: string, options: Reading, start?: string): Found {
  const folder = new StoryFolder(root, options);
  const names = filesBelow(root).map((path) => nameIn(root, path));
  const projects = names.filter((name) => name.endsWith(`/${PROJECT_FILE}`))
    .map((name) => name.slice(0, -PROJECT_FILE.length));
  const files = new Map<string, string>();
  for (const name of names.filter((each) => /\.ans$/i.test(each))) {
    const text = projects.some((each) => name.startsWith(each)) ? undefined : folder.read(name);
    if (text === undefined || (options.host && isSameFile(join(root, name), options.host))) {
      continue;
    }
    if (options.dialect || isAnselme1(text, true, options.limits)) files.set(name, text);
    else noteOnce(`${join(root, name)} is of Anselme 2, so it is left out of the game.`);
  }
  const text = files.get(CONFIG_FILE);
  const config = text === undefined ? undefined : inFolder(root, () => readConfig(text));
  if (config === undefined && files.has("main.ans")) start ??= "main.ans";
  return { root, story: { files, config, isGame: true, start } };
}

/** Nothing for a file of Anselme 2. One that is part of a game brings all of that. */
export function findOldFile(
  path: string | undefined,
  { name, text }: SourceFile,
  options: Reading,
): Found | undefined {
  const folder = dirname(path ?? ".");
  const file = path === undefined ? undefined : findConfig(folder);
  const nearest = file === undefined ? undefined : configAt(file, options);
  const config = nearest?.isGame || file === join(folder, CONFIG_FILE) ? nearest : undefined;
  if (!options.dialect && !isAnselme1(text, config !== undefined, options.limits)) return undefined;
  if (config?.isGame) {
    const start = nameIn(dirname(file!), path!);
    return readGame(dirname(file!), options, start === CONFIG_FILE ? undefined : start);
  }
  const files = new Map([[path === undefined ? name : basename(path), text]]);
  return { root: folder, story: { files, config, isGame: false } };
}

/** Says which dialect it took, if it had to guess. The names of `host` are the game's. */
export function convertFound(
  { story, root }: Found,
  host: SourceFile | undefined,
  options: Reading,
): Conversion {
  const { limits } = options;
  const gameNames = host ? parseAll(host.text, host.name, { limits }).program.declared : [];
  const { conversion, dialect, isGuessed } = inFolder(
    root,
    () => convertAnselme1({ ...story, gameNames }, options.dialect),
  );
  const shown = story.isGame ? root : join(root, conversion.files[0].name);
  if (isGuessed) {
    noteOnce(`${shown} is read as Anselme 1, dialect ${dialect}. To name another, add --dialect.`);
  }
  return conversion;
}

/** `path` is what the command was given. */
export function openOldStory(
  found: Found,
  path: string | undefined,
  host: SourceFile | undefined,
  options: Reading & StorySettings & { readonly translation?: string },
): Story {
  const { story: { isGame, config, start }, root } = found;
  if (isGame && !(start ?? config?.start ?? config?.mainFile)) {
    throw new UsageError(
      `${join(root, CONFIG_FILE)} has no \`start expression\`, so the game has no start.`,
      "name the file to play",
    );
  }
  if (options.translation !== undefined || options.stdlib === "frFR") {
    throw new UsageError(
      `A story of Anselme 1 takes no ${options.translation ? "translation" : "--stdlib"}.`,
      "convert it with `anselme import` first",
    );
  }
  const conversion = convertFound(found, host, options);
  return new Story(partsOf({ conversion, root }, path, host, options), options);
}
