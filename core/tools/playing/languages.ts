/** Which of a story's languages suits a reader. */
import type { StoryLanguage } from "./pack.ts";

/** What a reader of each gets where the story lacks their own. */
const NEXT_BEST: Readonly<Record<string, string>> = { nb: "nn", nn: "nb" };

/** The variety that is read outside the region which the bare tag stands for. */
const ABROAD: Readonly<Record<string, string>> = { es: "419", pt: "PT" };

interface Parts {
  readonly tag: string;
  readonly language: string;
  readonly script?: string;
  readonly region?: string;
}

/** With what the tag implies: `zh-TW` is in Traditional characters, and `no` is Bokmål. */
function partsOf(written: string): Parts {
  const tag = written.toLowerCase().replaceAll("_", "-");
  try {
    const { language, script, region } = new Intl.Locale(tag).maximize();
    return { tag, language: language === "no" ? "nb" : language, script, region };
  } catch {
    return { tag, language: tag.split("-")[0] };
  }
}

/**
 * The language for the first of the `wanted` tags that has one in the same script, of the nearest
 * region. Failing all of them, another script will do, or the other Norwegian.
 */
export function languageFor(
  languages: readonly StoryLanguage[],
  wanted: readonly string[],
): StoryLanguage | undefined {
  const offered = languages.map((story) => ({ ...partsOf(story.locale), story }));
  const wishes = wanted.map(partsOf);
  for (const { tag, language, script, region } of wishes) {
    const same = offered.filter((each) => each.language === language && each.script === script);
    const found = same.find((each) => each.tag === tag) ??
      same.find((each) => each.region === region) ??
      same.find((each) => each.region === ABROAD[language]) ??
      same.find((each) => !each.tag.includes("-")) ?? same[0];
    if (found) return found.story;
  }
  return wishes.flatMap(({ language }) =>
    offered.filter((each) => [language, NEXT_BEST[language]].includes(each.language))
  )[0]?.story;
}
