/** Names that hold a character which a word processor or a keyboard slipped in. */
import { CURLY_QUOTES_HINT, ODD_BLANK_HINT } from "./line_hints.ts";
import { oddCharacterIn, spellingDifference, withPlainSpelling } from "./lookalikes.ts";
import { codePointName } from "../diagnostics/terminal_text.ts";
import type { Program, WrittenName } from "./ast.ts";
import { afterBlanks } from "./characters.ts";
import type { Warn } from "./pitfalls.ts";
import type { Source } from "./source.ts";

export function findMisleadingNames(program: Program, warn: Warn): void {
  const { source, declared, nonAsciiNames = [] } = program;
  /** The first spelling of each name that was met, by its plain spelling. */
  const spellings = new Map<string, string>();
  const seen = new Set<string>();
  for (const use of nonAsciiNames) {
    const { name, at } = use;
    const end = at + name.length;
    if (oddCharacterIn(name) >= 0) {
      warnOfOddCharacter(source, use, warn);
    } else if (/^[“„«‘]/.test(name) && !declared.has(name)) {
      const message = "This is read as a name, not as a string, since its quotes are curly.";
      warn({ code: "curly-quotes", message, hint: CURLY_QUOTES_HINT }, at, end);
    } else if (!seen.has(name)) {
      seen.add(name);
      const plain = withPlainSpelling(name);
      const other = spellings.get(plain) ?? (declared.has(plain) ? plain : name);
      spellings.set(plain, other);
      if (other === name) continue;
      const message = `This is not the same name as \`${other}\`, elsewhere in this file.`;
      const hint = `they look the same, but ${spellingDifference(name, other)}`;
      warn({ code: "lookalike-names", message, hint }, at, end);
    }
  }
}

function warnOfOddCharacter(source: Source, use: WrittenName, warn: Warn): void {
  const { text } = source;
  const at = use.at + oddCharacterIn(use.name);
  const label = codePointName(text.charCodeAt(at));
  if (text[at].trim() !== "" || text[at] === "\ufeff") {
    const message = `An invisible character (${label}) stands here, and is read as part of a name.`;
    warn(
      { code: "invisible-character", message, hint: "delete it, or type the line again" },
      at,
      at,
    );
    return;
  }
  const what = "\u00a0\u2007\u202f".includes(text[at]) ? "a non-breaking space" : "a special space";
  const message = afterBlanks(text, source.lineStart(at)) === at
    ? `This line is indented with ${what} (${label}), which is read as a name, not as indentation.`
    : `This is ${what} (${label}), which is read as a letter of a name.`;
  warn({ code: "non-breaking-space", message, hint: ODD_BLANK_HINT }, at, at + 1);
}
