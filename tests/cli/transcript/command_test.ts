import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";
import { INN } from "../../support/stories.ts";

testEachTarget(
  "a recorded run passes, fails with a diff after an edit, and is updated",
  (target) =>
    withFiles({ "story/inn.ans": INN, "tests/notes.txt": "Not a test.\n" }, async (cwd) => {
      const run = (...args: string[]) => anselme(args, { cwd, target });
      await run("run", "story/inn.ans", "--choose", "1,2", "--record", "tests/bed.log");
      assert.deepEqual(await run("test"), {
        code: 0,
        stdout: "ok      tests/bed.log\n1 transcript: 1 passed.\n",
        stderr: "",
      });

      writeFileSync(join(cwd, "story/inn.ans"), INN.replace("She nods.", "She yawns."));
      const before = readFileSync(join(cwd, "tests/bed.log"), "utf8");
      const failed = await anselme(["test", "bed.log"], { cwd: join(cwd, "tests"), target });
      assert.equal(failed.code, 1);
      assert.match(
        failed.stdout,
        /^FAILED {2}bed.log\n@@ line \d+ @@\n[^]*- \| She nods.\n\+ \| She yawns.\n/,
      );
      const { status, diff } = JSON.parse((await run("test", "--json")).stdout);
      assert.deepEqual([status, diff.includes("+ | She yawns.")], ["failed", true]);

      assert.equal((await run("test", "tests", "--update")).code, 0);
      assert.equal(
        readFileSync(join(cwd, "tests/bed.log"), "utf8"),
        before.replace("nods", "yawns"),
      );
    }),
);

Deno.test("one broken transcript does not stop the others, and none at all is wrong usage", () =>
  withFiles({
    "a.ans": "| Hi\n",
    "1.transcript": "anselme transcript 1\nstory: gone.ans\n",
    "2.transcript": "anselme transcript 1\nstory: a.ans\n| Hi\nend\n",
    "empty/.keep": "",
  }, async (cwd) => {
    const { code, stdout } = await anselme(["test"], { cwd });
    assert.equal(code, 2);
    assert.match(stdout, /FAILED {2}1.transcript\n.*gone.ans[^]*ok {6}2.transcript/);
    assert.equal((await anselme(["test", "empty"], { cwd })).code, 2);
    assert.match((await anselme(["test", "nowhere"], { cwd })).stderr, /no such file/);
  }));
