/** Values between JSON and scripts. */
import { type Limits, type RawValue, ScriptValue } from "../../mod.ts";

/** Arrays and objects both become structs. */
export function fromProtocol(value: unknown, limits: Limits, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth >= limits.nestingDepth) {
    throw new Error(
      `This value is nested more than ${limits.nestingDepth} deep; --max-nesting-depth allows more.`,
    );
  }
  const entries = Array.isArray(value)
    ? value.map((item, index) => [index + 1, item])
    : Object.entries(value);
  return new Map(entries.map(([key, item]) => [key, fromProtocol(item, limits, depth + 1)]));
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
