/** What Tab offers. */
import type { Inspector } from "../../mod.ts";
import { entriesIn } from "../../cli/io/folders.ts";
import { COMMANDS } from "../help.ts";
import { tokenize } from "../../core/tools/mod.ts";

export interface Completion {
  /** The end of the input that the candidates replace. */
  readonly typed: string;
  readonly candidates: readonly string[];
}

function among(typed: string, names: Iterable<string>): Completion {
  return { typed, candidates: [...new Set(names)].filter((name) => name.startsWith(typed)).sort() };
}

function storyFiles(typed: string): Completion {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  try {
    const names = entriesIn(folder || ".")
      .map((entry) => entry.isDirectory() ? `${entry.name}/` : entry.name)
      .filter((name) => /^[^.].*(\/|\.ans)$/.test(name));
    return among(typed, names.map((name) => folder + name));
  } catch {
    return among(typed, []);
  }
}

/** `before` is all of the input up to the cursor. */
export function complete(before: string, inspector: Inspector): Completion {
  const [, command, argument] = /^\s*(\.\p{L}*)(?: +(.*))?$/u.exec(before) ?? [];
  if (command !== undefined && argument === undefined) {
    return among(command, Object.keys(COMMANDS).map((name) => `.${name}`));
  }
  if (command === ".load") return storyFiles(argument);
  if (command === ".help") {
    const known = inspector.topics().flatMap(({ title, summary, names }) =>
      summary ? [title, ...names] : names
    );
    return among(argument, [...known, ...inspector.names()]);
  }
  const tokens = tokenize(argument ?? before, { unfinished: true });
  // The blank after `to` may be the middle of `to string`.
  const blank = tokens.at(-1)?.kind === "blank" ? tokens.pop()!.text : "";
  const last = tokens.at(-1);
  return last?.kind === "name" ? among(last.text + blank, inspector.names()) : among("", []);
}

export function commonStart(candidates: readonly string[]): string {
  const [first, last] = [[...candidates[0]], [...candidates.at(-1)!]];
  const length = first.findIndex((character, place) => character !== last[place]);
  return length < 0 ? candidates[0] : first.slice(0, length).join("");
}
