/** What the loader and the player both need before there is a story to show. */
import { fromBase85 } from "./base85.ts";
import { element } from "./dom.ts";

export const DARK_SYSTEM = "(prefers-color-scheme: dark)";

/** The text that `compile` put in the element `id`, as gzip in base 85. */
export function dataBlock(id: string): Promise<string> {
  const bytes = fromBase85(document.getElementById(id)!.textContent!);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")))
    .text();
}

export function cannotStart(cause: unknown): void {
  const message = `This story cannot start here. It needs a browser from 2023 or later. (${cause})`;
  document.querySelector("main")!.append(element("p", { class: "fault", lang: "en" }, message));
}
