/** Running the checker on a story as the commands open it. */
import { check, type Diagnostic } from "../../mod.ts";
import { WAIT_PARAMETERS } from "../../core/tools/mod.ts";
import type { Story } from "./story.ts";

/** The faults of an open story, with paths that lead from the current folder. */
export function checkStory(story: Story): Diagnostic[] {
  const { entry, host, settings: { stdlib, limits } } = story;
  return check(entry.text, {
    source: entry.name,
    load: (name) => story.read(name)?.text,
    host: host?.text,
    hostSource: host?.name,
    globals: { wait: WAIT_PARAMETERS },
    language: stdlib,
    limits,
  }).map((diagnostic) => story.locate(diagnostic));
}
