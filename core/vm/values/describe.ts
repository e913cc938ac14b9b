/** Values as error messages speak of them. */
import { Fault } from "../../diagnostics/fault.ts";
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

/** "a number", "an anchor", "nothing, `()`". */
export function kindOf(value: Value): string {
  if (value === null) return "nothing, `()`";
  const type = typeOf(value);
  if (typeof type !== "string") return "a typed value";
  if (isComposite(value) && value.kind === "typed") return `a value of type "${type}"`;
  return `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`;
}

/** "the number 3". */
export function describe(value: Value, branch: Branch): string {
  if (
    value === null ||
    (isComposite(value) &&
      ["typed", "native", "function", "overload", "environment"].includes(value.kind))
  ) {
    return kindOf(value);
  }
  return `the ${typeOf(value)} ${sample(value, branch)}`;
}
