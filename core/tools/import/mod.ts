/** The importers. They have an entry of their own so that a story of Anselme 2 never loads them. */
export { type Config, readConfig } from "./anselme1/config.ts";
export { convertAnselme1, type Converted, isAnselme1 } from "./anselme1/convert.ts";
export type { OldStory } from "./anselme1/loading.ts";
export type { Conversion } from "./conversion.ts";
