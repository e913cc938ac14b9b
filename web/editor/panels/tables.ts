/** The variables where the game stands, and how much each speaker says. */
import type { ShownVariable, SpeakerCount } from "../../../core/tools/editor/mod.ts";
import { grouped } from "../../../core/tools/mod.ts";
import { element } from "../../dom.ts";
import { aside, type Reveal, rowOf, tableOf } from "../ui/parts.ts";
import type { WorkerClient } from "../worker_client.ts";
import { askingPanel } from "./asking.ts";
import type { Panel } from "./tabs.ts";

const REACHES: Readonly<Record<ShownVariable["reach"], string>> = {
  story: "whole story",
  here: "here",
  persistent: "persistent",
};

export function variablesPanel(player: WorkerClient, reveal: Reveal): Panel {
  let before: Map<string, string> | undefined;
  const keyOf = ({ name, reach }: ShownVariable): string => `${reach} ${name}`;
  const draw = (variables: readonly ShownVariable[]): HTMLElement[] => {
    const rows = variables.map((variable) => {
      const old = before?.get(keyOf(variable)) ?? variable.value;
      const value = element("span", {}, element("code", {}, variable.value));
      if (old !== variable.value) value.append(" ", element("mark", {}, `was ${old}`));
      return rowOf(variable.name, value, REACHES[variable.reach]);
    });
    before = new Map(variables.map((variable) => [keyOf(variable), variable.value]));
    if (rows.length > 0) return [tableOf(["Name", "Value", "Scope"], rows)];
    return [aside("There are no variables at this point of the game. `:@coins = 3` makes one.")];
  };
  const ask = (): Promise<ShownVariable[]> => player.call("variables");
  return askingPanel(reveal, { title: "Variables", pause: 0, ask, draw });
}

function drawCounts(counts: readonly SpeakerCount[]): HTMLElement[] {
  if (counts.length === 0) return [aside("The story has no lines yet. One starts with `|`.")];
  const sum = (key: "lines" | "words"): number => counts.reduce((all, one) => all + one[key], 0);
  const words = sum("words");
  const rows = counts.map(({ speaker, ...own }) => {
    const name = speaker || element("i", {}, speaker === null ? "Options" : "Narration");
    const share = own.words / (words || 1);
    const bar = element("span", { class: "share" }, `${Math.round(100 * share)}%`);
    bar.style.setProperty("--share", String(share));
    return rowOf(name, grouped(own.lines), grouped(own.words), bar);
  });
  const table = tableOf(["Speaker", "Lines", "Words", "Share"], rows);
  table.className = "counts";
  table.append(element("tfoot", {}, rowOf("In all", grouped(sum("lines")), grouped(words), "")));
  return [table];
}

export function wordsPanel(surveyor: WorkerClient, reveal: Reveal): Panel {
  const ask = (): Promise<SpeakerCount[]> => surveyor.call("words");
  return askingPanel(reveal, { title: "Words", pause: 300, ask, draw: drawCounts });
}
