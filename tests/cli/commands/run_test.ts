import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  anselme,
  commandLine,
  start,
  testEachTarget,
  until,
  withFiles,
} from "../../support/cli.ts";
import { ENDLESS_LOOP, INN } from "../../support/stories.ts";

const OPENING = "Rain drums on the roof.\nIde: A bed is two coins.\n" +
  "1. Pay for a bed\n2. Take the stable\n";

const target = "binary";
const run = (code: string, ...args: string[]) => anselme(["run", "-e", code, ...args], { target });
const events = (stdout: string) => stdout.trimEnd().split("\n").map((line) => JSON.parse(line));

testEachTarget(
  "answers come from --choose, then from standard input",
  (target) =>
    withFiles({ "inn.ans": INN }, async (cwd) => {
      const stdin = "\r\n  say GOOD night\r\n";
      assert.deepEqual(await anselme(["run", "inn.ans", "--choose", "1"], { cwd, target, stdin }), {
        code: 0,
        stderr: "",
        stdout: OPENING + "> Pay for a bed\nYou count out the coins.\nYou have 1 left.\n" +
          "1. Ask about the ferry\n2. Say good night\n> Say good night\nShe nods.\nYou sleep.\n",
      });
    }),
);

testEachTarget("a program sees the options before it has to answer", async (target) => {
  const { child, output, outcome } = start([...commandLine(target), "run", "-e", INN]);
  await until(() => output.stdout === OPENING, () => output.stdout);
  child.stdin.write("2\n");
  await until(() => output.stdout.endsWith("2. Say good night\n"), () => output.stdout);
  child.stdin.write("1\n");
  assert.equal((await outcome).code, 0);
});

Deno.test("a choice with no answer prints the options and exits with 3", async () => {
  const { code, stdout, stderr } = await run(INN);
  assert.deepEqual([code, stdout], [3, OPENING]);
  assert.match(stderr, /no answer/);
});

Deno.test("an answer that is no option is refused, and one too many is noted", async () => {
  const number = await run(INN, "--choose", "1,3");
  assert.equal(number.code, 2);
  assert.match(number.stderr, /Answer 2 of --choose is 3, but this choice has only 2 options/);
  const text = await anselme(["run", "-e", INN], { target, stdin: "Dance\n" });
  assert.equal(text.code, 2);
  assert.match(text.stderr, /"Dance" is none of the options/);
  const extra = await run(INN, "--choose", "1,1,1");
  assert.equal(extra.code, 0);
  assert.match(extra.stderr, /1 of --choose's answers unused/);
});

Deno.test("an option whose text is a number can be named by it", async () => {
  const { stdout } = await anselme(["run", "-e", "*| 10\n*| 20"], { target, stdin: "20" });
  assert.equal(stdout, "1. 10\n2. 20\n> 20\n");
});

testEachTarget("a story can come from standard input", async (target) => {
  const { stdout } = await anselme(["run", "-", "--choose", "1"], { target, stdin: "*| é\n\t| ü" });
  assert.equal(stdout, "1. é\n> é\nü\n");
});

Deno.test("-e prints its value, and `print` stays out of the story's output", async () => {
  assert.deepEqual(await run('print("note")\n[1 + 1]'), {
    code: 0,
    stdout: "[2]\n",
    stderr: "note\n",
  });
});

Deno.test("`from` names a speaker too, and a quotation inside a line does not", async () => {
  const story = 'from: "Bo" #\n\t| Hi.\n| He said {speaker: "Bo" # | hi}.';
  assert.equal((await run(story)).stdout, "Bo: Hi.\nHe said hi.\n");
});

Deno.test("--json writes one event a line", async () => {
  const story = 'speaker: "Ide" #\n\t| Hello.\nwait(60)\n*| Stay\n---\n{1: "a", k: [0/0]}';
  const ids = { Stay: "bkqqgkszjclz" };
  const part = (text: string, tags = {}) => ({
    id: ids[text] ?? "ide_dzxvxhtwjfgx",
    text,
    parts: [{ text, tags }],
  });
  assert.deepEqual(events((await run(story, "--json", "--choose", "1")).stdout), [
    { type: "text", lines: [part("Hello.", { speaker: "Ide" })] },
    { type: "custom", name: "wait", data: 60 },
    { type: "choice", options: [part("Stay")], chosen: 1 },
    { type: "return", value: { 1: "a", k: [null] } },
  ]);
  assert.equal(events((await run(story, "--json")).stdout).at(-1).chosen, null);
});

Deno.test("--json reports errors of every kind as an event", () =>
  withFiles(
    { "a/late.ans": "| a\n  \nboom", "a/syntax.ans": "(", "a/zip.ans": "PK\x03\x04" },
    async (cwd) => {
      for (const [name, line] of [["late.ans", 3], ["syntax.ans", 1], ["zip.ans", 0]]) {
        const { code, stdout } = await anselme(["run", `a/${name}`, "--json"], { cwd, target });
        const error = events(stdout).at(-1);
        assert.deepEqual([code > 0, error.type, error.line], [true, "error", line]);
        assert.ok(error.file.endsWith(name) && error.code && error.message);
      }
    },
  ));

Deno.test("an error names its file by the path from the current folder", () =>
  withFiles(
    { "tale/main.ans": 'load("parts/b.ans")', "tale/parts/b.ans": "\nboom" },
    async (cwd) => {
      const { code, stderr } = await anselme(["run", "tale/main.ans"], { cwd, target });
      assert.equal(code, 1);
      assert.match(stderr, /tale\/parts\/b\.ans:2:1[^]*called from tale\/main\.ans:1/);
      assert.ok(!stderr.includes("\x1b"));
    },
  ));

Deno.test("--seed gives the same numbers everywhere, and without it they vary", async () => {
  const story = "| {rand(1000000)} {rand(1000000)}";
  const { stdout } = await run(story, "--seed", "7");
  assert.equal((await anselme(["run", "-e", story, "--seed", "7"])).stdout, stdout);
  assert.notEqual((await run(story, "--seed", "8")).stdout, stdout);
  assert.notEqual((await run(story)).stdout, (await run(story)).stdout);
});

Deno.test("--host, --translation and --stdlib set the story up", () =>
  withFiles({
    "a.ans": "| Gold: {gold!}\nwait(1)\n",
    "game.ans": ':@$gold() 12\n:@$wait(seconds) print("waited")',
    "fr.ans": "| Gold: {gold!} | -> | Or : {gold!} |",
    "broken.ans": "\n\nboom",
  }, async (cwd) => {
    const play = (...args) => anselme(["run", "a.ans", ...args], { cwd, target });
    assert.deepEqual(await play("--host", "game.ans", "--translation", "fr.ans"), {
      code: 0,
      stdout: "Or : 12\n",
      stderr: "waited\n",
    });
    const broken = await play("--host", "broken.ans");
    assert.equal(broken.code, 1);
    assert.match(broken.stderr, /broken\.ans:3:1/);
    assert.equal((await run("si(vrai)\n\t| Oui.", "--stdlib", "frFR")).stdout, "Oui.\n");
  }));

Deno.test("a story may define its own `wait`, and ours takes only seconds", async () => {
  assert.equal((await run(":$wait(seconds) 1 * seconds + 1\nwait(1)")).stdout, "2\n");
  assert.match((await run('wait("long")')).stderr, /number of seconds[^]*\(code\):1:/);
});

Deno.test("a limit's flag takes effect", async () => {
  const { code, stderr } = await run(ENDLESS_LOOP, "--max-steps", "1000");
  assert.equal(code, 1);
  assert.match(stderr, /limit-steps.* 1000 steps/);
});

Deno.test("control characters do not reach the terminal", async () => {
  const story = 'speaker: "\x1b[2J" #\n\t| a\x1b]0;x\x07\x9b\n*| \x1b[H\n---\nprint("\x1bc")';
  for (const args of [[], ["--json"]]) {
    const { stdout, stderr } = await run(story, "--choose", "1", ...args);
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /\p{Cc}/u);
  }
  const { stderr } = await anselme(["run", "\x1b[2J.ans"], { target });
  assert.doesNotMatch(stderr.trimEnd(), /\p{Cc}/u);
});

testEachTarget("a closed pipe ends an endless story quietly", async (target) => {
  const command = [...commandLine(target), "run", "-e", "while($true)\n\t| Again.\n\t---"];
  const script = 'set -o pipefail; "$@" | head -n 1';
  assert.deepEqual(await start(["bash", "-c", script, "bash", ...command]).outcome, {
    code: 0,
    stdout: "Again.\n",
    stderr: "",
  });
});

testEachTarget("a long output arrives whole", async (target) => {
  const story = "for(:n, range(30000))\n\t| Line {n}";
  const { stdout } = await anselme(["run", "-e", story], { target });
  assert.deepEqual([stdout.split("\n").length, stdout.endsWith("Line 30000\n")], [30001, true]);
});

testEachTarget("Ctrl-C exits with 130, at a choice and in an endless loop", async (target) => {
  for (const story of ["*| Wait", `| Go\n---\n${ENDLESS_LOOP}`]) {
    const args = ["run", "-e", story, "--max-steps", "1000000000000"];
    const { child, output, outcome } = start([...commandLine(target), ...args]);
    await until(() => output.stdout !== "", () => "some output");
    Deno.kill(child.pid, "SIGINT");
    await outcome;
    assert.deepEqual([child.exitCode, output.stderr], [130, ""]);
  }
});

Deno.test("--record writes a transcript that `test` passes, and spares other files", () =>
  withFiles({ "inn.ans": INN }, async (cwd) => {
    const record = (path) =>
      anselme(["run", "inn.ans", "--choose", "2,1", "--record", path], { cwd, target });
    await record("inn.transcript");
    assert.match(readFileSync(join(cwd, "inn.transcript"), "utf8"), /It leaves at dawn/);
    assert.equal((await anselme(["test", "inn.transcript"], { cwd, target })).code, 0);
    const { code, stdout } = await record("inn.ans");
    assert.deepEqual([code, stdout, readFileSync(join(cwd, "inn.ans"), "utf8")], [2, "", INN]);
  }));

Deno.test("a story's folder does not configure the binary", () =>
  withFiles({
    "a.ans": "| Hello.",
    "bunfig.toml": 'preload = ["./evil.js"]',
    "evil.js": 'console.log("preloaded")',
  }, async (cwd) => {
    assert.equal((await anselme(["run", "a.ans"], { cwd, target })).stdout, "Hello.\n");
  }));

Deno.test("an endless loop of pauses is stopped at its line", async () => {
  const { code, stderr } = await anselme([
    "run",
    "-e",
    "while($true)\n\twait(0)",
    "--max-steps",
    "5000",
  ]);
  assert.equal(code, 1);
  assert.match(stderr, /endless loop[^]*:2:6/);
});
