/** A sheet's rows as entries, and back. Columns that mean nothing here are carried along. */
import type { Diagnostic, TranslationEntry, UpdatedEntry } from "../../mod.ts";
import { FORMULA, FORMULA_OR_VALUE, isFormulaError, unguarded } from "./cells.ts";
import type { Content } from "./decoding.ts";
import {
  type Entries,
  errorAt,
  unreadableEntry,
  warningAt,
  type WritableFile,
} from "./entry_file.ts";
import {
  type Column,
  COLUMNS,
  headingFor,
  type Layout,
  type Target,
  targetFor,
} from "./headings.ts";
import { closestLanguage } from "./language.ts";
import type { Row } from "./sheet.ts";

export interface RowEntry extends TranslationEntry {
  readonly cells: readonly string[];
  readonly line: number;
}

/** An updated row, and the index of the one that it carries on. */
export interface NewRow {
  readonly cells: readonly string[];
  readonly from?: number;
}

/** What differs between a workbook and a sheet that is saved as text. */
export interface Storage {
  readonly doubts: readonly Diagnostic[];
  /** Whether a row is kept even if nobody has written in it. */
  readonly keepsRows: boolean;
  /** The cell that holds `text`. */
  guard(text: string, risk: RegExp): string;
  save(headings: readonly string[], rows: readonly NewRow[]): Uint8Array;
}

interface Status {
  /** For all languages, and for some. */
  review: boolean;
  reviewIn: string[];
  obsolete: boolean;
  /** What else its author wrote. */
  rest: string;
}

const MARK = /^(?:(review|fuzzy)(?: ([\w-]+))?|obsolete)(?:; |$)/i;
const NO = /^(?:|-|0|no?|non|nein|нет|false|faux|falsch|falso|onwaar|fałsz|falskt?|ложь)$/i;
/** Between the translations of an entry that holds several languages. No cell has it. */
const JOINT = "\0";

const riskOf = (column: Column): RegExp =>
  column === "original" || column === "previous" ? FORMULA_OR_VALUE : FORMULA;
const isBlank = (cell = ""): boolean => cell.trim() === "";

/** The headings of a new sheet. */
export function newHeadings(locale: string | undefined): string[] {
  return COLUMNS.map((column) => column === "translation" && locale ? headingFor(locale) : column);
}

class Table {
  readonly #rows: readonly Row[];
  readonly #layout: Layout;
  readonly #content: Content;
  readonly #storage: Storage;
  readonly #headings: readonly string[];
  #whole: Entries<RowEntry> | undefined;

  constructor(rows: readonly Row[], layout: Layout, content: Content, storage: Storage) {
    this.#rows = rows;
    this.#layout = layout;
    this.#content = content;
    this.#storage = storage;
    this.#headings = rows[layout.top].cells;
  }

  #statusOf(cells: readonly string[]): Status {
    const { at, targets } = this.#layout;
    const status: Status = {
      review: !NO.test(cells[at.fuzzy]?.trim() ?? ""),
      reviewIn: [],
      obsolete: false,
      rest: unguarded(cells[at.status] ?? "", FORMULA).trim(),
    };
    for (let mark = MARK.exec(status.rest); mark !== null; mark = MARK.exec(status.rest)) {
      const [whole, review, word] = mark;
      const { tag } = targets.find(({ tag }) => tag?.toLowerCase() === word?.toLowerCase()) ?? {};
      if (word === undefined) status[review ? "review" : "obsolete"] = true;
      else if (tag) status.reviewIn.push(tag);
      else break;
      status.rest = status.rest.slice(whole.length);
    }
    return status;
  }

  #entryOf(
    cells: readonly string[],
    line: number,
    targets: readonly Target[],
    own: readonly number[],
  ): RowEntry {
    const { at } = this.#layout;
    const cell = (column: Column): string => unguarded(cells[at[column]] ?? "", riskOf(column));
    const { review, reviewIn, obsolete, rest } = this.#statusOf(cells);
    const texts = targets.map(({ at }) => unguarded(cells[at] ?? "", FORMULA));
    return {
      original: cell("original"),
      translation: texts.every(isBlank) ? texts[0] : texts.join(JOINT),
      context: cell("context").trim() || undefined,
      position: cell("position").trim(),
      speaker: cell("speaker").trim(),
      id: cell("line id").trim() || undefined,
      review: review || targets.some(({ tag = "" }) => reviewIn.includes(tag)),
      previous: cell("previous") || undefined,
      obsolete,
      comment: cell("comment"),
      annotated: this.#storage.keepsRows || rest !== "" ||
        cells.some((text, at) => !own.includes(at) && !isBlank(text)),
      line,
      cells,
    };
  }

  /** What keeps a row from being read, and how to mend it. */
  #flawOf({ cells, isBroken, values }: Row, targets: readonly Target[]): string[] | undefined {
    if (isBroken) {
      return [
        "has a quote that is not paired",
        'put the cell between quotes, and double each " in it',
      ];
    }
    // A separator in an unquoted translation pushes the rest of it into the next cell.
    const { at } = this.#layout;
    const width = this.#headings.length;
    const spill = targets.at(-1)!.at + 1 === at.status ? this.#statusOf(cells).rest : "";
    if (cells.length > width && !isBlank(spill + cells.slice(width).join(""))) {
      return [
        "has more cells than there are headings",
        "put quotes around a cell with a separator",
      ];
    }
    for (const target of targets) {
      const cell = cells[target.at]?.trim() ?? "";
      const isError = isFormulaError(cell) &&
        unguarded(cells[at.original] ?? "", FORMULA_OR_VALUE) !== cell;
      const value = isError ? cell : values?.get(target.at);
      if (value === undefined) continue;
      const taken = isError ? "a formula" : "something other than text";
      return [
        `holds ${value}, since a spreadsheet took the translation for ${taken}`,
        "type it again, with an apostrophe in front",
      ];
    }
  }

  read(targets: readonly Target[]): Entries<RowEntry> {
    const entries: RowEntry[] = [];
    const faults: Diagnostic[] = [];
    const own = [...Object.values(this.#layout.at), ...targets.map(({ at }) => at)];
    for (let line = 1; line <= this.#rows.length; line++) {
      const row = this.#rows[line - 1];
      const isBelow = line > this.#layout.top + 1;
      const [flaw, hint] = (isBelow || row.isBroken) && this.#flawOf(row, targets) || [];
      if (flaw) {
        faults.push(unreadableEntry(this.#content.name, line, `Row ${line} ${flaw}.`, hint!));
      }
      if (!isBelow || row.cells.every(isBlank)) continue;
      const entry = this.#entryOf(row.cells, line, targets, own);
      // A faulty row still claims its line, which would else take another occurrence's translation.
      entries.push(flaw ? { ...entry, translation: "" } : entry);
    }
    return { entries, faults, locale: targets.length === 1 ? targets[0].tag : undefined };
  }

  /** With all its languages. */
  get whole(): Entries<RowEntry> {
    return this.#whole ??= this.read(this.#layout.targets);
  }

  #isFilled = ({ at }: Target): boolean =>
    this.#rows.some(({ cells }, index) => index > this.#layout.top && !isBlank(cells[at]));

  targetFor(wanted: string | undefined): Target | undefined {
    return targetFor(this.#layout, { wanted, named: this.#content.named }, this.#isFilled);
  }

  inLanguage(wanted: string | undefined): Entries {
    const { targets, top } = this.#layout;
    const place = [this.#content.name, top + 1] as const;
    const tags = targets.flatMap(({ tag }) => tag ?? []);
    const target = this.targetFor(wanted);
    const pick = `pick one by its tag, as in \`--locale ${tags[0]}\``;
    if (target === undefined) {
      const which = wanted === undefined ? "none is picked" : `none for ${wanted}`;
      const message = `This table has columns for ${tags.join(", ")}, and ${which}.`;
      throw errorAt(...place, "language-not-picked", message, pick);
    }
    const asked = closestLanguage(targets, wanted);
    const heading = this.#headings[target.at].trim();
    const passed = targets.filter((each) => each !== target && this.#isFilled(each));
    const own = target.tag ?? this.#content.named;
    const isOther = asked ? asked !== target : own && !closestLanguage([{ tag: own }], wanted);
    const [message, hint] = wanted && isOther
      ? [`The column \`${heading}\` is read as ${wanted}.`, "head each column with its language"]
      : target.tag === undefined && passed.length > 0 && !this.#isFilled(target)
      ? [
        `The column \`${heading}\` is empty, unlike ${passed.map(({ tag }) => tag).join(", ")}.`,
        pick,
      ]
      : [];
    const remarks = message ? [warningAt(...place, "other-column", message, hint)] : [];
    return { ...targets.length === 1 ? this.whole : this.read([target]), remarks };
  }

  /** Each language has its own mark, since each has its own translator. */
  #reviewMarks(entry: UpdatedEntry<RowEntry>, texts: readonly string[]): string[] {
    const { targets, at } = this.#layout;
    const { from, original, review } = entry;
    if (!review) return [];
    if (from?.review && from.original === original) {
      const { review, reviewIn } = this.#statusOf(from.cells);
      return review ? ["review"] : reviewIn.map((tag) => `review ${tag}`);
    }
    if (targets.length === 1 || at.translation >= 0) return ["review"];
    return targets.flatMap(({ tag }, index) => isBlank(texts[index]) ? [] : `review ${tag}`);
  }

  #rowOf(entry: UpdatedEntry<RowEntry>, at: Layout["at"], width: number): NewRow {
    const { from, obsolete, original } = entry;
    const { guard } = this.#storage;
    const cells = Array.from({ length: width }, (_, at) => from?.cells[at] ?? "");
    const texts = entry.translation.split(JOINT);
    let marks = this.#reviewMarks(entry, texts);
    if (at.fuzzy >= 0) {
      const isFuzzy = marks.includes("review");
      if (isFuzzy === NO.test(cells[at.fuzzy].trim())) cells[at.fuzzy] = isFuzzy ? "True" : "False";
      marks = marks.filter((mark) => mark !== "review");
    }
    // A row without an original is someone's note, not a line that has left the story.
    const status = [obsolete && original && "obsolete", ...marks, this.#statusOf(cells).rest];
    const values = { ...entry, "line id": entry.id, status: status.filter(Boolean).join("; ") };
    if (obsolete && !original) values.position = from?.position;
    for (const column of COLUMNS.filter((column) => column !== "translation")) {
      cells[at[column]] = guard(values[column] ?? "", riskOf(column));
    }
    for (const [index, { at }] of this.#layout.targets.entries()) {
      cells[at] = guard(texts[index] ?? "", FORMULA);
    }
    return { cells, from: from && from.line - 1 };
  }

  write(entries: readonly UpdatedEntry<RowEntry>[]): Uint8Array {
    const { targets, top } = this.#layout;
    const { wanted } = this.#content;
    const used = this.#rows.slice(top).reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const headings = Array.from({ length: used }, (_, at) => this.#headings[at] ?? "");
    const at = { ...this.#layout.at };
    // A column for all of Portuguese serves `pt-BR`, which one for `pt-PT` does not.
    const served = closestLanguage(targets, wanted)?.tag;
    const isServed = served && (served === wanted || !served.includes("-"));
    if (wanted && at.translation < 0 && !isServed) {
      headings.push(headingFor(wanted));
    }
    for (const column of COLUMNS) {
      if (at[column] < 0 && column !== "translation") at[column] = headings.push(column) - 1;
    }
    const rows = entries.map((entry) => this.#rowOf(entry, at, headings.length));
    return this.#storage.save(headings, rows);
  }
}

/** Writing adds a column for the wanted language to a sheet whose columns are headed by language. */
export function readTable(
  rows: readonly Row[],
  layout: Layout,
  content: Content,
  storage: Storage,
): WritableFile<RowEntry> {
  const table = new Table(rows, layout, content, storage);
  const usual = table.targetFor(undefined);
  return {
    ...table.whole,
    locale: usual?.tag,
    doubts: storage.doubts,
    choices: usual ? undefined : layout.targets.map(({ tag }) => tag!),
    inLanguage: (locale) => table.inLanguage(locale),
    write: (entries) => table.write(entries),
  };
}
