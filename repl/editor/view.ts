/** Drawing the input in place, with its prompts and colours. */
import { writeOut } from "../../cli/io/streams.ts";
import { eraseRows, terminalSize } from "../../cli/terminal/screen.ts";
import { ACCENT, DIM, paint, type Style } from "../../cli/terminal/style.ts";
import { widthOf } from "../../cli/terminal/wrap.ts";
import { visible } from "../../mod.ts";
import { isCommand } from "../statements.ts";
import { type Draft, graphemes } from "./draft.ts";
import { type Token, tokenize, type TokenKind } from "../../core/tools/mod.ts";

const PROMPT = "ans> ";
const CONTINUATION = "...  ";
const TAB = "    ";

const STYLES: Partial<Record<TokenKind, Style>> = {
  comment: DIM,
  string: "32",
  text: "33",
  number: "35",
  symbol: "34",
  anchor: "34",
};

interface Picture {
  readonly rows: string[];
  readonly cursor: { row: number; column: number };
}

export class View {
  /** The names that are defined, which get a colour. */
  names: ReadonlySet<string> = new Set();
  readonly #color: boolean;
  /** How far below the first row drawn the terminal's cursor is. */
  #cursorRow = 0;

  constructor(color: boolean) {
    this.#color = color;
  }

  #styleOf({ kind, text }: Token): Style {
    return kind === "name" && this.names.has(text) ? ACCENT : STYLES[kind] ?? "";
  }

  /** Rows are broken here, short of the last column, where terminals differ in what they do. */
  #layOut({ text, cursor }: Draft): Picture {
    const width = Math.max(terminalSize().columns - 1, PROMPT.length + TAB.length);
    const picture = {
      rows: [paint(PROMPT, DIM, this.#color)],
      cursor: { row: 0, column: PROMPT.length },
    };
    const { rows } = picture;
    const tokens = tokenize(text, { unfinished: true });
    const color = this.#color && !isCommand(text);
    // The tokens leave out a pasted BOM.
    let [offset, column] = [text.length - (tokens.at(-1)?.end ?? 0), PROMPT.length];
    for (const token of tokens) {
      let run = "";
      const endRun = (): void => {
        if (run !== "") rows[rows.length - 1] += paint(run, this.#styleOf(token), color);
        run = "";
      };
      for (const character of graphemes(token.text)) {
        const shown = character === "\n" ? "" : character === "\t" ? TAB : visible(character);
        const size = widthOf(shown);
        if (character === "\n" || column + size > width) {
          endRun();
          rows.push(
            character === "\n" ? paint(CONTINUATION, DIM, this.#color) : " ".repeat(PROMPT.length),
          );
          column = PROMPT.length;
        }
        run += shown;
        column += size;
        offset += character.length;
        if (offset <= cursor) picture.cursor = { row: rows.length - 1, column };
      }
      endRun();
    }
    return picture;
  }

  /** Of an input taller than the screen, only the rows around the cursor can be redrawn. */
  draw(draft: Draft): void {
    const { rows, cursor } = this.#layOut(draft);
    const height = Math.max(1, terminalSize().rows - 1);
    const first = Math.max(0, Math.min(cursor.row - (height >> 1), rows.length - height));
    const shown = rows.slice(first, first + height);
    const up = first + shown.length - 1 - cursor.row;
    const back = `${up > 0 ? `\x1b[${up}A` : ""}\x1b[${cursor.column + 1}G`;
    const isAtEnd = draft.cursor === draft.text.length;
    writeOut(eraseRows(this.#cursorRow + 1) + shown.join("\r\n") + (isAtEnd ? "" : back));
    this.#cursorRow = cursor.row - first;
  }

  /** Draws all of the input for good, with `below` under it. */
  leave(draft: Draft, below: readonly string[] = []): void {
    const rows = [...this.#layOut(draft).rows, ...below];
    writeOut(`${eraseRows(this.#cursorRow + 1)}${rows.join("\r\n")}\r\n`);
    this.#cursorRow = 0;
  }
}
