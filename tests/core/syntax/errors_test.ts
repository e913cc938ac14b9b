import assert from "node:assert/strict";
import fc from "fast-check";
import { AnselmeError } from "../../../core/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../../core/diagnostics/render.ts";
import { parse } from "../../../core/syntax/parse.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";
import { pitfalls } from "../../../core/syntax/pitfalls.ts";
import { matchSnapshot } from "../../support/snapshot.ts";
import { shape } from "./shape.ts";

const FAULTY = [
  "Hello, how are you?",
  "Wait... not yet",
  "if(gold > 3\n\t| Rich.\nelse!\n\t| Poor :)",
  "if(gold > 3\n\tgold = 0\n:debt = 1",
  ':first = "Ada\n:last = "Quill"',
  ':name = "Ada',
  ":bag = [\n\t1,\n\t2 3,\n]",
  ":bag = [1, 2",
  ":bag = [1, 2,]",
  ":bag = [1, 2)",
  "gold + 1)",
  "/* to do\n| Hello.",
  "| You have {gold coins.",
  "| You have {} coins.",
  "| Left | right, or back?",
  "if(late) | Where were you?",
  "if(late && cold)",
  "if(gold > )",
  ":lamp_oil = 2",
  ":2nd = 2",
  ":mood = 'calm'",
  ':line = "Say "no""',
  ":line = “Why?”",
  "# why is this here?",
  "// from https://example.org/?page",
  "\u00a0\u00a0| Cold, is it?",
  ":$greet(who, 2)",
  ":$(a) 1",
  "pay(gold=1, gold=2)",
  "bag(1) = 2 = 3",
  "if(late)\n    | One.\n  | Two.",
  "if(late)\n    | One.\n\t| Two.",
  "~ gold > 3",
  "Are you there?\n> Yes\n\tGood",
  "| 港の灯😀\t{lamp ?}",
  ":name = “Ada”",
  "if(late)\n\u00a0\u00a0| Sorry",
  ":lamp\u00a0oil = 2",
  ":lamp\u200b = 2",
  ":café = 1\ncafe\u0301 += 1",
  "if(late)\n\tif(cold)\n  | Brr.",
  "$ inn\n\t| Welcome.",
  ":$greet | Hello",
  "if(late || cold)",
  "// from https://example.org",
  "gold += 1 /* for now\n| Hello.",
  "\x1b[32m| Rain.\x1b[0m\n| More rain.",
];

Deno.test("syntax errors and warnings, as a writer sees them", () => {
  const rendered = FAULTY.map((text) => {
    const { program, diagnostics } = parseAll(text, "inn.ans");
    const all = [...diagnostics, ...pitfalls(program)].map((d) => renderDiagnostic(d));
    assert(all.length > 0, text);
    return [text, all.join("\n")];
  });
  matchSnapshot(new URL("errors.snap", import.meta.url), rendered);
});

Deno.test("parse throws the first error", () => {
  assert.throws(
    () => parse("a\nb ?\nc ?", "inn.ans", { firstLine: 5 }),
    (error) => error instanceof AnselmeError && error.message.startsWith("inn.ans:6:3: "),
  );
});

Deno.test("parseAll reports each broken line once", () => {
  const text = 'if(a\n\t| x\nWhy?\n:b = "c\n:d = "e"\nf(1 2,\n  3)\n\tg ?\nif(h\n\t| y';
  const found = parseAll(text).diagnostics.map(({ line }) => line);
  assert.deepEqual(found, [1, 3, 4, 6, 8, 9]);
});

Deno.test("a broken line keeps its name, its parameters and its block", () => {
  const { program } = parseAll(":@gold = 1 2\n:$pay(who, sum = ?)\n\twho\nfor(:i, ?)\n\ti");
  assert.equal(
    shape(program.body),
    "«_=_(⟨:@gold⟩, ?(fn(){_}, ⟨bare[_=_(⟨:@gold⟩, 1), 2]⟩)) / " +
      "_=_(⟨:pay⟩, ?(fn(who, sum){_}, ⟨_=_(⟨:pay⟩, fn(who, sum=?){_})⟩)) «who» / " +
      "?(fn(i){_}, ⟨for(:i, ?)⟩) «i»»",
  );
  assert.deepEqual([...program.declared].sort(), ["gold", "i", "pay", "sum", "who"]);
});

Deno.test("only the end of the input leaves something unclosed", () => {
  const codeOf = (text: string) => parseAll(text).diagnostics[0].code;
  for (const text of ["f(1,", "f(1,\n2", '"{a', "($(a,", 'f("a\nb"', '("a', "/*", "[1, /*\n"]) {
    assert.match(codeOf(text), /^unclosed-(bracket|string|comment)$/, text);
  }
  for (const text of ["f(1,\n2 3", "| {a", "$(a,", '"a\nb" "c']) {
    assert.doesNotMatch(codeOf(text), /^unclosed-/, text);
  }
});

Deno.test("any text gives a program and located diagnostics", () => {
  const piece = fc.constantFrom(
    ...'ab1 \t\n\n|"{}()[]:$&@#!_-=>.,;*/\\%?é😀\u00a0',
    "::",
    "//",
    "/*",
  );
  const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
    const { program, diagnostics } = parseAll(pieces.join(""));
    for (const d of [...diagnostics, ...pitfalls(program)]) {
      assert(d.line >= 1 && d.column >= 1 && d.excerpt !== undefined);
      assert.doesNotMatch(renderDiagnostic(d), /undefined/);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});
