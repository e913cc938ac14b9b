/** Phrases that the VM's messages and the checker's have in common. */
import type { Problem } from "./diagnostic.ts";

const LONGEST_QUOTED = 80;

export function quoted(code: string): string {
  return `\`${code.length > LONGEST_QUOTED ? `${code.slice(0, LONGEST_QUOTED)}…` : code}\``;
}

/** "a number", "an anchor", "nil". `isTyped`: it is a type of the story's own making. */
export function typeInWords(name: string, isTyped: boolean): string {
  if (isTyped) return `a value of type "${name}"`;
  return name === "nil" ? name : `${/^[aeiou]/.test(name) ? "an" : "a"} ${name}`;
}

/** The same problem with one more note, if there is one. */
export function noted(problem: Problem, note: string | false | undefined): Problem {
  return note ? { ...problem, notes: [...problem.notes ?? [], note] } : problem;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a string, a number and a tuple". */
export function argumentsInWords(kinds: readonly string[]): string {
  const last = kinds.at(-1) ?? "no arguments";
  return kinds.length <= 1 ? last : `${kinds.slice(0, -1).join(", ")} and ${last}`;
}
