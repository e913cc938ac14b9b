/** The entries of a file as Anselme source, fitted to a story. */
import { loadGraph } from "../../core/tools/mod.ts";
import {
  Catalog,
  type Diagnostic,
  type Language,
  type Limits,
  type Loader,
  type Program,
  type TranslationEntry,
} from "../../mod.ts";
import { type Entries, type EntryFile, warningAt } from "./entry_file.ts";

export interface StoryOptions {
  /** Gives the story's other files, at once. */
  readonly load?: Loader;
  /** A script that declares what the game defines, for `{…}` that only the translation has. */
  readonly host?: Program;
  /** The language of the standard library's names. */
  readonly language?: Language;
  readonly limits?: Partial<Limits>;
}

/** A name is asked of `load`. */
interface Story extends Omit<StoryOptions, "host"> {
  readonly entry?: Program | string;
  readonly host?: Program | string;
}

const LINE_AND_COLUMN = /^:\d+:\d+$/;

/** The files that `entries` were extracted from. */
export function filesNamedIn(entries: readonly TranslationEntry[]): string[] {
  const names = new Set<string>();
  let last = "";
  for (const { obsolete, position = "", context } of entries) {
    if (obsolete) continue;
    if (
      last !== "" && position.startsWith(last) && LINE_AND_COLUMN.test(position.slice(last.length))
    ) continue;
    names.add(last = /^(.*):\d+:\d+$/.exec(position)?.[1] ?? context?.split(" | ")[0] ?? "");
  }
  return [...names].filter(Boolean);
}

/** A story's file that cannot be read or parsed is no fault of the translation: playing will tell. */
export function catalogFor(
  entries: readonly TranslationEntry[],
  { entry, host, load, limits, language }: Story,
): Catalog {
  const helpers = loadGraph(host ? [host] : [], load, { limits, language }).programs;
  // Those that the entries name may be loaded by a computed path.
  const files = [...entry ? [entry] : [], ...filesNamedIn(entries)];
  const { programs, names } = loadGraph(files, load, { limits, language, host: helpers[0] });
  return new Catalog(programs, helpers, {
    // Without `language`, the story may still be French: `serve` has no entry to tell from.
    get language(): Language | undefined {
      return entry !== undefined && names.language === "enUS" ? "enUS" : language;
    },
  });
}

/** Of the ways to read `file`, the first of those that have the most of the story's lines. */
export function bestReading<File extends EntryFile & { readonly alternatives?: readonly File[] }>(
  file: File,
  catalog: Catalog,
): File {
  if (!file.alternatives?.length) return file;
  const lines = new Set(catalog.entries().map(({ original }) => original));
  const readings = [file, ...file.alternatives];
  const counts = readings.map(({ entries }) => entries.filter((e) => lines.has(e.original)).length);
  return readings[counts.indexOf(Math.max(...counts))];
}

export function entriesIn(file: EntryFile, locale: string | undefined): Entries {
  return file.inLanguage?.(locale) ?? file;
}

export function nothingTranslated(name: string, locale?: string): Diagnostic {
  const message = `No line is translated ${
    locale ? `into ${locale} ` : ""
  }here, so the story is played as it is written.`;
  const hint = "`anselme translate status` says what each line lacks";
  return warningAt(name, 0, "empty-translation", message, hint);
}

export function translationCode(
  { entries, faults, locale, remarks = [] }: Entries,
  name: string,
  catalog: Catalog,
): { code: string; warnings: Diagnostic[] } {
  const { code, warnings, isUsed } = catalog.code(entries, name);
  const all = [...remarks, ...faults, ...warnings].sort((a, b) => a.line - b.line);
  if (!isUsed) all.push(nothingTranslated(name, locale));
  return { code, warnings: all.map((fault) => ({ ...fault, severity: "warning" })) };
}
