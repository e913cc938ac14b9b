/** From the parameters of `session.create` to what a session is made of. */
import { randomInt } from "node:crypto";
import { resolve } from "node:path";
import type { Diagnostic, Language, Limits, Program, SessionTranslation } from "../../mod.ts";
import { readCsv } from "../../web/translation/csv.ts";
import { decodeContent } from "../../web/translation/decoding.ts";
import type { EntryFile, Format } from "../../web/translation/entry_file.ts";
import { fitted } from "../../web/translation/fit.ts";
import { readPo } from "../../web/translation/po.ts";
import { bytesFor } from "../io/read.ts";
import type { StoryFolder } from "../story/folder.ts";
import { readIdFile } from "../story/id_file.ts";
import { Story } from "../story/story.ts";
import { charsets } from "../story/translation/charsets.ts";
import { contentAt, formatOf, type Reader } from "../story/translation/formats.ts";
import { readWorkbook } from "../story/translation/workbook/workbook.ts";
import { findFile, readSource } from "./files.ts";
import { ownSave } from "./lua_saves.ts";
import {
  ensureEither,
  ensureOnlyWith,
  FINITE,
  FLAG,
  type Given,
  NAME,
  named,
  optional,
  shallow,
  wholeFrom,
} from "./named_params.ts";
import { checked, kind, OBJECT, TEXT } from "./params.ts";
import type { GameFunction, SessionPlan } from "./served_session.ts";

/** What the command line says, for branches and sessions alike. */
export interface ServerOptions {
  readonly folder: StoryFolder;
  readonly limits: Limits;
  readonly seed?: number;
  /** That of `translation`, if there is one. */
  readonly locale?: string;
  readonly translation?: Program;
}

export interface Translated {
  readonly translation: SessionTranslation | undefined;
  readonly warnings: readonly Diagnostic[];
}

function isLanguageTag(value: unknown): boolean {
  try {
    return TEXT.fits(value) && Intl.getCanonicalLocales(value).length > 0;
  } catch {
    return false;
  }
}

export const LOCALE = kind<string>('a language tag, such as "fr" or "pt-BR"', isLanguageTag);
const STDLIB = kind<Language>('"enUS" or "frFR"', (value) => value === "enUS" || value === "frFR");
const VERSION = kind<string | number>(
  "a string or a number",
  (value) => TEXT.fits(value) || FINITE.fits(value),
);
const FUNCTION = kind<string | object>(
  'a string of parameters, such as "(amount)", or an object',
  (value) => TEXT.fits(value) || OBJECT.fits(value),
);

export const PLAN = {
  file: optional(NAME),
  code: optional(TEXT),
  source: optional(NAME),
  functions: optional(OBJECT),
  globals: optional(OBJECT),
  lineByLine: optional(FLAG),
  scene: optional(NAME),
  seed: optional(FINITE),
  data: optional(TEXT),
  scrollback: optional(wholeFrom(0)),
  stdlib: optional(STDLIB),
  locale: optional(LOCALE),
  translation: optional(NAME),
  id: optional(TEXT),
  version: optional(VERSION),
  migrate: optional(FLAG),
};

export const seedOr = (given: number | undefined): number => given ?? randomInt(2 ** 32);

function gameFunction(name: string, value: unknown): GameFunction {
  const path = `functions.${name}`;
  const given = checked(value, path, FUNCTION);
  return typeof given === "string"
    ? { parameters: given }
    : named(given, { parameters: TEXT, flush: optional(FLAG), cosmetic: optional(FLAG) }, path);
}

/** A request cannot wait for an import. */
const READERS: Readonly<Record<Format, Reader<EntryFile>>> = {
  ".ans": (content) => decodeContent(content),
  ".po": readPo,
  ".csv": readCsv,
  ".xlsx": readWorkbook,
};

/** Reads the translation in the file `given`, fitted to the story. */
export function translationOf(
  story: Story,
  folder: StoryFolder,
  given: string,
  locale?: string,
): Translated {
  const { limits, stdlib: language } = story.settings;
  const read = READERS[formatOf(given)];
  const { name, path } = findFile(folder, given);
  const content = { ...contentAt(path, { limits, locale, shownAs: name }), charsets };
  const file = read(content, bytesFor(limits.sourceSize));
  const options = { entry: story.program(), load: story.load, language, limits };
  const { warnings, ...translation } = fitted(file, content, options);
  return { translation, warnings };
}

export function planFor(
  given: Given<typeof PLAN>,
  server: ServerOptions,
): SessionPlan & Pick<Translated, "warnings"> {
  ensureEither(given, "file", "code");
  ensureOnlyWith(given, "code", "source");
  const { folder, limits } = server;
  const { file, code, source = "(code)", stdlib, id, version, scene, scrollback } = given;
  const data = given.data && ownSave(given.data, limits);
  const functions = Object.entries(given.functions ?? {})
    .map(([name, value]) => [name, gameFunction(name, value)] as const);
  const globals = Object.entries(given.globals ?? {})
    .map(([name, value]) => [name, shallow(value, limits)] as const);
  const nextSeed = (): number => seedOr(given.seed ?? server.seed);
  const entry = file === undefined ? { name: source, text: code! } : readSource(folder, file);
  const story = new Story({ entry, files: folder }, {
    limits,
    stdlib,
    seed: nextSeed(),
    locale: given.locale ?? (server.translation ? undefined : server.locale),
    lineIds: file === undefined ? undefined : readIdFile(resolve(folder.root, entry.name)),
  });
  const usual = server.translation && { code: server.translation, locale: server.locale };
  const { translation, warnings } = given.translation === undefined
    ? { translation: usual, warnings: [] }
    : translationOf(story, folder, given.translation, given.locale);
  const { lineByLine, migrate: migrates = false } = given;
  const options = { id, version, scene, data, scrollback, lineByLine, translation };
  return { story, options, globals, functions, migrates, nextSeed, warnings };
}
