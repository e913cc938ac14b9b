/** How the editor treats comments, brackets and the Enter key. */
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

const BRACKETS = [["(", ")"], ["[", "]"], ["{", "}"]];

/**
 * It has no `indentationRules`: with those, VS Code indents pasted and moved lines anew, which
 * would change what a story means.
 */
export const CONFIGURATION: object = {
  comments: { lineComment: "//", blockComment: ["/*", "*/"] },
  brackets: BRACKETS,
  autoClosingPairs: [
    ...BRACKETS.map(([open, close]) => ({ open, close })),
    { open: '"', close: '"', notIn: ["string", "comment"] },
  ],
  surroundingPairs: [...BRACKETS, ['"', '"'], ["*", "*"]],
  folding: { offSide: true },
  onEnterRules: [
    { beforeText: wholeLine(OPENERS), afterText: "^\\s*$", action: { indent: "indent" } },
    {
      beforeText: wholeLine([`${LEAVES}(?:${CALL})?`]),
      afterText: "^\\s*$",
      action: { indent: "outdent" },
    },
  ],
};
