/** Errors are data, in one shape for the parser, the checker and the VM. */

/** A place in a source. Lines and columns count from 1; a source without a name is `?`. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A place that was running, and the function that it stands in. */
export interface StackEntry extends Position {
  readonly function?: string;
}

export interface Diagnostic extends Position {
  readonly severity: "error" | "warning";
  /** A stable name for this kind of fault, such as `undefined-name`. */
  readonly code: string;
  readonly message: string;
  /** The source line, or a window on it if it is long, and the span to underline in that text. */
  readonly excerpt?: Excerpt;
  readonly hint?: string;
  /** Details, one a line, such as why each candidate of a call did not fit. */
  readonly notes?: readonly string[];
  /** The script's own calls, innermost first, starting with the place of the fault. */
  readonly stack: readonly StackEntry[];
}

export interface Excerpt {
  readonly text: string;
  /** Offsets into `text`. */
  readonly start: number;
  readonly end: number;
}

/** What went wrong, before it is known where. */
export type Problem = Pick<Diagnostic, "code" | "message" | "hint" | "notes">;

/** What the API throws for a fault in a script or a save. */
export class AnselmeError extends Error {
  override readonly name = "AnselmeError";
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    const { file, line, column, message } = diagnostic;
    super(line === 0 ? message : `${file}:${line}:${column}: ${message}`);
    this.diagnostic = diagnostic;
  }
}
