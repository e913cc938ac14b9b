/** The whole page: lays the panes out, and tells each what happens in the others. */
import { Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { element } from "../dom.ts";
import type { Named, Place } from "./engine.ts";
import { exportButton } from "./export.ts";
import { FileActions } from "./file_actions.ts";
import type { BrowserStore } from "./files/browser_store.ts";
import { kindOf } from "./files/kinds.ts";
import { GamePane } from "./game_pane.ts";
import { showHelp } from "./help.ts";
import { graphPanel } from "./panels/graph.ts";
import { problemsPanel } from "./panels/problems.ts";
import { variablesPanel, wordsPanel } from "./panels/tables.ts";
import { Tabs } from "./panels/tabs.ts";
import { unreachedPanel } from "./panels/unreached.ts";
import type { Project } from "./project.ts";
import { saveStatus } from "./saving.ts";
import type { EditorSetup } from "./setup.ts";
import { Sidebar } from "./sidebar.ts";
import { Commands } from "./text/commands.ts";
import { Language } from "./text/language.ts";
import { sceneAtCursor, showScenes } from "./text/scene_buttons.ts";
import { followSpeakers } from "./text/speakers.ts";
import { TextPane } from "./text/text_pane.ts";
import { themeButton } from "./theme.ts";
import { notices } from "./ui/dialogs.ts";
import { iconButton, labelledButton } from "./ui/icons.ts";
import { paced } from "./ui/pacing.ts";
import { type Split, splitter } from "./ui/splitter.ts";
import { WorkerClient } from "./worker_client.ts";

const SPLITS = {
  files: { variable: "--files", label: "Width of the files", side: "left", sizes: [8, 15, 30] },
  game: { variable: "--game", label: "Width of the game", side: "right", sizes: [18, 33, 55] },
  panel: { variable: "--panel", label: "Height of the panel", side: "bottom", sizes: [12, 26, 80] },
} as const satisfies Record<string, Split>;

const SCENES_MS = 250;

export class Desk {
  readonly #setup: EditorSetup;
  readonly #project: Project;
  readonly #title = element("h1");
  readonly #text: TextPane;
  readonly #commands: Commands;
  readonly #files: FileActions;
  readonly #sidebar: Sidebar;
  readonly #game: GamePane;
  readonly #tabs: Tabs;
  readonly #hire: () => WorkerClient;
  #scenes: readonly Named[] = [];

  /** With `store`, the files are in the browser. */
  constructor(setup: EditorSetup, project: Project, store: BrowserStore | undefined) {
    [this.#setup, this.#project] = [setup, project];
    if (setup.folder?.file?.endsWith(".ans")) project.startIn(setup.folder.file);
    const script = URL.createObjectURL(new Blob([setup.worker], { type: "text/javascript" }));
    const hire = this.#hire = (): WorkerClient => {
      const worker = new WorkerClient(script, project);
      worker.call("limit", setup.limits).catch(() => {});
      return worker;
    };
    // Each has a worker of its own, so that a slow graph holds up neither the game nor the checks.
    const [player, checker, surveyor] = [hire(), hire(), hire()];
    const text = this.#text = new TextPane(project);
    const { reveal } = text;
    const language = new Language(project, text, checker);
    this.#commands = new Commands(text, language);
    this.#files = new FileActions(project, text, store);
    this.#sidebar = new Sidebar(project, text, [
      iconButton("add", "New file", this.#files.create),
      iconButton("image", "Add pictures, sounds or other files", this.#files.choose),
    ]);
    this.#tabs = new Tabs([
      problemsPanel(language, reveal),
      variablesPanel(player, reveal),
      graphPanel(surveyor, reveal),
      wordsPanel(surveyor, reveal),
      unreachedPanel(project, hire, reveal),
    ]);
    this.#game = new GamePane(project, player, setup.frame, {
      reveal: ({ file, line }) => reveal({ file, line }),
      press: (event) => this.#press(event),
      played: () => this.#tabs.refresh(),
      titled: (title) => document.title = `${this.#title.textContent = title} · Anselme`,
    });
    const playHere = Prec.high(keymap.of([{
      key: "Mod-Enter",
      run: (view) => (this.#game.start(sceneAtCursor(view)), true),
    }]));
    text.extend = (name) => [
      language.extensionsFor(name),
      kindOf(name) === "story" ? [this.#commands.extension, playHere] : [],
    ];
    language.listen(() => this.#sidebar.showProblems(language.problems));
    this.#followScenes(surveyor, language);
    followSpeakers(text, language);
  }

  open(): void {
    const [text, { preferences }] = [this.#text, this.#project];
    const middle = element("div", { id: "middle" }, this.#fileBar(), text.node);
    middle.append(splitter(SPLITS.panel), this.#tabs.node);
    const panes = [this.#sidebar.node, splitter(SPLITS.files), middle, splitter(SPLITS.game)];
    document.body.append(
      this.#header(),
      element("main", { "aria-label": "Editor" }, ...panes, this.#game.node),
      notices,
    );
    addEventListener("keydown", (event) => this.#press(event), true);
    this.#takeDrops();
    const [named, last] = [this.#setup.folder?.file, preferences.read<Place>("cursor")];
    text.onMove((place) => {
      this.#game.mark(place);
      preferences.write("cursor", place);
    });
    text.show(named ?? last?.file);
    if (last && last.file === text.name) text.reveal(last);
    text.view.focus();
  }

  #header(): HTMLElement {
    const { folder, game } = this.#setup;
    this.#title.textContent = this.#project.name;
    this.#title.title = folder?.path ?? "";
    const zip = folder ? [] : [
      labelledButton("upload", "Import zip", this.#files.chooseArchive),
      labelledButton("download", "Download zip", this.#files.download),
    ];
    return element(
      "header",
      {},
      this.#title,
      saveStatus(this.#project, folder ? "Saved" : "Saved in this browser only"),
      ...zip,
      iconButton("help", "Help", showHelp),
      themeButton((isDark) => this.#game.showTheme(isDark)),
      exportButton(this.#hire, game, this.#text.reveal),
    );
  }

  #fileBar(): HTMLElement {
    const name = element("h2");
    const insert = labelledButton("add", "Insert", () => this.#commands.insert());
    const rename = iconButton("rename", "Rename this file", this.#files.rename);
    const remove = iconButton("remove", "Delete this file", this.#files.remove);
    this.#text.onShow(() => {
      const { place, name: shown } = this.#text;
      name.textContent = shown ?? "No file";
      insert.hidden = place === undefined || kindOf(place.file) !== "story";
      rename.hidden = remove.hidden = shown === undefined;
    });
    return element("div", { class: "bar" }, name, insert, rename, remove);
  }

  #followScenes(surveyor: WorkerClient, language: Language): void {
    const play = (scene: string): void => this.#game.start(scene);
    const show = (): void => {
      const own = this.#scenes.filter(({ place }) => place.file === this.#text.name);
      showScenes(this.#text.view, own, play);
      this.#sidebar.showScenes(this.#scenes, play);
    };
    const survey = paced(SCENES_MS, async () => {
      const { revision } = language;
      const scenes = await surveyor.call("scenes").catch(() => this.#scenes);
      if (revision !== language.revision) return;
      this.#scenes = scenes;
      show();
    });
    this.#text.onShow(show);
    this.#project.listen(() => {
      survey();
      this.#tabs.refresh();
    });
    survey();
  }

  #takeDrops(): void {
    const hasFiles = ({ dataTransfer }: DragEvent): boolean =>
      dataTransfer!.types.includes("Files");
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      this.#files.add([...event.dataTransfer!.files]);
    }, true);
  }

  /** The keys that work in every pane, the game's too. */
  #press(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (document.querySelector("dialog")) return;
    if (key === "Escape") notices.replaceChildren();
    if (key === "F6") this.#nextPane(shiftKey ? -1 : 1);
    else if (key === "F1" && !shiftKey) showHelp();
    else if (key === "s" && (ctrlKey || metaKey) && !altKey) this.#project.folder.save();
    else return;
    event.preventDefault();
  }

  #nextPane(step: number): void {
    const header = document.querySelector("header")!;
    const { node, view, place } = this.#text;
    const panes = [
      { node: header, focus: () => header.querySelector("button")!.focus() },
      this.#sidebar,
      ...place ? [{ node, focus: () => view.focus() }] : [],
      this.#tabs,
      this.#game,
    ];
    const index = panes.findIndex(({ node }) => node.contains(document.activeElement));
    panes.at(((index < 0 ? 2 - step : index) + step) % panes.length)!.focus();
  }
}
