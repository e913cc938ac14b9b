/** Places in the files being imported, and what an importer has to say about them. */
import { AnselmeError, type Diagnostic, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Source } from "../../syntax/source.ts";

/** A span of an original file, by offsets. */
export interface Place {
  readonly source: Source;
  readonly at: number;
  readonly end: number;
}

/** For a fault that leaves nothing to convert. */
export function errorAt({ source, at, end }: Place, problem: Problem): AnselmeError {
  return new AnselmeError(source.diagnostic(problem, at, end));
}

/** All that could not be carried over exactly. */
export class Report {
  readonly #warnings = new Map<string, Diagnostic>();

  /** A problem is kept once a line, however often that is converted. */
  warn({ source, at, end }: Place, problem: Problem): void {
    const key = `${source.name}\n${source.lineAt(at)}\n${problem.message}`;
    if (this.#warnings.has(key)) return;
    this.#warnings.set(key, source.diagnostic(problem, at, end, "warning"));
  }

  /** By file, then by line. */
  get warnings(): Diagnostic[] {
    return [...this.#warnings.values()].sort((a, b) =>
      a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1
    );
  }
}
