/** Typed answers. A question waits as a menu does: see `Menu.question`. */
import type { Menu, OpenQuestion } from "./buffer.ts";

/** In characters. */
export const LONGEST_ANSWER = 200;

/** Control characters, line breaks, the controls of writing direction, and halves of a pair. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]+/gu;

/** One trimmed line that nothing would obey. An accent is composed, as it is in most stories. */
export function cleanAnswer(typed: string): string {
  const line = typed.replace(UNPRINTABLE, " ").trim().slice(0, 4 * LONGEST_ANSWER).normalize();
  return Array.from(line).slice(0, LONGEST_ANSWER).join("").trimEnd();
}

export function giveAnswer(menu: Menu, typed: string): void {
  Object.assign(menu.question!, { typed: cleanAnswer(typed), failure: undefined });
  menu.picked = menu.choices[0];
}

/** What the story gets for it. */
export function answerTo(question: Pick<OpenQuestion, "typed" | "default">): string {
  return question.typed || (question.default ?? "");
}
