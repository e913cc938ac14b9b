/** Reading the record of a question that waits. */
import { ensure } from "../save/envelope.ts";
import type { Choice, Menu } from "../vm/buffer.ts";
import { giveAnswer } from "../vm/questions.ts";
import * as is from "./steps.ts";

const DATA = is.tupleOf(is.optional(is.string), is.oneOf([true, false]), is.optional(is.string));

export function questionFrom(data: unknown, choices: readonly unknown[]): Menu {
  ensure(DATA(data) && is.tupleOf(is.choice)(choices), "a question");
  const [fallback, isRepeated, answer] = data as [string | null, boolean, string | null];
  const menu: Menu = {
    type: "choice",
    choices: choices as Choice[],
    picked: null,
    question: { default: fallback, isRepeated, typed: "" },
  };
  if (answer !== null) giveAnswer(menu, answer);
  return menu;
}
