/** Where the editor puts a line that the writer has not indented. */
import type { Inspector } from "../../mod.ts";
import { indentationOf, lackOf } from "../statements.ts";

const CONDITION = /^\s*(if|else if|si|sinon si)\s*\(/;
const ALTERNATIVE = /^\s*(else|sinon)( if| si)?\s*[!(]/;
const OPTION = /^\s*\*\s*\|/;

/** For the line that comes after `code`. */
export function nextIndentation(code: string, inspector: Inspector): string {
  if (lackOf(code, inspector) === "quoted") return "";
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return indentationOf(line) + (lackOf(line, inspector) === null ? "" : "\t");
}

/**
 * A better indentation for a finished `line` below the lines `above`, if it has one: an `else` goes
 * with its `if`, and an option right below another is that one's neighbour.
 */
export function correctedIndentation(line: string, above: readonly string[]): string | undefined {
  const previous = above.at(-1) ?? "";
  if (OPTION.test(line) && OPTION.test(previous)) return indentationOf(previous);
  if (!ALTERNATIVE.test(line)) return undefined;
  const depth = indentationOf(line).length;
  const partner = above.findLast((one) =>
    CONDITION.test(one) && indentationOf(one).length <= depth
  );
  return partner && indentationOf(partner);
}
