import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import { Catalog, parse, State } from "../../../../mod.ts";

const HEAD = 'load("std:all")\n:n = 2\n';

/** The line as it is shown, with its italics in `_`, and then what `status` finds. */
function judged(line, translation, { head = HEAD, comment = "" } = {}) {
  const story = parse(`${head}| ${line}`, "s.ans");
  const catalog = new Catalog([story]);
  const entries = catalog.entries().slice(-1).map((entry) => ({ ...entry, translation, comment }));
  const { code, warnings } = catalog.code(entries, "x");
  const found = catalog.status(entries, "x").diagnostics.filter(({ file }) => file === "x").map((
    { code },
  ) => code);
  assert.deepEqual(warnings.map(({ code }) => code), found);
  const state = new State();
  state.eval(code);
  state.run(story);
  const { parts } = state.step().lines[0];
  return [parts.map(({ text, tags }) => tags.italic ? `_${text}_` : text).join(""), ...found];
}

Deno.test("letters lost to question marks are a fault", () => {
  assert.deepEqual(judged("Good night.", "?????? ????."), ["Good night.", "lost-letters"]);
  assert.deepEqual(judged("Why, {n}?", "??????, {n}?"), ["Why, 2?", "lost-letters"]);
  assert.deepEqual(judged("Shut.", "Zamkni?te."), ["Zamkni?te.", "lost-letters"]);
  assert.deepEqual(judged("Tea", "Th\ufffd"), ["Th\ufffd", "lost-letters"]);
  assert.deepEqual(judged("Stranger", "???", { comment: "intended" }), ["???"]);
  for (const text of ["???", "Quoi ???", "¿Qué?¿Cómo?", "什么?好", "Что?да"]) {
    assert.deepEqual(judged("What?", text), [text]);
  }
});

Deno.test("UTF-8 that was opened in a code page is a fault, and sound text never is", () => {
  const garbled = {
    cp1252: ["fermée", "à moi", "Über", "It’s", "Дверь", "扉は", "Łódź"],
    cp1250: ["fermée"],
    cp1251: ["Дверь"],
    macintosh: ["fermée"],
  };
  for (const [page, texts] of Object.entries(garbled)) {
    for (const text of texts) {
      const read = iconv.decode(Buffer.from(text), page);
      assert.deepEqual(judged("Shut", read), ["Shut", "garbled-text"], read);
    }
  }
  const sound = [
    "AMANHÃ…",
    "«\xa0CAFÉ\xa0»",
    "été\xa0»",
    "„Spaß“",
    "Å…nej",
    "VÄŠÍ",
    "РІВНІ РІКИ",
    "√2",
    "ÎNTÂI",
  ];
  for (const text of sound) assert.deepEqual(judged("Shut", text), [text]);
});

Deno.test("curly quotes and full-width signs in a placeholder mean the plain ones", () => {
  const line = '{n} {plural(n, "cat", "cats")}';
  const forms = [
    "{n} {plural(n, „Katze“, „l’a，b“)}",
    "{n} {plural(n, «\xa0chat\xa0», «\xa0l’a，b\xa0»)}",
    "｛n｝ ｛plural（n，「猫」，“l’a，b”）｝",
  ];
  for (const form of forms) assert.deepEqual(judged(line, `“${form}，”`), ["“2 l’a，b，”"], form);
  assert.deepEqual(judged("Hello", "｛n｝"), ["｛n｝"]);
  assert.deepEqual(judged('{plural(n, "a", "b")}', '{plural(n, "“a”", "“b”")}'), ["“b”"]);
  assert.deepEqual(judged("{n} cats", "｛名｝"), ["2 cats", "unknown-placeholder"]);
});

Deno.test("under markup, an escaped star stays one, and stars have to pair up", () => {
  const head = `${HEAD}markup!\n`;
  const line = String.raw`\*sigh\* *so* late`;
  const catalog = new Catalog([parse(`${head}| ${line}`, "s.ans")]);
  assert.equal(catalog.entries()[0].original, line);
  const template = catalog.template();
  assert.ok(template.includes(`-> | ${line} |`));
  assert.equal(catalog.template(parse(template)), template);
  assert.deepEqual(judged(line, String.raw`\*bof\* *si* tard`, { head }), ["*bof* _si_ tard"]);
  assert.deepEqual(judged(line, "* si * tard", { head }), ["* si * tard", "unpaired-stars"]);
  assert.deepEqual(judged("2 * 3 is", "2 * 3 font", { head }), ["2 * 3 font"]);
  assert.deepEqual(judged(line, String.raw`\* *`), [String.raw`\* *`]);
});

Deno.test("an escaped colon makes no speaker of a translation's first word", () => {
  const head = `${HEAD}cast("Ide")\n`;
  assert.deepEqual(judged(String.raw`Ide\: a name`, "Ide : un nom", { head }), ["Ide : un nom"]);
});
