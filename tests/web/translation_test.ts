import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { parse, State } from "../../mod.ts";
import { readTranslation } from "../../web/translation/mod.ts";
import { runIn } from "../support/engine.ts";

const story = '| Tea\nload("far.ans")';
const load = (name) => ({ "far.ans": "| Bye" })[name];

function read(content, name) {
  const { code, locale, warnings } = readTranslation(content, { name, story, load });
  const state = new State({ load });
  state.eval(code);
  return [...runIn(state, story).lines, locale, ...warnings.map((w) => `${w.line} ${w.code}`)];
}

Deno.test("each format is read from text or bytes", () => {
  const po = 'msgid "Tea"\r\nmsgstr "Thé"\r\n\r\nmsgid "Bye"\r\nmsgstr "Adieu"\r\n';
  const csv = "\ufefforiginal;translation\nTea;Thé\nBye;Adieu";
  const forms = [
    [po, "fr.po"],
    [new TextEncoder().encode(po).buffer, "locales/fr/inn.PO"],
    [csv, "inn.fr.csv"],
    [Buffer.from(csv, "utf16le"), "fr.tsv"],
    ["| Tea | -> | Thé\n| Bye | -> | Adieu", "fr.ans"],
  ];
  for (const form of forms) assert.deepEqual(read(...form), ["Thé", "Adieu", "fr"], form[1]);
});

Deno.test("a faulty entry is a warning, and spoils no other", () => {
  const po = 'msgid "Tea"\nmsgstr "a"b"\n\nmsgid "Bye"\nmsgstr "Adieu"\n';
  assert.deepEqual(read(po, "x.po"), ["Tea", "Adieu", undefined, "2 unreadable-entry"]);
  assert.deepEqual(read("", "de.csv"), ["Tea", "Bye", "de", "0 empty-translation"]);
});

Deno.test("a repeated line finds its own entry, in a story given as text or parsed", () => {
  const text = "| Turn.\n| Right\n| Agreed?\n| Right";
  const csv = "original,translation,position\nRight,Droite,a.ans:2:1\nRight,Oui,a.ans:4:1";
  for (const given of [{ story: text, source: "a.ans" }, { story: parse(text, "a.ans") }]) {
    const state = new State();
    state.eval(readTranslation(csv, { name: "fr.csv", ...given }).code);
    state.run(text, { source: "a.ans" });
    assert.deepEqual(state.step().lines.map((l) => l.text), ["Turn.", "Droite", "Agreed?", "Oui"]);
  }
});

Deno.test("misuse is named at the call", () => {
  assert.throws(() => read(Promise.resolve(""), "fr.po"), /string or bytes/);
  assert.throws(() => read("", "fr.xlsx"), /`name` must be/);
  assert.throws(() => readTranslation(""), /`name` must be/);
  assert.throws(() => readTranslation("", { name: "fr.po" }), /`story` must be/);
  assert.throws(() => read("<!doctype html>", "fr.csv"), /no row of headings/);
});
