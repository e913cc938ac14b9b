/**
 * The game beside the text. As in `watch`, the writer's choices are made again in each new draft. But
 * here drafts come with each keystroke, and most are half typed: one that fails is not shown, and one
 * that loses the place does not make it lost for the next.
 */
import { AnselmeError, type Restored, type Session } from "../../../mod.ts";
import { type ShownVariable, variablesOf } from "../../../core/tools/editor/mod.ts";
import { isRefusal } from "../../../core/tools/mod.ts";
import type { Bookmark, Fault, FrameRequest, Played } from "../../../web/editor/engine.ts";
import type { PagePrompt, Reply } from "../../../web/messages.ts";
import { describeReplay } from "../../player/session.ts";
import type { StorySettings } from "../../story/story.ts";
import { readDraft } from "../../watch/draft.ts";
import { DraftRunner } from "./draft_runner.ts";
import { faultAt, faultOf } from "./faults.ts";
import type { FramePage } from "./frame_page.ts";

export class Preview {
  path = "";
  readonly #page: FramePage;
  readonly #parses: StorySettings["parses"] = new Map();
  #runner: DraftRunner | undefined;
  /** Where the writer has played to: a session, or after the page was reloaded, a save. */
  #place: Session | string | undefined;
  #scene: string | undefined;
  #locale: string | undefined;
  #stop: PagePrompt | undefined;
  #isBehind = false;
  /** Why the place was last given up. */
  #refusal: string | undefined;
  #news: string | undefined;
  /** Why what is shown is an earlier draft, or nothing. */
  #fault: Fault | undefined;

  constructor(page: FramePage) {
    this.#page = page;
  }

  resume({ save, scene }: Bookmark): void {
    [this.#place, this.#scene] = [save || undefined, scene];
  }

  variables(): ShownVariable[] {
    if (this.#runner === undefined) return [];
    const { story, playing, place } = this.#runner;
    const here = [...story.loaded.keys()].filter((name) => story.displayPath(name) === place?.file);
    const programs = [story.entry.name, ...here].flatMap((name) =>
      story.readableProgram(name) ?? []
    );
    return variablesOf(playing, programs);
  }

  async play(request: FrameRequest): Promise<Played> {
    if (request.do === "open" || request.do === "translate") {
      this.#locale = request.locale;
      return await this.#reload({ mustShow: true });
    }
    if (request.do === "reload") return await this.#reload({ mustShow: false, isEdit: true });
    if (request.do === "start" || request.do === "restart" || request.do === "fall back") {
      if (request.do === "start") this.#scene = request.scene;
      this.#place = undefined;
      return await this.#reload({ mustShow: true });
    }
    if (request.do === "load") return await this.#load(request.save);
    const runner = this.#runner;
    if (runner === undefined) return this.#played();
    // The timer of a pause may outlast the draft that had the pause.
    if (request.do === "continue" && this.#stop?.at !== "busy" && this.#stop?.at !== "wait") {
      return await this.#reload({ mustShow: true });
    }
    if (request.do === "rewind" && request.choices > 1) runner.playing.undo(request.choices - 1);
    if (request.do !== "continue") this.#place = runner.playing;
    runner.error = this.#news = undefined;
    const reply = runner.answer(request.do === "rewind" ? { do: "undo" } : request);
    // From another place, the latest draft may get through.
    if (this.#fault && reply.stop.at !== "busy") {
      const again = await this.#reload({ mustShow: false });
      if (again.reply) return again;
    }
    return this.#played(reply);
  }

  /** A save from a slot, or from a player. One that is refused leaves the game as it is. */
  async #load(save: string): Promise<Played> {
    const [place, scene] = [this.#place, this.#scene];
    [this.#place, this.#scene, this.#refusal] = [save, undefined, undefined];
    const played = await this.#reload({ mustShow: true });
    const refusal = this.#refusal;
    if (refusal === undefined) return played;
    [this.#place, this.#scene] = [place, scene];
    const { reply, ...rest } = await this.#reload({ mustShow: true });
    return { ...rest, reply: { ...reply!, refusal } };
  }

  async #reload({ mustShow = false, isEdit = false }): Promise<Played> {
    this.#news = undefined;
    const translation = this.#page.translations.get(this.#locale ?? "");
    const { story, session, failure } = await readDraft(this.path, {
      ...this.#page.flags,
      project: this.path,
      parses: this.#parses,
      scene: this.#scene,
      translation,
      locale: translation && this.#locale,
    });
    let restored: Restored | undefined;
    try {
      if (failure) throw failure;
      restored = this.#restore(session!);
    } catch (error) {
      this.#fault = faultOf(failure ?? story!.locateError(error));
      this.#isBehind = !mustShow && this.#runner !== undefined;
      if (this.#isBehind) return this.#played();
      this.#runner = undefined;
      const stop = { at: "error", fault: this.#fault, canFallBack: false } as const;
      return this.#played({ history: [], lines: [], stop, canUndo: false });
    }
    const runner = new DraftRunner(this.#page.pack, story!, session!);
    // The player keeps the save of the draft before, which leads to the same place.
    runner.isSaving = !isEdit || this.#runner === undefined;
    const reply = runner.show();
    runner.isSaving = true;
    const obstacle = restored?.obstacle;
    this.#fault = obstacle?.error ? faultAt(story!.locate(obstacle.error)) : runner.error;
    const isWorse = this.#fault && this.#runner && this.#stop?.at !== "error";
    this.#isBehind = Boolean(isWorse) && !mustShow;
    if (this.#isBehind) return this.#played();
    this.#runner = runner;
    if (obstacle === undefined) this.#place = session;
    this.#news = restored && describeReplay(restored);
    return this.#played(reply);
  }

  #restore(session: Session): Restored | undefined {
    try {
      return this.#place === undefined ? undefined : session.restore(this.#place, { replay: true });
    } catch (error) {
      // It is a place in another story, as after the project's `id` was changed.
      if (!isRefusal(error)) throw error;
      this.#refusal = error.diagnostic.message;
      return this.#place = undefined;
    }
  }

  #played(reply?: Reply): Played {
    if (reply) this.#stop = reply.stop;
    return {
      // The frame saves only to a slot, when asked.
      reply: reply &&
        { ...reply, save: undefined, resumed: undefined, unplayed: reply.save ?? reply.unplayed },
      isBehind: this.#isBehind,
      news: this.#news,
      scene: this.#scene,
      fault: this.#fault ?? this.#runner?.error,
    };
  }

  /** To find the place again after the page is reloaded. */
  bookmark(): Bookmark | undefined {
    if (this.#stop?.at === "busy") return undefined;
    try {
      const save = typeof this.#place === "string" ? this.#place : this.#place?.save();
      return { save: save ?? "", scene: this.#scene };
    } catch (error) {
      // A game too large to save can still be played.
      if (error instanceof AnselmeError) return undefined;
      throw error;
    }
  }
}
