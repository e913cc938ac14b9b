/** Makes played lines lead to their source, and the choices that were made lead back to them. */
import { button } from "../../dom.ts";
import type { Reply } from "../../messages.ts";
import type { Place, PlacedLine } from "../engine.ts";

const HANDLE = "source-handle";

export class Links {
  readonly #reveal: (place: Place) => void;
  readonly #rewind: (choices: number) => void;
  #places = new Map<Element, Place>();
  /** For a choice that was made, how many have been made since, itself included. */
  #depths = new Map<Element, number>();
  #marked: Place | undefined;

  constructor(reveal: (place: Place) => void, rewind: (choices: number) => void) {
    this.#reveal = reveal;
    this.#rewind = rewind;
    addEventListener("click", ({ target }) => {
      const line = (target as Element).closest("[role=log] > .line");
      if (!line || (target as Element).closest("a, button") || !getSelection()!.isCollapsed) return;
      if (this.#depths.has(line)) this.#goBack(line);
      else this.#show(line);
    });
    addEventListener("keydown", (event) => this.#press(event), true);
  }

  /** Call it whenever the player has drawn. The oldest lines may have left the page. */
  attach({ history = [], stop }: Reply): void {
    [this.#places, this.#depths] = [new Map(), new Map()];
    const nodes = [...document.querySelectorAll("[role=log] > .line")];
    let depth = 0;
    for (const line of history.toReversed() as PlacedLine[]) {
      if (line.chosen) depth++;
      const node = line.isUnseen ? undefined : nodes.pop();
      if (node && line.chosen) this.#depths.set(node, depth);
      if (node) this.#link(node, line);
    }
    const options = stop.at === "choice" ? stop.options : [];
    document.querySelectorAll("#prompt li").forEach((node, at) => this.#link(node, options[at]));
    this.#offer(handles().find((node) => node === document.activeElement) ?? handles().at(-1));
    this.mark(this.#marked);
  }

  mark(marked: Place | undefined): void {
    this.#marked = marked;
    for (const [node, { file, line }] of this.#places) {
      node.classList.toggle("at-cursor", file === marked?.file && line === marked.line);
    }
  }

  #link(node: Element, line: PlacedLine | undefined): void {
    const place = line?.place;
    if (place) this.#places.set(node, place);
    if (node.querySelector(`.${HANDLE}`)) return;
    if (this.#depths.has(node)) {
      node.append(handle("back", "Go back to this choice", () => this.#goBack(node)));
    }
    if (place) {
      node.append(handle("show", `Show ${place.file}, line ${place.line}`, () => this.#show(node)));
    }
  }

  #show(node: Element): void {
    if (this.#places.has(node)) this.#reveal(this.#places.get(node)!);
  }

  #goBack(node: Element): void {
    if (this.#depths.has(node)) this.#rewind(this.#depths.get(node)!);
  }

  /** Tab stops at one handle, and the arrows lead to the others. */
  #offer(offered: HTMLElement | undefined): void {
    for (const node of handles()) node.tabIndex = node === offered ? 0 : -1;
  }

  #press(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const all = step ? handles() : [];
    const index = all.indexOf(event.target as HTMLElement);
    if (index < 0) return;
    event.preventDefault();
    event.stopPropagation();
    const next = all[index + step!] ?? all[index];
    this.#offer(next);
    next.focus();
  }
}

const handles = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>(`.${HANDLE}`)];

function handle(kind: string, title: string, press: () => void): HTMLElement {
  const quiet = { lang: "en", "aria-live": "off" };
  return button({ class: `${HANDLE} ${kind}`, title, "aria-label": title, ...quiet }, press);
}
