import type { BoundCall } from "../callable.ts";
import { plain, type Type } from "../types.ts";

export function loadModule(_call: BoundCall, _path: string | undefined): Type {
  return plain("environment");
}
