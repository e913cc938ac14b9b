/** The rows of `watch`'s screen. */
import { type Diagnostic, visible } from "../../mod.ts";
import { counted } from "../../core/tools/mod.ts";
import { describeReplay } from "../player/session.ts";
import { renderHistory, renderNote } from "../terminal/render.ts";
import { BOLD, CAUTION, DANGER, DIM } from "../terminal/style.ts";
import { type Layout, wrap } from "../terminal/wrap.ts";
import type { Draft } from "./draft.ts";

/** The text that leads up to the writer's place: a screenful, and all of it since the last choice. */
export function renderPlace({ session }: Draft, layout: Layout, height: number): string[] {
  const history = session?.history ?? [];
  const lastChoice = history.findLastIndex(({ type }) => type === "chosen");
  const sinceChoice = renderHistory(history.slice(Math.max(lastChoice, 0)), layout, Infinity);
  return sinceChoice.length >= height ? sinceChoice : renderHistory(history, layout, height - 1);
}

/** `reloaded` is the draft, if the screen shows what a change made of it. */
export function renderStatus(file: string, reloaded: Draft | undefined, layout: Layout): string[] {
  const { restored, failure, session } = reloaded ?? {};
  const count = session?.choices.length ?? 0;
  const status = [`Watching ${file}.`];
  if (failure || restored?.obstacle?.cause === "error") status.push("Your choices are kept.");
  else if (reloaded) {
    const wereReplayed = count > 0 && (!restored?.obstacle || restored.outcome === "stopped");
    const replayed = wereReplayed ? `; ${counted(count, "choice")} replayed` : "";
    status.push(`Reloaded at ${clockTime()}${replayed}.`);
  }
  const news = restored ? describeReplay(restored) : "";
  return [
    ...renderNote(status.join(" "), layout),
    ...news ? renderNote(news, layout, CAUTION) : [],
  ];
}

/** One short entry for each fault, as many as fit in `height` rows, and always the first. */
export function renderFaults(
  faults: readonly Diagnostic[],
  layout: Layout,
  height: number,
): string[] {
  const rows: string[] = [];
  for (const [index, { severity, file, line, column, message, hint }] of faults.entries()) {
    const entry = wrap([
      { text: `${severity} `, style: severity === "error" ? DANGER : CAUTION },
      { text: visible(`${file}:${line}:${column} `), style: BOLD },
      { text: visible(message), style: "" },
      { text: hint ? visible(` (${hint})`) : "", style: DIM },
    ], { ...layout, indent: 2 });
    if (index > 0 && rows.length + entry.length > height) {
      const more = `… and ${faults.length - index} more: \`anselme check\` shows them all.`;
      return [...rows, ...renderNote(more, layout)];
    }
    rows.push(...entry);
  }
  return rows;
}

function clockTime(): string {
  return new Date().toTimeString().slice(0, "00:00:00".length);
}
