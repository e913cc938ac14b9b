/** `anselme-ts/translation`: reading a translator's file while a game runs, also in a browser. */
import { decodeSource, type Diagnostic, parse, type Program } from "../../mod.ts";
import { type StoryOptions, translationCode } from "./code.ts";
import { readCsv } from "./csv.ts";
import { type Format, formatNamed, withLf } from "./entry_file.ts";
import { languageOfPath } from "./language.ts";
import { readPo } from "./po.ts";

export interface TranslationOptions extends StoryOptions {
  /** The file's name or path, such as `fr.po`. It gives the format, and may give the language. */
  readonly name: string;
  /** The story's entry, as the game runs it. */
  readonly story: string | Program;
  /** The name of a story given as text, as the game gives it to `run` or to a `Session`. */
  readonly source?: string;
}

export interface Translation {
  /** To evaluate before the story runs. It fits the story as it is now. */
  readonly code: Program;
  /** Its language as a BCP 47 tag, if its content or its name tells. */
  readonly locale: string | undefined;
  /** One for each faulty entry; the others still apply. */
  readonly warnings: readonly Diagnostic[];
}

function checkedFormat(content: unknown, { name, story }: Partial<TranslationOptions>): Format {
  if (
    typeof content !== "string" &&
    !(content instanceof ArrayBuffer || content instanceof Uint8Array)
  ) {
    throw new TypeError("A translation is a string or bytes, as `await response.arrayBuffer()`.");
  }
  const format = typeof name === "string" ? formatNamed(name) : undefined;
  if (!format) throw new TypeError("`name` must be that of a .po, .csv, .tsv or .ans file.");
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
  const { name, story, source, limits } = options;
  const bytes = typeof content === "string"
    ? new TextEncoder().encode(content)
    : new Uint8Array(content);
  const warnings: Diagnostic[] = [];
  const decode = (): string => {
    const decoded = decodeSource(bytes, name);
    warnings.push(...decoded.warnings);
    return withLf(decoded.text);
  };
  const named = languageOfPath(name);
  if (format === ".ans") {
    return { code: parse(decode(), name, { limits }), locale: named, warnings };
  }
  const file = (format === ".po" ? readPo : readCsv)(name, bytes, decode);
  const entry = typeof story === "string" ? parse(story, source, { limits }) : story;
  const { code, warnings: faults } = translationCode(file, name, { ...options, entry });
  return {
    code: parse(code, name, { limits }),
    locale: file.locale ?? named,
    warnings: [...warnings, ...faults],
  };
}
