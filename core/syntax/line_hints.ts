/** Guesses at what a writer meant by a line that makes no sense as code. */

/** No guess looks further into a line than this. */
const GLANCE = 400;

export const PROSE_HINT = "to show this as dialogue, start the line with `|`";
export const CURLY_QUOTES_HINT =
  'curly quotes do not make a string: use straight ones, `"like this"`';
export const ODD_BLANK_HINT = "replace each non-breaking or special space with an ordinary one";
export const LINK_IN_COMMENT_HINT =
  "a second `//` ends a comment: put the link between `/*` and `*/`";
export const ODD_INDENTATION_HINT =
  "this starts with a non-breaking or special space: indent with ordinary spaces or tabs";

const ANSELME_1: readonly (readonly [RegExp, string])[] = [
  [/^>[ \t]*[^\s_]/, "a choice is now written `*| option`"],
  [/^\$[ \t]+[^\s|"(]/, "a function is now defined with `:$name`"],
  [/^~~/, "write `else!` or `else if(condition)`"],
  [/^~\?/, "a loop is now written `while($condition)`"],
  [/^~/, "a condition is now written `if(condition)`, and other code needs no `~`"],
  [/^§/, "a checkpoint is now written `#name!checkpoint`"],
  [/^@/, "a value is now returned with `return(value)`"],
];

/** A hint if `line`, without its indentation, starts as lines of Anselme 1 do. */
export function anselme1Hint(line: string): string | undefined {
  const advice = ANSELME_1.find(([start]) => start.test(line))?.[1];
  return advice && `this looks like Anselme 1, and this is Anselme 2: ${advice}`;
}

/** Whether the code at `start` is the rest of a link, whose `//` ended a comment. */
export function followsLink(text: string, start: number): boolean {
  return start > 2 && text[start - 1] === "/" && text.startsWith("://", start - 3);
}

/** Whether `code` holds a quote as word processors write them. An apostrophe is not one. */
export function hasCurlyQuotes(code: string): boolean {
  return /[“”„«»‘]/.test(code);
}

/** Whether `line`, without its indentation, reads as a sentence rather than as code. */
export function looksLikeProse(line: string): boolean {
  const words = line.slice(0, GLANCE).replace(/\{[^{}]*\}?/g, "X").replace(/[ \t]\/\/.*/, "")
    .trim();
  if (/[=|#$_&<>^[\]]|::|[\p{L}\d]\(|![\p{L}]|^[:*%+]/u.test(words)) return false;
  if (!/\p{L}/u.test(words)) return false;
  // `go home!` is a call, and `Go home!` may be one.
  const capital = /^[^\p{L}]*[\p{Lu}\p{Lo}]/u.test(words);
  if (/[.?…。？！]["”’»')]?$/.test(words)) return capital || words.includes(" ");
  const count = words.split(/[ \t]+/).length;
  return capital ? count >= 2 || /^[\p{L}'’]+!*$/u.test(words) : count >= 5;
}

/** The likely cause of a syntax error in `line`, if the line as a whole shows one. */
export function hintForLine(line: string): string | undefined {
  if (/^\s/.test(line)) return ODD_INDENTATION_HINT;
  const old = anselme1Hint(line);
  if (old !== undefined) return old;
  if (looksLikeProse(line)) return PROSE_HINT;
  const [code] = line.slice(0, GLANCE).split(/["|]|\/\//, 1);
  if (hasCurlyQuotes(code)) return CURLY_QUOTES_HINT;
  if (/[^\S \t]/.test(code)) return ODD_BLANK_HINT;
  return hintForBar(line.slice(0, GLANCE));
}

/** A `|` that was meant to start a text makes code of the words after it. */
function hintForBar(line: string): string | undefined {
  const [before, ...after] = line.split("|");
  if (after.length === 1 && /[\p{L}\d)!"][ \t]*$/u.test(before) && looksLikeProse(after[0])) {
    return 'after other code, `|` means "or": put the text on a line of its own, indented';
  }
}
