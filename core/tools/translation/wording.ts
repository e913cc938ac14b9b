/**
 * Texts as translators read and write them. Every character stands for itself, except that `{…}`
 * holds code and `{{` is a brace (which `}}` may close). Under `markup`, `\*` is a star.
 */
import { defaultLimits } from "../../limits.ts";
import type { Node, StringNode, TextNode, TranslatableNode } from "../../syntax/ast.ts";
import { SyntaxFault } from "../../syntax/errors.ts";
import { ExpressionReader } from "../../syntax/expression.ts";
import { printCode } from "../../syntax/print.ts";
import { printUnambiguous } from "../../syntax/unambiguous.ts";
import { Source } from "../../syntax/source.ts";

export interface Placeholder {
  readonly code: Node;
  /** As it was typed, with its braces. */
  readonly written: string;
  /** Its offset in the wording. */
  readonly at: number;
}

/** A `{` that opens no valid code. */
export interface BrokenBrace {
  readonly at: number;
  readonly why: string;
}

export type Piece = string | Placeholder;

export interface Wording {
  /** A broken brace is among them as an ordinary character. */
  readonly pieces: readonly Piece[];
  readonly broken: readonly BrokenBrace[];
}

/** Each broken brace may be read to the end of the text, so after this many the rest are too. */
const MOST_BROKEN = 50;

export const ESCAPED_STAR = "\\*";

export const isPlaceholder = (piece: Piece): piece is Placeholder => typeof piece !== "string";

/** Braces whose end can be told without reading their code. */
const SIMPLE = /\{[^{}"|/\\\n]{1,80}\}/y;
/** A story has the same few of those over and over. */
const simpleCodes = new Map<string, Node>();
const MOST_REMEMBERED = 1000;

/** The placeholder at `at`, or why there is none. */
function placeholderAt(text: string, at: number, multiline: boolean): Placeholder | string {
  SIMPLE.lastIndex = at;
  const written = SIMPLE.exec(text)?.[0];
  const code = written && simpleCodes.get(written);
  if (code) return { code, written, at };
  const found = readPlaceholder(text, at, multiline);
  if (typeof found !== "string" && found.written === written) {
    if (simpleCodes.size === MOST_REMEMBERED) simpleCodes.clear();
    simpleCodes.set(written, found.code);
  }
  return found;
}

function readPlaceholder(text: string, at: number, multiline: boolean): Placeholder | string {
  const source = new Source(text.slice(at));
  const reader = new ExpressionReader(source, defaultLimits);
  try {
    const code = reader.readEnclosed(multiline);
    if (code === null) return "There is nothing between the braces.";
    return { code, written: text.slice(at, at + reader.offset), at };
  } catch (error) {
    if (error instanceof SyntaxFault) return error.problem.message;
    throw error;
  }
}

/** `text` has LF as its only line end. */
export function readWording(text: string): Wording {
  if (!text.includes("{")) return { pieces: text === "" ? [] : [text], broken: [] };
  const pieces: Piece[] = [];
  const broken: BrokenBrace[] = [];
  let characters = "";
  let open = 0;
  let offset = 0;
  const braces = /\{\{?|\}\}/g;
  for (let match = braces.exec(text); match !== null; match = braces.exec(text)) {
    const { 0: sign, index } = match;
    characters += text.slice(offset, index);
    offset = braces.lastIndex;
    if (sign === "{{") {
      open++;
      characters += "{";
    } else if (sign === "}}") {
      characters += open > 0 ? "}" : "}}";
      open = Math.max(0, open - 1);
    } else {
      const found = broken.length < MOST_BROKEN ? placeholderAt(text, index, false) : "";
      if (typeof found === "string") {
        broken.push({ at: index, why: found });
        characters += "{";
        continue;
      }
      pieces.push(characters, found);
      characters = "";
      offset = braces.lastIndex = index + found.written.length;
    }
  }
  pieces.push(characters + text.slice(offset));
  return { pieces: pieces.filter((piece) => piece !== ""), broken };
}

/** Most lines are one run of words. */
export function onlyWords(pieces: readonly Piece[]): string | undefined {
  return pieces.length === 1 && typeof pieces[0] === "string" ? pieces[0] : undefined;
}

function spell(pieces: readonly Piece[], show: (placeholder: Placeholder) => string): string {
  const only = onlyWords(pieces);
  if (only !== undefined && !/[{}]/.test(only)) return only;
  let open = 0;
  const doubled = (brace: string): string => {
    if (brace === "}" && open === 0) return brace;
    open += brace === "{" ? 1 : -1;
    return brace + brace;
  };
  return pieces.map((piece) =>
    isPlaceholder(piece) ? show(piece).replace(/^\{\{/, "{ {") : piece.replace(/[{}]/g, doubled)
  ).join("");
}

function printed(code: Node): string {
  return `{${printUnambiguous(code)}}`;
}

/** On one line, as the writer typed it if that can be. */
function onOneLine({ code, written }: Placeholder): string {
  return written.includes("\n") ? printed(code) : written;
}

/** The pieces of a text or string. Any other `%` expression is one placeholder. */
export function piecesOf(
  node: TextNode | StringNode | TranslatableNode,
  hasMarkup = false,
): Piece[] {
  const code = node.kind === "translatable" ? node.code : node;
  if (code.kind !== "text" && code.kind !== "string") {
    return [{ code, written: printed(code), at: 0 }];
  }
  const only = code.parts.length === 1 ? code.parts[0] : undefined;
  if (typeof only === "string") return only === "" ? [] : [only];
  // The tree does not keep where an interpolation ends, so each is read again.
  const text = code.source.text.slice(code.at, code.end);
  const opening = /\\[^]|\{/g;
  return code.parts.map((part, at): Piece => {
    // In a text, every other part is an escape or code.
    if (hasMarkup && part === "*" && at % 2 === 1 && code.kind === "text") return ESCAPED_STAR;
    if (typeof part === "string") return part;
    let match = opening.exec(text);
    while (match !== null && match[0] !== "{") match = opening.exec(text);
    const found = placeholderAt(text, match!.index, code.kind === "string");
    // Only code nested beyond the usual limit fails here.
    if (typeof found === "string") return { code: part, written: printed(part), at: 0 };
    opening.lastIndex = found.at + found.written.length;
    return found;
  }).filter((piece) => piece !== "");
}

export function writeWording(pieces: readonly Piece[]): string {
  return spell(pieces, onOneLine);
}

/** The same for all wordings that differ only in how their code is spaced. */
export function identityOf(pieces: readonly Piece[]): string {
  return spell(pieces, ({ code }) => `{${printCode(code)}}`);
}

/** `pieces` as a literal on one line of code. */
export function literalOf(
  pieces: readonly Piece[],
  kind: "text" | "string",
  hasMarkup = false,
): string {
  const only = onlyWords(pieces);
  if (kind === "text" && only !== undefined && !/[\\{|\n]/.test(only)) return `| ${only} |`;
  const special = kind === "string" ? /[\\{"\n]/g : hasMarkup ? /\\(?!\*)|[{|\n]/g : /[\\{|\n]/g;
  const content = pieces.map((piece) =>
    isPlaceholder(piece)
      ? onOneLine(piece)
      : piece.replace(special, (sign) => sign === "\n" ? "\\n" : `\\${sign}`)
  ).join("");
  return kind === "text" ? `| ${content} |` : `"${content}"`;
}
