import assert from "node:assert/strict";
import { BROKEN_LINE } from "../../../core/syntax/ast.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";
import { nameSpan } from "../../../core/syntax/spans.ts";
import { walk } from "../../../core/syntax/walk.ts";
import { check } from "../../../mod.ts";
import { showcaseLines } from "./showcase.ts";

/** The names that are written in the tree of `text`, cut from it by their spans. */
function namesIn(text: string): string[] {
  const { source, body } = parseAll(text).program;
  const found = new Map<number, string>();
  walk(body, (node) => {
    const named = node.kind === "function" ? node.parameters : "name" in node ? [node] : [];
    for (const one of named.filter(({ name }) => name !== BROKEN_LINE && !name.includes("_"))) {
      const { at, end } = nameSpan(one);
      assert.equal(source.text.slice(at, end), one.name, text);
      found.set(at, one.name);
    }
  });
  return [...found].sort(([a], [b]) => a - b).map(([, name]) => name);
}

const HALF_TYPED = {
  "| You have {go": "go",
  "pay(gold, ": "pay gold",
  "if(gold >": "if gold",
  ':x = "a {na': "x na",
  "*| Buy {item.": "item",
  "| {} and {a ? b} and {f(c} and {d}": "a b f c d",
  ":$pay(who, 3, sum::": "pay who sum",
  ":$greet | Hello {who": "greet who",
  ":x::is(y": "x is y",
  "f(x=a, x=b, #, :)": "f a b",
  "f(a) = b = c": "f a b c",
  "f(a ?,\n\tb)) + c": "f a b c",
  "if(a || b": "if a",
  "[a, /* b": "a",
};

Deno.test("a half-typed line keeps its names", () => {
  for (const [line, names] of Object.entries(HALF_TYPED)) {
    assert.deepEqual(namesIn(line), names.split(" "), line);
  }
  assert.deepEqual(namesIn("shop."), ["shop"]);
  assert.deepEqual(namesIn("if(a >\r\n\tf(b, \r\n\t| {c\r\n| {d}"), [
    "if",
    "a",
    "f",
    "b",
    "c",
    "d",
  ]);
});

Deno.test("check gives one error for a half-typed line", () => {
  for (const line of Object.keys(HALF_TYPED)) {
    for (const below of ["", "\n| After.", "\n\t| Inside.\n| After."]) {
      assert.equal(check(line + below).length, 1, line + below);
    }
  }
  assert.equal(check(":$greet | Hello {who\ngreet!\n:x::is( = 1\nx + 1").length, 2);
});

Deno.test("every prefix of the showcase's lines is read, with exact names and one error at most", () => {
  for (const line of showcaseLines()) {
    for (let length = 1; length <= line.length; length++) {
      const prefix = line.slice(0, length);
      namesIn(`${prefix}\n\t| Inside.\n| After.`);
      assert(parseAll(prefix).diagnostics.length <= 1, prefix);
    }
  }
});
