/**
 * The parser's cursor. It reads no list of tokens, since what a character means depends on whether
 * an operand or an operator is due: readers look at the text through this class.
 *
 * A source ends in LF, so a loop that stops at LF needs no test for the end.
 */
import { limitFault } from "../diagnostics/fault.ts";
import type { Limits } from "../limits.ts";
import { BROKEN_LINE, type Node, type WrittenName } from "./ast.ts";
import {
  afterEmptyLine,
  closerOf,
  continuesName,
  END,
  isBlank,
  LF,
  SLASH,
  STAR,
  startsPlainName,
} from "./characters.ts";
import { SyntaxFault, tooIntricate, unclosed, unexpectedAfterValue } from "./errors.ts";
import { nameNode } from "./nodes.ts";
import { operatorNameAt } from "./operators.ts";
import type { Source } from "./source.ts";

/** How much code may count twice, beyond a few times the source's length. */
const REPEAT_ALLOWANCE = 100_000;

const RECENT_NAMES = 128;

export type TokenKind =
  | "blank"
  | "comment"
  /** Prose, with its bars and escapes. */
  | "text"
  | "string"
  /** A brace around code in a text or a string. */
  | "interpolation"
  | "number"
  | "name"
  /** With its sigils, as an anchor is. */
  | "symbol"
  | "anchor"
  | "operator"
  /** Brackets. */
  | "open"
  | "close"
  | "invalid";

export abstract class Scanner {
  declare readonly source: Source;
  /** The source's text. While `lenient`, it stops after the broken line. */
  declare text: string;
  declare readonly limits: Limits;
  readonly declared: Set<string> = new Set();
  readonly #symbols = new Set<string>();
  /** By a sum of their characters. A story repeats its names, and so keeps few copies of each. */
  readonly #recentNames = new Array<string | undefined>(RECENT_NAMES);
  readonly redeclared: Set<string> = new Set();
  readonly dotted: Set<string> = new Set();
  readonly nonAsciiNames: WrittenName[] = [];
  offset = 0;
  /** Just past the last token before the blanks and comments that `peek` went over. */
  tokenEnd = 0;
  /** Whether LF is a blank here. */
  multiline = false;
  /** The offset of the innermost open bracket or interpolation, or -1. */
  opener = -1;
  /** The character that closes it, or END. */
  closer = END;
  depth = 0;
  /** The offset of a `/*` that ran to the end of the source, or -1. */
  endlessComment = -1;
  /** The last string of this line of code that held a line break: a quote may be missing there. */
  longString: Node | null = null;
  /** The length of all the code that was read twice or stands twice in the tree. */
  repeated = 0;
  /** Whether a broken line is being read again, for its names. Readers then go on past errors. */
  lenient = false;
  protected peeked = -1;

  constructor(source: Source, limits: Limits) {
    this.source = source;
    this.text = source.text;
    this.limits = limits;
  }

  declare(name: string, by: "symbol" | "parameter"): void {
    if (by === "symbol") this.#symbols.add(name);
    if (!this.declared.has(name)) this.declared.add(name);
    else if (this.#symbols.has(name)) this.redeclared.add(name);
  }

  /** Gives the end of a token, which `TolerantReader` also notes. */
  mark(_kind: TokenKind, _at: number, end: number = this.offset): number {
    return end;
  }

  /** Takes the operator of `length` characters at the cursor, and gives its end. */
  takeSign(length: number): number {
    return this.offset = this.mark("operator", this.offset, this.offset + length);
  }

  /** Reads an operand, then every operator above `level`. */
  abstract read(level: number): Node;

  /** Goes over blanks and comments, and gives the next character without taking it. */
  peek(): number {
    const { text } = this;
    let offset = this.offset;
    if (offset !== this.peeked) this.tokenEnd = offset;
    let next = END;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (isBlank(code) || (code === LF && this.multiline)) {
        offset++;
      } else if (code >= 128 && afterEmptyLine(text, offset) > offset) {
        offset = afterEmptyLine(text, offset);
      } else if (code === SLASH && text.charCodeAt(offset + 1) === SLASH) {
        offset = this.mark("comment", offset, this.#afterLineComment(offset));
      } else if (code === SLASH && text.charCodeAt(offset + 1) === STAR) {
        offset = this.mark("comment", offset, this.#afterBlockComment(offset));
      } else {
        next = code;
        break;
      }
    }
    this.offset = this.peeked = offset;
    return next;
  }

  /** Takes the next character if it is `code`. */
  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }

  startsName(offset: number): boolean {
    return startsPlainName(this.text.charCodeAt(offset)) ||
      operatorNameAt(this.text, offset) !== null;
  }

  /** Takes the name at the cursor, if there is one. */
  takeName(): string | null {
    if (startsPlainName(this.text.charCodeAt(this.offset))) return this.takePlainName();
    const name = operatorNameAt(this.text, this.offset);
    if (name !== null) this.offset = this.mark("name", this.offset, this.offset + name.length);
    return name;
  }

  takePlainName(): string {
    const { text, offset: start } = this;
    this.source.work(start);
    let end = start;
    let bits = 0;
    let sum = 0;
    for (let code = text.charCodeAt(end); continuesName(code); code = text.charCodeAt(++end)) {
      bits |= code;
      sum = (sum * 31 + code) & (RECENT_NAMES - 1);
    }
    while (isBlank(text.charCodeAt(end - 1))) end--;
    this.offset = this.mark("name", start, end);
    let name = this.#recentNames[sum];
    if (name?.length !== end - start || !text.startsWith(name, start)) {
      name = this.#recentNames[sum] = text.slice(start, end);
    }
    if (bits >= 128) this.nonAsciiNames.push({ name, at: start });
    return name;
  }

  /** Reads at `level` inside the construct at `at`, which counts as one level of nesting. */
  readNested(level: number, at: number): Node {
    this.descend(at);
    const node = this.read(level);
    this.depth--;
    return node;
  }

  descend(at: number): void {
    if (++this.depth > this.limits.nestingDepth) {
      throw new SyntaxFault(limitFault("nestingDepth", this.limits).problem, at, at + 1, true);
    }
  }

  /** Reads the bracket at the cursor to its end, and gives what is in it, if anything. */
  readEnclosed(multiline: boolean, kind?: "interpolation"): Node | null {
    const { offset: at, opener, closer, multiline: wasMultiline } = this;
    this.opener = at;
    this.closer = closerOf(this.text.charCodeAt(at));
    this.multiline = multiline;
    this.offset = this.mark(kind ?? "open", at, at + 1);
    this.descend(at);
    const content = this.readContent(closer);
    if (this.take(this.closer)) this.mark(kind ?? "close", this.offset - 1);
    else if (!this.lenient) throw unexpectedAfterValue(this);
    this.depth--;
    this.opener = opener;
    this.closer = closer;
    this.multiline = wasMultiline;
    return content;
  }

  protected readContent(_outerCloser: number): Node | null {
    return this.peek() === this.closer ? null : this.read(0);
  }

  /** What stands for a value that a broken line lacks. */
  missing(): Node {
    const at = Math.min(this.offset, this.text.length - 1);
    return nameNode(this.source, at, at, BROKEN_LINE);
  }

  /** Counts code that is handled twice. Nested in itself, it would double at each level. */
  repeat(length: number, at: number): void {
    this.repeated += length;
    if (this.repeated > 4 * this.source.text.length + REPEAT_ALLOWANCE) throw tooIntricate(at);
  }

  /** Runs `reader`; if that gives nothing or meets a syntax error, puts the cursor back. */
  attempt<T>(reader: () => T | null): T | null {
    const { offset, multiline, opener, closer, depth, endlessComment, longString } = this;
    try {
      const result = reader();
      if (result !== null) return result;
    } catch (error) {
      if (!(error instanceof SyntaxFault) || error.fatal) throw error;
    }
    this.repeat(this.offset - offset, offset);
    Object.assign(this, { offset, multiline, opener, closer, depth, endlessComment, longString });
    this.forgetFrom(offset);
    return null;
  }

  /** An unclosed comment may only follow a complete line. */
  refuseEndlessComment(): void {
    const at = this.endlessComment;
    if (at < 0 || this.lenient) return;
    this.endlessComment = -1;
    throw unclosed(this.text, at);
  }

  /** Drops what was noted about the text from `offset` on, which will be read again or skipped. */
  protected forgetFrom(offset: number): void {
    const { nonAsciiNames, source: { parameterListEnds } } = this;
    while ((nonAsciiNames.at(-1)?.at ?? -1) >= offset) nonAsciiNames.pop();
    while ((parameterListEnds.at(-1) ?? -1) >= offset) parameterListEnds.pop();
  }

  #afterLineComment(at: number): number {
    const { text, closer } = this;
    let offset = at + 2;
    for (;;) {
      const code = text.charCodeAt(offset);
      if (code === LF || code === closer) return offset;
      const second = code === SLASH ? text.charCodeAt(offset + 1) : END;
      if (second === SLASH) return offset + 2;
      offset = second === STAR ? this.#afterBlockComment(offset) : offset + 1;
    }
  }

  #afterBlockComment(at: number): number {
    const { text } = this;
    const last = text.length - 1;
    let open = 1;
    for (let offset = at + 2; offset < last; offset++) {
      const code = text.charCodeAt(offset);
      if (code === SLASH && text.charCodeAt(offset + 1) === STAR) {
        open++;
        offset++;
      } else if (code === STAR && text.charCodeAt(offset + 1) === SLASH) {
        if (--open === 0) return offset + 2;
        offset++;
      }
    }
    if (this.opener >= 0 && !this.lenient) throw unclosed(text, at);
    this.endlessComment = at;
    return last;
  }
}
