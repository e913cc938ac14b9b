/** Comments that turn a warning off: `// ignore: CODE` for one line, `// ignore in file: CODE` for all. */
import type { Diagnostic, Problem } from "../diagnostics/diagnostic.ts";
import type { Source } from "./source.ts";

const COMMENT = /\/\/[ \t]*ignore( in file)?[ \t]*:[ \t]*([a-z\d-]+(?:[ \t]*,[ \t]*[a-z\d-]+)*)/gi;
const WHOLE_FILE = 0;

/** Gives a test of whether a diagnostic in this source is a warning that the writer has turned off. */
export function silencerOf(
  source: Source,
): (diagnostic: Pick<Diagnostic, "severity" | "code" | "line">) => boolean {
  const { text } = source;
  const silenced = new Set<string>();
  for (const { 1: isOfFile, 2: codes, index } of text.matchAll(COMMENT)) {
    const before = text.slice(source.lineStart(index), index).trim();
    // After a text, it is no comment but part of the text.
    if (/^\*? *\|[^|]*$/.test(before)) continue;
    // On a line of its own, it is for the next line of code.
    const skipped = /(?:\s*\/\/.*)*\s*/y;
    skipped.lastIndex = index;
    const at = before === "" ? index + skipped.exec(text)![0].length : index;
    const line = isOfFile ? WHOLE_FILE : source.lineAt(Math.min(at, text.length - 1));
    for (const code of codes.split(",")) silenced.add(`${line} ${code.trim().toLowerCase()}`);
  }
  return ({ severity, code, line }) =>
    severity === "warning" &&
    (silenced.has(`${line} ${code}`) || silenced.has(`${WHOLE_FILE} ${code}`));
}

/** A warning that comes from outside the checker. Nothing without a problem, or if it is turned off. */
export function warningAt(
  source: Source,
  problem: Problem | undefined,
  at: number,
  end = at,
): Diagnostic | undefined {
  const warning = problem && source.diagnostic(problem, at, end, "warning");
  return warning && !silencerOf(source)(warning) ? warning : undefined;
}
