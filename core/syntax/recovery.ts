/**
 * What to do about a syntax error: name its likely cause, and find where the next line of code
 * starts. A bracket or quote that is not closed takes in the lines below it, so the parser often
 * stops well after the real fault.
 */
import { followsLink, hintForLine, LINK_IN_COMMENT_HINT, PROSE_HINT } from "./line_hints.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { codePointName } from "../diagnostics/terminal_text.ts";
import { closerOf, OPENERS } from "./characters.ts";
import { missingBracket, missingQuote, SyntaxFault, unclosed } from "./errors.ts";
import { habitIn } from "./habits.ts";
import type { Scanner } from "./scanner.ts";
import type { Source } from "./source.ts";

/** How far past an error the end of its brackets is looked for. */
const SEARCH_LENGTH = 4000;

export interface Diagnosis {
  readonly fault: SyntaxFault;
  /** An offset in the line after which reading can go on. */
  readonly resume: number;
}

/** `start` is where the line of code starts; the scanner stands where `fault` stopped it. */
export function diagnose(scanner: Scanner, fault: SyntaxFault, start: number): Diagnosis {
  const { source, text, endlessComment } = scanner;
  if (endlessComment >= 0) fault = unclosed(text, endlessComment);
  if (fault.fatal) return { fault, resume: text.length - 1 };
  const diagnosis = locate(scanner, fault, start);
  const { problem, at, end } = diagnosis.fault;
  const lineEnd = source.lineEnd(start);
  const control = controlCharacterIn(text, start, Math.min(at, lineEnd));
  if (control !== null) return { fault: control, resume: lineEnd };
  const hint = followsLink(text, start)
    ? LINK_IN_COMMENT_HINT
    : habitIn(text.slice(start, lineEnd), at - start)?.hint ??
      hintForLine(text.slice(start, lineEnd));
  if (hint === undefined || at > lineEnd) return diagnosis;
  return { fault: new SyntaxFault({ ...problem, hint }, at, end), resume: diagnosis.resume };
}

/** A terminal's colour code starts with an unseen character, and then looks like an open bracket. */
function controlCharacterIn(text: string, start: number, end: number): SyntaxFault | null {
  const offset = text.slice(start, end + 1).search(/[^\P{Cc}\t\n]/u);
  if (offset < 0 || /["|]/.test(text.slice(start, start + offset))) return null;
  const at = start + offset;
  const message = `The control character ${
    codePointName(text.charCodeAt(at))
  } cannot stand in code.`;
  const hint = "delete it; text copied from a terminal may bring colour codes with it";
  return new SyntaxFault({ code: "unexpected-character", message, hint }, at, at + 1);
}

/** Dialogue needed no `|` in Anselme 1, so the first error of an old script is often plain prose. */
export function withAnselme1Note(problem: Problem, source: Source): Problem {
  if (problem.hint !== PROSE_HINT) return problem;
  const at = source.text.search(/^[ \t]*[>$~§] [^\s|]/m);
  if (at < 0) return problem;
  const note = `Line ${source.lineAt(at)} looks like Anselme 1, which \`anselme import\` converts.`;
  return { ...problem, notes: [note] };
}

function locate(scanner: Scanner, fault: SyntaxFault, start: number): Diagnosis {
  const { source, text, opener, longString, multiline } = scanner;
  const onItsLine = (found: SyntaxFault): Diagnosis => ({
    fault: found,
    resume: found.at,
  });
  if (longString !== null && source.lineAt(longString.end - 1) === source.lineAt(fault.at)) {
    // More input may still complete an open bracket, after a string that is long on purpose.
    if (fault.problem.code !== "unclosed-bracket") {
      return onItsLine(missingQuote(longString.at, source.lineAt(fault.at)));
    }
  }
  const { end, abandoned } = followBrackets(text, start, fault.at);
  if (end >= 0) return { fault, resume: end };
  if (opener < 0 || !multiline) return onItsLine(fault);
  const culprit = abandoned >= 0 ? abandoned : opener;
  if (fault.problem.code === "unclosed-bracket") return onItsLine(unclosed(text, culprit));
  const wandered = source.lineAt(culprit) < source.lineAt(fault.at);
  const isOpen = fault.problem.code === "unclosed-string";
  return onItsLine(wandered && !isOpen ? missingBracket(text, culprit) : fault);
}

/**
 * Counts brackets from `start` on, which is only a guess, since the code is broken. `end` is where
 * those that are open at `at` are all closed. `abandoned` is one that is still open when its line
 * looks finished and dialogue follows. Either is -1 if there is none.
 */
function followBrackets(
  text: string,
  start: number,
  at: number,
): { end: number; abandoned: number } {
  const open: number[] = [];
  const dialogueFollows = /(?<=[^\s([{,;=+*#&:>-][ \t]*)\n\s*\*?\|/y;
  const limit = Math.min(text.length, at + SEARCH_LENGTH);
  for (let offset = start; offset < limit; offset++) {
    const sign = text[offset];
    const innermost = open.at(-1);
    if (OPENERS.includes(sign)) {
      open.push(offset);
    } else if (innermost !== undefined) {
      if (text.charCodeAt(offset) === closerOf(text.charCodeAt(innermost))) open.pop();
      dialogueFollows.lastIndex = offset;
      if (sign === "\n" && dialogueFollows.test(text)) return { end: -1, abandoned: innermost };
    }
    if (offset >= at && open.length === 0) return { end: offset, abandoned: -1 };
  }
  return { end: -1, abandoned: -1 };
}
