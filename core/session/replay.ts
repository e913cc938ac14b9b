/** Driving a playthrough along a journal, with nothing shown and the game left alone. */
import type { MachineStop } from "../api/events.ts";
import type { HostCall } from "../api/host_calls.ts";
import { waitsForPromise } from "../api/promises.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { limitFault } from "../diagnostics/fault.ts";
import type { Text } from "../vm/values/value.ts";
import type { Menu } from "../vm/buffer.ts";
import { describeAnswer, isSameQuestion } from "./answers.ts";
import type { Call, Input, Intervention } from "./inputs.ts";
import type { Journal, Tail } from "./journal.ts";
import { textOf, UNKNOWN } from "./fingerprint.ts";
import { Playthrough } from "./playthrough.ts";
import { PendingFile, type Story } from "./story.ts";
import type { Turn } from "./turns.ts";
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

export interface ReplayOptions {
  /** Whether the journal was written in another text of the story, where the files cannot tell. */
  readonly isEdited?: boolean;
  /** Whether the game must be asked nothing at all. */
  readonly isDry?: boolean;
}

/** From where `play` stands, which is on the journal's way. */
export function replay(play: Playthrough, journal: Journal, options: ReplayOptions): Replayed {
  return new Replay(play, journal, options).run();
}

export function replayFromStart(story: Story, journal: Journal, isDry = false): Replayed {
  return replay(new Playthrough(story, journal).begin(), journal, {
    isDry,
    isEdited: journal.since > 0,
  });
}

const NO_CALLS = new RecordedCalls([]);
const isCall = (input: Input): input is Call => "calls" in input;

/** Without the calls whose failure ended the story: it may have been a passing one. */
function withoutFailure({ inputs, stands }: Tail): readonly Input[] {
  const hasFailed = (input: Input | undefined): boolean =>
    input !== undefined && isCall(input) && input.fails !== undefined;
  let end = stands === "failed" ? inputs.findLastIndex(hasFailed) : -1;
  if (end < 0) return inputs;
  while (hasFailed(inputs[end - 1])) end--;
  return inputs.slice(0, end);
}

class Replay {
  readonly #journal: Journal;
  readonly #play: Playthrough;
  readonly #isDry: boolean;
  /** The journal's turns from the one that the replay starts in, and the number of that one. */
  readonly #turns: readonly Turn[];
  readonly #first: number;
  readonly #reworded: Rewording[] = [];
  /** The lines of this turn. */
  #lines: Text[] = [];
  #calls = NO_CALLS;
  /** Those still to be made in this turn, last first. */
  #interventions: Intervention[] = [];
  #differs = false;
  #newCall: string | null = null;
  #givesValues: Map<string, boolean> | null = null;

  constructor(
    play: Playthrough,
    journal: Journal,
    { isEdited = false, isDry = false }: ReplayOptions,
  ) {
    this.#journal = journal;
    this.#play = play;
    this.#isDry = isDry;
    this.#first = play.turns.length;
    this.#turns = journal.turns.from(this.#first);
    play.files.edited ||= isEdited;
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
    const differs = this.#differs || play.files.edited;
    return { play, differs, reworded: this.#reworded, obstacle };
  }

  get #isInTail(): boolean {
    return this.#play.turns.length === this.#journal.turns.length;
  }

  #turnAhead(ahead = 0): Turn | undefined {
    return this.#turns[this.#play.turns.length - this.#first + ahead];
  }

  #begin(all: readonly Input[], skipped: number): void {
    const { recorder: { count }, lead } = this.#play;
    const inputs = count > skipped ? all.slice(count - skipped) : all;
    this.#lines = lead === null ? [] : [lead];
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
    const { stop, isDelivered } = play.main;
    if (stop !== null && !isDelivered) return stop;
    if (!play.state.active) return undefined;
    const { limits } = play.story;
    if (play.spent <= limits.steps + 2 * this.#journal.busiest) {
      const wasWaiting = this.#isInTail && this.#journal.tail.stands === "waiting";
      const next = play.advance(Infinity, play.story.awaits || wasWaiting);
      // Only in the tail is the game asked, and the next `stepAsync` waits for its answer.
      if (waitsForPromise(next) && play.main.open === null) {
        throw new PendingFile(next.data.settled);
      }
      return next;
    }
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
    this.#begin(this.#turnAhead()!.inputs ?? [], 0);
    for (this.#intervene();;) {
      const stop = this.#advance();
      if (this.#newCall !== null) return this.#unanswered();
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
      if (stop.type === "choice" && play.main.stop === stop) return this.#choose(stop);
    }
  }

  #choose(menu: Menu): Obstacle | null {
    const play = this.#play;
    const { pick, draws } = this.#turnAhead()!;
    if (menu.question || pick.answer !== undefined) return this.#type(menu);
    const isBare = pick.wording === UNKNOWN;
    const isOpen = (index: number): boolean =>
      index < menu.choices.length && !menu.choices[index].disabled;
    if (!play.files.edited && (isBare || isUndisturbed(pick, menu.choices)) && isOpen(pick.index)) {
      play.repeatChoice(menu, pick.index, draws, pick);
      return null;
    }
    const { lead: nextLead } = this.#turnAhead(1)?.pick ?? this.#journal.tail;
    const found = isBare ? null : recognise(pick, menu.choices, {
      files: play.files,
      lines: this.#lines,
      nextLead,
    });
    if (found === null || !isOpen(found.index)) {
      const option = pick.text === undefined ? "The option" : `The option "${pick.text}",`;
      const comma = pick.text === undefined ? "" : ",";
      return this.#obstacle(
        "option-gone",
        (choice) => `${option} taken at choice ${choice}${comma} is no longer offered there.`,
      );
    }
    play.repeatChoice(menu, found.index, draws, null);
    this.#differs ||= found.reworded ||
      play.turns.at(play.turns.length - 1)!.pick.others !== pick.others;
    if (found.reworded) {
      this.#reworded.push({ choice: play.turns.length, text: textOf(menu.picked!.text) });
    }
    return null;
  }

  #type(menu: Menu): Obstacle | null {
    const play = this.#play;
    const { pick, draws } = this.#turnAhead()!;
    if (pick.answer === undefined) {
      const what = `asks "${textOf(menu.choices[0].text)}"`;
      return this.#obstacle(
        "option-gone",
        (choice) => `Before choice ${choice}, the story now ${what}.`,
      );
    }
    const now = menu.question && describeAnswer(menu, play.lead);
    const { files } = play;
    if (!now || (files.edited && !isSameQuestion(pick, now, this.#turnAhead(1)?.pick, files))) {
      return this.#obstacle(
        "option-gone",
        (choice) => `The question answered at choice ${choice} is no longer asked there.`,
      );
    }
    play.repeatAnswer(menu, pick.answer, draws);
    return null;
  }

  #replayTail(): Obstacle | null {
    const play = this.#play;
    const { tail } = this.#journal;
    const { shown, stands } = tail;
    this.#begin(this.#isDry ? tail.inputs : withoutFailure(tail), tail.skipped);
    for (this.#intervene(); !(stands === "after" && play.shown >= shown && this.#isUsedUp);) {
      const stop = this.#advance();
      if (this.#newCall !== null) return this.#unanswered();
      if (stop === undefined) break;
      if (stop.type === "error") return this.#isAsBefore ? null : this.#failure(stop.error);
      const isPast = this.#isPast(stop);
      if (isPast) play.pass();
      this.#intervene();
      if (!isPast && play.main.stop === stop) break;
    }
    return null;
  }

  /** Whether the game had dealt with this stop of the tail. */
  #isPast({ type }: MachineStop): boolean {
    const { shown, stands } = this.#journal.tail;
    if (type === "custom") return this.#play.main.open?.answer != null;
    if (type === "return") return stands === "ended";
    return type !== "choice" && this.#play.shown < shown;
  }

  get #isUsedUp(): boolean {
    const { open, stop } = this.#play.main;
    const owesAnswer = open?.answer != null && stop?.type !== "custom";
    return this.#calls.isUsedUp && this.#interventions.length === 0 && !owesAnswer;
  }

  /** Whether an error in the tail is just where the player was. */
  get #isAsBefore(): boolean {
    const { shown, stands } = this.#journal.tail;
    const play = this.#play;
    return stands === "failed" && !play.files.edited && play.shown === shown;
  }

  #answer({ name, cosmetic }: HostCall, args: string): Call | null {
    const play = this.#play;
    const recorded = this.#calls.claim(name, args, !play.files.edited);
    if (recorded !== null) return recorded;
    const nothing = { calls: name, with: args };
    // After the last choice nothing depends on the answer yet, so the game can give it.
    if (this.#isInTail && !this.#isDry) {
      return cosmetic && play.shown < this.#journal.tail.shown ? nothing : null;
    }
    const repeated = this.#calls.repeat(name, args);
    if (repeated !== null) return repeated;
    if (cosmetic || this.#neverGaveValue(name)) return nothing;
    // In an unchanged story, the call is a translation's own: a question about grammar, say.
    if (!play.files.edited && !this.#isDry) return null;
    this.#newCall ??= name;
    return {
      ...nothing,
      fails: { code: "host-error", message: name, file: "", line: 0, column: 0 },
    };
  }

  #neverGaveValue(name: string): boolean {
    if (this.#givesValues === null) {
      const gives = this.#givesValues = new Map();
      for (const { inputs } of [...this.#turns, this.#journal.tail]) {
        for (const call of inputs?.filter(isCall) ?? []) {
          gives.set(call.calls, gives.get(call.calls) || "gives" in call || "actions" in call);
        }
      }
    }
    return this.#givesValues.get(name) === false;
  }

  #obstacle(cause: Obstacle["cause"], word: (choice: number) => string): Obstacle {
    const index = this.#play.turns.length;
    const option = this.#turnAhead()?.pick.text;
    return { cause, choice: index + 1, message: word(index + 1), ...option && { option } };
  }

  #unanswered(): Obstacle {
    const what = `now calls \`${this.#newCall}\`, and the save has no answer to that`;
    return this.#obstacle("new-call", (choice) => `Before choice ${choice}, the story ${what}.`);
  }

  #failure(error: Diagnostic): Obstacle {
    const message = "The story has an error on the way to where play had got.";
    return { ...this.#obstacle("error", () => message), error };
  }
}
