/** What the commands and the page use beyond `mod.ts`. Nothing here is promised to games. */
export { groupBy } from "./groups.ts";
export { displayWidth } from "../diagnostics/terminal_text.ts";
export type { Problem } from "../diagnostics/diagnostic.ts";
export { closest } from "../hints/suggest.ts";
export { PROSE_HINT } from "../syntax/line_hints.ts";
export { indentationOf, type Token, tokenize, type TokenKind } from "../syntax/tokens.ts";
export { cleanAnswer } from "../vm/questions.ts";
export { BUILT_INS, spellings } from "./catalog/built_ins.ts";
export type { Coverage, CoveredLine, OptionSite } from "./explore/coverage.ts";
export type { Finding } from "./explore/faults.ts";
export { type Batch, type BatchResult, type News, Searcher } from "./explore/searcher.ts";
export { shrink } from "./explore/shrink.ts";
export { CONFIG_FILE, hasAnselme1Marks, hasAnselme2Marks } from "./import/anselme1/marks.ts";
export { type Dialect, dialectOf } from "./import/anselme1/syntax.ts";
export { ALARM, type Box, type Diagram, diagramOf, GREY, INK, isCard } from "./graph/diagram.ts";
export { toDot } from "./graph/dot.ts";
export { graphOf } from "./graph/graph.ts";
export { sceneGraphOf } from "./graph/scenes.ts";
export { MERMAID_LIMITS, toMermaid } from "./graph/mermaid.ts";
export { type MediaSurvey, surveyMedia } from "./outline/media.ts";
export { editionOf, headOf, withEdition } from "./playing/edition.ts";
export { ENDLESS_LOOP, LoopGuard } from "./playing/endless.ts";
export {
  type Filing,
  isOtherStory,
  isRefusal,
  keptNames,
  resume,
  type Resumed,
  type ResumeOptions,
  type StoredSaves,
} from "./playing/kept_saves.ts";
export {
  classesIn,
  type Picture,
  presentation,
  safeLink,
  type ShownPart,
  soundsOf,
  spelledOption,
  spelledOut,
} from "./playing/media.ts";
export { extensionsOf, type MediaKind, mediaKindOf, mediaTypeOf } from "./playing/media_types.ts";
export { languageFor } from "./playing/languages.ts";
export {
  atOrigin,
  type Origins,
  type Pack,
  type SourceFile,
  type StoryLanguage,
} from "./playing/pack.ts";
export { canPause, withPauses } from "./playing/pausing.ts";
export {
  describeDisabled,
  findOption,
  plainLine,
  plainOption,
  plainOptions,
  speakerOf,
} from "./playing/plain_text.ts";
export {
  answerFor,
  type Prompting,
  respond,
  type Response,
  responsesOf,
} from "./playing/responses.ts";
export { shownStatusBar } from "./playing/status_bar.ts";
export { defineWait, WAIT_EVENT, WAIT_PARAMETERS } from "./playing/wait.ts";
export { intact, type LoadGraph, loadGraph } from "./project/load_graph.ts";
export {
  BAD_PROJECT,
  languageTag,
  PROJECT_FILE,
  type ProjectSettings,
  readProjectFile,
  type Setting,
  splitTag,
} from "./project/project_file.ts";
export { starterFiles } from "./project/starter.ts";
export { type KeptLine, type KeptLines, updatedLines } from "./translation/line_ids.ts";
export { recordingScript, type Take } from "./translation/recording.ts";
export { clipped, counted, grouped, percent } from "./wording.ts";
export { type MemoryGauge, OUT_OF_MEMORY, setMemoryGauge } from "../diagnostics/memory.ts";
export { foldedPath, hidesExactFile, PackedFiles } from "../files/spelling.ts";
export { parseAll } from "../syntax/tolerant.ts";
export { warningAt } from "../syntax/silencing.ts";
