/**
 * The parser as the tools need it: it goes on past syntax errors, and can note its tokens. A game
 * stops at the first error, so none of this is in its bundle.
 */
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import {
  BROKEN_LINE,
  type Node,
  type ParameterNode,
  type Program,
  type SymbolNode,
} from "./ast.ts";
import { assignment } from "./calls.ts";
import { END, endsLine, LF, unitsAt } from "./characters.ts";
import type { SyntaxFault } from "./errors.ts";
import { ExpressionReader } from "./expression.ts";
import { asFault, LineReader, type Report } from "./lines.ts";
import { functionNode, NO_NODES, operation, quoted, tupleNode } from "./nodes.ts";
import { type ParseOptions, readProgram } from "./parse.ts";
import { diagnose } from "./recovery.ts";
import type { TokenKind } from "./scanner.ts";
import { nameSpan } from "./spans.ts";
import { walk } from "./walk.ts";

export interface Mark {
  readonly kind: TokenKind;
  readonly at: number;
  readonly end: number;
}

/** Parses as much as it can, and gives every syntax error. The program is not meant to be run. */
export function parseAll(
  text: string,
  name?: string,
  options: ParseOptions = {},
): { program: Program; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const program = readProgram(
    text,
    name,
    options,
    (diagnostic) => diagnostics.push(diagnostic),
    (source, limits, report) => new TolerantLineReader(new TolerantReader(source, limits), report),
  );
  return { program, diagnostics };
}

export class TolerantReader extends ExpressionReader {
  /** The tokens that were read, if `tokenize` asks for them. */
  marks: Mark[] | null = null;

  override mark(kind: TokenKind, at: number, end: number = this.offset): number {
    this.marks?.push({ kind, at, end });
    return end;
  }

  override attempt<T>(reader: () => T | null): T | null {
    const result = super.attempt(reader);
    if (result === null) this.#unmarkFrom(this.offset);
    return result;
  }

  protected override readContent(outerCloser: number): Node | null {
    const content = super.readContent(outerCloser);
    if (!this.lenient || this.peek() === this.closer) return content;
    return this.#readRest(content ?? this.missing(), outerCloser);
  }

  /** Reads the line from `start` to the LF at `stop` again, and gives all that it can make of it. */
  readBroken(start: number, stop: number): Node {
    this.text = this.text.slice(0, stop + 1);
    this.lenient = true;
    this.#unmarkFrom(start);
    this.restartAt(start, start, this.depth);
    try {
      const lines = [];
      do lines.push(this.#readRest(this.read(0), END)); while (
        this.take(LF) && this.peek() !== END
      );
      return lines.length === 1 ? lines[0] : tupleNode(this.source, start, lines, true);
    } finally {
      this.text = this.source.text;
      this.lenient = false;
    }
  }

  /** `first` and all the code that follows it in this bracket, which `outerCloser` ends too. */
  #readRest(first: Node, outerCloser: number): Node {
    const items = [first];
    for (let code = this.peek(); !endsLine(code); code = this.peek()) {
      if (code === this.closer || code === outerCloser) break;
      const { offset } = this;
      const item = this.read(0);
      if (this.offset === offset) this.offset += unitsAt(this.text, offset);
      else items.push(item);
    }
    return items.length === 1 ? first : tupleNode(this.source, first.at, items, true);
  }

  /** Forgets what was read from `start` on, and goes on at `offset`, inside `depth` blocks. */
  restartAt(start: number, offset: number, depth: number): void {
    this.forgetFrom(start);
    this.offset = this.tokenEnd = offset;
    this.depth = depth;
    this.multiline = false;
    this.opener = this.endlessComment = this.peeked = -1;
    this.closer = END;
  }

  #unmarkFrom(offset: number): void {
    while ((this.marks?.at(-1)?.at ?? -1) >= offset) this.marks?.pop();
  }
}

export class TolerantLineReader extends LineReader<TolerantReader> {
  /** Whether a line that leaves something open takes in the rest of the source. */
  readonly #unfinished: boolean;

  constructor(scanner: TolerantReader, report: Report, unfinished = false) {
    super(scanner, report);
    this.#unfinished = unfinished;
  }

  protected override recover(thrown: SyntaxFault, start: number, depth: number): Node {
    const { scanner } = this;
    const { fault, resume: last } = this.#unfinished && thrown.problem.code.startsWith("unclosed-")
      ? { fault: thrown, resume: scanner.text.length - 1 }
      : diagnose(scanner, thrown, start);
    this.report(fault);
    const resume = scanner.source.lineEnd(last);
    scanner.depth = depth;
    let code: Node;
    try {
      code = scanner.readBroken(start, resume);
    } catch (error) {
      // Only a limit stops a lenient reader.
      asFault(error, start);
      code = scanner.missing();
    }
    scanner.restartAt(start, resume, depth);
    return standIn(code, start);
  }
}

/** What stands for the broken line at `at`, as `BROKEN_LINE` describes it. `code` is what it held. */
function standIn(code: Node, at: number): Node {
  const { source } = code;
  const declared: (SymbolNode | ParameterNode)[] = [];
  walk(code, (node) => {
    if (node.kind === "symbol") declared.push(node);
    if (node.kind === "function") node.parameters.forEach((one) => declared.push(one));
  });
  const defined = declared.find((node): node is SymbolNode => node.at === at);
  const given = new Map(
    declared.filter((node) => node !== defined).map((node) => [node.name, node]),
  );
  const parameters = [...given].map(([name, node]) => ({
    ...nameSpan(node),
    name,
    check: null,
    default: null,
  }));
  const user = functionNode(at, at, parameters, false, operation(source, at, at, "_", NO_NODES));
  const value = operation(source, at, at, BROKEN_LINE, [user, quoted(code)]);
  if (defined === undefined) return value;
  // The check may be the broken part.
  const symbol = defined.check === null ? defined : { ...defined, check: null };
  return assignment(at, symbol.end, symbol, value);
}
