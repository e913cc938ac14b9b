/** `anselme play`: plays a story in the terminal. */
import { defineCommand } from "../frame/command.ts";
import type { ExitCode } from "../io/exit.ts";
import { commonOptions, playingOptions } from "../frame/options.ts";
import { playStory } from "../player/play.ts";
import { openLocated, STORY_ARGUMENT } from "../story/locate.ts";
import { guardSave } from "../story/output.ts";

const { answer, choose, json, save, id, scene, record, force } = commonOptions;

export const command = defineCommand({
  summary: "play a story in the terminal",
  details: "At any choice you can undo, save, restart or quit. Without a terminal, this is `run`.",
  arguments: STORY_ARGUMENT,
  options: { save, id, scene, choose, answer, record, force, json, ...playingOptions },
  examples: ["anselme play", "anselme play story.ans --save story.save"],
  async run([file], options): Promise<ExitCode> {
    guardSave(options);
    return playStory(await openLocated(file, options), options);
  },
});
