/** The formats of a translation, and what gettext files and sheets have in common. */
import {
  AnselmeError,
  type Diagnostic,
  type TranslationEntry,
  type UpdatedEntry,
} from "../../mod.ts";

export type Format = ".ans" | ".po" | ".csv" | ".xlsx";

const FORMATS: Readonly<Record<string, Format>> = {
  ".ans": ".ans",
  ".po": ".po",
  ".pot": ".po",
  ".csv": ".csv",
  ".tsv": ".csv",
  // Excel's "Unicode text".
  ".txt": ".csv",
  ".xlsx": ".xlsx",
};

/** The format that the extension of `path` stands for. */
export function formatNamed(path: string): Format | undefined {
  return FORMATS[/\.\w+$/.exec(path.toLowerCase())?.[0] ?? ""];
}

export const withLf = (text: string): string =>
  !text.includes("\r") ? text : text.replace(/\r\n?/g, "\n");

/** The entries of one language. */
export interface Entries<Entry extends TranslationEntry = TranslationEntry> {
  readonly entries: readonly Entry[];
  /** An error for each place that could not be read, and is not among the entries. */
  readonly faults: readonly Diagnostic[];
  /** The language that the file says it is in. */
  readonly locale: string | undefined;
  /** Warnings about which part of the file this is. */
  readonly remarks?: readonly Diagnostic[];
}

/** Its own entries are for updating: in a sheet with several languages, each holds them all. */
export interface EntryFile<Entry extends TranslationEntry = TranslationEntry>
  extends Entries<Entry> {
  /** Warnings that its text may have been decoded wrongly. */
  readonly doubts: readonly Diagnostic[];
  /** The languages to choose from, if it has several and none comes first. */
  readonly choices?: readonly string[];
  /** Other ways to read the same file, among which only the story can decide. */
  readonly alternatives?: readonly EntryFile<Entry>[];
  /** Only a sheet has this. Throws an `AnselmeError` if it cannot tell which column is meant. */
  inLanguage?(locale: string | undefined): Entries;
}

export interface WritableFile<Entry extends TranslationEntry = TranslationEntry>
  extends EntryFile<Entry> {
  readonly alternatives?: readonly WritableFile<Entry>[];
  /** The content of a file like this one that holds `entries`. */
  write(entries: readonly UpdatedEntry<Entry>[]): Uint8Array;
}

/** At a line or row of `file`, or with 0, about all of it. */
export function warningAt(
  file: string,
  line: number,
  code: string,
  message: string,
  hint?: string,
): Diagnostic {
  return { severity: "warning", code, message, hint, file, line, column: line && 1, stack: [] };
}

export function errorAt(...problem: Parameters<typeof warningAt>): AnselmeError {
  return new AnselmeError({ ...warningAt(...problem), severity: "error" });
}

export function unreadableEntry(
  file: string,
  line: number,
  message: string,
  hint: string,
): Diagnostic {
  return { ...warningAt(file, line, "unreadable-entry", message, hint), severity: "error" };
}
