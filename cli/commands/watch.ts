/** `anselme watch`: replays a story whenever one of its files is saved. */
import { defineCommand } from "../frame/command.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, playingOptions, switchOption } from "../frame/options.ts";
import { exitOnInterrupt } from "../frame/process.ts";
import { readBytes } from "../io/read.ts";
import { isInteractive } from "../io/streams.ts";
import { isFolder } from "../story/find_project.ts";
import { locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import { guardSave } from "../story/output.ts";
import { drawSeed } from "../story/story.ts";

const { answer, choose, json, save, id, scene, force } = commonOptions;

export const command = defineCommand({
  summary: "play a story, and replay it to the same place whenever you save",
  details:
    "With --choose, --answer or --json, or without a terminal, it reruns the story as `run` does.",
  arguments: STORY_ARGUMENT,
  options: {
    fresh: switchOption("--fresh", "restart at each change, instead of keeping your place"),
    save,
    id,
    scene,
    choose,
    answer,
    json,
    force: { ...force, help: "with --save: also if that file is read-only" },
    ...playingOptions,
  },
  examples: [
    "anselme watch story.ans",
    "anselme watch story.ans --choose 2,1",
    "anselme watch story.ans --scene harbour",
  ],
  async run([path], given): Promise<ExitCode> {
    if (given.fresh && given.save !== undefined) {
      throw new UsageError("Give --fresh or --save, not both: each restart would undo the save.");
    }
    guardSave(given);
    const { file, project, ...located } = await locateStory(path, given, { plays: true });
    // Later a missing file is waited for, but at the start it is most likely a typing mistake.
    if (!isFolder(file)) readBytes(file, 0);
    const watcher = new (await import("../watch/file_watcher.ts")).FileWatcher();
    // A project's settings are read anew at each change.
    const flags = project
      ? { ...given, translation: located.options.translation }
      : located.options;
    const seed = given.seed ?? drawSeed();
    const options = { ...flags, project: project?.file, seed, onRead: watcher.track };
    if (isInteractive() && !options.choose && !options.answer && !options.json) {
      return (await import("../watch/live.ts")).playAtChanges(file, options, watcher);
    }
    exitOnInterrupt();
    return (await import("../watch/rerun.ts")).rerunAtChanges(file, options, watcher);
  },
});
