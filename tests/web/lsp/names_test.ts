import assert from "node:assert/strict";
import { GAME, marking, withCrlf } from "./game.ts";
import { askAt, nameOf, withEditor } from "./support.ts";

const [QUAY, INN] = ["places/quay.ans", "places/inn.ans"];

const places = (method, name, marked, more = {}) =>
  withEditor(withCrlf(GAME), async (editor) => {
    const at = editor.type(name, marking(name, marked, editor.disk));
    return (await editor.ask(method, { ...at, ...more })).map((
      { uri = at.textDocument.uri, range },
    ) => `${nameOf(uri)}:${range.start.line + 1} ${editor.document(nameOf(uri)).getText(range)}`)
      .sort();
  });

for (
  const [name, marked, expected] of [
    [QUAY, "{gold‸ coins", ["main.ans:4 gold coins"]],
    [QUAY, "t‸ip=", ["main.ans:6 tip"]],
    [QUAY, '"i‸nn"', [`${INN}:1 inn`]],
    [INN, "hag‸gle", [`${QUAY}:3 haggle`]],
    [INN, "sha‸ke", ["host.ans:1 shake screen"]],
    ["main.ans", "places/i‸nn", [`${INN}:1 `]],
    ["main.ans", "std:‸all", []],
    [INN, "se‸en", []],
  ]
) {
  Deno.test(`the definition of ${marked}`, async () => {
    assert.deepEqual(await places("definition", name, marked), expected);
  });
}

Deno.test("references cross files", async () => {
  assert.deepEqual(await places("references", QUAY, "the‸ quay"), [
    "main.ans:10 the quay",
    `${INN}:4 the quay`,
    `${QUAY}:1 the quay`,
  ]);
  const context = { includeDeclaration: false };
  assert.deepEqual(await places("references", "main.ans", "@gold‸", { context }), [
    "main.ans:7 gold coins",
    `${QUAY}:2 gold coins`,
  ]);
  assert.deepEqual(await places("documentHighlight", QUAY, '"i‸nn"'), [
    `${QUAY}:5 inn`,
    `${QUAY}:7 inn`,
  ]);
});

for (
  const [name, marked, old, newName] of [
    [QUAY, "{gold‸ coins", "gold coins", "pièces d'or"],
    [QUAY, "t‸ip=", "tip", "extra"],
    [INN, "the‸ quay", "the quay", "🐐 pier"],
    [INN, "hag‸gle", "haggle", "bargain"],
    ["main.ans", "$p‸ay", "pay", "settle up"],
  ]
) {
  Deno.test(`${old} is renamed in every file`, () =>
    withEditor(withCrlf(GAME), async (editor) => {
      const at = editor.type(name, marking(name, marked, editor.disk));
      assert.equal((await editor.ask("prepareRename", at)).placeholder, old);
      const expected = Object.entries(editor.disk)
        .filter(([name, text]) => name.endsWith(".ans") && text.includes(old))
        .map(([name, text]) => [name, text.replaceAll(old, newName)]);
      const edit = await editor.ask("rename", { ...at, newName });
      assert.deepEqual(editor.edited(edit), Object.fromEntries(expected));
      assert.equal(editor.shown.join().includes("still in fr.po"), old === "gold coins");
    }));
}

const ALL = 'load("std:all")\n';
const SCENES = `${ALL}scene("a‸")\n\t| A\nscene("b")\n\t| B\n`;

for (
  const [marked, newName, reason, disk] of [
    ["| Pro‸se", "x", /no name here/],
    ["pri‸nt(1)", "x", /belongs to the library/],
    ["wa‸it(1)", "x", /belongs to the game/],
    ["unde‸fined", "x", /not clear/],
    [":a‸ = 1\n| {a} {(a", "x", /syntax error/],
    [":$for‸mat(x::is table) 1\n| {*{}}", "x", /calls it by this name/],
    [`${SCENES}start(ask("Where?"))`, "x", /computes names/],
    [`${SCENES}start("a")\ncurrent! == "a"`, "x", /as a string/],
    [`${SCENES}include("gone.ans")`, "x", /is missing/],
    [`${SCENES}start("a")`, "b", /`b` is taken/],
    [`${SCENES}start("a")`, "{x}", /may not hold/],
    [":a‸ = 1", "2 + x", /letters, digits/],
    [":a‸ = 1", "x\ny", /letters, digits/],
    [":a‸ = 1", " ", /empty/],
    [":a‸ = 1\n:b = 2\n| {a}{b}", "b", /clash .* line 2/],
    [":a = 1\n:$f(b‸)\n\ta + b", "a", /clash .* line 3/],
    [":a‸ = 1\nprint(a)", "print", /clash .* line 2/],
    [':a‸ = 1\n| {a} {defined("a")}', "x", /not clear/],
    [
      'load("shop.ans").pri‸ce',
      "x",
      /other.ans may use it too/,
      { "shop.ans": ":@price = 1", "other.ans": 'load("shop.ans").price' },
    ],
  ]
) {
  Deno.test(`renaming ${JSON.stringify(marked)} to ${JSON.stringify(newName)} is refused`, () =>
    assert.rejects(askAt("rename", marked, disk, { newName }), reason));
}
