/** `anselme run`: plays a file, standard input or `-e` code without prompts. */
import { AnselmeError } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, playingOptions, textOption } from "../frame/options.ts";
import { exitOnInterrupt } from "../frame/process.ts";
import { exitCodeFor } from "../io/report.ts";
import { jsonOutput, jsonOutputFor, plainOutput } from "../player/output.ts";
import { runStory } from "../player/run.ts";
import { findProject } from "../story/find_project.ts";
import { openLocated, STORY_ARGUMENT } from "../story/locate.ts";
import { mayBeOldGame } from "../story/old_marks.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { guardSave } from "../story/output.ts";
import type { Story } from "../story/story.ts";

const { answer, choose, json, save, id, scene, record, force } = commonOptions;

function open(file: string | undefined, options: OpenOptions & { code?: string }): Promise<Story> {
  const { code } = options;
  if (code === undefined && ((file ?? findProject(".")) !== undefined || mayBeOldGame("."))) {
    return openLocated(file, options);
  }
  if (code !== undefined && file === undefined) return openStory({ code }, options);
  throw new UsageError(
    code === undefined ? "There is nothing to run." : "Give a file or -e, not both.",
    "Name a file, give code after -e, or use - to read the story from standard input.",
  );
}

export const command = defineCommand({
  summary: "play a story without prompts, for scripts and pipes",
  details: "Choices are answered from --choose, then from lines on standard input: a number or " +
    "the option's text. Questions are answered from --answer, then likewise. Where there is no " +
    "answer, it prints the options or the question and exits with code 3.",
  arguments: { "[file]": `${STORY_ARGUMENT["[file]"]}, or - for standard input` },
  options: {
    code: textOption("-e, --eval <code>", "run this code instead of a file, and print its value"),
    choose,
    answer,
    json,
    save,
    id,
    scene,
    record,
    force,
    ...playingOptions,
  },
  examples: ["anselme run story.ans --seed 7 --choose 1,3,2", "anselme run -e '| Hello, {1 + 1}.'"],
  async run([file], options): Promise<ExitCode> {
    exitOnInterrupt();
    guardSave(options);
    let story;
    try {
      story = await open(file, options);
    } catch (error) {
      if (!options.json || !(error instanceof AnselmeError)) throw error;
      jsonOutput.error(error.diagnostic);
      return exitCodeFor(error);
    }
    const showResult = options.code !== undefined;
    const output = options.json ? jsonOutputFor(story) : plainOutput(story, { showResult });
    return runStory(story, output, { ...options, readInput: file !== "-" });
  },
});
