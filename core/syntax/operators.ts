/** The one table of operators, for the parser and the printer. A higher level binds tighter. */
import { BANG, UNDERSCORE } from "./characters.ts";

export const LINE_LEVEL = 0;
export const CHAIN_LEVEL = 1;
export const TUPLE_LEVEL = 2;
export const FUNCTION_LEVEL = 2;
export const ASSIGN_LEVEL = 3;
export const PRODUCT_LEVEL = 9;
export const PREFIX_LEVEL = 11;
export const CHECK_LEVEL = 11;
export const BANG_LEVEL = 12;
export const BRACKET_LEVEL = 13;

export interface Operator {
  readonly sign: string;
  readonly level: number;
  /** The variable that it calls. */
  readonly name: string;
  readonly quotesLeft: boolean;
  readonly quotesRight: boolean;
  /** `+=` and the like: `name` is that of `+`. */
  readonly compound: boolean;
}

type Row = readonly [signs: string, level: number, quoted?: "left" | "right" | "both"];

const INFIX: readonly Row[] = [
  ["#", 2, "right"],
  ["->", 2, "both"],
  ["=", ASSIGN_LEVEL, "left"],
  ["& |", 5, "right"],
  [":", 5],
  ["== != >= <= < >", 6],
  ["+ -", 7],
  ["* / %", 8],
  ["^", 10],
  ["::", CHECK_LEVEL],
  [".", 14],
];

const PREFIX: readonly Row[] = [
  [">", 4, "right"],
  ["! + - * %", PREFIX_LEVEL],
];

function operators(rows: readonly Row[], before: string): Operator[] {
  return rows.flatMap(([signs, level, quoted]) =>
    signs.split(" ").map((sign) => ({
      sign,
      level,
      name: `${before}${sign}_`,
      quotesLeft: quoted === "left" || quoted === "both",
      quotesRight: quoted === "right" || quoted === "both",
      compound: false,
    }))
  );
}

function compoundOf({ sign, name }: Operator): Operator {
  const level = ASSIGN_LEVEL;
  return { sign: `${sign}=`, level, name, quotesLeft: false, quotesRight: false, compound: true };
}

/** Operators by the code of their first character, longest first. */
type Index = readonly (readonly Operator[] | null)[];

function index(list: readonly Operator[]): Index {
  const result = new Array<Operator[] | null>(128).fill(null);
  for (const operator of [...list].sort((a, b) => b.sign.length - a.sign.length)) {
    (result[operator.sign.charCodeAt(0)] ??= []).push(operator);
  }
  return result;
}

const infixes = operators(INFIX, "_");
const prefixes = operators(PREFIX, "");
const compounds = infixes.filter(({ sign }) => !["=", "<", ">"].includes(sign)).map(compoundOf);

const INFIX_INDEX = index(infixes);
const PREFIX_INDEX = index(prefixes);
const INFIX_OR_COMPOUND_INDEX = index([...infixes, ...compounds]);

export const infixByName: ReadonlyMap<string, Operator> = new Map(infixes.map((o) => [o.name, o]));
export const prefixByName: ReadonlyMap<string, Operator> = new Map(
  prefixes.map((o) => [o.name, o]),
);

function longest(table: Index, text: string, offset: number): Operator | null {
  const code = text.charCodeAt(offset);
  const candidates = code < 128 ? table[code] : null;
  if (candidates === null) return null;
  for (let i = 0; i < candidates.length; i++) {
    const { sign } = candidates[i];
    if (sign.length === 1) return candidates[i];
    if (text.charCodeAt(offset + 1) !== sign.charCodeAt(1)) continue;
    if (sign.length === 2 || text.charCodeAt(offset + 2) === sign.charCodeAt(2)) {
      return candidates[i];
    }
  }
  return null;
}

export function infixAt(text: string, offset: number): Operator | null {
  return longest(INFIX_INDEX, text, offset);
}

export function infixOrCompoundAt(text: string, offset: number): Operator | null {
  return longest(INFIX_OR_COMPOUND_INDEX, text, offset);
}

export function prefixAt(text: string, offset: number): Operator | null {
  return longest(PREFIX_INDEX, text, offset);
}

/** The name such as `_+_`, `-_` or `_!` that is written at `offset`, if any. */
export function operatorNameAt(text: string, offset: number): string | null {
  if (text.charCodeAt(offset) !== UNDERSCORE) {
    const prefix = prefixAt(text, offset);
    return prefix !== null && text.charCodeAt(offset + 1) === UNDERSCORE ? prefix.name : null;
  }
  const infix = infixAt(text, offset + 1);
  if (infix !== null && text.startsWith(infix.name, offset)) return infix.name;
  return text.charCodeAt(offset + 1) === BANG ? "_!" : null;
}
