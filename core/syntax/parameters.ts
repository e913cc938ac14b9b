/** Parameter lists as text. */
import type { ParameterNode } from "./ast.ts";
import { printCode } from "./print.ts";

/** A parameter list as it is written, with the assignment parameter after it. */
export function parameterList(parameters: readonly ParameterNode[], assigns: boolean): string {
  const texts = parameters.map(({ name, check, default: value }) =>
    `${name}${check ? `::${printCode(check)}` : ""}${value ? `=${printCode(value)}` : ""}`
  );
  const assignment = assigns ? ` = ${texts.pop()}` : "";
  return `(${texts.join(", ")})${assignment}`;
}
