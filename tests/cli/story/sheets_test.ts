import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import { play, rowsOf, update } from "../../support/translation.ts";

const said = async (...args) => {
  const { lines, warnings } = await play(...args);
  return [...lines, ...warnings];
};

Deno.test("a column is headed by its language's tag or name", async () => {
  const headings = {
    "pt-BR": [
      "pt_BR",
      "Portuguese (Brazil)",
      "Brazilian Portuguese",
      "português (Brasil)",
      "Portuguese (BR)",
    ],
    "fr": [
      "FRENCH",
      "Francais",
      "French(fr)",
      "fr (French)",
      "Translation (fr)",
      "French translation",
    ],
    "zh-Hant": ["Chinese (Traditional)", "繁體中文"],
    "no": ["No", "Norwegian"],
    "id": ["Indonesian"],
  };
  for (const [locale, all] of Object.entries(headings)) {
    for (const heading of all) {
      const table = `No.,Nr,id,original,French (old),${heading}\n1,1,a,Tea,x,T\n`;
      assert.deepEqual(
        await play("| Tea", "x.csv", table),
        { lines: ["T"], warnings: [], locale },
        heading,
      );
    }
  }
});

Deno.test("the language is picked by the locale, or else by the file's name", async () => {
  const table = "original,fr,zh-CN,zh-TW,nb\nTea,Thé,简,繁,Te\n";
  const picks = { "fr-CA": "Thé", "zh-Hant": "繁", "zh": "简", "no": "Te" };
  for (const [locale, line] of Object.entries(picks)) {
    assert.deepEqual(await said("| Tea", "nb.csv", table, locale), [line]);
  }
  assert.deepEqual(await said("| Tea", "fr.csv", table), ["Thé"]);
  await assert.rejects(play("| Tea", "x.csv", table), /none is picked/);
  await assert.rejects(play("| Tea", "fr.csv", table, "de"), /none for de/);
  assert.deepEqual(await said("| Tea", "x.csv", "original,tr\nTea,Thé", "fr"), [
    "Thé",
    "1 other-column",
  ]);
  const single = "original,translation\nTea,Thé";
  assert.deepEqual(await said("| Tea", "fr.csv", single, "de"), ["Thé", "1 other-column"]);
  assert.deepEqual(await said("| Tea", "fr.csv", single, "fr-CA"), ["Thé"]);
  assert.deepEqual(await said("| Tea", "x.csv", "original,German,fr\nTea,Tee,Thé"), ["Thé"]);
});

Deno.test("`translation` comes before a language's column, unless it is empty or another's", async () => {
  const table = (own) => `original,translation,de\nTea,${own},Tee\n`;
  assert.deepEqual(await said("| Tea", "de.csv", table("Eistee")), ["Eistee"]);
  assert.deepEqual(await said("| Tea", "de.csv", table("")), ["Tee"]);
  assert.deepEqual(await said("| Tea", "fr.csv", table("Thé"), "de"), ["Tee"]);
  assert.deepEqual(await said("| Tea", "x.csv", table("Thé"), "de"), ["Thé", "1 other-column"]);
  assert.deepEqual(await said("| Tea", "fr.csv", table("")), [
    "Tea",
    "1 other-column",
    "0 empty-translation",
  ]);
});

Deno.test("without `original`, the story says which language's column that is", async () => {
  for (const table of ["key,en,fr\nk,Tea,Thé", "French;English\nThé;Tea"]) {
    assert.deepEqual(await play("| Tea", "x.csv", table), {
      lines: ["Thé"],
      warnings: [],
      locale: "fr",
    });
  }
});

Deno.test("an update keeps every language, and each is reviewed by itself", async () => {
  const table = "original,fr,de,it\nThe door is shut.,Fermée.,Zu.,\nGone,,Weg,\n";
  const story = "| The door is shut!";
  const updated = await update(story, "x.csv", table);
  assert.deepEqual(rowsOf(updated).slice(1).map((row) => [...row.slice(0, 4), row[6]]), [
    ["The door is shut!", "Fermée.", "Zu.", "", "review fr; review de"],
    ["Gone", "", "Weg", "", "obsolete"],
  ]);
  const reviewed = await update(story, "x.csv", String(updated).replace("review fr; ", ""));
  assert.deepEqual(await said(story, "x.csv", reviewed, "fr"), ["Fermée."]);
  assert.equal((await said(story, "x.csv", reviewed, "de"))[0], "The door is shut!");
});

Deno.test("a `fuzzy` column marks for review, and an update uses it", async () => {
  const table = "source,target,fuzzy\nA,a,VRAI\nB,b,False\nThe door is shut.,c,\n";
  const story = "| A\n| B\n| The door is shut!";
  assert.deepEqual(await said(story, "fr.csv", table), ["A", "b", "The door is shut!"]);
  const rows = rowsOf(await update(story, "fr.csv", table)).slice(1);
  assert.deepEqual(rows.map((row) => [row[2], row[5]]), [["VRAI", ""], ["False", ""], [
    "True",
    "",
  ]]);
});

Deno.test("with tabs, the story tells whether quotes are the dialogue's", async () => {
  const table = 'original\ttranslation\n"Hush!"\t"Chut !"\n';
  assert.deepEqual(await said('| "Hush!"', "fr.tsv", table), ['"Chut !"']);
  assert.deepEqual(await said("| Hush!", "fr.tsv", table), ["Chut !"]);
  const mixed = 'original\ttranslation\nWait\t"Attends", dit-il\nStop\t"Halte"\n';
  assert.deepEqual(await said("| Wait\n| Stop", "fr.tsv", mixed), ['"Attends", dit-il', '"Halte"']);
  const updated = await update("| Wait\n| Stop", "fr.tsv", mixed);
  assert.deepEqual(await said("| Wait\n| Stop", "fr.tsv", updated), [
    '"Attends", dit-il',
    '"Halte"',
  ]);
  const quoted = 'original\ttranslation\nWait\t"""Attends"""\nStop\t"a\nb"\n';
  assert.deepEqual(await said("| Wait\n| Stop", "fr.tsv", quoted), ['"Attends"', "a\nb"]);
});

Deno.test("a .txt file is Excel's Unicode text, or else code", async () => {
  const table = Buffer.from("\ufefforiginal\ttranslation\r\nTea\tThé\r\n", "utf16le");
  assert.deepEqual(await said("| Tea", "fr.txt", table), ["Thé"]);
  assert.deepEqual(await said("| Tea", "fr.txt", "| Tea | -> | Thé"), ["Thé"]);
});

Deno.test("a formula's error is a fault in any language, and a hashtag is none", async () => {
  const shown = (cell) => said("| a\n| b", "fr.csv", `original,translation\na,${cell}\nb,B`);
  for (const error of "#NAAM? #ИМЯ? #¡VALOR! #N/A #Н/Д #NV #ДЕЛ/0! #ΟΝΟΜΑ; Fehler:509".split(" ")) {
    assert.deepEqual(await shown(error), ["a", "B", "2 unreadable-entry"], error);
  }
  for (const text of ["#GAGNÉ!", "#1"]) assert.deepEqual(await shown(text), [text, "B"]);
});

Deno.test("originals that a spreadsheet would retype are guarded, and found either way", async () => {
  const risky = [
    "'Twas",
    "May 5th",
    "12 Dec 1890",
    "Monday, June 2",
    "9:30 p.m.",
    "3 mars",
    "#REF!",
  ];
  const safe = ["Chapter 1", "May I?", "3 coins"];
  const story = [...risky, ...safe].map((text) => `| ${text}\n`).join("");
  const cells = rowsOf(await update(story, "fr.csv")).slice(1).map((row) => row[2]);
  assert.deepEqual(cells, [...risky.map((text) => `'${text}`), ...safe]);
  for (const cell of ["''Twas", "'Twas", "Twas"]) {
    assert.deepEqual(await said("| 'Twas", "nl.csv", `original,nl\n${cell},'t Was`), ["'t Was"]);
  }
});

Deno.test("a legacy code page is told from the language, with a warning", async () => {
  const pages = {
    cs: ["cp1250", "Čaj"],
    uk: ["cp1251", "Їжа"],
    el: ["cp1253", "Τσάι"],
    tr: ["cp1254", "Çağ"],
    ja: ["cp932", "お茶"],
    "zh-TW": ["cp950", "熱茶"],
    ko: ["cp949", "똠차"],
    fr: ["cp1252", "Thé"],
  };
  for (const [tag, [page, text]] of Object.entries(pages)) {
    const table = (heading) => iconv.encode(`original,${heading}\nTea,${text}\n`, page);
    assert.deepEqual(await said("| Tea", `${tag}.csv`, table("translation")), [text, "2 not-utf8"]);
    assert.deepEqual(await said("| Tea", "x.csv", table(tag)), [text, "2 not-utf8"]);
  }
  const stray = Buffer.concat([Buffer.from("original,uk\nTea,Їжа"), Buffer.from([0x85])]);
  assert.deepEqual(await said("| Tea", "x.csv", stray), ["Їжа…", "2 not-utf8"]);
});

Deno.test("playing tells of an unknown language, faults, and nothing translated", async () => {
  const story = ":n = 1\n| {n} tea";
  assert.deepEqual(await said(story, "x.csv", "original,translation\n{n} tea,thé"), [
    "thé",
    "2 placeholders-differ",
    "0 unknown-language",
  ]);
  assert.deepEqual(await said(story, "fr.csv", "original,translation\nOther,Autre"), [
    "1 tea",
    "0 empty-translation",
  ]);
  assert.deepEqual(await said(story, "fr.ans", "| {n} tea | -> | {n} tea |"), [
    "1 tea",
    "0 empty-translation",
  ]);
  assert.deepEqual(await said(story, "fr.ans", "| {n} tea | -> | thé |"), [
    "thé",
    "1 placeholders-differ",
  ]);
});

const REPEATED = "| Which way?\n| Right\n| Agreed?\n| Right\n| 3 марта";

async function repeated() {
  const texts = ["Par où ?", "À droite", "D'accord ?", "Exact", "le 3 mars"];
  return String(
    await update(REPEATED, "fr.csv", "", (e, at) => ({ ...e, translation: texts[at] })),
  );
}

Deno.test("a retyped original gives a warning, and an update gives it back to its line", async () => {
  const table = (await repeated()).replace(",Right,", ",right.,").replace(",3 марта,", ",03.мар,");
  assert.deepEqual(await said(REPEATED, "fr.csv", table), [
    ...["Par où ?", "Right", "D'accord ?", "Exact", "3 марта"],
    ...["3 stale-translation", "6 stale-translation"],
  ]);
  const rows = rowsOf(await update(REPEATED, "fr.csv", table)).map((row) => row.slice(2, 6));
  assert.deepEqual(rows.filter((row) => row[2] === "review"), [
    ["Right", "À droite", "review", "right."],
    ["3 марта", "le 3 mars", "review", "03.мар"],
  ]);
});

Deno.test("the line of a faulty row takes no other occurrence's translation", async () => {
  const table = (await repeated()).replace("À droite", "#NOM?");
  const { lines, warnings } = await play(REPEATED, "fr.csv", table);
  assert.deepEqual([lines[1], lines[3], warnings], ["Right", "Exact", ["3 unreadable-entry"]]);
});
