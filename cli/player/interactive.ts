/** `play` in a terminal. */
import { parse } from "node:path";
import type { Diagnostic, Session } from "../../mod.ts";
import { counted, LoopGuard, type Prompting, type Resumed } from "../../core/tools/mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { printDiagnostic, printFailure, printNote } from "../io/report.ts";
import { shellPath } from "../io/shell.ts";
import { unusedPath } from "../io/write.ts";
import { answerFlags } from "../story/answer_flags.ts";
import { drawSeed, type Story } from "../story/story.ts";
import { renderHistory, renderNote, renderStatusBar } from "../terminal/render.ts";
import { terminalSize } from "../terminal/screen.ts";
import { Stage } from "../terminal/stage.ts";
import { CAUTION, DIM } from "../terminal/style.ts";
import { openSave, RefusedSave, type SaveFile } from "./save_file.ts";
import {
  describeResumed,
  GivenAnswers,
  type PlayOptions,
  startRecording,
  startSession,
  WORDS,
} from "./session.ts";

const ACTIONS = ["undo", "save", "restart", "quit"] as const;
const ACTIONS_AT_END = ["undo", "restart", "quit"] as const;

/** A longer way to an error is not worth typing. */
const LONGEST_REPRODUCTION = 100;

type Leaving = "interrupt" | "quit";

function exitAt(leaving: Leaving, ofQuitting: ExitCode): ExitCode {
  return leaving === "interrupt" ? Exit.interrupted : ofQuitting;
}

export async function playInTerminal(story: Story, options: PlayOptions): Promise<ExitCode> {
  const record = await startRecording(options, story);
  const stage = new Stage();
  try {
    const player = new TerminalPlayer(story, stage, options);
    const code = await player.play();
    record?.(player.session, player.guard.lines);
    return code;
  } catch (error) {
    throw story.locateError(error);
  } finally {
    stage.close();
  }
}

class TerminalPlayer {
  readonly session: Session;
  readonly guard: LoopGuard;
  readonly #story: Story;
  readonly #stage: Stage;
  readonly #given: GivenAnswers;
  readonly #options: PlayOptions;
  #file: SaveFile | undefined;
  /** The save as of the last text that was shown whole, so that quitting skips no line. */
  #bookmark: string | undefined;
  /** The playthroughs that restarts left behind; undo goes back into them. */
  readonly #abandoned: string[] = [];
  /** Where the cursor starts at the next choice. */
  #cursor = 0;
  /** What to show below the keys at the next choice. */
  #footer: string[] = [];

  constructor(story: Story, stage: Stage, options: PlayOptions) {
    this.#options = options;
    this.session = startSession(story);
    this.guard = new LoopGuard(story.settings.limits);
    this.#story = story;
    this.#stage = stage;
    this.#given = new GivenAnswers(options);
  }

  async play(): Promise<ExitCode> {
    const { save } = this.#options;
    if (save !== undefined) this.#file = await openSave(save, this.#story);
    let code = await this.#resume();
    while (code === undefined) {
      code = this.session.active ? await this.#turn() : await this.#ask(undefined);
    }
    return code;
  }

  async #resume(): Promise<ExitCode | undefined> {
    let resumed: Resumed | undefined;
    try {
      resumed = this.#file?.resume(this.#story, this.session);
    } catch (error) {
      if (!(error instanceof RefusedSave && error.backupOpens)) throw error;
      printFailure(new UsageError(error.message));
      const answer = await this.#offer("Go on from the backup, and set that file aside");
      if (typeof answer === "string") return exitAt(answer, Exit.usage);
      await this.#stage.note(`The refused save is kept as ${this.#file!.recoverBackup()}.`);
      return this.#resume();
    }
    if (!resumed) return undefined;
    if (resumed.other) {
      const other = WORDS.otherGame(resumed.other.choices);
      await this.#stage.note(`${resumed.isReturn ? `${WORDS.returned} ` : ""}${other}`);
      const usual = `Go on with this game (${counted(this.session.choices.length, "choice")})`;
      const answer = await this.#offer(usual, WORDS.takeOther);
      if (typeof answer === "string") return exitAt(answer, Exit.done);
      if (answer === 1) {
        resumed = this.#file!.resume(this.#story, this.session, { takesOther: true })!;
      }
      resumed = { ...resumed, isReturn: false };
    }
    await this.#recap(describeResumed(resumed, this.#story));
    const { outcome, obstacle } = resumed.restored;
    if (!obstacle?.error || outcome !== "stopped") return undefined;
    printDiagnostic(this.#story.locate(obstacle.error));
    const answer = await this.#offer(WORDS.fallBack);
    if (typeof answer === "string") return exitAt(answer, Exit.failed);
    this.session.fallBack();
    return undefined;
  }

  /** Gives the index of the offer that is taken. */
  async #offer(...offers: string[]): Promise<number | Leaving> {
    const options = [...offers, "Quit, and change nothing"]
      .map((text) => ({ text, parts: [{ text, tags: {} }] }));
    const answer = await this.#stage.ask(options, { actions: ["quit"] });
    if ("pick" in answer) return answer.pick < offers.length ? answer.pick : "quit";
    if (answer.action === "redraw") return this.#offer(...offers);
    return answer.action === "interrupt" ? "interrupt" : "quit";
  }

  /** Plays to the next stop and deals with it. Gives an exit code when it is time to leave. */
  async #turn(): Promise<ExitCode | undefined> {
    const stage = this.#stage;
    stage.pager.hurried = this.#given.left + this.#given.typed.length > 0;
    this.#mark();
    const stop = await stage.advance(this.session, this.guard, () => this.#mark());
    // The save stays at the last choice, from where a mended story can go on.
    if (stop?.type === "error") return this.#fail(stop.error);
    if (!stop) return this.#leave(stage.keyboard.interrupted ? Exit.interrupted : Exit.done);
    this.#mark();
    if (stop.type === "return") {
      await stage.noteEnd(this.session);
      const news = this.#file?.write(this.#bookmark!);
      if (news) await stage.note(news);
      return Exit.done;
    }
    this.#trySaving();
    const given = this.#given.take(stop);
    if (given === undefined) return this.#ask(stop);
    await stage.choose(stop, given);
    return undefined;
  }

  /** Without a choice, the story had already ended when it was resumed. */
  async #ask(choice: Prompting | undefined): Promise<ExitCode | undefined> {
    if (!choice) await this.#stage.noteEnd(this.session);
    let warned = false;
    while (true) {
      const answer = await this.#stage.askAt(choice, {
        actions: choice ? ACTIONS : ACTIONS_AT_END,
        cursor: this.#cursor,
        footer: [
          ...renderStatusBar(choice && this.session, this.#stage.pager.layout),
          ...this.#footer,
        ],
      });
      this.#footer = [];
      this.#cursor = "pick" in answer ? 0 : answer.cursor;
      if ("pick" in answer) return void await this.#stage.choose(choice!, answer.pick);
      if (answer.action === "interrupt") return this.#leave(Exit.interrupted);
      if (answer.action === "restart") return void await this.#restart();
      if (answer.action === "redraw") await this.#redraw(choice);
      else if (answer.action === "save") await this.#saveOnRequest();
      else if (answer.action === "undo") {
        if (await this.#undo()) return undefined;
        this.#tell(
          this.session.choices.length > 0
            ? "The story has changed, so undo goes no further back."
            : "This is the first choice: there is nothing to undo.",
        );
      } else if (warned || this.#trySaving()) return this.#leave(Exit.done);
      else {
        this.#tell("Press q again to quit all the same.", CAUTION);
        warned = true;
      }
    }
  }

  async #undo(): Promise<boolean> {
    const last = this.session.choices.at(-1);
    if (this.session.undo()) {
      this.#cursor = Math.max(last! - 1, 0);
      await this.#recap("Undone.");
    } else if (last === undefined && this.#abandoned.length > 0) {
      this.session.restore(this.#abandoned.pop()!);
      await this.#recap("The restart is undone.");
    } else return false;
    return true;
  }

  async #restart(): Promise<void> {
    this.#abandoned.push(this.session.save());
    // Unless a seed was asked for, a new game has new luck.
    this.session.restart(this.#story.settings.seed ?? drawSeed());
    this.#cursor = 0;
    await this.#recap("Restarted. Undo brings you back.");
  }

  async #recap(note: string): Promise<void> {
    const { pager } = this.#stage;
    await this.#stage.note(`── ${note}`);
    const rows = renderHistory(this.session.history, pager.layout, terminalSize().rows / 2);
    pager.recall(["", ...rows]);
  }

  async #redraw(choice: Prompting | undefined): Promise<void> {
    const { pager } = this.#stage;
    const rows = renderHistory(this.session.history, pager.layout, terminalSize().rows);
    pager.recall(rows, { clear: true });
    if (!choice) await this.#stage.noteEnd(this.session);
  }

  #tell(text: string, style = DIM): void {
    this.#footer.push(...renderNote(text, this.#stage.pager.layout, style));
  }

  #mark(): void {
    if (this.#file) this.#bookmark = this.session.save();
  }

  /** A full disk must not end the game: the player is told, and each choice tries again. */
  #trySaving(): boolean {
    try {
      const news = this.#bookmark && this.#file!.write(this.#bookmark);
      if (news) this.#tell(news, CAUTION);
      return true;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.#tell(`Not saved. ${error.message}`, CAUTION);
      return false;
    }
  }

  async #saveOnRequest(): Promise<void> {
    const story = this.#story;
    this.#file ??= await openSave(unusedPath(parse(story.entry.name).name, ".save"), story);
    this.#mark();
    if (!this.#trySaving()) return;
    const isOwn = this.#file.whereabouts() === this.#file.path;
    this.#tell(
      isOwn ? `Saved to ${this.#file.path}, as every choice will be.` : this.#whereSaved(),
    );
  }

  #leave(code: ExitCode): ExitCode {
    if (!this.#file || this.#bookmark === undefined) return code;
    const news = this.#file.write(this.#bookmark);
    if (news) printNote(news);
    printNote(this.#whereSaved());
    return code;
  }

  #whereSaved(): string {
    const path = this.#file!.whereabouts();
    if (path === undefined) {
      return `Another program has played this game on, in ${this.#file!.path}.`;
    }
    if (path === this.#options.save) return `Saved to ${path}.`;
    return `Saved. To go on, add --save ${shellPath(path)}`;
  }

  async #fail(error: Diagnostic): Promise<ExitCode> {
    await this.#stage.pager.separate();
    printDiagnostic(this.#story.locate(error));
    const { seed, choices, answers } = this.session;
    if (choices.length > 0 && choices.length <= LONGEST_REPRODUCTION && !this.#file) {
      printNote(
        `\nTo come back here, add --seed ${seed} ${answerFlags(choices, answers).join(" ")}`,
      );
    }
    return Exit.failed;
  }
}
