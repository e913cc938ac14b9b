/** A translation in any of its formats, as Anselme source to run before the story. */
import { join } from "node:path";
import {
  AnselmeError,
  type Catalog,
  type Diagnostic,
  type Language,
  parse,
  type Program,
  type TranslationStatus,
} from "../../../mod.ts";
import type { Conversion } from "../../../core/tools/import/mod.ts";
import { loadGraph, type SourceFile } from "../../../core/tools/mod.ts";
import {
  bestReading,
  catalogFor,
  entriesIn,
  nothingTranslated,
  translationCode,
} from "../../../web/translation/code.ts";
import { warningAt } from "../../../web/translation/entry_file.ts";
import { printDiagnostic } from "../../io/report.ts";
import { StoryFolder } from "../folder.ts";
import { isSameFile } from "../identity.ts";
import type { Parses } from "../story.ts";
import { contentAt, openContent, type TranslationReading } from "./formats.ts";

export interface Translation {
  /** It fits the story as it is now, and has to be read again when that changes. */
  readonly text: string;
  /** Its language as a BCP 47 tag, if that was given, or its content or its path tells. */
  readonly locale: string | undefined;
  /** Nothing where only running it would tell. */
  status(): TranslationStatus | undefined;
}

export interface TranslatedStory {
  readonly root: string;
  readonly entry?: SourceFile;
  readonly host?: SourceFile;
  readonly conversion?: Conversion;
  /** Gets the files that were parsed on the way, for playing them. */
  readonly parsed?: Parses;
}

export interface OpenTranslation {
  /** The languages to choose from, if it has several and none comes first. */
  readonly choices?: readonly string[];
  /** Each faulty entry gives a warning, and the others still apply. */
  inLanguage(locale: string | undefined): Translation;
}

type Reading = TranslationReading & { readonly stdlib?: Language };

/** The rest of what `status` lists is merely unfinished. */
const isFault = ({ code }: Diagnostic): boolean => !code.endsWith("-translation");

/** A script that is broken is reported when it is run, and one that loads others may hold anything. */
function statusOfScript(
  { name, text }: SourceFile,
  catalog: Catalog,
  { limits }: Reading,
): TranslationStatus | undefined {
  const own = "translation.ans";
  const load = (path: string): string | undefined => path === own ? text : undefined;
  const { programs, failures, warnings } = loadGraph([own], load, { limits });
  const isWhole = programs.length === 1 && failures.length + warnings.length === 0;
  return isWhole ? catalog.status(programs[0], name) : undefined;
}

export async function openTranslation(
  path: string,
  reading: Reading,
  { root, entry, host, conversion, parsed }: TranslatedStory,
): Promise<OpenTranslation> {
  const { limits, stdlib: language, warn = printDiagnostic } = reading;
  const made = conversion?.translations.find((each) => isSameFile(join(root, each.original), path));
  const content = made
    ? { name: made.name, bytes: new TextEncoder().encode(made.text), named: made.locale }
    : contentAt(path, reading);
  const opened = await openContent(content, reading, ".ans");
  const folder = new StoryFolder(root, { limits, warn: () => {} });
  const load = (name: string): string | Program | undefined => {
    const text = [entry, host].find((source) => source?.name === name)?.text ??
      (conversion ? conversion.textOf(name) : folder.read(name));
    if (text === undefined || parsed === undefined) return text;
    try {
      if (parsed.get(name)?.text !== text) {
        parsed.set(name, { text, program: parse(text, name, { limits }) });
      }
      return parsed.get(name)!.program;
    } catch (error) {
      if (error instanceof AnselmeError) return text;
      throw error;
    }
  };
  const story = { entry: entry?.name, host: host?.name, load, limits, language };
  const catalog = catalogFor("text" in opened ? [] : opened.entries, story);
  if ("text" in opened) {
    const { text } = opened;
    const status = statusOfScript({ name: path, text }, catalog, reading);
    const { total = 0, diagnostics = [] } = status ?? {};
    for (const fault of diagnostics.filter(isFault)) {
      warn({ ...fault, severity: "warning" });
    }
    const missing = diagnostics.filter(({ code }) => code === "missing-translation");
    if (total > 0 && missing.length === total) warn(nothingTranslated(path));
    return {
      inLanguage: (locale) => ({ text, locale: locale ?? content.named, status: () => status }),
    };
  }
  const file = bestReading(opened, catalog);
  return {
    choices: file.choices,
    inLanguage(wanted): Translation {
      const read = entriesIn(file, wanted);
      const { code, warnings } = translationCode(read, path, catalog);
      for (const warning of warnings) warn(warning);
      const locale = wanted ?? read.locale ?? content.named;
      return { text: code, locale, status: () => catalog.status(read.entries, path) };
    },
  };
}

/** In the language of `reading`, or else in its own. */
export async function readTranslation(
  path: string,
  reading: Reading,
  story: TranslatedStory,
): Promise<Translation> {
  const { locale, warn = printDiagnostic } = reading;
  const translation = (await openTranslation(path, reading, story)).inLanguage(locale);
  if (translation.locale === undefined) {
    const message = "Nothing tells which language this is, so its plurals may be wrong.";
    const hint = "name the file after its language, as in fr.po, or say which with `--locale fr`";
    warn(warningAt(path, 0, "unknown-language", message, hint));
  }
  return translation;
}
