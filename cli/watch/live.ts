/** `watch` in a terminal: the story is played, and at each change redrawn at the same place. */
import { AnselmeError, type ChoiceEvent, type Diagnostic, type Session } from "../../mod.ts";
import { LoopGuard } from "../../core/tools/mod.ts";
import { Exit, type ExitCode } from "../io/exit.ts";
import { describeFailure } from "../io/report.ts";
import type { OpenOptions } from "../story/open.ts";
import type { ChoiceAnswer } from "../terminal/choice_prompt.ts";
import { terminalSize } from "../terminal/screen.ts";
import { Stage, type WaitingEvent } from "../terminal/stage.ts";
import { checkDraft, type Draft, otherFaults, readDraft } from "./draft.ts";
import type { FileWatcher } from "./file_watcher.ts";
import { renderFaults, renderPlace, renderStatus } from "./view.ts";

export interface LiveOptions extends OpenOptions {
  /** Whether a change restarts the story. */
  readonly fresh?: boolean;
}

const ACTIONS = ["undo", "restart", "quit"] as const;
type Action = typeof ACTIONS[number];

export async function playAtChanges(
  file: string,
  options: LiveOptions,
  watcher: FileWatcher,
): Promise<ExitCode> {
  const stage = new Stage();
  // The last session that started. It holds the journal while the story is broken.
  let session: Session | undefined;
  try {
    for (let reloads = 0;; reloads++) {
      const changed = stage.pager.signal = watcher.startRound();
      const draft = await readDraft(file, options, options.fresh ? undefined : session);
      session = draft.session ?? session;
      const code = await new Round(stage, draft, changed, file, reloads > 0).play();
      if (code !== undefined) return code;
    }
  } finally {
    stage.close();
  }
}

/** The time from one change to the next. */
class Round {
  readonly #stage: Stage;
  readonly #draft: Draft;
  readonly #changed: AbortSignal;
  readonly #file: string;
  /** Whether the screen is as the last change left it, so that what it did is still news. */
  #justReloaded: boolean;
  #checked: Diagnostic[] | undefined;
  #shownError: Diagnostic | undefined;
  #cursor = 0;

  constructor(stage: Stage, draft: Draft, changed: AbortSignal, file: string, reloaded: boolean) {
    this.#stage = stage;
    this.#draft = draft;
    this.#changed = changed;
    this.#file = file;
    this.#justReloaded = reloaded;
  }

  /** Gives an exit code if the writer leaves, and nothing at a change. */
  async play(): Promise<ExitCode | undefined> {
    const { story, session } = this.#draft;
    const { pager, keyboard } = this.#stage;
    this.#redraw();
    while (true) {
      const stop = session?.active
        ? await this.#stage.advance(session, new LoopGuard(story!.settings.limits))
        : undefined;
      const choice = stop?.type === "choice" ? stop : undefined;
      let answer: ChoiceAnswer<Action>;
      while (true) {
        await this.#explain(stop);
        if (keyboard.interrupted) return Exit.interrupted;
        if (pager.stopped) return pager.quit ? Exit.done : undefined;
        answer = await this.#ask(choice);
        if ("pick" in answer || answer.action !== "redraw") break;
        this.#cursor = answer.cursor;
        this.#redraw();
      }
      this.#justReloaded = false;
      this.#cursor = 0;
      if ("pick" in answer) {
        await this.#stage.choose(choice!, answer.pick);
        continue;
      }
      if (answer.action === "abort") return undefined;
      if (answer.action === "interrupt") return Exit.interrupted;
      if (answer.action === "quit") return Exit.done;
      if (answer.action === "restart") session!.restart();
      else {
        this.#cursor = session!.choices.at(-1)! - 1;
        session!.undo();
      }
      this.#redraw();
    }
  }

  #redraw(): void {
    const { pager } = this.#stage;
    pager.recall(renderPlace(this.#draft, pager.layout, terminalSize().rows), { clear: true });
  }

  /** If the story has not stopped at a choice, shows why. */
  async #explain(stop: WaitingEvent | undefined): Promise<void> {
    const { story, session } = this.#draft;
    const stage = this.#stage;
    const failure = stop?.type === "error"
      ? new AnselmeError(story!.locate(stop.error))
      : this.#draft.failure;
    this.#shownError = failure instanceof AnselmeError ? failure.diagnostic : undefined;
    if (stop?.type === "choice") return;
    if (!failure) return await stage.noteEnd(session!);
    await stage.pager.separate();
    stage.pager.recall(describeFailure(failure, stage.color).split("\n"));
  }

  /** The prompt is drawn before the story is checked, and drawn again if that finds anything. */
  async #ask(choice: ChoiceEvent | undefined): Promise<ChoiceAnswer<Action>> {
    const { session } = this.#draft;
    const actions = ACTIONS.filter((action) =>
      action === "quit" || (session && (action === "restart" || session.choices.length > 0))
    );
    while (true) {
      const stale = new AbortController();
      const withdraw = (): void => stale.abort();
      this.#changed.addEventListener("abort", withdraw);
      const check = setTimeout(() => {
        if (!this.#checked && (this.#checked = checkDraft(this.#draft)).length > 0) withdraw();
      });
      const question = { actions, cursor: this.#cursor, footer: this.#footer() };
      const answer = await this.#stage.ask(choice?.options ?? [], {
        ...question,
        signal: stale.signal,
      });
      clearTimeout(check);
      this.#changed.removeEventListener("abort", withdraw);
      if ("pick" in answer || answer.action !== "abort" || this.#changed.aborted) return answer;
      this.#cursor = answer.cursor;
    }
  }

  #footer(): string[] {
    const { layout } = this.#stage.pager;
    const faults = otherFaults(
      [...this.#draft.warnings, ...this.#checked ?? []],
      this.#shownError ? [this.#shownError] : [],
    );
    return [
      ...renderStatus(this.#file, this.#justReloaded ? this.#draft : undefined, layout),
      ...renderFaults(faults, layout, terminalSize().rows / 3),
    ];
  }
}
