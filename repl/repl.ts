/** Doing what the lines of input say: running statements, and the commands that start with a dot. */
import { UsageError } from "../cli/io/exit.ts";
import { readText } from "../cli/io/read.ts";
import { printFailure, printNote } from "../cli/io/report.ts";
import { writeOut } from "../cli/io/streams.ts";
import { describeDisabled, findOption, WAIT_EVENT } from "../core/tools/mod.ts";
import type { OpenOptions } from "../cli/story/open.ts";
import {
  AnselmeError,
  type ChoiceEvent,
  type Inspector,
  isQuestion,
  type Program,
  type StoryEvent,
  visible,
  type WorkspaceVariable,
} from "../mod.ts";
import { type Ending, Evaluator } from "./evaluator.ts";
import type { Frontend } from "./frontend.ts";
import { COMMANDS, helpOn } from "./help.ts";
import type { Lines } from "./lines.ts";
import { isCommand, takeStatement } from "./statements.ts";
import { openStoryFile } from "./story_file.ts";

export interface ReplOptions extends OpenOptions {
  /** The answers to the first choices, from 1. */
  readonly choose?: readonly number[];
  /** Those to the first questions. */
  readonly answer?: readonly string[];
}

/** Why the REPL stopped before the end of its lines. */
export type Halt = "exit" | "interrupted" | "left";

const writeRows = (rows: readonly string[]): void =>
  writeOut(rows.map((row) => `${row}\n`).join(""));

export class Repl {
  /** Whether any input had an error. */
  hasFailed = false;
  readonly #file: string | undefined;
  readonly #options: ReplOptions;
  readonly #frontend: Frontend;
  readonly #answers: number[];
  readonly #typed: string[];
  #evaluator: Evaluator;
  #inputs = 0;

  constructor(
    evaluator: Evaluator,
    frontend: Frontend,
    file: string | undefined,
    options: ReplOptions,
  ) {
    this.#evaluator = evaluator;
    this.#frontend = frontend;
    this.#file = file;
    this.#options = options;
    this.#answers = [...options.choose ?? []];
    this.#typed = [...options.answer ?? []];
  }

  get inspector(): Inspector {
    return this.#evaluator.inspector;
  }

  /** Runs the story's file, if there is one. */
  async start(): Promise<void> {
    await this.#reporting(async () => {
      if (!await openStoryFile(this.#evaluator, this.#frontend)) this.hasFailed = true;
    });
  }

  /** Runs statements one by one, so that each has its value printed and an error costs only itself. */
  async consume(lines: Lines): Promise<Halt | undefined> {
    for (let line; (line = await lines.skipBlanks()) !== undefined;) {
      let halt = await this.#reporting(async () => {
        if (isCommand(line)) return await this.#command(lines.take(1)[0], lines);
        const code = await takeStatement(lines, this.inspector);
        const name = `(input ${++this.#inputs})`;
        return await this.#run(this.#evaluator.parse({ code, firstLine: 1 }, name), lines);
      });
      // Options wait for the rest of their menu, until the input ends or answers them.
      const next = halt ? undefined : await lines.peekFilled(false);
      if (next === undefined || isCommand(next.line) || /^\s*\d+\s*$/.test(next.line)) {
        halt ??= await this.#run(null, lines);
      }
      if (halt) return halt;
    }
  }

  async #reporting<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof AnselmeError || error instanceof UsageError)) throw error;
      printFailure(this.#evaluator.story.locateError(error));
      this.hasFailed = true;
    }
  }

  async #run(program: Program | null, lines: Lines): Promise<Halt | undefined> {
    const ending: Ending = await this.#evaluator.run(program, {
      isInterrupted: () => this.#frontend.isInterrupted,
      hear: (event) => this.#hear(event, lines),
    });
    if (ending.type === "error") {
      this.#evaluator.report(ending.error);
      this.hasFailed = true;
    } else if (ending.type !== "return") return ending.type;
    else if (ending.raw !== null) writeRows([visible(this.#evaluator.format(ending.raw))]);
  }

  async #hear(event: StoryEvent, lines: Lines): Promise<boolean> {
    if (event.type === "choice") return await this.#choose(event, lines);
    if (isQuestion(event)) {
      const nextLine = async (): Promise<string | undefined> =>
        await lines.peek(0, true) === undefined ? undefined : lines.take(1)[0];
      return await this.#frontend.answer(
        event,
        async () => this.#typed.shift() ?? await nextLine(),
      );
    }
    if (event.type === "text") this.#frontend.show(event.lines);
    if (event.type === "custom" && event.name === WAIT_EVENT) {
      await this.#frontend.wait(event.data as number);
    }
    return true;
  }

  async #choose({ options }: ChoiceEvent, lines: Lines): Promise<boolean> {
    const ahead = async (): Promise<number | undefined> => {
      if (this.#answers.length > 0) return findOption(options, String(this.#answers.shift()));
      const line = await lines.skipBlanks();
      const answer = line === undefined ? undefined : findOption(options, line);
      if (answer !== undefined) lines.take(1);
      return answer;
    };
    const index = await this.#frontend.choose(options, async () => {
      const answer = await ahead();
      if (answer === undefined || !options[answer].disabled) return answer;
      printNote(describeDisabled(options, answer));
      return undefined;
    });
    if (index !== undefined) options[index].choose();
    return index !== undefined;
  }

  async #command(line: string, lines: Lines): Promise<Halt | undefined> {
    const [, name, argument] = /^\s*\.(\S+)\s*(.*?)\s*$/s.exec(line)!;
    switch (name) {
      case "exit":
      case "quit":
        return "exit";
      case "load":
        return await this.#load(argument.replace(/^"(.*)"$/, "$1") || this.#file, lines);
      case "reset":
        this.#evaluator = await Evaluator.open(this.#file, this.#options);
        await this.start();
        return;
      case "help":
        return void writeRows(this.#help(argument));
      case "vars":
        return void writeRows(this.inspector.variables().flatMap((one) => this.#describe(one)));
      case "type":
        if (argument === "") {
          throw new UsageError("`.type` needs an expression.", "try `.type 1 + 1`");
        }
        return void writeRows([visible(this.#evaluator.typeOf(argument))]);
    }
    const all = Object.keys(COMMANDS).map((command) => `.${command}`).join(", ");
    throw new UsageError(`There is no command \`.${name}\`.`, `the commands are ${all}`);
  }

  #load(path: string | undefined, lines: Lines): Promise<Halt | undefined> {
    if (path === undefined) throw new UsageError("`.load` needs a file.", "try `.load story.ans`");
    const code = readText(path, this.#options);
    const evaluator = this.#evaluator;
    return this.#run(evaluator.parse({ code, firstLine: 1 }, evaluator.folder.nameOf(path)), lines);
  }

  #help(subject: string): string[] {
    const rows = helpOn(subject, this.inspector, this.#frontend);
    if (rows.length > 0) return rows;
    const variable = this.inspector.variables().find(({ name }) => name === subject);
    if (variable !== undefined) return this.#describe(variable);
    if (Object.hasOwn(COMMANDS, subject.replace(/^\./, ""))) return this.#help("");
    const guess = this.inspector.suggest(subject);
    const hint = guess === undefined ? "`.help all` lists the names" : `did you mean \`${guess}\`?`;
    throw new UsageError(`There is no help on \`${subject}\`.`, hint);
  }

  /** A row for a value, cut to the width, or one for each function of that name. */
  #describe({ name, value, alias }: WorkspaceVariable): string[] {
    const own = this.inspector.help(name).find(({ origin }) => origin === "workspace");
    if (own !== undefined) return own.signatures.map((list) => visible(name + list));
    let shown = "(an alias that cannot be read now)";
    try {
      const current = alias ? this.#evaluator.read(name) : value;
      const isScript = typeof current === "object" && current?.type === "script";
      shown = isScript ? "(a script)" : this.#evaluator.format(current);
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
      if (!alias) shown = "…";
    }
    const { width } = this.#frontend;
    const row = [...visible(`${name} = ${shown}`.slice(0, 2 * width)).replace(/\s*\n\s*/g, " ")];
    return [row.length > width ? `${row.slice(0, width - 1).join("")}…` : row.join("")];
  }
}
