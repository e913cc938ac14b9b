/** What `run`, `play` and `watch` do with a `Session`, whatever shows it. */
import { type ChoiceEvent, type Restored, Session } from "../../mod.ts";
import {
  describeDisabled,
  type Prompting,
  type Response,
  responsesOf,
  type Resumed,
} from "../../core/tools/mod.ts";
import { newsOf } from "../../web/resumed.ts";
import { type Words, wordsFor } from "../../web/words.ts";
import { UsageError } from "../io/exit.ts";
import { isSameFile } from "../story/identity.ts";
import type { Story } from "../story/story.ts";

export interface PlayOptions {
  /** The file to resume from and to save to. */
  readonly save?: string;
  /** Answers to the first choices, from 1. */
  readonly choose?: readonly number[];
  /** Answers to the first questions. */
  readonly answer?: readonly string[];
  /** The file for a transcript. */
  readonly record?: string;
  readonly force?: boolean;
}

/** Enough to get past the search for the scene, which is the first thing that is done. */
const STEPS_TO_SCENE = 100;

/**
 * Throws an `AnselmeError` if the entry does not parse, and a `UsageError` if it has no such scene
 * as was asked for. The story is set up at its first use.
 */
export function startSession(story: Story): Session {
  const { id, scene } = story.settings;
  const options = { ...story.stateOptions(), setup: story.prepare.bind(story), id, scene };
  if (scene !== undefined) {
    const first = new Session(story.program(), { ...options, print() {} }).step(STEPS_TO_SCENE);
    const { code, message, hint, file } = first?.type === "error" ? first.error : {};
    // A wrong name in one of the story's own lines is shown at that line.
    if (code === "unknown-scene" && file !== story.entry.name && !story.loaded.has(file!)) {
      throw new UsageError(
        message!,
        hint ?? "--scene takes a name that `scene` of std:scene defines",
      );
    }
  }
  return new Session(story.program(), options);
}

/** The answers of `--choose` and `--answer`. */
export class GivenAnswers {
  readonly #numbers: readonly number[];
  /** Those that are left. */
  readonly typed: string[];
  #used = 0;

  constructor({ choose = [], answer = [] }: Pick<PlayOptions, "choose" | "answer">) {
    this.#numbers = choose;
    this.typed = [...answer];
  }

  get left(): number {
    return this.#numbers.length - this.#used;
  }

  /** Nothing if no answer of its kind is left. */
  take(event: Prompting): Response | undefined {
    return event.type === "choice" ? this.option(event) : this.typed.shift();
  }

  /** The index of the option to take. */
  option({ options }: ChoiceEvent): number | undefined {
    if (this.left === 0) return undefined;
    const number = this.#numbers[this.#used++];
    if (options[number - 1]?.disabled) {
      const reason = describeDisabled(options, number - 1);
      throw new UsageError(`Answer ${this.#used} of --choose is ${number}. ${reason}`);
    }
    if (number <= options.length) return number - 1;
    const count = options.length === 1 ? "one option" : `${options.length} options`;
    throw new UsageError(
      `Answer ${this.#used} of --choose is ${number}, but this choice has only ${count}.`,
    );
  }
}

/** The terminal's players speak English, whatever the story does. */
export const WORDS: Words = wordsFor("en");

/** What became of the save, in a sentence or a few. */
export function describeResumed(resumed: Resumed, { settings }: Story): string {
  const { restored: { outcome, obstacle }, isReturn } = resumed;
  const isThere = !isReturn && (outcome === "exact" || outcome === "replayed");
  return [
    isThere && "Resumed where you left off.",
    obstacle?.cause === "imported" && obstacle.message,
    newsOf(resumed, WORDS),
    settings.scene !== undefined && "--scene is only for a new game.",
  ].filter(Boolean).join(" ");
}

/** For a writer, whose choices were replayed: empty if they all fit as they were. */
export function describeReplay(restored: Restored): string {
  const { outcome, reworded, obstacle } = restored;
  if (outcome === "checkpoints") return newsOf({ restored, isReturn: false }, WORDS);
  const news = reworded.map(({ choice, text }) => `Choice ${choice} now reads "${text}".`);
  if (obstacle && obstacle.cause !== "error") news.push(obstacle.message);
  if (obstacle && outcome !== "stopped") {
    news.push(
      "So your place and values were kept as they were: an edit further up takes effect after a restart.",
    );
  }
  return news.join(" ");
}

/** Refuses at once a path that cannot take a transcript, and gives the function that writes it. */
export async function startRecording(
  { record: path, save, force }: PlayOptions,
  story: Story,
): Promise<((session: Session, lines: number) => void) | undefined> {
  if (path === undefined) return undefined;
  if (story.settings.scene !== undefined) {
    throw new UsageError("Give --record or --scene, not both: a transcript starts at the start.");
  }
  if (save !== undefined && isSameFile(path, save)) {
    throw new UsageError(`--save and --record both name ${path}.`, "give each a file of its own");
  }
  const record = (await import("../transcript/record.ts")).recorder(path, story, force);
  return (session, lines) => {
    const played = save === undefined ? session : replayedFromStart(session, story);
    record({ seed: played.seed, responses: responsesOf(played), lines });
  };
}

/** A save may have been carried over an update, and its choices then have other numbers, or none. */
function replayedFromStart(session: Session, story: Story): Session {
  const again = startSession(story);
  const { obstacle } = again.restore(session, { replay: true, fallBack: false });
  if (obstacle === undefined) return again;
  if (obstacle.cause === "error") return session;
  throw new UsageError(
    `No transcript was written: the save's choices no longer fit the story. ${obstacle.message}`,
    "record a new game",
  );
}
