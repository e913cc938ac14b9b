/**
 * Entries as Anselme code. Each stands on the line that it has in its own file, so that an error
 * while the story runs names the place where a translator can mend it.
 */
import { printCode, printString } from "../../syntax/print.ts";
import { printUnambiguous } from "../../syntax/unambiguous.ts";
import { contextOf, translationKey } from "../../syntax/template.ts";
import { groupBy } from "../groups.ts";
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
  readonly #lines = new Map<number, Set<string>>();

  /** Gives each of `units` its rendering, and leaves those without one untranslated. */
  translate(units: readonly Unit[], renderings: ReadonlyMap<Unit, Rendering>): void {
    for (const [printed, same] of groupBy(units, ({ node }) => printCode(node))) {
      const first = renderings.get(same[0]);
      const isUniform = same.every((unit) => renderings.get(unit) === first);
      for (const unit of isUniform ? [same[0]] : same) {
        const rendering = renderings.get(unit);
        if (rendering === undefined) continue;
        // The prefix `;` does what parentheses would, without making `)` special in the texts.
        const tags = isUniform ? "" : `"source":${printString(contextOf(unit.node))} # ;`;
        const key = translationKey(unit.node, printed);
        this.#add(rendering.line, `${tags}${key} -> ${codeFor(unit, rendering.pieces)}`);
      }
    }
  }

  /** For a line that is in none of the files at hand, and may be a text or a string. */
  translateUnseen(original: readonly Piece[], { pieces, line }: Rendering): void {
    this.#add(line, `${literalOf(original, "text")} -> ${literalOf(pieces, "text")}`);
    // Nothing but an escaped star tells that it is under `markup`.
    this.#add(
      line,
      `${literalOf(original, "text", true)} -> ${
        literalOf(pieces, "text", original.some(hasEscapedStar))
      }`,
    );
    this.#add(line, `%${literalOf(original, "string")} -> ${literalOf(pieces, "string")}`);
  }

  #add(line: number, code: string): void {
    this.#lines.set(line, (this.#lines.get(line) ?? new Set<string>()).add(code));
  }

  toString(): string {
    let text = "";
    let current = 1;
    for (const [line, codes] of [...this.#lines].sort(([a], [b]) => a - b)) {
      text += "\n".repeat(line - current) + [...codes].join("; ");
      current = line;
    }
    return `${text}\n`;
  }
}
