import assert from "node:assert/strict";
import { GAME } from "./game.ts";
import { askAt, nameOf, withEditor } from "./support.ts";

const STORY = `load("std:all")
// Two lines
// of comment.
cast("Zoé")
:$pay(price)
	:change = 2 - price

	// Not the end.
	change
scene("🐐 pen")
	#gate
	mood: "warm" #
		| Zoé: 🐐 {pay(1)} left.
`;

Deno.test("symbols nest as their blocks do", async () => {
  const shape = (
    { name, range, children },
  ) => [name, range.start.line, range.end.line, ...children.map(shape)];
  assert.deepEqual((await askAt("documentSymbol", STORY)).map(shape), [
    ["pay", 4, 8, ["change", 5, 5]],
    ["🐐 pen", 9, 12, ["gate", 10, 10]],
  ]);
});

Deno.test("an editor that cannot nest symbols gets a list", () =>
  withEditor({}, async (editor) => {
    const symbols = await editor.ask("documentSymbol", editor.type("main.ans", STORY));
    assert.deepEqual(symbols.map(({ location }) => location.range.start.line), [4, 5, 9, 10]);
  }, {}));

Deno.test("a project's symbols are found with no file open", () =>
  withEditor(GAME, async (editor) => {
    const found = await editor.connection.sendRequest("workspace/symbol", { query: "QUAY the" });
    assert.deepEqual(found.map(({ name, location }) => [name, nameOf(location.uri)]), [
      ["the quay", "places/quay.ans"],
    ]);
  }));

Deno.test("blocks and runs of comments fold", async () => {
  assert.deepEqual(await askAt("foldingRange", STORY.replaceAll("\n", "\r\n")), [
    { startLine: 1, endLine: 2, kind: "comment" },
    { startLine: 4, endLine: 8 },
    { startLine: 9, endLine: 12 },
    { startLine: 11, endLine: 12 },
  ]);
});

Deno.test("code is coloured by what it is, and prose is left plain", () =>
  withEditor({}, async (editor) => {
    const text = `\ufeff${STORY.replaceAll("\n", "\r\n")}`;
    const { data } = await editor.ask("semanticTokens/full", editor.type("main.ans", text));
    const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
    const lines = text.split("\r\n");
    const found = lines.map(() => []);
    for (let at = 0, line = 0, start = 0; at < data.length; at += 5) {
      [line, start] = [line + data[at], data[at + 1] + (data[at] ? 0 : start)];
      found[line].push(
        `${lines[line].slice(start, start + data[at + 2])} ${tokenTypes[data[at + 3]]}`,
      );
    }
    assert.deepEqual([0, 1, 4, 9, 11, 12].map((line) => found[line].join(", ")), [
      'load function, "std:all" string',
      "// Two lines comment",
      ":$pay function, price parameter",
      'scene keyword, "🐐 pen" namespace',
      'mood property, : operator, "warm" string, # operator',
      "| operator, Zoé type, { operator, pay function, 1 number, } operator",
    ]);
  }));
