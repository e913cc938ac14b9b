/** Errors that have no place in the story yet, and the one for each limit that is passed. */
import { type Limits, limitSlug } from "../limits.ts";
import type { Problem } from "./diagnostic.ts";
import { noted } from "./wording.ts";

/** Thrown by code that does not know the script's position; whoever does makes it a diagnostic. */
export class Fault extends Error {
  declare readonly problem: Problem;

  constructor(code: string, message: string, details: Pick<Problem, "hint" | "notes"> = {}) {
    super(message);
    this.problem = { code, message, ...details };
  }

  static of(problem: Problem, note?: string | false): Fault {
    return new Fault(problem.code, problem.message, noted(problem, note));
  }
}

const EXCESS: Record<keyof Limits, (bound: number) => string> = {
  sourceSize: (n) => `This source is longer than ${n} characters.`,
  nestingDepth: (n) => `This is nested more than ${n} levels deep.`,
  callDepth: (n) =>
    `More than ${n} calls are in progress: a function may be calling itself without end.`,
  steps: (n) => `The story ran ${n} steps without showing anything: this may be an endless loop.`,
  bufferedEvents: (n) =>
    `More than ${n} lines are waiting to be shown: this may be an endless loop.`,
  valueSize: (n) => `This value has more than ${n} characters or elements.`,
  loadDepth: (n) => `Files are loading one another more than ${n} deep.`,
  saveSize: (n) => `This save is longer than ${n} characters.`,
};

export function limitFault(limit: keyof Limits, limits: Limits): Fault {
  const slug = limitSlug(limit);
  return new Fault(`limit-${slug}`, EXCESS[limit](limits[limit]), {
    hint:
      `if this is intended, raise the limit with \`--max-${slug}\` (in a game, \`limits.${limit}\`)`,
  });
}
