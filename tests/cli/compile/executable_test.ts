import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { idNameFor } from "../../../cli/compile/names.ts";
import { anselme, start, withFiles } from "../../support/cli.ts";
import { fromRelease, MARKET } from "../../support/stories.ts";
import { keys, withTerminal } from "../../support/terminal.ts";

const SOURCES = {
  "main.ans": '|{greeting()}\n*|Row\n\tload("parts/river.ans")\n*|Rest\n\t|You sleep.\n',
  "parts/river.ans": "|The current pulls.\n*|Push on\n\t|You land.\n*|Drift\n\t|The sea.\n",
  "game.ans": ':@$greeting() "Ahoy."\n',
  "fr.ans": "|The current pulls.| -> |Le courant tire.\n|Row| -> |Ramer\n|You land.| -> |Terre.\n",
};

/** Settings that a Bun program would otherwise take from its current folder. */
const SETTINGS = {
  ".env": "XDG_DATA_HOME=/dev/null/data\n",
  "bunfig.toml": 'preload = ["./preload.js"]\n',
  "preload.js": "process.exit(9);\n",
  "parts/river.ans": "|Not this one.\n",
};

Deno.test("the binary alone makes an executable, which needs no sources", async (t) => {
  await withFiles(SETTINGS, async (cwd) => {
    const game = join(cwd, "ferry");
    const args = ["-o", game, "--title", "Ferry", "--host", "game.ans", "--translation", "fr.ans"];
    const built = await withFiles(SOURCES, (sources) =>
      anselme(["compile", "main.ans", ...args], {
        cwd: sources,
        target: "binary",
        env: { PATH: "", HOME: sources },
      }));
    assert.equal(built.code, 0, built.stderr);
    const user = (name: string) => ({
      HOME: join(cwd, name),
      XDG_DATA_HOME: undefined,
      LC_ALL: "C.UTF-8",
    });
    const play = (name: string, args: string[], more = {}) => {
      const running = start([game, ...args], { cwd, env: { ...user(name), PATH: "", ...more } });
      running.child.stdin.end();
      return running.outcome;
    };

    await t.step("it saves in the data folder, and resumes in another language", async () => {
      const first = await play("ana", ["--choose", "1"]);
      assert.match(first.stdout, /^Ahoy\.\n[^]*The current pulls\.\n/);
      assert.equal(first.code, 3);
      const folders = fs.readdirSync(join(cwd, "ana"), { recursive: true });
      assert.ok(folders.some((path) => path.endsWith("anselme/stories/ferry/save.json")));
      const second = await play("ana", ["--language", "fr", "--choose", "1"]);
      assert.match(second.stdout, /Terre\.\n$/);
      assert.equal(second.code, 0);
    });

    await t.step("it follows the system's language", async () => {
      assert.match((await play("bo", [], { LC_ALL: "fr_BE.UTF-8" })).stdout, /1\. Ramer/);
    });

    await t.step("it plays on if the data folder cannot be made", async () => {
      const { code, stderr } = await play("preload.js", ["--choose", "2"]);
      assert.match(stderr, /will not be saved/);
      assert.equal(code, 0);
    });

    await t.step("it explains its options", async () => {
      assert.match((await play("cy", ["--help"])).stdout, /^Ferry\n[^]*en \(English\), fr \(Fran/);
      for (const args of [["--language", "de"], ["--what"], ["--choose", "x"]]) {
        const { code, stderr } = await play("cy", args);
        assert.match(stderr, /^error: .*\nhint: /);
        assert.equal(code, 2);
      }
    });

    await t.step("in a terminal, it asks for the language once", async () => {
      const launch = { cwd, program: [game], env: user("di") };
      await withTerminal([], launch, async (terminal) => {
        await terminal.waitFor("Français");
        terminal.type(`${keys.down}\r`);
        await terminal.waitFor("Ramer");
      });
      await withTerminal([], launch, (terminal) => terminal.waitFor("Ramer"));
    });
  });
});

Deno.test("an executable opens the first release's data folder, and outlives a bad update", () => {
  const folder = "data/anselme/stories/tale";
  const names = [
    "fr.ans",
    ...["save.json", "save.json.bak", "language"].map((name) => `${folder}/${name}`),
  ];
  return withFiles(
    Object.fromEntries(names.map((name) => [name, fromRelease(name)])),
    async (cwd) => {
      const publish = async (output: string, story: string, id = "market") => {
        fs.writeFileSync(join(cwd, "main.ans"), story);
        const args = ["-o", output, "--title", "Tale", "--id", id, "--translation", "fr.ans"];
        await anselme(["compile", "main.ans", ...args], { cwd, target: "binary" });
        return (...args: string[]) => {
          const env = { XDG_DATA_HOME: join(cwd, "data") };
          const running = start([join(cwd, output), ...args], { cwd, env });
          running.child.stdin.end();
          return running.outcome;
        };
      };
      const own = `data/anselme/stories/${idNameFor("market")}`;
      const read = (name: string) => fs.readFileSync(join(cwd, own, name), "utf8");
      const good = await publish("good", MARKET);
      const bad = await publish("bad", "| Closed.\n*| Knock\n\t*| Knock again\n");
      assert.match((await good("--choose", "1")).stdout, /90 gold.* 593696\.\n1\. Rentrer/);
      assert.equal(read("save.json.version-1"), fromRelease(`${folder}/save.json`));
      const before = read("save.json");
      assert.match(before, /"id":"market"/);
      assert.match((await bad()).stderr, /starts over\. 2 choices were lost/);
      await bad("--choose", "1");
      await bad("--choose", "1");
      assert.equal(read("save.json.before-update-1"), before);
      assert.equal((await good()).stdout, "Home, with 90 gold.\n1. Sleep\n");
      for (const name of names) {
        assert.equal(fs.readFileSync(join(cwd, name), "utf8"), fromRelease(name));
      }

      const namesake = await publish("namesake", MARKET, "fair");
      fs.writeFileSync(join(cwd, folder, "save.json"), before);
      assert.doesNotMatch((await namesake("--choose", "1")).stderr, /Resumed|save/);
      assert.match((await good()).stdout, /^Home, with 90 gold/);

      fs.rmSync(join(cwd, own), { recursive: true });
      fs.writeFileSync(join(cwd, folder, "save.json"), before.slice(0, -9));
      assert.match((await good()).stderr, /from an older one\.\nResumed/);
    },
  );
});
