/** The lists on the left: the story's files, and its scenes. */
import { counted } from "../../core/tools/mod.ts";
import { button, element } from "../dom.ts";
import type { Named } from "./engine.ts";
import { baseName, kindOf } from "./files/kinds.ts";
import { byPath, type Project } from "./project.ts";
import type { Problem } from "./text/language.ts";
import type { TextPane } from "./text/text_pane.ts";
import { iconButton, iconOf } from "./ui/icons.ts";
import { redraw } from "./ui/parts.ts";

/** Of a story with more, only those of the open file are listed. */
const MOST_SCENES = 60;

const headed = (title: string, ...tools: HTMLElement[]): HTMLElement =>
  element("div", { class: "bar" }, element("h2", {}, title), ...tools);

export class Sidebar {
  readonly node = element("nav", { id: "sidebar", "aria-label": "Files and scenes" });
  readonly #files = element("ul", { "aria-label": "Files" });
  readonly #scenes = element("ul", { "aria-label": "Scenes" });
  readonly #scenesHead = headed("Scenes");
  readonly #project: Project;
  readonly #pane: TextPane;
  #problems: readonly Problem[] = [];
  #drawn = { files: "", scenes: "" };

  constructor(project: Project, pane: TextPane, tools: readonly HTMLElement[]) {
    [this.#project, this.#pane] = [project, pane];
    this.#scenesHead.hidden = true;
    this.node.append(headed("Files", ...tools), this.#files, this.#scenesHead, this.#scenes);
    this.node.addEventListener("keydown", (event) => this.#press(event));
    project.folder.listen(() => this.#drawFiles());
    pane.onShow(() => {
      this.#drawFiles();
      this.#files.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    });
  }

  showProblems(problems: readonly Problem[]): void {
    this.#problems = problems;
    this.#drawFiles();
  }

  showScenes(all: readonly Named[], play: (scene: string) => void): void {
    const isLong = all.length > MOST_SCENES;
    const scenes = all.filter(({ place }) => !isLong || place.file === this.#pane.name);
    this.#scenesHead.firstChild!.textContent = isLong ? "Scenes in this file" : "Scenes";
    if (this.#drawn.scenes === (this.#drawn.scenes = JSON.stringify(scenes))) return;
    this.#scenesHead.hidden = scenes.length === 0;
    const rows = scenes.map(({ text, place: { file, line } }) => {
      // `inn.bar` and `inn.cellar` differ only at their ends, which may not fit.
      const parent = text.slice(0, Math.max(0, text.lastIndexOf(".")));
      const shown = scenes.some((other) => other.text === parent)
        ? `… ${text.slice(parent.length + 1)}`
        : text;
      const name = element("span", { class: "name", title: text }, shown);
      const show = button({ class: "entry" }, () => this.#pane.reveal({ file, line }), name);
      return element("li", {}, show, iconButton("play", `Play from ${text}`, () => play(text)));
    });
    redraw(this.#scenes, ...rows);
  }

  focus(): void {
    (this.node.querySelector("[aria-current]") as HTMLElement ?? this.node.querySelector("button"))
      .focus();
  }

  #drawFiles(): void {
    const { files, names } = this.#project.folder;
    const states = names.sort(byPath).map((name) => {
      const { conflict, failure } = files.get(name)!;
      const own = this.#problems.filter(({ place }) => place.file === name);
      return {
        name,
        isStuck: Boolean(conflict ?? failure),
        count: own.length,
        worst: own[0]?.severity,
      };
    });
    const key = JSON.stringify([this.#pane.name, states]);
    if (this.#drawn.files === (this.#drawn.files = key)) return;
    let folder = "";
    const rows = states.flatMap(({ name, isStuck, count, worst }) => {
      const label = element("span", { class: "name" }, baseName(name));
      const entry = button(
        { class: "entry", title: name },
        () => {
          this.#pane.show(name);
          this.#pane.view.focus();
        },
        iconOf(kindOf(name)!),
        label,
      );
      if (name === this.#pane.name) entry.setAttribute("aria-current", "true");
      if (isStuck) entry.append(" ", element("span", { class: "count error" }, "not saved"));
      else if (count > 0) {
        const attributes = { class: `count ${worst}`, title: counted(count, "problem") };
        entry.append(" ", element("span", attributes, String(count)));
      }
      const isFirst = folder !== (folder = name.slice(0, -baseName(name).length));
      const row = element("li", folder ? { class: "inside" } : {}, entry);
      return isFirst ? [element("li", { class: "folder" }, folder), row] : [row];
    });
    redraw(this.#files, ...rows);
  }

  #press(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const entries = [...this.node.querySelectorAll<HTMLElement>(".entry")];
    const index = entries.findIndex((entry) => entry.parentNode!.contains(event.target as Node));
    if (step === undefined || index < 0) return;
    event.preventDefault();
    entries[index + step]?.focus();
  }
}
