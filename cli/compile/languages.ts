/** The languages of a compiled story: the original, and one for each translation. */
import { existsSync } from "node:fs";
import { UsageError } from "../io/exit.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import {
  languageTag,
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

export async function readLanguages(
  file: string,
  translations: readonly string[],
  options: OpenOptions,
): Promise<StoryLanguage[]> {
  const languages = [languageIn(options.locale ?? (options.stdlib === "frFR" ? "fr" : "en"))];
  for (const { path, tag } of translations.map(splitTranslation)) {
    const translated = await openStory(file, { ...options, translation: path, locale: tag });
    const { locale } = translated.settings;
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
    // A translation that fails does so now, and not before a player.
    translated.createState();
    languages.push(languageIn(locale, translated.translation));
  }
  return languages;
}
