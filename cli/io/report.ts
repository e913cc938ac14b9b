/** Diagnostics and other messages for the person at the terminal. */
import { AnselmeError, type Diagnostic, renderDiagnostic, visible } from "../../mod.ts";
import { BAD_PROJECT } from "../../core/tools/mod.ts";
import { Exit, type ExitCode, UsageError } from "./exit.ts";
import { useColor, writeErr } from "./streams.ts";
import { messageOf } from "./system_error.ts";

export function printDiagnostic(diagnostic: Diagnostic): void {
  writeErr(`${renderDiagnostic(diagnostic, { color: useColor("stderr") }).trimEnd()}\n`);
}

/** A line of progress or advice, on standard error. */
export function printNote(text: string): void {
  writeErr(`${visible(text)}\n`);
}

/** Prints anything that was thrown, and gives the exit code that goes with it. */
export function printFailure(error: unknown): ExitCode {
  writeErr(`${describeFailure(error, useColor("stderr"))}\n`);
  return exitCodeFor(error);
}

export function exitCodeFor(error: unknown): ExitCode {
  const isUnreadable = error instanceof AnselmeError &&
    ["binary-file", BAD_PROJECT].includes(error.diagnostic.code);
  return error instanceof UsageError || isUnreadable ? Exit.usage : Exit.failed;
}

export function describeFailure(error: unknown, color: boolean): string {
  if (error instanceof AnselmeError) return renderDiagnostic(error.diagnostic, { color }).trimEnd();
  const label = color ? "\x1b[1;31merror\x1b[0m" : "error";
  const { message, hint } = error instanceof UsageError ? error : {
    message: `Anselme failed unexpectedly: ${messageOf(error)}`,
    hint: "This is a fault in Anselme itself, not in your story. Please report it.",
  };
  return `${label}: ${visible(message)}${hint ? `\nhint: ${visible(hint)}` : ""}`;
}
