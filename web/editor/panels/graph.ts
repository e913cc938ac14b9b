/** The story's scenes as `anselme graph` draws them. Each box leads to its source. */
import { button, element } from "../../dom.ts";
import type { Reveal } from "../ui/parts.ts";
import type { WorkerClient } from "../worker_client.ts";
import { askingPanel } from "./asking.ts";
import type { Panel } from "./tabs.ts";

/** A graph shrinks to fit the panel, as far as its words can still be read. */
const SMALLEST = 0.6;

function link(box: SVGElement, place: string, reveal: Reveal): void {
  const [, file, line] = /^(.*):(\d+)$/s.exec(place)!;
  // Without a space, the words of two rows would be read as one.
  const rows = [...box.querySelectorAll("text")].map((row) => row.textContent += " ");
  Object.assign(box, { role: "link", tabIndex: 0, ariaLabel: rows.join("") + place });
  const go = (): void => reveal({ file, line: Number(line) });
  box.addEventListener("click", go);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    go();
  });
}

/** A wide graph may have nothing in its corner. */
function showTop(sheet: HTMLElement): void {
  const boxes = [...sheet.querySelectorAll("g[role=link]")].map((box) =>
    box.getBoundingClientRect()
  );
  const [first] = boxes.sort((a, b) => a.top - b.top);
  const view = sheet.getBoundingClientRect();
  if (first) sheet.scrollBy(first.left + first.width / 2 - view.left - view.width / 2, 0);
}

export function graphPanel(surveyor: WorkerClient, reveal: Reveal): Panel {
  const sheet = element("div", { class: "sheet fitted" });
  const zoom = button({ class: "plain zoom", "aria-pressed": "false" }, () => {
    zoom.ariaPressed = String(!sheet.classList.toggle("fitted"));
  }, "Full size");
  const draw = (svg: string): HTMLElement[] => {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    Object.assign(picture, { role: "group", ariaLabel: "The story's graph" });
    for (const side of ["width", "height"]) {
      picture.style.setProperty(
        `min-${side}`,
        `${SMALLEST * Number(picture.getAttribute(side))}px`,
      );
    }
    const { scrollLeft, scrollTop, childElementCount } = sheet;
    sheet.replaceChildren(picture);
    queueMicrotask(() =>
      childElementCount > 0 ? sheet.scrollTo(scrollLeft, scrollTop) : showTop(sheet)
    );
    for (const title of sheet.querySelectorAll("g > title")) {
      link(title.parentNode as SVGElement, title.textContent!, reveal);
    }
    return [zoom, sheet];
  };
  const ask = (): Promise<string> => surveyor.call("graph");
  const panel = askingPanel(reveal, { title: "Graph", pause: 600, ask, draw });
  panel.node.className = "graph";
  return panel;
}
