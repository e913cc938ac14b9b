import assert from "node:assert/strict";
import fc from "fast-check";
import stringWidth from "string-width";
import { wrap } from "../../../cli/terminal/wrap.ts";

const rows = (text: string, width: number, indent = 0) =>
  wrap([{ text, style: "" }], { width, indent, color: false });

Deno.test("rows break at spaces and may fill the width", () => {
  assert.deepEqual(rows("the tide is on the turn", 11), ["the tide is", "on the turn"]);
  assert.deepEqual(rows("the tide is on the turn", 10), ["the tide", "is on the", "turn"]);
});

Deno.test("a word longer than a row is cut", () => {
  assert.deepEqual(rows("a Llanfairpwll", 5), ["a", "Llanf", "airpw", "ll"]);
});

Deno.test("line ends, empty lines and leading spaces are kept", () => {
  assert.deepEqual(rows("one\n\n  two\tthree", 20), ["one", "", "  two    three"]);
  assert.deepEqual(rows("", 20), [""]);
});

Deno.test("later rows are indented, unless the terminal is too narrow", () => {
  assert.deepEqual(rows("Ide: mind the step", 10, 2), ["Ide: mind", "  the step"]);
  assert.deepEqual(rows("mind the step", 4, 2), ["mind", "the", "step"]);
});

Deno.test("Japanese breaks between characters, but not before a full stop", () => {
  assert.deepEqual(rows("Ide: 雨が降る。傘をさす。", 13), ["Ide: 雨が降", "る。傘をさ", "す。"]);
  assert.deepEqual(rows("彼は「はい」と", 6), ["彼は", "「は", "い」と"]);
});

Deno.test("Korean breaks at spaces", () => {
  assert.deepEqual(rows("오늘은 비가 옵니다", 14), ["오늘은 비가", "옵니다"]);
});

Deno.test("French punctuation stays with its word", () => {
  assert.deepEqual(rows("Tu viens ici ? Oui", 12), ["Tu viens", "ici ? Oui"]);
  assert.deepEqual(rows("Il dit « non »", 9), ["Il dit", "« non »"]);
});

Deno.test("emoji sequences and accents are never cut apart", () => {
  assert.deepEqual(rows("👩‍👩‍👧👩‍👩‍👧🇫🇷", 5), ["👩‍👩‍👧👩‍👩‍👧", "🇫🇷"]);
  assert.deepEqual(rows("e\u0301e\u0301e\u0301", 2), ["e\u0301e\u0301", "e\u0301"]);
});

Deno.test("nor are they anywhere in a long line", () => {
  const family = "👩‍👩‍👧";
  for (let lead = 0; lead < family.length; lead++) {
    const wrapped = rows(`${"a".repeat(lead)}\n${family.repeat(100)}`, 2);
    assert.deepEqual(wrapped.slice(-100), Array(100).fill(family));
  }
});

Deno.test("a style is closed at the end of a row and opened again on the next", () => {
  assert.deepEqual(
    wrap([{ text: "a ", style: "" }, { text: "red sky", style: "1;31" }], {
      width: 6,
      color: true,
    }),
    ["a \x1b[1;31mred\x1b[0m", "\x1b[1;31msky\x1b[0m"],
  );
});

Deno.test("no row is too wide, and no character is lost", () => {
  const piece = fc.constantFrom(
    "a",
    "word",
    " ",
    "  ",
    "\n",
    "雨",
    "。",
    "「",
    "🙂",
    "é",
    "?",
    "비",
  );
  fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 60 }),
      fc.integer({ min: 2, max: 30 }),
      (all, width) => {
        const wrapped = rows(all.join(""), width, 2);
        for (const row of wrapped) assert.ok(stringWidth(row) <= width, row);
        assert.equal(wrapped.join("").replace(/\s/g, ""), all.join("").replace(/\s/g, ""));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("Thai breaks between its words, and a vowel that takes room has a column", () => {
  assert.deepEqual(rows("น้ำ".repeat(5), 4), ["น้ำน้ำ", "น้ำน้ำ", "น้ำ"]);
  assert.deepEqual(rows("ฉันดื่มน้ำทุกวัน", 6), ["ฉันดื่มน้ำ", "ทุกวัน"]);
  assert.deepEqual(rows("ฉันชอบทะเล", 7), ["ฉันชอบ", "ทะเล"]);
});

Deno.test("so has an Indic one, and such words still break only at spaces", () => {
  assert.deepEqual(rows("पानी पानी", 7), ["पानी", "पानी"]);
});
