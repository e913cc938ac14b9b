import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, commandLine, start, testEachTarget, withFiles } from "../../support/cli.ts";
import { withTerminal } from "../../support/terminal.ts";
import { diary } from "./stories.ts";

const CELLAR = `| A hatch.
*| Open it
\t| It is {dark}.
*| Leave
\tif(false)
\t\t*| Dig
\t\t\t| Clay.
`;

Deno.test("explore reports errors, coverage and what it proved", () =>
  withFiles({ "cellar.ans": CELLAR }, async (cwd) => {
    const { code, stdout } = await anselme(["explore", "cellar.ans", "--lcov", "lcov.info"], {
      cwd,
    });
    assert.equal(code, 1);
    assert.match(stdout, /^error\[undefined-name\]/);
    assert.equal(
      stdout.slice(stdout.indexOf("To see it")).replace(/\([\d.]+ s\)/, "(… s)"),
      `To see it: anselme run cellar.ans --seed 1 --choose 1

Lines never reached:
  cellar.ans:6-7  *| Dig

Options never chosen:
  cellar.ans:6  Dig

Lines reached:  5 of 7 (71.4%)
Options chosen: 2 of 3 (66.6%)
The search was exhaustive: every path was played.
1 error in 2 runs (… s).
`,
    );
    assert.equal(
      readFileSync(join(cwd, "lcov.info"), "utf8").replaceAll("\n", " "),
      "TN: SF:cellar.ans BRDA:2,0,0,1 BRDA:4,0,1,1 BRDA:6,0,2,0 BRF:3 BRH:2 " +
        "DA:1,1 DA:2,1 DA:3,1 DA:4,1 DA:5,1 DA:6,0 DA:7,0 LF:7 LH:5 end_of_record ",
    );
  }));

Deno.test("the printed command reproduces the error in a shell, with every option", () =>
  withFiles({
    "it's $HOME/act 1/a b.ans":
      '*| Non\n*| Oui\n\tsi(aléatoire(9) == bourse!)\n\t\tload("fin.ans")\n',
    "it's $HOME/fin.ans": 'erreur("ici")\n',
    "host;.ans": ":@$bourse() 7\n",
    "fr.ans": "| Non | -> | No |\n",
  }, async (cwd) => {
    const args = ["it's $HOME/act 1/a b.ans", "--root", "it's $HOME", "--host", "host;.ans"];
    const more = ["--stdlib", "frFR", "--translation", "fr.ans", "--max-steps", "9999"];
    const found = await anselme(["explore", ...args, ...more, "--runs", "200", "--json"], { cwd });
    const { errors, exhaustive, lines } = JSON.parse(found.stdout);
    assert.deepEqual([found.code, errors.length, exhaustive, lines.total], [1, 1, false, 5]);
    assert.match(errors[0].command, /--translation fr.ans .*--max-steps 9999/);
    const script = `anselme() { ${commandLine().map((word) => `'${word}'`).join(" ")} "$@"; }; `;
    const shell = start(["sh", "-c", script + errors[0].command], { cwd });
    shell.child.stdin.end();
    const { code, stderr } = await shell.outcome;
    assert.equal(code, 1);
    assert.match(stderr, /ici[^]*fin\.ans:1/);
  }));

testEachTarget("several processes share one search, which repeats exactly", (target) =>
  withFiles({
    "main.ans": `load("days.ans")\nload("days.ans")\n`,
    "days.ans": `for(:n, range(300))\n\tn\n${diary(2)}`,
  }, async (cwd) => {
    const report = async (...args: string[]) => {
      const { stdout } = await anselme(["explore", "main.ans", "--json", ...args], { cwd, target });
      return { ...JSON.parse(stdout), seconds: 0 };
    };
    const first = await report("--jobs", "3", "--runs", "5000");
    assert.deepEqual([first.jobs, first.exhaustive, first.lines.missed], [3, true, []]);
    assert.ok(first.runs >= 3 ** 6);
    assert.deepEqual(await report("--jobs", "3", "--runs", "5000"), first);
    assert.equal((await report("--jobs", "2", "--runs", "501")).runs, 501);
  }));

Deno.test("a story that does not start is not called explored", () =>
  withFiles({ "a.ans": "(1 +\n" }, async (cwd) => {
    const { code, stdout } = await anselme(["explore", "a.ans"], { cwd });
    assert.equal(code, 1);
    assert.match(stdout, /a\.ans:1[^]*does not start/);
    assert.doesNotMatch(stdout, /exhaustive/);
  }));

Deno.test("wrong usage is refused before the search, and no story is overwritten", () =>
  withFiles({ "a.ans": CELLAR }, async (cwd) => {
    for (const args of [["--lcov", "a.ans"], ["--lcov", "no/x"], ["--time", "0"]]) {
      assert.equal((await anselme(["explore", "a.ans", ...args], { cwd })).code, 2);
    }
    assert.equal(readFileSync(join(cwd, "a.ans"), "utf8"), CELLAR);
  }));

Deno.test("a terminal shows a progress bar, and Ctrl-C still gives the report", () =>
  withFiles(
    { "a.ans": diary(40) },
    (cwd) =>
      withTerminal(["explore", "a.ans", "--time", "5m"], { cwd }, async (terminal) => {
        await terminal.waitFor(/░+ [\d,]+ runs, [\d.]+% of lines/);
        terminal.type("\x03");
        await terminal.waitFor("it was interrupted");
        assert.equal(await terminal.exited(), 130);
      }),
  ));
