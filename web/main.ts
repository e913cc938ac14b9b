/** The page's script. The story runs in a worker, so nothing that it does can hold up the tab. */
import { element } from "./dom.ts";
import { DARK_SYSTEM, PagePlayer } from "./player.ts";

/** The text that `compile` put in the element `id`, as gzip in base 64. */
function dataBlock(id: string): Promise<string> {
  const characters = atob(document.getElementById(id)!.textContent!);
  const bytes = new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")))
    .text();
}

async function start(): Promise<void> {
  const engine = new Blob([await dataBlock("engine")], { type: "text/javascript" });
  const worker = new Worker(URL.createObjectURL(engine));
  new PagePlayer(JSON.parse(await dataBlock("story")), worker).start();
}

// Before the first paint, so that a dark screen does not flash white.
document.documentElement.classList.toggle("dark", matchMedia(DARK_SYSTEM).matches);

start().catch((error) => {
  const message = `This story cannot start here. It needs a browser from 2023 or later. (${error})`;
  document.querySelector("main")!.append(element("p", { class: "fault", lang: "en" }, message));
});
