import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { anselme, withFiles } from "../../support/cli.ts";

const target = "binary";

const FILES = {
  "s.ans": 'load("part.txt")\nload("empty.txt")\n*| Go\n\t| Gone\n',
  "part.txt": "| Hello\n",
  "empty.txt": "",
  "host.ans": ':@$ring(times::is number) load("empty.txt")\n',
  "fr.po": 'msgid "Hello"\nmsgstr "Bonjour"\n',
  "notes.txt": "Ideas for act two.\n",
};

/** Each command that writes, with a name that suits it. */
const WRITERS = [
  ["explore s.ans --lcov", "lcov.info"],
  ["graph s.ans --format dot -o", "s.dot"],
  ["graph s.ans --format mermaid -o", "s.mmd"],
  ["graph s.ans --format svg -o", "s.svg"],
  ["types host.ans -o", "host.ts"],
  ["compile s.ans -o", "s.html"],
  ["compile s.ans -o", "s.zip"],
  ["translate script s.ans -o", "voices.csv"],
  ["run s.ans --choose 1 --record", "s.transcript"],
];

function commandsIn(cwd) {
  const read = (name) => fs.readFileSync(join(cwd, name), "latin1");
  const run = (command) => anselme(command.split(" "), { cwd, target });
  return {
    read,
    async succeeds(command) {
      const { code, stderr } = await run(command);
      assert.equal(code, 0, `${command}\n${stderr}`);
      return stderr;
    },
    async leaves(command, name, reason) {
      const before = read(name);
      const { code, stdout, stderr } = await run(`${command} ${name}`);
      assert.deepEqual(
        [code, stdout, read(name)],
        [2, "", before],
        `${command} ${name}\n${stderr}`,
      );
      assert.match(stderr, reason);
    },
  };
}

for (const [command, name] of WRITERS) {
  Deno.test(`\`${command} ${name}\` replaces its own work, and no one else's`, () =>
    withFiles(FILES, async (cwd) => {
      const { read, succeeds, leaves } = commandsIn(cwd);
      const path = join(cwd, name);
      await succeeds(`${command} ${name}`);
      await succeeds(`${command} ${name}`);

      fs.chmodSync(path, 0o444);
      await leaves(command, name, /read-only[^]*--force/);
      await succeeds(`${command} ${name} --force`);

      fs.writeFileSync(path, FILES["fr.po"]);
      await leaves(command, name, /is not a[^]*--force/);
      await succeeds(`${command} ${name} --force`);
      assert.notEqual(read(name), FILES["fr.po"]);

      // Being empty, it can only be told by its identity.
      fs.rmSync(path);
      fs.linkSync(join(cwd, "empty.txt"), path);
      await leaves(command, name, /one of the story's own files/);
    }));
}

Deno.test("a file of the right format that someone else made is of another kind", () =>
  withFiles({
    ...FILES,
    "index.html": "<!doctype html>\n<title>My site</title>",
    "main.ts": "export const lives = 3;\n",
    "map.svg": '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>',
    "backup.zip": zipSync({ "index.html": new Uint8Array(3) }),
  }, async (cwd) => {
    const { leaves } = commandsIn(cwd);
    for (const name of ["index.html", "backup.zip", "notes.txt", "fr.po"]) {
      await leaves("compile s.ans -o", name, /is not an? /);
    }
    await leaves("types host.ans -o", "main.ts", /is not a module/);
    await leaves("graph s.ans -o", "map.svg", /is not a graph/);
  }));

Deno.test("an executable replaces an earlier one", () =>
  withFiles(FILES, async (cwd) => {
    const { succeeds } = commandsIn(cwd);
    await succeeds("compile s.ans -o out/game");
    assert.match(await succeeds("compile s.ans -o out/game"), /Wrote out.game/);
  }));

Deno.test("the refusal comes before the story is checked or searched", () =>
  withFiles({ ...FILES, "s.ans": "nonsense!" }, async (cwd) => {
    const { leaves } = commandsIn(cwd);
    for (const command of ["compile s.ans -o", "explore s.ans --lcov"]) {
      await leaves(command, "notes.txt", /^error: notes.txt is not .*\nhint: .*\n$/);
    }
  }));

Deno.test("an input that is replaced by force is kept, and so is an older copy", () =>
  withFiles({ ...FILES, "part.txt.bak": "Older" }, async (cwd) => {
    const { read, succeeds } = commandsIn(cwd);
    assert.match(await succeeds("explore s.ans --lcov part.txt --force"), /kept as part.txt-2.bak/);
    assert.deepEqual([read("part.txt.bak"), read("part.txt-2.bak")], ["Older", FILES["part.txt"]]);
  }));

Deno.test("what is updated in place is left alone while it is read-only", () =>
  withFiles(FILES, async (cwd) => {
    const { read, succeeds, leaves } = commandsIn(cwd);
    await succeeds("translate extract s.ans --ids");
    await succeeds("run s.ans --choose 1 --save s.save --record s.transcript");
    fs.writeFileSync(join(cwd, "part.txt"), "| Hello there\n");
    const names = ["s.ids.json", "s.save", "s.transcript", "fr.po"];
    for (const name of names) fs.chmodSync(join(cwd, name), 0o444);
    const before = names.map(read);
    await leaves("run s.ans --save", "s.save", /read-only/);
    await leaves("translate extract s.ans -o", "fr.po", /read-only/);
    for (
      const command of ["translate extract s.ans --ids", "translate recorded s.ans", "test -u"]
    ) {
      const { code, stdout, stderr } = await anselme(command.split(" "), { cwd, target });
      assert.match(`${code} ${stdout} ${stderr}`, /^2 [^]*read-only/);
    }
    assert.deepEqual(names.map(read), before);
    await succeeds("run s.ans --save s.save --force");
    await succeeds("translate extract s.ans -o fr.po --force");
    await succeeds("test -u --force");
    for (const name of ["s.ids.json", "s.transcript", "fr.po"]) {
      assert.match(read(name), /Hello there/);
    }
  }));

Deno.test("someone's .bak is not lost to a backup", () =>
  withFiles({
    ...FILES,
    "game.bak": "Mine",
    "fr.csv": "original,translation\nHello,Bonjour\n",
    "fr.csv.bak": "Mine",
  }, async (cwd) => {
    const { read, succeeds } = commandsIn(cwd);
    await succeeds("run s.ans --choose 1 --save game");
    await succeeds("translate extract s.ans -o fr.csv --encoding windows-1252");
    assert.deepEqual([read("game.bak"), read("fr.csv.bak")], ["Mine", "Mine"]);
    assert.match(read("game-2.bak"), /anselme-session/);
    assert.equal(read("fr.csv-2.bak"), "original,translation\nHello,Bonjour\n");
  }));

Deno.test("a save and a transcript cannot share a file", () =>
  withFiles(FILES, async (cwd) => {
    const args = "run s.ans --choose 1 --save game --record ./game".split(" ");
    const { code, stderr } = await anselme(args, { cwd, target });
    assert.match(`${code} ${stderr}`, /^2 .*both name/);
  }));
