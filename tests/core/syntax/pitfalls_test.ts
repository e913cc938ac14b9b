import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { pitfalls } from "../../../core/syntax/pitfalls.ts";

const found = (text: string) => pitfalls(parse(text)).map(({ code, line }) => `${code} ${line}`);

Deno.test("sane code gets no warning", () => {
  const sane = [
    '| «\u00a0Bonjour\u00a0», “she” said, cafe\u0301 or café || tea.\n:a = "“x”\u00a0" // “y”',
    ":l’été = 1\nl’été += 1\n:نامه\u200cها = 2",
    "a\n\tb\nc\n    d\n        e",
    "a\n\tb\n\t  c",
    "f(1,\n\t  2)\n\tb",
    ":$adder(n)\n\t$ n + 1\n:$later\n\t> gold",
    ":$maker\n\t$ if(late)\n\t\t| Late.",
    ":$(left) | (right) 1\n:$one | other; other",
    "/* https://example.org */ a // b // + c\nd /* the end",
  ];
  for (const text of sane) assert.deepEqual(found(text), [], text);
});

Deno.test("odd characters are found in every kind of name", () => {
  for (
    const text of ["a\u00a0b", ":a\u00a0b", "#a\u202fb", "$(a\u00a0) 1", "t.a\u00a0b", "f!\u00a0"]
  ) {
    assert.deepEqual(found(text), ["non-breaking-space 1"], text);
  }
  assert.deepEqual(found("a\n\ufeffb"), ["invisible-character 2"]);
});

Deno.test("a non-breaking space is a slip after the bar, and not further on", () => {
  assert.deepEqual(found("|\u00a0Hi\n*|\u00a0Go\n| Oui\u00a0!\n|\u00a0\u00a0Verse\n|\u3000朝"), [
    "non-breaking-space 1",
    "non-breaking-space 2",
  ]);
});

Deno.test("curly quotes are reported once a string", () => {
  assert.deepEqual(found("say(“Well, go.”)\nsay(« oui »)"), ["curly-quotes 1", "curly-quotes 2"]);
});

Deno.test("names that look alike are reported once a spelling", () => {
  assert.deepEqual(found(":e\u0301té = 1\nété\nété"), ["lookalike-names 2"]);
  assert.deepEqual(found(":it's late = 1\nit’s late"), ["lookalike-names 2"]);
});

Deno.test("a mix of tabs and spaces is reported where it misleads", () => {
  assert.deepEqual(found("a\n\tb\n    c"), ["mixed-indentation 3"]);
  assert.deepEqual(found("a\n  b\n\t\tc"), ["mixed-indentation 3"]);
});

Deno.test("options and functions of Anselme 1", () => {
  assert.deepEqual(found("> Stay\n> Go.\n\tBye\n"), ["anselme-1 1", "anselme-1 2"]);
  assert.deepEqual(found("$ inn\n\tHello"), ["anselme-1 1"]);
});

Deno.test("warnings of one kind are counted after the first few", () => {
  const warnings = pitfalls(parse("\u00a0| Hi\n".repeat(12)));
  assert.deepEqual(warnings.map(({ line }) => line), [1, 2, 3, 4, 5]);
  assert.match(warnings[4].notes![0], / 7 more/);
});
