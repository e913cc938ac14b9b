import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { join } from "node:path";
import {
  anselme,
  commandLine,
  start,
  testEachTarget,
  until,
  withFiles,
} from "../../support/cli.ts";

const SETTINGS = {
  entry: "story/main.ans",
  title: "The Quay",
  id: "quay",
  host: "game/host.ans",
  locale: "en",
  translations: ["fr=lang/words.csv"],
  include: ["story/late/*.ans"],
};
const settings = (changes = {}) => JSON.stringify({ ...SETTINGS, ...changes }, null, 2);

const GAME = {
  "anselme.json": settings(),
  "story/main.ans":
    'load("std:all")\n:@gold = luck!\ninclude("parts/shop.ans")\ninclude("late/{floor(gold / 1)}.ans")\n*| Go\n',
  "story/parts/shop.ans": '| Shop.\n| {plural(0, "one", "many")}\n',
  "story/late/7.ans": "| Gold: {gold}.\n",
  "story/sketch.ans": "| Sketch {luck!}.\n",
  "game/host.ans": ":@$luck() rand(7, 7)\n",
  "lang/words.csv": "original,translation\nShop.,Boutique.\n",
  "art/notes.md": "Boats.",
};
const PLAYED = "Shop.\nmany\nGold: 7.\n1. Go\n";

/** `body` gets a function that runs a command line, in the project's folder or one below it. */
function inGame(changes, body) {
  return withFiles({ ...GAME, ...changes }, (folder) => {
    const run = (line, below = ".") => anselme(line.split(" "), { cwd: join(folder, below) });
    return body(run, folder);
  });
}

testEachTarget(
  "new: the game is sound, has its own id, and replaces nothing",
  (target) =>
    withFiles({ "taken/scenes/kiosk.ans": "| Mine." }, async (folder) => {
      const run = (args, below = ".") => anselme(args, { cwd: join(folder, below), target });
      const read = (name) =>
        JSON.parse(fs.readFileSync(join(folder, name, "anselme.json"), "utf8"));
      assert.match(
        (await run(["new", "night train"])).stderr,
        /cd .night train.\n {2}anselme play/,
      );
      await run(["new", "a/b", "--title", 'The "B"']);
      assert.deepEqual([read("night train").title, read("a/b").title], ["Night train", 'The "B"']);
      assert.notEqual(read("night train").id, read("a/b").id);
      assert.equal((await run(["check", "--strict"], "a/b")).code, 0);
      const explored = await run(["explore"], "a/b/scenes");
      assert.equal(explored.code, 0);
      assert.match(explored.stdout, /100%[^]*100%[^]*was exhaustive/);
      const { stdout } = await run(["a/b", "--choose", "1,1,1"]);
      assert.match(stdout, /You have 1 coin\.[^]*seat by the window/);

      const refused = await run(["new", "taken"]);
      assert.equal(refused.code, 2);
      assert.match(refused.stderr, /kiosk\.ans already exists/);
      assert.deepEqual(fs.readdirSync(join(folder, "taken")), ["scenes"]);
      assert.equal(fs.readFileSync(join(folder, "taken/scenes/kiosk.ans"), "utf8"), "| Mine.");
    }),
);

Deno.test("project: it is found from anywhere in it, and says what it takes", () =>
  inGame({ "anselme.json": Buffer.from(`\ufeff${settings()}`, "utf16le") }, async (run) => {
    for (
      const [line, below, note] of [
        ["run", ".", /^(?!.*taken)/],
        ["play", "story/parts", /^(?!.*taken)/],
        ["run ../art", "game", /^(?!.*taken)/],
        ["run shop.ans", "story/parts", /shop\.ans is part of \.\.\/\.\.\/story\/main\.ans/],
        ["run story/late/7.ans", ".", /is part of/],
        ["run game/host.ans", ".", /is the host script of/],
        ["run art/notes.md", ".", /is no story/],
      ]
    ) {
      const { stdout, stderr } = await run(line, below);
      assert.equal(stdout, PLAYED, line);
      assert.match(stderr, note);
    }
    const sketch = await run("run story/sketch.ans");
    assert.equal(sketch.stdout, "Sketch 7.\n");
    assert.match(sketch.stderr, /taken by itself/);
    assert.match((await run("run story/slip.ans")).stderr, /no such file/);
  }));

Deno.test("project: a translation has its own language, and flags override the settings", () =>
  inGame({ "anselme.json": settings({ host: "gone.ans" }) }, async (run) => {
    const host = "--host game/host.ans";
    assert.match((await run(`run lang/words.csv ${host}`)).stdout, /^Boutique\.\none\n/);
    assert.match(
      (await run(`run --translation lang/words.csv ${host}`)).stdout,
      /^Boutique\.\none/,
    );
    assert.match((await run(`run --locale fr ${host}`)).stdout, /^Shop\.\none\n/);
  }));

Deno.test("project: a save from before it opens, and one with another id does not", () =>
  inGame({}, async (run, folder) => {
    fs.renameSync(join(folder, "anselme.json"), join(folder, "later"));
    await run("run story/main.ans --host game/host.ans --save old.save");
    await run("run story/main.ans --host game/host.ans --save other.save --id other");
    fs.renameSync(join(folder, "later"), join(folder, "anselme.json"));
    assert.match((await run("test --saves old.save")).stdout, /1 save/);
    assert.match((await run("run --save old.save")).stderr, /Resumed where you left off/);
    assert.equal((await run("run --save other.save")).code, 2);
    assert.equal((await run("run --save other.save --id other")).code, 3);
  }));

Deno.test("project: compile, graph, types, repl, test and translate take it", () =>
  inGame({}, async (run, folder) => {
    const compiled = await run("compile -o ../a.html", "art");
    assert.match(compiled.stderr, /"The Quay", 3 files, English \/ Français/);
    assert.match(
      (await run("compile story/sketch.ans -o b.html")).stderr,
      /"Sketch", 1 file, English,/,
    );
    assert.equal((await run("compile -o anselme.json --target linux")).code, 2);
    assert.equal((await run("graph --format dot -o anselme.json")).code, 2);
    assert.match((await run("graph story/parts/shop.ans")).stdout, /Go/);
    assert.match((await run("types", "story")).stdout, /luck\(/);
    assert.match((await run("types story/main.ans")).stdout, /luck\(/);
    assert.equal((await anselme(["repl"], { cwd: folder, stdin: "1 + 1" })).stdout, "2\n");
    assert.match((await anselme(["repl", "."], { cwd: folder, stdin: "gold" })).stdout, /\n7\n$/);
    await run("run --choose 1 --record first.transcript");
    assert.match((await run("test", "art")).stdout, /1 passed/);
    assert.match((await run("test story/main.ans")).stdout, /1 passed/);

    fs.writeFileSync(join(folder, "anselme.json"), settings({ translations: ["de.po", "it.po"] }));
    assert.match((await run("check")).stderr, /no file de\.po[^]*translate extract/);
    assert.match((await run("translate extract", "art")).stderr, /Wrote \.\.\/de\.po[^]*it\.po/);
    assert.match(fs.readFileSync(join(folder, "it.po"), "utf8"), /Gold: \{gold\}/);
    assert.match((await run("translate status")).stdout, /de\.po: 0 of[^]*it\.po: 0 of/);
    assert.doesNotMatch((await run("translate status it.po")).stdout, /de\.po/);
  }));

Deno.test("project: check takes the whole story, included files and sketches too", async () => {
  await inGame({}, async (run) => {
    for (const line of ["check --strict", "check --strict art story/parts/shop.ans"]) {
      const { code, stderr } = await run(line);
      assert.equal(code, 0, stderr);
    }
  });
  const faulty = {
    "story/late/8.ans": '| {gold}\n| {1 + "a"}\n',
    "story/sketch.ans": "| {gone}",
    "inner/anselme.json": "{}",
    "inner/a.ans": "| {hidden}",
  };
  await inGame(faulty, async (run) => {
    const found = (await run("check --json")).stdout.trim().split("\n").map((row) =>
      JSON.parse(row)
    );
    assert.deepEqual(found.map(({ file, line }) => `${file}:${line}`), [
      "story/late/8.ans:2",
      "inner/anselme.json:1",
      "story/sketch.ans:1",
    ]);
  });
});

Deno.test("project: a file that is missing, or outside it, is shown where it is named", async () => {
  for (
    const [changes, line, expected] of [
      [{ entry: "main.ans" }, "run", /anselme\.json:2:12[^]*did you mean `story\/main\.ans`/],
      [{ entry: "story/mian.ans" }, "explore", /did you mean `story\/main\.ans`/],
      [{ entry: "story" }, "run", /story is not a file/],
      [{ include: ["late/*.ans"] }, "compile -o a.html", /matches no file[^]*─ anselme\.json:11:5/],
      [{ host: "link.ans" }, "run", /A link leads link\.ans out/],
    ]
  ) {
    await withFiles(
      { "outside.ans": "" },
      (other) =>
        inGame({ "anselme.json": settings(changes) }, async (run, folder) => {
          fs.symlinkSync(join(other, "outside.ans"), join(folder, "link.ans"));
          const { code, stderr } = await run(line);
          assert.equal(code, 2);
          assert.match(stderr, expected);
        }),
    );
  }
});

Deno.test("project: without one, a command says how to start", () =>
  withFiles({ "anselme.json.txt": "", "a/b.ans": "" }, async (cwd) => {
    const { code, stderr } = await anselme(["play"], { cwd: join(cwd, "a") });
    assert.equal(code, 2);
    assert.match(stderr, /No file is named[^]*anselme new/);
    assert.match((await anselme(["check"], { cwd })).stderr, /rename anselme\.json\.txt/);
  }));

Deno.test("project: watch follows its settings, also through a fault", () =>
  inGame({}, async (_, cwd) => {
    const { child, output, outcome } = start([...commandLine(), "watch"], { cwd });
    const shows = (text) => until(() => (output.stdout + output.stderr).includes(text), () => text);
    try {
      await shows("Watching");
      fs.writeFileSync(join(cwd, "anselme.json"), settings({ entry: "story/next.ans" }));
      await shows("There is no file story/next.ans");
      fs.writeFileSync(join(cwd, "story/next.ans"), "| Next {luck!}.");
      await shows("Next 7.");
    } finally {
      child.kill();
      await outcome;
    }
  }));
