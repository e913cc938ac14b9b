/** The head of a transcript: the story and the options it is played with, named as the flags are. */
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { defaultLimits, type Limits, limitSlug } from "../../mod.ts";
import type { OptionSpec } from "../frame/command.ts";
import { UsageError } from "../io/exit.ts";
import { limitOptions, playingOptions, textOption } from "../frame/options.ts";
import type { OpenOptions } from "../story/open.ts";
import type { Story } from "../story/story.ts";
import { type Transcript, transcriptError } from "./format.ts";

const LIMITS = Object.keys(defaultLimits) as (keyof Limits)[];
const PATHS = ["story", "host", "translation", "root"];

const limitName = (limit: keyof Limits): string => `max-${limitSlug(limit)}`;

const SPECS = new Map<string, OptionSpec<unknown>>([
  ["story", textOption("", "")],
  ...Object.entries(playingOptions),
  ...LIMITS.map((limit) => [limitName(limit), limitOptions[limit]] as const),
]);

/** Each limit that is not the default, under the name of its flag. */
export function changedLimits(limits: Limits): [string, string][] {
  return LIMITS.filter((limit) => limits[limit] !== defaultLimits[limit])
    .map((limit) => [limitName(limit), String(limits[limit])]);
}

/** The settings that open `story` again from a transcript at `path`. */
export function settingsOf(story: Story, seed: number, path: string): [string, string][] {
  const wayTo = (file: string): string => relative(dirname(path), file).replaceAll(sep, "/") || ".";
  const from = (name: string | undefined): string | undefined =>
    name && wayTo(story.displayPath(name));
  const hasOwnRoot =
    resolve(story.displayPath(".")) !== resolve(story.displayPath(story.entry.name), "..");
  const { locale, stdlib, dialect, limits } = story.settings;
  const settings = Object.entries({
    story: wayTo(story.path),
    seed: String(seed),
    host: from(story.conversion?.host ? undefined : story.host?.name),
    translation: from(story.translation?.name),
    root: hasOwnRoot ? from(".") : undefined,
    locale,
    stdlib,
    dialect: dialect && String(dialect),
  }).filter((setting): setting is [string, string] => setting[1] !== undefined);
  return [...settings, ...changedLimits(limits)];
}

/** What to give `openStory`. A limit that was changed on the command line wins over the file's. */
export function readSettings(
  { settings, signature }: Transcript,
  path: string,
  given: Limits,
): OpenOptions & { story: string } {
  const values: Record<string, unknown> = {};
  for (const setting of settings) {
    const { name, value } = setting;
    const spec = SPECS.get(name);
    if (!spec) {
      const hint = "there are story, seed, host, translation, root, locale, stdlib and max-…";
      throw transcriptError(path, setting, `There is no setting \`${name}\`.`, hint);
    }
    if (name in values) throw transcriptError(path, setting, `\`${name}\` is set twice.`);
    if (value === "") throw transcriptError(path, setting, `\`${name}\` has no value.`);
    try {
      values[name] = PATHS.includes(name) ? beside(path, value) : spec.parse?.(value, undefined);
    } catch (error) {
      throw error instanceof UsageError ? transcriptError(path, setting, error.message) : error;
    }
  }
  if (typeof values.story !== "string") {
    const hint = "add a line such as `story: inn.ans` below this one";
    throw transcriptError(path, signature, "This transcript names no story.", hint);
  }
  const limits = { ...given };
  for (const limit of LIMITS.filter((limit) => given[limit] === defaultLimits[limit])) {
    limits[limit] = values[limitName(limit)] as number | undefined ?? given[limit];
  }
  return { seed: 0, ...values, story: values.story, limits };
}

function beside(transcript: string, written: string): string {
  const path = written.replaceAll("\\", "/");
  const joined = isAbsolute(path) ? path : join(dirname(transcript), path);
  // A lone dash would be standard input.
  return joined === "-" ? "./-" : joined;
}
