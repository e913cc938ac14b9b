import assert from "node:assert/strict";
import { anselme, ROOT, withFiles } from "../support/cli.ts";

const run = (files: Record<string, string>, ...args: string[]) =>
  withFiles(files, (cwd) => anselme(["check", ...args], { cwd }));

async function found(files: Record<string, string>, ...args: string[]) {
  const { stdout } = await run(files, "--json", ...args);
  return stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line))
    .map(({ file, line, code }) => `${file}:${line} ${code}`);
}

Deno.test("check: a sound story, which may use `wait`, and is not run", async () => {
  const result = await run({ "a.ans": 'print("ran")\nwait(2)\n| Hello.' }, "--strict", "a.ans");
  assert.deepEqual(result, {
    code: 0,
    stdout: "",
    stderr: "Checked 1 file: no errors, no warnings.\n",
  });
});

Deno.test("check: every fault is shown, with its line, and errors give exit 1", async () => {
  const { code, stdout, stderr } = await run({ "a.ans": ":gold = 1\n| {glod}\n1 + )\n" }, "a.ans");
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /a\.ans:2:4\n.*\| \{glod\}\n.*\^{4}\n.*did you mean `gold`/);
  assert.match(stderr, /a\.ans:3:5[^]*2 errors, no warnings/);
});

Deno.test("check: warnings fail only with --strict", async () => {
  const files = { "a.ans": ":spare = 1\n" };
  assert.equal((await run(files, "a.ans")).code, 0);
  assert.equal((await run(files, "--strict", "a.ans")).code, 1);
});

Deno.test("check --json: one object a line, with the call that causes the fault", async () => {
  const { code, stdout, stderr } = await run(
    { "s/a.ans": ':$f(x) x + 1\nf("a")' },
    "--json",
    "s/a.ans",
  );
  const { severity, file, line, column, message, stack } = JSON.parse(stdout);
  assert.deepEqual([code, stderr, severity, file, line, column], [
    1,
    "",
    "error",
    "s/a.ans",
    1,
    10,
  ]);
  assert.match(message, /string/);
  assert.deepEqual(stack[1], { file: "s/a.ans", line: 2, column: 2 });
});

Deno.test("check: in a folder, a loaded file is checked once, with its story", async () => {
  const files = {
    "s/common.ans": ":@$pay(n) gold -= n\n:@$broken() oops",
    "s/main.ans": ':@gold = 1\nload("part/one.ans")',
    "s/other.ans": ':@gold = 2\nload("common.ans")',
    "s/part/one.ans": 'load("common.ans")',
    "s/part/spare.ans": 'load("part/last.ans")',
    "s/part/last.ans": "typo",
    "s/notes.txt": "not a story",
  };
  assert.deepEqual((await found(files, "s")).sort(), [
    "s/common.ans:2 undefined-name",
    "s/part/last.ans:1 undefined-name",
  ]);
});

Deno.test("check: files that load each other", async () => {
  const files = { "a.ans": ':@$f() load("b.ans")\noops', "b.ans": ':@$g() load("a.ans")' };
  assert.deepEqual(await found(files, "."), ["a.ans:2 undefined-name"]);
});

Deno.test("check --host: its exports are defined, and their calls are checked", async () => {
  const files = { "game.ans": ":@$play(sound::is string) ()", "a.ans": 'play("bell")\nplay(3)' };
  assert.deepEqual(await found(files, "--host", "game.ans", "."), ["a.ans:2 no-matching-function"]);
  assert.equal((await found(files, "a.ans")).length, 2);
});

Deno.test("check --host: a syntax error in it is a diagnostic like any other", async () => {
  const files = { "game.ans": ":@$play(", "a.ans": "play(1)\n" };
  const [first, ...others] = await found(files, "--host", "game.ans", "a.ans");
  assert.match(first, /^game\.ans:1 /);
  assert.deepEqual(others, []);
});

Deno.test("check --stdlib frFR", async () => {
  assert.deepEqual(await found({ "a.ans": "si(vrai)\n\t| Oui." }, "--stdlib", "frFR", "a.ans"), []);
});

Deno.test("check: `load` stays inside the story's folder", async () => {
  const files = { "s/a.ans": 'load("../b.ans")', "b.ans": "oops" };
  assert.deepEqual(await found(files, "s/a.ans"), ["s/a.ans:1 load-failed"]);
  assert.deepEqual(await found(files, "--root", ".", "s/a.ans"), ["b.ans:1 undefined-name"]);
});

Deno.test("check: nothing to read gives exit 2", async () => {
  for (const path of ["gone.ans", "empty"]) {
    const { code, stderr } = await run({ "empty/notes.txt": "" }, path);
    assert.equal(code, 2);
    assert.ok(stderr.includes(path), stderr);
  }
});

Deno.test("check: a chapter that is checked alone is told which story loads it", async () => {
  const files = { "main.ans": ':@oil = 1\nload("parts/tower.ans")', "parts/tower.ans": "| {oil}" };
  assert.match((await run(files, "parts/tower.ans")).stderr, /\nmain\.ans loads this file/);
  assert.equal((await run(files, "main.ans")).code, 0);
  const indirect = {
    ...files,
    "a.ans": '// load("parts/tower.ans")',
    "main.ans": ':@oil = 1\n:next = "parts/tower.ans"\nload(next)',
  };
  assert.match((await run(indirect, "parts/tower.ans")).stderr, /\nmain\.ans loads this file/);
});

Deno.test("check: the examples are sound, given their games' functions", async () => {
  const { code, stderr } = await anselme(["check", "--strict", "examples"], { cwd: ROOT });
  assert.equal(code, 0, stderr);
});
