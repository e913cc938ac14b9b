/** A forgiving reading of unfinished code, for colours and completion. The parser has the last word. */

export type TokenKind =
  | "blank"
  | "comment"
  | "string"
  | "text"
  | "number"
  | "label"
  | "name"
  | "sign";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
}

/** A character of a name. Names may hold blanks, though not at their ends. */
export const NAME_CHARACTER = /[^\n+\-*/%^=<>[\]{}()|\\_.,`!?;:~"@&$#]/;

const NAME = `(?![\\d'\\s])${NAME_CHARACTER.source}+(?<![ \\t])`;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const BLANK = /\s+/y;
const COMMENT = /\/\*[^]*?(\*\/|$)|\/\/.*?(\/\/|(?=\n)|$)/y;
const NUMBER = /\d*\.\d+|\d+/y;
const LABEL = new RegExp(`(#|:&?@?\\$?)[ \\t]*${NAME}`, "y");
const PLAIN_NAME = new RegExp(NAME, "y");

export function tokenize(code: string): Token[] {
  const tokens: Token[] = [];
  /** The closer of each open bracket, and the opening sign of each string or text around. */
  const open: string[] = [];
  let at = 0;
  let wantsOperand = true;
  const add = (kind: TokenKind, length: number): void => {
    if (length > 0) tokens.push({ kind, text: code.slice(at, at += length) });
  };
  const match = (kind: TokenKind, pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const length = pattern.exec(code)?.[0].length ?? 0;
    add(kind, length);
    return length > 0;
  };

  /** Reads the string or text that is open, from `from`, to its end or its next interpolation. */
  function literal(from: number): void {
    const quote = open.at(-1)!;
    const stops = quote === '"' ? '"{' : `|{\n${open.at(-2) ?? ""}`;
    let end = from;
    while (end < code.length && !stops.includes(code[end])) end += code[end] === "\\" ? 2 : 1;
    const stop = code[end];
    add(quote === '"' ? "string" : "text", end - at + Number(stop === quote));
    wantsOperand = stop === "{";
    if (stop !== "{") return void open.pop();
    open.push("}");
    add("sign", 1);
  }

  while (at < code.length) {
    const character = code[at];
    if (match("blank", BLANK)) {
      wantsOperand ||= open.length === 0 && tokens.at(-1)!.text.includes("\n");
    } else if (match("comment", COMMENT)) {
      continue;
    } else if (character === '"' || (character === "|" && wantsOperand)) {
      open.push(character);
      literal(at + 1);
    } else if (
      match("number", NUMBER) || (wantsOperand && match("label", LABEL)) ||
      match("name", PLAIN_NAME)
    ) {
      wantsOperand = false;
    } else {
      add("sign", 1);
      wantsOperand = !")]}_".includes(character) && (character !== "!" || wantsOperand);
      if (character in CLOSERS) open.push(CLOSERS[character]);
      if (character !== open.at(-1)) continue;
      open.pop();
      if (open.at(-1) === '"' || open.at(-1) === "|") literal(at);
    }
  }
  return tokens;
}
