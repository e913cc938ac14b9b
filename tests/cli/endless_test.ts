/** Every command that plays unattended judges a long or endless story alike. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, commandLine, start, until, withFiles } from "../support/cli.ts";

const HEAD = "anselme transcript 1\nstory: a.ans\n";
const PAUSING = "| Hush\nwhile($true)\n\twait(0)\n";
const TALKING = "while($true)\n\t| Again\n\t---\n";
const flushes = (count) => `for(:n, range(${count}))\n\t| Line\n\t---\n`;

const lastJson = ({ stdout }) => JSON.parse(stdout.trimEnd().split("\n").at(-1));

/** What `run`, `--record`, `test` and `explore` make of a story: an error's code, or `end`. */
function verdicts(story, ...flags) {
  return withFiles({ "a.ans": story }, async (cwd) => {
    const json = async (...args) => lastJson(await anselme([...args, "--json", ...flags], { cwd }));
    const run = await json("run", "a.ans", "--record", "a.transcript");
    const transcript = readFileSync(join(cwd, "a.transcript"), "utf8");
    return {
      run: run.code ?? "end",
      record: transcript.trimEnd().split(/\s/).at(-1),
      test: (await json("test", "a.transcript")).status,
      explore: (await json("explore", "a.ans", "--runs", "1")).errors[0]?.code ?? "end",
    };
  });
}

const all = (verdict) => ({ run: verdict, record: verdict, test: "passed", explore: verdict });

Deno.test("a finite story of 150,000 flushes ends everywhere", async () => {
  assert.deepEqual(await verdicts(flushes(150_000)), all("end"));
});

Deno.test("an endless `wait(0)` is an `endless-loop` everywhere", async () => {
  assert.deepEqual(await verdicts(PAUSING), all("endless-loop"));
});

Deno.test("the bound on pauses in a row is the same everywhere", async () => {
  const pauses = (count) =>
    verdicts(`for(:n, range(${count}))\n\twait(0)\n`, "--max-steps", "5000");
  assert.deepEqual([await pauses(50), await pauses(51)], [all("end"), all("endless-loop")]);
});

Deno.test("heavy work between flushes is no endless loop", async () => {
  const story = "for(:a, range(1200))\n\tfor(:b, range(100))\n\t\tb\n\t| Line\n\t---\n";
  assert.deepEqual(await verdicts(story, "--max-steps", "50000"), all("end"));
});

Deno.test("past the bound on text, a story that ends is still run, recorded and tested", async () => {
  assert.deepEqual(await verdicts(flushes(500), "--max-steps", "5000"), all("end"));
  assert.deepEqual(await verdicts(flushes(501), "--max-steps", "5000"), {
    ...all("end"),
    explore: "endless-loop",
  });
});

Deno.test("`run` warns of a loop that talks, and goes on", async () => {
  const args = ["run", "-e", TALKING, "--max-steps", "5000"];
  const { child, output, outcome } = start([...commandLine(), ...args]);
  await until(() => output.stdout.length > 100_000 && output.stderr !== "", () => output.stderr);
  child.kill();
  assert.deepEqual((await outcome).stderr.match(/^\w+\[.*?\]/gm), ["warning[endless-loop]"]);
});

Deno.test("transcripts of endless loops, as version 0.1.0 wrote them, pass", async () => {
  for (
    const [story, steps, lines] of [
      [TALKING, 9000, "| Again\n".repeat(20)],
      [TALKING, 1000, "| Again\n".repeat(11)],
      [PAUSING, 9000, "| Hush\n"],
    ]
  ) {
    const transcript = `${HEAD}max-steps: ${steps}\n${lines}error endless-loop\n`;
    await withFiles({ "a.ans": story, "a.transcript": transcript }, async (cwd) => {
      const { code, stdout } = await anselme(["test"], { cwd });
      assert.equal(code, 0, stdout);
    });
  }
});
