/** The page's program. The same text runs in the page and, to hold the story, in its worker. */
import { serveInWorker, startEngine } from "./engine.ts";
import { PagePlayer } from "./player.ts";
import { cannotStart, dataBlock } from "./startup.ts";

async function start(code: string): Promise<void> {
  const [engine, story] = await Promise.all([startEngine(code), dataBlock("story")]);
  new PagePlayer(JSON.parse(story), engine).start();
}

if (typeof document === "undefined") serveInWorker();
else start(document.currentScript!.textContent!).catch(cannotStart);
