import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { assertErrors, assertShapes } from "./shape.ts";

Deno.test("line ends, a BOM and blanks do not change the code", () => {
  assertShapes({
    "": "",
    " \n\t\n": "",
    "\ufeffa\r\nb\rc": "a / b / c",
    '"x\r\ny"': '"x\ny"',
    "7 \t\n(b) \n--- \n| c | ": "7 / b / flush / <c>",
  });
});

Deno.test("indentation opens and closes blocks", () => {
  assertShapes({
    "a\n     b\n      c\n     d\ne": "a «b «c» / d» / e",
    "\n\n  a\n   b\n  c": "a «b» / c",
    "a\n\tb\n c": "a «b / c»",
    "a\n\tb\n\t\tc\nd": "a «b «c»» / d",
  });
  assertErrors({ " a\nb": "bad-indentation", "a\n   b\n c\n d": "bad-indentation" });
});

Deno.test("lines without code only matter as an empty block", () => {
  assertShapes({
    "a\n\tb\n// note\n  \n\t\t\t// note\n\tc": "a «b / c»",
    "a\n\n\t// later\nb": "a «» / b",
    "a\n\t/* later */": "a «»",
    "a\n\t\t// note\n\tb": "a «b»",
    "a\n// note\n\t// note\nb": "a / b",
    "| a\n\t// note\n%b\n\t// note\n*| c\n\t// note": "<a> / %b / *_(<c>) «»",
  });
});

Deno.test("the end of a line stands for the attached block", () => {
  assertShapes({
    "n =\n\t4": "_=_(⟨n⟩, _) «4»",
    "4 * // note\n5": "_*_(4, _) / 5",
    "a,": "bare[a, _]",
    "$": "fn(){_}",
    "[_, _]": "[_, _]",
  });
  assertErrors({ "(4 *\n)": "expected-value" });
});

Deno.test("brackets and a string's interpolations may span lines", () => {
  assertShapes({
    "f(a,\n\t\tb\n + c)\n\td": "f(a, _+_(b, c)) «d»",
    '"{a\n+ b}"': '"{_+_(a, b)}"',
    "| {(a\n+ b)}": "<|{_+_(a, b)}|>",
    "($(a,\nb) a)": "fn(a, b){a}",
  });
  assertErrors({ "| {a\n": "missing-brace", "$(a,": "bad-parameters" });
});

Deno.test("comments", () => {
  assertShapes({
    "a /* b /* c */ // */ + d": "_+_(a, d)",
    "a // b // - c": "_-_(a, c)",
    "[a // b] + c": "_+_([a], c)",
    "(a // b ] c\n)": "a",
    "| {a // b} c": "<|{a}| c>",
    "a // b /* c\nd */ e\nf": "a / f",
    "a /* b\nc": "a",
    "a; /* b\nc": "chain(a; nil)",
    '"a // b" + | c /* d': '_+_("a // b", <c /* d>)',
    "f(/* a */) + [// b\n]": "_+_(f(), [])",
  });
  assertErrors({
    "/* a\nb": "unclosed-comment",
    "// a /* b": "unclosed-comment",
    "a = /* b": "unclosed-comment",
    "(a /* b)": "unclosed-comment",
  });
});

Deno.test("a line spans its code and its attached block", () => {
  const text = "(a) + b // note\nc\n\td\n\t\te! \n\nf\n\t// later\n(g; (h) )";
  const { lines } = parse(text).body;
  const slices = (of: typeof lines) => of.map(({ start, stop }) => text.slice(start, stop));
  assert.deepEqual(slices(lines), ["(a) + b", "c\n\td\n\t\te!", "f\n\t// later", "(g; (h) )"]);
  assert(lines[3].code.kind === "block");
  assert.deepEqual(slices(lines[3].code.lines), ["g", "(h)"]);
});

Deno.test("a program lists the names that it may define", () => {
  const { declared } = parse(":a = b\n:$c(d) = e; $(f) g\n:$(h) + i; 1");
  assert.deepEqual([...declared].sort(), ["_+_", "a", "c", "d", "e", "f", "h", "i"]);
});
