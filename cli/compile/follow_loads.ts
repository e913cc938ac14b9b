/** Finding every file that a story may load, so that none is missing once it has shipped. */
import { type Diagnostic, reachedFiles } from "../../mod.ts";
import type { SourceFile } from "../../core/tools/mod.ts";
import type { Story } from "../story/story.ts";

export const COMPUTED_PATH = "computed-path";

const INCLUDE_HINT = 'pack the files that it can be, as in `--include "chapters/*.ans"`';

/**
 * Parses `sources` and the files read so far, and reads all that they load by a path that is
 * written out. Gives a warning for each `load` that could not be followed.
 */
export function followLoads(story: Story, sources: readonly SourceFile[]): Diagnostic[] {
  const programs = [...sources, ...story.loaded.values()].map((source) => story.program(source));
  return reachedFiles(programs, story.load).warnings.map((warning) =>
    story.locate(warning.code === COMPUTED_PATH ? { ...warning, hint: INCLUDE_HINT } : warning)
  );
}
