/** The REPL at a terminal. */
import process from "node:process";
import { Exit, type ExitCode } from "../cli/io/exit.ts";
import { useColor, writeOut } from "../cli/io/streams.ts";
import { askChoice } from "../cli/terminal/choice_prompt.ts";
import { Keyboard } from "../cli/terminal/keyboard.ts";
import { Pager } from "../cli/terminal/pager.ts";
import { renderChosen, renderLine, renderNote } from "../cli/terminal/render.ts";
import { terminalSize } from "../cli/terminal/screen.ts";
import { askText, TypedLine } from "../cli/terminal/text_prompt.ts";
import { respond } from "../core/tools/mod.ts";
import { type ChoiceOption, type QuestionEvent, type TextLine, version } from "../mod.ts";
import { Editor } from "./editor/editor.ts";
import { History, historyPath } from "./editor/history.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Frontend } from "./frontend.ts";
import { Lines } from "./lines.ts";
import { Repl, type ReplOptions } from "./repl.ts";

class Terminal implements Frontend {
  readonly color = useColor("stdout");
  readonly keyboard = new Keyboard();

  get isInterrupted(): boolean {
    return this.keyboard.interrupted;
  }

  get width(): number {
    return terminalSize().columns;
  }

  get #layout(): { width: number; color: boolean } {
    return { width: this.width, color: this.color };
  }

  #write(rows: readonly string[]): void {
    writeOut(rows.map((row) => `${row}\n`).join(""));
  }

  note(text: string): void {
    this.#write(renderNote(text, this.#layout));
  }

  show(lines: readonly TextLine[]): void {
    const layout = this.#layout;
    this.#write(lines.flatMap((line) => renderLine(line, layout)));
  }

  async choose(
    options: readonly ChoiceOption[],
    ahead: () => Promise<number | undefined>,
  ): Promise<number | undefined> {
    const { color, keyboard } = this;
    let index = await ahead();
    for (let cursor = 0; index === undefined;) {
      const answer = await askChoice(options, { color, keyboard, cursor, actions: ["quit"] });
      if ("pick" in answer) index = answer.pick;
      else if (answer.action === "redraw") cursor = answer.cursor;
      else return undefined;
    }
    this.#write(renderChosen(options[index], this.#layout));
    return index;
  }

  async answer(event: QuestionEvent, ahead: () => Promise<string | undefined>): Promise<boolean> {
    const { color, keyboard } = this;
    let typed = await ahead();
    for (const line = new TypedLine(); typed === undefined;) {
      const answer = await askText(event.data, { color, keyboard, actions: ["quit"] }, line);
      if ("pick" in answer) typed = answer.pick;
      else if (answer.action !== "redraw") return false;
    }
    this.show([event.data.prompt]);
    this.#write(renderChosen(respond(event, typed), this.#layout));
    return true;
  }

  wait(seconds: number): Promise<void> {
    return new Pager(this.keyboard, this.color).wait(seconds);
  }
}

export async function runInteractive(
  evaluator: Evaluator,
  file: string | undefined,
  options: ReplOptions,
): Promise<ExitCode> {
  // The keyboard takes these for Ctrl-C, which here only stops what is running.
  const leave = (): never => process.exit(Exit.interrupted);
  process.on("SIGTERM", leave).on("SIGHUP", leave);
  process.stdin.on("end", leave);
  const terminal = new Terminal();
  const repl = new Repl(evaluator, terminal, file, options);
  const editor = new Editor(terminal.keyboard, new History(historyPath()), terminal.color);
  try {
    terminal.note(`Anselme ${version}. Type .help for help, and .exit or Ctrl-D to leave.`);
    await repl.start();
    while (true) {
      terminal.keyboard.interrupted = false;
      const input = await editor.read(repl.inspector);
      if (input === undefined) return Exit.done;
      const halt = await repl.consume(new Lines(input.split("\n")));
      if (halt === "exit") return Exit.done;
      if (halt !== undefined) terminal.note("Interrupted. Your variables are kept.");
    }
  } finally {
    terminal.keyboard.close();
  }
}
