/** Lines and their indentation. Open blocks are kept on a stack, not in recursive calls. */
import type { BlockNode, Node } from "./ast.ts";
import { afterBlanks, endsLine, SLASH } from "./characters.ts";
import { badIndentation, SyntaxFault, tooIntricate, unexpectedAfterValue } from "./errors.ts";
import { blockNode, lineOf, type OpenLine } from "./nodes.ts";
import { LINE_LEVEL } from "./operators.ts";
import { diagnose } from "./recovery.ts";
import type { Scanner } from "./scanner.ts";

interface OpenBlock {
  indentation: number;
  readonly lines: OpenLine[];
}

/** Takes each syntax error. It may throw. */
export type Report = (fault: SyntaxFault) => void;

export class LineReader<S extends Scanner = Scanner> {
  declare readonly scanner: S;
  declare protected readonly report: Report;
  readonly #outer: OpenBlock[] = [];
  #block: OpenBlock = { indentation: -1, lines: [] };
  /** The last line of code, until a comment line or another line of code comes. */
  #previous: OpenLine | null = null;

  constructor(scanner: S, report: Report) {
    this.scanner = scanner;
    this.report = report;
  }

  readSource(): BlockNode {
    const { scanner } = this;
    try {
      while (scanner.offset < scanner.text.length) this.#readLine();
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      this.report(error);
    }
    while (this.#outer.length > 0) this.#closeBlock();
    return blockNode(scanner.source, 0, this.#block.lines, false);
  }

  #readLine(): void {
    const { scanner } = this;
    const margin = scanner.offset;
    const content = scanner.offset = afterBlanks(scanner.text, margin);
    if (endsLine(scanner.peek())) {
      scanner.refuseEndlessComment();
      if (scanner.text.charCodeAt(content) === SLASH) this.#noteComment(content - margin, content);
    } else {
      const start = scanner.offset;
      this.#enterBlock(margin, content);
      const line = this.#previous = this.readLineAt(start);
      this.#block.lines.push(line);
    }
    scanner.offset++;
  }

  protected readLineAt(start: number): OpenLine {
    return lineOf(this.#readCode(start), start, this.scanner.tokenEnd);
  }

  /** A deeper comment gives the line above it an empty block, which real lines may then replace. */
  #noteComment(indentation: number, at: number): void {
    const previous = this.#previous;
    this.#previous = null;
    if (previous === null || indentation <= this.#block.indentation) return;
    if (previous.code.kind === "text" || previous.code.kind === "translatable") return;
    previous.attached = blockNode(this.scanner.source, at, [], false);
    previous.stop = this.scanner.offset;
  }

  /** Opens or closes blocks for a line whose indentation runs from `margin` to `content`. */
  #enterBlock(margin: number, content: number): void {
    const { scanner } = this;
    const outer = this.#outer;
    const indentation = content - margin;
    if (this.#block.indentation < 0) this.#block.indentation = indentation;
    if (indentation > this.#block.indentation) {
      scanner.descend(content);
      const lines: OpenLine[] = [];
      this.#lastLine().attached = blockNode(scanner.source, scanner.offset, lines, false);
      outer.push(this.#block);
      this.#block = { indentation, lines };
      return;
    }
    while (outer.length > 0 && indentation <= outer[outer.length - 1].indentation) {
      this.#closeBlock();
    }
    if (indentation !== this.#block.indentation) this.#reportIndentation(margin, content);
  }

  #reportIndentation(margin: number, content: number): void {
    const { source, text } = this.scanner;
    const above = [...this.#outer, this.#block].map(({ lines }) =>
      source.lineStart(lines[0].start)
    );
    const margins = [...above, margin].map((at) => text.slice(at, afterBlanks(text, at))).join("");
    this.report(badIndentation(content, margins.includes(" ") && margins.includes("\t")));
    this.#block.indentation = content - margin;
  }

  #closeBlock(): void {
    const { stop } = this.#lastLine();
    this.#block = this.#outer.pop() ?? this.#block;
    this.#lastLine().stop = stop;
    this.scanner.depth--;
  }

  #lastLine(): OpenLine {
    const { lines } = this.#block;
    return lines[lines.length - 1];
  }

  #readCode(start: number): Node {
    const { scanner } = this;
    scanner.longString = null;
    try {
      const code = scanner.read(LINE_LEVEL);
      if (!endsLine(scanner.peek())) throw unexpectedAfterValue(scanner);
      return code;
    } catch (error) {
      return this.recover(asFault(error, scanner.offset), start, this.#outer.length);
    }
  }

  /** What stands for the broken line of code at `start`, inside `depth` blocks. This reader stops. */
  protected recover(fault: SyntaxFault, start: number, _depth: number): Node {
    throw diagnose(this.scanner, fault, start).fault;
  }
}

/** Takes a stack overflow for a fault at `at`, and throws on any other error that is not one. */
export function asFault(error: unknown, at: number): SyntaxFault {
  if (error instanceof SyntaxFault) return error;
  // Engines differ: Firefox throws an `InternalError`.
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return tooIntricate(at);
  }
  throw error;
}
