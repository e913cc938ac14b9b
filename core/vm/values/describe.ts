/** Values as error messages speak of them. */
import { Fault } from "../../diagnostics/fault.ts";
import { typeInWords } from "../../diagnostics/wording.ts";
import type { Branch } from "../branch.ts";
import { format } from "./format.ts";
import { isComposite, typeOf, type Value } from "./value.ts";

const LONGEST_SAMPLE = 48;

/** The built-in format, cut short. */
export function sample(value: Value, branch: Branch): string {
  try {
    const text = format(value, branch).split("\n", 1)[0];
    return text.length > LONGEST_SAMPLE ? `${text.slice(0, LONGEST_SAMPLE - 1)}…` : text;
  } catch (error) {
    // A value too large to format must not hide the error that mentions it.
    if (error instanceof Fault) return "…";
    throw error;
  }
}

/** "a number", "an anchor", "nil", "`false`". */
export function kindOf(value: Value): string {
  if (typeof value === "boolean") return `\`${value}\``;
  const type = typeOf(value);
  if (typeof type !== "string") return "a typed value";
  const isTyped = isComposite(value) && value.kind === "typed";
  return typeInWords(type, isTyped && type !== "range" && type !== "script");
}

/** "the number 3". */
export function describe(value: Value, branch: Branch): string {
  if (
    value === null || typeof value === "boolean" ||
    (isComposite(value) &&
      ["typed", "native", "function", "overload", "environment"].includes(value.kind))
  ) {
    return kindOf(value);
  }
  return `the ${typeOf(value)} ${sample(value, branch)}`;
}

/** A key as a message quotes it: a string needs no quotes of its own. */
export function keyText(key: Value, branch: Branch): string {
  return typeof key === "string" ? key : sample(key, branch);
}
