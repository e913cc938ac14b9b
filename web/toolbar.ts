/** The bar above the story. */
import { mediaKindOf, type Pack } from "../core/tools/mod.ts";
import { button, element, icon } from "./dom.ts";
import { packedFiles } from "./media.ts";
import type { Words } from "./words.ts";

export interface Controls {
  undo(): void;
  restart(): void;
  showSaves(): void;
  translate(locale: string): void;
  toggleTheme(): void;
  toggleSound(): void;
}

const ICONS = {
  undo: "M9 14 4 9l5-5M4 9h10.5a5.5 5.5 0 0 1 0 11H10",
  restart: "M20 12a8 8 0 1 1-2.6-5.9L20 8.5M20 3.5v5h-5",
  saves: "M6.5 4h11v16.5L12 16.5l-5.5 4z",
  mute: "M4 9.5v5h3.5L12 19V5L7.5 9.5zM15.5 9a4.2 4.2 0 0 1 0 6M18 6a8.5 8.5 0 0 1 0 12",
  dark: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
};

const MUTED_ICON = "M4 9.5v5h3.5L12 19V5L7.5 9.5zM16 9.5l5 5M21 9.5l-5 5";

export class Toolbar {
  readonly node: HTMLElement;
  readonly #buttons: Record<keyof typeof ICONS, HTMLElement>;
  readonly #languages: HTMLSelectElement;

  constructor({ title, languages }: Pack, controls: Controls) {
    const tool = (outline: string, press: () => void): HTMLElement =>
      button({}, press, icon(outline));
    const undo = tool(ICONS.undo, controls.undo);
    const restart = tool(ICONS.restart, controls.restart);
    const saves = tool(ICONS.saves, controls.showSaves);
    const dark = tool(ICONS.dark, controls.toggleTheme);
    const mute = tool(ICONS.mute, controls.toggleSound);
    mute.hidden = !packedFiles().some((file) => mediaKindOf(file) === "audio");
    for (const labelled of [undo, restart, saves]) {
      labelled.append(element("span", { class: "label" }));
    }
    undo.setAttribute("aria-keyshortcuts", "U");
    saves.setAttribute("aria-haspopup", "dialog");
    this.#buttons = { undo, restart, saves, mute, dark };
    const choices = languages.map(({ locale, name }) =>
      element("option", { value: locale, lang: locale }, name)
    );
    this.#languages = element("select", {}, ...choices);
    this.#languages.hidden = languages.length === 1;
    this.#languages.addEventListener("change", () => controls.translate(this.#languages.value));
    const heading = element("span", { class: "running-title", "aria-hidden": "true" });
    this.node = element("nav", {}, heading, undo, restart, saves, this.#languages, mute, dark);
    // The title moves up here once the page's own has scrolled away.
    new IntersectionObserver(
      (changes) => heading.textContent = changes.at(-1)!.isIntersecting ? "" : title,
      { rootMargin: "-80px 0px 0px" },
    ).observe(document.querySelector("h1")!);
  }

  label(locale: string, words: Words): void {
    this.node.lang = words.locale;
    this.node.setAttribute("aria-label", words.controls);
    this.#languages.value = locale;
    this.#languages.setAttribute("aria-label", words.language);
    for (const [name, control] of Object.entries(this.#buttons)) {
      control.title = words[name as keyof typeof ICONS];
      control.setAttribute("aria-label", control.title);
      control.querySelector(".label")?.replaceChildren(control.title);
    }
  }

  /** Not `disabled`, which would drop the focus of someone who undoes back to the start. */
  allowUndo(allowed: boolean): void {
    this.#buttons.undo.setAttribute("aria-disabled", String(!allowed));
  }

  showMuted(muted: boolean): void {
    this.#buttons.mute.setAttribute("aria-pressed", String(muted));
    this.#buttons.mute.replaceChildren(icon(muted ? MUTED_ICON : ICONS.mute));
  }

  showTheme(dark: boolean): void {
    document.documentElement.classList.toggle("dark", dark);
    this.#buttons.dark.setAttribute("aria-pressed", String(dark));
  }
}
