/** Values between JSON and scripts, as the Lua implementation's methods have them. */
import { type Limits, type RawValue, ScriptValue } from "../../mod.ts";

/** For a container that stands inside `depth` others. */
export function ensureDepth(depth: number, { nestingDepth }: Limits): void {
  if (depth < nestingDepth) return;
  throw new Error(
    `This value is nested more than ${nestingDepth} deep; --max-nesting-depth allows more.`,
  );
}

/** Arrays and objects both become structs. */
export function fromProtocol(value: unknown, limits: Limits, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  ensureDepth(depth, limits);
  const entries = Array.isArray(value)
    ? value.map((item, index) => [index + 1, item])
    : Object.entries(value);
  return new Map(entries.map(([key, item]) => [key, fromProtocol(item, limits, depth + 1)]));
}

/** The value in the client's answer to a `call`. */
export function callResult(answer: unknown, limits: Limits): unknown {
  const result = answer ?? [];
  // Lua's encoders cannot tell an empty array from an empty object.
  if (Array.isArray(result) || (result.constructor === Object && !Object.keys(result).length)) {
    return fromProtocol((result as unknown[])[0], limits);
  }
  throw new Error("The `result` of a `call` must be an array, such as [12].");
}

/** JSON turns `inf` and `nan` into `null` by itself. */
export function toProtocol(value: RawValue): unknown {
  return value instanceof ScriptValue ? value.toProtocol() : value;
}

/**
 * A script's last value is mostly an accident, and the client has to learn that the script ended
 * well in order to merge it. So a value with no form in JSON is sent the way it prints.
 */
export function scriptResult(value: RawValue): unknown[] {
  try {
    return returned(value);
  } catch {
    return [String(value)];
  }
}

/** The values that a method returns, where `()` is left off. */
export function returned(value: RawValue): unknown[] {
  return value === null ? [] : [toProtocol(value)];
}
