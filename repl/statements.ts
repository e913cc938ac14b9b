/** Cutting input into statements: each is one top-level line with the block below it. */
import { indentationOf, type Token, tokenize } from "../core/tools/mod.ts";
import { AnselmeError, type Inspector, parse, type Program } from "../mod.ts";
import type { Lines } from "./lines.ts";

/** What code still lacks. `quoted` is the end of a string or a comment. */
export type Lack = "bracket" | "quoted" | "block" | null;

export interface Statement {
  readonly code: string;
  readonly firstLine: number;
}

const UNCLOSED: Readonly<Record<string, Lack>> = {
  "unclosed-bracket": "bracket",
  "unclosed-string": "quoted",
  "unclosed-comment": "quoted",
};

/** The tokens of `line`, without blanks and comments. */
export function codeOf(line: string): Token[] {
  return tokenize(line).filter(({ kind }) => kind !== "blank" && kind !== "comment");
}

/** A dot and a letter cannot start code, as `.5` can. */
export const isCommand = (line: string): boolean => /^\s*\.\p{L}/u.test(line);

export function lackOf(code: string, inspector: Inspector): Lack {
  try {
    const program = parse(code);
    if (program.endlessComment !== undefined) return "quoted";
    // A backslash carries a text on to the next line.
    const stop = program.body.lines.at(-1)?.stop;
    if (stop === program.source.text.length && !code.endsWith("\n")) return "quoted";
    return inspector.wantsBlock(program) ? "block" : null;
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    return UNCLOSED[error.diagnostic.code] ?? null;
  }
}

/** Takes the next statement from `lines`, whose first line is not blank. */
export async function takeStatement(lines: Lines, inspector: Inspector): Promise<string> {
  const taken = lines.take(1);
  const depth = indentationOf(taken[0]).length;
  const lack = (): Lack => lackOf(taken.join("\n"), inspector);
  // A comment has no block, and does not end one.
  const isComment = (line: string): boolean =>
    codeOf(line).length === 0 && lackOf(line, inspector) === null;
  if (isComment(taken[0])) return taken[0];
  while (true) {
    const next = await lines.peekFilled(taken.length > 1 || lack() !== null);
    if (next !== undefined && (indentationOf(next.line).length > depth || isComment(next.line))) {
      taken.push(...lines.take(next.offset + 1));
      continue;
    }
    const lacks = lack();
    const goesOn = lacks === "quoted"
      ? await lines.peek(0, true) !== undefined
      : lacks === "bracket" && next !== undefined &&
        (next.offset === 0 || codeOf(next.line)[0]?.kind === "close");
    if (!goesOn) return taken.join("\n");
    taken.push(...lines.take(lacks === "quoted" ? 1 : next!.offset + 1));
  }
}

/** The statements of a whole file. */
export function statementsOf({ source, body }: Program): Statement[] {
  const starts = body.lines.map(({ start }) => {
    const margin = source.lineStart(start);
    return margin + source.text.slice(margin, start).trimEnd().length;
  });
  return starts.map((start, index) => ({
    code: source.text.slice(start, starts[index + 1]),
    firstLine: source.lineAt(start),
  }));
}
