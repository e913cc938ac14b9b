/** Reading the expressions, texts and parameter lists of one line of Anselme 1. */
import type { AnselmeError } from "../../../diagnostics/diagnostic.ts";
import type { Source } from "../../../syntax/source.ts";
import { errorAt, type Place } from "../report.ts";
import type { Declared, Dialect, Expression, Parameters } from "./syntax.ts";

/** Every later pass recurses as deep as the tree is, and so does the parser of its output. */
export const MAX_DEPTH = 60;
const MAX_OPERATIONS = 200;
const MAX_TERMS = 20_000;

const NAME = /[^\d\s.~`^+\-=<>/[\]*{}|\\_!?,;:()"@&$#%][^~`^+\-=<>/[\]*{}|\\_!?,;:()"@&$#%]*/y;
const NUMBER = /\d*\.\d+|\d+/y;
const SIGN = /\/\/=|[:+\-*/%^=!<>]=|::|\/\/|~\?|[;,~#=:|&<>+\-*/%^!(.]/y;

const [COMMA, PRODUCT, ANNOTATION, PREFIX, BANG, REFERENCE, MEMBER] = [3, 10, 11, 12, 14, 15, 16];

function levelsIn(dialect: Dialect): ReadonlyMap<string, number> {
  const rows: [string, number][] = [
    [";", 1],
    [":= += -= *= /= //= %= ^=", 2],
    [",", COMMA],
    ["== != < <= > >=", 7],
    ["+ -", 8],
    ["* / // %", 9],
    ["::", ANNOTATION],
    ["^", 13],
    ["(", BANG],
    [".", dialect >= 23 ? MEMBER : BANG],
  ];
  if (dialect >= 22) rows.push(["~ ~? #", 4], [dialect === 25 ? "= :" : "=", 5], ["| &", 6]);
  else rows.push(["~ # | &", 4], ["= :", ANNOTATION]);
  if (dialect >= 19) rows.push(["!", BANG]);
  return new Map(rows.flatMap(([signs, level]) => signs.split(" ").map((sign) => [sign, level])));
}

const levelsByDialect = new Map<Dialect, ReadonlyMap<string, number>>();

/** What a backslash hides, besides `n` and `t`. In the last dialect, it is anything. */
const ESCAPABLE: Readonly<Record<number, string>> = { 23: '\\"{}[]~#$(>%@:', 22: '\\"{[~#$' };

export function syntaxError(place: Place, message: string, hint?: string): AnselmeError {
  return errorAt(place, { code: "anselme1-syntax", message, hint });
}

export class ExpressionParser {
  readonly #source: Source;
  readonly #dialect: Dialect;
  readonly #levels: ReadonlyMap<string, number>;
  readonly #start: number;
  readonly #text: string;
  #at = 0;
  #depth = 0;
  #operations = 0;
  #terms = 0;

  constructor({ source, at, end }: Place, dialect: Dialect) {
    this.#source = source;
    this.#dialect = dialect;
    if (!levelsByDialect.has(dialect)) levelsByDialect.set(dialect, levelsIn(dialect));
    this.#levels = levelsByDialect.get(dialect)!;
    this.#start = at;
    this.#text = source.text.slice(at, end);
  }

  #since(from: number): Place {
    return { source: this.#source, at: this.#start + from, end: this.#start + this.#at };
  }

  #expected(what: string): AnselmeError {
    const found = this.isAtEnd()
      ? "the line ends"
      : `found \`${String.fromCodePoint(this.#text.codePointAt(this.#at)!)}\``;
    return syntaxError(this.#since(this.#at), `Expected ${what}, but ${found}.`);
  }

  #skipBlanks(): void {
    while (/\s/.test(this.#text[this.#at] ?? "")) this.#at++;
  }

  #peek(pattern: RegExp): string | undefined {
    this.#skipBlanks();
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0];
  }

  /** `pattern` is sticky. */
  match(pattern: RegExp): string | undefined {
    const found = this.#peek(pattern);
    this.#at += found?.length ?? 0;
    return found;
  }

  take(sign: string): boolean {
    this.#skipBlanks();
    const isThere = this.#text.startsWith(sign, this.#at);
    if (isThere) this.#at += sign.length;
    return isThere;
  }

  expect(sign: string): void {
    if (!this.take(sign)) throw this.#expected(`\`${sign}\``);
  }

  isAtEnd(): boolean {
    this.#skipBlanks();
    return this.#at >= this.#text.length;
  }

  expectEnd(): void {
    if (!this.isAtEnd()) throw this.#expected("an operator or the end of the line");
  }

  /** Dots that no part follows are left. */
  #path(): string[] | undefined {
    const run = this.#peek(NAME);
    if (run === undefined) return undefined;
    const parts = run.split(".");
    const gap = parts.findIndex((part) => part.trim() === "");
    if (gap >= 0) parts.length = gap;
    this.#at += parts.join(".").trimEnd().length;
    return parts.map((part) => part.trim());
  }

  #name(): string {
    const from = this.#at;
    const path = this.#path();
    if (path === undefined) throw this.#expected("a name");
    if (path.length === 1) return path[0];
    throw syntaxError(this.#since(from), "The name in a definition cannot hold a dot.");
  }

  /** `name` or `name : alias`. An operator's name is read by the caller. */
  declared(operator?: string): Declared {
    this.#skipBlanks();
    const from = this.#at - (operator?.length ?? 0);
    const name = operator ?? this.#name();
    const place = this.#since(from);
    return { place, name, alias: this.match(/:(?![:=])/y) && this.#name() };
  }

  /** The same, with a constraint if there is one. */
  constrained(): Declared {
    const declared = this.declared();
    return this.take("::")
      ? { ...declared, constraint: this.expression(ANNOTATION - 1) }
      : declared;
  }

  parameters(): Parameters | undefined {
    if (!this.take("(")) return undefined;
    const list: Declared[] = [];
    let collects = false;
    while (!this.take(")")) {
      if (collects) this.expect(")");
      if (list.length > 0) this.expect(",");
      let parameter = this.constrained();
      if (this.take("=")) {
        const value = this.expression(COMMA);
        const given = value.kind === "infix" && value.sign === "::" ? value.right : undefined;
        parameter = { ...parameter, value, constraint: parameter.constraint ?? given };
      }
      list.push(parameter);
      collects = this.take("...");
    }
    return { list, collects };
  }

  expression(level = 0): Expression {
    return this.#nested(() => this.#operate(this.#operand(), level));
  }

  /** Words, and the operators that follow them. */
  text(closer = ""): Expression {
    return this.#nested(() => this.#operate(this.#pieces("words", `~#${closer}`), 0));
  }

  #nested(read: () => Expression): Expression {
    if (++this.#depth > MAX_DEPTH) {
      throw syntaxError(
        this.#since(this.#at),
        `This is nested more than ${MAX_DEPTH} levels deep.`,
      );
    }
    if (++this.#terms > MAX_TERMS) {
      throw syntaxError(this.#since(this.#at), `This line has more than ${MAX_TERMS} values.`);
    }
    const operations = this.#operations;
    const expression = read();
    this.#depth--;
    // The items of a list do not add up to a depth.
    this.#operations = operations;
    return expression;
  }

  #pieces(kind: "words" | "string", closers: string): Expression {
    const [text, from] = [this.#text, this.#at];
    const items: Expression[] = [];
    let literal = "";
    const endLiteral = (): void => {
      if (literal !== "") items.push({ kind: "literal", text: literal, place: this.#since(from) });
      literal = "";
    };
    while (this.#at < text.length && !closers.includes(text[this.#at])) {
      const start = this.#at;
      const character = text[this.#at++];
      if (character === "\\") literal += this.#escape();
      else if (character === "{" || (character === "[" && kind === "words")) {
        endLiteral();
        const isValue = character === "{";
        const inner = isValue ? this.expression() : this.text("]");
        this.expect(isValue ? "}" : "]");
        items.push({ kind: isValue ? "inserted" : "subtext", inner, place: this.#since(start) });
      } else literal += character;
    }
    endLiteral();
    return { kind, items, place: this.#since(from) };
  }

  #escape(): string {
    const next = this.#text[this.#at];
    const escapable = this.#dialect === 25 ? next : `nt${ESCAPABLE[Math.max(this.#dialect, 22)]}`;
    if (next === undefined || !escapable.includes(next)) return "\\";
    this.#at++;
    return next === "n" ? "\n" : next === "t" ? "\t" : next;
  }

  #items(closer: string): Expression[] {
    if (this.take(closer)) return [];
    const inner = this.expression();
    this.expect(closer);
    return inner.kind === "commas" ? [...inner.items] : [inner];
  }

  #operand(): Expression {
    this.#skipBlanks();
    const from = this.#at;
    const dialect = this.#dialect;
    const placed = <T>(node: T): T & { place: Place } => ({ ...node, place: this.#since(from) });
    const number = this.match(NUMBER);
    if (number !== undefined) return placed({ kind: "number", text: number });
    const path = this.#path();
    if (path !== undefined) return placed({ kind: "name", path });
    if (this.take('"')) {
      const string = this.#pieces("string", '"');
      this.expect('"');
      return placed(string);
    }
    if (this.take("(")) {
      if (this.take(")")) return placed({ kind: "nil" });
      const inner = this.expression();
      this.expect(")");
      return placed({ kind: "group", inner });
    }
    if (this.take("[")) return placed({ kind: "list", items: this.#items("]") });
    if (dialect >= 23 && this.take("{")) return placed({ kind: "map", items: this.#items("}") });
    if (dialect === 25 && this.take("%[")) {
      const inner = this.text("]");
      this.expect("]");
      return placed({ kind: "buffer", inner });
    }
    if (dialect === 25 && this.take("$")) {
      const parameters = this.parameters();
      return placed({ kind: "lambda", parameters, body: this.expression(COMMA) });
    }
    const sign = this.match(dialect >= 19 ? /[-!&]/y : /[-!]/y);
    if (sign === undefined) throw this.#expected("a value");
    const operand = this.expression(sign === "&" ? REFERENCE : PREFIX);
    return placed({ kind: "prefix", sign, operand });
  }

  #operate(first: Expression, floor: number): Expression {
    const from = first.place.at - this.#start;
    for (let left = first;;) {
      const isProduct = this.#dialect >= 22 && this.#peek(NAME) !== undefined;
      const sign = isProduct ? "" : this.#peek(SIGN) ?? "?";
      const level = isProduct ? PRODUCT : this.#levels.get(sign) ?? 0;
      if (level <= floor) return left;
      if (++this.#operations > MAX_OPERATIONS) {
        throw syntaxError(this.#since(from), `This chains more than ${MAX_OPERATIONS} operators.`);
      }
      this.#at += sign.length;
      left = { ...this.#operation(left, sign, level), place: this.#since(from) };
    }
  }

  #operation(left: Expression, sign: string, level: number): Expression {
    const { place } = left;
    if (sign === ",") {
      const items = [left];
      do items.push(this.expression(level)); while (this.take(","));
      return { kind: "commas", items, place };
    }
    if (sign === "(") {
      return { kind: "call", callee: left, args: this.#items(")"), hasBrackets: true, place };
    }
    if (sign === "!" || (sign === "." && this.#dialect === 18)) return this.#bang(left, sign);
    const isLast = sign === ";" && this.#dialect >= 22 && this.#peek(/$|[)\]}]/y) !== undefined;
    const right: Expression = isLast
      ? { kind: "nil", place }
      : sign === "."
      ? this.#nested(() => this.#operand())
      : this.expression(level);
    return { kind: "infix", sign: sign || "*", left, right, place };
  }

  /** `f!`, `x!f` or `x!f(y)`. */
  #bang(left: Expression, sign: string): Expression {
    const { place } = left;
    if (this.#peek(NAME) === undefined) {
      if (sign === ".") throw this.#expected("a name");
      return { kind: "call", callee: left, args: [], hasBrackets: false, place };
    }
    const callee = this.#operand();
    const rest = this.take("(") ? this.#items(")") : [];
    return { kind: "call", callee, args: [left, ...rest], hasBrackets: true, place };
  }
}
