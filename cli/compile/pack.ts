/** A story as `compile` hands it to a player: plain data, with everything that it will ever read. */
import type { Language, Limits } from "../../mod.ts";
import type { Source } from "../story/story.ts";

/** One of the languages that a player can pick. */
export interface Edition {
  /** A BCP 47 tag. */
  readonly locale: string;
  /** The language's name for itself. */
  readonly name: string;
  readonly direction: "ltr" | "rtl";
  /** None for the language that the story is written in. */
  readonly translation?: Source;
}

export interface Pack {
  readonly title: string;
  /** What the saves are filed under. It is safe as a folder's name. */
  readonly saveName: string;
  readonly entry: Source;
  readonly host?: Source;
  /** The other files that can be loaded. */
  readonly files: readonly Source[];
  /** The original comes first. */
  readonly editions: readonly Edition[];
  readonly stdlib?: Language;
  readonly seed?: number;
  readonly limits: Limits;
}

/** The edition for the first of the `wanted` tags that has one: the same tag, or else its language. */
export function editionFor(
  editions: readonly Edition[],
  wanted: readonly string[],
): Edition | undefined {
  const languageOf = (tag: string): string => tag.split("-")[0];
  for (const tag of wanted.map((tag) => tag.toLowerCase().replaceAll("_", "-"))) {
    const found = editions.find(({ locale }) => locale.toLowerCase() === tag) ??
      editions.find(({ locale }) => languageOf(locale) === languageOf(tag));
    if (found) return found;
  }
  return undefined;
}
