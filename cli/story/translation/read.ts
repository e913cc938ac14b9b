/** A translation in any of its formats, as Anselme source to run before the story. */
import { Catalog, type Language, type TranslationEntry } from "../../../mod.ts";
import { readText, type TextReading } from "../../io/read.ts";
import { printDiagnostic } from "../../io/report.ts";
import { StoryFolder } from "../folder.ts";
import { loadGraph, type SourceFile } from "../../../core/tools/mod.ts";
import { formatOf, openEntryFile } from "./formats.ts";
import { languageOfPath } from "./language.ts";

export interface Translation {
  /** It fits the story as it is now, and has to be read again when that changes. */
  readonly text: string;
  /** Its language as a BCP 47 tag, if its content or its path tells. */
  readonly locale: string | undefined;
}

export interface TranslatedStory {
  readonly root: string;
  readonly entry?: SourceFile;
  readonly host?: SourceFile;
}

/** The files that `entries` were extracted from. */
export function filesNamedIn(entries: readonly TranslationEntry[]): string[] {
  const names = entries.filter(({ obsolete }) => !obsolete).map(({ position, context }) =>
    /^(.*):\d+:\d+$/.exec(position ?? "")?.[1] ?? context?.split(" | ")[0] ?? ""
  );
  return [...new Set(names)].filter(Boolean);
}

type Reading = TextReading & { readonly stdlib?: Language };

/** A file that cannot be read or parsed is no fault of the translation: playing it will tell. */
function catalogOf(
  { root, entry, host }: TranslatedStory,
  named: readonly string[],
  { limits, stdlib: language }: Reading,
): Catalog {
  const folder = new StoryFolder(root, { limits, warn: () => {} });
  const load = (name: string): string | undefined =>
    [entry, host].find((source) => source?.name === name)?.text ?? folder.read(name);
  const helpers = loadGraph(host ? [host.name] : [], load, { limits, language }).programs;
  // Those that the entries name may be loaded by a computed path.
  const names = [...entry ? [entry.name] : [], ...named];
  const graph = loadGraph(names, load, { limits, language, host: helpers[0] });
  // Without the flag, `serve`, which has no entry, and `graph` may still be given a French story.
  const isEnglish = entry !== undefined && graph.names.language === "enUS";
  return new Catalog(graph.programs, helpers, { language: isEnglish ? "enUS" : language });
}

/** Each faulty entry gives a warning, and the others still apply. */
export async function readTranslation(
  path: string,
  reading: Reading,
  story: TranslatedStory,
): Promise<Translation> {
  if (formatOf(path, ".ans") === ".ans") {
    return { text: readText(path, reading), locale: languageOfPath(path) };
  }
  const { entries, faults, locale } = await openEntryFile(path, reading);
  const { code, warnings } = catalogOf(story, filesNamedIn(entries), reading).code(entries, path);
  const { warn = printDiagnostic } = reading;
  if (entries.length + faults.length === 0) {
    const place = { file: path, line: 0, column: 0, stack: [] };
    const message = "This translation has no entries, so the story is played as it is written.";
    warn({ severity: "warning", code: "empty-translation", message, ...place });
  }
  for (const fault of [...faults, ...warnings].sort((a, b) => a.line - b.line)) {
    warn({ ...fault, severity: "warning" });
  }
  return { text: code, locale: locale ?? languageOfPath(path) };
}
