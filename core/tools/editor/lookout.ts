/**
 * What stands around a cursor on a line that may be half typed. The tokens come from the text as it
 * is, and the names from an index that may be some keystrokes old.
 */
import { indentationOf } from "../../syntax/tokens.ts";
import type { Cursor, Definition, StoryIndex } from "../check/index/story_index.ts";
import { Change, type Page, type Piece } from "./page.ts";

/** The call whose brackets hold the cursor. */
export interface OpenCall {
  readonly name: string;
  readonly definitions: readonly Definition[];
  /** The place of the cursor's argument, from 0. In `bag!insert(`, it is 1. */
  readonly position: number;
  /** The name of that argument, as in `pay(tip=`. */
  readonly named: string | undefined;
}

export class Lookout {
  readonly index: StoryIndex;
  readonly file: string;
  readonly page: Page;
  readonly cursor: Cursor;
  /** The tokens that start before the cursor, without blanks. */
  readonly pieces: readonly Piece[];
  readonly #indexed: Page;
  #visible: Definition[] | undefined;

  /** `indexed` is the file as the index knows it. */
  constructor(index: StoryIndex, file: string, indexed: Page, page: Page, cursor: Cursor) {
    this.index = index;
    this.file = file;
    this.page = page;
    this.cursor = page.clamp(cursor);
    this.pieces = page.piecesBefore(this.cursor).filter(({ kind }) => kind !== "blank");
    this.#indexed = indexed;
  }

  /** The last token before the cursor on its line. */
  get last(): Piece | undefined {
    const last = this.pieces.at(-1);
    return last?.line === this.cursor.line ? last : undefined;
  }

  /** What has been typed from the start of `piece` up to the cursor. */
  typedOf({ character }: Piece): string {
    return this.page.lines[this.cursor.line].slice(character, this.cursor.character);
  }

  /** The nearest first. */
  get visible(): Definition[] {
    return this.#visible ??= this.#findVisible();
  }

  /** The names of the symbols that were typed above the cursor since the index was made. */
  get newNames(): string[] {
    const { first, newEnd } = new Change(this.#indexed, this.page);
    const end = Math.min(newEnd, this.cursor.line);
    return this.pieces.filter(({ kind, line }) => kind === "symbol" && first <= line && line < end)
      .map(({ text }) => text.replace(/^[:@&$\s]+/, "")).filter(Boolean);
  }

  #findVisible(): Definition[] {
    const { index, file, page, cursor: { line, character } } = this;
    const change = new Change(this.#indexed, page);
    const same = change.oldLine(line);
    if (same !== undefined) return index.visibleAt(file, { line: same, character });
    const indentation = indentationOf(page.lines[line]);
    const old = this.#indexed.lines[line];
    const isRetyped = change.oldEnd === change.newEnd && old.trim() !== "";
    if (isRetyped && indentationOf(old) === indentation) {
      return index.visibleAt(file, { line, character });
    }
    const above = Math.min(line, change.oldEnd) - 1;
    if (above < 0) return index.visibleAt(file, { line: 0, character: 0 });
    const below = Math.min(indentation.length, character);
    return index.visibleAt(file, { line: above, character: Infinity }, below);
  }

  /** What the name at this place among the pieces stands for, be it `f` or `shop.f`. */
  meaningOf(at: number): Definition[] {
    let first = at;
    while (this.pieces[first - 1]?.text === "." && this.pieces[first - 2]) first -= 2;
    let found = this.visible;
    for (let place = first;; place += 2) {
      found = found.filter(({ name }) => name === this.pieces[place]?.text);
      if (place === at) return found;
      found = found.flatMap((holder) => this.index.membersOf(holder));
    }
  }

  /** What may follow the dot at this place among the pieces. */
  membersAfter(dot: number): Definition[] {
    const { index, file, cursor } = this;
    const exact = this.page.text === this.#indexed.text ? index.membersAt(file, cursor) : undefined;
    return exact ?? this.meaningOf(dot - 1).flatMap((holder) => index.membersOf(holder));
  }

  get call(): OpenCall | undefined {
    const { pieces } = this;
    let [depth, position, start, line] = [0, 0, -1, this.cursor.line];
    for (let at = pieces.length - 1; at >= 0; at--) {
      const { kind, text } = pieces[at];
      if (kind === "comment") continue;
      // Otherwise, a bracket that is open further up is more likely a mistake.
      const goesOn = depth > 0 || kind === "open" || text === ",";
      if (pieces[at].line < line && !goesOn) return undefined;
      line = pieces[at].line;
      const isBrace = kind === "interpolation";
      if (kind === "close" || (isBrace && text === "}")) depth++;
      else if (kind === "operator" && text === "," && depth === 0 && position++ === 0) start = at;
      else if ((kind === "open" || isBrace) && depth-- === 0) {
        const callee = pieces[at - 1];
        if (!isBrace && callee?.kind === "name" && callee.line === line) {
          // `f[a, b]` has one argument.
          if (text !== "(") return this.#callOf(at - 1, 0, -1);
          return this.#callOf(at - 1, position, position === 0 ? at : start);
        }
        [depth, position] = [0, 0];
      }
    }
    return undefined;
  }

  /** The cursor's argument follows the piece at `start`. */
  #callOf(callee: number, position: number, start: number): OpenCall {
    const { pieces } = this;
    const [holder, sign] = [pieces[callee - 2], pieces[callee - 1]];
    const isMethod = sign?.text === "!" && holder?.line === sign.line &&
      holder.kind !== "operator" && holder.kind !== "open" && holder.text !== "{";
    const isNamed = start >= 0 && pieces[start + 1]?.kind === "name" &&
      pieces[start + 2]?.text === "=";
    return {
      name: pieces[callee].text,
      definitions: this.meaningOf(callee),
      position: position + (isMethod ? 1 : 0),
      named: isNamed ? pieces[start + 1].text : undefined,
    };
  }
}
