/** Plays a story without prompts. */
import { AnselmeError, type ChoiceEvent, isQuestion, type Session } from "../../mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { inputLines } from "../io/stdin.ts";
import { isTerminal } from "../io/streams.ts";
import type { Story } from "../story/story.ts";
import type { Output } from "./output.ts";
import { describeDisabled, findOption, LoopGuard } from "../../core/tools/mod.ts";
import { answerQuestion } from "./question.ts";
import { openSave, type SaveFile } from "./save_file.ts";
import { nextEvent } from "../story/next_event.ts";
import {
  describeReplay,
  describeResumed,
  GivenAnswers,
  type PlayOptions,
  startRecording,
  startSession,
  WORDS,
} from "./session.ts";

export interface RunOptions extends PlayOptions {
  /** Whether to look for answers on standard input when those of `choose` run out. */
  readonly readInput: boolean;
  /** Ends the run as if interrupted. */
  readonly signal?: AbortSignal;
  /** In place of `save`, a file whose choices are replayed, as a writer wants. */
  readonly replayed?: SaveFile;
}

const LONGEST_ANSWER = 100_000;
const QUOTED_ANSWER = 60;

export async function runStory(
  story: Story,
  output: Output,
  options: RunOptions,
): Promise<ExitCode> {
  try {
    const record = await startRecording(options, story);
    const session = startSession(story);
    const { save, replayed } = options;
    const file = save === undefined ? replayed : await openSave(save, story);
    const resumed = file?.resume(story, session, { replay: replayed !== undefined });
    if (resumed) {
      const news = replayed && describeReplay(resumed.restored);
      printNote(news || describeResumed(resumed, story));
      if (resumed.other) {
        const { name, choices } = resumed.other;
        const way = `To go on with it, copy ${file!.keptPath(name)} over ${file!.path}.`;
        printNote(`${WORDS.otherGame(choices)} ${way}`);
      }
      output.recap?.(session.history);
      if (!session.active) printNote(`The story has ended. To start over, remove ${file!.path}.`);
    }
    const guard = new LoopGuard(story.settings.limits);
    const code = await runSession(story, session, output, options, file, guard);
    record?.(session, guard.lines);
    return code;
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    output.error(error.diagnostic);
    return Exit.failed;
  }
}

async function runSession(
  story: Story,
  session: Session,
  output: Output,
  { readInput, signal, ...answers }: RunOptions,
  file: SaveFile | undefined,
  guard: LoopGuard,
): Promise<ExitCode> {
  const given = new GivenAnswers(answers);
  const typed = readInput ? inputLines(LONGEST_ANSWER) : undefined;
  const stopped = (): boolean => signal?.aborted ?? false;
  const save = (): void => {
    const news = file?.write(session.save());
    if (news) printNote(`warning: ${news}`);
  };
  let hasWarned = false;
  while (session.active) {
    const next = await nextEvent(session, stopped);
    if (!next) return Exit.interrupted;
    const event = guard.pass(next);
    if (!hasWarned && guard.overlong) {
      printDiagnostic(story.locate({ ...guard.overlong, severity: "warning" }));
      hasWarned = true;
    }
    if (event.type === "choice" || event.type === "return") output.statusBar?.(session);
    if (event.type === "text") output.text(event.lines);
    else if (isQuestion(event)) {
      save();
      if (!await answerQuestion(event, output, given.typed.shift(), typed)) return Exit.unanswered;
    } else if (event.type === "custom") output.custom?.(event);
    else if (event.type === "return") output.end(event, session);
    else if (event.type === "error") {
      // The save stays at the last choice, from where a mended story can go on.
      output.error(event.error);
      return Exit.failed;
    } else if (event.type === "choice") {
      save();
      output.options?.(event.options);
      const index = given.option(event) ?? (typed && await readAnswer(event, typed));
      output.answer(event.options, index);
      if (index === undefined) {
        printNote("Stopped at a choice with no answer. Answers go in --choose, such as 1,3,2.");
        return Exit.unanswered;
      }
      event.options[index].choose();
    }
  }
  save();
  if (given.left > 0) printNote(`The story ended with ${given.left} of --choose's answers unused.`);
  const { length } = given.typed;
  if (length > 0) printNote(`The story ended with ${length} of --answer's texts unused.`);
  return Exit.done;
}

async function readAnswer(
  { options }: ChoiceEvent,
  lines: AsyncIterator<string, void>,
): Promise<number | undefined> {
  const expected = `a number from 1 to ${options.length}, or an option's text`;
  while (true) {
    if (isTerminal("stdin")) printNote(`Type ${expected}.`);
    const { done, value: line } = await lines.next();
    if (done) return undefined;
    if (line.trim() === "") continue;
    const index = findOption(options, line);
    if (index !== undefined && !options[index].disabled) return index;
    if (index !== undefined) {
      if (!isTerminal("stdin")) throw new UsageError(describeDisabled(options, index));
      printNote(describeDisabled(options, index));
    }
    if (isTerminal("stdin")) continue;
    const quoted = line.length > QUOTED_ANSWER ? `${line.slice(0, QUOTED_ANSWER)}…` : line;
    throw new UsageError(`The answer "${quoted}" is none of the options.`, `Give ${expected}.`);
  }
}
