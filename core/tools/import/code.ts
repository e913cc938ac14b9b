/** Writing Anselme expressions, with the brackets and escapes that they need and no others. */

/** An expression, and how tightly its outermost operator binds. */
export interface Code {
  readonly text: string;
  readonly level: number;
  /** That operator, if it is `&` or `|`. */
  readonly sign?: string;
}

const [LOOSE, ASSIGNMENT, LOGIC, PREFIX, BANG, CALL, ATOM] = [2, 3, 5, 11, 12, 13, 15];

// deno-fmt-ignore
const INFIX = {
  "#": LOOSE, "=": ASSIGNMENT, "+=": ASSIGNMENT, "-=": ASSIGNMENT, "*=": ASSIGNMENT,
  "/=": ASSIGNMENT, "%=": ASSIGNMENT, "^=": ASSIGNMENT, "&": LOGIC, "|": LOGIC,
  "==": 6, "!=": 6, "<": 6, "<=": 6, ">": 6, ">=": 6, "+": 7, "-": 7, "*": 8, "/": 8, "%": 8, "^": 10,
} as const;

export type Infix = keyof typeof INFIX;

/** Literal words, or an interpolation. */
export type Piece = string | Code;

/** A name, a number, or anything else that never needs brackets. */
export function atom(text: string): Code {
  return { text, level: ATOM };
}

export const NIL: Code = atom("()");

function above(level: number, { text, level: own }: Code): string {
  return own > level ? text : `(${text})`;
}

/** The code as an item of a list, or as the value of a definition. */
export function item(code: Code): string {
  return code.text.startsWith("$") ? code.text : above(ASSIGNMENT, code);
}

export function infix(left: Code, sign: Infix, right: Code): Code {
  const level = INFIX[sign];
  const first = above(level === LOGIC ? level : level - 1, left);
  return { text: `${first} ${sign} ${above(level, right)}`, level };
}

/** `a & b & c`. Nobody should have to know that `&` and `|` bind alike, so a mix has brackets. */
export function logic(sign: "&" | "|", operands: readonly Code[]): Code {
  if (operands.length === 1) return operands[0];
  const texts = operands.map((each) => each.sign === sign ? each.text : above(LOGIC, each));
  return { text: texts.join(` ${sign} `), level: LOGIC, sign };
}

export function prefix(sign: "-" | "!" | "*" | ">", operand: Code): Code {
  return { text: sign + above(PREFIX, operand), level: sign === ">" ? ASSIGNMENT + 1 : PREFIX };
}

/** `value::check`. */
export function checked(value: Code, check: Code): Code {
  return { text: `${above(PREFIX, value)}::${above(PREFIX, check)}`, level: PREFIX };
}

export function pair(key: Code, value: Code): Code {
  const word = /^"(.*)"$/s.exec(key.text)?.[1];
  const name = word !== undefined && isName(word)
    ? word
    : isName(key.text)
    ? `(${key.text})`
    : above(LOGIC, key);
  return { text: `${name}: ${above(LOGIC, value)}`, level: LOGIC };
}

export function named(name: string, value: Code): Code {
  return atom(`${name}=${item(value)}`);
}

/** `f!`, or `f(a, b)`. */
export function call(callee: Code | string, ...args: readonly Code[]): Code {
  const name = typeof callee === "string" ? callee : above(BANG, callee);
  if (args.length === 0) return { text: `${name}!`, level: BANG };
  return { text: `${name}(${args.map(item).join(", ")})`, level: CALL };
}

/** `first!name(rest)`. */
export function method(first: Code, name: string, ...rest: readonly Code[]): Code {
  if (first.level <= BANG) return call(name, first, ...rest);
  return {
    text: `${first.text}!${rest.length > 0 ? call(name, ...rest).text : name}`,
    level: BANG,
  };
}

export function tuple(items: readonly Code[]): Code {
  return atom(`[${items.map(item).join(", ")}]`);
}

export function struct(items: readonly Code[]): Code {
  return atom(`{${items.map(item).join(", ")}}`);
}

/** `a, b`, for the left of `#`. */
export function tags(items: readonly Code[]): Code {
  return items.length === 1 ? items[0] : { text: items.map(item).join(", "), level: LOOSE };
}

/** `(a; b)`, which has a scope of its own. */
export function sequence(...steps: readonly Code[]): Code {
  return atom(`(${steps.map(({ text }) => text).join("; ")})`);
}

/** `:name = value`, as a step of a sequence or a line. `symbol` is all that follows the colon. */
export function definition(symbol: string, value: Code): Code {
  return { text: `:${symbol} = ${item(value)}`, level: ASSIGNMENT };
}

export function lambda(body: Code, parameters?: string): Code {
  const text = above(LOOSE, body);
  const needsList = parameters !== undefined || text.startsWith("(");
  return { text: needsList ? `$(${parameters ?? ""}) ${text}` : `$${text}`, level: LOOSE };
}

function escaped(pieces: readonly Piece[], special: RegExp): string {
  const escape = (c: string): string => c === "\n" ? "\\n" : c === "\t" ? "\\t" : `\\${c}`;
  return pieces.map((piece) =>
    typeof piece === "string" ? piece.replace(special, escape) : `{${piece.text}}`
  ).join("");
}

export function string(...pieces: readonly Piece[]): Code {
  return atom(`"${escaped(pieces, /[\\"{\n\t]/g)}"`);
}

/** A text that runs to the end of its line. */
export function textLine(pieces: readonly Piece[]): string {
  const words = escaped(pieces, /[\\|{\n\t]/g);
  return words === "" ? "||" : words.endsWith(" ") ? `| ${words} |` : `| ${words}`;
}

/** A text inside an expression, where any closing bracket might end it. */
export function text(pieces: readonly Piece[]): Code {
  const words = escaped(pieces, /[\\|{\n\t)\]}]/g);
  return atom(words === "" ? "||" : `| ${words} |`);
}

const NOT_IN_NAME = /[\n\r+\-*/%^=<>[\]{}()|\\_.,`!?;:~"@&$#]/g;

export function isName(word: string): boolean {
  return word !== "" && word === nameLike(word);
}

/** `word` if it is a name, and else the nearest that is. */
export function nameLike(word: string): string {
  const name = word.replace(NOT_IN_NAME, " ").trim().replace(/^'/, "’");
  return /^\d|^$/.test(name) ? `part ${name}`.trim() : name;
}
