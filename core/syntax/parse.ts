/** From text to a tree: `parse` stops at the first syntax error; see `tolerant.ts` for the rest. */
import { AnselmeError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { limitFault } from "../diagnostics/fault.ts";
import { defaultLimits, type Limits, withDefaults } from "../limits.ts";
import type { Program } from "./ast.ts";
import { ExpressionReader } from "./expression.ts";
import { LineReader, type Report } from "./lines.ts";
import { EntryReader, mayHaveEntries } from "./plain_entries.ts";
import { withAnselme1Note } from "./recovery.ts";
import { Source } from "./source.ts";

export interface ParseOptions {
  limits?: Partial<Limits>;
  /** The number of the text's first line, for code that is part of something longer. */
  firstLine?: number;
}

/** Parses a source, or throws an `AnselmeError` with its first syntax error. */
export function parse(text: string, name?: string, options: ParseOptions = {}): Program {
  const refuse = (diagnostic: Diagnostic): never => {
    throw new AnselmeError(diagnostic);
  };
  const Reader = mayHaveEntries(text) ? EntryReader : LineReader;
  return readProgram(
    text,
    name,
    options,
    refuse,
    (source, limits, report) => new Reader(new ExpressionReader(source, limits), report),
  );
}

export function isName(text: string): boolean {
  return new ExpressionReader(new Source(text), defaultLimits).takeName() === text;
}

export function readProgram(
  text: string,
  name: string | undefined,
  options: ParseOptions,
  report: (diagnostic: Diagnostic) => void,
  readerFor: (source: Source, limits: Limits, report: Report) => LineReader,
): Program {
  const limits = options.limits === undefined ? defaultLimits : withDefaults(options.limits);
  const tooLong = text.length > limits.sourceSize;
  const source = new Source(tooLong ? "" : text, name, options.firstLine);
  if (tooLong) {
    const { problem } = limitFault("sourceSize", limits);
    report({ severity: "error", ...problem, ...source.position(0), stack: [] });
  }
  let isFirst = true;
  const lines = readerFor(source, limits, ({ problem, at, end }) => {
    report(source.diagnostic(isFirst ? withAnselme1Note(problem, source) : problem, at, end));
    isFirst = false;
  });
  const body = lines.readSource();
  const { scanner } = lines;
  const { declared, redeclared, dotted, nonAsciiNames } = scanner;
  const endlessComment = scanner.endlessComment < 0 ? undefined : scanner.endlessComment;
  return { source, body, declared, redeclared, dotted, nonAsciiNames, endlessComment };
}
