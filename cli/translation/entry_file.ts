/** What .po and .csv files have in common. */
import { extname } from "node:path";
import type { Diagnostic, TranslationEntry, UpdatedEntry } from "../../mod.ts";
import { UsageError } from "../frame/exit.ts";
import { bytesFor, decodeText, readBytes, type TextReading } from "../io/read.ts";

export type Format = ".ans" | ".po" | ".csv";

export interface EntryFile<Entry extends TranslationEntry = TranslationEntry> {
  readonly entries: readonly Entry[];
  /** An error for each place that could not be read, and is not among the entries. */
  readonly faults: readonly Diagnostic[];
  /** The language that the file says it is in. */
  readonly locale: string | undefined;
  /** The content of a file like this one that holds `entries`. */
  write(entries: readonly UpdatedEntry<Entry>[]): Uint8Array;
}

const FORMATS: Readonly<Record<string, Format>> = {
  ".ans": ".ans",
  ".po": ".po",
  ".pot": ".po",
  ".csv": ".csv",
  ".tsv": ".csv",
};

/** What translators' tools also save, and what to ask them for instead. */
const NEAR_MISSES: Readonly<Record<string, string>> = {
  ".mo": "use the .po file that it was made from",
  ".xlsx": "save the sheet as CSV UTF-8",
  ".xls": "save the sheet as CSV UTF-8",
  ".ods": "save the sheet as CSV in UTF-8",
};

/** `fallback` is the format of a file whose extension says nothing. */
export function formatOf(path: string, fallback?: Format): Format {
  const extension = extname(path).toLowerCase();
  const format = FORMATS[extension] ?? (NEAR_MISSES[extension] ? undefined : fallback);
  if (format !== undefined) return format;
  throw new UsageError(
    `${path} is not a .ans, .po or .csv file, which are the formats of a translation.`,
    NEAR_MISSES[extension],
  );
}

/** With `isNew`, nothing is read, and the file is one without entries. */
export async function openEntryFile(
  path: string,
  reading: TextReading,
  isNew = false,
): Promise<EntryFile> {
  const bytes = isNew ? new Uint8Array() : readBytes(path, bytesFor(reading.limits.sourceSize));
  const decode = (): string => decodeText(bytes, path, reading).replace(/\r\n?/g, "\n");
  if (bytes === undefined) decode();
  return formatOf(path) === ".po"
    ? (await import("./po.ts")).readPo(path, bytes!, decode)
    : (await import("./csv.ts")).readCsv(path, bytes!, decode);
}

export function unreadableEntry(
  file: string,
  line: number,
  message: string,
  hint: string,
): Diagnostic {
  const place = { file, line, column: line && 1, stack: [] };
  return { severity: "error", code: "unreadable-entry", message, hint, ...place };
}
