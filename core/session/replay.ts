/** Driving a new playthrough along a journal, with nothing shown and the game left alone. */
import type { MachineStop } from "../api/events.ts";
import type { HostCall } from "../api/host_calls.ts";
import { inside } from "../api/state.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { limitFault } from "../diagnostics/fault.ts";
import type { Text } from "../vm/values/value.ts";
import type { Menu } from "../vm/buffer.ts";
import type { Call, Input, Intervention, Journal } from "./journal.ts";
import { textOf } from "./fingerprint.ts";
import { Playthrough, type Story } from "./playthrough.ts";
import { isUndisturbed, recognise } from "./recognise.ts";
import { RecordedCalls } from "./recorded_calls.ts";
import type { Obstacle, Rewording } from "./types.ts";

export interface Replayed {
  /** It stands at the journal's end, or at the obstacle. */
  readonly play: Playthrough;
  /** Whether anything was found to differ from when the journal was written. */
  readonly differs: boolean;
  readonly reworded: readonly Rewording[];
  readonly obstacle: Obstacle | null;
}

export function replay(story: Story, journal: Journal): Replayed {
  return new Replay(story, journal).run();
}

const NO_CALLS = new RecordedCalls([]);
const isCall = (input: Input): input is Call => "calls" in input;

class Replay {
  readonly #journal: Journal;
  readonly #play: Playthrough;
  readonly #reworded: Rewording[] = [];
  /** The lines of this turn. */
  #lines: Text[] = [];
  #calls = NO_CALLS;
  /** Those still to be made in this turn, last first. */
  #interventions: Intervention[] = [];
  #differs = false;
  #newCall: string | null = null;
  #givesValues: Map<string, boolean> | null = null;

  constructor(story: Story, journal: Journal) {
    this.#journal = journal;
    this.#play = new Playthrough(story, journal, true);
  }

  run(): Replayed {
    const play = this.#play;
    play.recorder.answers = (call, args) => this.#answer(call, args);
    play.recorder.values.keepArguments(true);
    let obstacle: Obstacle | null = null;
    while (obstacle === null && !this.#isInTail) obstacle = this.#replayTurn();
    obstacle ??= this.#replayTail();
    play.recorder.answers = null;
    play.recorder.values.keepArguments(false);
    play.isQuiet = false;
    const differs = this.#differs || play.files.edited;
    return { play, differs, reworded: this.#reworded, obstacle };
  }

  get #isInTail(): boolean {
    return this.#play.turns.length === this.#journal.turns.length;
  }

  #begin(inputs: readonly Input[]): void {
    this.#lines = [];
    this.#interventions = [];
    this.#calls = NO_CALLS;
    if (inputs.length === 0) return;
    this.#calls = new RecordedCalls(inputs.filter(isCall));
    this.#interventions = inputs.filter((input) => "does" in input).reverse();
  }

  /** Makes the interventions that are due. At a menu all are, since the turn ends there. */
  #intervene(): void {
    const { recorder } = this.#play;
    while (this.#interventions.length > 0) {
      const { at, does } = this.#interventions.at(-1)!;
      if (recorder.at !== "menu" && (at === "menu" || at > recorder.at)) return;
      this.#interventions.pop();
      recorder.repeat(does);
    }
  }

  /** The next stop; none if the game has ended the story. */
  #advance(): MachineStop | undefined {
    const play = this.#play;
    if (!play.state.active) return undefined;
    const { limits } = inside.branch(play.state).runtime;
    if (play.spent <= limits.steps + 2 * this.#journal.busiest) return play.advance(Infinity);
    // Events refill the meter, so an endless loop that shows text would never be stopped by it.
    const { problem } = limitFault("steps", limits);
    return play.abort({
      ...problem,
      message:
        "The story goes on and on without reaching the next choice: this may be an endless loop.",
    });
  }

  #replayTurn(): Obstacle | null {
    const play = this.#play;
    const { inputs } = this.#journal.turns[play.turns.length];
    this.#begin(inputs);
    for (this.#intervene();;) {
      const stop = this.#advance();
      if (this.#newCall !== null) {
        const what = `now calls \`${this.#newCall}\`, and the save has no answer to that`;
        return this.#obstacle(
          "new-call",
          (choice) => `Before choice ${choice}, the story ${what}.`,
        );
      }
      if (stop?.type === "error") return this.#failure(stop.error);
      if (stop === undefined || stop.type === "return") {
        return this.#obstacle(
          "story-ended",
          (choice) => `The story now ends before choice ${choice}.`,
        );
      }
      if (stop.type !== "choice") play.pass();
      if (stop.type === "text") stop.texts.forEach((text) => this.#lines.push(text));
      this.#intervene();
      if (stop.type === "choice" && play.stop === stop) return this.#choose(stop);
    }
  }

  #choose(menu: Menu): Obstacle | null {
    const play = this.#play;
    const { turns, tail } = this.#journal;
    const { pick, draws } = turns[play.turns.length];
    if (!play.files.edited && isUndisturbed(pick, menu.choices)) {
      play.repeatChoice(menu, pick.index, draws, pick);
      return null;
    }
    const { lead: nextLead } = turns[play.turns.length + 1]?.pick ?? tail;
    const found = recognise(pick, menu.choices, {
      files: play.files,
      lines: this.#lines,
      nextLead,
    });
    if (found === null) {
      const option = pick.text === undefined ? "The option" : `The option "${pick.text}",`;
      const comma = pick.text === undefined ? "" : ",";
      return this.#obstacle(
        "option-gone",
        (choice) => `${option} taken at choice ${choice}${comma} is no longer offered there.`,
      );
    }
    play.repeatChoice(menu, found.index, draws, null);
    this.#differs ||= found.reworded || play.turns.at(-1)!.pick.others !== pick.others;
    if (found.reworded) {
      this.#reworded.push({ choice: play.turns.length, text: textOf(menu.picked!.text) });
    }
    return null;
  }

  #replayTail(): Obstacle | null {
    const play = this.#play;
    const { inputs, shown, stands } = this.#journal.tail;
    this.#begin(inputs);
    for (this.#intervene(); !(stands === "after" && play.shown >= shown && this.#isUsedUp);) {
      const stop = this.#advance();
      if (stop === undefined) break;
      if (stop.type === "error") return this.#isAsBefore ? null : this.#failure(stop.error);
      const isPast = this.#isPast(stop);
      if (isPast) play.pass();
      this.#intervene();
      if (!isPast && play.stop === stop) break;
    }
    return null;
  }

  /** Whether the game had dealt with this stop of the tail. */
  #isPast({ type }: MachineStop): boolean {
    const { shown, stands } = this.#journal.tail;
    if (type === "custom") return this.#play.recorder.knowsAnswer;
    if (type === "return") return stands === "ended";
    return type !== "choice" && this.#play.shown < shown;
  }

  get #isUsedUp(): boolean {
    const { recorder, stop } = this.#play;
    const owesAnswer = recorder.knowsAnswer && stop?.type !== "custom";
    return this.#calls.isUsedUp && this.#interventions.length === 0 && !owesAnswer;
  }

  /** Whether an error in the tail is just where the player was. */
  get #isAsBefore(): boolean {
    const { shown, stands } = this.#journal.tail;
    const play = this.#play;
    return stands === "failed" && !play.files.edited && play.shown === shown;
  }

  #answer({ name, cosmetic }: HostCall, args: string): Call | null {
    const recorded = this.#calls.claim(name, args);
    if (recorded !== null) return recorded;
    const play = this.#play;
    const nothing = { calls: name, with: args };
    // After the last choice nothing depends on the answer yet, so the game can give it.
    if (this.#isInTail) return cosmetic && play.shown < this.#journal.tail.shown ? nothing : null;
    const repeated = this.#calls.repeat(name, args);
    if (repeated !== null) return repeated;
    if (cosmetic || this.#neverGaveValue(name)) return nothing;
    // In an unchanged story, the call is a translation's own: a question about grammar, say.
    if (!play.files.edited) return null;
    this.#newCall ??= name;
    return {
      ...nothing,
      fails: { code: "host-error", message: name, file: "", line: 0, column: 0 },
    };
  }

  #neverGaveValue(name: string): boolean {
    if (this.#givesValues === null) {
      const gives = this.#givesValues = new Map();
      for (const { inputs } of [...this.#journal.turns, this.#journal.tail]) {
        for (const call of inputs.filter(isCall)) {
          gives.set(call.calls, gives.get(call.calls) || "gives" in call || "actions" in call);
        }
      }
    }
    return this.#givesValues.get(name) === false;
  }

  #obstacle(cause: Obstacle["cause"], word: (choice: number) => string): Obstacle {
    const index = this.#play.turns.length;
    const option = this.#journal.turns[index]?.pick.text;
    return { cause, choice: index + 1, message: word(index + 1), ...option && { option } };
  }

  #failure(error: Diagnostic): Obstacle {
    const message = "The story has an error on the way to where play had got.";
    return { ...this.#obstacle("error", () => message), error };
  }
}
