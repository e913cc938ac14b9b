/** Slips in the words of a text that only the whole story shows. */
import { nearlySame } from "../../../hints/suggest.ts";
import type { CallNode, Line, TextNode } from "../../../syntax/ast.ts";
import { literalWords } from "../../../syntax/forms.ts";
import { speechIn } from "../../../syntax/prose.ts";
import { variableIn, writtenWords } from "../../../syntax/text_pitfalls.ts";
import type { Checker } from "../checker.ts";
import { optionOn } from "./forms.ts";
import * as problems from "./problems.ts";
import type { Mistake } from "./problems.ts";

/** A shorter name is one letter away from many words: `Nate` and `Note`, `Tim` and `Time`. */
const SHORTEST_RESPELT = 5;

const lettersOf = (name: string): string =>
  [...new Set(name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase())].sort().join("");
/** `Guards`, `Guard 2` and `Guard B` are other people than `Guard` and `Guard A`. */
const stemOf = (name: string): string => name.replace(/(s| ?\d+| \p{Lu}|\P{L})$/u, "");

function isSlipFor(written: string, name: string): boolean {
  if (nearlySame(written.toLowerCase(), [name.toLowerCase()]) === undefined) return false;
  if (stemOf(written) === stemOf(name) || stemOf(written) === name) return false;
  return name.length >= SHORTEST_RESPELT || lettersOf(written) === lettersOf(name);
}

/** `| Gaurd: Halt`. `casts` are all the calls of `cast`. */
export function* misspeltSpeakers(
  texts: readonly TextNode[],
  casts: readonly CallNode[],
): Generator<Mistake> {
  const names = casts.map(({ args: [name] }) => name && literalWords(name));
  // A name that is worked out may be any.
  if (names.length === 0 || !names.every((name) => name !== undefined)) return;
  const cast = new Set(names);
  for (const text of texts) {
    const written = speechIn(text)?.speaker;
    if (written === undefined || cast.has(written)) continue;
    const meant = names.find((name) => isSlipFor(written, name));
    if (meant === undefined) continue;
    const at = text.at + Math.max(0, writtenWords(text).indexOf(written));
    const place = { source: text.source, at, end: at + written.length };
    yield { at: place, problem: problems.misspeltSpeaker(written, meant) };
  }
}

/** `$gold`, where another file defines `gold`. The parser's warnings have the file's own names. */
export function* variablesOfOtherFiles(
  checker: Checker,
  texts: readonly TextNode[],
  declared: ReadonlySet<string>,
): Generator<Mistake> {
  for (const text of texts) {
    const found = variableIn(text, checker.definitions);
    if (found !== undefined && variableIn(text, declared) === undefined) yield found;
  }
}

/** ink's `[Sleep]` and `Hello[.] there`. A label before the words, as in `[Lie] No.`, is meant. */
const INK_BRACKETS = /(?<=^\|\s*)\[[^[\]]+\](?=\s*$)|(?<=\p{L})\[[.,!?…"”]*\]/u;

export function bracketedOption(checker: Checker, line: Line): Mistake | undefined {
  const text = optionOn(checker, line)?.args.find((arg) => arg.kind === "text");
  const found = text && INK_BRACKETS.exec(writtenWords(text));
  if (!found) return undefined;
  const at = text.at + found.index;
  const place = { source: text.source, at, end: at + found[0].length };
  return { at: place, problem: problems.bracketsInOption() };
}
