import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { po } from "gettext-parser";
import Papa from "papaparse";
import { languageOfPath } from "../../../web/translation/language.ts";
import { play, rowsOf, update } from "../../support/translation.ts";

const AWKWARD = [
  'Il dit "oui", puis \'non\' ; | \\ \\n \\" }',
  "two\nlines\n",
  "=SUM(A1)",
  "'=quoted",
  "- dash",
  "+1",
  "@me",
  "'90s",
  "007",
  "'Tis",
  "''So''",
  '"Run!"',
  "March 3",
  "_x0041_ <b> &amp; \v",
  "  padded\t",
  "__proto__",
  "constructor",
  "#~ msgid",
  "😀".repeat(90),
];

for (const name of ["fr.po", "fr.csv", "fr.tsv", "fr.xlsx"]) {
  Deno.test(`awkward originals and translations survive ${name}`, async () => {
    const escaped = AWKWARD.map((text) => text.replace(/[\\|]/g, "\\$&").replaceAll("\n", "\\n"));
    const story = escaped.map((text) => `| ${text} |\n`).join("");
    const reversed = AWKWARD.toReversed();
    const file = await update(story, name, "", (e, at) => ({ ...e, translation: reversed[at] }));
    assert.deepEqual(await play(story, name, file), {
      lines: reversed,
      warnings: [],
      locale: "fr",
    });
  });
}

Deno.test("no cell of a new table starts like a formula", async () => {
  const story = 'speaker:"=A1" #\n\t| =1+1\n\t| - so\n\t| @a\n\t|  +b\n\t|\\tc\n\t| 1/2';
  const rows = rowsOf(await update(story, "fr.csv"));
  assert.deepEqual(rows.flat().filter((cell) => /^\s*[-=+@\t]/.test(cell)), []);
  assert.deepEqual(rows[6].slice(0, 3), ["story.ans:7:2", "'=A1", "'1/2"]);
});

Deno.test("tables are read as spreadsheets save them", async () => {
  const plain = 'original,translation\nTea,"Thé, chaud"\nBye,Adieu\n';
  const tabs = "original\ttranslation\r\nTea\tThé, chaud\r\nBye\tAdieu\r\n";
  const forms = [
    `\ufeff${plain.replaceAll("\n", "\r\n")}`,
    plain.replaceAll("\n", "\r").trim(),
    Buffer.from(`\ufeff${tabs}`, "utf16le"),
    Buffer.from(`\ufeff${tabs}`, "utf16le").swap16(),
    'original, translation\nTea, "Thé, chaud"\nBye, Adieu\n',
    "sep=;\noriginal;translation\nTea;Thé, chaud\nBye;Adieu",
    'My story, act 1;;\n;;\n" Translation ";id;ORIGINAL\n;;\nThé, chaud;1;Tea \nAdieu;2;Bye;;\n',
    'source,id,fr\nTea,1,"Thé, chaud"\nBye,2,Adieu\n',
  ];
  for (const form of forms) {
    const { lines, warnings } = await play("| Tea\n| Bye", "fr.csv", form);
    assert.deepEqual([lines, warnings], [["Thé, chaud", "Adieu"], []], String(form));
  }
  const legacy = await play("| Tea\n| Bye", "fr.csv", Buffer.from(plain, "latin1"));
  assert.deepEqual([legacy.lines[0], legacy.warnings], ["Thé, chaud", ["2 not-utf8"]]);
  assert.deepEqual((await play("| Tea", "fr.csv", "")).warnings, ["0 empty-translation"]);
  await assert.rejects(play("| Tea", "fr.csv", "Tea,Thé\n"), /no row of headings/);
});

Deno.test("a faulty row is named by its number, and spoils no other", async () => {
  const table = `original,translation,status
a,"two
lines",
b,"Oui" dit-il,
c,"C",
d,Bonjour, toi,
e,#NAME?,
f,{,
g,"never closed,
h,H,`;
  const story = [..."abcdefgh"].map((letter) => `| ${letter}\n`).join("");
  const { lines, warnings } = await play(story, "fr.csv", table);
  assert.deepEqual(lines, ["two\nlines", "b", "C", "d", "e", "{", "g", "H"]);
  assert.deepEqual(warnings, [
    "3 unreadable-entry",
    "5 unreadable-entry",
    "6 unreadable-entry",
    "7 broken-placeholder",
    "8 unreadable-entry",
  ]);
});

Deno.test("an updated table keeps its columns, notes and way of saving", async () => {
  const table = `Act one
mine;translation;original;status;comment
x;Rester;Stay;done;ask Noor
;La porte est fermée.;The door is shut.;checked
y;;Gone;;
a note of its own
;;Forgotten
`;
  const updated = await update("| The door is shut!\n| Stay", "fr.csv", table);
  assert.equal(
    String(updated).replaceAll("\r\n", "\n"),
    `\ufeffAct one
mine;translation;original;status;comment;position;speaker;previous;context;line id
;La porte est fermée.;The door is shut!;"review; checked";;story.ans:1:1;;The door is shut.;;sjbxqlprrbqb
x;Rester;Stay;done;ask Noor;story.ans:2:1;;;;bkqqgkszjclz
y;;Gone;obsolete;;;;;;
a note of its own;;;;;;;;;
`,
  );
  const wide = await update("| a", "fr.csv", Buffer.from("\ufeffsource\ttarget\na\té", "utf16le"));
  assert.match(wide.toString("utf16le"), /^\ufeffsource\ttarget\t.*\r\na\té\t/);
});

Deno.test("a faulty .po entry is named by its line, and spoils no other", async () => {
  const text = `msgid "a"
msgstr "Il dit "oui""

msgid "b"
msgstr ""
"B"
msgid "c"

#, fuzzy
msgid "d"
msgstr "D"

msgctxt "__proto__"
msgid "e"
msgstr "E {"

#~ msgid "f"
#~ msgstr "F"

msgid "g"
msgstr "cut`;
  const story = [..."abcdefg"].map((letter) => `| ${letter}\n`).join("");
  const { lines, warnings } = await play(story, "fr.po", text);
  assert.deepEqual(lines, ["a", "B", "c", "d", "E {", "f", "g"]);
  assert.deepEqual(warnings, [
    "2 unreadable-entry",
    "7 unreadable-entry",
    "15 broken-placeholder",
    "21 unreadable-entry",
  ]);
  assert.equal({}.e, undefined);
});

Deno.test("an updated .po keeps headers, comments, flags and obsolete entries", async () => {
  const text = `# Header note
msgid ""
msgstr "Language: pt_BR\\nLast-Translator: Noor\\n"

# formal
#. from the editor
#, no-wrap
msgid "The door is shut."
msgstr "A porta está fechada."

msgid "cat"
msgid_plural "cats"
msgstr[0] "gato"
msgstr[1] "gatos"

#, fuzzy
#~| msgid "Older"
#~ msgid "Old"
#~ msgstr "Velho"

# last words
`;
  const updated = await update('speaker:"Ide" #\n\t| The door is shut!', "fr.po", text);
  const { headers, translations } = po.parse(String(updated).replaceAll("#~|", "#|"));
  assert.deepEqual([headers.Language, headers["Last-Translator"]], ["pt_BR", "Noor"]);
  assert.deepEqual(translations[""]["The door is shut!"], {
    msgid: "The door is shut!",
    msgstr: ["A porta está fechada."],
    comments: {
      translator: "formal",
      extracted: "Speaker: Ide\nLine ID: ide_sjbxqlprrbqb\nfrom the editor",
      reference: "story.ans:2:2",
      flag: "fuzzy, no-wrap",
      previous: 'msgid "The door is shut."',
    },
  });
  const kept = [
    "# Header note",
    '#~ msgstr[1] "gatos"',
    '#~| msgid "Older"',
    "Velho",
    "last words",
  ];
  for (const part of kept) assert.ok(String(updated).includes(part), part);
});

Deno.test("a .po is read in the charset that it declares", async () => {
  const text = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=windows-1251\\n"\n' +
    '"Language: ru\\n"\n\nmsgid "Yes"\nmsgstr "\xc4\xe0"\n';
  const played = await play("| Yes", "de.po", Buffer.from(text, "latin1"));
  assert.deepEqual(played, { lines: ["Да"], warnings: [], locale: "ru" });
});

Deno.test("the language in a path", () => {
  const paths = {
    "fr.po": "fr",
    "pt_BR.csv": "pt-BR",
    "pt-br.csv": "pt-BR",
    "inn.zh-Hant.po": "zh-Hant",
    "my-game-de.ans": "de",
    "inn_es_MX.po": "es-MX",
    "/x/pl/inn.po": "pl",
    "/x/uk/LC_MESSAGES/inn.po": "uk",
    "sr@latin.po": "sr-Latn",
    "/x/sr_RS@latin/inn.po": "sr-Latn-RS",
    "uk (12).csv": "uk",
    "uk_final-v2.csv": "uk",
    "Copy of uk - Sheet1 (1).csv": "uk",
    "inn_uk - Copy.xlsx": "uk",
    "Ukrainian.csv": "uk",
    "The Inn - українська.csv": "uk",
    "inn_Brazilian_Portuguese.csv": "pt-BR",
    "/x/pl/English.po": "pl",
    "no way out.csv": undefined,
    "The French Inn.csv": undefined,
    "/x/inn.po": undefined,
    "game_pt-br.csv": "pt-BR",
    "game_zh-tw.csv": "zh-TW",
    "zh_hans.csv": "zh-Hans",
    "fr-be.csv": "fr-BE",
    "en-ca.csv": "en-CA",
    "en-au.csv": "en-AU",
    "en-ru.csv": "ru",
    "Inn EN-FR.xlsx": "fr",
    "ja-en.csv": "en",
    "ru.csv.csv": "ru",
    "ru (final).csv": "ru",
    "Russian translation_reviewed.xlsx": "ru",
    "ru_Ivan.csv": undefined,
    "/x/my-game.po": undefined,
    "/src/new.csv": undefined,
  };
  for (const [path, tag] of Object.entries(paths)) assert.equal(languageOfPath(path), tag, path);
});

Deno.test("plurals follow the language of the translation", async () => {
  const original = '{plural(n, "cat", "cats")}';
  const story = `load("std:story")!import(:plural)\nfor(:n, [1, 3, 5])\n\t|${original}`;
  const forms = '{plural(n, {one: "kot", few: "koty", many: "kotów"})}';
  const table = Papa.unparse([["original", "pl"], [original, forms]]);
  assert.deepEqual(await play(story, "fr.csv", table), {
    lines: ["kot", "koty", "kotów"],
    warnings: [],
    locale: "pl",
  });
});
