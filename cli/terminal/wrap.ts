/**
 * Wraps styled text at words. `wrap-ansi` does not do here: it cuts emoji sequences apart, carries
 * only one style over a line's end, and takes a Chinese or Japanese sentence for a single word.
 */
import stringWidth from "string-width";
import { displayWidth } from "../../core/tools/mod.ts";
import { paint, type Style } from "./style.ts";

export interface Span {
  readonly text: string;
  readonly style: Style;
}

export interface Layout {
  readonly width: number;
  readonly color: boolean;
  /** Columns left empty at the start of each row but the first. */
  readonly indent?: number;
}

/** One character as a reader sees it. */
interface Cell extends Span {
  readonly width: number;
  /** Whether a word starts here with no space before it. */
  readonly startsWord?: boolean;
}

/** Each of these is a character of its own, one column wide. */
const SIMPLE = /^[\n\x20-\x7e\xa0-\xac\xae-\u024f\u2010-\u2027]*$/;
const NEVER_FIRST =
  /^[,.!?:;)\]}…”’、。，．！？：；）」』】〉》ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]/;
const NEVER_LAST = /^[(\[{“‘（「『【〈《]/;
const HANGUL = /^\p{Script=Hangul}/u;
/** The scripts that are narrow and have no spaces, whose words only a dictionary can tell. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{1,256}/gu;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;
const TAB = "    ";
const PIECE_LENGTH = 256;

let segmenter: Intl.Segmenter | undefined;
let wordSegmenter: Intl.Segmenter | undefined;

/** Gives at least one row. The text must hold no control character but line ends and tabs. */
export function wrap(spans: readonly Span[], { width, color, indent = 0 }: Layout): string[] {
  const cells = spans.flatMap(cellsOf);
  const margin = width > 4 * indent ? indent : 0;
  const rows: string[] = [];
  let start = 0;
  do {
    const offset = start === 0 ? 0 : margin;
    const end = endOfRow(cells, start, width - offset);
    rows.push(" ".repeat(offset) + paintCells(cells.slice(start, end), color));
    start = end;
    while (cells[start]?.text === " ") start++;
    if (cells[start]?.text === "\n") start++;
  } while (start < cells.length);
  return rows;
}

function cellsOf({ text, style }: Span): Cell[] {
  const spaced = text.replaceAll("\t", TAB);
  if (SIMPLE.test(spaced)) return Array.from(spaced, (text) => ({ text, style, width: 1 }));
  const starts = wordStartsIn(spaced);
  let end = 0;
  return graphemesOf(spaced).map((text) => {
    const startsWord = starts.has(end);
    end += text.length;
    return { text, style, width: widthOf(text), startsWord };
  });
}

function wordStartsIn(text: string): Set<number> {
  const starts = new Set<number>();
  for (const run of text.matchAll(UNSPACED)) {
    wordSegmenter ??= new Intl.Segmenter("th", { granularity: "word" });
    for (const { index } of wordSegmenter.segment(run[0])) {
      if (index > 0) starts.add(run.index + index);
    }
  }
  return starts;
}

/** It goes a piece at a time, because Node 20 takes quadratic time over a long string. */
function graphemesOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter();
  const graphemes: string[] = [];
  for (let start = 0; start < text.length;) {
    const piece = text.slice(start, start + PIECE_LENGTH);
    const found = Array.from(segmenter.segment(piece), ({ segment }) => segment);
    // The cut may fall in a code point, and so spoil the last two.
    const whole = start + piece.length < text.length && found.length > 2
      ? found.slice(0, -2)
      : found;
    graphemes.push(...whole);
    start += whole.join("").length;
  }
  return graphemes;
}

/**
 * The columns of one character as a reader sees it. `string-width` counts only its first code point,
 * but a terminal gives a column to each that takes room, such as Thai's ำ and most Indic vowels.
 */
export function widthOf(grapheme: string): number {
  if (SIMPLE.test(grapheme)) return grapheme.length;
  const first = stringWidth(grapheme);
  return EMOJI.test(grapheme) ? first : Math.max(first, displayWidth(grapheme));
}

function endOfRow(cells: readonly Cell[], start: number, width: number): number {
  let used = 0;
  let lastBreak: number | undefined;
  for (let index = start; index < cells.length; index++) {
    if (cells[index].text === "\n") return index;
    if (index > start && canBreakBefore(cells, index)) lastBreak = index;
    used += cells[index].width;
    if (used > width && index > start) return lastBreak ?? index;
  }
  return cells.length;
}

function canBreakBefore(cells: readonly Cell[], index: number): boolean {
  const [before, after] = [cells[index - 1], cells[index]];
  // French puts a space inside its quotation marks and before some punctuation.
  if (after.text === " ") return !" «".includes(before.text) && !standsAlone(cells, index + 1);
  if (before.text === " " || NEVER_LAST.test(before.text) || NEVER_FIRST.test(after.text)) {
    return false;
  }
  return after.startsWord === true || breaksAnywhere(before) || breaksAnywhere(after);
}

function standsAlone(cells: readonly Cell[], index: number): boolean {
  return /^[!?:;»]$/.test(cells[index]?.text ?? "") &&
    /^[ ,.»]?$/.test(cells[index + 1]?.text ?? "");
}

/** Wide scripts are written without spaces, except Korean. */
function breaksAnywhere({ text, width }: Cell): boolean {
  // A narrow letter with a vowel beside it has two columns too.
  return width === 2 && !HANGUL.test(text) && (text.length === 1 || stringWidth(text) === 2);
}

function paintCells(cells: readonly Cell[], color: boolean): string {
  let row = "";
  let run = "";
  cells.forEach(({ text, style }, index) => {
    run += text;
    if (cells[index + 1]?.style === style) return;
    row += paint(run, style, color);
    run = "";
  });
  return row;
}
