/** A file's text as an editor counts it: lines, and the parser's tokens cut at their ends. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { indentationOf, tokenize, type TokenKind } from "../../syntax/tokens.ts";
import type { Cursor } from "../check/index/types.ts";

export interface Range {
  readonly start: Cursor;
  readonly end: Cursor;
}

export interface Edit {
  readonly range: Range;
  readonly newText: string;
}

/** A token, or the part of one that is on one line. */
export interface Piece extends Cursor {
  readonly kind: TokenKind;
  readonly text: string;
}

/** About so many lines on each side of a cursor are read to tell what it stands in. */
const CONTEXT = 100;

export function onLine(line: number, start: number, end: number = start): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

export class Page {
  /** As it was given. */
  readonly text: string;
  /** Without a BOM. */
  readonly lines: readonly string[];

  constructor(text: string) {
    this.text = text;
    this.lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  }

  /** The line end that the file uses. */
  get newline(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
  }

  /** The nearest place that exists. */
  clamp({ line, character }: Cursor): Cursor {
    const within = (value: number, most: number): number =>
      Math.max(0, Math.min(Math.floor(value) || 0, most));
    const last = this.lines.length - 1;
    const row = within(line, last);
    return {
      line: row,
      character: within(line > last ? Infinity : character, this.lines[row].length),
    };
  }

  /** What a diagnostic underlines. Its columns count code points. */
  rangeOf({ line, column, excerpt }: Pick<Diagnostic, "line" | "column" | "excerpt">): Range {
    const row = this.clamp({ line: line - 1, character: 0 }).line;
    const text = this.lines[row];
    let start = 0;
    for (let count = 1; count < column && start < text.length; count++) {
      start += text.codePointAt(start)! > 0xffff ? 2 : 1;
    }
    const least = (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
    const length = Math.max(least, excerpt ? excerpt.end - excerpt.start : 0);
    return onLine(row, start, Math.min(start + length, text.length));
  }

  /** The tokens of the lines from `first` to `last`, without line ends. */
  pieces(first = 0, last: number = this.lines.length - 1): Piece[] {
    const pieces: Piece[] = [];
    let [line, character] = [first, 0];
    for (const { kind, text: whole } of tokenize(this.lines.slice(first, last + 1).join("\n"))) {
      whole.split("\n").forEach((text, index) => {
        if (index > 0) [line, character] = [line + 1, 0];
        if (text !== "") pieces.push({ kind, text, line, character });
        character += text.length;
      });
    }
    return pieces;
  }

  /** The tokens near the cursor that start before it. The last may reach past it. */
  piecesBefore({ line, character }: Cursor): Piece[] {
    let first = Math.max(0, line - CONTEXT);
    const isInner = (text: string): boolean => text === "" || indentationOf(text) !== "";
    while (first > 0 && isInner(this.lines[first])) first--;
    return this.pieces(first, line + CONTEXT).filter((piece) =>
      piece.line < line || (piece.line === line && piece.character < character)
    );
  }

  /** The text after `edits`, each of which stays on its line. Its lines end with LF. */
  edited(edits: readonly Edit[]): string {
    const lines = [...this.lines];
    const lastFirst = edits.toSorted((a, b) => b.range.start.character - a.range.start.character);
    for (const { range: { start, end }, newText } of lastFirst) {
      const text = lines[start.line];
      lines[start.line] = text.slice(0, start.character) + newText + text.slice(end.character);
    }
    return lines.join("\n");
  }
}

/** The one stretch of lines that holds all differences between two states of a file. */
export class Change {
  readonly first: number;
  /** Just past the stretch, in the old text and in the new. */
  readonly oldEnd: number;
  readonly newEnd: number;

  constructor({ lines: old }: Page, { lines: now }: Page) {
    let [first, oldEnd, newEnd] = [0, old.length, now.length];
    const hasMore = (): boolean => first < oldEnd && first < newEnd;
    while (hasMore() && old[first] === now[first]) first++;
    while (hasMore() && old[oldEnd - 1] === now[newEnd - 1]) {
      [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
    }
    [this.first, this.oldEnd, this.newEnd] = [first, oldEnd, newEnd];
  }

  /** Where a line outside the stretch is now. */
  newLine(old: number): number | undefined {
    if (old < this.first) return old;
    return old >= this.oldEnd ? old + this.newEnd - this.oldEnd : undefined;
  }

  oldLine(now: number): number | undefined {
    if (now < this.first) return now;
    return now >= this.newEnd ? now + this.oldEnd - this.newEnd : undefined;
  }
}
