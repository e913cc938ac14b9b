/** Reading along one line of a Yarn file, and the expressions on it. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import type { Source } from "../../../syntax/source.ts";
import { errorAt, type Place } from "../report.ts";
import * as problems from "./problems.ts";
import type { Expression, Operator } from "./syntax.ts";

const LETTER = String.raw`(?:[A-Za-z_]|[^\0-\xa7\s])`;
const IN_NAME = String.raw`(?:${LETTER}|\d)`;

export const NAME = new RegExp(`${LETTER}${IN_NAME}*`, "y");

/** Signs, or else whole words. */
export function token(signs: string, words: string): RegExp {
  return new RegExp(`${signs}|(?:${words})(?!${IN_NAME})`, "y");
}

/** From the loosest. `and`, `or` and `xor` bind alike. */
const LEVELS = [
  token(String.raw`&&|\|\||\^`, "and|or|xor"),
  token("==|!=", "is|eq|neq"),
  token("<=|>=|<(?!<)|>(?!>)", "lte|gte|lt|gt"),
  /[+-]/y,
  /[*%]|\/(?!\/)/y,
];
const NOT = token("!", "not");

// deno-fmt-ignore
const SPELLINGS: Readonly<Record<string, Operator>> = {
  "&&": "and", "||": "or", "^": "xor", is: "==", eq: "==", neq: "!=",
  lte: "<=", gte: ">=", lt: "<", gt: ">",
};

/** Of one expression. All that reads the tree may then recurse. */
const MOST_TERMS = 400;

export class Scanner {
  readonly #source: Source;
  readonly #start: number;
  readonly #text: string;
  #terms = 0;
  /** From the start of the line. */
  at = 0;

  constructor(source: Source, start: number) {
    this.#source = source;
    this.#start = start;
    this.#text = source.text.slice(start, source.lineEnd(start));
  }

  get isDone(): boolean {
    return this.at >= this.#text.length;
  }

  placeFrom(at: number): Place {
    const end = this.#start + Math.max(this.at, at + 1);
    return { source: this.#source, at: this.#start + at, end };
  }

  fail(problem: Problem, at = this.at): never {
    throw errorAt(this.placeFrom(at), problem);
  }

  /** `pattern` is sticky. */
  exact(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.#text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  /** The same after any blanks. */
  take(pattern: RegExp): string | undefined {
    this.exact(/\s+/y);
    return this.exact(pattern);
  }

  need(pattern: RegExp, what: string, hint?: string): string {
    return this.take(pattern) ?? this.fail(problems.expected(what, hint));
  }

  expression(): Expression {
    this.#terms = 0;
    return this.#binary(0);
  }

  /** After a `{`. */
  braced(): Expression {
    const value = this.expression();
    this.need(/\}/y, "a `}`", "for a brace that is only text, write `\\{`");
    return value;
  }

  variable(): Expression & { kind: "variable" } {
    this.need(/\$/y, "a variable, such as `$gold`,");
    const at = this.at - 1;
    const name = this.exact(NAME) ?? this.fail(problems.expected("a name"));
    return { kind: "variable", name, place: this.placeFrom(at) };
  }

  #binary(level: number): Expression {
    if (level === LEVELS.length) return this.#term();
    let left = this.#binary(level + 1);
    for (let sign; (sign = this.take(LEVELS[level]));) {
      const right = this.#binary(level + 1);
      const [operator, place] = [SPELLINGS[sign] ?? sign, { ...left.place, end: right.place.end }];
      left = { kind: "binary", operator, args: [left, right], place };
    }
    return left;
  }

  #term(): Expression {
    if (++this.#terms > MOST_TERMS) this.fail(problems.tooDeep());
    this.exact(/\s+/y);
    const { at } = this;
    const kind = this.exact(/-/y) ? "minus" : this.exact(NOT) ? "not" : undefined;
    if (kind) return { kind, args: [this.#term()], place: this.placeFrom(at) };
    if (this.exact(/\(/y)) {
      const inner = this.#binary(0);
      this.need(/\)/y, "a `)`");
      return inner;
    }
    if (this.#text[at] === "$") return this.variable();
    const digits = this.exact(/\d+(\.\d+)?|\.\d+/y);
    if (digits) return { kind: "number", value: digits, place: this.placeFrom(at) };
    if (this.exact(/"/y)) {
      const value = this.exact(/(?:[^"\\]|\\.)*/y)!.replace(/\\(["\\])/g, "$1");
      this.need(/"/y, "a closing quote");
      return { kind: "string", value, place: this.placeFrom(at) };
    }
    return this.#named(at);
  }

  #named(at: number): Expression {
    const name = this.exact(NAME);
    if (name === "true" || name === "false") {
      return { kind: "boolean", value: name, place: this.placeFrom(at) };
    }
    if (this.exact(/\./y)) {
      const member = this.need(NAME, "the name of an enum's case");
      return { kind: "case", owner: name, name: member, place: this.placeFrom(at) };
    }
    if (name === undefined || !this.take(/\(/y)) {
      const hint = name && `a variable is written \`$${name}\`, and a string \`"${name}"\``;
      this.fail(problems.expected("a value", hint), at);
    }
    const args: Expression[] = [];
    while (!this.take(/\)/y)) {
      if (args.length > 0) this.need(/,/y, "a `,` or a `)`");
      args.push(this.#binary(0));
    }
    return { kind: "call", name, args, place: this.placeFrom(at) };
  }
}
