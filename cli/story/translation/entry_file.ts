/** What .po and .csv files have in common. */
import type { Diagnostic, TranslationEntry, UpdatedEntry } from "../../../mod.ts";

export interface EntryFile<Entry extends TranslationEntry = TranslationEntry> {
  readonly entries: readonly Entry[];
  /** An error for each place that could not be read, and is not among the entries. */
  readonly faults: readonly Diagnostic[];
  /** The language that the file says it is in. */
  readonly locale: string | undefined;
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
