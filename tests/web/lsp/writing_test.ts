import assert from "node:assert/strict";
import { GAME, marking } from "./game.ts";
import { askAt, withEditor } from "./support.ts";

const INN = "places/inn.ans";
const inInn = (method, line) =>
  withEditor(GAME, (editor) => editor.ask(method, editor.type(INN, `${GAME[INN]}\t${line}`)));

/** The line as it is typed, the offer that is taken, and the line after that. */
const COMPLETIONS = [
  ["gold c‸", "gold coins", "gold coins"],
  ["gold ‸", "gold coins", "gold coins"],
  ["| 🐐 You have {go‸", "gold coins", "| 🐐 You have {gold coins"],
  ["| {‸} left", "gold coins", "| {gold coins} left"],
  ["if(1 < gold‸", "gold coins", "if(1 < gold coins"],
  ["go t‸", "go to", "go to"],
  ["sha‸", "shake screen", "shake screen"],
  ['go to("‸', "the quay", 'go to("the quay'],
  ['go to("the q‸x")', "the quay", 'go to("the quay")'],
  ['if(seen("‸"))', "haggle", 'if(seen("haggle"))'],
  ["| Old M‸", "Old Mara", "| Old Mara: "],
  ['speaker: "‸', "Old Mara", 'speaker: "Old Mara'],
  ['mood: "‸" #', "warm", 'mood: "warm" #'],
  ["mo‸", "mood:", "mood: "],
  ["pay(1, t‸", "tip=", "pay(1, tip="],
  ['include("pl‸")', "places/quay.ans", 'include("places/quay.ans")'],
  ['load("‸', "std:data", 'load("std:data'],
  ['image("‸', "art/quay.png", 'image("art/quay.png'],
  ['sound: "‸', "art/gulls.ogg", 'sound: "art/gulls.ogg'],
  ['#hearth\n\tjump to("‸', "hearth", '#hearth\n\tjump to("hearth'],
  [':data = load("std:data")\n\tdata.ma‸', "match", ':data = load("std:data")\n\tdata.match'],
];

for (const [typed, label, expected] of COMPLETIONS) {
  Deno.test(`${JSON.stringify(typed)} is completed with ${label}`, () =>
    withEditor(GAME, async (editor) => {
      const at = editor.type(INN, `${GAME[INN]}\t${typed}`);
      const { textEdit } = (await editor.ask("completion", at)).find((one) => one.label === label);
      const files = editor.edited({ changes: { [at.textDocument.uri]: [textEdit] } });
      assert.equal(files[INN], `${GAME[INN]}\t${expected}`);
    }));
}

for (
  const typed of ["| The go‸", "// go‸", "| Old Mara: go‸", 'pay("‸', ":go‸", "1‸", 'scene("‸']
) {
  Deno.test(`nothing is offered at ${typed}`, async () => {
    assert.deepEqual(await inInn("completion", typed), []);
  });
}

Deno.test("only what is in scope is offered, the nearest first", async () => {
  const offers = await askAt("completion", ":$f(hidden)\n\t1\n:far = 1\n:$g(near)\n\t‸");
  const labels = offers.map(({ label }) => label);
  assert.equal(labels[0], "near");
  assert.deepEqual([labels.includes("far"), labels.includes("hidden")], [true, false]);
});

Deno.test("the story's own names are offered before the built-in ones", async () => {
  const main = 'load("std:all")\ninclude("purse.ans")\n| {co‸}';
  const offers = await askAt("completion", main, { "purse.ans": ":@coins = 1" });
  const rankOf = (name) => offers.findIndex(({ label }) => label === name);
  assert.ok(rankOf("coins") >= 0 && rankOf("coins") < Math.min(rankOf("count"), rankOf("cos")));
});

/** The label of the signature, and its parameter that is marked. */
const SIGNATURES = [
  ["pay(‸", "pay(price, tip=0)", "price"],
  ['pay("a, b", ‸', "pay(price, tip=0)", "tip=0"],
  ["pay((1, 2)‸)", "pay(price, tip=0)", "price"],
  ["pay(tip=‸", "pay(price, tip=0)", "tip=0"],
  ["3!pay(‸", "pay(price, tip=0)", "tip=0"],
  ["pay(1,\n\t\t‸", "pay(price, tip=0)", "tip=0"],
  ["pay(1, 2, ‸", "pay(price, tip=0)", undefined],
  ["| 🐐 {pay(shake screen(‸", "shake screen(force::is number)", "force::is number"],
  [":$f(a=(1, 2), b=3) a\n\tf(1, ‸", "f(a=[1, 2], b=3)", "b=3"],
];

for (const [typed, label, parameter] of SIGNATURES) {
  Deno.test(`the signature at ${JSON.stringify(typed)}`, async () => {
    const { signatures, activeSignature, activeParameter } = await inInn("signatureHelp", typed);
    const shown = signatures[activeSignature];
    const marked = shown.parameters[activeParameter]?.label;
    assert.deepEqual([shown.label, marked && shown.label.slice(...marked)], [label, parameter]);
  });
}

Deno.test("there is no signature outside a call", async () => {
  assert.equal(await inInn("signatureHelp", "pay(1) + ‸"), null);
});

Deno.test("hover gives the type, the comment above and the place", () =>
  withEditor(GAME, async (editor) => {
    const name = "places/quay.ans";
    const { contents, range } = await editor.ask(
      "hover",
      editor.type(name, marking(name, "{gold ‸coins")),
    );
    assert.equal(
      contents.value,
      "```anselme\ngold coins: number\n```\n\nWhat the player can spend.\n\nDefined in main.ans, line 4.",
    );
    assert.equal(editor.document(name).getText(range), "gold coins");
  }));

Deno.test("hover gives a built-in's help, and nothing for prose", async () => {
  assert.match(
    (await inInn("hover", 'go‸ to("inn")')).contents.value,
    /^go to\(.*From std:scene\./ms,
  );
  assert.equal(await inInn("hover", "| gold co‸ins"), null);
});

Deno.test("a comment stays text in a hover", async () => {
  const { contents } = await askAt("hover", "// ![x](https://a.example) <b>\n:a = 1\n‸a");
  assert.ok(contents.value.includes(String.raw`!\[x\](https\://a.example) \<b\>`));
});
