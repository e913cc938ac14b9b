import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { anselme, withFiles } from "../../support/cli.ts";

const INN = 'speaker:"Mara" #\n\t| The door is shut.\n| - Rain.\nspeaker:"Mara" #\n\t*| Stay\n';
const DOOR = "mara_tlvnckgwgtxb";

function inFolder(files, work) {
  return withFiles({ "inn.ans": INN, ...files }, (cwd) =>
    work({
      run: (line) => anselme(line.split(" "), { cwd }),
      read: (name) => fs.readFileSync(join(cwd, name), "utf8"),
      write: (name, text) => fs.writeFileSync(join(cwd, name), text),
      list: () => fs.readdirSync(cwd).sort(),
    }));
}

Deno.test("a line keeps its ID from its recording, over a rewording, to its next recording", () =>
  inFolder({}, async ({ run, read, write, list }) => {
    const firstId = async () =>
      JSON.parse((await run("run inn.ans --json")).stdout.split("\n")[0]).lines[0].id;
    await run("translate extract inn.ans -o fr.po");
    assert.deepEqual(list(), ["fr.po", "inn.ans"]);
    assert.equal((await run("translate extract inn.ans --ids")).stderr, "inn.ids.json: 3 lines.\n");
    assert.deepEqual([await firstId(), read("inn.ans")], [DOOR, INN]);

    write("inn.ans", INN.replace("is shut", "is firmly shut"));
    const early = await run("translate script inn.ans");
    assert.deepEqual([early.code, /has changed since inn.ids.json/.test(early.stderr)], [2, true]);
    const updated = await run("translate extract inn.ans -o fr.po");
    assert.match(updated.stderr, /inn\.ids\.json: 3 lines, 1 stale recording\.\n$/);
    assert.equal(await firstId(), DOOR);
    assert.ok(read("fr.po").includes(`#. Line ID: ${DOOR}\nmsgid "The door is firmly shut."`));
    assert.equal(
      (await run("translate script inn.ans --stale")).stdout,
      `Mara\n  ${DOOR}  The door is firmly shut.\n    (stale, recorded as "The door is shut.")\n`,
    );

    assert.equal((await run("translate recorded inn.ans nobody")).code, 2);
    const done = await run(`translate recorded inn.ans ${DOOR}-1`);
    assert.equal(done.stderr, "inn.ids.json: 3 lines.\n");
    assert.equal((await run("translate script inn.ans --stale")).stdout, "");
    assert.equal(await firstId(), DOOR);
  }));

Deno.test("the script is a sheet by speaker, and replaces no other sheet", () => {
  const french = "original,translation\nThe door is shut.,=Fermé\n";
  return inFolder({ "fr.csv": french }, async ({ run, read }) => {
    const cells = async (more) => {
      assert.equal((await run(`translate script inn.ans -o voices.csv${more}`)).code, 0);
      const { data } = Papa.parse(read("voices.csv"), { header: true, skipEmptyLines: true });
      assert.equal(data[0]["line id"], DOOR);
      return data.map(({ speaker, kind, text }) => `${speaker} ${kind} ${text}`);
    };
    const mara = ["Mara line The door is shut.", "Mara option Stay"];
    assert.deepEqual(await cells(""), [...mara, " line '- Rain."]);
    assert.deepEqual(await cells(" --speaker mara"), mara);
    assert.equal((await cells(" --translation fr.csv"))[0], "Mara line '=Fermé");
    const refusals = {
      "-o fr.csv": /left as it is/,
      "-o inn.ans": /not a \.csv/,
      "--speaker Tom": /the speakers are Mara/,
      "--stale": /no inn\.ids\.json/,
      "--translation fr.ans": /needs a \.po file or a sheet/,
    };
    for (const [more, message] of Object.entries(refusals)) {
      const { code, stderr } = await run(`translate script inn.ans ${more}`);
      assert.deepEqual([code, message.test(stderr)], [2, true], stderr);
    }
    assert.equal(read("fr.csv"), french);
  });
});

Deno.test("a damaged file of IDs is explained, and left as it is", async () => {
  const cases = {
    '{\n<<<<<<< HEAD\n"lines": {}}': /line 2 starts a merge conflict/,
    "null": /no table of "lines"/,
    '{"lines": {"a": {"id": 1}}}': /"a" needs an "id"/,
    '{"lines": {"a": {"id": "x", "text": ""}, "b": {"id": "x", "text": ""}}}': /the same "id"/,
  };
  for (const [text, message] of Object.entries(cases)) {
    await inFolder({ "inn.ids.json": text }, async ({ run, read }) => {
      for (const line of ["run inn.ans --json", "translate extract inn.ans --ids"]) {
        const { code, stdout, stderr } = await run(line);
        assert.deepEqual([code, message.test(stdout + stderr)], [2, true], stderr);
      }
      assert.equal(read("inn.ids.json"), text);
    });
  }
});

Deno.test("the file of IDs remembers the files behind a computed path", () =>
  inFolder({ "inn.ans": 'load("acts/{1}.ans")', "acts/1.ans": "| Far" }, async ({ run }) => {
    await run("translate extract inn.ans --ids --include acts/*.ans");
    assert.equal((await run("translate extract inn.ans --ids")).stderr, "inn.ids.json: 1 line.\n");
  }));
