import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { COMMON_MODULES, MODULES } from "../../../../../core/library/modules/registry.ts";
import { libraryNames } from "../../../../../core/library/library.ts";
import { isAnselme1 } from "../../../../../core/tools/import/mod.ts";
import { State } from "../../../../../mod.ts";
import { blocksIn, codeIn, PAGES, readPage } from "../../../../../scripts/manual.ts";
import { convert } from "./support.ts";

const written = (story, dialect = 25) => convert(story, dialect).conversion.files[0].text;

Deno.test("the manual's story converts as it shows", () => {
  const blocks = blocksIn(readPage("docs/coming-from-anselme-1.md"));
  const index = blocks.findIndex(({ language }) => language === "anselme1");
  assert.equal(written(blocks[index].code).trimEnd(), blocks[index + 1].code.trimEnd());
});

Deno.test("a story of lines, options, conditions and functions needs no helper", () => {
  const fixture = (name) =>
    readFileSync(new URL(`../../../../fixtures/anselme1/${name}`, import.meta.url), "utf8");
  const text = written(fixture("ferry.ans"));
  assert.equal(text, fixture("ferry.converted").replaceAll("\r", ""));
  assert.doesNotMatch(text, /std:anselme1/);
});

Deno.test("definitions stay among the lines unless one is needed earlier", () => {
  assert.equal(written("a\n:x = 1\n{x}"), "| a\n:x = 1\n| {x}\n");
  assert.equal(written("{x}\n(The count.\n:x = 1"), "// The count.\n:x = 1\n\n| {x}\n");
});

Deno.test("comments keep their words, and cannot end early", () => {
  assert.equal(written("(a (b)\n(c)\n\td\n\n\te)"), "// a (b)\n// c)\n// \td\n//\n// \te\n");
  assert.equal(written("(http://a */ b\nx"), "/* http://a * / b */\n| x\n");
});

Deno.test("a file keeps its indentation", () => {
  assert.equal(written("> a\n  > b\n    c"), "*| a\n  *| b\n    | c\n");
});

// deno-fmt-ignore
for (const [story, line, message, dialect = 25] of [
  [":$ f\n\ta\n\n\tb\nx {f}", 5, /cut the line in two/],
  [":$ f\n\t> a\nx {f}", 3, /cut the line in two/],
  [":$ f\n\ta\nx [y ~ f]", 3, /become part of this line/],
  [":$ f(a)\n:p = a=1\n~ f(p)", 3, /named argument/],
  [':x = 1\n~ alias(&x, "y")', 2, /alias/],
  ['$ a\n:n = "a"\n~ cycle(n, "a")', 3, /only known when/, 19],
  [":$ a\n:$ f\n\t:$ a\n\t~ a", 4, /Two functions/],
  [":$ f(l...)\n:r = &f", 2, /no longer collected/],
  [":$ f(l...)\n:$ f(a::string)\n~ f(1)", 3, /no longer collected/],
  [":$ f(a)\n\t:r = &a", 2, /inside a function with parameters/],
  [":$ f()\n\t:! c\n\t{c.🏁}", 3, /calls within calls/],
  [":$ g\n:$ f(a=g)", 2, /default/],
  [":n = 0\n~ n := 1\n:$ f(a=n)", 3, /default/],
  [":$ f(t, v::t)", 1, /inside its own function/],
  [":$ f\n\ta\n> x ~ f # t=1", 3, /even if the option is hidden/],
  [':b = %[x]\n:s = "{b}"', 2, /put in the string/],
  [":% c\n\t:x = 1\n:o = c\n~ o.x := ()", 4, /value of its class/],
  [":n = 0\n> a {n += 1}\n\t:! c", 2, /can skip this line/],
  ["@1\n\t:! c", 1, /under `@`/],
  [":$ _._(a, b)", 1, /cannot be overloaded/],
  ["Hi # a=1, b=2", 1, /comma/],
  [":a = 1\nHi ~ a | a", 2, /never shown/, 19],
  [":a = 1\nHi ~ a & a", 2, /never kept it/, 18],
  ["x\n~ shake(2)\n~ shake(3)", 2, /function of the game/],
  [{ "config.ans": ':global directory = "g"\n:start expression = "1"', "g/a.ans": ":x = 1\nHi" }, 2, /never ran/],
  [{ "a.ans": "Hi" }, 1, /no `start expression`/],
]) {
  Deno.test(`a warning for ${JSON.stringify(story)}`, () => {
    const { warnings, files } = convert(story, dialect).conversion;
    assert.deepEqual(warnings.map((each) => each.line), [line]);
    assert.match(warnings[0].message, message);
    new State().run(files[0].text);
  });
}

// deno-fmt-ignore
for (const [story, code, place, dialect = 25] of [
  ["\ta", "anselme1-syntax", "1:2"],
  ["~ 1\n\t\ta\n\tb", "anselme1-syntax", "3:2"],
  ["a\n\tb", "anselme1-syntax", "2:2"],
  ["a {1 +} b", "anselme1-syntax", "1:7"],
  ['~ "open', "anselme1-syntax", "1:8"],
  ["~ 1 := 2", "anselme1-syntax", "1:3"],
  [":$ f()\n\t:@x = 1", "anselme1-syntax", "2:2"],
  ["~ {1}", "anselme1-syntax", "1:3", 22],
  [`~ ${"(".repeat(5000)}`, "anselme1-syntax", "1:63"],
  [`~ 1${" + 1".repeat(5000)}`, "anselme1-syntax", "1:3"],
  [":gold = 1\n{glod}", "undefined-name", "2:2"],
  [":$ f(a)\n\t:x = 1\n{f.x}", "no-matching-function", "3:2"],
  ["{len(1, 2)}", "no-matching-function", "1:2"],
  [":x = 1\n:x = 2", "already-defined", "2:2"],
  [{ "config.ans": ":anselme version = 12" }, "anselme1-config", "1:20"],
  [{ "config.ans": '\n:start expression = "nope"' }, "undefined-name", "2:1"],
]) {
  Deno.test(`a refusal of ${JSON.stringify(story).slice(0, 60)}`, () => {
    assert.throws(() => convert(story, dialect), ({ diagnostic: { line, column, ...rest } }) => {
      assert.deepEqual([rest.code, `${line}:${column}`], [code, place]);
      return true;
    });
  });
}

Deno.test("the dialect is the newest that the lines fit", () => {
  for (
    const [story, dialect] of [
      ["~ 1\n\ta", 25],
      [":$ f\n\ta", 25],
      ["$ f\n\ta", 23],
      ["a $ f\n~ f", 23],
      [':l = [a=1]\n~ l("a")', 22],
      ['$ a\n~ cycle("a")', 19],
      ['$ f\n\t§ c\n~ f.🔖 := "c"', 19],
      ['$ f\n# "a": 1\n\tx', 19],
      [":l = [1]\n~ l.len", 18],
      ["$ -(a)\n\t@1", 18],
    ]
  ) assert.equal(convert(story).dialect, dialect, story);
});

Deno.test("a diagnostic of converted code is traced to the original line", () => {
  const { conversion } = convert("~ f\n\n:$ f\n\tok\n\t~ [1](2)", 25);
  const state = new State();
  state.run(conversion.files[0].text, { source: "s.ans" });
  const { line, column, excerpt, stack } = conversion.trace(state.step().error);
  assert.deepEqual([line, column, excerpt.text, stack.at(-1).line], [5, 2, "\t~ [1](2)", 1]);
});

Deno.test("no story of Anselme 2 is taken for Anselme 1", () => {
  const awkward = [
    ':s = "\n> quoted\n~ too\n@ and this\n"\nprint(s)',
    ":x = 1\n:f =\n\t$x\nprint(f!)",
    ":x = 1\n:g =\n\t> x\nprint(g!)",
    '% "translated"',
    "| Hi\n> Leave",
  ];
  for (const text of [...awkward, ...PAGES.flatMap((page) => codeIn(page, "anselme"))]) {
    assert.equal(isAnselme1(text, false), false, text);
  }
  assert.equal(isAnselme1("| Hi", true), false);
  assert.equal(isAnselme1("Hi.\n-----\n~ 1", true), true);
  assert.equal(isAnselme1("Hi\n> Leave", false), true);
});

Deno.test("the helpers share no name with the library, and std:all has none of them", () => {
  const others = [
    ...libraryNames("enUS").keys(),
    ...[...COMMON_MODULES.values()].flatMap((m) => [...m.keys()]),
  ];
  const shared = [...MODULES.get("std:anselme1").keys()].filter((name) => others.includes(name));
  assert.deepEqual(shared, ["import all"]);
  assert.equal(new State().eval('load("std:all")\ndefined("flush")'), false);
});
