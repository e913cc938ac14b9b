/** A story's faults in the shape that Vite prints and shows in its overlay. */
import { resolve } from "node:path";
import { AnselmeError, type Diagnostic, renderDiagnostic, visible } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { withoutFlags } from "./options.ts";

export interface Fault {
  readonly message: string;
  readonly id?: string;
  readonly loc?: { file: string; line: number; column: number };
  readonly frame?: string;
}

export function describe(diagnostic: Diagnostic): string {
  const { message, hint } = diagnostic;
  return renderDiagnostic({
    ...diagnostic,
    message: withoutFlags(message),
    hint: hint && withoutFlags(hint),
  });
}

/** Vite has one place and one frame for an error, so those after the first are in its message. */
export function faultOf([first, ...others]: readonly Diagnostic[]): Fault {
  const { line, column, excerpt } = first;
  const id = resolve(first.file);
  // With others between it and its frame, the first needs its own excerpt too.
  const opening = others.length > 0 ? first : { ...first, excerpt: undefined };
  const message = [opening, ...others].map(describe).join("\n\n");
  if (line === 0) return { message, id };
  const rows = excerpt ? describe(first).match(/^[\d ]+│.*\n?/gm) : null;
  // The overlay only shows a frame that is drawn with plain bars.
  const frame = rows?.map((row) => `${row.replace("│", "|").trimEnd()}\n`).join("");
  return { message, id, loc: { file: id, line, column }, frame };
}

/** Throws on whatever is neither the story's fault nor the configuration's. */
export function faultFrom(error: unknown): Fault {
  if (error instanceof AnselmeError) return faultOf([error.diagnostic]);
  if (!(error instanceof UsageError)) throw error;
  const hint = error.hint ? `\nhint: ${error.hint}` : "";
  return { message: visible(withoutFlags(error.message + hint)) };
}
