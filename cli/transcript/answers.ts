/** Finding each recorded answer again in a story that may have been edited. */
import { findOption } from "../../core/tools/mod.ts";
import { type Answer, comparable, type Entry, type Written } from "./format.ts";

export interface RecordedAnswer extends Answer, Written {
  /** The options that the transcript lists above it. */
  readonly menu: readonly string[];
}

export function recordedAnswers(entries: readonly Entry[]): RecordedAnswer[] {
  const answers: RecordedAnswer[] = [];
  let menu: string[] = [];
  for (const entry of entries) {
    if (entry.kind === "answer") answers.push({ ...entry, menu });
    if (entry.kind === "option") menu.push(comparable(entry.text));
    else menu = [];
  }
  return answers;
}

/** The option with the answer's text wherever it has moved, or else the one that replaced it. */
export function findAnswer(answer: RecordedAnswer, offered: readonly string[]): number | undefined {
  const options = offered.map(comparable);
  const place = answer.number === undefined ? -1 : answer.number - 1;
  if (answer.text === undefined) return place in options ? place : undefined;
  const text = comparable(answer.text);
  if (options[place] === text) return place;
  if (options.includes(text)) return options.indexOf(text);
  if (place < 0) return findOption(options.map((text) => ({ text })), text);
  const wasReworded = options.length === answer.menu.length && place in options &&
    !answer.menu.includes(options[place]);
  return wasReworded ? place : undefined;
}
