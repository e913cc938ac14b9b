import assert from "node:assert/strict";
import fc from "fast-check";
import { commands } from "../../../cli/commands/table.ts";
import { dispatch } from "../../../cli/frame/arguments.ts";
import { defineCommand } from "../../../cli/frame/command.ts";
import { parseAndRun } from "../../../cli/frame/commander.ts";
import { commonOptions, listOption, textOption } from "../../../cli/frame/options.ts";
import { defaultLimits, limitSlug, version } from "../../../mod.ts";
import { anselme, ROOT, start, withFiles } from "../../support/cli.ts";

async function received(parse, words: string[]) {
  let seen;
  const command = defineCommand({
    summary: "",
    arguments: { "<files...>": "" },
    options: {
      ...commonOptions,
      out: textOption("-o, --output <file>", ""),
      globs: listOption("--include <glob>", ""),
    },
    examples: [],
    run: (args, options) => (seen = { args, options }, 0),
  });
  await parse({ probe: () => Promise.resolve({ command }) }, ["probe", ...words]);
  return seen;
}

Deno.test("a command gets the same from the plain reader as from commander", async () => {
  const piece = fc.constantFrom(
    ...["b.ans", "-", "--json", "--seed 7", "--seed=8", "--choose 1,2", "-o x", "--output -"]
      .concat("--include a", "--stdlib frFR", "--locale pt_br", "--max-steps 9", "-o <file>"),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 5 }), async (pieces) => {
      const words = ["a.ans", ...pieces.flatMap((text) => text.split(" "))];
      const expected = await received(parseAndRun, words);
      assert.ok(expected);
      assert.deepEqual(await received(dispatch, words), expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("each limit has a flag", async () => {
  for (const limit of Object.keys(defaultLimits)) {
    const { options } = await received(dispatch, ["a.ans", `--max-${limitSlug(limit)}`, "12"]);
    assert.deepEqual(options.limits, { ...defaultLimits, [limit]: 12 });
  }
});

Deno.test("the help lists every command, and each has its own with an example", async () => {
  const target = "binary";
  const { code, stdout } = await anselme(["--help"], { target });
  assert.equal(code, 0);
  for (const name of Object.keys(commands)) {
    assert.match(stdout, new RegExp(`^  ${name} `, "m"));
    const help = await anselme([name, "--help"], { target });
    assert.match(help.stdout, new RegExp(`Examples?:\n[^]*anselme ${name}`), name);
  }
  assert.equal((await anselme(["--version"], { target })).stdout, `${version}\n`);
});

Deno.test("wrong usage exits with 2 and says what was expected", async () => {
  const cases: [string[], RegExp][] = [
    [[], /Usage: anselme/],
    [["rn"], /Did you mean run/],
    [["constructor"], /unknown command/],
    [["run"], /nothing to run/],
    [["run", "a.ans", "-e", "1"], /not both/],
    [["run", "a.ans", "b.ans"], /too many arguments/],
    [["play"], /No file is named/],
    [["new"], /missing required argument/],
    [["run", "-e", "1", "--sed", "1"], /Did you mean --seed/],
    [["run", "-e", "1", "--seed"], /argument missing/],
    [["run", "-e", "1", "--seed", "1.5"], /whole number from 0 up/],
    [["run", "-e", "1", "--choose", "1,0"], /option numbers from 1 up/],
    [["run", "-e", "1", "--stdlib", "de"], /one of: enUS, frFR/],
    [["run", "-e", "1", "--locale", "no such"], /language tag/],
    [["run", "-e", "1", "--max-steps", "0"], /whole number from 1 up/],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await anselme(args, { target: "binary" });
    assert.deepEqual([code, stdout], [2, ""], args.join(" "));
    assert.match(stderr, message);
  }
});

Deno.test("option numbers may have commas between them, or the spaces that PowerShell leaves", () => {
  const { parse } = commonOptions.choose;
  for (const text of ["1,3,12", "1 3 12", " 1, 3 ,12 ", "1,3 12"]) {
    assert.deepEqual(parse(text, undefined), [1, 3, 12]);
  }
  for (const text of ["1,,2", "1,", "1 0", "1 x"]) {
    assert.throws(() => parse(text, undefined), /option numbers/);
  }
});

Deno.test("a file in first place is played", () =>
  withFiles({ "a.ans": "| Hello.\n" }, async (cwd) => {
    assert.equal((await anselme(["a.ans", "--seed", "1"], { cwd })).stdout, "Hello.\n");
  }));

Deno.test("a fault of the program's own is one message, without a stack trace", () => {
  const program = `import { runProcess } from "${ROOT}cli/frame/process.ts";
    runProcess(() => new Promise(() => setTimeout(() => null.boom)));`;
  return withFiles({ "fault.ts": program }, async (cwd) => {
    const { code, stderr } = await start([Deno.execPath(), "run", "-A", "-q", "fault.ts"], { cwd })
      .outcome;
    assert.equal(code, 1);
    assert.match(stderr, /^error: Anselme failed unexpectedly: .*boom.*\nhint: .*\n$/);
  });
});
