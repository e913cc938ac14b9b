/** No text and no position may make a request fail, or give a place that is not in the file. */
import assert from "node:assert/strict";
import process from "node:process";
import { Mutator } from "../../../scripts/fuzz/mutate.ts";
import { seededRandom } from "../../../core/vm/random.ts";
import { GAME } from "./game.ts";
import { withEditor } from "./support.ts";

const REQUESTS = [
  "completion",
  "signatureHelp",
  "hover",
  "definition",
  "references",
  "documentHighlight",
  "codeAction",
  "documentSymbol",
  "foldingRange",
  "semanticTokens/full",
  "rename",
];
const REQUEST_FAILED = -32803;

async function askAll(editor, name, marked, where = {}) {
  const at = { ...editor.type(name, marked), ...where };
  const params = {
    ...at,
    range: { start: at.position, end: at.position },
    context: {},
    newName: "n",
  };
  const answers = await Promise.all(
    REQUESTS.map((method) =>
      editor.ask(method, params).catch((error) => {
        assert.equal(
          error.code,
          REQUEST_FAILED,
          `${method} at ${JSON.stringify(marked)}: ${error}`,
        );
      })
    ),
  );
  const document = editor.texts[name];
  const ranges = [
    ...answers[REQUESTS.indexOf("documentHighlight")],
    ...editor.published[name].diagnostics,
  ];
  for (const place of ranges.flatMap(({ range: { start, end } }) => [start, end])) {
    assert.deepEqual(document.positionAt(document.offsetAt(place)), place, JSON.stringify(marked));
  }
}

Deno.test("a file is typed from start to end", () =>
  withEditor(GAME, async (editor) => {
    const name = "places/quay.ans";
    const text = GAME[name].replaceAll("\n", "\r\n");
    for (let end = 0; end <= text.length; end++) {
      await askAll(editor, name, `${text.slice(0, end)}‸`);
    }
  }));

Deno.test("damaged files", () =>
  withEditor(GAME, async (editor) => {
    const mutator = new Mutator(seededRandom(Number(process.env.LSP_SEED ?? 1)));
    const names = Object.keys(GAME).filter((name) => /\.(ans|json)$/.test(name));
    for (let round = 0; round < Number(process.env.LSP_RUNS ?? 100); round++) {
      const name = mutator.pick(names);
      const text = mutator.text(GAME[name], GAME[mutator.pick(names)]);
      const at = mutator.below(text.length + 1);
      if (name.endsWith(".json")) editor.type(name, text);
      else await askAll(editor, name, `${text.slice(0, at)}‸${text.slice(at)}`);
      await editor.settled();
      editor.close(name);
    }
  }));

Deno.test("extreme texts", () =>
  withEditor({}, async (editor) => {
    const deep = Array.from({ length: 1500 }, (_, depth) => `${" ".repeat(depth)}:$f`).join("\n");
    const texts = [
      "",
      "\0\ud800\r\r",
      "(".repeat(20_000),
      '"{'.repeat(5000),
      `a${".a".repeat(5000)}.`,
      deep,
    ];
    for (const text of texts) await askAll(editor, "main.ans", `${text}‸`);
  }));

Deno.test("places that do not exist", () =>
  withEditor(GAME, async (editor) => {
    for (const [line, character] of [[999, 0], [1, 999], [-1, -1], [1.5, 0.5]]) {
      await askAll(editor, "main.ans", GAME["main.ans"], { position: { line, character } });
    }
    for (const uri of ["file:///gone/%E0%A4.ans", "untitled:1", ""]) {
      const at = { textDocument: { uri }, position: { line: 0, character: 0 } };
      assert.equal(await editor.ask("hover", at), null);
    }
  }));
