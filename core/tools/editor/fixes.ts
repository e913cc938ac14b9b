/**
 * Quick fixes: the edits that hints describe in words. Each is read from the hint's wording, so
 * that a game's bundle carries no more than the hint; a test ties each to a real diagnostic.
 */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../hints/suggest.ts";
import {
  CURLY_QUOTES_HINT,
  ODD_BLANK_HINT,
  ODD_INDENTATION_HINT,
  PROSE_HINT,
} from "../../syntax/line_hints.ts";
import { indentationOf } from "../../syntax/tokens.ts";
import { type Edit, onLine, type Page } from "./page.ts";

export interface Fix {
  readonly title: string;
  readonly edit: Edit;
  /** The edit is for the story's first file. */
  readonly isInEntry?: boolean;
  /** It only hides the warning. */
  readonly silences?: boolean;
}

/** The faulty line, without its indentation, and cut around what is underlined. */
interface Fault {
  readonly message: string;
  readonly line: string;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
  /** One level of indentation. */
  readonly tab: string;
  readonly isOption: boolean;
}

/** Gives what the line may become. `caught` is what the rule's pattern has caught in the hint. */
type Rewrite = (fault: Fault, ...caught: string[]) => string | string[] | false | undefined;

const instead = ({ before, after }: Fault, text: string): string => before + text + after;

/** Replaces the match of `pattern` that is nearest to the underlined part. */
function nearby(fault: Fault, pattern: RegExp | string, text: string): string | undefined {
  const { line, before } = fault;
  const source = typeof pattern === "string"
    ? pattern.replace(/[^\p{L}\d]/gu, escaped)
    : pattern.source;
  const distance = ({ index, 0: found }: RegExpExecArray): number =>
    Math.max(0, index - before.length, before.length - index - found.length + 1);
  const [match] = [...line.matchAll(new RegExp(source, "gu"))].sort((a, b) =>
    distance(a) - distance(b)
  );
  return match && line.slice(0, match.index) + text + line.slice(match.index + match[0].length);
}

const escaped = (sign: string): string => `\\u{${sign.codePointAt(0)!.toString(16)}}`;

/** The slip is not always what is underlined: that may be the bracket of its call. */
const respell: Rewrite = (fault, meant) => {
  const name = meant.replace(/^"(.*)"$/, "$1");
  const words = fault.line.match(/#?[\p{L}\d](?:[\p{L}\p{M}\d' ]*[\p{L}\p{M}\d])?/gu) ?? [];
  const told = [...fault.message.matchAll(/`"?([^`]+?)"?`/g)].map((found) => found[1]);
  const slip = [...told, fault.marked.replace(/^"(.*)"$/, "$1"), ...words]
    .find((word) => word !== "" && fault.line.includes(word) && closest(word, [name]) === name);
  return slip && nearby(fault, slip, name);
};

/** Takes the underlined words out of a text. */
const without = ({ before, after }: Fault): string => (before + after).trimEnd();

const RULES: readonly (readonly [hint: RegExp | string, Rewrite])[] = [
  [/^did you mean `(.+)`\?$/, respell],
  [
    /^did you mean "(.+)"\?$/,
    (fault, path) => /^".*"$/.test(fault.marked) && instead(fault, `"${path}"`),
  ],
  [
    /^there are (`.+`)$/,
    (fault, list) =>
      /^".*"$/.test(fault.marked) &&
      list.slice(1, -1).split("`, `").map((name) => instead(fault, `"${name}"`)),
  ],
  [/^remove it$/, (fault) => fault.marked === ":" && without(fault)],
  [/^put `\$` before it, so that/, ({ line }) => line.replace(/^while *\((?!\$)/, "$&$$")],
  [
    /^put `%` before it/,
    (fault) => fault.marked.startsWith('"') && instead(fault, `%${fault.marked}`),
  ],
  [
    /^compare it: `((.+) > 0)`$/,
    (fault, test, name) => fault.marked === name && instead(fault, test),
  ],
  [/^to change a variable, write `=`$/, (fault) => nearby(fault, "==", "=")],
  [/^`(.+?)` looks the same/, instead],
  [/^the French library calls it `(.+)`$/, instead],
  [PROSE_HINT, ({ line }) => `| ${line}`],
  [
    CURLY_QUOTES_HINT,
    ({ line }) => line.replace(/[“„«‘] ?([^“”„«»]*?) ?[”“»’](?!\p{L})/gu, '"$1"'),
  ],
  [
    ODD_BLANK_HINT,
    ({ before, marked, after }) => before + (marked + after).replace(/^[^|"]*/, plainBlanks),
  ],
  [ODD_INDENTATION_HINT, ({ line }) => line.replace(/^\s+/, plainBlanks)],
  [/^`#` does not start a comment/, ({ line }) => line.replace(/^#+/, "//")],
  [/^to make a new variable, put a colon/, ({ line }) => `:${line}`],
  [/^to change its value, leave out the colon/, ({ line }) => line.replace(/^:@?(?=[^$&])/, "")],
  [/^if you mean the word itself/, (fault) => instead(fault, `"${fault.marked}"`)],
  [
    /^(?:to call it with these lines, )?write `([^`]+)!`$/,
    ({ line }, name) => line.replace(/ *:$/, "") === name ? `${name}!` : undefined,
  ],
  [
    /^write `([^`]+)!`$/,
    (fault, name) =>
      fault.marked === name && !fault.after.startsWith(":") && instead(fault, `${name}!`),
  ],
  [/^write `(\(\))`$/, instead],
  [/^to name who speaks, write `(.+)`$/, (_, line) => line],
  [
    /^to (?:add to|take from) it, write `(.)=`$/,
    (fault, sign) => nearby(fault, `=${sign}`, `${sign}=`),
  ],
  [
    /^"(?:and|or)" is written with a single `(.)`$/,
    (fault, sign) => nearby(fault, sign + sign, sign),
  ],
  [
    /^"(\p{L}+)" is written `(.)`$/u,
    (fault, word, sign) =>
      word === "not" ? nearby(fault, /\bnot +/, sign) : nearby(fault, ` ${word} `, ` ${sign} `),
  ],
  [
    /^(?:write|a condition goes in brackets:) `([\p{L} ]+)\(…\)`/u,
    ({ line }, word) =>
      line.startsWith(`${word} `) && `${word}(${line.slice(word.length).replace(/:$/, "").trim()})`,
  ],
  [/^to go to a scene, write `(.+?)`/, ({ line }, call) => line.startsWith("->") && call],
  [
    /^an option is written `(.+)`$/,
    ({ line }, option) => /^[*+> -]+(\[[^\]]*\]|[^[]*)$/.test(line) && option,
  ],
  [
    /^a scene starts with `(.+?)`/,
    ({ line }, call) => /^(=+|::|title:) *[^\s=]+[ =]*$/.test(line) && call,
  ],
  [
    /^a variable is defined with `(:.+ =) …`$/,
    ({ line }, start) => start + line.slice(line.indexOf("=") + 1),
  ],
  [/^write `([^`]+ [+-]= 1)`$/, (_, line) => line],
  [/write `(\{.+\})`$/, (fault, code) => inBraces(fault, code)],
  [
    /^write `(\d+)` or `(\d+\.\d+)`$/,
    (fault, whole, decimal) =>
      [whole, decimal].flatMap((number) => nearby(fault, decimal.replace(".", ","), number) ?? []),
  ],
  [
    /^write `once\((\| .+)\)`$/,
    (fault, text) => !/[(){}|]/.test(text.slice(1)) && instead(fault, text),
  ],
  [
    /^put the comment on a line of its own$/,
    (fault) => `${fault.marked}${fault.after}\n${fault.before.trimEnd()}`,
  ],
  [
    /^write `(go to\(.+\))` on the next line/,
    (fault, call) => `${without(fault)}\n${fault.isOption ? fault.tab : ""}${call}`,
  ],
  [
    /^write `\\\\` for each backslash$/,
    ({ before, marked, after }) => `${before}\\${marked}${after}`,
  ],
  [/^end the text with `\|` before the comma$/, (fault) => instead(fault, ` |${fault.marked}`)],
  [/^put `---` above this line/, ({ line }) => `---\n${line}`],
  [/^add the missing `([)\]}])`$/, ({ line }, sign) => !/\/\/|,$/.test(line) && line + sign],
  [/^add the missing `\}`, or write `\\\{`/, (fault) => {
    const name = /^[\p{L}\d]+/u.exec(fault.after)?.[0] ?? "";
    const closed = `${fault.before}{${name}}${fault.after.slice(name.length)}`;
    return [...name ? [closed] : [], instead(fault, "\\{")];
  }],
];

function plainBlanks(text: string): string {
  return text.replace(/[^\S\t]/g, " ");
}

/** A hint shows two alternatives at most, so it is no fix for more. */
function inBraces({ line, before }: Fault, code: string): string | undefined {
  const start = line.lastIndexOf("{", before.length);
  const end = line.indexOf("}", start);
  if (start < 0 || end < 0 || line.slice(start, end).split("|").length > 2) return undefined;
  return line.slice(0, start) + code + line.slice(end + 1);
}

const LONGEST_TITLE = 70;
/** No fix is looked for in a longer line. */
const LONGEST_LINE = 5000;

function titleFor(rewritten: string): string {
  const characters = Array.from(rewritten.trim().replace(/\n\s*/g, " ⏎ "));
  const more = characters.length > LONGEST_TITLE ? "…" : "";
  return `Change to: ${characters.slice(0, LONGEST_TITLE).join("")}${more}`;
}

function rewrites(diagnostic: Diagnostic, page: Page): Fix[] {
  const { hint = "", message } = diagnostic;
  const { start, end } = page.rangeOf(diagnostic);
  // An unused block is reported at its first line, and mended in the line that it belongs to.
  const isAbove = diagnostic.code === "unused-block";
  const row = isAbove
    ? page.lines.slice(0, start.line).findLastIndex((text) => /^\s*[^\s/]/.test(text))
    : start.line;
  const whole = page.lines[row]?.trimEnd() ?? "";
  if (whole.length > LONGEST_LINE) return [];
  const indentation = indentationOf(whole);
  const line = whole.slice(indentation.length);
  const [from, to] = [start, end].map(({ character }) =>
    Math.max(0, character - indentation.length)
  );
  const fault: Fault = {
    message,
    line,
    before: line.slice(0, from),
    marked: line.slice(from, to),
    after: line.slice(to),
    tab: indentationOf(page.lines.find((text) => /^[ \t]+\S/.test(text)) ?? "\t"),
    isOption: line.startsWith("*"),
  };
  const lines = RULES.flatMap(([pattern, rewrite]) => {
    const found = typeof pattern === "string" ? hint === pattern && [hint] : pattern.exec(hint);
    // A name that is too long for a hint is cut short there.
    if (!found || found.slice(1).some((part) => part.includes("…"))) return [];
    return rewrite(fault, ...found.slice(1)) || [];
  });
  const meant = /^did you mean (`.+`)\?$/.exec(hint)?.[1];
  return [...new Set(lines)].filter((text) => text !== line).map((text) => ({
    title: meant ? `Change to ${meant}` : titleFor(text),
    edit: {
      range: onLine(row, indentation.length, whole.length),
      newText: text.replaceAll("\n", page.newline + indentation),
    },
  }));
}

function inEntry({ hint = "", notes = [] }: Diagnostic, entry: Page): Fix[] {
  const { newline, lines } = entry;
  const first = notes.map((note) => /has one: start the story with `(.+)`/.exec(note)?.[1]).find(
    Boolean,
  );
  const last = /^end the story's first file with `([^…]+)`$/.exec(hint)?.[1];
  const { length } = lines.at(-1)!;
  const fixes: Fix[] = [];
  if (first) {
    const edit = { range: onLine(0, 0), newText: first + newline };
    fixes.push({ title: `Start the story with \`${first}\``, edit, isInEntry: true });
  }
  if (last) {
    const newText = (length > 0 ? newline : "") + last + newline;
    const edit = { range: onLine(lines.length - 1, length), newText };
    fixes.push({ title: `End the story's first file with \`${last}\``, edit, isInEntry: true });
  }
  return fixes;
}

function silencing({ severity, code, line }: Diagnostic, page: Page): Fix[] {
  if (severity !== "warning") return [];
  const newText = `${indentationOf(page.lines[line - 1] ?? "")}// ignore: ${code}${page.newline}`;
  const edit = { range: onLine(line - 1, 0), newText };
  return [{ title: `Ignore \`${code}\` on this line`, edit, silences: true }];
}

/** `page` is the diagnostic's file, and `entry` the story's first. The likeliest fix comes first. */
export function fixesFor(diagnostic: Diagnostic, page: Page, entry: Page): Fix[] {
  return [
    ...inEntry(diagnostic, entry),
    ...rewrites(diagnostic, page),
    ...silencing(diagnostic, page),
  ];
}
