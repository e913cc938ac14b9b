/** Playing a story with given answers, to get what a transcript of it would say. */
import { AnselmeError, type Diagnostic, isQuestion } from "../../mod.ts";
import {
  cleanAnswer,
  ENDLESS_LOOP,
  LoopGuard,
  plainLine,
  plainOption,
  type Response,
} from "../../core/tools/mod.ts";
import type { Story } from "../story/story.ts";
import { type Content, escapeText } from "./format.ts";

export interface Replay {
  readonly contents: readonly Content[];
  readonly error?: Diagnostic;
}

/** Gives the response at the choice `turn`, from 0, or nothing to stop there. A question has no options. */
export type Answerer = (options: readonly string[], turn: number) => Response | undefined;

/**
 * Of a loop without end, a transcript holds enough to recognise it: the first lines after the last
 * answer, and fewer under a low step limit. Saved transcripts depend on both numbers.
 */
const EXCERPT_LINES = 20;
const EXCERPT_STEPS_PER_EVENT = 100;

/** `knownLines` is how many lines the playthrough showed when it was played before. */
export function replay(story: Story, seed: number, answer: Answerer, knownLines = 0): Replay {
  const { limits } = story.settings;
  const contents: Content[] = [];
  let [answered, excerptEnd, excerptSteps] = [0, 0, 0];
  const fail = (error: Diagnostic): Replay => {
    if (error.code === ENDLESS_LOOP.code) {
      contents.splice(Math.min(excerptEnd, answered + EXCERPT_LINES));
    }
    contents.push({ kind: "error", code: error.code });
    return { contents, error: story.locate(error) };
  };
  let state;
  try {
    state = story.createState({ seed, print: () => {} });
    state.run(story.program());
  } catch (error) {
    if (error instanceof AnselmeError) return fail(error.diagnostic);
    throw error;
  }

  const guard = new LoopGuard(limits, knownLines);
  for (let turn = 0;;) {
    const event = guard.pass(state.step());
    if (event.type === "error") return fail(event.error);
    if (event.type === "return" || !state.active) {
      return { contents: [...contents, { kind: "end" }] };
    }
    if (event.type === "choice") {
      const texts = event.options.map((option) => escapeText(plainOption(option)));
      texts.forEach((text, index) => contents.push({ kind: "option", number: index + 1, text }));
      const pick = answer(texts, turn++);
      if (typeof pick !== "number" || event.options[pick]?.disabled !== false) return { contents };
      answered = contents.push({ kind: "answer", number: pick + 1, text: texts[pick] });
      event.options[pick].choose();
      excerptSteps = 0;
      continue;
    }
    if (isQuestion(event)) {
      contents.push({ kind: "question", text: escapeText(plainLine(event.data.prompt)) });
      const typed = answer([], turn++);
      if (typeof typed !== "string") return { contents };
      answered = contents.push({ kind: "answer", typed: cleanAnswer(typed) });
      event.resolve(typed);
      excerptSteps = 0;
      continue;
    }
    const lines = event.type === "text" ? event.lines : [];
    for (const line of lines) contents.push({ kind: "line", text: escapeText(plainLine(line)) });
    if (excerptSteps <= limits.steps + EXCERPT_STEPS_PER_EVENT) excerptEnd = contents.length;
    excerptSteps += lines.length + EXCERPT_STEPS_PER_EVENT;
    if (guard.overlong) return fail(guard.overlong);
  }
}
