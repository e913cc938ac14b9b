import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { withFiles } from "../support/cli.ts";

const RUNNER = fileURLToPath(new URL("../../scripts/conformance/main.ts", import.meta.url));

function run(files) {
  return withFiles(files, (folder) => {
    const { status, stdout } = spawnSync(Deno.execPath(), ["run", "-A", RUNNER, folder], {
      encoding: "utf8",
    });
    return { status, stdout, last: stdout.trimEnd().split("\n").at(-1) };
  });
}

const transcript = (word) =>
  `--# run #--\n--- text ---\n| {}"${word}" |\n--- return ---\n()\n--# saved #--\n{}\n`;

Deno.test("the runner passes a right transcript, and takes a file without one for a module", async () => {
  const { status, last } = await run({
    "deep/bell.ans": 'load("toll.ans"); ()',
    "deep/bell.out": transcript("Dong"),
    "toll.ans": "| Dong",
  });
  assert.deepEqual([status, last], [0, "1 passed, 0 failed"]);
});

Deno.test("the runner fails on a wrong transcript, and shows the difference", async () => {
  const { status, stdout, last } = await run({
    "bell.ans": "| Dong",
    "bell.out": transcript("Ding"),
  });
  assert.deepEqual([status, last], [1, "0 passed, 1 failed"]);
  assert.match(stdout, /^-\| \{\}"Ding" \|\n\+\| \{\}"Dong" \|$/m);
});

Deno.test("the runner fails on an empty folder", async () => {
  const { status, last } = await run({});
  assert.deepEqual([status, last], [1, "0 passed, 1 failed"]);
});
