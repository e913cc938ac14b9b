/** A session on the terminal: what `play` and `watch` have in common. */
import { type ErrorEvent, isQuestion, type ReturnEvent, type Session } from "../../mod.ts";
import { useColor, writeOut } from "../io/streams.ts";
import { nextEvent } from "../story/next_event.ts";
import {
  type LoopGuard,
  type Prompting,
  respond,
  type Response,
  WAIT_EVENT,
} from "../../core/tools/mod.ts";
import {
  actionKeys,
  actionOf,
  askChoice,
  type ChoiceAnswer,
  type ChoicePrompt,
  promptHeight,
  renderKeys,
} from "./choice_prompt.ts";
import { Keyboard } from "./keyboard.ts";
import { Pager } from "./pager.ts";
import {
  renderChosen,
  renderLine,
  renderNote,
  renderStatusBar,
  type StyledOption,
} from "./render.ts";
import { eraseRows } from "./screen.ts";
import type { Style } from "./style.ts";
import { askText, questionHeight, TypedLine } from "./text_prompt.ts";

/** Where a story stops to be answered, or for good. */
export type WaitingEvent = Prompting | ReturnEvent | ErrorEvent;

export type Question<Action extends string> = Omit<ChoicePrompt<Action>, "color" | "keyboard">;

const NOTHING_SHOWN = "Nothing was shown: a line starts with `|`, a function is played with " +
  '`name!`, and the first scene with `start("name")`.';

export class Stage {
  readonly color: boolean = useColor("stdout");
  readonly keyboard: Keyboard = new Keyboard();
  readonly pager: Pager = new Pager(this.keyboard, this.color);
  readonly #typed = new TypedLine();

  /**
   * Shows the story up to its next stop, and calls `onShown` after each event that was shown whole.
   * Gives nothing if the pager was stopped on the way.
   */
  async advance(
    session: Session,
    guard: LoopGuard,
    onShown?: () => void,
  ): Promise<WaitingEvent | undefined> {
    const { pager } = this;
    let above = session.history.at(-1)?.line;
    while (true) {
      const next = await nextEvent(session, () => pager.stopped);
      const event = next && guard.pass(next);
      if (event?.type === "text") {
        for (const line of event.lines) {
          if (!pager.stopped) await pager.show(renderLine(line, pager.layout, above));
          above = line;
        }
      } else if (isQuestion(event)) return event;
      else if (event?.type === "custom") {
        if (event.name === WAIT_EVENT && event.data !== 0) await pager.wait(event.data as number);
      } else if (event?.type !== "interrupt") return event;
      if (!pager.stopped) onShown?.();
    }
  }

  /** With no options, only the actions are offered. */
  async ask<Action extends string>(
    options: readonly StyledOption[],
    question: Question<Action>,
  ): Promise<ChoiceAnswer<Action>> {
    const { keyboard, color } = this;
    const prompt = { ...question, color, keyboard };
    const keys = [...renderKeys(actionKeys(prompt.actions ?? []), color), ...prompt.footer ?? []];
    const height = options.length > 0 ? promptHeight(options, prompt) : keys.length;
    if (!await this.#makeRoom(height)) return { action: "quit", cursor: 0 };
    if (options.length > 0) return askChoice(options, prompt);
    writeOut(keys.join("\n"));
    let action;
    while (!action) action = actionOf(await keyboard.next(prompt.signal), prompt.actions ?? []);
    writeOut(eraseRows(keys.length));
    return { action, cursor: 0 };
  }

  /** `ask` for a menu, a question, or the end. */
  async askAt<Action extends string>(
    event: Prompting | undefined,
    question: Question<Action>,
  ): Promise<ChoiceAnswer<Action, Response>> {
    if (event?.type !== "custom") return this.ask(event?.options ?? [], question);
    const prompt = { ...question, color: this.color, keyboard: this.keyboard };
    const hasRoom = await this.#makeRoom(questionHeight(event.data, prompt));
    if (!hasRoom) return { action: "quit", cursor: 0 };
    const answer = await askText(event.data, prompt, this.#typed);
    if ("action" in answer && /^(undo|restart)$/.test(answer.action)) this.#typed.clear();
    return answer;
  }

  /** False if the reader quit at the pause. */
  async #makeRoom(height: number): Promise<boolean> {
    const { pager } = this;
    await pager.separate();
    await pager.makeRoom(height);
    pager.markRead();
    const { quit } = pager;
    pager.quit = false;
    return !quit;
  }

  /** Takes an option or gives an answer, and leaves it in the text. */
  async choose(event: Prompting, response: Response): Promise<void> {
    const { pager } = this;
    const chosen = respond(event, response);
    pager.markRead();
    await pager.separate();
    const asked = event.type === "custom" ? renderLine(event.data.prompt, pager.layout) : [];
    await pager.show([...asked, ...renderChosen(chosen, pager.layout), ""]);
  }

  /** A paragraph of the player's own words. */
  async note(text: string, style?: Style): Promise<void> {
    await this.pager.separate();
    await this.pager.show(renderNote(text, this.pager.layout, style));
  }

  /** A story that only defines things would otherwise end without a clue as to why. */
  async noteEnd(session: Session): Promise<void> {
    const bar = renderStatusBar(session, this.pager.layout);
    if (bar.length > 0) await this.pager.separate();
    await this.pager.show(bar);
    await this.note(session.history.length > 0 ? "The end." : `The end. ${NOTHING_SHOWN}`);
  }

  close(): void {
    this.keyboard.close();
  }
}
