/** Reading a story of Yarn Spinner from disk: a file, a folder or a `.yarnproject`. */
import { basename, dirname, join, posix } from "node:path";
import {
  Conversion,
  convertYarn,
  type Named,
  readYarnProject,
  type YarnProject,
} from "../../../core/tools/import/yarn/mod.ts";
import { groupBy } from "../../../core/tools/mod.ts";
import type { Diagnostic } from "../../../mod.ts";
import { warningAt } from "../../../web/translation/entry_file.ts";
import { languageTag } from "../../../web/translation/language.ts";
import { UsageError } from "../../io/exit.ts";
import { namesIn } from "../../io/folders.ts";
import { bytesFor, readBytes, readHead, readText } from "../../io/read.ts";
import { isFolder } from "../find_project.ts";
import { type FolderOptions, OutsideRoot, StoryFolder } from "../folder.ts";
import { type Converter, inFolder } from "../imported.ts";
import { matcher, namesBelow } from "../include.ts";
import { openPo } from "../translation/po.ts";
import { readTable, type Table } from "./tables.ts";

const isScript = (name: string): boolean => /\.yarn$/i.test(name);
const isProject = (name: string): boolean => /\.yarnproject$/i.test(name);

const WIDER = "name a folder that holds both it and the project";

/** What there is to convert. Names lead from the folder of `files`. */
class Reader {
  readonly sources = new Map<string, string>();
  readonly tables: Table[] = [];
  readonly warnings: Diagnostic[] = [];
  /** The language that the story is written in, if its project tells. */
  locale: string | undefined;
  readonly #files: StoryFolder;
  readonly #options: FolderOptions;

  constructor(root: string, options: FolderOptions) {
    this.#files = new StoryFolder(root, options);
    this.#options = options;
  }

  /** Scripts, and those of `sheets` that are strings tables of their lines. */
  readLoose(scripts: readonly string[], sheets: readonly string[]): void {
    for (const name of scripts) this.#readScript(name);
    const ids = new Set(
      [...this.sources.values()].flatMap((text) => text.match(/(?<=#line:)[^\s#]+/g) ?? []),
    );
    for (const name of ids.size > 0 ? sheets.filter((each) => /\.csv$/i.test(each)) : []) {
      // A game has other sheets too, which may be large.
      const head = readHead(this.#files.displayPath(name)).replaceAll("\0", "");
      const table = /\btext\b/i.test(head) ? this.#readTable(name) : undefined;
      if (table?.rows.some(({ id }) => ids.has(id.trim().replace(/^line:/, "")))) {
        this.tables.push(table);
      }
    }
  }

  /** `names` are all the files below the root. */
  readProject(name: string, names: readonly string[]): void {
    const folder = posix.dirname(name);
    const text = this.#read(name);
    const project = inFolder(this.#files.root, () => readYarnProject(name, text));
    const below = names.filter((each) => folder === "." || each.startsWith(`${folder}/`));
    if (project === undefined) {
      this.sources.set(name, text);
      return this.readLoose(below.filter(isScript), below);
    }
    const matching = (pattern: Named): string[] => this.#matching(pattern, folder, names);
    const excluded = new Set(project.excluded.flatMap(matching));
    const scripts = project.sources?.flatMap((pattern) => {
      const found = matching(pattern).filter(isScript);
      const hint = posix.join(folder, pattern.path).startsWith("..") ? WIDER : undefined;
      if (found.length === 0) this.warnings.push(pattern.warning("No script is found here.", hint));
      return found;
    }) ?? below.filter(isScript);
    this.readLoose(scripts.filter((each) => !excluded.has(each)), []);
    this.locale = languageTag(project.language ?? "");
    for (const table of project.tables) this.#readListed(table, folder);
  }

  #matching({ path }: Named, folder: string, names: readonly string[]): string[] {
    const { root } = this.#files;
    return names.filter(matcher({ value: path, folder: join(root, folder) }, root));
  }

  #readListed({ path, language, warning }: YarnProject["tables"][number], folder: string): void {
    const locale = languageTag(language);
    if (locale !== undefined && locale === this.locale) return;
    const skip = (why: string, hint?: string): void =>
      void this.warnings.push(warning(`${why}, so this translation is left out.`, hint));
    if (path.startsWith("unity:")) {
      return skip("Only Unity can find this file", "write its path here");
    }
    try {
      const name = posix.join(folder, path);
      if (this.#files.find(name) === undefined) return skip("There is no such file");
      const table = this.#readTable(name, locale);
      if (table) this.tables.push(table);
      else skip("This file has no columns `id` and `text`");
    } catch (error) {
      if (!(error instanceof OutsideRoot)) throw error;
      skip("This file is outside the story's folder", WIDER);
    }
  }

  #read(name: string): string {
    // A file that is missing is reported as any other is.
    return this.#files.read(name) ?? readText(this.#files.displayPath(name), this.#options);
  }

  #readScript(name: string): void {
    if (!this.sources.has(name)) this.sources.set(name, this.#read(name));
  }

  #readTable(name: string, locale?: string): Table | undefined {
    const path = this.#files.find(name) ?? this.#files.displayPath(name);
    const bytes = readBytes(path, bytesFor(this.#options.limits.sourceSize), name);
    if (bytes === undefined) {
      throw new UsageError(`${name} is longer than --max-source-size allows.`);
    }
    return readTable(name, bytes, locale);
  }
}

function read(path: string, root: string, options: FolderOptions): Reader {
  const reader = new Reader(root, options);
  if (path !== root && isScript(path)) {
    reader.readLoose([basename(path)], namesIn(root).sort());
    return reader;
  }
  const names = namesBelow(root);
  const projects = path === root ? names.filter(isProject) : [basename(path)];
  if (projects.length > 1) {
    const [first, second] = projects.map((name) => join(root, name));
    throw new UsageError(
      `${path} has several projects, such as ${first} and ${second}.`,
      "name one",
    );
  }
  if (projects.length === 1) reader.readProject(projects[0], names);
  else reader.readLoose(names.filter(isScript), names);
  if (reader.sources.size > 0) return reader;
  throw new UsageError(`${path} takes no .yarn file.`, reader.warnings[0]?.hint);
}

/** One table for each language. A project may have its own lines in one too, which is no translation. */
function translationsAmong({ tables, locale, sources, warnings }: Reader): Table[] {
  const scripts = [...sources.values()].join("\n").replaceAll("\\", "");
  const isOwn = ({ rows }: Table): boolean =>
    rows.every(({ text }) =>
      text.replaceAll("\\", "").split(/\{\d+\}/).every((words) => scripts.includes(words))
    );
  const others = tables.filter((table) => table.locale === undefined || table.locale !== locale)
    .filter((table) => locale !== undefined || !isOwn(table));
  return Array.from(groupBy(others, (table) => table.locale), ([language, same]) => {
    const [kept, left] = language === undefined ? [[], same] : [same.slice(0, 1), same.slice(1)];
    const [why, hint] = language === undefined
      ? ["Nothing tells which language this is", "name the file after it, as in fr.csv"]
      : [`${same[0].name} is in the same language`, "put their rows into one file"];
    for (const { name } of left) {
      warnings.push(warningAt(name, 1, "yarn-strings", `${why}, so this table is left out.`, hint));
    }
    return kept;
  }).flat();
}

export const convert: Converter = (path, options) => {
  const root = isFolder(path) ? path : dirname(path);
  // Before the folder is looked at, which may be what is missing.
  if (path !== root) readBytes(path, 0);
  const reader = read(path, root, options);
  const tables = translationsAmong(reader);
  const { files, entries, warnings, ...extras } = inFolder(
    root,
    () => convertYarn(reader.sources, tables),
  );
  const translations = tables.map(({ name: original, locale }, at) => {
    const name = `${locale}.po`;
    const bytes = openPo({ name, bytes: new Uint8Array(), wanted: locale }).write(entries[at]);
    return { name, original, locale: locale!, text: new TextDecoder().decode(bytes) };
  });
  const all = [...reader.warnings, ...warnings, ...tables.flatMap((table) => table.warnings)];
  const settings = { locale: reader.locale };
  return {
    conversion: new Conversion(files, all, { ...extras, translations, settings }),
    root,
    originals: [...reader.sources.keys(), ...tables.map(({ name }) => name)],
  };
};
