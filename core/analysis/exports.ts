export { check, inferType } from "./check/check.ts";
export type { CheckOptions } from "./check/passes.ts";
