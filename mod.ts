export { ScriptValue } from "./core/api/script_value.ts";
export { type DefineOptions, type HostFunction, State } from "./core/api/state.ts";
export type * from "./core/api/types.ts";
export { Workspace } from "./core/api/workspace.ts";
export {
  AnselmeError,
  type Diagnostic,
  type Position,
  type StackEntry,
} from "./core/diagnostics/diagnostic.ts";
export { defaultLimits, type Limits, limitSlug } from "./core/limits.ts";
export type { Program } from "./core/syntax/ast.ts";
export { parse } from "./core/syntax/parse.ts";
export { version } from "./core/version.ts";
export { renderDiagnostic } from "./core/diagnostics/render.ts";
export { visible } from "./core/diagnostics/terminal_text.ts";
export { decodeSource } from "./core/files/decode.ts";
export { pitfalls } from "./core/syntax/pitfalls.ts";
export { translationTemplate } from "./core/syntax/template.ts";
export * from "./core/session/exports.ts";
export * from "./core/help/exports.ts";
export * from "./core/outline/exports.ts";
export * from "./core/translation/exports.ts";
export * from "./core/modules/exports.ts";
export * from "./core/analysis/exports.ts";
