/** The REPL's one scope, and running code in it so that Ctrl-C is heard. */
import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { printDiagnostic } from "../cli/io/report.ts";
import { StoryFolder } from "../cli/story/folder.ts";
import { type OpenOptions, openStory } from "../cli/story/open.ts";
import type { Story } from "../cli/story/story.ts";
import { WAIT_PARAMETERS } from "../core/tools/mod.ts";
import {
  type Diagnostic,
  inferType,
  Inspector,
  type Loader,
  parse,
  pitfalls,
  type Program,
  type RawValue,
  type State,
  type StoryEvent,
  Workspace,
} from "../mod.ts";
import type { Statement } from "./statements.ts";

/** How a run ended. `left` means that its listener would not go on. */
export type Ending =
  | { readonly type: "return"; readonly raw: RawValue }
  | { readonly type: "error"; readonly error: Diagnostic }
  | { readonly type: "interrupted" | "left" };

export interface Listener {
  isInterrupted(): boolean;
  /** Deals with an event, and says whether to go on. */
  hear(event: StoryEvent): boolean | Promise<boolean>;
}

const STEP_BUDGET = 20_000;
const LONGEST_DEAFNESS_MS = 20;

export class Evaluator {
  readonly story: Story;
  readonly folder: StoryFolder;
  readonly inspector: Inspector;
  readonly #root: State;
  readonly #workspace = new Workspace();
  /** The code that has run, from which `.type` knows the variables. */
  readonly #past: string[] = [];
  /** Holds the lines and options that are waiting. All else is merged after each run. */
  #branch: State;
  #lastPause = 0;

  /** Reads the files that the options name afresh. */
  static async open(file: string | undefined, options: OpenOptions): Promise<Evaluator> {
    const story = await openStory(file ?? { code: "" }, options);
    return new Evaluator(story, new StoryFolder(options.root ?? dirname(file ?? "."), options));
  }

  private constructor(story: Story, folder: StoryFolder) {
    this.story = story;
    this.folder = folder;
    try {
      this.#root = story.createState({ load: this.#load });
    } catch (error) {
      throw story.locateError(error);
    }
    this.#branch = this.#root.branch();
    this.inspector = new Inspector(this.#root, this.#workspace);
  }

  /** Not the story's own, which reads each file once: a writer edits files between two inputs. */
  readonly #load: Loader = (name) => this.folder.read(name);

  /** Throws an `AnselmeError` for a syntax error. */
  parse({ code, firstLine }: Statement, name: string, { warns = true } = {}): Program {
    const program = parse(code, name, { firstLine, limits: this.story.settings.limits });
    if (warns) { for (const warning of pitfalls(program)) this.report(warning); }
    return program;
  }

  report(diagnostic: Diagnostic): void {
    printDiagnostic(this.story.locate(diagnostic));
  }

  format(value: RawValue): string {
    return this.#root.format(value);
  }

  /** What an alias stands for now, read in a branch that is then dropped. */
  read(name: string): RawValue {
    return this.#root.branch().eval(name, { workspace: this.#workspace, raw: true }) as RawValue;
  }

  typeOf(expression: string): string {
    const { host, settings: { stdlib, limits } } = this.story;
    return inferType(expression, this.#past, {
      source: "(input)",
      load: this.#load,
      host: host && this.story.program(host),
      globals: { wait: WAIT_PARAMETERS },
      language: stdlib,
      limits,
    });
  }

  /** Runs code, and keeps what it changed even if it is cut short. With `null`, sends what waits. */
  async run(program: Program | null, listener: Listener): Promise<Ending> {
    const ending = await this.#play(this.#branch, program, listener);
    this.#branch.merge();
    // What was written but not shown must not turn up after the next input.
    if (ending.type !== "return") this.#branch = this.#root.branch();
    if (program !== null && ending.type !== "error") this.#past.push(program.source.text);
    return ending;
  }

  /** Runs code and sends all that it writes, but keeps its changes only if it gets to its end. */
  async attempt(program: Program, listener: Listener): Promise<Ending> {
    // Two deep, since a checkpoint merges by itself.
    const outer = this.#root.branch();
    const inner = outer.branch();
    let ending = await this.#play(inner, program, listener);
    if (ending.type === "return") ending = await this.#play(inner, null, listener);
    if (ending.type !== "return") return ending;
    inner.merge();
    outer.merge();
    this.#past.push(program.source.text);
    return ending;
  }

  async #play(state: State, program: Program | null, listener: Listener): Promise<Ending> {
    state.run(program ?? "", program === null ? {} : { workspace: this.#workspace });
    while (true) {
      const event = state.step(STEP_BUDGET);
      if (event?.type === "return" || event?.type === "error") return event;
      const goesOn = event === undefined || await listener.hear(event);
      if (performance.now() - this.#lastPause > LONGEST_DEAFNESS_MS) {
        await setImmediate();
        this.#lastPause = performance.now();
      }
      if (listener.isInterrupted()) return { type: "interrupted" };
      if (!goesOn) return { type: "left" };
    }
  }
}
