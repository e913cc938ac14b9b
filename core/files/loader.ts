/** How the engine and the tools ask for a story's files. */
import type { Program } from "../syntax/ast.ts";

/**
 * Gives the file `path`, or nothing if there is none. `path` is already resolved: it leads from the
 * story's root, with `/` between folders. `from` is the name of the source that asks for it.
 */
export type Loader = (path: string, from: string) => string | Program | null | undefined;

/** A loader for `stepAsync`. */
export type AsyncLoader = (
  path: string,
  from: string,
) => ReturnType<Loader> | PromiseLike<ReturnType<Loader>>;

export function isProgram(given: unknown): given is Program {
  return (given as Program | null)?.declared !== undefined;
}

/** `a Buffer`, `a number` or `undefined`, for a game that gave it in the place of text. */
export function kindOfGiven(given: unknown): string {
  if (given === undefined || given === null) return String(given);
  const name = typeof given === "object" ? given.constructor?.name ?? "object" : typeof given;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}
