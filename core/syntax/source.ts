/** Source text, its lines and columns, and the excerpts that diagnostics show. */
import {
  AnselmeError,
  type Diagnostic,
  type Excerpt,
  type Position,
  type Problem,
} from "../diagnostics/diagnostic.ts";
import { memoryProblem } from "../diagnostics/memory.ts";

/** A longer line is shown through a window, which opens this much before the fault. */
const EXCERPT_LENGTH = 160;
const EXCERPT_LEAD = 60;

/** The text of one file, and the way from an offset in it to a line and a column. */
export class Source {
  declare readonly name: string;
  /** Without a BOM, with LF as the only line end, and with a final LF. */
  declare readonly text: string;
  declare readonly firstLine: number;
  /** Offsets, in order, of each `)` that closes a parameter list. The parser fills it. */
  readonly parameterListEnds: number[] = [];
  #lineStarts: Uint32Array | null = null;
  /** Offsets of the second halves of surrogate pairs, which take no column. */
  #pairEnds: Uint32Array | null = null;

  constructor(text: string, name?: string, firstLine = 1) {
    if (text.startsWith("\ufeff")) text = text.slice(1);
    if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
    this.name = name || "?";
    this.text = text.endsWith("\n") ? text : `${text}\n`;
    this.firstLine = firstLine;
  }

  lineAt(offset: number): number {
    return this.firstLine - 1 + countBelow(this.#starts(), offset + 1);
  }

  /** The offset of the first character of the line that holds `offset`. */
  lineStart(offset: number): number {
    const starts = this.#starts();
    return starts[countBelow(starts, offset + 1) - 1];
  }

  /** The offset of the LF that ends the line that holds `offset`. */
  lineEnd(offset: number): number {
    const starts = this.#starts();
    return (starts[countBelow(starts, offset + 1)] ?? this.text.length) - 1;
  }

  /** The line that holds `offset`, with its indentation and without its LF. */
  lineText(offset: number): string {
    return this.text.slice(this.lineStart(offset), this.lineEnd(offset));
  }

  /** The place as an editor counts it, with columns in code points. */
  position(offset: number): Position {
    this.#pairEnds ??= matchEnds(this.text, /[\ud800-\udbff](?=[\udc00-\udfff])/g);
    const starts = this.#starts();
    const index = countBelow(starts, offset + 1) - 1;
    const start = starts[index];
    const column = offset - start + 1 - countBetween(this.#pairEnds, start, offset);
    return { file: this.name, line: this.firstLine + index, column };
  }

  /** `file:line:column` as translations name it: the `)` of a parameter list takes no column. */
  contextPosition(offset: number): string {
    const { file, line, column } = this.position(offset);
    const start = this.#starts()[line - this.firstLine];
    const uncounted = countBetween(this.parameterListEnds, start, offset);
    return `${file}:${line}:${column - uncounted}`;
  }

  diagnostic(
    problem: Problem,
    at: number,
    end: number = at + 1,
    severity: Diagnostic["severity"] = "error",
  ): Diagnostic {
    at = Math.max(0, Math.min(at, this.text.length - 1));
    const excerpt = this.#excerpt(at, end);
    return { severity, ...problem, ...this.position(at), excerpt, stack: [] };
  }

  /** Counts work on the code at `at`. Throws an `AnselmeError` there if memory is running out. */
  work(at: number, units = 1): void {
    const problem = memoryProblem(units);
    if (problem !== undefined) throw new AnselmeError(this.diagnostic(problem, at));
  }

  #excerpt(at: number, end: number): Excerpt {
    const first = this.lineStart(at);
    const last = this.lineEnd(at);
    const lead = Math.max(first, Math.min(at - EXCERPT_LEAD, last - EXCERPT_LENGTH));
    const from = this.#wholeCharacter(lead);
    const to = this.#wholeCharacter(Math.min(last, lead + EXCERPT_LENGTH));
    const before = from > first ? "…" : "";
    const shift = before.length - from;
    return {
      text: before + this.text.slice(from, to) + (to < last ? "…" : ""),
      start: at + shift,
      end: Math.max(at, Math.min(end, to)) + shift,
    };
  }

  /** `offset`, or the one before it if it would cut a surrogate pair. */
  #wholeCharacter(offset: number): number {
    return (this.text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
  }

  #starts(): Uint32Array {
    if (this.#lineStarts !== null) return this.#lineStarts;
    return this.#lineStarts = lineStartsOf(this.text);
  }
}

/** Outside the heap, which may be full when an error asks for its place. */
function lineStartsOf(text: string): Uint32Array {
  let starts = new Uint32Array(16);
  let count = 0;
  for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1) {
    if (count === starts.length) {
      const full = starts;
      (starts = new Uint32Array(2 * count)).set(full);
    }
    starts[count++] = at;
  }
  return starts.subarray(0, count);
}

/** Outside the heap too. */
function matchEnds(text: string, pattern: RegExp): Uint32Array {
  let count = 0;
  while (pattern.test(text)) count++;
  return new Uint32Array(count).map(() => (pattern.test(text), pattern.lastIndex));
}

function countBelow(sorted: ArrayLike<number>, bound: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function countBetween(sorted: ArrayLike<number>, from: number, to: number): number {
  return sorted.length && countBelow(sorted, to) - countBelow(sorted, from);
}
