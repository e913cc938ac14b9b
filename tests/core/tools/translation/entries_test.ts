import assert from "node:assert/strict";
import fc from "fast-check";
import { parse, reachedFiles } from "../../../../mod.ts";
import { errorOf } from "../../../support/engine.ts";
import { catalogOf, findings, playEntries, translated } from "./support.ts";

const states = (entries) =>
  entries.map(({ original, translation, review, obsolete }) =>
    `${original}=${translation}${review ? "?" : ""}${obsolete ? "†" : ""}`
  );

const typed = fc.array(
  fc.constantFrom(...`a é"'|\\\n\t=)]}/*#;$😀`, "{{", "//", "->", "\\n"),
  { minLength: 1, maxLength: 12 },
).map((signs) => signs.join(""));

Deno.test("literal loads are followed once, beside the file first", () => {
  const files = {
    "act/one.ans": 'load("two.ans")\n"story.ans"!load\nload("gone.ans")',
    "act/two.ans": 'load("std:text")\nload("{1}.ans")',
    "two.ans": "",
  };
  const entry = parse('load("act/one.ans")', "story.ans");
  const { programs, warnings } = reachedFiles([entry], (name) => files[name]);
  assert.deepEqual(programs.map((p) => p.source.name), ["story.ans", "act/one.ans", "act/two.ans"]);
  assert.deepEqual(findings({ diagnostics: warnings }), [
    "act/one.ans:3 file-not-found",
    "act/two.ans:2 computed-path",
  ]);
});

Deno.test("originals are natural text, with code as its writer typed it", () => {
  const story = String.raw`| Say "hi" \| \\ \{x} {a.b} {bold:true #|now}\nthen|
%"one {
  1 + 2}"
%[1, "two"]
|{{a:1}} }}
||
| x | -> | y |`;
  assert.deepEqual(catalogOf(story).entries().map(({ original }) => original), [
    'Say "hi" | \\ {{x}} {a.b} {bold:true #|now}\nthen',
    "one {1 + 2}",
    '{[1, "two"]}',
    "{ {a:1}} }}",
  ]);
});

Deno.test("speakers are found in blocks, on the line and through variables", () => {
  const story = `:mara = {speaker:"Mara"}
:boy = "Ide"
speaker:"Ada", mood:1 #
	| a
	color:"red" #
		*| b
	mara #
		| c
(from:boy # | d|)!
speaker:who #
	| e
| f`;
  const speakers = catalogOf(story).entries().map(({ speaker }) => speaker);
  assert.deepEqual(speakers, ["Ada", "Ada", "Mara", "Ide", "{who}", ""]);
});

Deno.test("whatever is typed comes out as typed", () => {
  const story = ':n = 7\n| a {n}\n|{"x"}\n:s = %"b {n}"\n:f = $(t) t!\nf(| c {n})\n|{s}\n| c {n}';
  fc.assert(
    fc.property(typed, typed, (before, after) => {
      const plain = `${before}7${after}`;
      fc.pre(!(plain.includes("{{") && plain.includes("}}")));
      const text = `${before}{n}${after}`;
      const { lines, warnings } = playEntries(story, translated(story, [text, "", text, text]));
      const shown = plain.replaceAll("{{", "{");
      assert.deepEqual([lines, warnings], [[shown, "x", shown, shown, "c 7"], []]);
    }),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("any line translated as itself stays the same, and is found again", () => {
  fc.assert(
    fc.property(typed, (text) => {
      fc.pre(text.trim() !== "");
      const story = `| ${text.replace(/[\\|{]/g, "\\$&").replaceAll("\n", "\\n")} |`;
      const [{ original }] = catalogOf(story).entries();
      const entries = [{ original, translation: `<${original}>` }];
      assert.deepEqual(playEntries(story, entries).lines, [`<${text}>`]);
    }),
    { seed: 2, numRuns: 150 },
  );
});

Deno.test("a translation has the type of its original", () => {
  const story = ':a = %"a"\n:b = %[1]\n|{a!type} {b!type} {b(1)}';
  const { lines } = playEntries(story, translated(story, ["x", '{["un"]}']));
  assert.deepEqual(lines, ["string tuple un"]);
});

Deno.test("faulty braces are shown as typed, unless a value would be lost", () => {
  const story = ":name = 1\n| a\n| b\n| c {name}\n| d {name}\n| e {name}\n| f";
  const entries = translated(story, [":-{", "{soupir} {}", "{nom}", "{name", "{name} {", "F"]);
  assert.deepEqual(playEntries(story, entries), {
    lines: [":-{", "{soupir} {}", "c 1", "d 1", "1 {", "F"],
    warnings: [
      ["broken-placeholder", 1],
      ["broken-placeholder", 2],
      ["unknown-placeholder", 3],
      ["broken-placeholder", 4],
      ["broken-placeholder", 5],
    ],
  });
});

Deno.test("an error while a translation runs is at the entry's own line", () => {
  const story = "| a\n| b";
  const entries = [{ original: "b", translation: 'x\n{1 + "a"}', line: 41 }, {
    original: "a",
    translation: "A\nA",
    line: 12,
  }];
  const { code } = catalogOf(story).code(entries, "fr.po");
  const error = errorOf(story, { setup: (state) => state.eval(code, { source: "fr.po" }) });
  assert.deepEqual([error.file, error.line], ["fr.po", 41]);
});

Deno.test("entries that are empty, for review or obsolete are not used", () => {
  const entries = [
    { original: "a", translation: " " },
    { original: "b", translation: "B", review: true },
    { original: "c", translation: "C", obsolete: true },
  ];
  assert.deepEqual(playEntries("| a\n| b\n| c", entries).lines, ["a", "b", "c"]);
});

Deno.test("an entry reaches a file that is only loaded by a computed path", () => {
  const entries = [{ original: "far {1+1}", translation: "loin {1+1}" }];
  const files = { "2.ans": '| far {1 + 1}\n|{%"far {1+1}"}' };
  assert.deepEqual(playEntries('load("{2}.ans")', entries, { files }).lines, ["loin 2", "loin 2"]);
});

const TURN = "| Which way?\n| Right\n| Walk on";
const AGREE = "| We agree?\n| Right\n| Shake hands";
const TWICE = `${TURN}\n${AGREE}`;
const twice = () => translated(TWICE, ["", "Droite", "", "", "D'accord"]);
const rights = (story, entries) =>
  playEntries(story, entries).lines.filter((line) => /^(Right|D)/.test(line));

Deno.test("a repeated line keeps its own translation when lines move", () => {
  assert.deepEqual(rights(TWICE, twice()), ["Droite", "D'accord"]);
  assert.deepEqual(rights(`| New\n\n${AGREE}\n${TURN}`, twice()), ["D'accord", "Droite"]);
  assert.deepEqual(rights(AGREE, twice()), ["D'accord"]);
  assert.deepEqual(rights("| Agreed?\n| Right\n| Shake hands", twice()), ["D'accord"]);
  assert.deepEqual(rights("| a\n| Right\n| b\n| Right", twice()), ["Droite", "D'accord"]);
  const moved = playEntries(`load("b.ans")\n${TURN}`, twice(), { files: { "b.ans": AGREE } });
  assert.deepEqual([moved.lines[1], moved.lines[4]], ["D'accord", "Droite"]);
});

Deno.test("identical neighbours are told apart by their count", () => {
  const story = "| a\n| a\n| a\n| a";
  const entries = translated(story, ["1", "2", "", "4"]);
  assert.equal(new Set(entries.map(({ context }) => context)).size, 4);
  assert.deepEqual(playEntries(story, entries.toReversed()).lines, ["1", "2", "a", "4"]);
});

Deno.test("an entry without a context is for every occurrence", () => {
  const entries = [{ original: "Right", translation: "Droite" }];
  assert.deepEqual(rights(TWICE, entries), ["Droite", "Droite"]);
  assert.deepEqual(rights(TWICE, [...entries, twice()[4]]), ["Droite", "D'accord"]);
});

Deno.test("a new occurrence is for review if the others disagree", () => {
  const updated = catalogOf(`| x\n| Right\n| y\n${TWICE}`).entries(twice());
  assert.deepEqual(states(updated).filter((state) => state.startsWith("Right")), [
    "Right=Droite?",
    "Right=Droite",
    "Right=D'accord",
  ]);
});

Deno.test("an update keeps, marks, retires and revives", () => {
  const first = "| The ferry leaves at dawn.\n| Goodbye\n| Stay\n| Untouched";
  const old = translated(first, ["Le bac part à l'aube.", "Adieu", "Rester"]);
  const second = catalogOf("| Stay\n| Something else\n| The ferry leaves at dusk.").entries(old);
  assert.deepEqual(states(second), [
    "Stay=Rester",
    "Something else=",
    "The ferry leaves at dusk.=Le bac part à l'aube.?",
    "Goodbye=Adieu†",
  ]);
  const third = catalogOf("| Goodbye\n| The ferry leaves at dusk!").entries(second);
  assert.deepEqual(states(third), [
    "Goodbye=Adieu",
    "The ferry leaves at dusk!=Le bac part à l'aube.?",
    "Stay=Rester†",
  ]);
  assert.equal(third[1].previous, "The ferry leaves at dawn.");
});

Deno.test("no update loses a translation or a comment, and a second one changes nothing", () => {
  const line = fc.constantFrom("Yes", "Yes!", "No", "Go north", "Go north now", "Hm", "__proto__");
  const story = fc.array(line, { maxLength: 8 }).map((all) => all.map((l) => `| ${l}\n`).join(""));
  fc.assert(
    fc.property(story, fc.array(story, { maxLength: 3 }), (first, later) => {
      let entries = catalogOf(first).entries().map((entry, index) =>
        index % 3 ? { ...entry, translation: `T${index}` } : { ...entry, comment: `C${index}` }
      );
      const work = (all) => new Set(all.flatMap((e) => [e.translation, e.comment]).filter(Boolean));
      const written = work(entries);
      for (const text of later) {
        entries = catalogOf(text).entries(entries);
        assert.deepEqual(work(entries), written);
        assert.deepEqual(states(catalogOf(text).entries(entries)), states(entries));
      }
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("the status names each kind of unfinished entry", () => {
  const story = `:n = 1
| empty
| changed a little
| marked
| broken {n}
| lacks {n}
| adds
| meant {n}
| {plural(n, "cat", "cats")} {bold:true #|fine}
| not extracted
| {n}…`;
  const entries = [
    { original: "empty", translation: "" },
    { original: "changed a bit", translation: "x" },
    { original: "marked", translation: "x", review: true },
    { original: "broken {n}", translation: "{n +}" },
    { original: "lacks {n}", translation: "x" },
    { original: "adds", translation: "{n}" },
    { original: "meant {n}", translation: "x", comment: "Intended." },
    {
      original: '{plural(n, "cat", "cats")} {bold:true #|fine}',
      translation: '{bold:true # | dobrze} {plural( n, "kot", "koty", "kotów")}',
    },
    { original: "zzz", translation: "x" },
    { original: "qqq", translation: "x", obsolete: true },
  ].map((entry, index) => ({ ...entry, line: index + 1 }));
  const status = catalogOf(story).status(entries, "fr");
  assert.deepEqual(findings(status), [
    "fr:1 missing-translation",
    "fr:2 stale-translation",
    "fr:3 stale-translation",
    "fr:4 broken-placeholder",
    "fr:5 placeholders-differ",
    "fr:6 placeholders-differ",
    "story.ans:10 missing-translation",
    "fr:9 unused-translation",
  ]);
  assert.deepEqual([status.finished, status.total], [2, 9]);
});
