/** What is said of ink that cannot be carried over exactly. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";

export const SEED: Problem = {
  code: "ink-seed",
  message: "A story cannot seed its own chance, so this `SEED_RANDOM` does nothing.",
  hint: "give the seed with `--seed`, or in a game with the option `seed`",
};

export const DIVISION: Problem = {
  code: "ink-division",
  message:
    "This always keeps the fraction. ink drops it whenever it holds both numbers as integers.",
  hint: "to drop it, write `floor(…)`",
};

export const NOT_WORDS: Problem = {
  code: "ink-not-words",
  message:
    "Only the words of this are carried over, as it is part of an option, a tag or a string.",
  hint: "move its tags, diverts and `~` lines to a line of their own",
};

export const REFERENCE_AT_LABEL: Problem = {
  code: "ink-reference",
  message: "This knot is also entered at a label, and there its `ref` parameter does not exist.",
  hint: "use the variable itself below the label",
};
