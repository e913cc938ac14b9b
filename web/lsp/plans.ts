/** Which story a file is checked as a part of: its project's, that of a file that loads it, or its own. */
import type { Diagnostic, Language, Limits, Loader } from "../../mod.ts";
import type { Work } from "../../core/tools/editor/mod.ts";
import { loadGraph, PROJECT_FILE, readProjectFile, type Setting } from "../../core/tools/mod.ts";
import { globMatcher } from "../glob.ts";
import { folderOf, foldersUpFrom, pathFrom } from "./addresses.ts";
import type { Texts } from "./texts.ts";

export interface Settings {
  /** The language of the standard library's names. */
  readonly language?: Language;
  readonly limits?: Partial<Limits>;
}

/** Folders are addresses, and files are paths from their folders. */
export interface Plan {
  readonly root: string;
  readonly entry: string;
  readonly host?: { readonly folder: string; readonly path: string };
  readonly included?: readonly string[];
  /** For a translation, and under a faulty `anselme.json`: more would be faults that it does not have. */
  readonly isSyntaxOnly?: boolean;
}

export interface Project {
  readonly folder: string;
  /** The text of its `anselme.json`, and the faults in that. */
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
  /** None if its story cannot be found. */
  readonly plan?: Plan;
  readonly translations: readonly string[];
}

/** The folder of the nearest `anselme.json`. */
export function projectAbove(texts: Texts, folder: string): string | undefined {
  return foldersUpFrom(folder).find((above) => texts.readable(above, PROJECT_FILE) !== undefined);
}

export function readProject(texts: Texts, folder: string): Project {
  const text = texts.readable(folder, PROJECT_FILE) ?? "";
  const { settings, diagnostics } = readProjectFile(text, PROJECT_FILE);
  if (settings === undefined) return { folder, text, diagnostics, translations: [] };
  const { entry, host, include = [] } = settings;
  const faultOf = ({ value, fault }: Setting): Diagnostic[] => {
    try {
      return texts.read(folder, value) === undefined
        ? [fault(`There is no file ${value} in this project.`)]
        : [];
    } catch (error) {
      return [fault((error as Error).message)];
    }
  };
  const missing = (host ? [entry, host] : [entry]).flatMap(faultOf);
  const translations = (settings.translations ?? []).map(({ value }) => folder + value);
  if (missing.length > 0) return { folder, text, diagnostics: missing, translations };

  const root = folderOf(folder + entry.value);
  const matchers = include.map(({ value }) => globMatcher(value));
  const included = (matchers.length > 0 ? texts.storiesIn(root) : [])
    .filter((path) => matchers.some((matches) => matches(pathFrom(folder, root + path))));
  const plan = {
    root,
    entry: pathFrom(root, folder + entry.value),
    host: host && { folder, path: host.value },
    included,
  };
  return { folder, text, diagnostics, plan, translations };
}

/** The addresses of the files that the story `root + entry` loads, its own first. */
export function* filesLoaded(
  texts: Texts,
  root: string,
  entries: readonly string[],
  settings: Settings,
): Work<Map<string, string[]>> {
  const load: Loader = (path) => texts.read(root, path);
  const loaded = new Map<string, string[]>();
  for (const entry of entries) {
    const { programs } = loadGraph([entry], load, settings);
    loaded.set(
      root + entry,
      programs.map(({ source }) => texts.locate(root, source.name)),
    );
    yield;
  }
  return loaded;
}

/** The stories in a file's folder, or the one above, that load it; first the one that loads the most. */
export function* loadersOf(texts: Texts, address: string, settings: Settings): Work<string[]> {
  const loaders: [string, string[]][] = [];
  for (const folder of foldersUpFrom(folderOf(address)).slice(0, 2)) {
    loaders.push(...yield* filesLoaded(texts, folder, texts.storiesIn(folder, 0), settings));
  }
  return loaders.filter(([, files]) => files.includes(address))
    .sort(([, a], [, b]) => b.length - a.length).map(([entry]) => entry);
}
