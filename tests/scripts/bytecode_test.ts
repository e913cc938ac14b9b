import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parse } from "../../mod.ts";
import { disassemble } from "../../scripts/bytecode.ts";
import { withFiles } from "../support/cli.ts";
import { matchSnapshot } from "../support/snapshot.ts";

const SCRIPT = fileURLToPath(new URL("../../scripts/bytecode.ts", import.meta.url));

Deno.test("the dump has a chunk for each block, function and quote", () => {
  const stories = [
    ":$toll(carts, rate=2) carts * rate\nif(1 < 2)\n\t*| Pay {toll(3, rate=1)}\n\t\t#paid",
    ':&@sign::is string = $"a{1}"\n[sign, ()] & {}\nsign(1) = 2; true',
    "(:bow, :stern) = (1, 2)",
  ];
  const dumps = stories.map((story) => [story, disassemble(parse(story))]);
  matchSnapshot(new URL("bytecode.snap", import.meta.url), dumps);
});

Deno.test("an expression too deep for one chunk is followed to its end", () => {
  const dump = disassemble(parse(`0${" + 1".repeat(200)}`));
  assert.match(dump, /Evaluate +chunk 1\n/);
  assert.equal(dump.match(/ Add$/gm).length, 200);
});

Deno.test("the script dumps a file, and names what is wrong with one that it cannot", () =>
  withFiles({ "good.ans": "| Ahoy\x1b[2J", "bad.ans": "(1" }, (cwd) => {
    const run = (...args) =>
      spawnSync(Deno.execPath(), ["run", "-A", SCRIPT, ...args], { cwd, encoding: "utf8" });
    const good = run("good.ans");
    assert.equal(good.status, 0);
    assert.match(good.stdout, /line 1 +Text +\| Ahoy/);
    assert.ok(!good.stdout.includes("\x1b"));
    for (
      const [args, status, error] of [[["bad.ans"], 1, /bad\.ans:1:/], [
        ["gone.ans"],
        1,
        /^gone\.ans: /,
      ], [[], 2, /^Usage/]]
    ) {
      const result = run(...args);
      assert.equal(result.status, status);
      assert.match(result.stderr, error);
    }
  }));
