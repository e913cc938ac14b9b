/**
 * A session is one playthrough, kept as what it started from and a journal of what came from
 * outside. Saving writes the journal; restoring, undoing and following an edit all replay it in a
 * new playthrough, which takes over only once that has gone well.
 */
import { forHost } from "../api/runs.ts";
import type { State } from "../api/state.ts";
import type { HostValue, StoryEvent } from "../api/types.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import { type Limits, withDefaults } from "../limits.ts";
import type { Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { Meter } from "../vm/meter.ts";
import { before, type Journal } from "./journal.ts";
import { Playthrough, type Story } from "./playthrough.ts";
import { replay, type Replayed } from "./replay.ts";
import { readSave, type Saved, SaveWriter } from "./save_format.ts";
import { checksumOf } from "./story_files.ts";
import type { HistoryEntry, Restored, RestoreOptions, SessionOptions } from "./types.ts";

function storyOf(code: string | Program, options: SessionOptions): Story {
  let entry = code;
  try {
    if (typeof code === "string") entry = parse(code, options.source, { limits: options.limits });
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
  }
  const name = typeof entry === "string" ? options.source || "?" : entry.source.name;
  return { entry, name, options, parsed: new Map() };
}

function checkedSeed(seed = 0): number {
  if (!Number.isFinite(seed)) throw new TypeError("A session's seed must be a finite number.");
  return seed;
}

/** A playthrough that can be saved at any moment, undone, and restored after the story is edited. */
export class Session {
  readonly #story: Story;
  readonly #limits: Limits;
  /** Started when first needed, so that restoring does not set the story up twice. */
  #current: Playthrough | null = null;
  /** After a replay that stopped short: the whole of it, good until the player makes a new choice. */
  #kept: { readonly saved: Saved; readonly choices: number } | null = null;
  #writer = new SaveWriter();

  constructor(story: string | Program, options: SessionOptions = {}) {
    checkedSeed(options.seed);
    this.#limits = withDefaults(options.limits);
    this.#story = storyOf(story, { ...options });
  }

  get #play(): Playthrough {
    if (this.#current === null) this.restart();
    return this.#current!;
  }

  /** The branch that the story plays in. It is a new one after each restart, undo and restore. */
  get state(): State {
    return this.#play.state;
  }

  get seed(): number {
    return this.#current?.seed ?? checkedSeed(this.#story.options.seed);
  }

  /** Whether `step` has an event to give. */
  get active(): boolean {
    return this.#current?.active ?? true;
  }

  /** The number of each option chosen so far, counted from 1. */
  get choices(): number[] {
    return this.#current?.choices() ?? [];
  }

  /** The last lines and chosen options, oldest first. */
  get history(): HistoryEntry[] {
    return this.#current?.history ?? [];
  }

  /** Runs the story to its next event, as `State.step` does. Its end merges its branch. */
  step(): StoryEvent;
  step(budget: number | undefined): StoryEvent | undefined;
  step(budget = Infinity): StoryEvent | undefined {
    this.#ensureAtRest("stepped");
    if (!this.active) throw new Error("This story has ended: undo, restart or restore first.");
    return this.#play.step(budget);
  }

  /** Evaluates code where the story stands. It changes nothing, and is not journalled. */
  peek(code: string | Program): HostValue {
    return this.#play.peek(code);
  }

  /** Starts again from the session's first persistent data. */
  restart(seed: number | undefined = this.#story.options.seed): void {
    this.#start(checkedSeed(seed), this.#story.options.data ?? null);
  }

  /** Gives up the journal, and starts from the persistent data as last merged. */
  fallBack(): void {
    const { journal, data } = this.#saved();
    this.#start(journal.seed, data);
  }

  /** Takes back the last `count` choices, or all if there are fewer. False if there are none. */
  undo(count = 1): boolean {
    if (this.#current === null || !(count >= 1)) return false;
    this.#ensureAtRest("undone");
    const journal = this.#current.journal();
    if (journal.turns.length === 0) return false;
    const index = Math.max(0, journal.turns.length - Math.floor(count));
    const earlier = before(journal, index);
    this.#adopt(this.#standingAtObstacle(replay(this.#story, earlier), earlier));
    return true;
  }

  /** The session as JSON text. */
  save(): string {
    const saved = this.#saved();
    if (!this.#writer.continues(saved.journal.turns)) this.#writer = new SaveWriter();
    return this.#onSave(() => this.#writer.write(saved, this.#limits));
  }

  /**
   * Goes to where a save, or another session, had got. A save that cannot be read or belongs to
   * another story is an `AnselmeError`, and changes nothing.
   */
  restore(from: string | Session, { fallBack = true }: RestoreOptions = {}): Restored {
    this.#ensureAtRest("restored");
    const saved = from instanceof Session
      ? from.#saved()
      : this.#onSave(() => readSave(from, this.#limits));
    const { journal, data } = saved;
    const isStranger = this.#isRenamedAndEdited(journal);
    if (isStranger && journal.turns.length === 0) this.#refuse(journal);
    const replayed = replay(this.#story, journal);
    const { play, differs, reworded, obstacle } = replayed;
    if (obstacle === null) {
      this.#adopt(play);
      return { outcome: differs ? "replayed" : "exact", reworded };
    }
    if (isStranger) this.#refuse(journal);
    if (fallBack && obstacle.cause !== "error") {
      this.#start(journal.seed, data);
      return { outcome: "checkpoints", reworded: [], obstacle };
    }
    this.#adopt(this.#standingAtObstacle(replayed, journal));
    // The turns are copied, since the session that they come from may play on.
    const whole = { ...journal, turns: journal.turns.slice() };
    this.#kept = { saved: { journal: whole, data }, choices: obstacle.choice - 1 };
    return { outcome: "stopped", reworded, obstacle };
  }

  /** A call without an answer ends its replay, so the story is led there again to ask the game. */
  #standingAtObstacle({ play, obstacle }: Replayed, journal: Journal): Playthrough {
    if (obstacle?.cause !== "new-call") return play;
    return replay(this.#story, before(journal, obstacle.choice - 1)).play;
  }

  #isRenamedAndEdited({ story, files }: Journal): boolean {
    const { entry, name } = this.#story;
    return story !== name && (typeof entry === "string" || files.get(story) !== checksumOf(entry));
  }

  #refuse({ story }: Journal): never {
    return this.#onSave(() => {
      throw new Fault(
        "save-other-story",
        `This save belongs to the story "${story}", not to "${this.#story.name}".`,
      );
    });
  }

  #start(seed: number, start: string | null): void {
    this.#ensureAtRest("restarted");
    const origin = { story: this.#story.name, files: new Map(), seed, start };
    this.#adopt(new Playthrough(this.#story, origin, false));
  }

  #adopt(play: Playthrough): void {
    this.#current = play;
    this.#kept = null;
  }

  #saved(): Saved {
    this.#ensureAtRest("saved");
    const journal = this.#play.journal();
    if (this.#kept?.choices === journal.turns.length) return this.#kept.saved;
    return { journal, data: this.#play.root.save() };
  }

  #ensureAtRest(done: string): void {
    if (!this.#current?.recorder.isInCall) return;
    throw new Error(
      `A session cannot be ${done} while its story is calling the game: return \`this.pause(…)\`, and do it at that event.`,
    );
  }

  #onSave<T>(work: () => T): T {
    return forHost({ meter: new Meter(this.#limits) }, "save", work);
  }
}
