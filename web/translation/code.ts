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
import type { Entries } from "./entry_file.ts";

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

/** The files that `entries` were extracted from. */
export function filesNamedIn(entries: readonly TranslationEntry[]): string[] {
  const names = entries.filter(({ obsolete }) => !obsolete).map(({ position, context }) =>
    /^(.*):\d+:\d+$/.exec(position ?? "")?.[1] ?? context?.split(" | ")[0] ?? ""
  );
  return [...new Set(names)].filter(Boolean);
}

/** A story's file that cannot be read or parsed is no fault of the translation: playing will tell. */
export function translationCode(
  { entries, faults }: Entries,
  path: string,
  { entry, host, load, limits, language }: Story,
): { code: string; warnings: Diagnostic[] } {
  const helpers = loadGraph(host ? [host] : [], load, { limits, language }).programs;
  // Those that the entries name may be loaded by a computed path.
  const files = [...entry ? [entry] : [], ...filesNamedIn(entries)];
  const { programs, names } = loadGraph(files, load, { limits, language, host: helpers[0] });
  // Without `language`, the story may still be French: `serve` has no entry to tell from.
  const isEnglish = entry !== undefined && names.language === "enUS";
  const catalog = new Catalog(programs, helpers, { language: isEnglish ? "enUS" : language });
  const { code, warnings } = catalog.code(entries, path);
  if (entries.length + faults.length === 0) {
    const place = { file: path, line: 0, column: 0, stack: [] };
    const message = "This translation has no entries, so the story is played as it is written.";
    warnings.push({ severity: "warning", code: "empty-translation", message, ...place });
  }
  const all = [...faults, ...warnings].sort((a, b) => a.line - b.line);
  return { code, warnings: all.map((fault) => ({ ...fault, severity: "warning" })) };
}
