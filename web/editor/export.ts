/** The button that makes the game, as `anselme compile` would. */
import type { Exported } from "./engine.ts";
import type { PageCode } from "./setup.ts";
import { ask, download, notify } from "./ui/dialogs.ts";
import { labelledButton } from "./ui/icons.ts";
import { faultRow, listOf, type Reveal } from "./ui/parts.ts";
import { faultOf, type WorkerClient } from "./worker_client.ts";

const MOST_FAULTS = 20;

function report({ game, faults }: Exported, reveal: Reveal): void {
  const shown = faults.filter(({ severity }) => game || severity === "error");
  const advice = game?.type === "text/html"
    ? "That one file is the whole game: send it, or put it on any site."
    : "Upload it to a site such as itch.io, or unpack it and open index.html.";
  if (game) download(game.name, game);
  if (game && shown.length === 0) return notify(`Exported ${game.name}. ${advice}`);
  const rows = shown.slice(0, MOST_FAULTS).map((fault) => [faultRow(fault, (place) => {
    dialog.close();
    reveal(place);
  })]);
  const dialog = ask({
    title: game ? `Exported ${game.name}, with warnings` : "The game was not exported",
    content: [
      game ? advice : "Players would run into these errors. Mend them first.",
      listOf(rows),
    ],
  });
}

export function exportButton(
  hire: () => WorkerClient,
  code: PageCode,
  reveal: Reveal,
): HTMLElement {
  const node = labelledButton("share", "Export game", async () => {
    if (node.ariaDisabled === "true") return;
    node.ariaDisabled = "true";
    const worker = hire();
    const exported = await worker.call("exportGame", code)
      .catch((error) => ({ faults: [faultOf(error)] }));
    worker.stop();
    node.ariaDisabled = "false";
    report(exported, reveal);
  });
  node.className = "primary";
  return node;
}
