/**
 * A session is one playthrough, which can be saved, undone and carried over an update. Restoring
 * and undoing make a new playthrough, which takes over only once that has gone well.
 */
import { ensureCode, ensureType } from "../api/misuse.ts";
import { Observers } from "../api/observers.ts";
import { forHost } from "../api/runs.ts";
import { inside, type State } from "../api/state.ts";
import type { HostValue, Listener, StoryEvent, TextLine, VariableOptions } from "../api/types.ts";
import { isImported } from "../save/imported.ts";
import type { Program } from "../syntax/ast.ts";
import { Meter } from "../vm/meter.ts";
import { musicIn } from "../vm/music.ts";
import { Conversation, type Stepper } from "./conversation.ts";
import { Playthrough } from "./playthrough.ts";
import { restoreImported, Restorer } from "./restoring.ts";
import { readSave, type Saved, SaveWriter } from "./save_format.ts";
import { statusBarOf } from "./status_bar.ts";
import { PendingFile, Story } from "./story.ts";
import type { Track } from "./track.ts";
import type { Turn } from "./turns.ts";
import type {
  AsyncSessionOptions,
  HistoryEntry,
  Restored,
  RestoreOptions,
  SessionTranslation,
} from "./types.ts";
import { undoneTo } from "./undoing.ts";

function checkedSeed(seed = 0): number {
  if (!Number.isFinite(seed)) throw new TypeError("A session's seed must be a finite number.");
  return seed;
}

function ensureOptions(
  { seed, id, version, migrate, scene, translation }: AsyncSessionOptions,
): void {
  checkedSeed(seed);
  if (id !== undefined) ensureType("The option `id`", id, "string");
  if (scene !== undefined) ensureType("The option `scene`", scene, "string");
  if (migrate !== undefined) ensureType("The option `migrate`", migrate, "function");
  if (version !== undefined && !Number.isFinite(version)) {
    ensureType("The option `version`", version, "string");
  }
  if (translation !== undefined) ensureCode(translation?.code);
}

/** After a restore that stopped short: the whole save, good until the player makes a new choice. */
interface Kept {
  readonly saved: Saved;
  readonly text: string | null;
  readonly choices: number;
}

/** A playthrough that can be saved at any moment, undone, and restored after the story is edited. */
export class Session {
  #story: Story;
  /** Started when first needed, so that restoring does not set the story up twice. */
  #current: Playthrough | null = null;
  #kept: Kept | null = null;
  readonly #writer = new SaveWriter();
  readonly #observers = new Observers();
  /** The scripts for which `stepAsync` waits. */
  readonly #awaited = new Set<Track>();
  readonly #stepper: Stepper = {
    play: () => this.#play,
    ensureAtRest: (done) => this.#ensureAtRest(done),
    step: (track, budget) => this.#step(track, budget, false),
    stepAsync: (track) => this.#stepAsync(track),
  };

  constructor(story: string | Program, options: AsyncSessionOptions = {}) {
    ensureCode(story);
    ensureOptions(options);
    this.#story = new Story(story, { ...options });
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
    return this.#current?.origin.seed ?? checkedSeed(this.#story.options.seed);
  }

  /** Whether `step` has an event to give. */
  get active(): boolean {
    return this.#current?.isActive(this.#current.main) ?? true;
  }

  /** The number of each option chosen so far, counted from 1, and 0 for each typed answer. */
  get choices(): number[] {
    return this.#turns.map(({ pick }) => pick.answer === undefined ? pick.index + 1 : 0);
  }

  /** What has been typed at each question so far, refused answers included. */
  get answers(): string[] {
    return this.#turns.flatMap(({ pick }) => pick.answer ?? []);
  }

  get #turns(): Turn[] {
    return this.#onSave(() => this.#current?.journal().turns.from(0) ?? []);
  }

  /** The last lines and chosen options, oldest first. */
  get history(): HistoryEntry[] {
    return this.#current?.history ?? [];
  }

  /** The lines of the story's `status bar` as they now read. Asking changes nothing. */
  get statusBar(): TextLine[] {
    const play = this.#current;
    return play?.recorder.within(false, () => statusBarOf(play.state)) ?? [];
  }

  /** The last `music` tag that was shown, unless that stopped the music. */
  get music(): string | null {
    return this.#current && musicIn(this.#current.branch);
  }

  /** Runs the story to its next event, as `State.step` does. Its end merges its branch. */
  step(): StoryEvent;
  step(budget: number | undefined): StoryEvent | undefined;
  step(budget = Infinity): StoryEvent | undefined {
    return this.#step(this.#play.main, budget, false);
  }

  /** `step`, which waits for the functions and the loader when they return a promise. */
  stepAsync(): Promise<StoryEvent> {
    return this.#stepAsync(this.#play.main);
  }

  #step(track: Track, budget: number, awaits: boolean): StoryEvent | undefined {
    this.#ensureAtRest("stepped");
    if (this.#awaited.has(track)) {
      throw new Error("Await the last `stepAsync()` before the next step.");
    }
    if (this.#play.isActive(track)) return this.#play.step(track, budget, awaits);
    throw new Error(
      track.name === ""
        ? "This story has ended: undo, restart or restore first."
        : `The conversation "${track.name}" is not active: call \`run\` or \`start\` first.`,
    );
  }

  async #stepAsync(track: Track): Promise<StoryEvent> {
    for (const play = this.#play;;) {
      const event = this.#step(track, Infinity, true);
      if (event !== undefined) return event;
      this.#awaited.add(track);
      await play.settle(track);
      this.#awaited.delete(track);
      if (play !== this.#current || track.stop === null) return { type: "interrupt" };
    }
  }

  /** The conversation of this name, whether or not it is active. */
  conversation(name: string): Conversation {
    ensureType("The name of a conversation", name, "string");
    if (name === "") throw new TypeError("A conversation needs a name.");
    return new Conversation(name, this.#stepper);
  }

  /** The names of those that are active. */
  get conversations(): string[] {
    return this.#current?.tracks.slice(1).map(({ name }) => name) ?? [];
  }

  /** Evaluates code where the story stands. It changes nothing, and is not journalled. */
  peek(code: string | Program): HostValue {
    return this.#play.peek(this.#play.main, code);
  }

  /** As on `State`. */
  get(name: string, options?: VariableOptions): HostValue {
    return this.state.get(name, options);
  }

  set(name: string, value: unknown, options?: VariableOptions): void {
    this.state.set(name, value, options);
  }

  /** As on `State`, and it goes on through a restart, an undo and a restore. */
  observe(name: string, listener: Listener, options: VariableOptions = {}): () => void {
    ensureType("A name", name, "string");
    ensureType("A listener", listener, "function");
    return this.#observers.add(() => inside.look(this.state, name, options), listener);
  }

  /** Starts again from the session's first persistent data. */
  restart(seed: number | undefined = this.#story.options.seed): void {
    this.#start(checkedSeed(seed), this.#story.options.data ?? null);
  }

  /** Gives up the place, and starts from the persistent data as last merged. */
  fallBack(): void {
    this.#ensureAtRest("restarted");
    const { journal, data } = this.#keptSave?.saved ??
      { journal: this.#play.origin, data: this.#play.root.save() };
    this.#start(journal.seed, data);
  }

  /** Takes back the last `count` choices, or as many as it can. False if it can take back none. */
  undo(count = 1): boolean {
    const current = this.#current;
    if (current === null || !(count >= 1)) return false;
    this.#ensureAtRest("undone");
    const journal = current.journal();
    if (journal.turns.length === 0) return false;
    const { marker } = current;
    // The menu at which an option is picked is only marked once the story goes on.
    if (current.main.pickedMenu !== null) marker.mark(true, true);
    const saved = {
      id: null,
      journal,
      data: "",
      present: null,
      moments: marker.timeline.moments,
      hasPlaces: true,
      counter: marker.numbering.counter,
    };
    const play = this.#onSave(() =>
      undoneTo(this.#story, saved, Math.max(0, journal.turns.length - Math.floor(count)))
    );
    if (play === null) return false;
    play.scrollback.extend(current.scrollback);
    this.#adopt(play);
    return true;
  }

  /** Goes on in another language, or with null in the story's own. A waiting event is sent again. */
  translate(translation: SessionTranslation | null): void {
    this.#ensureAtRest("translated");
    if (translation !== null) ensureCode(translation?.code);
    const old = this.#story.translation;
    const [saved, kept] = [this.#current && this.#saved(), this.#keptSave];
    this.#story.translation = translation;
    try {
      if (saved !== null) this.#restore(saved, kept?.text ?? null, { fallBack: kept === null });
    } catch (error) {
      this.#story.translation = old;
      throw error;
    }
  }

  /** The translation that it plays in, if any. */
  get translation(): SessionTranslation | null {
    return this.#story.translation;
  }

  /**
   * Goes on in an edited story, as a new session would after `restore(this, { replay: true })`, but
   * observers and conversations stay good. `changes` replace those options. A failure changes nothing.
   */
  reload(story: string | Program, changes: AsyncSessionOptions = {}): Restored {
    this.#ensureAtRest("reloaded");
    ensureCode(story);
    ensureOptions(changes);
    const [old, saved, kept] = [this.#story, this.#saved(), this.#keptSave];
    const translation = old.translation ?? undefined;
    this.#story = new Story(story, { ...old.options, translation, ...changes });
    try {
      return this.#restore(saved, kept?.text ?? null, { replay: true });
    } finally {
      this.#story = this.#play.story;
    }
  }

  /** The session as JSON text. */
  save(): string {
    const saved = this.#saved();
    return this.#keptSave?.text ??
      this.#onSave(() => this.#writer.write(saved, this.#story.limits));
  }

  /**
   * Goes to where a save, or another session, had got. A save that cannot be read or belongs to
   * another story is an `AnselmeError`, and changes nothing.
   */
  restore(from: string | Session, options: RestoreOptions = {}): Restored {
    this.#ensureAtRest("restored");
    if (!(from instanceof Session)) {
      if (isImported(from)) {
        const { play, restored } = restoreImported(this.#story, from, this.seed);
        this.#adopt(play);
        return restored;
      }
      return this.#restore(this.#onSave(() => readSave(from, this.#story.limits)), from, options);
    }
    return this.#restore(from.#saved(), from.#keptSave?.text ?? null, {
      replay: options.fallBack === false,
      ...options,
    });
  }

  /** `restore`, which waits for a loader that returns promises. */
  async restoreAsync(from: string | Session, options?: RestoreOptions): Promise<Restored> {
    for (;;) {
      let pending;
      this.#story.awaits = true;
      try {
        return this.restore(from, options);
      } catch (error) {
        if (!(error instanceof PendingFile)) throw error;
        pending = error.promise;
      } finally {
        this.#story.awaits = false;
      }
      await pending;
    }
  }

  #restore(saved: Saved, text: string | null, options: RestoreOptions): Restored {
    const { play, restored } = this.#onSave(() =>
      new Restorer(this.#story, saved, options.fallBack ?? true).restore(options)
    );
    const choices = play.journal().turns.length;
    this.#adopt(
      play,
      restored.outcome === "stopped" ? { saved: { ...saved }, text, choices } : null,
    );
    return restored;
  }

  #start(seed: number, start: string | null): void {
    this.#ensureAtRest("restarted");
    const { name, options: { scene = null } } = this.#story;
    this.#adopt(
      new Playthrough(this.#story, { story: name, files: new Map(), seed, start, scene }, false)
        .begin(),
    );
  }

  #adopt(play: Playthrough, kept: Kept | null = null): void {
    // An event of the playthrough that is given up must not be answered any more.
    this.#current?.tracks.forEach((track) => track.leaveStop());
    this.#current = play;
    this.#kept = kept;
    play.isQuiet = false;
    const family = inside.family(play.state);
    family.observers.include(this.#observers);
    family.settle(play.branch);
  }

  get #keptSave(): Kept | null {
    return this.#kept !== null && this.#kept.choices === this.#play.journal().turns.length
      ? this.#kept
      : null;
  }

  #saved(): Saved {
    this.#ensureAtRest("saved");
    const play = this.#play;
    const { marker } = play;
    let places: ReturnType<typeof marker.moments> | undefined;
    // A replay that succeeds needs no snapshot. It must be asked for before the story goes on.
    const taken = (): NonNullable<typeof places> => places ??= this.#onSave(() => marker.moments());
    return this.#keptSave?.saved ?? this.#onSave(() => ({
      id: this.#story.options.id ?? null,
      journal: play.journal(),
      data: play.root.save(),
      get present(): Saved["present"] {
        return taken().present;
      },
      get moments(): Saved["moments"] {
        return taken().moments;
      },
      hasPlaces: marker.timeline.moments.length > 0 || taken().present !== null,
      counter: marker.numbering.counter,
    }));
  }

  #ensureAtRest(done: string): void {
    if (!this.#current?.recorder.isInCall) return;
    throw new Error(
      `A session cannot be ${done} while its story is calling the game: return \`this.pause(…)\`, and do it at that event.`,
    );
  }

  #onSave<T>(work: () => T): T {
    return forHost({ meter: new Meter(this.#story.limits) }, "save", work);
  }
}
