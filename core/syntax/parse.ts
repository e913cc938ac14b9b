/** From text to a tree: `parse` stops at the first syntax error, and `parseAll` goes on. */
import { AnselmeError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { limitFault } from "../diagnostics/fault.ts";
import { defaultLimits, type Limits, withDefaults } from "../limits.ts";
import type { Program } from "./ast.ts";
import { ExpressionReader } from "./expression.ts";
import { LineReader } from "./lines.ts";
import { withAnselme1Note } from "./recovery.ts";
import { Source } from "./source.ts";

export interface ParseOptions {
  limits?: Partial<Limits>;
  /** The number of the text's first line, for code that is part of something longer. */
  firstLine?: number;
}

/** Parses a source, or throws an `AnselmeError` with its first syntax error. */
export function parse(text: string, name?: string, options: ParseOptions = {}): Program {
  return read(text, name, options, (diagnostic) => {
    throw new AnselmeError(diagnostic);
  });
}

/** Parses as much as it can, and gives every syntax error. The program is not meant to be run. */
export function parseAll(
  text: string,
  name?: string,
  options: ParseOptions = {},
): { program: Program; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const program = read(text, name, options, (diagnostic) => diagnostics.push(diagnostic));
  return { program, diagnostics };
}

function read(
  text: string,
  name: string | undefined,
  options: ParseOptions,
  report: (diagnostic: Diagnostic) => void,
): Program {
  const limits = options.limits === undefined ? defaultLimits : withDefaults(options.limits);
  const tooLong = text.length > limits.sourceSize;
  const source = new Source(tooLong ? "" : text, name, options.firstLine);
  if (tooLong) {
    const { problem } = limitFault("sourceSize", limits);
    report({ severity: "error", ...problem, ...source.position(0), stack: [] });
  }
  const scanner = new ExpressionReader(source, limits);
  let isFirst = true;
  const lines = new LineReader(scanner, ({ problem, at, end }) => {
    report(source.diagnostic(isFirst ? withAnselme1Note(problem, source) : problem, at, end));
    isFirst = false;
  });
  const body = lines.readSource();
  const { declared, redeclared, dotted, nonAsciiNames } = scanner;
  const endlessComment = scanner.endlessComment < 0 ? undefined : scanner.endlessComment;
  return { source, body, declared, redeclared, dotted, nonAsciiNames, endlessComment };
}
