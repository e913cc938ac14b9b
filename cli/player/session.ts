/** What `run`, `play` and `watch` do with a `Session`, whatever shows it. */
import { type ChoiceEvent, type Restored, Session } from "../../mod.ts";
import { describeDisabled } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import type { Story } from "../story/story.ts";

export interface PlayOptions {
  /** The file to resume from and to save to. */
  readonly save?: string;
  /** Answers to the first choices, from 1. */
  readonly choose?: readonly number[];
  /** The file for a transcript. */
  readonly record?: string;
}

/** Throws an `AnselmeError` if the entry does not parse. The story is set up at its first use. */
export function startSession(story: Story): Session {
  const setup = story.prepare.bind(story);
  return new Session(story.program(), { ...story.stateOptions(), setup });
}

/** The answers of `--choose`. */
export class GivenAnswers {
  readonly #numbers: readonly number[];
  #used = 0;

  constructor(numbers: readonly number[] = []) {
    this.#numbers = numbers;
  }

  get left(): number {
    return this.#numbers.length - this.#used;
  }

  /** The index of the option to take, or nothing if no answer is left. */
  take({ options }: ChoiceEvent): number | undefined {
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

/** Which of the ways of restoring it was, in a sentence or a few. */
export function describeRestored({ outcome, reworded, obstacle }: Restored): string {
  const how = {
    exact: "Resumed where you left off.",
    replayed: "The story was edited; your choices still fit, and were replayed.",
    checkpoints: "The story was edited and your choices no longer fit, " +
      "so it goes on from its last checkpoint.",
    stopped: "Your choices could not all be replayed.",
  }[outcome];
  return [how, obstacle?.message, ...reworded.map(describeReworded)].filter(Boolean).join(" ");
}

export function describeReworded({ choice, text }: Restored["reworded"][number]): string {
  return `Choice ${choice} now reads "${text}".`;
}

/** Refuses at once a path that cannot take a transcript, and gives the function that writes it. */
export async function startRecording(
  path: string | undefined,
  story: Story,
): Promise<((session: Session, lines: number) => void) | undefined> {
  if (path === undefined) return undefined;
  const { checkRecording, recordTranscript } = await import("../transcript/record.ts");
  checkRecording(path, story);
  return ({ seed, choices }, lines) => recordTranscript(path, story, { seed, choices, lines });
}
