/**
 * The editor's worker. It runs the commands' own code on a folder in memory, so that what the editor
 * plays, finds and exports is what they would. The page starts one for each job that may take long.
 */
import "./stand_ins.ts";
import type { Call, Engine } from "../../../web/editor/engine.ts";
import { Assets } from "../../compile/assets.ts";
import { answering } from "./calls.ts";
import { FramePage } from "./frame_page.ts";
import { tellServer } from "./language.ts";
import { nameAt, updateDisk } from "./memory_disk.ts";
import { FLAGS } from "./opening.ts";
import { Preview } from "./preview.ts";
import { exploreIn, exportGame, graphIn, scenesIn, wordsIn } from "./surveys.ts";

const page = new FramePage();
const preview = new Preview(page);
let path = "";

const engine: Engine = {
  limit: (limits) => void Object.assign(FLAGS.limits, limits),
  update(folder, story, changes): void {
    updateDisk(folder, changes);
    path = preview.path = story;
  },
  frame(code, addresses) {
    // A file that has no address goes into the page.
    const add = (file: string): string =>
      addresses.get(nameAt(file)!) ?? new Assets(false).add(file);
    return page.render(path, code, { source: "blob:", add });
  },
  bookmark: () => preview.bookmark(),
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

const take = answering(engine, (result) => postMessage(result));

addEventListener("message", ({ data }: MessageEvent<Call>) => take(data));
