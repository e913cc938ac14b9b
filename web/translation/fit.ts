/** A translation that has been read, made ready for one story to run. */
import { type Diagnostic, parse, type Program } from "../../mod.ts";
import { bestReading, catalogFor, entriesIn, type StoryOptions, translationCode } from "./code.ts";
import type { Content, DecodedText } from "./decoding.ts";
import type { EntryFile } from "./entry_file.ts";

export interface Translation {
  /** To evaluate before the story runs. It fits the story as it is now. */
  readonly code: Program;
  /** Its language as a BCP 47 tag, if that was given, or its content or its name tells. */
  readonly locale: string | undefined;
  /** One for each faulty entry; the others still apply. */
  readonly warnings: readonly Diagnostic[];
}

/** `file` is what `content` holds: entries, or the text of a translation in Anselme. */
export function fitted(
  file: EntryFile | DecodedText,
  { name, wanted, named }: Content,
  story: StoryOptions & { readonly entry: Program },
): Translation {
  const { limits } = story;
  if ("text" in file) {
    const code = parse(file.text, name, { limits });
    return { code, locale: wanted ?? named, warnings: file.doubts };
  }
  const catalog = catalogFor(file.entries, story);
  const entries = entriesIn(bestReading(file, catalog), wanted);
  const { code, warnings } = translationCode(entries, name, catalog);
  return {
    code: parse(code, name, { limits }),
    locale: wanted ?? entries.locale ?? named,
    warnings: [...file.doubts, ...warnings],
  };
}
