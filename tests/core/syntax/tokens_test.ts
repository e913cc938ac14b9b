import assert from "node:assert/strict";
import fc from "fast-check";
import { parse } from "../../../core/syntax/parse.ts";
import { tokenize } from "../../../core/syntax/tokens.ts";
import { showcaseFiles, showcaseLines } from "./showcase.ts";

function shown(code: string, unfinished = false): string {
  return tokenize(code, { unfinished }).filter(({ kind }) => kind !== "blank")
    .map(({ kind, text }) => `${kind}«${text}»`).join(" ");
}

Deno.test("comments nest for the tokens as they do for the parser", () => {
  const code = "/* a /* b */ c */ gold";
  assert.equal(parse(code).body.lines[0].start, code.indexOf("gold"));
  assert.equal(shown(code), "comment«/* a /* b */ c */» name«gold»");
  assert.equal(shown("// a /* // */ b // 1"), "comment«// a /* // */ b //» number«1»");
  assert.equal(
    shown("f(1 // a) + 2"),
    "name«f» open«(» number«1» comment«// a» close«)» operator«+» number«2»",
  );
});

Deno.test("tokens tell prose from code", () => {
  const cases = {
    "*| Buy \\{ {n} // eggs | #a: 1.5":
      "operator«*» text«| Buy \\{ » interpolation«{» name«n» interpolation«}» text« // eggs |» " +
      "operator«#» name«a» operator«:» number«1.5»",
    'a | "b{c}"':
      'name«a» operator«|» string«"b» interpolation«{» name«c» interpolation«}» string«"»',
    ":&@lamp oil::n += #the end":
      "symbol«:&@lamp oil» operator«::» name«n» operator«+=» anchor«#the end»",
    ":$f(a=1) _+_": "symbol«:$f» open«(» name«a» operator«=» number«1» close«)» name«_+_»",
    ":$a >= b; : c": "symbol«:$» name«a» operator«>=» name«b» operator«;» symbol«:» symbol«c»",
    "---": "operator«---»",
    "| Hi {go\r\nx ? y": "text«| Hi » interpolation«{» name«go» name«x» invalid«?» name«y»",
  };
  for (const [code, expected] of Object.entries(cases)) assert.equal(shown(code), expected);
});

Deno.test("an open string ends with its line, unless more is to come", () => {
  assert.equal(shown('"a\nb'), 'string«"a» name«b»');
  assert.equal(shown('"a\nb', true), 'string«"a\nb»');
});

function assertCovered(code: string, unfinished = false): void {
  let offset = 0;
  for (const { source, at, end, text } of tokenize(code, { unfinished })) {
    assert(at === offset && end > at && text === source.text.slice(at, end), code);
    assert(text.isWellFormed() || !code.isWellFormed(), code);
    offset = end;
  }
  assert.equal(offset, code.length, code);
}

Deno.test("tokens cover any text", () => {
  for (const line of showcaseLines()) {
    for (let length = 0; length <= line.length; length++) assertCovered(line.slice(0, length));
  }
  assertCovered(`${"(".repeat(5000)}😀 a\nb`);
  const piece = fc.constantFrom(
    ..."ab1 \t\n|\"'{}()[]:$&@#!_-=>.,;*/\\%?😀",
    "::",
    ":$",
    "//",
    "/*",
  );
  const code = fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => pieces.join(""));
  fc.assert(fc.property(code, fc.boolean(), assertCovered), { seed: 3, numRuns: 3000 });
});

Deno.test("a sound story has no invalid token", () => {
  for (const text of showcaseFiles()) assert.doesNotMatch(shown(text), /invalid«/);
});
