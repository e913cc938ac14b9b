/**
 * One run of a story, from its start or from a snapshot, which writes its journal as it goes. It
 * does so in a replay too, so after an edit the journal describes the story as it is now.
 */
import { eventFor, type MachineStop } from "../api/events.ts";
import { answerWhenSettled, waitsForPromise } from "../api/promises.ts";
import { inside, State } from "../api/state.ts";
import type { HostValue, StoryEvent } from "../api/types.ts";
import { AnselmeError, type Diagnostic, type Problem } from "../diagnostics/diagnostic.ts";
import { isProgram } from "../files/loader.ts";
import type { HistoryItem } from "../snapshot/snapshot.ts";
import type { Program } from "../syntax/ast.ts";
import { Source } from "../syntax/source.ts";
import type { Late } from "../update/defining.ts";
import { defineAll } from "../update/update.ts";
import type { Branch } from "../vm/branch.ts";
import type { Menu } from "../vm/buffer.ts";
import { giveAnswer } from "../vm/questions.ts";
import { seededRandom } from "../vm/random.ts";
import type { Text } from "../vm/values/value.ts";
import { describeAnswer } from "./answers.ts";
import { Bulk } from "./bulk.ts";
import { Dice } from "./dice.ts";
import { describe, type Fingerprint, leadOf, NONE } from "./fingerprint.ts";
import { InputRecorder } from "./input_recorder.ts";
import type { Input } from "./inputs.ts";
import type { Journal, Tail } from "./journal.ts";
import { Marker } from "./marker.ts";
import { scopesToPeekIn } from "./peek.ts";
import { RecordedState } from "./recorded_state.ts";
import { itemsOfPick, Scrollback } from "./scrollback.ts";
import type { Story } from "./story.ts";
import { StoryFiles } from "./story_files.ts";
import { sceneScript, Track } from "./track.ts";
import { type Turn, Turns } from "./turns.ts";
import type { HistoryEntry } from "./types.ts";

export type Origin = Pick<Journal, "story" | "files" | "seed" | "start" | "scene">;

const NO_INPUTS: readonly Input[] = [];
const SCROLLBACK = 200;

function notingAnswer(event: StoryEvent & { type: "custom" }, track: Track): StoryEvent {
  const noting = <T>(answer: (value: T) => void) => (value: T): void => {
    answer(value);
    track.isAnswered = true;
  };
  return { ...event, resolve: noting(event.resolve), reject: noting(event.reject) };
}

export class Playthrough {
  readonly story: Story;
  readonly origin: Origin;
  readonly root: State;
  readonly state: RecordedState;
  readonly branch: Branch;
  readonly recorder: InputRecorder;
  readonly files: StoryFiles;
  readonly dice: Dice;
  readonly scrollback: Scrollback;
  readonly marker: Marker;
  readonly main: Track = new Track("");
  readonly conversations: Map<string, Track> = new Map();
  turns: Turns = Turns.NONE;
  /** See `Journal`. */
  since = 0;
  bulk: Bulk = new Bulk(0);
  busiest = 0;
  hasConversed = false;
  /** Whether `print` prints nothing. */
  isQuiet: boolean;
  /** Since the last choice: the text and interrupt events passed, all events, and the steps taken. */
  shown = 0;
  events = 0;
  spent = 0;
  /** The last line since the last choice. */
  lead: Text | null = null;
  /** The track whose script the state has. */
  #current = this.main;
  readonly #alone = [this.main];
  /** The journal with the option that is picked, as long as that is the same. */
  #picked: { readonly turn: Turn; readonly inputs: number; readonly turns: Turns } | null = null;

  /** Sets the story up. Then `begin` it, or put a snapshot in. */
  constructor(story: Story, origin: Origin, isQuiet = true) {
    const { setup, load, print, scrollback = SCROLLBACK } = story.options;
    const { translation } = this.story = story;
    this.origin = {
      story: origin.story,
      files: origin.files,
      seed: origin.seed,
      start: origin.start,
      scene: origin.scene,
    };
    this.isQuiet = isQuiet;
    this.files = new StoryFiles(origin.files);
    this.scrollback = new Scrollback(scrollback);
    const dice = this.dice = new Dice(origin.seed);
    // What the game runs on the side is not replayed, so it must not use up the story's numbers.
    const spare = seededRandom(origin.seed + 1);
    let recorder: InputRecorder | null = null;
    this.root = new State({
      ...story.options,
      locale: translation?.locale ?? story.options.locale,
      random: (min, max) =>
        recorder?.isReplayable === false ? spare(min, max) : dice.roll(min, max),
      load: load &&
        ((path, from) => this.#load(path, from, recorder?.isReplayable ?? false) as Program),
      print: print && ((text) => this.isQuiet || print(text)),
    });
    setup?.(this.root);
    if (translation !== null) this.root.eval(translation.code, { source: translation.source });
    this.state = new RecordedState(this.root);
    this.branch = inside.branch(this.state);
    this.main.buffer = this.branch.buffer;
    this.recorder = recorder = new InputRecorder(this.state, this.main);
    this.marker = new Marker(this);
    recorder.isReplayable = false;
    recorder.onInterrupt = () => this.#leaveStop();
    recorder.onFlood = () => this.marker.cutInputs();
  }

  #load(path: string, from: string, isStory: boolean): unknown {
    const found = this.story.load(path, from);
    if (isStory && isProgram(found)) this.files.add(found);
    return found;
  }

  begin(): this {
    const { story: { entry, name }, origin: { start, story, scene }, branch, state } = this;
    if (start !== null) this.root.load(start);
    this.recorder.restart([], 0);
    if (typeof entry !== "string") this.files.add(entry, story);
    if (scene === null || typeof entry === "string") {
      State.prototype.run.call(state, entry, { source: name });
    } else {
      inside.setScript(state, sceneScript(branch, scene, [], () => this.#define(entry)));
    }
    return this;
  }

  /** The branches that this merges are no gap in the journal: every replay merges them too. */
  #define(entry: Program): readonly Late[] {
    const { log } = this.marker;
    const { onForeignChange } = log;
    log.onForeignChange = () => {};
    try {
      return defineAll(entry, this.branch, log.files);
    } finally {
      log.onForeignChange = onForeignChange;
    }
  }

  /** Each script that is under way, the story's own first. */
  get tracks(): readonly Track[] {
    this.#current.machine = inside.script(this.state);
    if (this.conversations.size === 0) return this.#alone;
    return [this.main, ...[...this.conversations.values()].filter((track) => this.isActive(track))];
  }

  isActive(track: Track): boolean {
    const hasScript = track === this.#current ? this.state.active : track.machine !== null;
    return hasScript || (track.stop !== null && !track.isDelivered);
  }

  /** Does `work` with the script, the waiting lines and the scenes of a conversation in the state. */
  within<T>(track: Track, work: () => T): T {
    const outer = this.#current;
    if (track === outer) return work();
    this.#turnTo(track);
    try {
      return work();
    } finally {
      this.#turnTo(outer);
    }
  }

  #turnTo(track: Track): void {
    this.#current.machine = inside.script(this.state);
    this.#current = this.recorder.track = track;
    inside.setScript(this.state, track.machine);
    this.branch.buffer = track.buffer;
    this.branch.conversation = track.name;
  }

  get history(): HistoryEntry[] {
    const picked = this.tracks.flatMap(({ pickedMenu, name }): HistoryItem[] =>
      pickedMenu === null ? [] : itemsOfPick(pickedMenu, name)
    );
    return this.scrollback.entries(this.branch, picked);
  }

  step(track: Track, budget: number, awaits = false): StoryEvent | undefined {
    while (track.stop === null || track.isDelivered) {
      const stop = track === this.#current
        ? this.advance(budget, awaits)
        : this.#advanceIn(track, budget, awaits);
      if (stop === undefined) break;
      if (stop.type === "custom" && track.open?.answer) this.pass(track);
    }
    // If a listener throws, the event is still there for the next step.
    inside.family(this.state).settle(this.branch);
    const { stop } = track;
    if (waitsForPromise(stop ?? undefined) && !awaits) {
      throw new Error("The story waits for a promise: use `stepAsync()`.");
    }
    if (stop === null || waitsForPromise(stop)) {
      return this.isActive(track) ? undefined : { type: "interrupt" };
    }
    this.pass(track);
    const event = eventFor(stop, this.branch, track.waitsAt);
    return event.type === "custom" && stop.type !== "choice" ? notingAnswer(event, track) : event;
  }

  #advanceIn(track: Track, budget: number, awaits: boolean): MachineStop | undefined {
    return this.within(track, () => this.advance(budget, awaits));
  }

  /** Waits for the promise that a script stands at, if it does. */
  async settle(track: Track): Promise<void> {
    const stop = track.stop ?? undefined;
    if (!waitsForPromise(stop)) return;
    await answerWhenSettled(stop);
    if (track.stop === stop) track.isDelivered = track.isAnswered = true;
  }

  /** Goes on to the next stop, with the choice or answer that the last one was given. */
  advance(budget: number, awaits = false): MachineStop | undefined {
    const { recorder, branch: { meter } } = this;
    const track = this.#current;
    const menu = track.pickedMenu;
    // The order of steps in several scripts is nothing that a journal holds.
    if (track !== this.main) recorder.noteGap();
    if (track.stop !== null) this.marker.mark(menu !== null);
    if (menu !== null) this.#endTurn(menu, this.#turnAt(menu));
    else if (track.stop?.type === "custom") recorder.closePause();
    if (track !== this.main) recorder.noteGap();
    if (this.state.active) this.#leaveStop();
    let stop: MachineStop | undefined;
    recorder.isReplayable = true;
    try {
      stop = inside.advance(this.state, budget, awaits);
    } finally {
      recorder.isReplayable = false;
    }
    if (stop === undefined || waitsForPromise(stop)) return stop && (track.stop = stop);
    this.spent += meter.limits.steps - meter.fuel + 1;
    meter.fuel = meter.limits.steps;
    if (stop.type === "return") this.branch.merge();
    if (stop.type !== "choice") this.events++;
    this.marker.serial++;
    recorder.at = stop.type === "choice" ? "menu" : this.events;
    return track.stop = stop;
  }

  /** Ends the story with an error of the session's own, placed at the last line shown. */
  abort(problem: Problem): MachineStop {
    const { source, at } = this.lead?.site?.node ??
      { source: new Source("", this.story.name), at: 0 };
    return this.fail(source.diagnostic(problem, at));
  }

  fail(error: Diagnostic): MachineStop {
    inside.setScript(this.state, null);
    this.#leaveStop();
    return this.main.stop = { type: "error", error };
  }

  #leaveStop(): void {
    this.#current.leaveStop();
    this.#picked = null;
    this.recorder.at = this.events;
  }

  /** Counts the stop as seen. */
  pass(track: Track = this.main): void {
    const stop = track.stop!;
    track.isDelivered = true;
    if (stop.type === "custom" && track.open?.answer) this.recorder.answerPause(track);
    if (stop.type === "text" || stop.type === "interrupt") this.shown++;
    if (stop.type !== "text") return;
    for (let at = 0; at < stop.texts.length; at++) {
      this.scrollback.add(["line", this.lead = stop.texts[at], track.name]);
    }
  }

  #inputsSoFar(): readonly Input[] | null {
    const { inputs, skipped } = this.recorder;
    return skipped > 0 ? null : inputs.length === 0 ? NO_INPUTS : inputs.slice();
  }

  #turnAt(menu: Menu): Turn {
    const { choices, picked, question } = menu;
    const index = choices.indexOf(picked!);
    const known = this.#picked;
    if (
      this.#current === this.main && known?.turn.pick.index === index &&
      known.turn.pick.answer === question?.typed && known.inputs === this.recorder.count
    ) return known.turn;
    return {
      inputs: this.#inputsSoFar(),
      pick: question ? describeAnswer(menu, this.lead) : describe(choices, index, this.lead),
      draws: this.dice.draws,
    };
  }

  /** Takes an option as the journal says. Without a `pick` that still holds, it is described anew. */
  repeatChoice(menu: Menu, index: number, draws: number, pick: Fingerprint | null): void {
    menu.picked = menu.choices[index];
    pick ??= describe(menu.choices, index, this.lead);
    this.marker.mark(true);
    this.#endTurn(menu, { inputs: this.#inputsSoFar(), pick, draws });
  }

  repeatAnswer(menu: Menu, answer: string, draws: number): void {
    giveAnswer(menu, answer);
    this.repeatChoice(menu, 0, draws, describeAnswer(menu, this.lead));
  }

  #endTurn(menu: Menu, turn: Turn): void {
    const inputs = turn.inputs && this.bulk.keep(turn.inputs);
    const isKnown = this.#picked?.turn === turn && inputs === turn.inputs;
    this.turns = isKnown
      ? this.#picked!.turns
      : this.turns.with(inputs === turn.inputs ? turn : { ...turn, inputs });
    this.dice.endTurn(turn.draws);
    for (const item of itemsOfPick(menu, this.#current.name)) this.scrollback.add(item);
    this.busiest = Math.max(this.busiest, this.spent);
    this.recorder.restart([], 0);
    this.shown = this.spent = this.events = 0;
    this.lead = null;
    this.marker.serial++;
    this.#leaveStop();
  }

  /** An option of the story's own that is picked counts, though its body has not yet run. */
  #turnsSoFar(): Turns {
    const menu = this.main.pickedMenu;
    if (menu === null) return this.turns;
    const turn = this.#turnAt(menu);
    // The same list each time while nothing changes, by which a save knows that it has spelt it.
    if (this.#picked?.turn !== turn) {
      this.#picked = { turn, inputs: this.recorder.count, turns: this.turns.with(turn) };
    }
    return this.#picked.turns;
  }

  journal(): Journal {
    const turns = this.#turnsSoFar();
    const { recorder } = this;
    return {
      ...this.origin,
      story: this.story.name,
      files: this.files.checksums(),
      busiest: Math.max(this.busiest, this.spent),
      since: this.since,
      bulk: this.bulk.spent,
      hasConversed: this.hasConversed,
      turns,
      tail: turns !== this.turns
        ? { inputs: NO_INPUTS, skipped: 0, shown: 0, lead: NONE, stands: "after" }
        : {
          inputs: recorder.snapshot(this.main),
          skipped: recorder.skipped,
          shown: this.shown,
          lead: leadOf(this.lead),
          stands: this.#stands(),
        },
    };
  }

  #stands(): Tail["stands"] {
    const { stop, isDelivered, isAnswered } = this.main;
    if (stop === null) return "after";
    const { type } = stop;
    if (type === "error") return "failed";
    if (!isDelivered) return "waiting";
    if (type === "return") return "ended";
    return type === "text" || type === "interrupt" || isAnswered ? "after" : "waiting";
  }

  /** Evaluates code where a script stands, in a branch that is then dropped. */
  peek(track: Track, code: string | Program): HostValue {
    const scopes = this.within(
      track,
      () => scopesToPeekIn(track, inside.currentScope(this.state), this.marker.files),
    );
    for (const [index, scope] of scopes.entries()) {
      const aside = this.state.branch("peek");
      inside.branch(aside).conversation = track.name;
      try {
        return this.recorder.within(false, () => inside.evaluate(aside, code, scope));
      } catch (error) {
        const isUnknown = error instanceof AnselmeError &&
          error.diagnostic.code === "undefined-name";
        if (!isUnknown || index === scopes.length - 1) throw error;
      }
    }
    return null;
  }
}
