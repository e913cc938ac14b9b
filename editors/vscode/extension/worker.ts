/**
 * The preview's thread, so that no story holds up the editor. It plays as `anselme edit` does, from
 * the disk and the unsaved texts.
 */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { answering } from "../../../cli/edit/worker/calls.ts";
import { FramePage } from "../../../cli/edit/worker/frame_page.ts";
import { FLAGS } from "../../../cli/edit/worker/opening.ts";
import { Preview } from "../../../cli/edit/worker/preview.ts";
import { findProject } from "../../../cli/story/find_project.ts";
import { identityOf } from "../../../cli/story/identity.ts";
import { locateStory } from "../../../cli/story/locate.ts";
import type { Engine, Setup } from "./engine.ts";
import { FILES } from "./names.ts";

const { folder, stdlib } = workerData as Setup;
const read = (name: string): string => readFileSync(join(folder, name), "utf8");
const CODE = { loader: read(FILES.loader), player: read(FILES.player), style: read(FILES.style) };

/** By the file's identity, since the editor may know it by another path. */
let unsaved = new Map<string | undefined, string>();
/** Those that a file has been asked for in. */
const folders = new Set<string>();

const flags = {
  ...FLAGS,
  stdlib,
  onRead: (path: string): void => void folders.add(dirname(path)),
  unsaved: (path: string): string | undefined => unsaved.get(identityOf(path) ?? path),
};

let page: FramePage;
let preview: Preview;
let root = "";

function mediaAddress(path: string, base: string): string {
  const real = realpathSync(path);
  folders.add(dirname(real));
  const way = relative(root, real).split(sep).map(encodeURIComponent).join("/");
  // A picture that was drawn anew must not come from the cache.
  return `${base}/${way}?${Math.floor(statSync(real).mtimeMs)}`;
}

/** The project's file, if `path` is part of that story. */
async function storyOf(path: string): Promise<string> {
  try {
    return resolve((await locateStory(path, flags)).project?.file ?? path);
  } catch {
    // The page will tell what is wrong with the project.
    return resolve(findProject(path) ?? path);
  }
}

const engine: Engine = {
  async open(path): Promise<string> {
    const story = await storyOf(path);
    if (story !== preview?.path) {
      folders.clear();
      page = new FramePage(flags);
      preview = new Preview(page);
      preview.path = story;
    }
    return root = realpathSync(dirname(story));
  },
  edit(texts): void {
    unsaved = new Map(texts.map(([path, text]) => [identityOf(path) ?? path, text]));
  },
  frame: (base, source) =>
    page.render(preview.path, CODE, { source, add: (path) => mediaAddress(path, base) }),
  // The place is kept in this thread, and its save may be large.
  play: (request) => preview.play(request),
  folders: () => [...folders],
};

parentPort!.on("message", answering(engine, (result) => parentPort!.postMessage(result)));
