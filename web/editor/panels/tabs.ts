/** The panels under the text. Only the one that is shown does any work. */
import { button, element } from "../../dom.ts";
import { Preferences } from "../preferences.ts";
import { iconButton } from "../ui/icons.ts";

export interface Panel {
  readonly title: string;
  readonly node: HTMLElement;
  /** It stands beside the title. */
  readonly badge?: HTMLElement;
  /** Draws it, unless it still holds. */
  refresh(): void;
}

export class Tabs {
  readonly node = element("section", { id: "panels", "aria-label": "Panels" });
  readonly #panels: readonly Panel[];
  readonly #tabs: HTMLElement[];
  readonly #preferences = new Preferences();
  readonly #closer = iconButton("close", "Close the panel", () => {
    this.focus();
    this.show(undefined);
  });
  #shown: Panel | undefined;

  constructor(panels: readonly Panel[]) {
    this.#panels = panels;
    this.#tabs = panels.map((panel, index) => {
      const { node, title, badge } = panel;
      const [id, panelId] = [`tab-${index}`, `panel-${index}`];
      Object.assign(node, { id: panelId, role: "tabpanel", tabIndex: 0 });
      node.setAttribute("aria-labelledby", id);
      const attributes = { id, role: "tab", "aria-controls": panelId };
      return button(attributes, () => this.show(panel), title, ...badge ? [" ", badge] : []);
    });
    const list = element("div", { role: "tablist", "aria-label": "Panels" }, ...this.#tabs);
    list.addEventListener("keydown", ({ key, target }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step === undefined) return;
      this.show(panels.at((this.#tabs.indexOf(target as HTMLElement) + step) % panels.length));
      this.focus();
    });
    const bar = element("div", { class: "bar" }, list, this.#closer);
    this.node.append(bar, ...panels.map(({ node }) => node));
    const title = this.#preferences.read<string>("panel") ?? panels[0].title;
    this.show(panels.find((panel) => panel.title === title));
  }

  /** Without a panel, only the tabs stay. */
  show(shown: Panel | undefined): void {
    this.#shown = shown;
    this.#preferences.write("panel", shown?.title ?? "");
    this.#closer.hidden = shown === undefined;
    this.node.classList.toggle("closed", shown === undefined);
    this.#panels.forEach((panel, index) => {
      panel.node.hidden = panel !== shown;
      this.#tabs[index].ariaSelected = String(panel === shown);
      this.#tabs[index].tabIndex = panel === (shown ?? this.#panels[0]) ? 0 : -1;
    });
    this.refresh();
  }

  refresh(): void {
    this.#shown?.refresh();
  }

  focus(): void {
    this.#tabs.find(({ tabIndex }) => tabIndex === 0)!.focus();
  }
}
