/** The formats of a translation, and what .po and .csv files have in common. */
import type { Diagnostic, TranslationEntry, UpdatedEntry } from "../../mod.ts";

export type Format = ".ans" | ".po" | ".csv";

const FORMATS: Readonly<Record<string, Format>> = {
  ".ans": ".ans",
  ".po": ".po",
  ".pot": ".po",
  ".csv": ".csv",
  ".tsv": ".csv",
};

/** The format that the extension of `path` stands for. */
export function formatNamed(path: string): Format | undefined {
  return FORMATS[/\.\w+$/.exec(path.toLowerCase())?.[0] ?? ""];
}

export const withLf = (text: string): string => text.replace(/\r\n?/g, "\n");

export interface Entries<Entry extends TranslationEntry = TranslationEntry> {
  readonly entries: readonly Entry[];
  /** An error for each place that could not be read, and is not among the entries. */
  readonly faults: readonly Diagnostic[];
  /** The language that the file says it is in. */
  readonly locale: string | undefined;
}

export interface EntryFile<Entry extends TranslationEntry = TranslationEntry>
  extends Entries<Entry> {
  /** The content of a file like this one that holds `entries`. */
  write(entries: readonly UpdatedEntry<Entry>[]): Uint8Array;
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
