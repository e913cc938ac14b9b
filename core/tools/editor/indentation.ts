/** After which lines the Enter key changes the indentation, as regular expressions. */
import { BLANKS, builtInNames, PLAIN_NAME } from "./patterns.ts";

/** A checkpoint takes a block too, but seldom has one. */
const TAKES_BLOCK = builtInNames(({ block, origin }) => block !== undefined && origin !== "script");
const LEAVES = builtInNames(({ role }) => role === "leave");

/** Code with no prose in it, where any sign could stand. */
const CODE = '(?:[^|"/]|"[^"]*"|/(?![/*]))*';
const CALL = `${BLANKS}(?:!|\\(.*\\))`;

/** The lines that a block follows. */
const OPENERS = [
  `(?:${CODE}&${BLANKS})?\\*${BLANKS}\\|.*`,
  `(?:${CODE}[=&]${BLANKS})?${TAKES_BLOCK}${CALL}`,
  `${CODE}!${TAKES_BLOCK}(?:\\(.*\\))?`,
  `:&?@?\\$${BLANKS}${PLAIN_NAME}(?:${BLANKS}\\((?:[^()]|\\([^()]*\\))*\\))?`,
  `${CODE}(?:[#=$]|\\$\\([^()]*\\))`,
];

const wholeLine = (forms: readonly string[]): string =>
  `^${BLANKS}(?:${forms.join("|")})${BLANKS}(?://.*)?$`;

export const OPENS_BLOCK: string = wholeLine(OPENERS);
export const LEAVES_BLOCK: string = wholeLine([`${LEAVES}(?:${CALL})?`]);
