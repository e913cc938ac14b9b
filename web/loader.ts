/** The only script that the page holds as it is. It unpacks `main.ts`, and runs that. */
import { element } from "./dom.ts";
import { cannotStart, DARK_SYSTEM, dataBlock } from "./startup.ts";

async function load(): Promise<void> {
  // The page's content policy has the hash of this text.
  document.body.append(element("script", {}, await dataBlock("player")));
}

// Before the first paint, so that a dark screen does not flash white.
document.documentElement.classList.toggle("dark", matchMedia(DARK_SYSTEM).matches);

load().catch(cannotStart);
