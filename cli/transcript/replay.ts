/** Playing a story with given answers, to get what a transcript of it would say. */
import { AnselmeError, type Diagnostic, type Position, visible } from "../../mod.ts";
import { ENDLESS_LOOP, plainLine, STEPS_PER_EVENT } from "../../core/tools/mod.ts";
import type { Story } from "../story/story.ts";
import { type Content, escapeText } from "./format.ts";

export interface Replay {
  readonly contents: readonly Content[];
  readonly error?: Diagnostic;
}

/** Gives the index of the option to take at the choice `turn`, from 0, or nothing to stop there. */
export type Answerer = (options: readonly string[], turn: number) => number | undefined;

/** Of a loop without end, enough to recognise it. */
const KEPT_OF_ENDLESS = 20;

export function replay(story: Story, seed: number, answer: Answerer): Replay {
  const contents: Content[] = [];
  const fail = (error: Diagnostic): Replay => {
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

  let place: Position = { file: story.entry.name, line: 0, column: 0 };
  let answered = 0;
  for (let turn = 0, steps = 0;;) {
    const event = state.step();
    if (event.type === "error") return fail(event.error);
    if (event.type === "return" || !state.active) {
      return { contents: [...contents, { kind: "end" }] };
    }
    if (event.type === "text") {
      for (const line of event.lines) {
        contents.push({ kind: "line", text: escapeText(plainLine(line)) });
        place = line.position;
      }
      steps += event.lines.length;
    } else if (event.type === "choice") {
      const texts = event.options.map(({ text }) => escapeText(visible(text)));
      texts.forEach((text, index) => contents.push({ kind: "option", number: index + 1, text }));
      const pick = answer(texts, turn++);
      if (pick === undefined) return { contents };
      answered = contents.push({ kind: "answer", number: pick + 1, text: texts[pick] });
      event.options[pick].choose();
      steps = 0;
      continue;
    }
    if (steps > story.settings.limits.steps) {
      contents.splice(answered + KEPT_OF_ENDLESS);
      return fail({ severity: "error", ...ENDLESS_LOOP, ...place, stack: [] });
    }
    steps += STEPS_PER_EVENT;
  }
}
