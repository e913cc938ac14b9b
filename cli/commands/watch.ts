/** `anselme watch`: replays a story whenever one of its files is saved. */
import { defineCommand } from "../frame/command.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, playingOptions, switchOption } from "../frame/options.ts";
import { exitOnInterrupt } from "../frame/process.ts";
import { readBytes } from "../io/read.ts";
import { isInteractive } from "../io/streams.ts";
import { drawSeed } from "../story/story.ts";

const { answer, choose, json, save, id, scene } = commonOptions;

export const command = defineCommand({
  summary: "play a story, and replay it to the same place whenever you save",
  details:
    "With --choose, --answer or --json, or without a terminal, it reruns the story as `run` does.",
  arguments: { "<file>": "the story" },
  options: {
    fresh: switchOption("--fresh", "restart at each change, instead of keeping your place"),
    save,
    id,
    scene,
    choose,
    answer,
    json,
    ...playingOptions,
  },
  examples: [
    "anselme watch story.ans",
    "anselme watch story.ans --choose 2,1",
    "anselme watch story.ans --scene harbour",
  ],
  async run([file], given): Promise<ExitCode> {
    if (given.fresh && given.save !== undefined) {
      throw new UsageError("Give --fresh or --save, not both: each restart would undo the save.");
    }
    // Later a missing file is waited for, but at the start it is most likely a typing mistake.
    readBytes(file, 0);
    const watcher = new (await import("../watch/file_watcher.ts")).FileWatcher();
    const options = { ...given, seed: given.seed ?? drawSeed(), onRead: watcher.track };
    if (isInteractive() && !options.choose && !options.answer && !options.json) {
      return (await import("../watch/live.ts")).playAtChanges(file, options, watcher);
    }
    exitOnInterrupt();
    return (await import("../watch/rerun.ts")).rerunAtChanges(file, options, watcher);
  },
});
