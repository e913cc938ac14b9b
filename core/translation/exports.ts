export { Catalog } from "./catalog.ts";
export type { TranslationEntry, UpdatedEntry } from "./entry.ts";
export type { TranslationStatus } from "./status.ts";
export { type ReachedFiles, reachedFiles } from "./story_files.ts";
