/** A translation in any of its formats, as Anselme source to run before the story. */
import {
  AnselmeError,
  Catalog,
  parse,
  type Program,
  reachedFiles,
  type TranslationEntry,
} from "../../../mod.ts";
import { UsageError } from "../../io/exit.ts";
import { readText, type TextReading } from "../../io/read.ts";
import { printDiagnostic } from "../../io/report.ts";
import { StoryFolder } from "../folder.ts";
import type { SourceFile } from "../../../core/tools/mod.ts";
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

/** A file that cannot be read or parsed is no fault of the translation: playing it will tell. */
function quietly(read: () => Program | undefined): Program | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof AnselmeError || error instanceof UsageError) return undefined;
    throw error;
  }
}

function catalogOf(
  { root, entry, host }: TranslatedStory,
  named: readonly string[],
  { limits }: TextReading,
): Catalog {
  const folder = new StoryFolder(root, { limits, warn: () => {} });
  const load = (name: string): Program | undefined =>
    quietly(() => {
      const text = [entry, host].find((source) => source?.name === name)?.text ?? folder.read(name);
      return text === undefined ? undefined : parse(text, name, { limits });
    });
  // Those that the entries name may be loaded by a computed path.
  const names = new Set([...entry ? [entry.name] : [], ...named]);
  const { programs } = reachedFiles([...names].flatMap((name) => load(name) ?? []), load);
  const helper = host && load(host.name);
  return new Catalog(programs, helper ? [helper] : []);
}

/** Each faulty entry gives a warning, and the others still apply. */
export async function readTranslation(
  path: string,
  reading: TextReading,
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
