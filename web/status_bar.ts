/** What the story keeps in sight, under the toolbar. */
import { directionOf } from "./direction.ts";
import { element } from "./dom.ts";
import { lineContent } from "./line.ts";
import type { PageLine } from "./messages.ts";
import type { Words } from "./words.ts";

export class StatusBar {
  /** It scrolls if it is long, so the keyboard must be able to reach it. */
  readonly node = element("section", { id: "status", tabindex: "0", hidden: "" });
  readonly #items = element("div", { role: "status" });
  #shown = "[]";

  constructor() {
    this.node.append(this.#items);
    const { style } = document.documentElement;
    new ResizeObserver(() => style.setProperty("--status", `${this.node.offsetHeight}px`))
      .observe(this.node);
  }

  /** Only a change is drawn, as a screen reader reads out whatever is. */
  show(lines: readonly PageLine[], words: Words): void {
    this.node.setAttribute("aria-label", words.status);
    const data = JSON.stringify(lines);
    if (data === this.#shown) return;
    this.#shown = data;
    const seen = lines.filter(({ isUnseen }) => !isUnseen);
    this.#items.replaceChildren(
      ...seen.map((line) => element("p", directionOf(line), ...lineContent(line))),
    );
    this.node.hidden = seen.length === 0;
  }
}
