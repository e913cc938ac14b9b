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
import { ENDLESS_LOOP, INN, SCENES } from "../../support/stories.ts";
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

Deno.test("an edit further up takes effect", () =>
  atSecondChoice("binary", async (t, save) => {
    save(INN.replace("| The goat minds.", "coins += 4"));
    await t.waitFor(/You have 7 left[^]*1 choice replayed/);
  }));

testEachTarget(
  "where the choices no longer fit it keeps the place, and says so",
  (target) =>
    atSecondChoice(target, async (t, save) => {
      const edited = `*| Knock\n*| Cough\n---\n${INN}`;
      for (const option of ["Say good night", "Say good night to her"]) {
        save(edited.replace("Say good night", option));
        const screen = await t.waitFor(
          new RegExp(`2\\. ${option}\\n[^]*place and values\\s+were\\s+kept`),
        );
        assert.doesNotMatch(screen, /replayed/);
      }
      save(goat("returns"));
      await t.waitFor(/goat returns[^]*1 choice replayed/);
    }),
);

Deno.test("it stops where a chosen option is gone with the place in it, until that is back", () => {
  const story = "*| Stay\n*| Climb\n\t| A loft.\n\t*| Sleep\n";
  return watching({ "inn.ans": story }, "binary", [], async (t, save) => {
    await t.waitFor("❯ 1. Stay");
    t.type("2\r");
    await t.waitFor("❯ 1. Sleep");
    save("inn.ans", "*| Stay\n");
    await t.waitFor(/❯ 1\. Stay[^]*"Climb".* no longer offered/);
    save("inn.ans", story);
    await t.waitFor("❯ 1. Sleep");
  });
});

Deno.test("--save brings the next `watch` to the same place, by a replay", () =>
  withFiles({ "inn.ans": INN }, async (cwd) => {
    const args = ["watch", "inn.ans", "--save", "s"];
    const launch = { cwd, target: "binary" };
    await withTerminal(args, launch, async (t) => {
      await t.waitFor("❯ 1. Pay for a bed");
      t.type("1\r");
      await t.waitFor(SECOND_CHOICE);
    });
    fs.writeFileSync(join(cwd, "inn.ans"), "| {");
    await withTerminal(args, launch, async (t) => {
      await t.waitFor("error[");
      fs.writeFileSync(join(cwd, "inn.ans"), INN.replace("-= 2", "-= 3"));
      await t.waitFor(/You have 0 left[^]*❯ 1\. Ask/);
    });
    await withTerminal([...args, "--choose", "1"], launch, async (t) => {
      await t.waitFor(/leaves at dawn[^]*Watching/);
      fs.writeFileSync(join(cwd, "inn.ans"), INN.replace("dawn", "noon"));
      await t.waitFor(/You have 1 left[^]*> Ask[^]*leaves at noon[^]*Watching/);
    });
    fs.writeFileSync(join(cwd, "s"), "{}");
    await withTerminal(args, launch, async (t) => {
      assert.equal(await t.exited(), 2);
      assert.match(t.screen(), /Cannot resume from s/);
    });
    assert.match((await anselme([...args, "--fresh"], launch)).stderr, /--fresh or --save/);
  }));

Deno.test("--scene waits for a scene that is not written yet, and restarts at it", () =>
  watching({ "inn.ans": SCENES }, "binary", ["--scene", "yards"], async (t, save) => {
    await t.waitFor(/no scene named `yards`[^]*did you mean `yard`/);
    const renamed = SCENES.replaceAll('"yard"', '"yards"');
    save("inn.ans", renamed);
    await t.waitFor("❯ 1. Dig");
    t.type("\r");
    await t.waitFor("You have 4 coins");
    save("inn.ans", renamed.replace("+= 1", "+= 2"));
    await t.waitFor("You have 5 coins");
    t.type("r");
    assert.doesNotMatch(await t.waitFor("❯ 1. Dig"), /hall/);
  }));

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
