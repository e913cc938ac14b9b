/** `anselme-ts/translation`: reading a translator's file while a game runs, also in a browser. */
import { parse, type Program } from "../../mod.ts";
import type { StoryOptions } from "./code.ts";
import { readCsv } from "./csv.ts";
import { decodeContent } from "./decoding.ts";
import { type Format, formatNamed } from "./entry_file.ts";
import { fitted, type Translation } from "./fit.ts";
import { languageOfPath } from "./language.ts";
import { readPo } from "./po.ts";

export type { Translation };

export interface TranslationOptions extends StoryOptions {
  /** The file's name or path, such as `fr.po`. It gives the format, and may give the language. */
  readonly name: string;
  /** The story's entry, as the game runs it. */
  readonly story: string | Program;
  /** The name of a story given as text, as the game gives it to `run` or to a `Session`. */
  readonly source?: string;
  /** Its language as a BCP 47 tag. In a sheet with a column for each language, it picks one. */
  readonly locale?: string;
}

function checkedFormat(content: unknown, { name, story }: Partial<TranslationOptions>): Format {
  if (
    typeof content !== "string" &&
    !(content instanceof ArrayBuffer || content instanceof Uint8Array)
  ) {
    throw new TypeError("A translation is a string or bytes, as `await response.arrayBuffer()`.");
  }
  const format = typeof name === "string" ? formatNamed(name) : undefined;
  if (!format || format === ".xlsx") {
    throw new TypeError("`name` must be that of a .po, .csv, .tsv or .ans file.");
  }
  if (typeof story !== "string" && !story?.body) {
    throw new TypeError("`story` must be the story's text, or what `parse` gave for it.");
  }
  return format;
}

/** Throws an `AnselmeError` for a file that cannot be read at all, or a story that is no code. */
export function readTranslation(
  content: string | Uint8Array | ArrayBuffer,
  options: TranslationOptions,
): Translation {
  const format = checkedFormat(content, options ?? {});
  const { name, story, source, limits, locale: wanted } = options;
  const bytes = typeof content === "string"
    ? new TextEncoder().encode(content)
    : new Uint8Array(content);
  const given = { name, bytes, wanted, named: languageOfPath(name) };
  const file = (format === ".ans" ? decodeContent : format === ".po" ? readPo : readCsv)(given);
  const entry = typeof story === "string" ? parse(story, source, { limits }) : story;
  return fitted(file, given, { ...options, entry });
}
