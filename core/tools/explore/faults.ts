/** Telling one fault from another, so that each is reported once however it was reached. */
import type { Question } from "../../api/types.ts";
import type { Diagnostic, Position } from "../../diagnostics/diagnostic.ts";
import { type CoveredLine, keyOf } from "./coverage.ts";
import { ENDLESS_LOOP } from "../playing/endless.ts";

export interface StoryFault {
  readonly key: string;
  readonly kind: "error" | "endless-loop" | "dead-end";
  readonly diagnostic: Diagnostic;
}

/** A playthrough is its seed and the index of each option taken, among those that can be. */
export interface Path {
  readonly seed: number;
  readonly choices: readonly number[];
}

export interface Finding extends StoryFault, Path {
  /** The options' numbers as a player sees them, from 1. */
  readonly answers: readonly number[];
  /** What was typed at the questions, refused answers included. */
  readonly typed: readonly string[];
}

/** How much there is to type, to see it again. */
export function lengthOf({ answers, typed }: Pick<Finding, "answers" | "typed">): number {
  return answers.length + typed.length;
}

/** `place` stands in for that of a prompt which is not written at its question. */
export function questionFault(
  { prompt }: Question,
  tries: number,
  place?: CoveredLine,
): StoryFault {
  const { position } = prompt;
  const at = position.line > 0 || !place
    ? position
    : { file: place.file, line: place.outline.line, column: 1 };
  return errorFault({
    severity: "error",
    code: "no-answer-found",
    message:
      `The question "${prompt.text}" refused all ${tries} answers that were tried, so nothing after it was explored.`,
    hint: "if a player can answer it, give `explore` such an answer with --answer",
    ...at,
    stack: [],
  });
}

/** The calls that identify a recursion. A longer cycle may be reported more than once. */
const RECURSION_FRAMES = 15;
/** Characters of a line that a diagnostic quotes. */
const LONGEST_EXCERPT = 160;

const RUNAWAY = ["limit-steps", "limit-buffered-events", ENDLESS_LOOP.code];

export function isRunaway({ code }: Diagnostic): boolean {
  return RUNAWAY.includes(code);
}

export function errorFault(diagnostic: Diagnostic): StoryFault {
  if (diagnostic.code !== "limit-call-depth") {
    return { key: `${diagnostic.code} ${keyOf(diagnostic)}`, kind: "error", diagnostic };
  }
  // Functions that call one another overflow in any one of them.
  const [place] = diagnostic.stack.slice(1, 1 + RECURSION_FRAMES).map(keyOf).sort();
  return { key: `recursion ${place}`, kind: "endless-loop", diagnostic };
}

/**
 * The loop that is running: the latest that started before the tick `since` and has run lines after
 * it. Scenes can go round without any loop, and are known by the first of their lines.
 */
export function runningLoop(run: readonly CoveredLine[], since: number): CoveredLine | undefined {
  const recent = run.filter(({ tick }) => tick > since);
  let loop: CoveredLine | undefined;
  for (const line of recent) {
    for (let outer = line.parent; outer; outer = outer.parent) {
      const isRunning = outer.outline.kind === "loop" && outer.tick <= since;
      if (isRunning && outer.tick > (loop?.tick ?? 0)) loop = outer;
    }
  }
  const isEarlier = (a: CoveredLine, b: CoveredLine): boolean =>
    a.file === b.file ? a.outline.line < b.outline.line : a.file < b.file;
  return loop ?? recent.reduce((a, b) => isEarlier(a, b) ? a : b, recent[0]);
}

/** The part of a diagnostic that points to a whole line. */
export function placeOf(
  { file, outline: { line, code } }: CoveredLine,
): Required<Pick<Diagnostic, keyof Position | "excerpt" | "stack">> {
  const text = code.slice(0, LONGEST_EXCERPT);
  return { file, line, column: 1, excerpt: { text, start: 0, end: text.length }, stack: [] };
}

/** `stopped` is the engine's own error, if one of its limits ended the loop. */
export function loopFault(loop: CoveredLine, stopped?: Diagnostic): StoryFault {
  const place = placeOf(loop);
  const { file, line, excerpt: { text } } = place;
  const isElsewhere = stopped?.file !== file || stopped.line !== line;
  const notes = isElsewhere ? [`the loop starts at line ${line} of ${file}: ${text}`] : [];
  const diagnostic: Diagnostic = stopped
    ? { ...stopped, notes: [...stopped.notes ?? [], ...notes] }
    : { severity: "error", ...ENDLESS_LOOP, ...place };
  return { key: `loop ${file}:${line}`, kind: "endless-loop", diagnostic };
}
