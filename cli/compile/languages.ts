/** The languages of a compiled story: the original, and one for each translation. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { TranslationStatus } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { StoryFolder } from "../story/folder.ts";
import { Story } from "../story/story.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import {
  counted,
  grouped,
  languageTag,
  percent,
  type SourceFile,
  splitTag,
  type StoryLanguage,
} from "../../core/tools/mod.ts";

const RIGHT_TO_LEFT = /^(Arab|Hebr|Thaa|Syrc|Nkoo|Adlm)$/;

function languageIn(locale: string, translation?: SourceFile): StoryLanguage {
  const names = new Intl.DisplayNames([locale, "en"], {
    type: "language",
    languageDisplay: "standard",
  });
  const [first, ...rest] = names.of(locale) ?? locale;
  const { script = "" } = new Intl.Locale(locale).maximize();
  return {
    locale,
    name: first.toLocaleUpperCase(locale) + rest.join(""),
    direction: RIGHT_TO_LEFT.test(script) ? "rtl" : "ltr",
    translation,
  };
}

/** `--translation` takes `FILE` or `TAG=FILE`. */
export function splitTranslation(argument: string): { path: string; tag?: string } {
  const { path, tag: written } = splitTag(argument);
  if (written === undefined || existsSync(argument)) return { path: argument };
  const tag = languageTag(written);
  if (tag !== undefined) return { path, tag };
  throw new UsageError(`"${written}" is not a language tag, such as fr or pt-BR.`);
}

export interface LanguageOptions extends OpenOptions {
  /** Told how much of the story each translation has, where that is known. */
  readonly onShare?: (share: string) => void;
}

function shareOf(name: string, { finished, total }: TranslationStatus): string {
  return `${name}: ${grouped(finished)} of ${counted(total, "line")} translated (${
    percent(finished, total)
  }).`;
}

function ensureNew(
  locale: string | undefined,
  path: string,
  languages: readonly StoryLanguage[],
): asserts locale is string {
  if (locale === undefined) {
    throw new UsageError(
      `Cannot tell which language ${path} is in.`,
      `put its language tag in front, as in \`--translation fr=${path}\``,
    );
  }
  const twin = languages.find((language) => language.locale === locale);
  if (twin) {
    throw new UsageError(
      `${path} is in ${locale}, and so is ${twin.translation?.name ?? "the story itself"}.`,
      twin.translation
        ? "give one file for each language"
        : "say which language the story is written in with `--locale`",
    );
  }
}

/** A sheet with a column for each language gives them all, unless a tag or its name picks one. */
export async function readLanguages(
  file: string,
  translations: readonly string[],
  options: LanguageOptions,
): Promise<StoryLanguage[]> {
  const own = options.locale ?? (options.stdlib === "frFR" ? "fr" : "en");
  const languages = [languageIn(own)];
  if (translations.length === 0) return languages;
  const { openTranslation } = await import("../story/translation/read.ts");
  const { entry, host, settings, conversion, files: storyFiles } = await openStory(file, options);
  const files = new StoryFolder(storyFiles.displayPath("."), options);
  for (const { path, tag } of translations.map(splitTranslation)) {
    options.onRead?.(resolve(path));
    const story = { root: files.root, entry, host, conversion };
    const opened = await openTranslation(path, { ...options, locale: tag }, story);
    const choices = tag ? undefined : opened.choices?.filter((choice) => choice !== own);
    for (const { text, locale, status } of (choices ?? [tag]).map(opened.inLanguage)) {
      ensureNew(locale, path, languages);
      const translation = { name: files.nameOf(path), text };
      // A translation that fails does so now, and not before a player.
      new Story({ entry, host, files, translation, conversion }, { ...settings, locale })
        .createState();
      const language = languageIn(locale, translation);
      languages.push(language);
      const found = options.onShare && status();
      if (found) options.onShare(shareOf(language.name, found));
    }
  }
  return languages;
}
