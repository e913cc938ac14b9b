/**
 * JSON as people type it, with the place of each value. Comments and a comma before a closing
 * bracket are allowed. Strings are left as written, since a backslash in a path is no escape.
 */
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Source } from "../../syntax/source.ts";

export interface JsonValue {
  /** A `word` is anything without quotes, such as a number or `true`. */
  readonly kind: "string" | "word" | "list" | "object";
  readonly at: number;
  readonly end: number;
  /** A word, or what stands between a string's quotes. */
  readonly text: string;
  readonly items: readonly JsonValue[];
  /** In an object, the key of each item. */
  readonly keys: readonly JsonValue[];
}

const BLANKS = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)?/y;
const WORD = /[^\s,:"[\]{}]+/y;
const DEEPEST = 20;

/** Throws an `AnselmeError` with this `code`. */
export function parseJson(source: Source, code: string): JsonValue {
  const { text } = source;
  let at = 0;
  /** The end of the last thing that was read, which is where a missing sign belongs. */
  let last = 0;

  function fail(message: string, hint?: string, place = at): never {
    const conflict = text.search(/^<{7}/m);
    if (conflict >= 0) {
      [message, hint, place] = ["This is a merge conflict.", "keep one of its two sides", conflict];
    }
    throw new AnselmeError(source.diagnostic({ code, message, hint }, place));
  }

  function match(pattern: RegExp): string {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0] ?? "";
  }

  function advance(length: number): void {
    last = at += length;
    for (let blank; (blank = match(BLANKS));) at += blank.length;
  }

  function take(sign: string): boolean {
    if (text[at] !== sign) return false;
    advance(1);
    return true;
  }

  function leaf(kind: "string" | "word", length: number): JsonValue {
    const quote = kind === "string" ? 1 : 0;
    const [start, end] = [at, at + length];
    advance(length);
    const inside = text.slice(start + quote, end - quote);
    return { kind, at: start, end, text: inside, items: [], keys: [] };
  }

  function string(): JsonValue {
    let end = at + 1;
    for (; text[end] !== '"'; end += text[end] === "\\" && text[end + 1] !== "\n" ? 2 : 1) {
      if (text[end] === "\n") {
        fail("These quotes are never closed.", 'end the text with a plain `"`');
      }
    }
    return leaf("string", end + 1 - at);
  }

  function container(kind: "list" | "object", closer: string, depth: number): JsonValue {
    if (depth > DEEPEST) fail("These brackets are nested too deeply.");
    const start = at;
    const [items, keys]: JsonValue[][] = [[], []];
    const isCut = (): boolean => at === text.length || /[\]}]/.test(text[at]);
    advance(1);
    while (!take(closer)) {
      if (isCut()) fail(`This \`${text[start]}\` is never closed.`, `add a \`${closer}\``, start);
      if (kind === "object") {
        const key = value(depth + 1);
        if (key.kind !== "string") fail("A key needs double quotes.", 'as in "entry"', key.at);
        if (!take(":")) fail("A `:` is missing after this key.", undefined, last);
        keys.push(key);
      }
      items.push(value(depth + 1));
      if (take(",") || isCut()) continue;
      if (items.at(-1)!.kind === "word" && text[at] !== '"') {
        fail("A text needs double quotes.", 'as in "main.ans"', items.at(-1)!.at);
      }
      fail("A comma is missing here.", undefined, last);
    }
    return { kind, at: start, end: last, text: "", items, keys };
  }

  function value(depth: number): JsonValue {
    if (text[at] === '"') return string();
    if (text[at] === "{") return container("object", "}", depth);
    if (text[at] === "[") return container("list", "]", depth);
    if (/['‘’“”„«]/.test(text[at] ?? "")) {
      fail("JSON takes only straight double quotes.", 'write `"`, and turn off smart quotes');
    }
    return leaf("word", match(WORD).length || fail("A value is missing here."));
  }

  advance(0);
  const whole = value(0);
  if (whole.kind === "object" && at < text.length) {
    fail("Nothing may follow the closing `}`.", "put every setting between the braces");
  }
  return whole;
}
