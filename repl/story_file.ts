/**
 * Bringing a story's variables within reach. Its definitions may stand anywhere, and a writer who
 * wants to try one scene should not have to play to the end first. So the story runs until its
 * first choice, and of the lines from there on, only those that show nothing count.
 */
import { printNote } from "../cli/io/report.ts";
import { isQuestion, type TextLine } from "../mod.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Frontend } from "./frontend.ts";
import { statementsOf } from "./statements.ts";

/** A line that shows more than this without a choice is taken for a story without end. */
const MOST_LINES = 10_000;

/** Throws an `AnselmeError` for a syntax error. Gives whether the file had no other error. */
export async function openStoryFile(evaluator: Evaluator, frontend: Frontend): Promise<boolean> {
  const { story } = evaluator;
  let skippedFrom: number | undefined;
  let isSound = true;
  for (const statement of statementsOf(story.program())) {
    const shown: TextLine[] = [];
    const program = evaluator.parse(statement, story.entry.name, { warns: false });
    const ending = await evaluator.attempt(program, {
      isInterrupted: () => frontend.isInterrupted,
      hear(event): boolean {
        if (event.type !== "text") return event.type !== "choice" && !isQuestion(event);
        for (const line of event.lines) shown.push(line);
        return skippedFrom === undefined && shown.length <= MOST_LINES;
      },
    });
    if (ending.type === "return") frontend.show(shown);
    else if (ending.type !== "error") skippedFrom ??= statement.firstLine;
    // After a line was skipped, another may fail only for want of what that one would have done.
    else if (skippedFrom === undefined || statement.code.trimStart().startsWith(":")) {
      evaluator.report(ending.error);
      isSound = false;
    }
    if (ending.type === "interrupted") break;
  }
  if (skippedFrom !== undefined) {
    const place = `${story.displayPath(story.entry.name)}:${skippedFrom}`;
    printNote(
      `The story from ${place} on was not played. .vars lists its names, and .load plays it.`,
    );
  }
  return isSound;
}
