import assert from "node:assert/strict";
import { chapterName, largeProject } from "../../../scripts/bench/large_project.ts";
import { GAME } from "./game.ts";
import { uriOf, withEditor } from "./support.ts";

const [QUAY, INN] = ["places/quay.ans", "places/inn.ans"];

Deno.test("faults follow the typing, with a BOM, CRLF and astral characters", () =>
  withEditor({}, async (editor) => {
    editor.type("main.ans", "\ufeff| 🐐🐐 {goat}\r\n:coins = 3\r\n| 🐐 {coin} {coins}\r\n");
    assert.deepEqual(await editor.problems(), [
      'main.ans undefined-name "coin"',
      'main.ans undefined-name "goat"',
    ]);
    editor.type("main.ans", ":coins = 3\r\n| 🐐 {coins}\r\n");
    assert.deepEqual(await editor.problems(), []);
  }));

Deno.test("an unsaved edit gives faults in files that are not open, until it is closed", () =>
  withEditor(GAME, async (editor) => {
    assert.deepEqual(await editor.problems(), []);
    editor.type("main.ans", GAME["main.ans"].replaceAll("gold coins", "purse"));
    assert.deepEqual(await editor.problems(), [`${QUAY} undefined-name "gold coins"`]);
    editor.close("main.ans");
    assert.deepEqual(await editor.problems(), []);
  }));

Deno.test("a file that was never saved can be included", () =>
  withEditor(GAME, async (editor) => {
    editor.type("main.ans", GAME["main.ans"].replace("start", 'include("new.ans")\nstart'));
    assert.match((await editor.problems()).join(), /^main.ans file-not-found/);
    editor.type("new.ans", ":@spare = gold coins\n");
    assert.deepEqual(await editor.problems(), []);
  }));

Deno.test("a change by another program is followed", () =>
  withEditor(GAME, async (editor) => {
    await editor.settled();
    editor.disk[INN] += "\t| {nobody}\n";
    const changes = [{ uri: uriOf(INN), type: 2 }];
    editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
    assert.deepEqual(await editor.problems(), [`${INN} undefined-name "nobody"`]);
  }));

Deno.test("under a faulty anselme.json, its stories show only their syntax errors", () =>
  withEditor(
    { ...GAME, "anselme.json": '{ "entry": "main.ans", "titel": "A" }' },
    async (editor) => {
      editor.type(INN, `${GAME[INN]}\t| {`);
      const found = (await editor.problems()).map((problem) => problem.split(" ")[0]);
      assert.deepEqual(found, ["anselme.json", INN]);
    },
  ));

Deno.test("without a project, a file is checked as a part of the story that loads it", () =>
  withEditor({ ...GAME, "anselme.json": undefined }, async (editor) => {
    editor.type(QUAY);
    assert.deepEqual(await editor.problems(), [`${INN} undefined-name "shake screen"`]);
  }));

Deno.test("a sketch in a project is checked alone, with the host script", () =>
  withEditor(GAME, async (editor) => {
    editor.type("sketch.ans", "shake screen(gold coins)\n");
    assert.deepEqual(await editor.problems(), ['sketch.ans undefined-name "gold coins"']);
  }));

Deno.test("the files in `include` are checked", () => {
  const disk = {
    "anselme.json": '{ "entry": "main.ans", "include": ["(days)/*.ans"] }',
    "main.ans": ':@$play(day) load("(days)/{day}.ans")\n',
    "(days)/1.ans": "| {nobody}\n",
  };
  return withEditor(disk, async (editor) => {
    assert.deepEqual(await editor.problems(), ['(days)/1.ans undefined-name "nobody"']);
  });
});

/** Large enough for the edited file to be checked ahead of the rest. */
function largeStory() {
  const files = largeProject();
  const main = files["main.ans"].replace(/^include\("chapters\/(\d\d|[5-9])\.ans"\)\n/gm, "");
  const last = files[chapterName(4)].replace('go to("camp 5 1")', "guide = 1\n\tpacks(1) = 1");
  return {
    ...files,
    "main.ans": main.replace("include", ":@guide = ()\n:@packs = *{}\ninclude"),
    [chapterName(4)]: last,
  };
}

/** The faults of each publication for `name` that follows an edit. */
async function publications(editor, name, text) {
  await editor.settled();
  editor.history.length = 0;
  editor.type(name, text);
  await editor.settled();
  return editor.history.filter(({ uri }) => uri === uriOf(name))
    .map(({ diagnostics }) => diagnostics.map(({ code, range }) => `${range.start.line} ${code}`));
}

Deno.test("in a large story, the first faults of an edited file are right already", () =>
  withEditor(largeStory(), async (editor) => {
    const [name, main] = [chapterName(2), editor.disk["main.ans"]];
    const typed = (line) => editor.disk[name].replace("\t:distance", `\t${line}\n$&`);
    editor.type(name);
    for (
      const [line, expected] of [
        ["| {ration}", ["9 undefined-name"]],
        ['go to("camp 9 9")', ["9 unknown-scene", "10 unreachable"]],
        ['morale += "a"', ["9 no-matching-function"]],
        ['eat 2("a")', ["9 no-matching-function"]],
        ["| {guide + packs(1)}", []],
      ]
    ) {
      assert.deepEqual((await publications(editor, name, typed(line))).at(-1), expected, line);
      assert.deepEqual(editor.history[0].diagnostics[0]?.code, expected[0]?.split(" ")[1], line);
    }
    // What other files assign is remembered, though the definitions are in the edited file.
    const edited = `${main}:@$f() guide + packs(1)\n`;
    editor.type("main.ans");
    assert.deepEqual(await publications(editor, "main.ans", edited), [[]]);
  }));

Deno.test("in a large story, a fault that takes a whole check to find moves with its line", () =>
  withEditor(largeStory(), async (editor) => {
    const name = chapterName(2);
    const text = `${editor.disk[name]}if(seen("never"))\n\t| Hm.\n`;
    const [fault] = (await publications(editor, name, text)).at(-1);
    const moved = fault.replace(/\d+/, (line) => +line + 1);
    assert.deepEqual(await publications(editor, name, `// New.\n${text}`), [[moved]]);
  }));

Deno.test("in a large story, completion knows a name that was typed a moment ago", () =>
  withEditor(largeStory(), async (editor) => {
    const name = chapterName(2);
    await editor.settled();
    const text = editor.disk[name].replace("\t*| Share", "\t:wind chill = 3\n\t| {‸\n$&");
    const labels = (await editor.ask("completion", editor.type(name, text))).map(({ label }) =>
      label
    );
    assert.deepEqual(labels.slice(0, 2), ["wind chill", "distance"]);
  }));
