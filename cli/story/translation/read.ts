/** A translation in any of its formats, as Anselme source to run before the story. */
import { resolve } from "node:path";
import type { Language } from "../../../mod.ts";
import { translationCode } from "../../../web/translation/code.ts";
import { languageOfPath } from "../../../web/translation/language.ts";
import { readText, type TextReading } from "../../io/read.ts";
import { printDiagnostic } from "../../io/report.ts";
import { StoryFolder } from "../folder.ts";
import type { SourceFile } from "../../../core/tools/mod.ts";
import { formatOf, openEntryFile } from "./formats.ts";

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

type Reading = TextReading & { readonly stdlib?: Language };

/** Each faulty entry gives a warning, and the others still apply. */
export async function readTranslation(
  path: string,
  reading: Reading,
  { root, entry, host }: TranslatedStory,
): Promise<Translation> {
  const named = languageOfPath(resolve(path));
  if (formatOf(path, ".ans") === ".ans") return { text: readText(path, reading), locale: named };
  const { limits, stdlib: language, warn = printDiagnostic } = reading;
  const file = await openEntryFile(path, reading);
  const folder = new StoryFolder(root, { limits, warn: () => {} });
  const load = (name: string): string | undefined =>
    [entry, host].find((source) => source?.name === name)?.text ?? folder.read(name);
  const story = { entry: entry?.name, host: host?.name, load, limits, language };
  const { code, warnings } = translationCode(file, path, story);
  for (const warning of warnings) warn(warning);
  return { text: code, locale: file.locale ?? named };
}
