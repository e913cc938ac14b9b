/** Where the editor puts a line that the writer has not indented. */
import { BUILT_INS, indentationOf, spellings } from "../../core/tools/mod.ts";
import type { Inspector } from "../../mod.ts";
import { codeOf, lackOf } from "../statements.ts";

const BRANCHES = BUILT_INS.filter(({ role }) => role === "branch");
/** Those that take a condition before their block. */
const CONDITIONS = BRANCHES.flatMap(({ name, block }) => block ? spellings(name) : []);
const ALTERNATIVES = BRANCHES.flatMap(({ name, follows }) => follows ? spellings(name) : []);

function startsWithCall(line: string, names: readonly string[]): boolean {
  const [first, second] = codeOf(line);
  return names.includes(first?.text) && ["(", "!"].includes(second?.text);
}

function isOption(line: string): boolean {
  const [first, second] = codeOf(line);
  return first?.text === "*" && second?.kind === "text";
}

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
  if (isOption(line) && isOption(previous)) return indentationOf(previous);
  if (!startsWithCall(line, ALTERNATIVES)) return undefined;
  const depth = indentationOf(line).length;
  const partner = above.findLast((one) =>
    startsWithCall(one, CONDITIONS) && indentationOf(one).length <= depth
  );
  return partner && indentationOf(partner);
}
