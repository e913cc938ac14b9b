/** A question, where there are no prompts. */
import { type QuestionEvent, visible } from "../../mod.ts";
import { respond } from "../../core/tools/mod.ts";
import { printNote } from "../io/report.ts";
import { isTerminal } from "../io/streams.ts";
import type { Output } from "./output.ts";

/** With `given`, or else the next of `lines`, even a blank one. False if there is neither. */
export async function answerQuestion(
  event: QuestionEvent,
  output: Output,
  given: string | undefined,
  lines: AsyncIterator<string, void> | undefined,
): Promise<boolean> {
  const { data: question } = event;
  output.question?.(question);
  if (given === undefined && lines && question.default && isTerminal("stdin")) {
    printNote(`An empty line answers "${visible(question.default)}".`);
  }
  const typed = given ?? (await lines?.next())?.value;
  output.typed(question, typeof typed === "string" ? respond(event, typed).text : undefined);
  if (typeof typed !== "string") {
    printNote(
      'Stopped at a question with no answer. Give one with --answer, such as --answer "Ann".',
    );
    return false;
  }
  if (Array.from(typed.trim().normalize()).length > question.maxLength) {
    printNote(`The answer was cut to ${question.maxLength} characters.`);
  }
  return true;
}
