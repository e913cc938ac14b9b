/** The two forms of `run`'s output. */
import {
  type ChoiceOption,
  type CustomEvent,
  type Diagnostic,
  type Question,
  type ReturnEvent,
  type Session,
  type TextLine,
  visible,
} from "../../mod.ts";
import { printDiagnostic } from "../io/report.ts";
import { writeJson, writeOut } from "../io/streams.ts";
import type { Story } from "../story/story.ts";
import {
  plainLine,
  plainOptions,
  shownStatusBar,
  spelledOption,
  spelledOut,
} from "../../core/tools/mod.ts";

export interface Output {
  /** What was last shown before a session was saved. */
  recap?(history: Session["history"]): void;
  text(lines: readonly TextLine[]): void;
  /** Called when the story waits for the player, and at its end. */
  statusBar?(session: Session): void;
  /** Called before the answer is looked for. */
  options?(options: readonly ChoiceOption[]): void;
  /** `index` is nothing if there was no answer. */
  answer(options: readonly ChoiceOption[], index: number | undefined): void;
  /** Called before the answer is looked for. */
  question?(question: Question): void;
  /** `answer` is nothing if there was none. */
  typed(question: Question, answer: string | undefined): void;
  custom?(event: CustomEvent): void;
  end(event: ReturnEvent, session: Session): void;
  error(diagnostic: Diagnostic): void;
}

const RECAP_LINES = 10;

function writeLines(lines: readonly string[]): void {
  if (lines.length > 0) writeOut(`${lines.join("\n")}\n`);
}

export function plainOutput(story: Story, { showResult = false } = {}): Output {
  let above: TextLine | undefined;
  let shownBar = "";
  const text = (lines: readonly TextLine[]): void =>
    writeLines(lines.flatMap((line) => {
      const spelt = spelledOut(line, above);
      above = line;
      return spelt.map(plainLine);
    }));
  return {
    recap(history): void {
      const sinceChoice = history.slice(history.findLastIndex(({ type }) => type === "chosen") + 1);
      text(sinceChoice.slice(-RECAP_LINES).map(({ line }) => line));
    },
    text,
    statusBar(session): void {
      const bar = shownStatusBar(session).flatMap((line) => spelledOut(line).map(plainLine)).join(
        " | ",
      );
      if (bar !== shownBar && bar !== "") writeLines([`[${bar}]`]);
      shownBar = bar;
    },
    options: (options) => writeLines(plainOptions(options.map(spelledOption))),
    answer(options, index): void {
      if (index === undefined) return;
      above = options[index];
      writeLines([`> ${visible(spelledOption(above).text)}`]);
    },
    question: ({ prompt }) => writeLines([plainLine(prompt)]),
    typed(_, answer): void {
      if (answer !== undefined) writeLines([`> ${visible(answer)}`.trimEnd()]);
    },
    end({ raw }, session): void {
      if (showResult && raw !== null) writeLines([visible(session.state.format(raw))]);
    },
    error: (diagnostic) => printDiagnostic(story.locate(diagnostic)),
  };
}

export function jsonLine({ id, text, parts }: TextLine): object {
  return { id, text, parts: parts.map(({ text, tags }) => ({ text, tags })) };
}

function jsonOption(option: ChoiceOption): object {
  return option.disabled ? { ...jsonLine(option), disabled: true } : jsonLine(option);
}

export function jsonQuestion(question: Question): object {
  return { type: "question", ...question, prompt: jsonLine(question.prompt) };
}

export function jsonDiagnostic(diagnostic: Diagnostic): object {
  const { code, message, file, line, column, hint, notes } = diagnostic;
  return { code, message, file, line, column, hint, notes };
}

export const jsonOutput: Output = {
  text: (lines) => writeJson({ type: "text", lines: lines.map(jsonLine) }),
  answer(options, index): void {
    const chosen = index === undefined ? null : index + 1;
    writeJson({ type: "choice", options: options.map(jsonOption), chosen });
  },
  typed: (question, answer) => writeJson({ ...jsonQuestion(question), answer: answer ?? null }),
  custom: ({ name, data }) => writeJson({ type: "custom", name, data }),
  end: ({ value }) => writeJson({ type: "return", value }),
  error: (diagnostic) => writeJson({ type: "error", ...jsonDiagnostic(diagnostic) }),
};

export function jsonOutputFor(story: Story): Output {
  return { ...jsonOutput, error: (diagnostic) => jsonOutput.error(story.trace(diagnostic)) };
}
