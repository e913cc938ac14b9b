/**
 * The engine counts steps between two events, so it never stops a loop that keeps sending some.
 * Commands that play unattended also count from one choice to the next, against the same limit.
 */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";

/** What an event counts for, so that by default 100,000 in a row are endless. */
export const STEPS_PER_EVENT = 100;

export const ENDLESS_LOOP: Pick<Diagnostic, "code" | "message" | "hint"> = {
  code: "endless-loop",
  message: "The story goes round and round here, without ever reaching a choice or its end.",
  hint: "if it does end and is only very long, raise the limit with `--max-steps`",
};
