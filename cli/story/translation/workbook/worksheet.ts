/** One sheet of a workbook: its cells as text, and its XML with some of them changed. */
import { withLf } from "../../../../web/translation/entry_file.ts";
import type { Row } from "../../../../web/translation/sheet.ts";
import { cellText, type Element, readXml, writtenText } from "./xml.ts";

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  /** By style, whether it shows a number as it was typed. */
  readonly isPlainStyle: readonly boolean[];
}

interface Cell {
  readonly element: Element;
  readonly text: string;
  readonly isFormula: boolean;
  /** What it holds, if that is not the text that someone typed. */
  readonly value: string | undefined;
}

interface SheetRow {
  readonly element: Element;
  readonly cells: ReadonlyMap<number, Cell>;
}

/** Says what is wrong with a workbook, as the end of a sentence about it. */
export class WorkbookFault extends Error {}

/** Excel's limits. */
const [MOST_ROWS, MOST_COLUMNS, LONGEST_CELL] = [1_048_576, 16_384, 32_767];
/** Empty ones before a row's last text count too. */
const MOST_CELLS = 5_000_000;

function columnName(index: number): string {
  return (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) +
    String.fromCharCode(65 + index % 26);
}

function columnIn(address: string): number {
  return Array.from(address.replace(/\d+$/, "").toUpperCase())
    .reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Japanese cells also hold their pronunciation. */
export const isOwnText = ({ name, parent }: Element): boolean =>
  name === "t" && parent?.name !== "rPh";

function cellOf(
  element: Element,
  written: string | undefined,
  isFormula: boolean,
  { strings, isPlainStyle }: Shared,
): Cell {
  const { t: type = "n", s: style = "0", r: address } = element.attributes;
  const cell = (text: string, value?: string): Cell => (
    { element, text: withLf(text), isFormula, value }
  );
  if (!written) {
    return cell("", isFormula && type !== "str" ? "a formula without a result" : undefined);
  }
  if (type === "str" || type === "inlineStr") return cell(cellText(written));
  if (type === "s") {
    const text = strings[Number(written)];
    if (text === undefined) {
      throw new WorkbookFault(`is damaged: the text of ${address} is missing`);
    }
    return cell(text);
  }
  if (type === "b") return cell(written === "1" ? "TRUE" : "FALSE", "a truth value");
  if (type === "e") return cell(written, written);
  const isPlain = type === "n" && !isFormula && (isPlainStyle[Number(style)] ?? true);
  const figures = type === "n" ? String(Number(Number(written).toPrecision(15))) : written;
  return cell(figures, isPlain ? undefined : "a date or a number");
}

export class Worksheet {
  /** Up to the last that is not empty. */
  readonly rows: Row[] = [];
  readonly #xml: string;
  readonly #written = new Map<number, SheetRow>();
  readonly #columns: Element[] = [];
  #data: Element | undefined;
  #dimension: Element | undefined;
  #count = 0;

  constructor(xml: string, shared: Shared) {
    this.#xml = xml;
    let cells = new Map<number, Cell>();
    let [row, column] = [-1, -1];
    let written: string | undefined;
    let isFormula = false;
    readXml(xml, (element) => {
      const { name, attributes: { r: place }, text, parent } = element;
      if (name === "col") this.#columns.push(element);
      else if (name === "dimension") this.#dimension = element;
      else if (name === "sheetData") this.#data = element;
      else if (this.#data) return;
      else if (name === "f") isFormula = true;
      else if (isOwnText(element) || (name === "v" && parent?.attributes.t !== "inlineStr")) {
        written = (written ?? "") + text;
      } else if (name === "c") {
        column = place ? columnIn(place) : column + 1;
        if (!(column >= 0 && column < MOST_COLUMNS)) throw new Error(`No cell is at ${place}.`);
        cells.set(column, cellOf(element, written, isFormula, shared));
        [written, isFormula] = [undefined, false];
      } else if (name === "row") {
        const next = place ? Number(place) - 1 : row + 1;
        if (!(next > row && next < MOST_ROWS)) throw new Error(`Row ${place} is out of order.`);
        this.#add(row = next, { element, cells });
        [cells, column] = [new Map(), -1];
      }
    });
  }

  #add(index: number, row: SheetRow): void {
    this.#written.set(index, row);
    const filled = [...row.cells].filter(([, { text, value }]) => text !== "" || value);
    if (filled.length === 0) return;
    const length = Math.max(...filled.map(([column]) => column)) + 1;
    if ((this.#count += length) > MOST_CELLS) {
      throw new WorkbookFault(`is too large: a sheet spans over ${MOST_CELLS / 1e6} million cells`);
    }
    const empty = { cells: [] };
    while (this.rows.length < index) this.rows.push(empty);
    this.rows.push({
      cells: Array.from({ length }, (_, column) => row.cells.get(column)?.text ?? ""),
      values: new Map(filled.flatMap(([column, { value }]) => value ? [[column, value]] : [])),
    });
  }

  #styleOf(column: number): string | undefined {
    return this.#columns.find(({ attributes: { min, max } }) =>
      Number(min) <= column + 1 && column < Number(max)
    )?.attributes.style;
  }

  #cellXml(row: number, column: number, text: string, old: Cell | undefined): string {
    const address = `${columnName(column)}${row + 1}`;
    if (old?.isFormula) throw new WorkbookFault(`has a formula in ${address}, which would be lost`);
    if (text.length > LONGEST_CELL) {
      throw new WorkbookFault(`cannot hold the ${text.length} characters of ${address} in a cell`);
    }
    const { prefix: x } = this.#data!;
    const style = Number(old ? old.element.attributes.s ?? 0 : this.#styleOf(column) ?? 0);
    const start = `<${x}c r="${address}" s="${style}"`;
    if (text === "") return `${start}/>`;
    const inside = `<${x}is><${x}t xml:space="preserve">${writtenText(text)}</${x}t></${x}is>`;
    return `${start} t="inlineStr">${inside}</${x}c>`;
  }

  /** The element's opening tag, which then says where it is. */
  #placed({ start, inside, attributes }: Element, place: string): string {
    const tag = this.#xml.slice(start, inside);
    return attributes.r ? tag : tag.replace(/^<[^\s/>]+/, `$& r="${place}"`);
  }

  #rowXml(index: number, texts: readonly string[] = []): string {
    const { prefix: x } = this.#data!;
    const { element, cells = new Map<number, Cell>() } = this.#written.get(index) ?? {};
    const columns = [...new Set([...cells.keys(), ...texts.keys()])].sort((a, b) => a - b);
    const inside = columns.map((column) => {
      const old = cells.get(column);
      const text = texts[column];
      if (text !== undefined && text !== (old?.text ?? "")) {
        return this.#cellXml(index, column, text, old);
      }
      if (!old) return "";
      return this.#placed(old.element, `${columnName(column)}${index + 1}`) +
        this.#xml.slice(old.element.inside, old.element.end);
    });
    // `spans` is a hint at the row's width, which may have grown.
    const start = element
      ? this.#placed(element, String(index + 1)).replace(/\sspans=("|').*?\1|\/(?=>$)/g, "")
      : `<${x}row r="${index + 1}">`;
    return `${start}${inside.join("")}</${x}row>`;
  }

  /** The XML with these texts, by row. A cell whose text stays keeps its formula and fonts. */
  changed(texts: ReadonlyMap<number, readonly string[]>): string {
    const { start, end, prefix: x } = this.#data!;
    const indexes = [...new Set([...this.#written.keys(), ...texts.keys()])].sort((a, b) => a - b);
    if (indexes.at(-1)! >= MOST_ROWS) throw new WorkbookFault("has no room below its last row");
    const rows = indexes.map((index) => this.#rowXml(index, texts.get(index)));
    // The old extent is optional, and some readers would stop at it.
    const { start: from = 0, end: to = 0 } = this.#dimension ?? {};
    const head = this.#xml.slice(0, from) + this.#xml.slice(to, start);
    return `${head}<${x}sheetData>${rows.join("")}</${x}sheetData>${this.#xml.slice(end)}`;
  }
}
