/** The story so far, and keeping the reader's eye and focus at the start of what is new. */
import { directionOf } from "./direction.ts";
import { element } from "./dom.ts";
import { lineContent } from "./line.ts";
import { MOST_LINES, type PageLine } from "./messages.ts";
import type { Words } from "./words.ts";

export class Transcript {
  readonly #main: HTMLElement;
  #log = element("div");
  /** Where reading goes on from: the page never scrolls by itself past this line. */
  #bookmark: HTMLElement | undefined;
  readonly #earlier = element("p", { class: "aside", dir: "auto", hidden: "" });

  constructor(main: HTMLElement) {
    this.#main = main;
    main.append(this.#earlier, this.#log);
  }

  /** A new live region takes the old one's place, or a screen reader would read it all out. */
  replace(lines: readonly PageLine[], words: Words): void {
    const shown = paragraphs(lines.slice(-MOST_LINES), words);
    const log = element("div", { role: "log", "aria-live": "polite" }, ...shown);
    this.#log.replaceWith(log);
    this.#log = log;
    this.#bookmark = shown.findLast((line) => line.classList.contains("chosen"));
    this.#earlier.hidden = lines.length <= MOST_LINES;
    this.#earlier.textContent = words.earlier;
    this.#main.style.minHeight = "";
    scrollTo(0, 0);
  }

  /** With `turnPage`, the reader has asked for these lines, and so has read all before them. */
  append(lines: readonly PageLine[], words: Words, turnPage: boolean): void {
    // A page that shrank would jump under the reader's eyes.
    this.#main.style.minHeight = `${scrollY + innerHeight}px`;
    const shown = paragraphs(lines, words);
    for (const line of shown) line.classList.add("new");
    this.#log.append(...shown);
    if (turnPage) this.#bookmark = shown[0] ?? this.#bookmark;
    while (this.#log.childElementCount > MOST_LINES) {
      this.#log.firstElementChild!.remove();
      this.#earlier.hidden = false;
    }
  }

  /** From here a screen reader reads on through the new lines, and Tab leads to the options. */
  focus(): void {
    const target = this.#bookmark ?? this.#main.querySelector("h1")!;
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }

  /** Scrolls down towards `last`, as far as the bookmark allows. */
  reveal(last: HTMLElement, smoothly: boolean): void {
    if (!this.#bookmark) return;
    const margin = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop);
    const top = Math.min(
      this.#bookmark.getBoundingClientRect().top - margin,
      last.getBoundingClientRect().bottom - innerHeight * 0.85,
    );
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (top > 0) scrollBy({ top, behavior: smoothly && !calm ? "smooth" : "instant" });
  }
}

function paragraphs(lines: readonly PageLine[], words: Words): HTMLElement[] {
  return lines.filter(({ isUnseen }) => !isUnseen).map((line) => paragraph(line, words));
}

function paragraph(line: PageLine, words: Words): HTMLElement {
  const node = element("p", { class: "line", ...directionOf(line) }, ...lineContent(line));
  node.classList.toggle("spoken", line.speaker !== undefined && !line.chosen);
  if (line.chosen) {
    node.classList.add("chosen");
    const said = line.typed ? words.answered : words.chosen;
    node.prepend(element("span", { class: "unseen", lang: words.locale }, `${said} `));
  }
  return node;
}
