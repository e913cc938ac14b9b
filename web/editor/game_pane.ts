/** The game beside the text: the player in its frame, and what there is to say about the draft. */
import { mediaKindOf, mediaTypeOf, PROJECT_FILE } from "../../core/tools/mod.ts";
import { button, element } from "../dom.ts";
import type { Reply } from "../messages.ts";
import type { Bookmark, Fault, FrameRequest, Place, Played } from "./engine.ts";
import { kindOf } from "./files/kinds.ts";
import type { Frame, Host, HostElement } from "./frame/host.ts";
import type { Project } from "./project.ts";
import type { PageCode } from "./setup.ts";
import { paced } from "./ui/pacing.ts";
import { aside, faultRow, redraw } from "./ui/parts.ts";
import { faultOf, type WorkerClient } from "./worker_client.ts";

/** Most faults last only until the word is finished, and are not worth a mention. */
const FAULT_MS = 700;
/** Saving a large game is slow, so after an edit it waits for a pause. */
const BOOKMARK_MS = 1500;

export interface GameListener extends Pick<Host, "reveal" | "press"> {
  played(): void;
  titled(title: string): void;
}

export class GamePane {
  readonly node = element("section", { id: "game", "aria-label": "Game" });
  readonly #frameNode = element("iframe", { title: "The game, as players will see it" });
  readonly #origin = element("div", { class: "origin" });
  readonly #news = element("div", { class: "news", role: "status" });
  readonly #project: Project;
  readonly #worker: WorkerClient;
  readonly #code: PageCode;
  readonly #listener: GameListener;
  #addresses = new Map<Blob, string>();
  #frame: Frame | undefined;
  #marked: Place | undefined;
  #played: Played = {};
  #pageFault: Fault | undefined;
  #newsTimer: ReturnType<typeof setTimeout> | undefined;
  #originKey = "";
  /** Whether something has changed that the frame's page is made from. */
  #isPageDue = true;

  constructor(project: Project, worker: WorkerClient, code: PageCode, listener: GameListener) {
    [this.#project, this.#worker, this.#code, this.#listener] = [project, worker, code, listener];
    this.node.append(this.#origin, this.#frameNode, this.#news);
    (this.#frameNode as HostElement).host = {
      connect: (frame) => (this.#frame = frame).mark(this.#marked),
      play: (request) => this.#play(request),
      reveal: listener.reveal,
      press: listener.press,
    };
    const bookmark = project.preferences.read<Bookmark>("bookmark");
    if (bookmark) worker.call("resume", bookmark).catch(() => {});
    // A story that fills the memory ends the tab, and must not do so at every visit.
    const hasCrashed = project.preferences.read<boolean>("playing");
    addEventListener("pagehide", () => project.preferences.write("playing", undefined));
    const play = button({ class: "plain" }, () => this.#follow(), "Play");
    if (hasCrashed) this.#origin.append("The page stopped while the game was playing.", play);
    else this.#follow();
  }

  #follow(): void {
    const refresh = paced(0, () => this.#refresh());
    this.#project.listen((names) => {
      const isTyping = names.length === 1 && kindOf(names[0]) === "story";
      this.#isPageDue ||= !isTyping || this.#pageFault !== undefined;
      refresh();
    });
    refresh();
  }

  /** Without a scene, from the start. */
  start(scene?: string): void {
    this.#frame?.start(scene);
  }

  mark(place: Place | undefined): void {
    this.#marked = place;
    this.#frame?.mark(place);
  }

  showTheme(isDark: boolean): void {
    this.#frame?.showTheme(isDark);
  }

  focus(): void {
    this.#frameNode.focus();
    this.#frame?.focus();
  }

  async #refresh(): Promise<void> {
    if (this.#isPageDue) {
      this.#isPageDue = false;
      const { title, page, fault } = await this.#worker.call("frame", this.#code, this.#media())
        .catch((error) => ({ title: "", page: undefined, fault: faultOf(error) }));
      this.#pageFault = fault;
      this.#listener.titled(title);
      this.#showNews();
      if (page !== undefined) [this.#frame, this.#frameNode.srcdoc] = [undefined, page];
    }
    this.#showOrigin();
    this.#frame?.reload();
  }

  /** Not for an SVG: opened by itself under such an address, it would have the editor's origin. */
  #media(): Map<string, string> {
    const [old, byName] = [this.#addresses, new Map<string, string>()];
    this.#addresses = new Map();
    for (const file of this.#project.folder.files.values()) {
      const type = mediaKindOf(file.name) && mediaTypeOf(file.name);
      if (!type || type === "image/svg+xml") continue;
      const address = old.get(file.content) ??
        URL.createObjectURL(new Blob([file.content], { type }));
      old.delete(file.content);
      this.#addresses.set(file.content, address);
      byName.set(file.name, address);
    }
    for (const address of old.values()) URL.revokeObjectURL(address);
    return byName;
  }

  async #play(request: FrameRequest): Promise<Reply | undefined> {
    const { preferences } = this.#project;
    preferences.write("playing", true);
    const played = this.#played = await this.#worker.call("play", request)
      .finally(() => preferences.write("playing", undefined));
    if (request.do === "reload") this.#keepPlaceSoon();
    else await this.#keepPlace();
    this.#showOrigin();
    this.#showNews();
    this.#listener.played();
    return played.reply;
  }

  async #keepPlace(): Promise<void> {
    const bookmark = await this.#worker.call("bookmark").catch(() => undefined);
    if (bookmark) this.#project.preferences.write("bookmark", bookmark);
  }

  readonly #keepPlaceSoon = paced(BOOKMARK_MS, () => this.#keepPlace());

  #showNews(): void {
    const { fault, isBehind, news } = this.#played;
    const shown = isBehind ? fault : this.#pageFault ?? fault;
    const parts = [
      ...isBehind ? [aside("The game shows your last draft that played.")] : [],
      ...shown ? [faultRow(shown, this.#listener.reveal)] : [],
      ...news ? [aside(news)] : [],
    ];
    clearTimeout(this.#newsTimer);
    const delay = parts.length > 0 ? FAULT_MS : 0;
    this.#newsTimer = setTimeout(() => redraw(this.#news, ...parts), delay);
  }

  /** Where the game began, if that is a scene, or one of several files. */
  #showOrigin(): void {
    const [{ scene }, { story, stories }] = [this.#played, this.#project];
    const starts = story === PROJECT_FILE || stories.length < 2 ? [] : stories;
    const key = JSON.stringify([scene, story, starts]);
    if (key === this.#originKey) return;
    this.#originKey = key;
    if (scene !== undefined) {
      const words = element("span", {}, "Playing from ", element("b", {}, scene));
      const back = button({ class: "plain" }, () => {
        this.start();
        this.focus();
      }, "Play from the start");
      return redraw(this.#origin, words, back);
    }
    const select = element("select", {}, ...starts.map((name) => new Option(name, name)));
    select.value = story;
    select.addEventListener("change", () => {
      this.#project.startIn(select.value);
      this.#originKey = JSON.stringify([scene, select.value, starts]);
      this.start();
    });
    redraw(
      this.#origin,
      ...starts.length ? [element("label", {}, "The story starts in ", select)] : [],
    );
  }
}
