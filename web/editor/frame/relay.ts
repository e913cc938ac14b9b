/**
 * Between the player and the editor. New drafts come unasked, while the writer is clicking, so one
 * request is made at a time, and an answer counts only if its question is still the one that waits.
 */
import { MOST_LINES, type PageLine, type Reply, type Request } from "../../messages.ts";
import type { FrameRequest } from "../engine.ts";
import type { Host } from "./host.ts";

export interface Screen {
  show(reply: Reply): void;
  /** `whole` is all that is now on the screen, as one reply. */
  shown(whole: Reply): void;
}

/** What a request is an answer to, in the words that the writer saw. */
function subjectOf(request: FrameRequest, { stop, history }: Reply): string {
  const words = (line?: PageLine): unknown => line?.spans;
  if (request.do === "choose") {
    const option = stop.at === "choice" ? stop.options[request.index] : undefined;
    return JSON.stringify([words(option), option?.disabled]);
  }
  if (request.do === "answer") {
    return JSON.stringify([stop.at === "question" && words(stop.prompt)]);
  }
  return request.do === "rewind" ? String(history!.filter(({ chosen }) => chosen).length) : "";
}

/** A save cannot be seen. */
const looksOf = (reply: Reply): string => JSON.stringify({ ...reply, unplayed: undefined });

export class Relay {
  readonly #host: Host;
  readonly #screen: Screen;
  #queue: Promise<unknown> = Promise.resolve();
  #whole: Reply = { history: [], lines: [], stop: { at: "end" }, canUndo: false };
  /** What the player has been given. It is older while the player waits for a reply of its own. */
  #seen = this.#whole;
  #isAsking = false;
  #isReloadDue = false;

  constructor(host: Host, screen: Screen) {
    this.#host = host;
    this.#screen = screen;
  }

  /** For the player, which must have a reply. */
  ask(request: Request): Promise<Reply> {
    const seen = this.#seen;
    this.#isAsking = true;
    return this.#inTurn(async () => {
      const isBehind = this.#whole !== this.#seen;
      const reply = await this.#play(request, seen).finally(() => this.#isAsking = false);
      const whole = this.#seen = this.#whole;
      // By then the player has drawn it.
      setTimeout(() => {
        if (whole === this.#seen) this.#screen.shown(whole);
        // Whoever opens the editor again is to see where they were.
        if (request.do === "open") revealPrompt();
      });
      return reply && !isBehind ? reply : this.#whole;
    });
  }

  push(request: FrameRequest): void {
    const [seen, isReload] = [this.#seen, request.do === "reload"];
    if (isReload && this.#isReloadDue) return;
    this.#isReloadDue ||= isReload;
    this.#inTurn(async () => {
      if (isReload) this.#isReloadDue = false;
      const reply = await this.#play(request, seen);
      if (reply === undefined || this.#isAsking) return;
      if (isReload && looksOf(this.#whole) === looksOf(this.#seen)) {
        return void (this.#seen = this.#whole);
      }
      const [top, wasAtEnd] = [scrollY, promptOverhang() <= 0];
      this.#screen.show(this.#seen = this.#whole);
      if (isReload) scrollTo({ top, behavior: "instant" });
      if (wasAtEnd || request.do === "rewind") revealPrompt(request.do === "start");
      this.#screen.shown(this.#whole);
    }).catch(() => {});
  }

  async #play(request: FrameRequest, seen: Reply): Promise<Reply | undefined> {
    if (subjectOf(request, seen) !== subjectOf(request, this.#whole)) return undefined;
    const reply = await this.#host.play(request);
    if (reply === undefined) return undefined;
    const lines = [...reply.history ?? this.#whole.history!, ...reply.lines];
    const statusBar = reply.statusBar ?? this.#whole.statusBar;
    const history = lines.slice(-MOST_LINES - 1);
    this.#whole = { ...reply, statusBar, history, lines: [], refusal: undefined };
    return reply;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }
}

const promptOverhang = (): number =>
  document.getElementById("prompt")!.getBoundingClientRect().bottom - innerHeight;

/** A game that has just begun is read from its top. */
function revealPrompt(isAtStart = false): void {
  const top = promptOverhang();
  if (top > 0 && !isAtStart) scrollBy({ top: top + 24, behavior: "instant" });
}
