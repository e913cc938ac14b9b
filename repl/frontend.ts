/** What the REPL needs of a terminal or a pipe. */
import type { ChoiceOption, QuestionEvent, TextLine } from "../mod.ts";

/** The person at a terminal, or the pipe, that the REPL plays to. */
export interface Frontend {
  /** Whether the code that is running is to be stopped. */
  readonly isInterrupted: boolean;
  readonly color: boolean;
  readonly width: number;
  show(lines: readonly TextLine[]): void;
  /** Gives the index of the option that is taken, or nothing. `ahead` looks for it in the input. */
  choose(
    options: readonly ChoiceOption[],
    ahead: () => Promise<number | undefined>,
  ): Promise<number | undefined>;
  /** Answers it, unless it gives false. `ahead` looks for the answer in the input. */
  answer(event: QuestionEvent, ahead: () => Promise<string | undefined>): Promise<boolean>;
  wait(seconds: number): Promise<void>;
}
