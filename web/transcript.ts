/** The story so far, and keeping the reader's eye and focus at the start of what is new. */
import { element } from "./dom.ts";
import { MOST_LINES, type PageLine, type Span } from "./messages.ts";
import type { Words } from "./words.ts";

/** Far enough apart to tell the speakers by; the style sheet fits them to the theme. */
const HUES = [25, 70, 115, 155, 205, 255, 300, 345];

const speakerHues = new Map<string, number>();

export class Transcript {
  readonly #main: HTMLElement;
  #log = element("div");
  /** Where reading goes on from: the page never scrolls by itself past this line. */
  #bookmark: HTMLElement | undefined;
  readonly #earlier = element("p", { class: "aside", hidden: "" });

  constructor(main: HTMLElement) {
    this.#main = main;
    main.append(this.#earlier, this.#log);
  }

  /** A new live region takes the old one's place, or a screen reader would read it all out. */
  replace(lines: readonly PageLine[], words: Words): void {
    const shown = lines.slice(-MOST_LINES).map((line) => paragraph(line, words));
    const log = element("div", { role: "log", "aria-live": "polite" }, ...shown);
    this.#log.replaceWith(log);
    this.#log = log;
    this.#bookmark = shown.findLast((line) => line.classList.contains("chosen"));
    this.#earlier.hidden = shown.length === lines.length;
    this.#earlier.textContent = words.earlier;
    this.#main.style.minHeight = "";
    scrollTo(0, 0);
  }

  /** With `turnPage`, the reader has asked for these lines, and so has read all before them. */
  append(lines: readonly PageLine[], words: Words, turnPage: boolean): void {
    // A page that shrank would jump under the reader's eyes.
    this.#main.style.minHeight = `${scrollY + innerHeight}px`;
    const shown = lines.map((line) => paragraph(line, words));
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

function paragraph(line: PageLine, words: Words): HTMLElement {
  const node = element("p", { class: "line" }, ...lineContent(line));
  node.classList.toggle("spoken", line.speaker !== undefined && !line.chosen);
  if (line.chosen) {
    node.classList.add("chosen");
    const said = line.typed ? words.answered : words.chosen;
    node.prepend(element("span", { class: "unseen", lang: words.locale }, `${said} `));
  }
  return node;
}

export function lineContent({ speaker, spans }: PageLine): (Node | string)[] {
  const text = spans.map(styled);
  if (speaker === undefined) return text;
  const name = element(
    "b",
    { class: "speaker" },
    speaker,
    element("span", { class: "unseen" }, ":"),
  );
  name.style.setProperty("--tint", `oklch(0.6 0.12 ${hueOf(speaker)})`);
  return [name, " ", ...text];
}

function styled({ text, bold, italic, color }: Span): Node | string {
  let node: Node | string = text;
  if (italic) node = element("em", {}, node);
  if (bold) node = element("strong", {}, node);
  if (color === undefined || !/^#?\w+$/.test(color) || !CSS.supports("color", color)) return node;
  const tinted = element("span", { class: "tinted" }, node);
  tinted.style.setProperty("--tint", color);
  return tinted;
}

/** It comes from the name, so that it is the same at each visit, unless another speaker has it. */
function hueOf(name: string): number {
  let hue = speakerHues.get(name);
  if (hue !== undefined) return hue;
  const hash = [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 65521, 0);
  const taken = new Set(speakerHues.values());
  const free = HUES.filter((hue) => !taken.has(hue));
  hue = HUES[hash % HUES.length];
  if (taken.has(hue) && free.length > 0) hue = free[hash % free.length];
  speakerHues.set(name, hue);
  return hue;
}
