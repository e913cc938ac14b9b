/** What `anselme explore` finds. It takes seconds, so it runs when asked, in a worker of its own. */
import { counted, grouped } from "../../../core/tools/mod.ts";
import { button, element } from "../../dom.ts";
import type { Explored } from "../engine.ts";
import type { Project } from "../project.ts";
import { aside, faultRow, listOf, placeRow, redraw, type Reveal } from "../ui/parts.ts";
import { faultOf, type WorkerClient } from "../worker_client.ts";
import type { Panel } from "./tabs.ts";

const MOST_ROWS = 500;

function summaryOf({ reached, total, runs, isExhaustive }: Explored): string {
  const played = counted(runs, "playthrough");
  if (reached === total) return `Every line was reached, in ${played}.`;
  const found = `${grouped(reached)} of ${counted(total, "line")} were reached in ${played}.`;
  return isExhaustive
    ? `${found} No player can reach the others.`
    : `${found} A rare path may still lead to the others.`;
}

function rowsOf({ faults, unreached }: Explored, reveal: Reveal): HTMLElement {
  const lines = unreached.map(({ text, place, count }) => {
    const words = element("span", { class: "what" }, element("code", {}, text));
    if (count > 1) words.append(" ", element("span", { class: "hint" }, `and ${count - 1} more`));
    return placeRow(place, reveal, words);
  });
  const rows = [...faults.map((fault) => faultRow(fault, reveal)), ...lines];
  return listOf(rows.slice(0, MOST_ROWS).map((row) => [row]));
}

export function unreachedPanel(project: Project, hire: () => WorkerClient, reveal: Reveal): Panel {
  const [status, results] = [element("div", { role: "status" }), element("div")];
  const say = (text: string): void => status.replaceChildren(aside(text));
  let worker: WorkerClient | undefined;
  let [summary, isOutdated] = ["", false];
  const report = (): void => say(isOutdated ? `${summary} The story has changed since.` : summary);
  const explore = async (): Promise<void> => {
    if (worker) return worker.stop();
    [worker, isOutdated, start.textContent] = [hire(), false, "Stop"];
    say("Playing the story along every path that can be found. This takes up to a minute.");
    results.replaceChildren();
    try {
      const explored = await worker.call("explore");
      summary = summaryOf(explored);
      redraw(results, rowsOf(explored, reveal));
    } catch (error) {
      const fault = faultOf(error);
      summary = fault.place ? "The story could not be explored." : fault.message;
      if (fault.place) redraw(results, faultRow(fault, reveal));
    }
    worker.stop();
    [worker, start.textContent] = [undefined, "Explore again"];
    report();
  };
  const start = button({ class: "plain" }, explore, "Explore");
  say("Plays the story for you, to find errors and the lines that no path leads to.");
  project.listen(() => {
    const wasOutdated = isOutdated;
    isOutdated = true;
    if (summary && !worker && !wasOutdated) report();
  });
  const node = element("div", {}, element("div", { class: "lead" }, start, status), results);
  return { title: "Unreached", node, refresh(): void {} };
}
