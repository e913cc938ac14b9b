/** Which format a translation is in, and reading it with that format's library. */
import { extname } from "node:path";
import { UsageError } from "../../io/exit.ts";
import { bytesFor, decodeText, readBytes, type TextReading } from "../../io/read.ts";
import {
  type EntryFile,
  type Format,
  formatNamed,
  withLf,
} from "../../../web/translation/entry_file.ts";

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
  const format = formatNamed(path) ?? (NEAR_MISSES[extension] ? undefined : fallback);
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
  const decode = (): string => withLf(decodeText(bytes, path, reading));
  // Decoding reports a file that is too large.
  if (bytes === undefined) decode();
  return formatOf(path) === ".po"
    ? (await import("./po.ts")).openPo(path, bytes!, decode)
    : (await import("../../../web/translation/csv.ts")).readCsv(path, bytes!, decode);
}
