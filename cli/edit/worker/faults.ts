/** What the commands report or throw, as the editor shows it. */
import { AnselmeError, type Diagnostic } from "../../../mod.ts";
import type { Fault } from "../../../web/editor/engine.ts";
import { UsageError } from "../../io/exit.ts";
import { messageOf } from "../../io/system_error.ts";

export function faultAt({ severity, message, hint, file, line, column }: Diagnostic): Fault {
  // A flag is of no use in the editor, but the project's key of that name is.
  const advice = hint?.replace(/`--include ("[^"]*")`/, '`"include": [$1]` in anselme.json');
  return { severity, message, hint: advice, place: { file, line: line || 1, column } };
}

export function faultOf(error: unknown): Fault {
  if (error instanceof AnselmeError) return faultAt(error.diagnostic);
  const severity = "error";
  if (error instanceof UsageError) return { severity, message: error.message, hint: error.hint };
  return { severity, message: `Anselme failed unexpectedly: ${messageOf(error)}` };
}
