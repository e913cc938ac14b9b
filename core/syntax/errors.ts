/** Syntax errors, in words for someone who does not program. */
import type { Problem } from "../diagnostics/diagnostic.ts";
import { closerOf, CLOSERS, OPENERS, unitsAt } from "./characters.ts";
import { infixOrCompoundAt } from "./operators.ts";

/** Thrown inside the parser only. After a `fatal` one, the rest of the source is not read. */
export class SyntaxFault extends Error {
  declare readonly problem: Problem;
  declare readonly at: number;
  declare readonly end: number;
  declare readonly fatal: boolean;

  constructor(problem: Problem, at: number, end: number = at + 1, fatal = false) {
    super(problem.message);
    this.problem = problem;
    this.at = at;
    this.end = end;
    this.fatal = fatal;
  }
}

/** Where the parser stands. */
interface Place {
  readonly text: string;
  readonly offset: number;
  readonly tokenEnd: number;
  readonly opener: number;
}

const QUOTES_HINT = 'a string stands between double quotes, as in `"yes"`';

const HINT_FOR_CHARACTER: Readonly<Record<string, string>> = {
  "'": QUOTES_HINT,
  "`": QUOTES_HINT,
  "?": "a name cannot hold `?`; for a condition, write `if(condition)`",
  "~": "for a condition, write `if(condition)`",
  "\\": "to continue code on the next line, put it in parentheses",
  "@": "to export a variable, write `:@name`",
};

function fault(code: string, message: string, hint: string, at: number, end?: number): SyntaxFault {
  return new SyntaxFault({ code, message, hint }, at, end);
}

function closing(opener: string): string {
  return String.fromCharCode(closerOf(opener.charCodeAt(0)));
}

/** A bracket, string or comment that is still open at the end: more input could complete it. */
export function unclosed(text: string, at: number): SyntaxFault {
  const sign = text[at];
  if (sign === "/") {
    const hint = "end it with `*/`; each `/*` inside it needs its own";
    const problem = { code: "unclosed-comment", message: "This comment is never closed.", hint };
    return new SyntaxFault(problem, at, at + 2, true);
  }
  if (sign === '"') {
    return fault("unclosed-string", "This string is never closed.", 'end it with `"`', at);
  }
  const message = `This \`${sign}\` is never closed.`;
  return fault("unclosed-bracket", message, `add the missing \`${closing(sign)}\``, at);
}

/** A bracket that took in the lines below it, until they made no sense. */
export function missingBracket(text: string, at: number): SyntaxFault {
  const { problem } = unclosed(text, at);
  return new SyntaxFault({ ...problem, code: "missing-bracket" }, at);
}

/** A string that took in the lines below it, up to a quote that was meant for something else. */
export function missingQuote(at: number, lastLine: number): SyntaxFault {
  const message = `This string seems to lack its closing quote: it runs on to line ${lastLine}.`;
  return fault("missing-quote", message, 'end it with `"`', at);
}

/** What is wrong wherever it stands: the end, a stray closer, a character that means nothing. */
function outOfPlace({ text, offset, opener }: Place): SyntaxFault | null {
  const found = text[offset];
  if (opener >= 0 && found === undefined) return unclosed(text, opener);
  if (opener >= 0 && found === "\n") {
    const hint = "add the missing `}`, or write `\\{` to show the brace itself";
    return fault("missing-brace", "This `{` is not closed on its line.", hint, opener);
  }
  if (CLOSERS.includes(found) && opener < 0) {
    const message = `This \`${found}\` has no \`${OPENERS[CLOSERS.indexOf(found)]}\` before it.`;
    const hint = `remove it; a text inside brackets shows one with \`\\${found}\``;
    return fault("unmatched-bracket", message, hint, offset);
  }
  if (CLOSERS.includes(found) && found !== closing(text[opener])) {
    const message = `This \`${found}\` does not match the \`${text[opener]}\` that is still open.`;
    const hint = `close that one first, with \`${closing(text[opener])}\``;
    return fault("unmatched-bracket", message, hint, offset);
  }
  if (!Object.hasOwn(HINT_FOR_CHARACTER, found)) return null;
  const message = `${found === "`" ? "A backquote" : `\`${found}\``} cannot be used here.`;
  return fault("unexpected-character", message, HINT_FOR_CHARACTER[found], offset);
}

/** A value was complete, and what follows is neither an operator nor its end. */
export function unexpectedAfterValue(place: Place): SyntaxFault {
  const { text, offset } = place;
  const misplaced = outOfPlace(place);
  if (misplaced !== null) return misplaced;
  if (text[offset] === "_") {
    const hint = "names can hold spaces instead, as in `lantern oil`";
    return fault("unexpected-character", "`_` cannot be used here, nor in a name.", hint, offset);
  }
  const hint = text[offset] === '"' && text[offset - 1] !== " "
    ? 'to put a quote inside a string, write `\\"`'
    : "put a comma or a sign such as `+` between the two";
  const message = "Something is missing between this and what comes before it.";
  return fault("expected-operator", message, hint, offset, offset + unitsAt(text, offset));
}

/** A value was due, and none starts here. */
export function expectedValue(place: Place): SyntaxFault {
  const { text, offset, tokenEnd, opener } = place;
  const before = text[tokenEnd - 1];
  const found = text[offset];
  if (opener >= 0 && found === closing(text[opener]) && before === ",") {
    const message = "Nothing follows this comma.";
    return fault("trailing-comma", message, "remove it, or add the missing item", tokenEnd - 1);
  }
  const misplaced = outOfPlace(place);
  if (misplaced !== null) return misplaced;
  const sign = infixOrCompoundAt(text, offset)?.sign ?? found;
  const hint = found === "&" && before === "&"
    ? '"and" is written with a single `&`'
    : "a value is a number, a string, a text or a name";
  const message = `A value is missing before this \`${sign}\`.`;
  return fault("expected-value", message, hint, offset, offset + sign.length);
}

const NAME_RULE = "a name cannot start with a digit or `'`, and holds no punctuation";

export function expectedName(text: string, at: number, end: number): SyntaxFault {
  const message = `A name is missing after this \`${text.slice(at, end)}\`.`;
  return fault("expected-name", message, NAME_RULE, at, end);
}

export function badParameters(place: Place, list: number): SyntaxFault {
  const { text, offset } = place;
  if (offset >= text.length) return unclosed(text, list);
  if (text[offset] === "\n") {
    const message = "This list of parameters is not closed on its line.";
    return fault("bad-parameters", message, "add the missing `)`", list);
  }
  const message = "A function's parameters are names, with commas between them.";
  const hint = "if these parentheses are the function's body, put `()` before them";
  return fault("bad-parameters", message, hint, offset);
}

export function badSignature(at: number, end: number): SyntaxFault {
  const message = "This definition names neither a function nor an operator.";
  const hint = "write `:$name(parameters)`, or for an operator `:$(a) + (b)`";
  return fault("bad-definition", message, hint, at, end);
}

export function emptyInterpolation(at: number, end: number): SyntaxFault {
  const hint = "put a name between them, as in `{gold}`, or write `\\{` to show the brace itself";
  return fault("empty-interpolation", "There is nothing in these braces.", hint, at, end);
}

export function repeatedArgument(name: string, at: number): SyntaxFault {
  const message = `The argument \`${name}\` is given twice.`;
  return fault("repeated-argument", message, "remove one of them", at, at + name.length);
}

export function repeatedAssignment(at: number, end: number): SyntaxFault {
  const message = "This is already being assigned a value.";
  const hint = "write each assignment on its own line, or compare with `==`";
  return fault("repeated-assignment", message, hint, at, end);
}

export function badIndentation(at: number, mixed: boolean): SyntaxFault {
  const message = "This line's indentation matches none of the lines that it could follow.";
  const hint = mixed
    ? "tabs and spaces are mixed here, and a tab counts as one space: use only one of the two"
    : "line it up with a line above, or indent it more than the previous line";
  return fault("bad-indentation", message, hint, at);
}

export function tooIntricate(at: number): SyntaxFault {
  const message = "This code is nested too deeply to be read.";
  const hint = "split it into several lines, with variables for its parts";
  return new SyntaxFault({ code: "limit-nesting-depth", message, hint }, at, at + 1, true);
}
