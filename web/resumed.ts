/** What every player says after it has opened a save: the page, the executable, `play` and `run`. */
import type { Resumed } from "../core/tools/mod.ts";
import type { Words } from "./words.ts";

/** Empty if the player stands where they stood, and there is nothing to add. */
export function newsOf({ restored, isReturn }: Resumed, words: Words): string {
  const { outcome, lost, startedOver, reworded } = restored;
  if (isReturn) return words.returned;
  if (restored.obstacle?.cause === "imported") return "";
  if (outcome === "stopped") return words.stopped;
  if (outcome === "checkpoints") {
    return `${startedOver ? words.startedOver : words.wentBack} ${words.lost(lost)}`;
  }
  const texts = [...new Set(reworded.map(({ text }) => text))];
  return texts.length > 0 ? `${words.reworded} ${texts.join(" / ")}` : "";
}
