/**
 * Entries as Anselme code. Each stands on the line that it has in its own file, so that an error
 * while the story runs names the place where a translator can mend it.
 */
import { printCode, printString } from "../../syntax/print.ts";
import { printUnambiguous } from "../../syntax/unambiguous.ts";
import { contextOf, translationKey } from "../../syntax/template.ts";
import type { Unit } from "./units.ts";
import { ESCAPED_STAR, isPlaceholder, literalOf, type Piece } from "./wording.ts";

export interface Rendering {
  readonly pieces: readonly Piece[];
  readonly line: number;
}

/** A translation gives the same kind of value as its original. */
function codeFor({ node, hasMarkup }: Unit, pieces: readonly Piece[]): string {
  const code = node.kind === "text" ? node : node.code;
  if (code.kind === "string") return literalOf(pieces, "string");
  if (code.kind === "text") {
    const literal = literalOf(pieces, "text", hasMarkup);
    // `Ide\: hello` has no speaker, and neither has its translation.
    return code.parts[1] === ":" ? literal.replace(/^([^{:：]*)([:：])/, "$1\\$2") : literal;
  }
  const [first] = pieces;
  return pieces.length === 1 && isPlaceholder(first)
    ? `(${printUnambiguous(first.code)})`
    : literalOf(pieces, "string");
}

const hasEscapedStar = (piece: Piece): boolean =>
  !isPlaceholder(piece) && piece.includes(ESCAPED_STAR);

export class TranslationCode {
  readonly #lines: string[] = [];

  /** Gives each of `units` its rendering, and leaves those without one untranslated. */
  translate(units: readonly Unit[], renderings: ReadonlyMap<Unit, Rendering>): void {
    const printed = units.map(({ node }) => printCode(node));
    // By printed code: the first of its lines, or null if they are not all translated alike.
    const firsts = new Map<string, Unit | null>();
    units.forEach((unit, at) => {
      const first = firsts.get(printed[at]);
      if (first === undefined) firsts.set(printed[at], unit);
      else if (first && renderings.get(first) !== renderings.get(unit)) {
        firsts.set(printed[at], null);
      }
    });
    units.forEach((unit, at) => {
      const rendering = renderings.get(unit);
      const first = firsts.get(printed[at]);
      if (rendering === undefined || (first && first !== unit)) return;
      // The prefix `;` does what parentheses would, without making `)` special in the texts.
      const tags = first ? "" : `"source":${printString(contextOf(unit.node))} # ;`;
      const key = translationKey(unit.node, printed[at]);
      this.#add(rendering.line, `${tags}${key} -> ${codeFor(unit, rendering.pieces)}`);
    });
  }

  /** For a line that is in none of the files at hand, and may be a text or a string. */
  translateUnseen(original: readonly Piece[], { pieces, line }: Rendering): void {
    // Nothing but an escaped star tells that it is under `markup`.
    const marked = literalOf(pieces, "text", original.some(hasEscapedStar));
    const codes = new Set([
      `${literalOf(original, "text")} -> ${literalOf(pieces, "text")}`,
      `${literalOf(original, "text", true)} -> ${marked}`,
      `%${literalOf(original, "string")} -> ${literalOf(pieces, "string")}`,
    ]);
    for (const code of codes) this.#add(line, code);
  }

  #add(line: number, code: string): void {
    const lines = this.#lines;
    while (lines.length < line) lines.push("");
    lines[line - 1] = lines[line - 1] === "" ? code : `${lines[line - 1]}; ${code}`;
  }

  toString(): string {
    return `${this.#lines.join("\n")}\n`;
  }
}
