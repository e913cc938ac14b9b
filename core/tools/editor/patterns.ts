/** Pieces of regular expressions, made from the parser's tables and the catalogue of built-ins. */
import { continuesName, startsPlainName } from "../../syntax/characters.ts";
import { infixByName, infixOrCompoundAt, prefixByName } from "../../syntax/operators.ts";
import { BUILT_INS, type BuiltIn, spellings } from "../catalog/built_ins.ts";

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Longest first, as the parser reads signs. */
export function oneOf(texts: Iterable<string>): string {
  return `(?:${[...new Set(texts)].sort((a, b) => b.length - a.length).map(literal).join("|")})`;
}

/** The parser refuses only ASCII characters in names. An editor's line may end in CR. */
function characterClass(accepts: (code: number) => boolean): string {
  const refused = Array.from({ length: 128 }, (_, code) => code)
    .filter((code) => code === 13 || !accepts(code));
  return `[^${refused.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("")}]`;
}

export const BLANKS: string = "[ \\t]*";

export const NAME_START: string = characterClass(startsPlainName);
const NAME_PART = characterClass(continuesName);
/** A name may hold blanks, but does not end in one. */
export const NAME_END: string = `(?<![ \\t])(?!${BLANKS}(?![ \\t])${NAME_PART})`;
export const PLAIN_NAME: string = `${NAME_START}${NAME_PART}*${NAME_END}`;

export const OPERATOR_NAME: string = oneOf([...infixByName.keys(), ...prefixByName.keys(), "_!"]);

const infixSigns = Array.from(infixByName.values(), ({ sign }) => sign);
const compoundSigns = infixSigns.map((sign) => infixOrCompoundAt(`${sign}=`, 0)!.sign);

export const PREFIX: string = oneOf(Array.from(prefixByName.values(), ({ sign }) => sign));
export const INFIX: string = `(?!/[/*])${oneOf(infixSigns)}`;
export const INFIX_OR_COMPOUND: string = `(?!/[/*])${oneOf([...infixSigns, ...compoundSigns])}`;

/** The English and French names of the built-ins that pass `test`. */
export function builtInNames(test: (builtIn: BuiltIn) => boolean): string {
  return oneOf(BUILT_INS.filter(test).flatMap(({ name }) => spellings(name)));
}
