/** Spreadsheets. Columns are known by their headings, and any others are carried along. */
import {
  AnselmeError,
  type Diagnostic,
  type TranslationEntry,
  type UpdatedEntry,
} from "../../mod.ts";
import { type EntryFile, unreadableEntry } from "./entry_file.ts";
import { languageTag } from "./language.ts";
import {
  DELIMITERS,
  FORMULA,
  FORMULA_OR_VALUE,
  guarded,
  readRows,
  type Row,
  unguarded,
  withoutPadding,
  writeRows,
} from "./sheet.ts";

interface CsvEntry extends TranslationEntry {
  readonly cells: readonly string[];
}

/** In the order of a new file, each with the other headings that it is known by. */
const HEADINGS = {
  position: [],
  speaker: [],
  original: ["source", "msgid"],
  translation: ["target", "msgstr"],
  status: [],
  previous: [],
  comment: ["comments"],
  context: ["msgctxt"],
  // Not `id`, which is often a column of the translator's own.
  "line id": [],
} as const;

type Column = keyof typeof HEADINGS;
/** Where each column is, or -1. */
type Layout = Record<Column, number>;

const COLUMNS = Object.keys(HEADINGS) as Column[];
/** How far down the headings may stand, below a title and such. */
const HEADING_ROWS = 20;
const MARKS = /^(?:(review|fuzzy)|(obsolete))(?:; |$)/i;
const FORMULA_ERROR = /^(?:#(?:NAME\?|NOM\?|VALUE!|REF!|ERROR!|DIV\/0!)|Err:5\d\d)$/;

const riskOf = (column: Column): RegExp =>
  column === "original" || column === "previous" ? FORMULA_OR_VALUE : FORMULA;

function layoutOf(cells: readonly string[]): Layout | undefined {
  const headings = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1").toLowerCase());
  const place = (column: Column): number =>
    [column, ...HEADINGS[column]].map((name) => headings.indexOf(name)).find((at) => at >= 0) ?? -1;
  const layout = Object.fromEntries(COLUMNS.map((column) => [column, place(column)])) as Layout;
  // `id` is far more often an identifier than Indonesian.
  const languages = headings.filter((heading) => heading !== "id" && languageTag(heading));
  if (layout.translation < 0 && languages.length === 1) {
    layout.translation = headings.indexOf(languages[0]);
  }
  return layout.original >= 0 && layout.translation >= 0 ? layout : undefined;
}

/** The delimiter is the one with which a row of headings appears. */
function findHeadings(text: string, delimiters: readonly string[], path: string): [string, number] {
  for (const delimiter of delimiters) {
    const index = readRows(text, delimiter, HEADING_ROWS).findIndex(({ cells }) => layoutOf(cells));
    if (index >= 0) return [delimiter, index];
  }
  throw new AnselmeError({
    ...unreadableEntry(
      path,
      1,
      "This table has no row of headings with `original` and `translation` in it.",
      "put the headings back above the entries; `anselme translate extract` writes them",
    ),
    code: "missing-headings",
  });
}

/** The marks that a status starts with, and what else its author wrote. */
function readStatus(cell: string): { review: boolean; obsolete: boolean; rest: string } {
  const status = { review: false, obsolete: false, rest: cell.trim() };
  for (let mark = MARKS.exec(status.rest); mark !== null; mark = MARKS.exec(status.rest)) {
    status[mark[1] ? "review" : "obsolete"] = true;
    status.rest = status.rest.slice(mark[0].length);
  }
  return status;
}

function entryOf(cells: readonly string[], layout: Layout, line: number): CsvEntry {
  const cell = (column: Column): string => unguarded(cells[layout[column]] ?? "", riskOf(column));
  const { review, obsolete, rest } = readStatus(cell("status"));
  const own = Object.values(layout);
  return {
    original: cell("original"),
    translation: cell("translation"),
    context: cell("context").trim() || undefined,
    position: cell("position").trim(),
    speaker: cell("speaker").trim(),
    id: cell("line id").trim() || undefined,
    review,
    previous: cell("previous") || undefined,
    obsolete,
    comment: cell("comment"),
    annotated: rest !== "" || cells.some((text, at) => text.trim() !== "" && !own.includes(at)),
    line,
    cells,
  };
}

function cellsOf(entry: UpdatedEntry<CsvEntry>, layout: Layout, width: number): string[] {
  const old = entry.from?.cells ?? [];
  const cells = Array.from({ length: width }, (_, at) => old[at] ?? "");
  const { rest } = readStatus(unguarded(old[layout.status] ?? "", FORMULA));
  // A row without an original is someone's note, not a line that has left the story.
  const marks = [entry.obsolete && entry.original && "obsolete", entry.review && "review", rest];
  const values = { ...entry, "line id": entry.id, status: marks.filter(Boolean).join("; ") };
  if (entry.obsolete && !entry.original) values.position = entry.from?.position;
  for (const column of COLUMNS) {
    cells[layout[column]] = guarded(values[column] ?? "", riskOf(column));
  }
  return cells;
}

/** What keeps a row from being read, and how to mend it. */
function flawOf(row: Row, layout: Layout, width: number): [string, string] | undefined {
  if (row.isBroken) {
    return [
      "has a quote that is not paired",
      'put the cell between quotes, and double each " in it',
    ];
  }
  // A separator in an unquoted translation pushes the rest of it into the next cell.
  const next = layout.translation + 1;
  const spill = next === layout.status ? readStatus(row.cells[next] ?? "").rest : "";
  if (row.cells.length > width && (spill + row.cells.slice(width).join("")).trim() !== "") {
    return ["has more cells than there are headings", "put quotes around a cell with a separator"];
  }
  const translation = row.cells[layout.translation]?.trim() ?? "";
  if (FORMULA_ERROR.test(translation)) {
    return [
      `holds ${translation}, since a spreadsheet took the translation for a formula`,
      "type it again, with an apostrophe in front",
    ];
  }
}

export function readCsv(
  path: string,
  bytes: Uint8Array,
  decode: () => string,
): EntryFile<CsvEntry> {
  const whole = decode();
  const [announcement = "", announced] = /^"?sep=(.)"?.*\n/i.exec(whole) ?? [];
  const fresh = `${COLUMNS.join(/\.tsv$/i.test(path) ? "\t" : ",")}\n`;
  const text = whole.trim() === "" ? fresh : whole.slice(announcement.length);
  const [delimiter, top] = findHeadings(text, announced ? [announced] : DELIMITERS, path);
  const isPadded = readRows(text, delimiter, top + 1)[top].cells.slice(1)
    .every((heading) => heading.startsWith(" "));
  const rows = readRows(isPadded ? withoutPadding(text, delimiter) : text, delimiter);
  const headings = rows[top].cells;
  const layout = layoutOf(headings)!;

  const entries: CsvEntry[] = [];
  const faults: Diagnostic[] = [];
  for (const [index, row] of rows.entries()) {
    const [flaw, hint] = (index > top || row.isBroken) && flawOf(row, layout, headings.length) ||
      [];
    if (flaw) faults.push(unreadableEntry(path, index + 1, `Row ${index + 1} ${flaw}.`, hint!));
    else if (index > top && row.cells.some((cell) => cell.trim() !== "")) {
      entries.push(entryOf(row.cells, layout, index + 1));
    }
  }

  const write = (updated: readonly UpdatedEntry<CsvEntry>[]): Uint8Array => {
    const used = entries.reduce((most, { cells }) => Math.max(most, cells.length), headings.length);
    const all = Array.from({ length: used }, (_, at) => headings[at] ?? "");
    const full = { ...layout };
    for (const column of COLUMNS) if (full[column] < 0) full[column] = all.push(column) - 1;
    const isUtf16 = bytes[0] >= 0xfe || bytes.subarray(0, 2).includes(0);
    return writeRows([
      ...rows.slice(0, top).map(({ cells }) => cells),
      all,
      ...updated.map((entry) => cellsOf(entry, full, all.length)),
    ], { delimiter, announced: announced !== undefined, isUtf16 });
  };
  return { entries, faults, locale: languageTag(headings[layout.translation]), write };
}
