import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { renderDiagnostic } from "../../../mod.ts";
import { readProjectFile } from "../../../core/tools/mod.ts";

function valuesOf(text) {
  const { settings, diagnostics } = readProjectFile(text, "anselme.json");
  assert.deepEqual(diagnostics, []);
  const plain = ({ tag, value }) => tag ? `${tag}=${value}` : value;
  return Object.fromEntries(
    Object.entries(settings).map((
      [key, it],
    ) => [key, Array.isArray(it) ? it.map(plain) : plain(it)]),
  );
}

Deno.test("project file: the manual's example and its error", () => {
  const page = readFileSync(new URL("../../../docs/projects.md", import.meta.url), "utf8");
  const [, example] = /```json\n([^]*?)```/.exec(page);
  assert.deepEqual(valuesOf(example), JSON.parse(example));
  const { diagnostics } = readProjectFile(example.replace("title", "titel"), "anselme.json");
  assert.ok(page.includes(renderDiagnostic(diagnostics[0]).trimEnd()));
});

Deno.test("project file: what Windows and people write is read", () => {
  const text = "\ufeff" + String.raw`{ // mine
    "entry": ".\story\new.ans", /* too */ "host": "story\\h\u00f4te.ans",
    "title": "The \"Ferry\" // 2 ", "locale": " pt_br ",
    "translations": ["lang\fr.po", "de_de=lang\/b.csv",], "include": ["parts\*.ans"],
  }`.replaceAll("\n", "\r\n");
  assert.deepEqual(valuesOf(text), {
    entry: "story/new.ans",
    host: "story/hôte.ans",
    title: 'The "Ferry" // 2',
    locale: "pt-BR",
    translations: ["lang/fr.po", "de-DE=lang/b.csv"],
    include: ["parts/*.ans"],
  });
});

Deno.test("project file: each fault has its place and its remedy", () => {
  const beside = (text) => `{"entry": "a.ans",\n${text}}`;
  for (
    const [text, expected] of [
      ["", /^1:1 .*does not say.*"entry": "main.ans"/],
      ["```json\n{}\n```", /^1:1 .*backticks/],
      [beside('"title": "a\\u0000"'), /^2:10 .*control character/],
      ["[]", /^1:1 .*between `\{` and `\}`/],
      ['"entry": "a.ans"', /^1:1 .*between `\{` and `\}`/],
      ['{"entry": "a.ans"\n"id": "x"}', /^1:18 A comma is missing/],
      ['{"entry": "a.ans"', /^1:1 .*never closed/],
      ['{"entry": "a.ans}', /^1:11 These quotes are never closed/],
      ['{"entry": "a.ans"}\n"id": "x"', /^2:1 Nothing may follow/],
      ['{"main": "a.ans"}', /^1:2 .*did you mean `entry`/],
      [beside('id: "x"'), /^2:1 A key needs double quotes/],
      [beside('"id" "x"'), /^2:5 A `:` is missing/],
      [beside('"id": '), /^2:7 A value is missing/],
      [beside('"id": 7'), /^2:7 `id` must be a text/],
      [beside('"id": " "'), /^2:7 `id` is empty/],
      [beside('"title": The Ferry'), /^2:10 A text needs double quotes/],
      [beside('"title": “Ferry”'), /^2:10 .*smart quotes/],
      [beside('"title": "a\\z"'), /^2:10 .*stray backslash/],
      [beside('"Title": "a"'), /^2:1 .*did you mean `title`/],
      [beside('"constructor": "a"'), /^2:1 .*the keys are `entry`/],
      [beside('"entry": "b.ans"'), /^2:1 `entry` is given twice/],
      [beside('"locale": "French"'), /^2:11 .*not a language tag/],
      [beside('"translations": "de.po"'), /^2:17 .*list.*\["de.po"\]/],
      [beside('"include": [null]'), /^2:13 This item must be a text/],
      [beside('"include": ["a"'), /^2:12 This `\[` is never closed/],
      [beside('"host": "a/../../h.ans"'), /^2:9 .*stay inside/],
      [beside('"css": "C:\\game\\a.css"'), /^2:8 .*stay inside/],
      [beside("<<<<<<< HEAD\n"), /^2:1 This is a merge conflict/],
      [beside(`"id": ${"[".repeat(100_000)}`), /nested too deeply/],
    ]
  ) {
    const { settings, diagnostics: [first] } = readProjectFile(text, "anselme.json");
    assert.equal(settings, undefined, text);
    assert.match(`${first.line}:${first.column} ${first.message} ${first.hint}`, expected);
  }
});

Deno.test("project file: an editor gets all the faults of the settings", () => {
  const { diagnostics } = readProjectFile('{"entry": 1,\n"titel": "",\n"css": []}', "p");
  assert.deepEqual(diagnostics.map(({ line }) => line), [1, 2, 3]);
});
