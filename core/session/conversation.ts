/** A script that plays beside a session's story, on the same variables, and is in the same save. */
import { ensureCode, ensureType } from "../api/misuse.ts";
import { forHost, scriptFor } from "../api/runs.ts";
import type { HostValue, RunOptions, StoryEvent } from "../api/types.ts";
import { writeStack } from "../library/modules/scene/scenes.ts";
import { destination } from "../library/modules/scene/transitions.ts";
import type { Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import type { Machine } from "../vm/machine.ts";
import type { Playthrough } from "./playthrough.ts";
import { sceneScript, Track } from "./track.ts";

/** What a conversation needs of its session. */
export interface Stepper {
  play(): Playthrough;
  /** Throws if the story is calling the game. `done` says what cannot be done then. */
  ensureAtRest(done: string): void;
  step(track: Track, budget: number): StoryEvent | undefined;
  stepAsync(track: Track): Promise<StoryEvent>;
}

/** Puts a script's first frames in the place of the closure that makes them, which no save can hold. */
function begin(machine: Machine): void {
  const { continuation, args } = machine.frame!;
  machine.frame = null;
  machine.pending = continuation!(null, machine, args as never);
}

/** It goes by its name, so it stays good through an undo or a restore. */
export class Conversation {
  readonly name: string;
  readonly #session: Stepper;

  constructor(name: string, session: Stepper) {
    this.name = name;
    this.#session = session;
  }

  get #track(): Track {
    return this.#session.play().conversations.get(this.name) ?? new Track(this.name);
  }

  /** Whether `step` has an event to give. */
  get active(): boolean {
    return this.#session.play().isActive(this.#track);
  }

  /** Sets up a script, which sees the story's exports and the game's globals. A syntax error is thrown. */
  run(
    code: string | Program,
    { source = this.name, tags }: Omit<RunOptions, "workspace"> = {},
  ): void {
    ensureCode(code);
    this.#open(({ branch, story: { limits } }) => {
      const program = typeof code === "string" ? parse(code, source, { limits }) : code;
      return scriptFor(branch, program, { source, tags }, branch.runtime.global);
    });
  }

  /** Sets up a scene that the story has defined, with these arguments. */
  start(scene: string, ...args: unknown[]): void {
    ensureType("The name of a scene", scene, "string");
    this.#open(({ branch }) =>
      forHost(branch, "value", () => {
        destination(branch, scene, args.map(() => null));
        return sceneScript(branch, scene, args);
      })
    );
  }

  #open(script: (play: Playthrough) => Machine): void {
    this.#session.ensureAtRest("given a new conversation");
    if (this.active) {
      throw new Error(
        `The conversation "${this.name}" is still active: finish or interrupt it first.`,
      );
    }
    const play = this.#session.play();
    if (play.marker.serial === 0) {
      throw new Error(
        "Step the session before you open a conversation, so that its story defines what that needs.",
      );
    }
    const machine = script(play);
    const track = Object.assign(new Track(this.name), { machine });
    play.within(track, () => {
      writeStack(play.branch, []);
      forHost(play.branch, this.name, () => begin(machine));
    });
    play.conversations.set(this.name, track);
    play.hasConversed = true;
    play.recorder.noteGap();
  }

  step(): StoryEvent;
  step(budget: number | undefined): StoryEvent | undefined;
  step(budget = Infinity): StoryEvent | undefined {
    return this.#session.step(this.#track, budget);
  }

  stepAsync(): Promise<StoryEvent> {
    return this.#session.stepAsync(this.#track);
  }

  /** Ends it where it stands. What it has changed stays. */
  interrupt(): void {
    this.#session.ensureAtRest("rid of a conversation");
    const play = this.#session.play();
    const track = this.#track;
    track.leaveStop();
    track.machine = null;
    play.conversations.delete(this.name);
    play.recorder.noteGap();
  }

  /** Evaluates code where it stands, and leaves no trace. */
  peek(code: string | Program): HostValue {
    return this.#session.play().peek(this.#track, code);
  }
}
