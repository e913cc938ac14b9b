import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { killWhileSaving } from "../../../scripts/fuzz/kills.ts";
import { anselme, commandLine, start, testEachTarget, withFiles } from "../../support/cli.ts";
import { INN } from "../../support/stories.ts";

const ARGS = ["run", "inn.ans", "--save", "s.json"];

function withInn(body, target = "binary") {
  return withFiles({ "inn.ans": INN }, (cwd) =>
    body({
      cwd,
      run: (...args) => anselme([...ARGS, ...args], { cwd, target }),
      read: (name) => fs.readFileSync(join(cwd, name), "utf8"),
      write: (name, text) => fs.writeFileSync(join(cwd, name), text),
    }));
}

testEachTarget(
  "--save resumes at the same choice, with the last lines",
  (target) =>
    withInn(async ({ run }) => {
      assert.equal((await run("--choose", "1")).code, 3);
      const { code, stdout, stderr } = await run("--choose", "2");
      assert.equal(code, 0);
      assert.equal(stderr, "Resumed where you left off.\n");
      assert.equal(
        stdout,
        "You count out the coins.\nYou have 1 left.\n1. Ask about the ferry\n2. Say good night\n" +
          "> Say good night\nShe nods.\nYou sleep.\n",
      );
      assert.match((await run()).stderr, /The story has ended/);
    }, target),
);

Deno.test("an error leaves the save at the last choice, for the mended story", () =>
  withInn(async ({ run, write }) => {
    write("inn.ans", INN.replace("| She nods.", "boom"));
    assert.equal((await run("--choose", "1,2")).code, 1);
    write("inn.ans", INN);
    assert.match((await run("--choose", "2")).stdout, /You have 1 left[^]*She nods/);
  }));

Deno.test("a bad save is refused with its cause and left as it is, and the backup is offered", () =>
  withInn(async ({ cwd, run, read, write }) => {
    await run("--choose", "1", "--seed", "5");
    const [good, backup] = [read("s.json"), read("s.json.bak")];
    const cases = [
      [good.slice(0, -20), /cut short|truncated|incomplete/],
      ["", /empty|cut short|truncated/],
      [good.replace(/"seed": ?5/, '"seed":6'), /edited|changed/],
      [good.replace(/"version": ?\d+/, '"version":99'), /version 99/],
      ['{"level": 3}', /not an? .*save/],
    ];
    for (const [bad, cause] of cases) {
      assert.notEqual(bad, good);
      write("s.json", bad);
      const { code, stdout, stderr } = await run("--choose", "1");
      assert.deepEqual([code, stdout, read("s.json"), read("s.json.bak")], [2, "", bad, backup]);
      assert.match(stderr, cause);
      assert.match(stderr, /--save s\.json\.bak/);
    }
    const fromBackup = await anselme(["run", "inn.ans", "--save", "s.json.bak"], { cwd });
    assert.match(fromBackup.stderr, /Resumed/);
    write("s.json.bak", "junk");
    assert.doesNotMatch((await run()).stderr, /\.bak/);
  }));

Deno.test("the story itself, another story's save and an oversized one are refused", () =>
  withInn(async ({ cwd, run, read, write }) => {
    const elsewhere = (...args) => anselme(["run", ...args], { cwd, target: "binary" });
    assert.equal((await elsewhere("inn.ans", "--save", "inn.ans")).code, 2);
    assert.equal(read("inn.ans"), INN);
    await run("--choose", "1");
    write("other.ans", "*| Elsewhere");
    assert.match(
      (await elsewhere("other.ans", "--save", "s.json")).stderr,
      /belongs to .*inn\.ans/,
    );
    assert.match((await run("--max-save-size", "9")).stderr, /--max-save-size/);
    assert.match((await elsewhere("inn.ans", "--save", ".")).stderr, /it is a folder/);
    assert.match((await elsewhere("inn.ans", "--save", "no/s")).stderr, /folder does not exist/);
  }));

Deno.test("a disk that takes no more leaves the save and its backup as they were", () =>
  withInn(async ({ cwd, run, read }) => {
    await run("--choose", "1");
    const before = [read("s.json"), read("s.json.bak")];
    const command = [...commandLine("binary"), ...ARGS, "--choose", "1"];
    const script = 'trap "" XFSZ; ulimit -f 0; exec "$@"';
    const { code, stderr } = await start(["bash", "-c", script, "bash", ...command], { cwd })
      .outcome;
    assert.equal(code, 2);
    assert.match(stderr, /Cannot write s\.json: it would be larger than the system allows/);
    assert.deepEqual([read("s.json"), read("s.json.bak")], before);
    assert.deepEqual(fs.readdirSync(cwd).sort(), ["inn.ans", "s.json", "s.json.bak"]);
  }));

Deno.test("a kill while saving leaves a save that opens", () =>
  withFiles({}, async (folder) => {
    assert.deepEqual((await killWhileSaving(commandLine("binary"), folder, 6)).faults, []);
  }));
