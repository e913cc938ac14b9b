import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import AdmZip from "adm-zip";
import { open, play, update, workbook, worksheet } from "../../support/translation.ts";

const HEADINGS = ["original", "translation"];
const SHEET = "xl/worksheets/sheet1.xml";

/** The parts that make `sheets` a workbook's, with shared strings and a style for dates. */
function partsFor(sheets, strings = "") {
  const link = (id, kind, part) => `<Relationship Id="${id}" Type="x/${kind}" Target="${part}"/>`;
  const titles = Object.keys(sheets);
  return {
    "xl/workbook.xml": `<workbook>${
      titles.map((title, at) => `<sheet name="${title}" r:id="${at}"/>`).join("")
    }</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${
      titles.map((_, at) => link(at, "worksheet", `/xl/${at}.xml`)).join("")
    }${link("a", "sharedStrings", "s.xml")}${link("b", "styles", "styles.xml")}</Relationships>`,
    "xl/s.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(titles.map((title, at) => [`xl/${at}.xml`, worksheet(sheets[title])])),
  };
}

Deno.test("each kind of cell is its text, or a fault", async () => {
  const cells = {
    a: '<c t="s"><v>0</v></c>',
    b: '<c t="str"><f>UPPER("x")</f><v>X</v></c>',
    c: "<c><v>42</v></c>",
    d: "'- Oui",
    e: '<c s="1"><v>46084</v></c>',
    f: '<c t="e"><f>-Oui</f><v>#NAME?</v></c>',
    g: '<c t="b"><v>1</v></c>',
    h: "<c><f>A1</f></c>",
  };
  const rich =
    "<si><r><t>お</t></r><r><rPr><b/></rPr><t>茶_x000D_\n!</t></r><rPh><t>チャ</t></rPh></si>";
  const file = workbook(
    [],
    partsFor({ Lines: [["Act one"], HEADINGS, ...Object.entries(cells)] }, rich),
  );
  const story = Object.keys(cells).map((letter) => `| ${letter}\n`).join("");
  const { lines, warnings } = await play(story, "fr.xlsx", file);
  assert.deepEqual(lines, ["お茶\n!", "X", "42", "- Oui", "e", "f", "g", "h"]);
  assert.deepEqual(warnings, [7, 8, 9, 10].map((row) => `${row} unreadable-entry`));
});

Deno.test("an update moves no row, and keeps all other cells and parts", async () => {
  const formula = "<f>LEN(B2)</f><v>7</v></c>";
  const rows = [[...HEADINGS, "mine"], ["The door is shut.", "Fermée.", `<c s="2">${formula}`], [
    "Gone",
  ], ["Stay", "Rester"]];
  const parts = { "xl/comments1.xml": "<comments/>", "xl/media/a.png": "\x89PNG" };
  const updated = await update(
    "| New\n| Stay\n| The door is shut!",
    "fr.xlsx",
    workbook(rows, parts),
  );
  const { entries } = await open("fr.xlsx", updated);
  assert.deepEqual(entries.map((e) => [e.line, e.original, e.translation, e.review, e.obsolete]), [
    [2, "The door is shut!", "Fermée.", true, false],
    [3, "Gone", "", false, true],
    [4, "Stay", "Rester", false, false],
    [5, "New", "", false, false],
  ]);
  const zip = new AdmZip(updated);
  assert.ok(zip.readAsText(SHEET).includes(`<c r="C2" s="2">${formula}`));
  for (const [name, text] of Object.entries(parts)) assert.equal(zip.readAsText(name), text);
});

Deno.test("an update that would lose a formula is refused", () =>
  assert.rejects(
    update(
      "| Tea",
      "fr.xlsx",
      workbook([[...HEADINGS, "position"], ["Tea", "", "<c><f>ROW()</f><v>2</v></c>"]]),
    ),
    /has a formula in C2/,
  ));

Deno.test("the sheet is the one with headings, or the one named for the language", async () => {
  const table = (text) => [HEADINGS, ["Tea", text]];
  const glossary = [["source", "target"], ["Tea", "no"]];
  const file = workbook(
    [],
    partsFor({ Notes: [["Read me"]], Glossary: glossary, fr: table("Thé"), German: table("Tee") }),
  );
  assert.deepEqual(await play("| Tea", "x.xlsx", file, "de"), {
    lines: ["Tee"],
    warnings: [],
    locale: "de",
  });
  assert.deepEqual(await play("| Tea", "x.xlsx", file), {
    lines: ["Thé"],
    warnings: ["0 other-sheet"],
    locale: "fr",
  });
  await assert.rejects(play("| Tea", "x.xlsx", file, "it"), /none for it/);
});

Deno.test("a damaged or huge workbook is refused with its cause", async () => {
  const sound = workbook([HEADINGS, ["Tea", "Thé"]]);
  const flipped = Buffer.from(sound);
  flipped[flipped.indexOf(SHEET) + SHEET.length + 30] ^= 1;
  const far = Array(400).fill(['<c r="XFD1"><v>1</v></c>']);
  const cases = [
    [sound.subarray(0, 900), /is damaged/],
    [flipped, /is damaged/],
    ["original,translation", /is not an \.xlsx file/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /has a password, or is an old/],
    [new AdmZip().toBuffer(), /is no workbook/],
    [workbook([], { [SHEET]: "<worksheet><sheetData>" }), /is damaged: Unclosed/],
    [workbook([HEADINGS, ['<c r="A2" t="s"><v>5</v></c>']]), /text of A2 is missing/],
    [workbook(far), /is too large/],
    [workbook([["Tea", "Thé"]]), /no row of headings/],
  ];
  for (const [file, cause] of cases) await assert.rejects(open("fr.xlsx", file), cause);
  const swollen = workbook([], { "xl/big.xml": Buffer.alloc(8e6) });
  await assert.rejects(open("fr.xlsx", swollen, { sourceSize: 1e6 }), /unpacks to 9 MB/);
});
