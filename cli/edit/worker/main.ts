/**
 * The editor's worker. It runs the commands' own code on a folder in memory, so that what the editor
 * plays, finds and exports is what they would. The page starts one for each job that may take long.
 */
import "./stand_ins.ts";
import type { Call, Engine, Result } from "../../../web/editor/engine.ts";
import { faultOf } from "./faults.ts";
import { FramePage } from "./frame_page.ts";
import { tellServer } from "./language.ts";
import { updateDisk } from "./memory_disk.ts";
import { Preview } from "./preview.ts";
import { exploreIn, exportGame, graphIn, scenesIn, wordsIn } from "./surveys.ts";

const page = new FramePage();
const preview = new Preview(page);
let path = "";

const engine: Engine = {
  update(folder, story, changes): void {
    updateDisk(folder, changes);
    path = preview.path = story;
  },
  frame: (code, addresses) => page.render(path, code, addresses),
  resume: (bookmark) => preview.resume(bookmark),
  play: (request) => preview.play(request),
  variables: () => preview.variables(),
  scenes: () => scenesIn(path),
  graph: () => graphIn(path),
  words: () => wordsIn(path),
  explore: () => exploreIn(path),
  exportGame: (code) => exportGame(path, code),
  tellServer,
};

async function resultOf({ id, method, args }: Call): Promise<Result> {
  try {
    return { id, value: await Reflect.apply(engine[method], engine, args) };
  } catch (error) {
    return { id, fault: faultOf(error) };
  }
}

/** One call at a time, so that no file changes under one. */
let queue = Promise.resolve();

addEventListener("message", ({ data }: MessageEvent<Call>) => {
  queue = queue.then(async () => postMessage(await resultOf(data)));
});
