import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeIn, readPage } from "../../scripts/manual.ts";
import { anselme, commandLine, start, testEachTarget, until, withFiles } from "../support/cli.ts";
import { INN } from "./support.ts";

async function repl(lines, { args = [], ...launch } = {}) {
  const outcome = await anselme(["repl", ...args], { stdin: lines.join("\n"), ...launch });
  return { ...outcome, shown: outcome.stdout.split("\n").slice(0, -1) };
}

testEachTarget(
  "piped input prints each result, and definitions stay and are replaced",
  async (target) => {
    const { shown, code } = await repl([
      ":x = 2",
      ":$f(n::is number)",
      "  n * x",
      ':$f(s::is string) "{s}!"',
      "f(3)",
      ":x = 5",
      ":$f(n::is number) n + x",
      '[f(3), f("a")]',
      "| Hi | -> | Salut",
      "| Hi",
      'persist("k") = 1',
      'persist("k")',
      ".exit",
      "9",
    ], { target });
    assert.deepEqual([shown, code], [["6", '[8, "a!"]', "Salut", "1"], 0]);
  },
);

Deno.test("an error costs only its own statement, and shows in the exit code", async () => {
  const { shown, stderr, code } = await repl([
    ":x = 1",
    "if(true)",
    "\tx = 2",
    "\t| Never shown.",
    "\tnope",
    "(1 +",
    "",
    ".frob",
    ".load missing.ans",
    ".help inzert",
    "| x is {x}",
  ]);
  assert.deepEqual([shown, code], [["x is 2"], 1]);
  assert.match(
    stderr,
    /\(input 2\):4:2[^]*never closed[^]*`\.frob`[^]*missing\.ans[^]*mean `insert`/,
  );
});

Deno.test("a piped script plays as it would from a file", async () => {
  const piped = await repl([INN], { args: ["--choose", "1,2"] });
  const run = await anselme(["run", "-", "--choose", "1,2"], { stdin: INN });
  assert.match(run.stdout, /She nods[^]*A long night/);
  assert.deepEqual([piped.stdout, piped.stderr], [run.stdout, ""]);
});

Deno.test("strings, comments and texts may go on over lines", async () => {
  const { shown } = await repl([
    '"a',
    "",
    'b"',
    "1 /* c",
    "",
    "d */ + 1",
    "| e\\",
    "f",
    "[1,",
    "2]",
  ]);
  assert.deepEqual(shown, ['"a\\n\\nb"', "2", "e", "f", "[1, 2]"]);
});

Deno.test("a choice takes the next line as its answer, and stops the input without one", async () => {
  const { shown, code } = await repl(["*| A", "*| B", "\t| b", "", "2", "*| C", "---", "1 + 1"]);
  assert.deepEqual([shown, code], [["1. A", "2. B", "> B", "b", "1. C"], 3]);
});

Deno.test("with a file, all its names are in reach and its scenes are still unplayed", () =>
  withFiles({ "tale/inn.ans": INN }, async (cwd) => {
    const input = [".vars", "inn!", "Pay", "double(gold)", ".type double(gold)", ".reset", "gold"];
    const { shown, stderr } = await repl(input, { cwd, args: ["tale/inn.ans"] });
    assert.deepEqual(shown, [
      "A wet night.",
      ...["gold = 10", 'bag = *["rope", "lamp"]', "inn = (a script)", "double(n)"],
      ...["You have 10 coins.", "1. Pay", "2. Leave", "> Pay", "She nods.", "18", "number"],
      ...["A wet night.", "10"],
    ]);
    assert.match(stderr, /^The story from tale.inn\.ans:21 on was not played/);
  }));

Deno.test("an error in the file is shown at its line, and the rest is still in reach", () =>
  withFiles({ "a.ans": ":a = 1\n\n:b = nope\n:c = 3" }, async (cwd) => {
    const { shown, stderr } = await repl(["a + c"], { cwd, args: ["a.ans"] });
    assert.deepEqual(shown, ["4"]);
    assert.match(stderr, /a\.ans:3:6/);
  }));

Deno.test("a program can talk to it line by line, and files are read afresh", () =>
  withFiles({ "my lib.ans": ":@n = 1" }, async (cwd) => {
    const { child, output, outcome } = start([...commandLine(), "repl"], { cwd });
    child.stdin.write('load("my lib.ans").n\n');
    await until(() => output.stdout === "1\n", () => JSON.stringify(output));
    writeFileSync(join(cwd, "my lib.ans"), ":@n = 2");
    child.stdin.end('load("my lib.ans").n\n.load my lib.ans\nn + 1\n');
    assert.equal((await outcome).stdout, "1\n2\n3\n");
  }));

Deno.test("help explains commands, functions, operators and modules", async () => {
  const { stdout } = await repl([
    ".help",
    ".help insert",
    ".help %",
    ".help std:scene",
    ".help menu",
    ".help all",
  ]);
  for (
    const expected of [
      /^\.type expression +tell/m,
      /^insert\(l::is list, i::is number, value\)\n {2}Adds an item/m,
      /^_%_\(a::is number, b::is number\)$/m,
      /^go to +\w/m,
      /^ {2}From std:story: load\("std:story"\)\.import all!$/m,
      /^Containers\n.*to tuple/m,
    ]
  ) assert.match(stdout, expected);
  const french = await repl([".help longueur"], { args: ["--stdlib", "frFR"] });
  assert.match(french.stdout, /^longueur\(s::is string\)$[^]*number of items/m);
});

Deno.test("control characters in values and names do not reach the terminal", async () => {
  const { stdout } = await repl([':a\x1bb = "\x1b[2J"', "a\x1bb", ".vars"]);
  assert.match(stdout, /\[2J/);
  assert.ok(!stdout.includes("\x1b"));
});

Deno.test("the examples in the manual show what they say", async () => {
  const page = readPage("docs/repl.md");
  const [typed, piped] = codeIn("docs/repl.md", "text").map((code) => code.trimEnd().split("\n"));
  const isInput = (row) => /^(ans>|\.\.\.)/.test(row);
  const inputs = typed.filter(isInput).map((row) => row.slice("ans> ".length));
  assert.deepEqual((await repl(inputs)).shown, typed.filter((row) => !isInput(row)));
  const words = /printf '%s\\n' '(.*)' \| anselme repl/.exec(page)[1].split("' '");
  assert.deepEqual((await repl(words)).shown, piped);
});

Deno.test("statements are cut where the parser ends a comment or a text", async () => {
  const { shown } = await repl([
    "1",
    "// a comment ends here // 2",
    "if(true)",
    "/* a /* nested */ comment does not end the block */",
    "  3",
    "4 // no text goes on after this \\",
    "5",
    "| one\\",
    "text",
  ]);
  assert.deepEqual(shown, ["1", "2", "3", "4", "5", "one", "text"]);
});
