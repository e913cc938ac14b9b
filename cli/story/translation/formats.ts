/** Which format a translation is in, and reading it with only that format's libraries. */
import { extname, resolve } from "node:path";
import { AnselmeError } from "../../../mod.ts";
import { UsageError } from "../../io/exit.ts";
import { bytesFor, decodeText, readBytes, type TextReading } from "../../io/read.ts";
import { printDiagnostic } from "../../io/report.ts";
import {
  type Content,
  decodeContent,
  type DecodedText,
  isUtf8,
} from "../../../web/translation/decoding.ts";
import {
  type Format,
  formatNamed,
  type WritableFile,
} from "../../../web/translation/entry_file.ts";
import { languageOfPath } from "../../../web/translation/language.ts";

export interface TranslationReading extends TextReading {
  /** The language that is wanted of it. */
  readonly locale?: string;
  readonly encoding?: string;
}

/** A file of entries, or the text of a translation in Anselme. */
export type Opened = WritableFile | DecodedText;

/** `most` is how many bytes a packed file may come to. */
export type Reader<File = WritableFile> = (content: Content, most: number) => File | DecodedText;

const READERS: Readonly<Record<Format, () => Promise<Reader>>> = {
  ".ans": () => Promise.resolve((content) => decodeContent(content)),
  ".po": async () => (await import("./po.ts")).openPo,
  ".csv": async () => (await import("../../../web/translation/csv.ts")).readCsv,
  ".xlsx": async () => (await import("./workbook/workbook.ts")).readWorkbook,
};

/** What translators' tools also save, and what to ask them for instead. */
const NEAR_MISSES: Readonly<Record<string, string>> = {
  ".mo": "use the .po file that it was made from",
  ".xls": "save the sheet as .xlsx",
  ".xlsm": "save the sheet as .xlsx",
  ".ods": "save the sheet as .xlsx",
  ".numbers": "export the sheet as .xlsx",
};

export function notATranslation(path: string): UsageError {
  return new UsageError(
    `${path} is not a .ans, .po, .csv or .xlsx file, which are the formats of a translation.`,
    NEAR_MISSES[extname(path).toLowerCase()],
  );
}

/** `fallback` is the format of a file whose extension says nothing. */
export function formatOf(path: string, fallback?: Format): Format {
  const isMiss = NEAR_MISSES[extname(path).toLowerCase()] !== undefined;
  const format = formatNamed(path) ?? (isMiss ? undefined : fallback);
  if (format === undefined) throw notATranslation(path);
  return format;
}

/** With `isNew`, nothing is read. */
export function contentAt(path: string, reading: TranslationReading, isNew = false): Content {
  const { limits, shownAs: name = path, locale: wanted, encoding } = reading;
  // A format that cannot be read is said before a file that is missing.
  formatOf(name, ".ans");
  const bytes = isNew ? new Uint8Array() : readBytes(path, bytesFor(limits.sourceSize), name);
  // Decoding reports a file that is too large.
  if (bytes === undefined) decodeText(bytes, name, reading);
  return {
    name,
    bytes: bytes!,
    wanted,
    encoding,
    named: languageOfPath(reading.shownAs ?? resolve(path)),
  };
}

/** With `fallback`, a `.txt` file that is no sheet is in that format. */
export async function openContent(
  given: Content,
  { limits, warn = printDiagnostic }: TextReading,
  fallback?: ".ans",
): Promise<Opened> {
  const { name, bytes, encoding } = given;
  const format = formatOf(name, fallback);
  const isPlain = format === ".xlsx" || (format !== ".po" && !encoding && isUtf8(bytes));
  const content = isPlain
    ? given
    : { ...given, charsets: (await import("./charsets.ts")).charsets };
  const read = await READERS[format]();
  let opened: Opened;
  try {
    opened = read(content, bytesFor(limits.sourceSize));
  } catch (error) {
    const isNoSheet = error instanceof AnselmeError && error.diagnostic.code === "missing-headings";
    if (!isNoSheet || !fallback || !/\.txt$/i.test(name)) throw error;
    opened = decodeContent(content);
  }
  for (const doubt of opened.doubts) warn(doubt);
  return opened;
}
