/**
 * One run of a story from its start, which writes its journal as it goes. It does so in a replay
 * too, so after an edit the journal describes the story as it is now.
 */
import { eventFor, type MachineStop } from "../api/events.ts";
import { inside, State } from "../api/state.ts";
import type { HostValue, Loader, StoryEvent } from "../api/types.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { Source } from "../syntax/source.ts";
import type { Text } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import type { Menu } from "../vm/buffer.ts";
import { seededRandom } from "../vm/random.ts";
import { Dice } from "./dice.ts";
import type { Input, Journal, Tail, Turn } from "./journal.ts";
import { InputRecorder } from "./input_recorder.ts";
import { describe, type Fingerprint, leadOf, NONE } from "./fingerprint.ts";
import { RecordedState } from "./recorded_state.ts";
import { Scrollback } from "./scrollback.ts";
import { StoryFiles } from "./story_files.ts";
import type { HistoryEntry, SessionOptions } from "./types.ts";

/** What every run of one story starts from. `entry` stays text if it has a syntax error. */
export interface Story {
  readonly entry: Program | string;
  readonly name: string;
  readonly options: SessionOptions;
  /** The text last loaded from each path, so that a replay need not parse it again. */
  readonly parsed: Map<string, { text: string; program: Program }>;
}

export type Origin = Omit<Journal, "busiest" | "turns" | "tail">;

const NO_INPUTS: readonly Input[] = [];
const SCROLLBACK = 200;

export class Playthrough {
  readonly root: State;
  readonly state: RecordedState;
  readonly recorder: InputRecorder;
  readonly files: StoryFiles;
  readonly seed: number;
  readonly turns: Turn[] = [];
  /** Whether `print` prints nothing. */
  isQuiet: boolean;
  /** The text and interrupt events passed since the last choice. */
  shown = 0;
  /** The steps taken since the last choice. */
  spent = 0;
  /** Where the story stands, until that has been dealt with. */
  stop: MachineStop | null = null;
  /** Whether the game has had `stop` as an event, or need not have it. */
  isDelivered = false;
  readonly #story: Story;
  readonly #start: string | null;
  readonly #branch: Branch;
  readonly #dice: Dice;
  readonly #scrollback: Scrollback;
  #events = 0;
  #busiest = 0;
  #lead: Text | null = null;
  #isAnswered = false;
  #turn: Turn | null = null;

  constructor(story: Story, origin: Origin, isQuiet: boolean) {
    const { entry, name, options } = this.#story = story;
    const { setup, load, print, scrollback = SCROLLBACK } = options;
    const { seed, start } = origin;
    this.seed = seed;
    this.#start = start;
    this.isQuiet = isQuiet;
    this.files = new StoryFiles(origin.files);
    this.#scrollback = new Scrollback(scrollback);
    const dice = this.#dice = new Dice(seed);
    // What the game runs on the side is not replayed, so it must not use up the story's numbers.
    const spare = seededRandom(seed + 1);
    let recorder: InputRecorder | null = null;
    this.root = new State({
      ...options,
      random: (min, max) =>
        recorder?.isReplayable === false ? spare(min, max) : dice.roll(min, max),
      load: load && ((path, from) => this.#load(load, path, from, recorder?.isReplayable ?? false)),
      print: print && ((text) => this.isQuiet || print(text)),
    });
    setup?.(this.root);
    if (start !== null) this.root.load(start);
    if (typeof entry !== "string") this.files.add(entry, origin.story);
    this.state = new RecordedState(this.root);
    this.state.run(entry, { source: name });
    this.#branch = inside.branch(this.state);
    this.recorder = recorder = new InputRecorder(this.state);
    recorder.isReplayable = false;
    recorder.onInterrupt = () => this.#leaveStop();
  }

  #load(load: Loader, path: string, from: string, isStory: boolean): ReturnType<Loader> {
    const found = load(path, from);
    if (!isStory || (typeof found !== "string" && found?.body === undefined)) return found;
    const program = typeof found === "string" ? this.#parsed(found, path) : found;
    this.files.add(program);
    return program;
  }

  #parsed(text: string, path: string): Program {
    let file = this.#story.parsed.get(path);
    if (file?.text !== text) {
      file = { text, program: parse(text, path, { limits: this.#branch.runtime.limits }) };
      this.#story.parsed.set(path, file);
    }
    return file.program;
  }

  get active(): boolean {
    return this.state.active || (this.stop !== null && !this.isDelivered);
  }

  get history(): HistoryEntry[] {
    const picked = this.stop?.type === "choice" ? this.stop.picked : null;
    return this.#scrollback.entries(this.#branch, picked?.text);
  }

  step(budget: number): StoryEvent | undefined {
    while (this.stop === null || this.isDelivered) {
      const stop = this.advance(budget);
      if (stop === undefined) return undefined;
      if (stop.type === "custom" && this.recorder.knowsAnswer) this.pass();
    }
    const { stop } = this;
    this.pass();
    const event = eventFor(stop, this.#branch);
    if (event.type !== "custom") return event;
    const noting = <T>(answer: (value: T) => void) => (value: T): void => {
      answer(value);
      if (this.stop === stop) this.#isAnswered = true;
    };
    return { ...event, resolve: noting(event.resolve), reject: noting(event.reject) };
  }

  /** Goes on to the next stop, with the choice or answer that the last one was given. */
  advance(budget: number): MachineStop | undefined {
    if (this.stop?.type === "choice" && this.stop.picked !== null) {
      this.#endTurn(this.stop, this.#turnAt(this.stop));
    } else if (this.stop?.type === "custom") this.recorder.closePause();
    const { recorder } = this;
    const { meter } = this.#branch;
    if (this.state.active) this.#leaveStop();
    let stop: MachineStop | undefined;
    recorder.isReplayable = true;
    try {
      stop = inside.advance(this.state, budget);
    } finally {
      recorder.isReplayable = false;
    }
    if (stop === undefined) return undefined;
    this.spent += meter.limits.steps - meter.fuel + 1;
    meter.fuel = meter.limits.steps;
    if (stop.type === "return") this.#branch.merge();
    if (stop.type !== "choice") this.#events++;
    recorder.at = stop.type === "choice" ? "menu" : this.#events;
    return this.stop = stop;
  }

  /** Ends the story with an error of the session's own, placed at the last line shown. */
  abort(problem: Problem): MachineStop {
    const { source, at } = this.#lead?.site?.node ??
      { source: new Source("", this.#story.name), at: 0 };
    State.prototype.interrupt.call(this.state);
    this.#leaveStop();
    return this.stop = { type: "error", error: source.diagnostic(problem, at) };
  }

  #leaveStop(): void {
    this.stop = this.#turn = null;
    this.isDelivered = this.#isAnswered = false;
    this.recorder.at = this.#events;
  }

  /** Counts the stop as seen. */
  pass(): void {
    const stop = this.stop!;
    this.isDelivered = true;
    if (stop.type === "custom" && this.recorder.knowsAnswer) this.recorder.answerPause(stop);
    if (stop.type === "text" || stop.type === "interrupt") this.shown++;
    if (stop.type !== "text") return;
    for (const text of stop.texts) this.#scrollback.add("line", this.#lead = text);
  }

  /** The same object each time while nothing changes, by which a save knows that it has it. */
  #turnAt({ choices, picked }: Menu): Turn {
    const { inputs } = this.recorder;
    const index = choices.indexOf(picked!);
    if (this.#turn?.pick.index === index && this.#turn.inputs.length === inputs.length) {
      return this.#turn;
    }
    return this.#turn = {
      inputs: this.#inputsSoFar(),
      pick: describe(choices, index, this.#lead),
      draws: this.#dice.draws,
    };
  }

  #inputsSoFar(): readonly Input[] {
    const { inputs } = this.recorder;
    return inputs.length === 0 ? NO_INPUTS : inputs.slice();
  }

  /** Takes an option as the journal says. Without a `pick` that still holds, it is described anew. */
  repeatChoice(menu: Menu, index: number, draws: number, pick: Fingerprint | null): void {
    menu.picked = menu.choices[index];
    pick ??= describe(menu.choices, index, this.#lead);
    this.#endTurn(menu, { inputs: this.#inputsSoFar(), pick, draws });
  }

  #endTurn(menu: Menu, turn: Turn): void {
    this.turns.push(turn);
    this.#dice.endTurn(turn.draws);
    this.#scrollback.add("chosen", menu.picked!.text);
    this.#busiest = Math.max(this.#busiest, this.spent);
    this.recorder.inputs.length =
      this.shown =
      this.spent =
      this.#events =
        0;
    this.#lead = null;
    this.#leaveStop();
  }

  choices(): number[] {
    return this.#turnsSoFar().map(({ pick }) => pick.index + 1);
  }

  #turnsSoFar(): readonly Turn[] {
    const { stop, turns } = this;
    return stop?.type === "choice" && stop.picked !== null ? [...turns, this.#turnAt(stop)] : turns;
  }

  /** The journal up to now. An option that is picked counts, though its body has not yet run. */
  journal(): Journal {
    const turns = this.#turnsSoFar();
    const isPicked = turns !== this.turns;
    return {
      story: this.#story.name,
      files: this.files.checksums(),
      seed: this.seed,
      start: this.#start,
      busiest: Math.max(this.#busiest, this.spent),
      turns,
      tail: isPicked ? { inputs: NO_INPUTS, shown: 0, lead: NONE, stands: "after" } : {
        inputs: this.recorder.snapshot(this.#isAnswered),
        shown: this.shown,
        lead: leadOf(this.#lead),
        stands: this.#stands(),
      },
    };
  }

  #stands(): Tail["stands"] {
    if (this.stop === null) return "after";
    const { type } = this.stop;
    if (type === "error") return "failed";
    if (!this.isDelivered) return "waiting";
    if (type === "return") return "ended";
    return type === "text" || type === "interrupt" || this.#isAnswered ? "after" : "waiting";
  }

  /** Evaluates code where the story stands, in a branch that is then dropped. */
  peek(code: string | Program): HostValue {
    return this.recorder.within(
      false,
      () => inside.evaluate(this.state.branch(), code, inside.currentScope(this.state)),
    );
  }
}
