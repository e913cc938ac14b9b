/** Checking what a game passes in, so that a mistake is named at the call that made it. */
import type { Program } from "../syntax/ast.ts";
import { isProgram, kindOfGiven } from "../files/loader.ts";

export function ensureType(what: string, given: unknown, type: "string" | "function"): void {
  const actual = typeof given;
  if (actual !== type) throw new TypeError(`${what} must be a ${type}, not ${kindOfGiven(given)}.`);
}

export function ensureCode(code: string | Program): void {
  if (!isProgram(code)) ensureType("Code that is not from `parse`", code, "string");
}
