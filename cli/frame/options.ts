/** The kinds of option, and the options that mean the same wherever they apply. */
import { defaultLimits, type Language, type Limits, limitSlug } from "../../mod.ts";
import { type Dialect, dialectOf, languageTag } from "../../core/tools/mod.ts";
import type { OptionSpec } from "./command.ts";
import { UsageError } from "../io/exit.ts";
import { DEFAULT_MEGABYTES } from "../io/memory.ts";

export function switchOption(flags: string, help: string): OptionSpec<boolean> {
  return { flags, help };
}

export function valueOption<T>(
  flags: string,
  help: string,
  parse: (text: string, previous: T | undefined) => T,
): OptionSpec<T> {
  return { flags, help, parse };
}

export function textOption(flags: string, help: string): OptionSpec<string> {
  return { flags, help, parse: (text) => text };
}

/** An option that may be given several times. */
export function listOption(flags: string, help: string): OptionSpec<string[]> {
  return { flags, help, parse: (text, previous = []) => [...previous, text] };
}

export function integerOption(flags: string, help: string, least = 1): OptionSpec<number> {
  return { flags, help, parse: (text) => wholeNumber(text, least) };
}

export function oneOfOption<const T extends string>(
  flags: string,
  help: string,
  values: readonly T[],
): OptionSpec<T> {
  const parse = (text: string): T => {
    const value = values.find((candidate) => candidate === text);
    if (value === undefined) throw new UsageError(`Expected one of: ${values.join(", ")}.`);
    return value;
  };
  return { flags, help, parse };
}

function wholeNumber(text: string, least: number): number {
  const value = /^\s*-?\d+\s*$/.test(text) ? Number(text) : NaN;
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`Expected a whole number from ${least} up.`);
}

function optionNumbers(text: string, previous: number[] = []): number[] {
  if (text.trim() === "") return previous;
  // PowerShell reads 1,3,2 as a list, which npm's shim hands on as "1 3 2".
  const numbers = text.trim().split(/\s*,\s*|\s+/);
  if (numbers.some((n) => !/^[1-9]\d*$/.test(n))) {
    throw new UsageError("Expected option numbers from 1 up with commas between, such as 1,3,2.");
  }
  return [...previous, ...numbers.map(Number)];
}

function localeName(text: string): string {
  const tag = languageTag(text);
  if (tag === undefined) throw new UsageError("Expected a language tag, such as fr or pt-BR.");
  return tag;
}

function dialectNumber(text: string): Dialect {
  const dialect = dialectOf(Number(text));
  if (dialect === undefined) {
    throw new UsageError("Expected a version of Anselme 1, from 18 to 25.");
  }
  return dialect;
}

function name(text: string): string {
  if (text.trim() === "") throw new UsageError("Expected a name.");
  return text;
}

export const commonOptions = {
  seed: integerOption("--seed <number>", "make the random numbers the same at each run", 0),
  choose: valueOption(
    "--choose <numbers>",
    "answer the first choices, such as 1,3,2",
    optionNumbers,
  ),
  answer: listOption("--answer <text>", "type this at the next question; give it once for each"),
  save: textOption("--save <file>", "resume from this file, and save to it at every choice"),
  id: valueOption("--id <name>", "tell this story's saves by this name, not by its file's", name),
  scene: valueOption("--scene <name>", "start a new game at this scene", name),
  record: textOption("--record <file>", "write a transcript that `anselme test` can replay"),
  host: textOption("--host <file>", "run this script first, to stand in for the game"),
  translation: textOption(
    "--translation <file>",
    "use this translation (.po, .xlsx, .csv or .ans)",
  ),
  locale: valueOption(
    "--locale <tag>",
    "the language that the story is told in, such as pt-BR",
    localeName,
  ),
  stdlib: oneOfOption<Language>(
    "--stdlib <language>",
    "the language of the standard library's names: enUS or frFR",
    ["enUS", "frFR"],
  ),
  dialect: valueOption(
    "--dialect <number>",
    "read the story as this version of Anselme 1, 18 to 25",
    dialectNumber,
  ),
  root: textOption("--root <folder>", "where `load` may read (default: the story's folder)"),
  force: switchOption("--force", "replace a file that is read-only, an input or of another kind"),
  json: switchOption("--json", "write one JSON object a line"),
};

const { host, stdlib, root, dialect, seed, translation, locale } = commonOptions;

/** For commands that read a story. */
export const readingOptions = { host, stdlib, root, dialect };

/** For commands that play one. */
export const playingOptions = { seed, translation, locale, ...readingOptions };

const LIMIT_HELP: Record<keyof Limits, string> = {
  sourceSize: "characters in one source",
  nestingDepth: "nesting of code, and of values",
  callDepth: "calls in progress at once",
  steps: "steps between two events",
  bufferedEvents: "lines waiting to be shown",
  valueSize: "size of one string or container",
  loadDepth: "files loading one another",
  saveSize: "characters in a save or message",
};

export const limitOptions = Object.fromEntries(
  (Object.keys(defaultLimits) as (keyof Limits)[]).map((limit) => [
    limit,
    integerOption(
      `--max-${limitSlug(limit)} <n>`,
      `${LIMIT_HELP[limit]} (default: ${defaultLimits[limit]})`,
    ),
  ]),
) as Record<keyof Limits, OptionSpec<number>>;

/** It is the process's, not a story's, so no transcript or compiled game records it. */
export const memoryOption: OptionSpec<number> = integerOption(
  "--max-memory <n>",
  `megabytes of memory in use (default: ${DEFAULT_MEGABYTES})`,
);
