/** The load graph of a story as the commands open it. */
import type { Program } from "../../mod.ts";
import { intact, type LoadGraph, loadGraph } from "../../core/tools/mod.ts";
import type { Story } from "./story.ts";

/** Reads all that the entry and `others` load. Throws if a file is refused or has a syntax error. */
export function reach(story: Story, others: readonly Program[] = []): LoadGraph {
  const { host, settings: { stdlib: language, limits } } = story;
  const options = { language, limits, host: host && story.program(host) };
  return intact(loadGraph([story.program(), ...others], story.load, options));
}
