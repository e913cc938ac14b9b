/** Faults as they are found, and how they become diagnostics: each once, in reading order. */
import type { Diagnostic, Problem, StackEntry } from "../../diagnostics/diagnostic.ts";
import type { Located } from "../../syntax/ast.ts";
import { groupBy } from "../groups.ts";
import type { Scope } from "./scope.ts";

export interface Place {
  readonly at: Located;
  /** The name of the function that it stands in. */
  readonly within: string | undefined;
}

export interface Finding extends Place {
  readonly severity: Diagnostic["severity"];
  /** A function if it is costly to word, or depends on code that has not been read yet. */
  readonly problem: Problem | (() => Problem);
  /** The calls that cause it, innermost first. */
  readonly calls: readonly Place[];
  /**
   * Whether a definition made since then would have avoided it. Those made inside `run`, the scope
   * of a call that is sure to fail here first, do not count.
   */
  readonly excuse?: (run?: Scope) => boolean;
  /** The code is sure to run before any such definition. */
  readonly certain: boolean;
}

/** One fault is shown with at most this many of the calls that cause it. */
const MOST_CAUSES = 5;

function stackEntry({ at, within }: Place): StackEntry {
  const position = at.source.position(at.at);
  return within === undefined ? position : { ...position, function: within };
}

function toDiagnostic(finding: Finding): Diagnostic {
  const { at, severity, calls } = finding;
  const problem = typeof finding.problem === "function" ? finding.problem() : finding.problem;
  const diagnostic = at.source.diagnostic(problem, at.at, at.end, severity);
  return { ...diagnostic, stack: [finding, ...calls].map(stackEntry) };
}

function sameCalls(a: Finding, b: Finding): boolean {
  return a.calls.every((call, i) => call.at === b.calls[i]?.at);
}

/** Of the findings at one place, those that no simpler one accounts for. */
function distinct(findings: Finding[]): Finding[] {
  const isError = (finding: Finding): number => finding.severity === "error" ? 1 : 0;
  findings.sort((a, b) => a.calls.length - b.calls.length || isError(b) - isError(a));
  const kept: Finding[] = [];
  const hasError = findings.some(isError);
  for (const finding of findings) {
    if (hasError && !isError(finding) && finding.calls.length === 0) continue;
    if (kept.some((k) => isError(k) >= isError(finding) && sameCalls(k, finding))) continue;
    if (kept.push(finding) === MOST_CAUSES) break;
  }
  return kept;
}

export function toDiagnostics(findings: readonly Finding[]): Diagnostic[] {
  const standing = findings.filter(({ certain, excuse }) => certain || !excuse?.());
  const byPlace = groupBy(standing, ({ at }) => at);
  return [...byPlace.values()].flatMap(distinct).map(toDiagnostic);
}

/** Sorts by file, in the order of `files`, then by position. */
export function inReadingOrder(diagnostics: Diagnostic[], files: readonly string[]): Diagnostic[] {
  const rank = new Map(files.map((file, i) => [file, i]));
  const rankOf = ({ file }: Diagnostic): number => rank.get(file) ?? files.length;
  return diagnostics.sort((a, b) =>
    rankOf(a) - rankOf(b) || a.line - b.line || a.column - b.column
  );
}
