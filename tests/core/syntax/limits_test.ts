import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";
import { printCode } from "../../../core/syntax/print.ts";

const codes = (text: string, limits = {}) =>
  parseAll(text, "deep.ans", { limits }).diagnostics.map(({ code }) => code);

const NESTINGS: Record<string, (depth: number) => string> = {
  parentheses: (n) => `${"(".repeat(n)}a${")".repeat(n)}`,
  calls: (n) => `${"f[".repeat(n)}a${"]".repeat(n)}`,
  strings: (n) => `${'"{'.repeat(n)}a${'}"'.repeat(n)}`,
  texts: (n) => `${"|{".repeat(n)}a${"}".repeat(n)}`,
  prefixes: (n) => `${"!".repeat(n)}a`,
  semicolons: (n) => `${";".repeat(n)}a`,
  functions: (n) => `${"$".repeat(n)}a`,
  checks: (n) => `${":a::".repeat(n)}a`,
  defaults: (n) => `${"$(a=".repeat(n)}1${") 1".repeat(n)}`,
};

for (const [name, nest] of Object.entries(NESTINGS)) {
  Deno.test(`nesting of ${name}: at the limit, over it, and over what the stack holds`, () => {
    assert.deepEqual(codes(nest(256)), []);
    assert.deepEqual(codes(nest(257)), ["limit-nesting-depth"]);
    assert.deepEqual(codes(nest(100_000), { nestingDepth: 1e9 }), ["limit-nesting-depth"]);
  });
}

Deno.test("blocks count towards the same depth as brackets", () => {
  const limits = { nestingDepth: 2 };
  assert.deepEqual(codes("a\n b\n  c\nd\n (e)\n((f))", limits), []);
  assert.deepEqual(codes("a\n b\n  c\n   d", limits), ["limit-nesting-depth"]);
  assert.deepEqual(codes("a\n b\n  (c)", limits), ["limit-nesting-depth"]);
});

Deno.test("source size: at the limit and over it", () => {
  assert.deepEqual(codes("1 + 2", { sourceSize: 5 }), []);
  assert.deepEqual(codes("1 + 23", { sourceSize: 5 }), ["limit-source-size"]);
  assert.throws(() => parse("1 + 23", "big.ans", { limits: { sourceSize: 5 } }), /big\.ans:1:1/);
});

Deno.test("long chains are not nesting", () => {
  for (const link of [" + 1", " . 1", " -> 1", "!"]) {
    const text = `a${link.repeat(100_000)}`;
    assert.equal(printCode(parse(text).body), text);
  }
  assert.equal(printCode(parse(`a${"!f".repeat(100_000)}`).body).length, 300_001);
  assert.equal(printCode(parse(`a${", a".repeat(200_000)}`).body).length, 600_003);
});

Deno.test("code that doubles at each level is refused", () => {
  assert.deepEqual(codes(`${"[".repeat(60)}a${" += 1]".repeat(60)}`), ["limit-nesting-depth"]);
  assert.deepEqual(codes(`${":$f -(a::(".repeat(50)}1${") + 1)".repeat(50)}`), [
    "limit-nesting-depth",
  ]);
  assert.deepEqual(codes("purse(a, b).gold += 1\n".repeat(20_000)), []);
});
