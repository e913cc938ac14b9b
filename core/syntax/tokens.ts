/**
 * Tokens, for colours and completion. The parser marks them as it reads, so they never disagree with
 * it; only the blanks and single signs between its marks are sorted here.
 */
import { defaultLimits } from "../limits.ts";
import { afterBlanks, CLOSERS, continuesName, OPENERS } from "./characters.ts";
import { infixAt, prefixAt } from "./operators.ts";
import type { TokenKind } from "./scanner.ts";
import { Source } from "./source.ts";
import type { Span } from "./spans.ts";
import { type Mark, TolerantLineReader, TolerantReader } from "./tolerant.ts";

export type { TokenKind };

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

export interface TokenOptions {
  /** Whether more lines are to come, so that an open string or bracket runs on past its line. */
  unfinished?: boolean;
}

/** Any `code` has tokens. Joined, they are that code, without a BOM and with LF for line ends. */
export function tokenize(code: string, { unfinished = false }: TokenOptions = {}): Token[] {
  const source = new Source(code);
  const scanner = new TolerantReader(source, defaultLimits);
  const marks: Mark[] = scanner.marks = [];
  new TolerantLineReader(scanner, () => {}, unfinished).readSource();
  // A later mark says more: a name turns out to be that of a symbol.
  const marked = new Map(marks.filter(({ at, end }) => end > at).map((mark) => [mark.at, mark]));

  const text = /[\r\n]$/.test(code) ? source.text : source.text.slice(0, -1);
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    const mark = marked.get(at) ?? unmarked(text, at);
    const end = Math.min(mark.end, text.length);
    tokens.push({ kind: mark.kind, source, at, end, text: text.slice(at, end) });
    at = end;
  }
  return tokens;
}

function unmarked(text: string, at: number): Mark {
  const sign = text[at];
  let end = Math.max(at + 1, afterBlanks(text, at));
  if (sign === "\n" || afterBlanks(text, at) > at) return { kind: "blank", at, end };
  if (OPENERS.includes(sign)) return { kind: "open", at, end };
  if (CLOSERS.includes(sign)) return { kind: "close", at, end };
  if (",;$_".includes(sign) || (infixAt(text, at) ?? prefixAt(text, at)) !== null) {
    return { kind: "operator", at, end };
  }
  // Words are left unread only past a limit. An apostrophe is skipped alone.
  if (sign !== "'" && continuesName(text.charCodeAt(at))) {
    while (continuesName(text.charCodeAt(end))) end++;
  }
  return { kind: "invalid", at, end };
}

/** The blanks that `line` starts with. */
export function indentationOf(line: string): string {
  return line.slice(0, afterBlanks(line, 0));
}
