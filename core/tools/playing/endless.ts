/**
 * The one policy on endless loops that send events. The engine counts steps between two events, so
 * it stops only loops that send none. Every player passes its events through a `LoopGuard`:
 *
 * - Too many pauses in a row, with nothing shown, end the story with `endless-loop`.
 * - Too much text without a choice makes it *overlong*. No count tells such a loop from a long
 *   story, so a player whose text has a reader goes on. One that has none (`test`, `explore`) must
 *   end some time, and gives up there with `endless-loop`.
 */
import { isQuestion } from "../../api/events.ts";
import type { StoryEvent } from "../../api/types.ts";
import type { Diagnostic, Position } from "../../diagnostics/diagnostic.ts";
import type { Limits } from "../../limits.ts";

/** Against the step limit, so that by default 100,000 pauses in a row are allowed. */
const STEPS_PER_PAUSE = 100;
/** Likewise 1,000,000 events between two choices. An event with more lines counts one for each. */
const STEPS_PER_EVENT = 10;
/** A story that is known to end may grow by this factor before it is doubted. */
const GROWTH = 2;

export const ENDLESS_LOOP: Pick<Diagnostic, "code" | "message" | "hint"> = {
  code: "endless-loop",
  message: "The story goes round and round here, without reaching a choice or its end: " +
    "this may be an endless loop.",
  hint: "if it does end and is only very long, raise the limit with `--max-steps`",
};

export class LoopGuard {
  /** How many lines the story has shown. */
  lines = 0;
  readonly #limit: number;
  readonly #knownLines: number;
  #steps = 0;
  #pauses = 0;
  #place: Position = { file: "?", line: 0, column: 0 };

  /** `knownLines` is how many lines this playthrough showed when it was played before. */
  constructor({ steps }: Pick<Limits, "steps">, knownLines = 0) {
    this.#limit = steps;
    this.#knownLines = knownLines;
  }

  /** Counts an event, and gives the one to act on in its place. */
  pass(event: StoryEvent): StoryEvent {
    if (event.type === "error" && this.#pausesTooOften) {
      this.#pauses = 0;
      return { ...event, error: { ...event.error, ...ENDLESS_LOOP } };
    }
    if (isQuestion(event)) {
      this.#pauses = this.#steps = 0;
      return event;
    }
    this.#pauses = event.type === "custom" ? this.#pauses + 1 : 0;
    // Rejecting makes the engine fail at the pause, which gives the error its place and its calls.
    if (event.type === "custom" && this.#pausesTooOften) event.reject(ENDLESS_LOOP.message);
    if (event.type === "text") {
      this.lines += event.lines.length;
      this.#place = event.lines.at(-1)?.position ?? this.#place;
      this.#steps += Math.max(STEPS_PER_EVENT, event.lines.length);
    } else if (event.type === "custom" || event.type === "interrupt") {
      this.#steps += STEPS_PER_EVENT;
    } else this.#steps = 0;
    return event;
  }

  get #pausesTooOften(): boolean {
    return this.#pauses * STEPS_PER_PAUSE > this.#limit;
  }

  /** The error, at the last line shown, while the story is overlong. */
  get overlong(): Diagnostic | undefined {
    if (this.#steps <= this.#limit || this.lines <= GROWTH * this.#knownLines) return undefined;
    return { severity: "error", ...ENDLESS_LOOP, ...this.#place, stack: [] };
  }
}
