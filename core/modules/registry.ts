import type { Value } from "../values/value.ts";

/** The built-in modules by path, such as `std:story`, each with its exports by name. */
export const MODULES: ReadonlyMap<string, ReadonlyMap<string, Value>> = new Map();
