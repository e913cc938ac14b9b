/** `watch` in a terminal: the story is played, and at each change redrawn at the same place. */
import { AnselmeError, type Diagnostic, type Session } from "../../mod.ts";
import { LoopGuard, type Prompting, type Response } from "../../core/tools/mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { describeFailure } from "../io/report.ts";
import { SaveFile } from "../player/save_file.ts";
import type { OpenOptions } from "../story/open.ts";
import type { ChoiceAnswer } from "../terminal/choice_prompt.ts";
import { renderNote, renderStatusBar } from "../terminal/render.ts";
import { terminalSize } from "../terminal/screen.ts";
import { Stage, type WaitingEvent } from "../terminal/stage.ts";
import { CAUTION } from "../terminal/style.ts";
import { checkDraft, type Draft, otherFaults, readDraft } from "./draft.ts";
import type { FileWatcher } from "./file_watcher.ts";
import { renderFaults, renderPlace, renderStatus } from "./view.ts";

export interface LiveOptions extends OpenOptions {
  /** Whether a change restarts the story. */
  readonly fresh?: boolean;
  readonly save?: string;
}

const ACTIONS = ["undo", "restart", "quit"] as const;
type Action = typeof ACTIONS[number];

export async function playAtChanges(
  file: string,
  options: LiveOptions,
  watcher: FileWatcher,
): Promise<ExitCode> {
  const stage = new Stage();
  const save = options.save === undefined ? undefined : new SaveFile(options.save);
  // The last session that started. It holds the journal while the story is broken.
  let session: Session | undefined;
  try {
    for (let reloads = 0;; reloads++) {
      const changed = stage.pager.signal = watcher.startRound();
      const draft = await readDraft(file, options, options.fresh ? undefined : session ?? save);
      session = draft.session ?? session;
      const isNews = reloads > 0 || draft.restored !== undefined;
      const code = await new Round(stage, draft, changed, { file, save }, isNews).play();
      if (code !== undefined) return code;
    }
  } finally {
    stage.close();
  }
}

interface Files {
  /** The story's. */
  readonly file: string;
  readonly save: SaveFile | undefined;
}

/** The time from one change to the next. */
class Round {
  readonly #stage: Stage;
  readonly #draft: Draft;
  readonly #changed: AbortSignal;
  readonly #files: Files;
  /** Whether the screen is as the last change left it, so that what it did is still news. */
  #justReloaded: boolean;
  #checked: Diagnostic[] | undefined;
  #shownError: Diagnostic | undefined;
  #cursor = 0;
  /** Why the last save failed, or whose game it displaced. */
  #saveNews: string | undefined;

  constructor(stage: Stage, draft: Draft, changed: AbortSignal, files: Files, reloaded: boolean) {
    this.#stage = stage;
    this.#draft = draft;
    this.#changed = changed;
    this.#files = files;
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
      const choice = stop?.type === "choice" || stop?.type === "custom" ? stop : undefined;
      if (choice || stop?.type === "return") this.#save(session!);
      let answer: ChoiceAnswer<Action, Response>;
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
        this.#cursor = Math.max(session!.choices.at(-1)! - 1, 0);
        session!.undo();
      }
      this.#redraw();
    }
  }

  #save(session: Session): void {
    try {
      this.#saveNews = this.#files.save?.write(session.save());
    } catch (error) {
      if (!(error instanceof UsageError || error instanceof AnselmeError)) throw error;
      this.#saveNews = `Not saved. ${error.message}`;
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
    if (stop?.type === "choice" || stop?.type === "custom") return;
    if (!failure) return await stage.noteEnd(session!);
    await stage.pager.separate();
    stage.pager.recall(describeFailure(failure, stage.color).split("\n"));
  }

  /** The prompt is drawn before the story is checked, and drawn again if that finds anything. */
  async #ask(choice: Prompting | undefined): Promise<ChoiceAnswer<Action, Response>> {
    const { session } = this.#draft;
    const actions = ACTIONS.filter((action) =>
      action === "quit" || (session && (action === "restart" || session.choices.length > 0))
    );
    const bar = renderStatusBar(choice && session, this.#stage.pager.layout);
    while (true) {
      const stale = new AbortController();
      const withdraw = (): void => stale.abort();
      this.#changed.addEventListener("abort", withdraw);
      const check = setTimeout(() => {
        if (!this.#checked && (this.#checked = checkDraft(this.#draft)).length > 0) withdraw();
      });
      const question = { actions, cursor: this.#cursor, footer: [...bar, ...this.#footer()] };
      const answer = await this.#stage.askAt(choice, {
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
      ...renderStatus(this.#files.file, this.#justReloaded ? this.#draft : undefined, layout),
      ...this.#saveNews ? renderNote(this.#saveNews, layout, CAUTION) : [],
      ...renderFaults(faults, layout, terminalSize().rows / 3),
    ];
  }
}
