import assert from "node:assert/strict";
import { GAME } from "./game.ts";
import { withEditor } from "./support.ts";

const START = 'load("std:all")\n:@coins = 3\n:@$greet\n\t| Hello.\n';

function fixesAt(editor, at) {
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  return editor.ask("codeAction", { ...at, range, context: { diagnostics: [] } });
}

/** A faulty text, and what its first fix makes of it. */
const FIXES = [
  ["| 🐐 {coin} coin", "| 🐐 {coins} coin"],
  ['scene("inn")\n\t| Inn.\nstart("in")', 'scene("inn")\n\t| Inn.\nstart("inn")'],
  ["| {cоins}", "| {coins}"],
  ["The night is cold.", "| The night is cold."],
  ["print(“a”)", 'print("a")'],
  ["coins =\u00a02", "coins = 2"],
  ["if(coins > 1)\n\u00a0\u00a0| Rich.", "if(coins > 1)\n  | Rich."],
  ["# A note.", "// A note."],
  ["goats = 2\n| {goats}", ":goats = 2\n| {goats}"],
  [":n = 1\n:n = 2\n| {n}", ":n = 1\nn = 2\n| {n}"],
  ["speaker: Mara #\n\t| Hello.", 'speaker: "Mara" #\n\t| Hello.'],
  ["if(coins > 1)\n\t| A\nelse\n\t| B", "if(coins > 1)\n\t| A\nelse!\n\t| B"],
  ["greet\n| End.", "greet!\n| End."],
  ["coins = null", "coins = ()"],
  ["coins =+ 1", "coins += 1"],
  ["if(coins > 1 && coins < 5)\n\t| A", "if(coins > 1 & coins < 5)\n\t| A"],
  ["if(coins > 1 and coins < 5)\n\t| A", "if(coins > 1 & coins < 5)\n\t| A"],
  ["if coins > 1:\n\t| A", "if(coins > 1)\n\t| A"],
  [
    'scene("inn")\n\t| Inn.\nscene("a")\n\t-> inn\nstart("a")',
    'scene("inn")\n\t| Inn.\nscene("a")\n\tgo to("inn")\nstart("a")',
  ],
  ["* [Leave]\n\t| Bye.", "*| Leave\n\t| Bye."],
  ['=== inn ===\n\t| Inn.\nstart("inn")', 'scene("inn")\n\t| Inn.\nstart("inn")'],
  ["VAR goats = 2\n| {goats}", ":goats = 2\n| {goats}"],
  ["coins++", "coins += 1"],
  ["| {&hot|cold} day", '| {cycle["hot", "cold"]} day'],
  ["if(coins > 1):\n\t| A", "if(coins > 1)\n\t| A"],
  ["while(coins > 1)\n\tcoins -= 1", "while($coins > 1)\n\tcoins -= 1"],
  ["if(coins)\n\tcoins -= 1", "if(coins > 0)\n\tcoins -= 1"],
  ["coins == 2\n| End.", "coins = 2\n| End."],
  [
    ':$say(words)\n\t| {words}\nsay("Mind the gap.")',
    ':$say(words)\n\t| {words}\nsay(%"Mind the gap.")',
  ],
  ["coins = 1,000", "coins = 1000"],
  ["| Hello. // a note", "// a note\n| Hello."],
  ['scene("a")\n\t*| Leave -> a\nstart("a")', 'scene("a")\n\t*| Leave\n\t\tgo to("a")\nstart("a")'],
  ["print(coins", "print(coins)"],
  ["| {coins left", "| {coins} left"],
  ['scene("inn")\n\t| Inn.', 'scene("inn")\n\t| Inn.\nstart("inn")'],
];

const withCrlf = (text) => `${START}${text}\n`.replaceAll("\n", "\r\n");

for (const [faulty, mended] of FIXES) {
  Deno.test(`the fix for ${JSON.stringify(faulty)}`, () =>
    withEditor({}, async (editor) => {
      const [fix] = await fixesAt(editor, editor.type("main.ans", withCrlf(faulty)));
      const { message } = editor.published["main.ans"].diagnostics[0] ?? {};
      const text = fix && editor.edited(fix.edit)["main.ans"];
      assert.equal(text, withCrlf(mended), `${JSON.stringify(text)} after: ${message}`);
      editor.type("main.ans", text);
      assert.deepEqual(await editor.problems(), []);
    }));
}

Deno.test("a fix may be for the story's first file", () =>
  withEditor({ "main.ans": 'load("part.ans")\n' }, async (editor) => {
    const [fix] = await fixesAt(editor, editor.type("part.ans", "once(| Ask.)\n\t| No.\n"));
    assert.deepEqual(editor.edited(fix.edit), {
      "main.ans": 'load("std:all")\nload("part.ans")\n',
    });
  }));

Deno.test("a warning can be ignored, which is never the preferred fix", () =>
  withEditor(GAME, async (editor) => {
    const name = "places/inn.ans";
    const [fix] = await fixesAt(editor, editor.type(name, `${GAME[name]}\t:spare = 1\n\t| End.\n`));
    assert.equal(fix.isPreferred, false);
    editor.type(name, editor.edited(fix.edit)[name]);
    assert.deepEqual(await editor.problems(), []);
  }));
