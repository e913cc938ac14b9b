import assert from "node:assert/strict";
import { limitMemory } from "../../../cli/memory.ts";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";
import { DENSE_SOURCE, hoarder } from "../../support/greedy_stories.ts";

const LIMIT = ["--max-memory", "80"];
const REFUSAL = /error\[limit-memory\]: .* more than 80 MB of memory\.\n +┌─ (\S+):\d+:\d+/;

for (const value of ["*[i, *{}]", "[i:i, i:i, i:i, i:i]", "$() i", '"number {i}"']) {
  testEachTarget(`a story that keeps many a ${value} is stopped at its place`, async (target) => {
    await withFiles({ "s.ans": hoarder(value) }, async (cwd) => {
      const { code, stderr } = await anselme(["run", "s.ans", ...LIMIT], { cwd, target });
      assert.equal(REFUSAL.exec(stderr)?.[1], "s.ans", stderr);
      assert.match(stderr, /s\.ans:[34]:[^]*--max-memory/);
      assert.equal(code, 1);
    });
  });
}

testEachTarget("what a story lets go of does not count", async (target) => {
  const story = "for(:round, range(30))\n\t:kept = *[]\n\tfor(:i, range(20000))\n" +
    "\t\tkept!insert(*[i, *{}])\n| Done.\n";
  await withFiles({ "s.ans": story }, async (cwd) => {
    const { code, stdout } = await anselme(["run", "s.ans", ...LIMIT], { cwd, target });
    assert.deepEqual([code, stdout], [0, "Done.\n"]);
  });
});

Deno.test("every command refuses a dense source, in the file that it is in", async () => {
  await withFiles({ "s.ans": 'load("dense.ans")', "dense.ans": DENSE_SOURCE }, async (cwd) => {
    for (
      const command of [
        "run s.ans",
        "check s.ans",
        "graph s.ans",
        "explore s.ans",
        "translate extract s.ans -o fr.po",
        "compile s.ans -o s.html",
      ]
    ) {
      const { code, stdout, stderr } = await anselme([...command.split(" "), ...LIMIT], { cwd });
      assert.equal(REFUSAL.exec(stdout + stderr)?.[1], "dense.ans", `${command}\n${stderr}`);
      assert.equal(code, 1, command);
    }
    const { stdout } = await anselme(["check", "s.ans", "--json", ...LIMIT], { cwd });
    const { code, file } = JSON.parse(stdout);
    assert.deepEqual([code, file], ["limit-memory", "dense.ans"]);
  });
});

Deno.test("a long list of parameters and long strings are refused too", async () => {
  const files = {
    "parameters.ans": `$(${"a,".repeat(7_000_000)}a) 1`,
    "keys.ans": ':s = "一"\nfor(:i, range(22))\n\ts += s\n:kept = *{}\n' +
      'for(:i, range(40))\n\tkept("{s}{i}") = 1\n| Done.',
    "compared.ans": ':s = "一"\nfor(:i, range(22))\n\ts += s\n:kept = *[]\n' +
      'for(:i, range(10, 50))\n\tkept!insert("{s}{i}")\nfor(:t, kept)\n\tt == "{s}99"\n| Done.',
  };
  await withFiles(files, async (cwd) => {
    for (const name of Object.keys(files)) {
      const { stderr } = await anselme(["run", name, ...LIMIT], { cwd });
      assert.equal(REFUSAL.exec(stderr)?.[1], name, stderr);
    }
  });
});

Deno.test("a story cannot catch the refusal", async () => {
  const body = hoarder("*[i]").replace(/^(?=.)/gm, "\t");
  const story = `load("std:data").import all!\n:$hoard\n${body}attempt(hoard)\n| Went on.\n`;
  await withFiles({ "s.ans": story }, async (cwd) => {
    const { stdout, stderr } = await anselme(["run", "s.ans", ...LIMIT], { cwd });
    assert.match(stderr, REFUSAL);
    assert.doesNotMatch(stdout, /Went on/);
  });
});

Deno.test("a game's limit must be a number of megabytes", () => {
  for (const bad of [0, -1, NaN]) assert.throws(() => limitMemory(bad), TypeError);
});
