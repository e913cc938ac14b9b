/** Reading and writing parameter lists as text, which is how the library and games give theirs. */
import type { Limits } from "../limits.ts";
import type { FunctionNode, ParameterNode, Program } from "./ast.ts";
import { parse } from "./parse.ts";
import { printCode } from "./print.ts";

/**
 * Reads a list such as `(a::is number, b=2) = value`, as a function with an empty body. It throws
 * a syntax error as `parse` does, and what `refuse` makes of a message if the text is other code.
 */
export function readParameterList(
  text: string,
  owner: string,
  refuse: (message: string) => Error = (message) => new TypeError(message),
  limits?: Limits,
): { node: FunctionNode; program: Program } {
  const program = parse(`$${text}; ()`, `parameters of ${owner}`, { limits });
  const { lines } = program.body;
  if (!text.startsWith("(") || lines.length !== 1 || lines[0].code.kind !== "function") {
    throw refuse(`The parameters of \`${owner}\` must be written like "(a, b=2)".`);
  }
  return { node: lines[0].code, program };
}

/** A parameter list as it is written, with the assignment parameter after it. */
export function parameterList(parameters: readonly ParameterNode[], assigns: boolean): string {
  const texts = parameters.map(({ name, check, default: value }) =>
    `${name}${check ? `::${printCode(check)}` : ""}${value ? `=${printCode(value)}` : ""}`
  );
  const assignment = assigns ? ` = ${texts.pop()}` : "";
  return `(${texts.join(", ")})${assignment}`;
}
