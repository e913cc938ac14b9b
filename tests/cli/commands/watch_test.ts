import assert from "node:assert/strict";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import {
  anselme,
  commandLine,
  start,
  testEachTarget,
  until,
  withFiles,
} from "../../support/cli.ts";
import { ENDLESS_LOOP, INN } from "../../support/stories.ts";
import { keys, withTerminal } from "../../support/terminal.ts";

const SECOND_CHOICE = "❯ 1. Ask about the ferry";

function watching(files: Record<string, string>, target, args: string[], body) {
  return withFiles(files, (cwd) => {
    const save = (name: string, text: string) => {
      fs.mkdirSync(dirname(join(cwd, name)), { recursive: true });
      fs.writeFileSync(join(cwd, name), text);
    };
    const launch = { cwd, target, rows: 40 };
    return withTerminal(["watch", "inn.ans", ...args], launch, (t) => body(t, save, cwd));
  });
}

/** Watches `story` with the stable taken. */
function atSecondChoice(target, body, story = INN, args = []) {
  return watching({ "inn.ans": story }, target, args, async (t, save, cwd) => {
    await t.waitFor("❯ 1. Pay for a bed");
    t.type("2\r");
    await t.waitFor(SECOND_CHOICE);
    await body(t, (text: string) => save("inn.ans", text), join(cwd, "inn.ans"));
  });
}

const goat = (verb: string, story = INN) => story.replace("goat minds", `goat ${verb}`);
const samePlace = (verb: string) =>
  new RegExp(`The goat ${verb}\\.[^]*${SECOND_CHOICE}[^]*Watching`);

testEachTarget("a save redraws the same place with the new text and the same luck", (target) => {
  const story = `| Luck {rand(1000000000)}.\n${INN}`;
  return atSecondChoice(target, async (t, save) => {
    const [luck] = t.screen().split("\n");
    save(
      goat("snores", story).replace("*| Pay", "*| Haggle\n*| Pay").replace(
        "---",
        "---\nwait(3600)",
      ),
    );
    const screen = await t.waitFor(samePlace("snores"));
    assert.ok(screen.startsWith(luck));
    assert.match(screen, /1 choice replayed/);
    assert.doesNotMatch(screen, /minds/);
    t.type("u");
    await t.waitFor("❯ 3. Take the stable");
    t.type(keys.ctrlC);
    assert.equal(await t.exited(), 130);
    assert.ok(t.isRestored());
  }, story);
});

testEachTarget(
  "it follows saves by rename, by truncation and after a removal",
  (target) =>
    atSecondChoice(target, async (t, save, path) => {
      for (const verb of ["bleats", "kicks"]) {
        fs.writeFileSync(`${path}~`, goat(verb));
        fs.renameSync(`${path}~`, path);
        await t.waitFor(samePlace(verb));
      }
      save("");
      await t.waitFor("The end.");
      save(goat("chews"));
      await t.waitFor(samePlace("chews"));
      fs.rmSync(path);
      await t.waitFor("Cannot read inn.ans");
      for (let count = 0; count < 20; count++) save(goat(`counts ${count}`));
      await t.waitFor(samePlace("counts 19"));
    }),
);

testEachTarget(
  "errors and endless loops are shown, and the choices are kept",
  (target) =>
    atSecondChoice(
      target,
      async (t, save) => {
        const faults = [["| {", "error["], ["while($true)\n\t| Again.\n\t---", "goes on and on"], [
          "boom",
          "undefined-name",
        ], [
          ENDLESS_LOOP,
          "limit-steps",
        ]];
        for (const [fault, code] of faults) {
          save(`${fault}\n${INN}`);
          await t.waitFor((screen) => screen.includes(code) && screen.includes("choices are kept"));
        }
        save(goat("is back"));
        await t.waitFor(samePlace("is back"));
      },
      INN,
      ["--max-steps", "10000"],
    ),
);

testEachTarget(
  "it stops where a chosen option is gone, until that is back",
  (target) =>
    atSecondChoice(target, async (t, save) => {
      save(INN.replace(/\*\| Take the stable\n.*\n/, ""));
      await t.waitFor(/❯ 1\. Pay for a bed[^]*"Take the stable".* no longer offered/);
      save(goat("returns"));
      await t.waitFor(samePlace("returns"));
    }),
);

Deno.test("faults in branches that were not played are listed below the prompt", () =>
  atSecondChoice("binary", async (t, save) => {
    save(INN.replace("coins -= 2", "| {coin}"));
    await t.waitFor(/❯ 1\. Ask[^]*error inn\.ans:6:5 .*`coin`[^]*`coins`/);
    t.type("1\r");
    await t.waitFor(/The end\.[^]*q quit[^]*inn\.ans:6:5/);
    save(goat("is mended"));
    assert.doesNotMatch(await t.waitFor(/is mended[^]*The end[^]*Watching/), /error/);
    t.type("r");
    await t.waitFor("❯ 1. Pay for a bed");
    t.type("q");
    assert.equal(await t.exited(), 0);
  }));

Deno.test("--fresh restarts at each save", () =>
  atSecondChoice(
    "binary",
    async (t, save) => {
      save(INN.replace("Rain", "Hail"));
      await t.waitFor(/Hail drums[^]*❯ 1\. Pay for a bed/);
    },
    INN,
    ["--fresh"],
  ));

testEachTarget("loaded files, the host script and the translation are watched too", (target) => {
  const files = { "inn.ans": "| Hello, {keeper}.\n", "game.ans": ':@keeper = "Ide"', "fr.ans": "" };
  const args = ["--host", "game.ans", "--translation", "fr.ans"];
  return watching(files, target, args, async (t, save) => {
    await t.waitFor("Hello, Ide.");
    save("game.ans", "boom");
    await t.waitFor("game.ans:1:1");
    save("game.ans", ':@keeper = "Bo"');
    await t.waitFor("Hello, Bo.");
    save("fr.ans", "| Hello, {keeper}. | -> | Salut, {keeper}. |");
    await t.waitFor("Salut, Bo.");
    save("inn.ans", 'load("new/part.ans")');
    await t.waitFor("file-not-found");
    save("new/part.ans", "| First draft.");
    await t.waitFor("First draft.");
    save("new/part.ans", "| Second draft.");
    await t.waitFor("Second draft.");
  });
});

Deno.test("with --choose it reruns like `run`", () =>
  watching({ "inn.ans": INN }, "binary", ["--choose", "2,1"], async (t, save) => {
    await t.waitFor(/The goat minds[^]*It leaves at dawn[^]*Watching/);
    save("inn.ans", goat("snores"));
    assert.doesNotMatch(await t.waitFor(/The goat snores[^]*Watching/), /minds/);
  }));

testEachTarget(
  "without a terminal it reruns, and outlives errors and endless stories",
  (target) =>
    withFiles({ "inn.ans": "| One.\nif(false)\n\tboom" }, async (cwd) => {
      const args = ["watch", "inn.ans", "--max-steps", "1000000000000"];
      const { child, output, outcome } = start([...commandLine(target), ...args], { cwd });
      const after = async (text: string, stream: string, wanted: string) => {
        fs.writeFileSync(join(cwd, "inn.ans"), text);
        await until(() => output[stream].includes(wanted), () => JSON.stringify(output));
      };
      await until(() => output.stderr.includes("Watching"), () => output.stderr);
      assert.match(output.stderr, /inn\.ans:3:2/);
      await after("(", "stderr", "unclosed-bracket");
      await after(`| Two.\n---\n${ENDLESS_LOOP}`, "stdout", "Two.");
      await after("| Three.", "stdout", "Three.");
      Deno.kill(child.pid, "SIGINT");
      const { code, stdout } = await outcome;
      assert.deepEqual([code, stdout], [130, "One.\nTwo.\nThree.\n"]);
    }),
);

Deno.test("a file that is missing from the start is a usage error", async () => {
  const { code, stderr } = await anselme(["watch", "no-such.ans"], { target: "binary" });
  assert.deepEqual([code, stderr], [2, "error: Cannot read no-such.ans: there is no such file.\n"]);
});
