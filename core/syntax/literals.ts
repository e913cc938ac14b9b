/** Numbers, strings and texts. Each reader starts on the literal's first character. */
import type { Node, NumberNode, Part, StringNode, TextNode } from "./ast.ts";
import {
  BACKSLASH,
  BAR,
  DOT,
  isBlank,
  isDigit,
  LF,
  OPEN_BRACE,
  QUOTE,
  unitsAt,
} from "./characters.ts";
import { emptyInterpolation, unclosed } from "./errors.ts";
import { stringNode } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

export function startsNumber(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return isDigit(code) || (code === DOT && isDigit(text.charCodeAt(offset + 1)));
}

export function readNumber(scanner: Scanner): NumberNode {
  const { source, text, offset: at } = scanner;
  let end = at;
  while (isDigit(text.charCodeAt(end))) end++;
  if (startsNumber(text, end)) {
    end++;
    while (isDigit(text.charCodeAt(end))) end++;
  }
  scanner.offset = scanner.mark("number", at, end);
  return { kind: "number", source, at, end, value: Number(text.slice(at, end)) };
}

export function readString(scanner: Scanner): StringNode {
  const { source, text, offset: at } = scanner;
  const parts: Part[] = [];
  let characters = "";
  let breaksLine = false;
  let offset = at + 1;
  let unmarked = at;
  for (;;) {
    const start = offset;
    let code = 0;
    for (; offset < text.length; offset++) {
      code = text.charCodeAt(offset);
      if (code === QUOTE || code === OPEN_BRACE || code === BACKSLASH) break;
      if (code === LF) breaksLine = true;
    }
    if (offset >= text.length) {
      if (!scanner.lenient) throw unclosed(text, at);
      // The final LF stands for the quote.
      offset = text.length - 1;
      code = QUOTE;
    }
    characters += text.slice(start, offset);
    scanner.offset = offset;
    if (code === BACKSLASH) {
      characters += readEscape(scanner);
    } else {
      if (characters !== "") parts.push(characters);
      characters = "";
      if (code === QUOTE) break;
      scanner.mark("string", unmarked);
      parts.push(readInterpolation(scanner, true));
      unmarked = scanner.offset;
    }
    offset = scanner.offset;
  }
  const node = stringNode(source, at, ++scanner.offset, parts);
  scanner.mark("string", unmarked, Math.min(node.end, text.length - 1));
  if (breaksLine) scanner.longString = node;
  return node;
}

export function readText(scanner: Scanner): TextNode {
  const { source, text, closer, offset: at } = scanner;
  let parts: Part[] | null = null;
  let offset = isBlank(text.charCodeAt(at + 1)) ? at + 2 : at + 1;
  let unmarked = at;
  for (;;) {
    // Only an escaped final LF leads to the end.
    let code = offset < text.length ? text.charCodeAt(offset) : LF;
    if (code === BAR) {
      offset++;
      break;
    }
    const start = offset;
    while (
      code !== LF && code !== BAR && code !== OPEN_BRACE && code !== BACKSLASH && code !== closer
    ) code = text.charCodeAt(++offset);
    const run = text.slice(start, offset);
    // Most texts are one run, and an array that was pushed to keeps room for many more.
    if (parts === null) parts = [run];
    else parts.push(run);
    if (code === LF || code === closer) break;
    if (code === BAR) continue;
    scanner.offset = offset;
    if (code === BACKSLASH) {
      parts.push(readEscape(scanner));
    } else {
      scanner.mark("text", unmarked);
      parts.push(readInterpolation(scanner, false));
      unmarked = scanner.offset;
    }
    offset = scanner.offset;
  }
  if (parts !== null) dropFinalBlank(parts);
  scanner.offset = scanner.mark("text", unmarked, offset);
  return { kind: "text", source, at, end: offset, parts: parts ?? [] };
}

function dropFinalBlank(parts: Part[]): void {
  const last = parts[parts.length - 1];
  if (typeof last === "string" && last !== "" && isBlank(last.charCodeAt(last.length - 1))) {
    parts[parts.length - 1] = last.slice(0, -1);
  }
}

function readEscape(scanner: Scanner): string {
  scanner.source.work(scanner.offset);
  const start = scanner.offset + 1;
  scanner.offset = start + unitsAt(scanner.text, start);
  const character = scanner.text.slice(start, scanner.offset);
  return character === "n" ? "\n" : character === "t" ? "\t" : character;
}

function readInterpolation(scanner: Scanner, multiline: boolean): Node {
  const at = scanner.offset;
  const code = scanner.readEnclosed(multiline, "interpolation");
  if (code === null && !scanner.lenient) throw emptyInterpolation(at, scanner.offset);
  return code ?? scanner.missing();
}
