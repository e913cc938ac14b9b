/** The public API, as re-exports. Everything in it is kept working in later releases. */

// Running stories.
export { isQuestion } from "./core/api/events.ts";
export { ScriptValue } from "./core/api/script_value.ts";
export { type DefineOptions, type HostFunction, State } from "./core/api/state.ts";
export type * from "./core/api/types.ts";
export { versions } from "./core/api/versions.ts";
export { Workspace } from "./core/api/workspace.ts";
export {
  AnselmeError,
  type Diagnostic,
  type Position,
  type StackEntry,
} from "./core/diagnostics/diagnostic.ts";
export { renderDiagnostic } from "./core/diagnostics/render.ts";
export { defaultLimits, type Limits, limitSlug } from "./core/limits.ts";
export type { Conversation } from "./core/session/conversation.ts";
export { Session } from "./core/session/session.ts";
export type * from "./core/session/types.ts";
export type { Program } from "./core/syntax/ast.ts";
export { parse } from "./core/syntax/parse.ts";
export { version } from "./core/version.ts";

// What the commands are built on.
export { check, inferType } from "./core/tools/check/check.ts";
export type { CheckOptions } from "./core/tools/check/passes.ts";
export { visible } from "./core/diagnostics/terminal_text.ts";
export { decodeSource } from "./core/files/decode.ts";
export {
  type HelpEntry,
  type HelpTopic,
  Inspector,
  type WorkspaceVariable,
} from "./core/tools/help/inspector.ts";
export { hostTypes, type HostTypesOptions } from "./core/tools/host_types/host_types.ts";
export {
  type GraphEdge,
  type GraphNode,
  type StoryGraph,
  storyGraph,
} from "./core/tools/graph/graph.ts";
export {
  type FileOutline,
  outline,
  type OutlineLine,
  type OutlineOption,
} from "./core/tools/outline/outline.ts";
export { pitfalls } from "./core/syntax/pitfalls.ts";
export { translationTemplate } from "./core/syntax/template.ts";
export { Catalog } from "./core/tools/translation/catalog.ts";
export type { TranslationEntry, UpdatedEntry } from "./core/tools/translation/entry.ts";
export type { TranslationStatus } from "./core/tools/translation/status.ts";
export {
  type ProjectOptions,
  type ReachedFiles,
  reachedFiles,
} from "./core/tools/project/load_graph.ts";
