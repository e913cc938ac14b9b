/** Rows and cells, however a spreadsheet saved them as text. */
import Papa from "papaparse";

export const DELIMITERS = [",", ";", "\t", "|"] as const;

export interface Row {
  readonly cells: readonly string[];
  /** Whether its quotes do not pair up, so that its cells cannot be told apart. */
  readonly isBroken?: boolean;
  /** By column, what a workbook holds in place of text, such as `a date`. */
  readonly values?: ReadonlyMap<number, string>;
}

/** How a sheet was saved, so that it can be saved the same way. */
export interface Dialect {
  readonly delimiter: string;
  /** Whether it starts with the `sep=` line that Excel obeys. */
  readonly announced: boolean;
  readonly isUtf16: boolean;
}

/** `text` has LF as its only line end. A stray quote spoils its own line, and no other. */
export function readRows(text: string, delimiter: string, most = Infinity): Row[] {
  const rows: Row[] = [];
  for (let rest = text; rest !== "" && rows.length < most;) {
    const whole = rest;
    let start = 0;
    rest = "";
    Papa.parse<string[]>(whole, {
      delimiter,
      newline: "\n",
      step({ data, errors, meta }, parser) {
        const isBroken = errors.some(({ type }) => type === "Quotes");
        rows.push({ cells: isBroken ? [] : data, isBroken });
        if (isBroken) rest = whole.slice(whole.indexOf("\n", start) + 1 || whole.length);
        if (isBroken || rows.length >= most) parser.abort();
        start = meta.cursor;
      },
    });
  }
  return rows;
}

/** As Google Sheets saves tabs: a quote is a character like any other. */
export function readUnquotedRows(text: string): Row[] {
  return text.split("\n").map((line) => ({ cells: line.split("\t") }));
}

/** For a table that was typed as `a, b, c`, with blanks that are no part of the cells. */
export function withoutPadding(text: string, delimiter: string): string {
  const sign = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const cellStart = new RegExp(`(^|${sign}) *("(?:[^"]|"")*")?`, "gm");
  return text.replace(cellStart, "$1$2");
}

/** With a byte-order mark, without which Excel takes the file for a legacy code page. */
export function writeRows(rows: readonly (readonly string[])[], dialect: Dialect): Uint8Array {
  const { delimiter, announced, isUtf16 } = dialect;
  const body = Papa.unparse(rows as string[][], { delimiter, newline: "\r\n" });
  const text = `\ufeff${announced ? `sep=${delimiter}\r\n` : ""}${body}\r\n`;
  if (!isUtf16) return new TextEncoder().encode(text);
  return new Uint8Array(2 * text.length).map((_, at) => text.charCodeAt(at >> 1) >> 8 * (at & 1));
}
