/** Phrases that the VM's messages and the checker's have in common. */
import type { ParameterNode } from "../syntax/ast.ts";
import { printCode } from "../syntax/print.ts";

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a string, a number and a tuple". */
export function argumentsInWords(kinds: readonly string[]): string {
  const last = kinds.at(-1) ?? "no arguments";
  return kinds.length <= 1 ? last : `${kinds.slice(0, -1).join(", ")} and ${last}`;
}

/** A parameter list as it is written, with the assignment parameter after it. */
export function parameterList(parameters: readonly ParameterNode[], assigns: boolean): string {
  const texts = parameters.map(({ name, check, default: value }) =>
    `${name}${check ? `::${printCode(check)}` : ""}${value ? `=${printCode(value)}` : ""}`
  );
  const assignment = assigns ? ` = ${texts.pop()}` : "";
  return `(${texts.join(", ")})${assignment}`;
}
