/** What a player gives at a menu or a question. */
import type { ChoiceEvent, Question, QuestionEvent, TextLine } from "../../api/types.ts";
import type { Session } from "../../session/session.ts";
import { answerTo, cleanAnswer } from "../../vm/questions.ts";

export type Prompting = ChoiceEvent | QuestionEvent;

/** The index of an option, or a typed answer. */
export type Response = number | string;

/** Those of a playthrough, in order. */
export function responsesOf(
  { choices, answers }: Pick<Session, "choices" | "answers">,
): Response[] {
  let used = 0;
  return choices.map((number) => number === 0 ? answers[used++] : number - 1);
}

/** What the story gets for these words. */
export function answerFor(question: Pick<Question, "default">, typed: string): string {
  return answerTo({ default: question.default, typed: cleanAnswer(typed) });
}

/** Gives the response to the story, and the line that stands for it in the text. */
export function respond(event: Prompting, response: Response): Pick<TextLine, "text" | "parts"> {
  if (event.type === "choice") {
    const option = event.options[response as number];
    option.choose();
    return option;
  }
  event.resolve(response as string);
  const text = answerFor(event.data, response as string);
  return { text, parts: [{ text, tags: {} }] };
}
