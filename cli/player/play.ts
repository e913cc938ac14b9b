/** The whole of `play`, for a story on disk or packed in an executable. */
import type { ExitCode } from "../io/exit.ts";
import { exitOnInterrupt } from "../frame/process.ts";
import { isInteractive } from "../io/streams.ts";
import type { Story } from "../story/story.ts";
import { jsonOutputFor, plainOutput } from "./output.ts";
import { runStory } from "./run.ts";
import type { PlayOptions } from "./session.ts";

export async function playStory(
  story: Story,
  options: PlayOptions & { readonly json?: boolean },
): Promise<ExitCode> {
  if (isInteractive() && !options.json) {
    return (await import("./interactive.ts")).playInTerminal(story, options);
  }
  exitOnInterrupt();
  const output = options.json ? jsonOutputFor(story) : plainOutput(story);
  return runStory(story, output, { ...options, readInput: true });
}
