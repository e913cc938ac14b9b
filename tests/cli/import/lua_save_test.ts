/** Saves of the Lua implementation in `import`, `--save` and the server. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { luaSave, node, struct, writtenInLua } from "../../../scripts/fuzz/lua_writer.ts";
import { anselme, withFiles } from "../../support/cli.ts";
import { exchange, LIBRARY, playOn, request } from "../server/support.ts";

const OLD = Buffer.from(
  luaSave(struct({ gold: 500, hero: "Zoé", "inn.checkpoint": node("anchor", { name: "bar" }) })),
);
const STORY = `:inn = "inn"!script
\t| Welcome.
\t#bar!checkpoint
\t| {persist("hero")} has {persist("gold")}.
\t*| Leave
\t\t| Bye.
inn!`;
const FILES = { "old.save": OLD, "story.ans": STORY, "notes.txt": "Mine." };

Deno.test("an imported save is played on from, and a Lua save itself names `import`", () =>
  withFiles(FILES, async (cwd) => {
    const run = (line) => anselme(line.split(" "), { cwd });
    chmodSync(join(cwd, "old.save"), 0o444);
    const direct = await run("run story.ans --save old.save");
    assert.equal(direct.code, 2);
    assert.match(direct.stderr, /`anselme import old\.save -o new\.save`/);
    assert.match(
      (await run("import old.save -o new.save")).stderr,
      /^Wrote new\.save, with 3 keys/,
    );
    assert.equal((await run("import old.save -o new.save")).code, 0);
    const first = await run("run story.ans --save new.save");
    assert.match(first.stdout, /^Zoé has 500\./);
    assert.match(first.stderr, /The save was imported/);
    assert.match((await run("import old.save -o new.save")).stderr, /left as it is/);
    const second = await run("run story.ans --save new.save --choose 1");
    assert.match(second.stderr, /Resumed where you left off/);
    assert.match(second.stdout, /Bye\.\n$/);
    const saves = readdirSync(cwd).filter((name) => name.includes("save")).sort();
    assert.deepEqual(saves, ["new.save", "new.save.bak", "old.save"]);
    assert.deepEqual(readFileSync(join(cwd, "old.save")), OLD);
  }));

Deno.test("`import` refuses what it cannot read or should not replace, and writes nothing", () => {
  const files = {
    ...FILES,
    "cut.save": OLD.subarray(0, 40),
    "slot1": luaSave(struct({ gold: 1, f: writtenInLua() })),
    "ours.save": '{"format":"anselme-data"}',
  };
  return withFiles(files, async (cwd) => {
    const cases = {
      "old.save -o old.save": /is the save to import/,
      "old.save -o notes.txt": /notes\.txt is not a save/,
      "old.save": /-o/,
      "gone.save -o x": /gone\.save/,
      "cut.save -o x": /Cannot import cut\.save\. This save is cut short/,
      "ours.save -o x": /needs no import/,
      "slot1 -o x": /The key "f" holds[^]*--skip-unsupported/,
    };
    for (const [line, cause] of Object.entries(cases)) {
      const { code, stderr } = await anselme(["import", ...line.split(" ")], { cwd });
      assert.match(stderr, cause);
      assert.equal(code, 2, line);
    }
    assert.deepEqual(readdirSync(cwd).sort(), Object.keys(files).sort());
    const line = "import slot1 -o slot1 --force --skip-unsupported";
    assert.match((await anselme(line.split(" "), { cwd })).stderr, /warning: [^]*with 1 key /);
    assert.deepEqual(readFileSync(join(cwd, "slot1.bak")), Buffer.from(files.slot1));
  });
});

const hero = request(2, "eval", "main", 'persist("hero")');
const rawBytes = (message) => Buffer.from(JSON.stringify(message), "latin1");

Deno.test("the server's `load` takes raw bytes, a character for each byte, or base64", () => {
  const load = (as) => request(1, "load", "main", OLD.toString(as));
  for (const message of [rawBytes(load("latin1")), load("latin1"), load("base64")]) {
    const results = exchange([LIBRARY, message, hero]).map(({ result }) => result);
    assert.deepEqual(results, [[], ["Zoé"]]);
  }
});

Deno.test("the server refuses a damaged Lua save, and other messages that are not UTF-8", () => {
  const text = OLD.toString("latin1");
  const errors = exchange([
    LIBRARY,
    request(1, "load", "main", text.slice(0, 40)),
    request(2, "load", "main", text.replace("Z", "\u015a")),
    rawBytes(request(3, "eval", "main", text)),
  ]).map(({ error }) => error.message);
  assert.match(errors.join("\n"), /cut short.*\n.*not an Anselme save.*\n.*not JSON in UTF-8/);
});

Deno.test("a served session starts from a Lua save, restores one, or loads its data", () =>
  playOn(FILES, function* (game) {
    const [file, data] = ["story.ans", OLD.toString("base64")];
    yield* game.ask("session.create", { session: "a", file, data });
    yield* game.ask("session.create", { session: "b", file });
    yield* game.ask("session.restore", { session: "b", save: data });
    yield* game.ask("session.create", { session: "c", file });
    yield* game.ask("data.load", { session: "c", data });
    for (const session of "abc") yield* game.sees(["Zoé has 500."], { session });
  }));
