/** What one line of a node's body holds, before lines are nested. */
import type { Place, Report } from "../report.ts";
import * as problems from "./problems.ts";
import { NAME, type Scanner, token } from "./scanner.ts";
import {
  type Arithmetic,
  type Expression,
  type Guard,
  HOLE,
  type Line,
  type Statement,
  type Template,
} from "./syntax.ts";

/** A whole statement, or a part of one that takes several lines. */
export type Entry =
  | Statement
  | { readonly place: Place }
    & (
      | { readonly kind: "->" | "=>"; readonly line: Line }
      | { readonly kind: "open" | "elseif" | "else"; readonly guard: Guard }
      | { readonly kind: "endif" | "endonce" | "endenum" }
      | { readonly kind: "case"; readonly name: string; readonly value: Expression | undefined }
    );

type Unplaced<T> = T extends unknown ? Omit<T, "place"> : never;

/** `<<iffy>>` and `<<set-up>>` are the game's commands. */
const KEYWORD =
  /(?:if|elseif)(?=[\s($])|(?:else|end(?:if|once|enum)|once|set|call|declare|jump|detour|enum|case)(?=\s|>>)|(?:return|stop)(?=\s*>>)/y;
const [IF, ONCE, ALWAYS, AS] = ["if", "once", "always", "as"].map((word) => token("(?!)", word));
const ASSIGNMENT = token("[-+*/%]?=", "to");
const CLOSING = />>/y;

/** The words of `//` and `///` comments alike. */
export function commentOn(scanner: Scanner): Statement | undefined {
  const written = scanner.take(/\/\/.*/sy);
  if (written === undefined) return undefined;
  const place = scanner.placeFrom(scanner.at - written.length);
  return { kind: "comment", text: written.replace(/^\/{2,3} ?/, "").trimEnd(), place };
}

function afterOnce(scanner: Scanner): Guard {
  return { once: true, test: scanner.take(IF) ? scanner.expression() : undefined };
}

/** The value of a `when:` header. */
export function readWhen(scanner: Scanner): Guard {
  if (scanner.take(ALWAYS)) return {};
  return scanner.take(ONCE) ? afterOnce(scanner) : { test: scanner.expression() };
}

function readTemplate(scanner: Scanner, plain: RegExp): Template {
  scanner.exact(/\s+/y);
  const { at } = scanner;
  const values: Expression[] = [];
  let words = "";
  for (;;) {
    const run = scanner.exact(plain);
    if (run) words += /^\\[\\<>{}#/]$/.test(run) ? run[1] : run;
    else if (scanner.exact(/\{/y)) {
      words += HOLE;
      values.push(scanner.braced());
    } else return { words: words.trimEnd(), values, place: scanner.placeFrom(at) };
  }
}

function readTags(scanner: Scanner): string[] {
  const tags: string[] = [];
  while (scanner.take(/#/y)) {
    // Two slashes start a comment, except in an address.
    tags.push(scanner.need(/(?::\/\/|(?!\/\/)[^\s#<])+/y, "a tag", "for the sign, write `\\#`"));
  }
  return tags;
}

function readLine(scanner: Scanner): Line {
  const text = readTemplate(scanner, /[^\\{#</]+|\\.?|<(?!<)|\/(?!\/)/y);
  const tags = readTags(scanner);
  let guard: Guard = {};
  if (scanner.take(/<</y)) {
    const isOnce = scanner.take(ONCE) !== undefined;
    if (!isOnce) scanner.need(IF, "`if` or `once`", "a command needs a line of its own");
    guard = isOnce ? afterOnce(scanner) : { test: scanner.expression() };
    scanner.need(CLOSING, "`>>`");
  }
  tags.push(...readTags(scanner));
  scanner.need(/(?=\/\/)|$/y, "the end of the line", "for a `#` in a text, write `\\#`");
  return { ...text, guard, tags };
}

function readTarget(scanner: Scanner): Expression {
  if (scanner.take(/\{/y)) return scanner.braced();
  const { at } = scanner;
  const value = scanner.need(/[^\s>"$]+/y, "a node's title, or a value in braces,");
  return { kind: "string", value, place: scanner.placeFrom(at) };
}

/** Between `<<` and `>>`. */
function readCommand(scanner: Scanner): Unplaced<Entry> {
  const kind = scanner.take(KEYWORD);
  switch (kind) {
    case "if":
    case "elseif":
      return { kind: kind === "if" ? "open" : kind, guard: { test: scanner.expression() } };
    case "once":
      return { kind: "open", guard: afterOnce(scanner) };
    case "else":
      scanner.need(/(?=>>)/y, "`>>`", "`elseif` is one word");
      return { kind, guard: {} };
    case "endif":
    case "endonce":
    case "endenum":
    case "return":
    case "stop":
      return { kind } as Unplaced<Entry>;
    case "set": {
      const variable = scanner.variable();
      const sign = scanner.need(ASSIGNMENT, "`to` or `=`");
      const operator = /^.=$/.test(sign) ? sign[0] as Arithmetic : undefined;
      return { kind, variable, operator, value: scanner.expression() };
    }
    case "declare": {
      const { name } = scanner.variable();
      scanner.need(/=|to\b/y, "`=` and a first value");
      const value = scanner.expression();
      const type = scanner.take(AS) && scanner.need(NAME, "a type");
      return { kind, name, value, type, comments: [] };
    }
    case "call":
      return { kind: "run", value: scanner.expression() };
    case "jump":
    case "detour":
      return { kind, target: readTarget(scanner) };
    case "enum":
      return { kind, name: scanner.need(NAME, "a name"), cases: [], comments: [] };
    case "case": {
      const name = scanner.need(NAME, "a name");
      return { kind, name, value: scanner.take(/=/y) ? scanner.expression() : undefined };
    }
  }
  const text = readTemplate(scanner, /[^>{]+|>(?!>)/y);
  return text.words === ""
    ? scanner.fail(problems.expected("a command"))
    : { kind: "command", text };
}

/** Commands may share a line. A comment at its end comes first. */
export function readEntries(scanner: Scanner, report: Report): Entry[] {
  const entries: Entry[] = [];
  for (;;) {
    const comment = commentOn(scanner);
    if (comment || scanner.isDone) return comment ? [comment, ...entries] : entries;
    const { at } = scanner;
    if (scanner.exact(/<</y)) {
      const command = readCommand(scanner);
      scanner.need(CLOSING, "`>>`");
      entries.push({ ...command, place: scanner.placeFrom(at) });
    } else if (scanner.exact(/(?=#)/y) !== undefined) {
      const text = readTags(scanner).map((tag) => `#${tag}`).join(" ");
      const place = scanner.placeFrom(at);
      report.warn(place, problems.commandTags());
      entries.unshift({ kind: "comment", text, place });
    } else {
      const arrow = scanner.exact(/->|=>/y) as "->" | "=>" | undefined;
      const line = readLine(scanner);
      if (line.words === "---") report.warn(line.place, problems.strayDashes());
      entries.push({ kind: arrow ?? "line", line, place: line.place } as Entry);
    }
  }
}
