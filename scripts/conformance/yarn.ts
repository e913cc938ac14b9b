/**
 * Plays each `NAME.yarn` below a folder against its `NAME.testplan`. Each story without a plan is
 * a sample: its folder is imported, and must pass `check` and `explore`.
 *
 * A menu in which nothing can be taken is never shown, so a plan's `select: 0` expects none.
 */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { filesBelow } from "../../cli/io/read.ts";
import { checkStory } from "../../cli/story/check.ts";
import { openStory } from "../../cli/story/open.ts";
import { nameLike } from "../../core/tools/import/code.ts";
import { plainLine } from "../../core/tools/playing/plain_text.ts";
import { defaultLimits } from "../../core/limits.ts";
import { renderDiagnostic, State } from "../../mod.ts";

type Step = readonly [kind: string, value: string];

/** The functions of the host that the plans were written for. */
const HOST = `:@$assert(truth) if(truth != true, $error("An assertion failed."))
:@$add three operands(a, b, c) a + b + c
:@$dummy number() 1
:@$dummy bool() true
:@$dummy string() "string"
:@$get quest status(name) "InProgress"`;

const SHOWN = ["line", "option", "command", "select"];
const MAIN = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));

function runsOf(plan: string): Step[][] {
  return plan.split(/^---\s*$/m).map((run) => {
    const steps: Step[] = [];
    for (const [, kind, rest] of run.matchAll(/^\s*(\w+): *(.*?)\s*$/gm)) {
      const [, text, mark = ""] = /^`(.*)`( \[disabled\])?/.exec(rest) ?? [];
      if (kind !== "select" || rest !== "0") {
        steps.push([kind, text === undefined ? rest : text + mark]);
      } else while (steps.at(-1)![0] === "option") steps.pop();
    }
    return steps;
  });
}

function play(state: State, code: string, answers: string[], log: Step[]): void {
  state.run(code, { source: "main.ans" });
  while (state.active) {
    const event = state.step();
    if (event.type === "error") assert.fail(renderDiagnostic(event.error));
    if (event.type === "text") {
      for (const line of event.lines) log.push(["line", plainLine(line)]);
    }
    if (event.type !== "choice") continue;
    for (const option of event.options) {
      log.push(["option", plainLine(option) + (option.disabled ? " [disabled]" : "")]);
    }
    const answer = answers.shift() ?? assert.fail(`The plan has no answer after ${log.at(-1)}`);
    log.push(["select", answer]);
    event.options[Number(answer) - 1].choose();
  }
}

async function followPlan(path: string, plan: string): Promise<void> {
  const story = await openStory(path, { limits: defaultLimits, seed: 1, warn: () => {} });
  assert.deepEqual(checkStory(story).filter(({ severity }) => severity === "error"), []);
  const log: Step[] = [];
  const print = (text: string): void => void log.push(["command", text.slice(2, -2)]);
  const state = new State({ ...story.stateOptions(), print });
  const isReplaced = (line: string): boolean => HOST.includes(`${line.split("(")[0]}(`);
  const standIns = story.host?.text.split("\n").filter((line) => !isReplaced(line)) ?? [];
  state.eval([HOST, ...standIns].join("\n"));
  play(state, story.entry.text.replace(/^start\(.*/m, ""), [], log);
  // The plans were written for a runner that leaves nothing to chance.
  const pickBy = (mode: string): void => {
    if (state.defined("saliency")) {
      state.set("saliency", mode.replace(/ly_seen$/, "").replaceAll("_", " "));
    }
  };
  pickBy("best_least_recent");
  for (const steps of runsOf(plan)) {
    const valuesOf = (wanted: string): string[] =>
      steps.filter(([kind]) => kind === wanted).map(([, value]) => value);
    valuesOf("saliency").forEach(pickBy);
    for (const [name, value] of valuesOf("set").map((step) => step.split(/\s*=\s*/))) {
      state.set(nameLike(name), JSON.parse(value));
    }
    play(state, `start("${valuesOf("node")[0] ?? "Start"}")`, valuesOf("select"), log);
    const expected = steps.filter(([kind]) => SHOWN.includes(kind))
      .map(([kind, value], at) => [kind, value === "*" ? log[at]?.[1] : value]);
    assert.deepEqual(log.splice(0), expected);
  }
}

function trySample(folder: string): void {
  const output = mkdtempSync(join(tmpdir(), "yarn-"));
  const explore = ["explore", "--runs", "100", "--jobs", "1"];
  try {
    for (
      const args of [["import", folder, "-o", output], ["check", output], [...explore, output]]
    ) {
      const command = ["run", "--allow-all", "--no-check", MAIN, ...args];
      const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
      assert.equal(status, 0, `${args[0]}: ${stdout}${stderr}`);
    }
  } finally {
    rmSync(output, { recursive: true });
  }
}

const [suite, pattern = ""] = process.argv.slice(2);
const files = filesBelow(suite);
const cases = new Map<string, () => void | Promise<void>>();
for (
  const path of files.filter((each) => each.endsWith(".yarn") && new RegExp(pattern).test(each))
) {
  const plan = path.replace(/yarn$/, "testplan");
  if (files.includes(plan)) cases.set(path, () => followPlan(path, readFileSync(plan, "utf8")));
  else cases.set(dirname(path), () => trySample(dirname(path)));
}
let failed = 0;
for (const [name, verify] of cases) {
  try {
    await verify();
  } catch (error) {
    failed++;
    console.log(
      `FAIL ${name}\n${
        error instanceof assert.AssertionError ? error.message : (error as Error).stack
      }`,
    );
  }
}
console.log(`${cases.size - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 && cases.size > 0 ? 0 : 1;
