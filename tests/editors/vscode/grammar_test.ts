import assert from "node:assert/strict";
import fc from "fast-check";
import { programs } from "../../../scripts/fuzz/programs.ts";
import { DOC_EXAMPLES, EXAMPLES, parses } from "./samples.ts";
import { disagreement, scopesOf } from "./textmate.ts";

function assertAgrees(stories) {
  assert.deepEqual(stories.flatMap((code) => disagreement(code) ?? []), []);
}

/** The innermost scope of the piece that reads `text`. */
const scopeOf = (code, text) =>
  scopesOf(code).findLast((piece) => piece.text === text)?.scopes.at(-1).replace(".anselme", "");

Deno.test("the grammar agrees with the parser on the examples and the docs", () => {
  assert.ok(EXAMPLES.length > 10 && DOC_EXAMPLES.length > 100);
  assertAgrees([...EXAMPLES, ...DOC_EXAMPLES]);
});

Deno.test("the grammar agrees with the parser on generated programs", () => {
  assertAgrees(fc.sample(programs, { seed: 1, numRuns: 150 }).filter(parses));
});

Deno.test("the grammar agrees with the parser where a sign has two meanings", () => {
  const stories = [
    "tired | hungry",
    "tired | | so hungry",
    "| one | | | two",
    "rest! | fret!",
    "mood = (tired\n\t| hungry)",
    "mood = (tired,\n\t| hungry)",
    "once(| Ask (twice\\)) | x",
    "[| a) b], {| c] d}",
    "| a // no comment, and \\| no bar \\{ nor code",
    "| goes on \\\nhere\nnot here",
    "| {a | b} {| inner} {[1,\n2]} {x // note} end",
    '"one\ntwo {a\n| b} \\" // three"',
    "a /* b /* c */\nd */ | e",
    "a // b // | c",
    "f(a // b) | c",
    "// a /* b\nc */ d\n| e",
    "key: :symbol, other::is number, :&@both::is text = 1",
    "tag # #anchor",
    "# spaced anchor; : spaced symbol",
    "a.5 + .5 + 1.5 + 2 apples + 3.b",
    "--- | a\n- -b --- c",
    "_ | _+_(1, 2) | !_(a) | a!-_ | a != _!",
    "a |= | b\nc ::= d",
    "f = $| body\ng = $(a, b=| c |) | body\nh = $(a) = v | body",
    "f = ($(\n\ta\n) | body)",
    ":$greet |{name}\n:@$greet (a::is text) | body\n:$ greet\n\t| body",
    ":$a | b | body\n:$(a::is(b)) + (c) | body\n:$-a | body\n:$a! | body\n:$_+_(a, b) | body",
    '%| text -> %"string"',
    "l'été 2 = 🙂 nom\u00a0| x",
    "iffy(a) | if so(b) | return trip | true story",
  ];
  assert.deepEqual(stories.filter((code) => !parses(code)), []);
  assertAgrees(stories);
});

Deno.test("built-ins that steer the story are keywords, in both languages, where they are called", () => {
  assert.equal(scopeOf("else if(a)", "else if"), "keyword.control");
  assert.equal(scopeOf("sinon!", "sinon"), "keyword.control");
  assert.equal(scopeOf('go to("inn")', "go to"), "keyword.control");
  assert.equal(scopeOf('"inn"!script', "script"), "keyword.control");
  assert.equal(scopeOf("\tbreak", "break"), "keyword.control");
  assert.equal(scopeOf("menu = 1", "menu"), "variable.other");
  assert.equal(scopeOf("menu!len", "menu"), "variable.other");
  assert.equal(scopeOf("menu!len", "len"), "entity.name.function");
  assert.equal(scopeOf("if so(a)", "if so"), "entity.name.function");
  assert.equal(scopeOf("a = vrai", "vrai"), "constant.language");
});

Deno.test("a half-typed line leaves the next one its colours", () => {
  for (
    const line of ["| {", "| {f(}", "| {a +", "f(a]", ":", ":$", "#", "a.", ")", "| a}", "'`?"]
  ) {
    assert.equal(scopeOf(`${line}\n| Next`, " Next"), "string.unquoted.prose", line);
  }
});
