/**
 * Warnings about code that is valid, and most likely not what its writer sees on the screen.
 * Every file that is played comes through here, so each search has a cheap way out.
 */
import { anselme1Hint, followsLink, LINK_IN_COMMENT_HINT } from "./line_hints.ts";
import type { Diagnostic, Problem } from "../diagnostics/diagnostic.ts";
import {
  type BlockNode,
  BROKEN_LINE,
  isAttachedBlock,
  type Line,
  type Node,
  type Program,
} from "./ast.ts";
import { afterBlanks } from "./characters.ts";
import { checkHeader, checkTwine, findDecimalCommas } from "./line_pitfalls.ts";
import { findMisleadingNames } from "./name_pitfalls.ts";
import { mayHaveEntries, withoutPlainEntries } from "./plain_entries.ts";
import { silencerOf } from "./silencing.ts";
import type { Source } from "./source.ts";
import { findCodeInTexts } from "./text_pitfalls.ts";
import { walk } from "./walk.ts";

export type Warn = (problem: Problem, at: number, end: number) => void;

/** One cause often spoils a whole file; further warnings of a kind are only counted. */
const MOST_OF_A_KIND = 5;
/** The width that editors commonly give a tab. */
const SHOWN_TAB = 4;

const mayMixIndentation = (text: string): boolean =>
  text.includes("\t") && /(?:^|\n)\t* /.test(text);

export function pitfalls(whole: Program): Diagnostic[] {
  const { source } = whole;
  const program = mayHaveEntries(source.text) && !mayMixIndentation(source.text)
    ? { ...whole, body: withoutPlainEntries(whole.body) }
    : whole;
  const found: Parameters<Warn>[] = [];
  let isSilenced: ReturnType<typeof silencerOf> | undefined;
  const warn: Warn = (problem, at, end) => {
    const warning = { severity: "warning", code: problem.code, line: source.lineAt(at) } as const;
    if (!(isSilenced ??= silencerOf(source))(warning)) found.push([problem, at, end]);
  };
  findMisleadingNames(program, warn);
  findMisleadingLines(program, warn);
  findDoubleBars(program, warn);
  findEndlessComment(program, warn);
  findCodeInTexts(program, warn);
  findDecimalCommas(program, warn);
  found.sort((a, b) => a[1] - b[1]);

  const totals = new Map<string, number>();
  const ranked = found.map(([problem, at, end]) => {
    const rank = (totals.get(problem.code) ?? 0) + 1;
    totals.set(problem.code, rank);
    return { problem, at, end, rank };
  });
  return ranked.filter(({ rank }) => rank <= MOST_OF_A_KIND).map(({ problem, at, end, rank }) => {
    const unshown = rank === MOST_OF_A_KIND ? (totals.get(problem.code) ?? 0) - rank : 0;
    const notes = [`Further down, this file has ${unshown} more of these.`];
    return source.diagnostic(unshown > 0 ? { ...problem, notes } : problem, at, end, "warning");
  });
}

function findMisleadingLines(program: Program, warn: Warn): void {
  const { source, body } = program;
  const { text } = source;
  const mixed = mayMixIndentation(text);
  const pending: [BlockNode, Line | null][] = [[body, null]];
  for (const [{ lines }, parent] of pending) {
    if (mixed) checkIndentation(source, lines, parent, warn);
    for (let i = 0; i < lines.length; i++) {
      const line = lines[i];
      const first = text[line.start];
      if (line.attached !== null) pending.push([line.attached, line]);
      if (isCallOf(BROKEN_LINE, line.code)) continue;
      if (line.attached !== null) checkHeader(line, program, warn);
      if (first === ">" || first === "$") checkAnselme1(source, line, i === lines.length - 1, warn);
      else if (first === ":") checkDefinition(line.code, warn);
      else if (first === "[" || first === "(") checkTwine(line, program, warn);
      if (followsLink(text, line.start)) warnOfLink(line, warn);
    }
  }
}

function checkIndentation(
  source: Source,
  lines: readonly Line[],
  parent: Line | null,
  warn: Warn,
): void {
  const report = (line: Line, message: string): void => {
    const hint =
      "a tab counts as one space, however wide it looks: indent with only one of the two";
    warn({ code: "mixed-indentation", message, hint }, source.lineStart(line.start), line.start);
  };
  const [first] = lines;
  if (first === undefined) return;
  const width = shownIndentation(source, first);
  if (parent !== null && width <= shownIndentation(source, parent)) {
    const above = source.lineAt(parent.start);
    report(first, `Tabs and spaces are mixed: this line counts as deeper than line ${above}.`);
  }
  const odd = lines.find((line) => shownIndentation(source, line) !== width);
  if (odd !== undefined) {
    const above = source.lineAt(first.start);
    report(odd, `Tabs and spaces are mixed: this line counts as level with line ${above}.`);
  }
}

function shownIndentation(source: Source, line: Line): number {
  const { text } = source;
  const margin = source.lineStart(line.start);
  let width = 0;
  for (const blank of text.slice(margin, afterBlanks(text, margin))) {
    width += blank === "\t" ? SHOWN_TAB - width % SHOWN_TAB : 1;
  }
  return width;
}

/** `> option` and `$ function` now make a function, which is only of use as a block's value. */
function checkAnselme1(source: Source, line: Line, isLast: boolean, warn: Warn): void {
  const { code, start, attached } = line;
  const hint = anselme1Hint(source.lineText(start).slice(start - source.lineStart(start)));
  if (hint === undefined || code.kind === "block") return;
  const ignoresBlock = attached !== null && attached.lines.length > 0 && !takesBlock(code);
  if (isLast && !ignoresBlock) return;
  const message = "This line makes a function and drops it, so nothing of it is shown or run.";
  warn({ code: "anselme-1", message, hint }, start, start + 1);
}

/** Whether `code` uses `_`, or calls something that may. `Go.` and `Go!` are read as such code. */
function takesBlock(code: Node): boolean {
  return some(code, (node) => {
    if (node.kind !== "call") return false;
    return isAttachedBlock(node)
      ? node.source.text[node.at - 1] !== "."
      : node.source.text[node.at] === "(" && code.kind === "function";
  });
}

/** `:$greet | Hello` defines the operator `|`, with the parameters `greet` and `Hello`. */
function checkDefinition(code: Node, warn: Warn): void {
  if (code.kind !== "call" || code.args.length !== 2) return;
  const [target, value] = code.args;
  if (target.kind !== "quote" || target.code.kind !== "symbol" || target.code.name !== "_|_") {
    return;
  }
  if (value.kind !== "function" || value.at !== code.at || value.parameters.length !== 2) return;
  if (/[(:]/.test(code.source.text.slice(code.at + 1, code.end))) return;
  const [left, right] = value.parameters;
  if (
    left.name.length === 1 || some(value.body, (n) => n.kind === "name" && n.name === right.name)
  ) {
    return;
  }
  const message = `This defines the operator \`|\`, not a function named \`${left.name}\`.`;
  const hint = `write \`:$${left.name}()\` before the text`;
  warn({ code: "accidental-operator", message, hint }, left.at, right.end);
}

function warnOfLink({ start }: Line, warn: Warn): void {
  const message = "The `//` of this link ends the comment, so the rest of the line is run as code.";
  warn({ code: "link-in-comment", message, hint: LINK_IN_COMMENT_HINT }, start - 2, start);
}

/** `a || b` is `a`, or else the text `b`. */
function findDoubleBars({ source, body }: Program, warn: Warn): void {
  if (!source.text.includes("|| ")) return;
  walk(body, (node) => {
    if (isCallOf(BROKEN_LINE, node)) return false;
    if (!isCallOf("_|_", node) || !source.text.startsWith("|| ", node.at)) return;
    const message = "The second `|` starts a text, so what follows is not run as code.";
    const hint = '"or" is written with a single `|`';
    warn({ code: "double-bar", message, hint }, node.at, node.at + 2);
  });
}

function findEndlessComment({ source, endlessComment: at }: Program, warn: Warn): void {
  if (at === undefined || source.text.slice(source.lineEnd(at)).trim() === "") return;
  const message = "This comment is never closed, so the rest of the file is left out.";
  warn({ code: "endless-comment", message, hint: "end it with `*/`" }, at, at + 2);
}

function isCallOf(name: string, node: Node): boolean {
  return node.kind === "call" && node.callee.kind === "name" && node.callee.name === name;
}

function some(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}
