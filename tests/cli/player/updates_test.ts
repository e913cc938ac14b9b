/** What `run --save` does and says when the story is updated, and when that is rolled back. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { anselme, withFiles } from "../../support/cli.ts";
import { fromRelease, MARKET, SCENES } from "../../support/stories.ts";

const RESUMED = "Resumed where you left off.";
const RETURNED = "The story is back to how it was, and so is your game.";
const DEARER = MARKET.replace("gold -= price", "gold -= 500");
const HOMELESS = MARKET.replace(/\*\| Go home[^]*Sleep\n/, "");
const CLOSED = "| Closed.\n*| Knock\n\t*| Knock again\n\t\t*| Give up\n";

function withGame(body, files = {}) {
  return withFiles(files, (cwd) => {
    const write = (name, text) => fs.writeFileSync(join(cwd, name), text);
    const runFile = async (file, story, ...args) => {
      write(file, story);
      const { code, stdout, stderr } = await anselme(["run", file, "--save", "s", ...args], {
        cwd,
        target: "binary",
      });
      return { code, stdout, said: stderr.replace(/^Stopped at a choice.*\n/m, "").trimEnd() };
    };
    return body({
      write,
      runFile,
      run: (story, choose = "") => runFile("main.ans", story, "--choose", choose),
      read: (name) => fs.readFileSync(join(cwd, name), "utf8"),
      kept: () => fs.readdirSync(cwd).filter((name) => /^s\.(?!bak)/.test(name)).sort(),
    });
  });
}

Deno.test("a player who keeps their place hears nothing alarming, and keeps their gold", () =>
  withGame(async ({ run }) => {
    await run(MARKET, "1");
    const { said, stdout } = await run(`*| Wake\n---\n${DEARER}`, "1");
    assert.equal(said, RESUMED);
    assert.match(stdout, /^You have 90 gold[^]*Home, with 90 gold/);
  }));

Deno.test("a reworded choice is named", () =>
  withGame(async ({ run }) => {
    await run(MARKET, "1");
    const { said } = await run(MARKET.replace("Buy a lamp", "Buy the lamp"));
    assert.match(said, /^Resumed .* now reads: Buy the lamp$/);
  }));

Deno.test("going back and starting over are told apart, with the choices lost", () =>
  withGame(async ({ run }) => {
    await run(MARKET, "1,1");
    const back = await run(HOMELESS);
    assert.match(back.said, /back at an earlier place\. 1 choice was lost\.$/);
    assert.match(back.stdout, /^You have 90 gold.*\n1\. Stay\n$/);
    assert.match((await run(CLOSED)).said, /starts over\. 2 choices were lost\.$/);
  }));

Deno.test("until the player chooses, a mended update gives back what a bad one lost", () =>
  withGame(async ({ run, read, kept }) => {
    await run(MARKET, "1,1");
    const before = read("s");
    await run(CLOSED);
    await run(CLOSED);
    assert.deepEqual([read("s"), kept()], [before, []]);
    assert.equal((await run(DEARER)).stdout, "Home, with 90 gold.\n1. Sleep\n");
  }));

Deno.test("a rollback gives the save from before the update, and keeps the later game", () =>
  withGame(async ({ run, read, write, kept }) => {
    await run(MARKET, "1");
    const before = read("s");
    await run(DEARER, "1");
    await run(DEARER);
    const later = read("s");
    assert.deepEqual([kept(), read("s.before-update-1")], [["s.before-update-1"], before]);
    const { said, stdout } = await run(MARKET);
    assert.match(stdout, /1\. Go home/);
    assert.match(said, /^The story is back.*\n.*\(2 choices\).* copy s\.set-aside-2 over s\.$/);
    assert.deepEqual([kept(), read("s.set-aside-2")], [["s.set-aside-2"], later]);
    assert.equal((await run(MARKET)).said, RESUMED);
    write("s", later);
    assert.match((await run(MARKET)).stdout, /1\. Sleep/);
  }));

Deno.test("when the update comes again, the game that has got further goes on", async () => {
  for (const [since, said, ending] of [["", RETURNED, /1\. Sleep/], ["1,1", RESUMED, /^$/]]) {
    await withGame(async ({ run }) => {
      await run(MARKET, "1");
      await run(DEARER, "1");
      await run(MARKET, since);
      const again = await run(DEARER);
      assert.equal(again.said.split("\n")[0], said);
      assert.match(again.stdout, ending);
    });
  }
});

Deno.test("either of two updates can be rolled back, and five saves are kept", () =>
  withGame(async ({ run, kept }) => {
    await run(MARKET, "1");
    await run(DEARER, "1");
    await run(CLOSED, "1");
    assert.match((await run(DEARER)).stdout, /1\. Sleep/);
    assert.match((await run(MARKET)).stdout, /1\. Go home/);
    for (let update = 1; update <= 6; update++) await run(`${MARKET}// ${update}`);
    assert.deepEqual(kept(), [6, 7, 8, 9, 10].map((n) => `s.before-update-${n}`).sort());
  }));

Deno.test("an update of a file that play has not reached is rolled back too", () =>
  withGame(async ({ run, write }) => {
    const main = ':@gold = 5\n*| Wake\n---\n*| Set out\n\tload("road.ans")\n';
    write("road.ans", "| A fine road.\n*| Walk\n");
    await run(main, "1");
    write("road.ans", "| Robbed.\n*| Walk\n");
    assert.equal((await run(main, "1")).said, RESUMED);
    write("road.ans", "| A fine road.\n*| Walk\n");
    assert.equal((await run(main)).stdout, "1. Set out\n");
    await run(main, "1");
    write("road.ans", "| A fine road.\n*| Walk\n*| Run\n");
    assert.match((await run(main)).stdout, /2\. Run/);
  }));

Deno.test("a broken file that play has not reached does not keep it from saving", () =>
  withGame(async ({ run }) => {
    const main = '*| Wake\n---\n*| Set out\n\tload("road.ans")\n';
    await run(main, "1");
    assert.equal((await run(main)).said, RESUMED);
  }, { "road.ans": "| {" }));

Deno.test("a damaged kept save is passed over, and left as it is", () =>
  withGame(async ({ run, read, write }) => {
    await run(MARKET, "1");
    write("s.before-update-1", "junk");
    assert.equal((await run(DEARER)).said, RESUMED);
    assert.equal(read("s.before-update-1"), "junk");
    assert.equal((await run(MARKET)).said, RETURNED);
  }));

Deno.test("the first release's save opens, and is kept for that release", () =>
  withGame(async ({ run, read, kept }) => {
    const { said, stdout } = await run(MARKET, "1");
    assert.equal(said, RESUMED);
    assert.match(stdout, /^You have 90 gold.* 239552\./);
    assert.equal(JSON.parse(read("s")).version, 2);
    assert.deepEqual([kept(), read("s.version-1")], [["s.version-1"], fromRelease("file.json")]);
    assert.match((await run(DEARER)).stdout, /^Home, with 90 gold/);
  }, { s: fromRelease("file.json") }));

Deno.test("an update that meets the first release's save can be rolled back", () =>
  withGame(async ({ run }) => {
    await run(CLOSED, "1");
    assert.match((await run(MARKET)).stdout, /^You have 90 gold.* 239552\./);
  }, { s: fromRelease("file.json") }));

Deno.test("--record follows a save's choices into an updated story, or refuses", () =>
  withGame(async ({ run, runFile, read }) => {
    await run(MARKET, "1");
    const record = (story) => runFile("main.ans", story, "--record", "t");
    await record(DEARER.replace("*| Buy", "*| Haggle\n*| Buy"));
    assert.match(read("t"), /> 2\. Buy a lamp/);
    const { code, said } = await record(`*| Wake\n---\n${MARKET}`);
    assert.equal(code, 2);
    assert.match(said, /No transcript was written/);
  }));

Deno.test("--id outlives the file's name, refuses another id, and takes a save without one", () =>
  withGame(async ({ runFile }) => {
    await runFile("main.ans", MARKET, "--choose", "1");
    assert.equal(
      (await runFile("main.ans", MARKET, "--id", "market", "--choose", "1")).said,
      RESUMED,
    );
    assert.match((await runFile("new.ans", CLOSED)).said, /belongs to the story "main\.ans"/);
    assert.match((await runFile("new.ans", CLOSED, "--id", "market")).said, /starts over/);
    const other = await runFile("main.ans", MARKET, "--id", "inn");
    assert.equal(other.code, 2);
    assert.match(other.said, /belongs to the story "market", not to "inn"/);
    assert.match((await runFile("main.ans", MARKET, "--id", " ")).said, /Expected a name/);
  }));

Deno.test("--scene starts a new game there, and an unknown one gets a suggestion", () =>
  withGame(async ({ runFile }) => {
    const at = (...args) => runFile("main.ans", SCENES, "--scene", ...args);
    assert.deepEqual(await at("yrad"), {
      code: 2,
      stdout: "",
      said: "error: There is no scene named `yrad`.\nhint: did you mean `yard`?",
    });
    assert.match((await at("yard", "--record", "t")).said, /--record or --scene/);
    assert.match((await at("yard", "--choose", "1")).stdout, /^The yard\.[^]*You have 4 coins/);
    const { said, stdout } = await at("hall");
    assert.equal(said, `${RESUMED} --scene is only for a new game.`);
    assert.match(stdout, /^You have 4 coins/);
  }));
