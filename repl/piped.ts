/** The REPL without a terminal: no prompts, and the answers to choices are lines of the input. */
import { Exit, type ExitCode } from "../cli/io/exit.ts";
import { exitOnInterrupt } from "../cli/frame/process.ts";
import { printNote } from "../cli/io/report.ts";
import { inputLines } from "../cli/io/stdin.ts";
import { plainOutput } from "../cli/player/output.ts";
import { respond } from "../core/tools/mod.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Frontend } from "./frontend.ts";
import { Lines } from "./lines.ts";
import { Repl, type ReplOptions } from "./repl.ts";

const WIDTH = 100;
const NO_CHOICE =
  "This choice has no answer: put an option's number on the next line, or use --choose.";
const NO_ANSWER = "This question has no answer: put one on the next line, or use --answer.";

export async function runPiped(
  evaluator: Evaluator,
  file: string | undefined,
  options: ReplOptions,
): Promise<ExitCode> {
  exitOnInterrupt();
  const output = plainOutput(evaluator.story);
  let unanswered = NO_CHOICE;
  const frontend: Frontend = {
    isInterrupted: false,
    color: false,
    width: WIDTH,
    show: output.text,
    async choose(offered, ahead): Promise<number | undefined> {
      output.options?.(offered);
      const index = await ahead();
      output.answer(offered, index);
      return index;
    },
    async answer(event, ahead): Promise<boolean> {
      output.question?.(event.data);
      const typed = await ahead();
      if (typed !== undefined) output.typed(event.data, respond(event, typed).text);
      unanswered = typed === undefined ? NO_ANSWER : NO_CHOICE;
      return typed !== undefined;
    },
    wait: () => Promise.resolve(),
  };
  const repl = new Repl(evaluator, frontend, file, options);
  await repl.start();
  if (await repl.consume(new Lines(inputLines(options.limits.sourceSize))) === "left") {
    printNote(unanswered);
    return Exit.unanswered;
  }
  return repl.hasFailed ? Exit.failed : Exit.done;
}
