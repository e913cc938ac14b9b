import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defaultLimits } from "../../../mod.ts";
import { readTranslation } from "../../../cli/story/translation/read.ts";
import { anselme, withFiles } from "../../support/cli.ts";

Deno.test("every command follows a path that is kept in a variable", () =>
  withFiles({
    "a.ans": ':file = "ch.ans"\nif(false)\n\tload(file)\n',
    "ch.ans": "*| Onward\n\t:spare = 1\n",
  }, async (cwd) => {
    const run = async (line) => {
      const { stdout, stderr } = await anselme(line.split(" "), { cwd });
      assert.doesNotMatch(stderr, /computed-path/);
      return stdout + stderr;
    };
    assert.match(await run("check a.ans"), /ch\.ans:2/);
    assert.match(await run("compile a.ans -o a.html"), /2 files/);
    assert.match(await run("graph a.ans"), /Onward/);
    assert.match(await run("explore a.ans"), /ch\.ans:1/);
    await run("translate extract a.ans -o fr.po");
    assert.match(readFileSync(join(cwd, "fr.po"), "utf8"), /Onward/);
  }));

Deno.test("graph does not draw the game's `casser!` as `break`", () =>
  withFiles({
    "a.ans": "while($true)\n\t*| Vase\n\t---\n\tcasser!\n",
    "b.ans": "while($true)\n\t*| Vase\n\t---\n\tsmash!\n",
    "host.ans": ":@$casser() ()\n:@$smash() ()\n",
  }, async (cwd) => {
    for (const flags of [["--host", "host.ans"], []]) {
      const draw = async (file) =>
        (await anselme(["graph", file, ...flags], { cwd })).stdout.replaceAll(file, "");
      const drawn = await draw("a.ans");
      assert.match(drawn, /Vase/);
      assert.equal(drawn, await draw("b.ans"));
    }
  }));

Deno.test("graph draws a French story without being told that it is one", () =>
  withFiles({ "a.ans": "tant que($vrai)\n\t*| Vase\n\t---\n\tcasser!\n*| Fin\n" }, async (cwd) => {
    const draw = async (...flags) => (await anselme(["graph", "a.ans", ...flags], { cwd })).stdout;
    const drawn = await draw();
    assert.equal(drawn, await draw("--stdlib", "frFR"));
    assert.notEqual(drawn, await draw("--stdlib", "enUS"));
  }));

Deno.test("explore knows the options of a module that the host script exports", () =>
  withFiles({
    "a.ans": "if(false)\n\tstory.once(| Hidden |)\n\t\t| Found.\n*| Open\n",
    "host.ans": ':@story = load("std:story")\n',
  }, async (cwd) => {
    const { stdout, stderr } = await anselme(["explore", "a.ans", "--host", "host.ans"], { cwd });
    assert.match(stdout + stderr, /1 of 2/);
  }));

Deno.test("a translation may use French names wherever the story may be French", () =>
  withFiles({ "en.po": 'msgid "Salut"\nmsgstr "Hi {longueur([])}"\n' }, async (root) => {
    const faults = async (text?) => {
      const codes: string[] = [];
      const reading = { limits: defaultLimits, warn: ({ code }) => codes.push(code) };
      const entry = text && { name: "a.ans", text };
      await readTranslation(join(root, "en.po"), reading, { root, entry });
      return codes;
    };
    assert.deepEqual(await faults(), ["placeholders-differ"]);
    assert.deepEqual(await faults("si(vrai)\n\t| Salut"), ["placeholders-differ"]);
    assert.deepEqual(await faults("if(true)\n\t| Salut"), ["unknown-placeholder"]);
  }));
