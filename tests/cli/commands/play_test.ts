import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { anselme, type Target, testEachTarget, until, withFiles } from "../../support/cli.ts";
import { ENDLESS_LOOP, fromRelease, INN, longText, MARKET } from "../../support/stories.ts";
import {
  keys,
  type TerminalLaunch,
  type TestTerminal,
  withTerminal,
} from "../../support/terminal.ts";

const FIRST_CHOICE = "❯ 1. Pay for a bed";
const SECOND_CHOICE = "❯ 1. Ask about the ferry";
const MORE = "-- more";

type Play = (args: string[], body: (terminal: TestTerminal) => Promise<void>) => Promise<void>;

/** `play` may be called several times, in one folder that holds `story` as story.ans. */
function withStory(
  story: string,
  launch: TerminalLaunch,
  body: (play: Play, cwd: string) => unknown,
) {
  return withFiles({ "story.ans": story }, async (cwd) => {
    const all = { target: "binary" as Target, cwd, ...launch };
    await body((args, use) => withTerminal(["play", "story.ans", ...args], all, use), cwd);
  });
}

function playing(story: string, launch: TerminalLaunch, body: Parameters<Play>[1], args = []) {
  return withStory(story, launch, (play) => play(args, body));
}

async function quits(terminal: TestTerminal, key = "q", code = 0) {
  terminal.type(key);
  assert.equal(await terminal.exited(), code);
  assert.ok(terminal.isRestored());
}

testEachTarget(
  "choices are made with the arrows or a number",
  (target) =>
    playing(INN, { target }, async (t) => {
      await t.waitFor("u undo · s save · r restart · q quit");
      t.type(keys.down);
      await t.waitFor("❯ 2. Take the stable");
      t.type(keys.enter);
      await t.waitFor(SECOND_CHOICE);
      await quits(t, `2${keys.enter}`);
      assert.equal(
        t.screen(),
        "Rain drums on the roof.\nIde: A bed is two coins.\n\n> Take the stable\n\n" +
          "The goat minds.\nYou have 3 left.\n\n> Say good night\n\nShe nods.\nYou sleep.\n\nThe end.",
      );
    }),
);

testEachTarget(
  "keys typed ahead all count, and a number that is no option takes none",
  (target) =>
    playing(INN, { target }, async (t) => {
      await t.waitFor(FIRST_CHOICE);
      await quits(t, "7\r12\r21\r");
      assert.match(t.screen(), /> Take the stable[^]*> Ask about the ferry/);
    }),
);

Deno.test("a menu taller than the terminal scrolls, and takes numbers of two digits", () =>
  playing("for(:n, range(40))\n\t*| Door {n}\n\t\t| Behind {n}.", { rows: 12 }, async (t) => {
    await t.waitFor(/❯ +1\. Door 1\n[^]*q quit/);
    await quits(t, "37\r");
    assert.equal(t.history(), "> Door 37\n\nBehind 37.\n\nThe end.");
  }));

testEachTarget(
  "undo goes back to the start, and undoes a restart too",
  (target) =>
    playing(INN, { target, rows: 60 }, async (t) => {
      await t.waitFor(FIRST_CHOICE);
      t.type("2\ru");
      await t.waitFor(/Undone[^]*A bed is two coins[^]*❯ 2\. Take the stable/);
      t.type("u");
      await t.waitFor("nothing to undo");
      t.type("1\rr");
      await t.waitFor(/Restarted[^]*❯ 1\. Pay for a bed/);
      t.type("u");
      await t.waitFor(/restart is undone[^]*You have 1 left[^]*❯ 1\. Ask/);
      await quits(t);
    }),
);

testEachTarget(
  "--save resumes after Ctrl-C, showing the last lines again",
  (target) =>
    withStory(INN, { target }, async (play) => {
      await play(["--save", "s"], async (t) => {
        await t.waitFor(FIRST_CHOICE);
        t.type("1\r");
        await t.waitFor(SECOND_CHOICE);
        await quits(t, keys.ctrlC, 130);
      });
      await play(["--save", "s"], async (t) => {
        await t.waitFor(/Resumed[^]*> Pay for a bed[^]*You have 1 left[^]*❯ 1\. Ask/);
        await quits(t, keys.enter);
      });
      await play(["--save", "s"], async (t) => {
        await t.waitFor(/The end\.\n\nu undo · r restart · q quit/);
        t.type("u");
        await t.waitFor(SECOND_CHOICE);
        await quits(t, keys.ctrlD);
      });
    }),
);

Deno.test("the save key picks a file of its own, and says how to go on", () =>
  withStory(INN, {}, async (play, cwd) => {
    fs.writeFileSync(join(cwd, "story.save"), "someone else's");
    await play([], async (t) => {
      await t.waitFor(FIRST_CHOICE);
      t.type(`${keys.down}s`);
      await t.waitFor(/❯ 2\.[^]*Saved to story-2\.save/);
      await quits(t, "\rq");
      assert.match(t.screen(), /--save story-2\.save/);
    });
    const { stdout } = await anselme(["play", "story.ans", "--save", "story-2.save"], { cwd });
    assert.match(stdout, /^The goat minds/);
  }));

Deno.test("a refused save is set aside only if the backup is taken", () =>
  withStory(INN, {}, async (play, cwd) => {
    await anselme(["run", "story.ans", "--save", "s", "--choose", "1"], { cwd, target: "binary" });
    fs.writeFileSync(join(cwd, "s"), '{"format');
    await play(["--save", "s"], async (t) => {
      await t.waitFor(/Cannot resume from s[^]*Go on from the backup/);
      await quits(t, "2\r", 2);
    });
    assert.equal(fs.readFileSync(join(cwd, "s"), "utf8"), '{"format');
    await play(["--save", "s"], async (t) => {
      await t.waitFor("Go on from the backup");
      t.type(keys.enter);
      await t.waitFor(FIRST_CHOICE);
    });
    assert.equal(fs.readFileSync(join(cwd, "s.refused"), "utf8"), '{"format');
  }));

Deno.test("a save that cannot be written warns, and does not end the game", () =>
  withStory(INN, {}, (play, cwd) =>
    play(["--save", "later/s"], async (t) => {
      await t.waitFor("Not saved. Cannot write later/s");
      t.type("q");
      await t.waitFor("Press q again");
      fs.mkdirSync(join(cwd, "later"));
      t.type("1\r");
      await until(() => fs.existsSync(join(cwd, "later/s")), () => "the save");
      await quits(t);
    })));

Deno.test("an error on the way to a save's place offers to start again", () =>
  withFiles({ "main.ans": MARKET.replace("gold -= price", "boom") }, async (cwd) => {
    const save = fromRelease("file.json");
    fs.writeFileSync(join(cwd, "s"), save);
    const args = ["play", "main.ans", "--save", "s"];
    await withTerminal(args, { cwd, target: "binary" }, async (t) => {
      await t.waitFor(/save is kept[^]*main\.ans:5:2[^]*Start again/);
      t.type(keys.enter);
      await t.waitFor("❯ 1. Buy a lamp");
      await quits(t);
    });
    assert.equal(fs.readFileSync(join(cwd, "s.before-update-1"), "utf8"), save);
  }));

Deno.test("after a rollback, a player who had played on picks one of the two games", () =>
  withStory(INN, {}, async (play, cwd) => {
    const run = (story, ...args) => {
      fs.writeFileSync(join(cwd, "story.ans"), story);
      return anselme(["run", "story.ans", "--save", "s", ...args], { cwd, target: "binary" });
    };
    await run(INN);
    await run(`${INN}| Dawn.`, "--choose", "2");
    fs.writeFileSync(join(cwd, "story.ans"), INN);
    const question = /back to how it was[^]*\(1 choice\)[^]*this game \(0 choices\)[^]*other game/;
    await play(["--save", "s"], async (t) => {
      await t.waitFor(question);
      await quits(t, "3\r");
    });
    await play(["--save", "s"], async (t) => {
      await t.waitFor(question);
      t.type("2\r");
      await t.waitFor(SECOND_CHOICE);
      await quits(t);
    });
    assert.match((await run(INN)).stdout, /^The goat minds/);
    assert.match((await run(`${INN}| Dawn.`)).stderr, /^Resumed where you left off\.\nStopped/);
  }));

testEachTarget(
  "long text waits for a key before anything scrolls away",
  (target) =>
    playing(`${longText(17)}*| Done`, { target, rows: 10 }, async (t) => {
      assert.match(await t.waitFor(MORE), /^Line 1\.\n[^]*Line 9\.\n-- more/);
      t.type(" ");
      assert.doesNotMatch(await t.waitFor(/Line 10\.\n[^]*Line 17\.\n+-- more/), /Done/);
      t.type(" ");
      await t.waitFor("❯ 1. Done");
      assert.doesNotMatch(t.history(), /more/);
      await quits(t);
    }),
);

Deno.test("quitting in the middle of a text skips none of it on resuming", () =>
  withStory(`| Prologue.\n---\n${longText(40)}`, { rows: 10 }, async (play) => {
    await play(["--save", "s"], async (t) => {
      await t.waitFor(MORE);
      await quits(t);
    });
    await play(["--save", "s"], async (t) => {
      await t.waitFor(MORE);
      assert.match(t.history(), /Resumed.*\n\nPrologue\.\nLine 1\./);
    });
  }));

testEachTarget(
  "`wait` pauses after the lines before it, and a key skips it",
  (target) =>
    playing("| One.\nwait(0.05)\n| Two.\nwait(3600)\n| Three.", { target }, async (t) => {
      assert.equal(await t.waitFor("Two.\n…"), "One.\nTwo.\n…");
      await quits(t, "x");
      assert.equal(t.screen(), "One.\nTwo.\nThree.\n\nThe end.");
    }),
);

testEachTarget("Ctrl-C leaves the terminal as it was, wherever it comes", async (target) => {
  for (const rest of ["*| Go", longText(50), "wait(3600)", ENDLESS_LOOP]) {
    await playing(`| Start.\n---\n${rest}`, { target }, async (t) => {
      await t.waitFor("Start.");
      await quits(t, keys.ctrlC, 130);
    }, ["--max-steps", "1000000000000"]);
  }
});

testEachTarget("lines wrap at words, in every script", (target) => {
  const story = 'speaker: "Ide" #\n\t| The ferry leaves at first light.\n' +
    "| 渡し船は夜明けに出ます。遅れないで。\n*| Wait on the quay until it comes";
  return playing(story, { target, columns: 22 }, async (t) => {
    assert.equal(
      (await t.waitFor("q quit")).split("\n").slice(0, 8).join("\n"),
      "Ide: The ferry leaves\n  at first light.\n渡し船は夜明けに出ま\nす。遅れないで。\n\n" +
        "❯ 1. Wait on the quay\n     until it comes\n",
    );
  });
});

const STYLED = 'speaker: "Ide" #\n\t| first\nfrom: "Bo" #\n\t| second\n---\n' +
  '| {bold: true # | loud} {italic: true # | soft} {color: "red" # | hot} plain\n' +
  'color: "31m\x1b[2J" #\n\t| sly\x1b[2J\n*| Go';

Deno.test("tags are styled, and a speaker keeps a colour from run to run", async () => {
  const colors = [];
  for (const target of ["source", "binary"]) {
    await playing(STYLED, { target }, async (t) => {
      await t.waitFor(/Ide: first[^]*sly[^]*q quit/);
      const plain = t.styleOf("plain");
      assert.deepEqual(t.styleOf("loud"), { ...plain, bold: true });
      assert.deepEqual(t.styleOf("soft"), { ...plain, italic: true });
      assert.deepEqual(t.styleOf("hot"), { ...plain, color: 1 });
      assert.deepEqual(t.styleOf("sly"), plain);
      colors.push([t.styleOf("Ide").color, t.styleOf("Bo").color]);
    });
  }
  assert.deepEqual(colors[0], colors[1]);
  assert.notEqual(colors[0][0], colors[0][1]);
});

Deno.test("NO_COLOR leaves out every style", () =>
  playing(`${STYLED}\n\tboom`, { env: { NO_COLOR: "1" } }, async (t) => {
    await t.waitFor("q quit");
    await quits(t, keys.enter, 1);
    assert.ok(!t.raw.split("\x1b[").some((sequence) => /^[\d;]*m/.test(sequence)));
  }));

Deno.test("an error tells how to come back to it, and --choose goes there", () =>
  withStory(
    `${longText(60)}wait(3600)\n${INN.replace("| She nods.", "boom")}`,
    {},
    (play) =>
      play(["--choose", "2", "--seed", "9"], async (t) => {
        await t.waitFor(SECOND_CHOICE);
        await quits(t, "2\r", 1);
        assert.match(t.screen(), /story\.ans:76:2[^]*--seed 9 --choose 2,2/);
      }),
  ));

Deno.test("--record keeps the choices that stand after an undo", () =>
  withStory(INN, {}, async (play, cwd) => {
    await play(["--record", "a.transcript"], async (t) => {
      await t.waitFor(FIRST_CHOICE);
      await quits(t, "1\ru2\r1\r");
    });
    const transcript = fs.readFileSync(join(cwd, "a.transcript"), "utf8");
    assert.match(transcript, /The goat minds/);
    assert.doesNotMatch(transcript, /count out/);
  }));

Deno.test("without a terminal, `play` is `run`", () =>
  withFiles({ "story.ans": INN }, async (cwd) => {
    const outcome = (name) => anselme([name, "story.ans"], { cwd, target: "binary", stdin: "2\n" });
    assert.deepEqual(await outcome("play"), { ...await outcome("run"), code: 3 });
  }));

Deno.test("`run` in a terminal reads a typed answer, and asks again after a wrong one", () =>
  withTerminal(["run", "-e", "*| Stay\n\t| Stayed."], { target: "binary" }, async (t) => {
    await t.waitFor("Type a number from 1 to 1");
    await quits(t, "leave\rstay\r");
    assert.match(t.screen(), /Stayed\./);
  }));

Deno.test("a story that only defines things says why it shows nothing", () =>
  withFiles(
    { "a.ans": ":$intro\n\t| Hello.\n" },
    (cwd) =>
      withTerminal(["play", "a.ans"], { cwd }, async (t) => {
        assert.equal(await t.exited(), 0);
        assert.match(t.screen(), /The end\. Nothing was shown/);
      }),
  ));
