/** The package as a user gets it: installed far from the checkout, from a tarball and from git. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { readPage } from "../../../scripts/manual.ts";
import { luaSave, struct } from "../../../scripts/fuzz/lua_writer.ts";
import { ROOT, withFiles } from "../../support/cli.ts";
import { isSkipped } from "../../support/programs.ts";
import { withChromium } from "../../web/browser.ts";
import { DENSE_SOURCE, hoarder } from "../../support/greedy_stories.ts";
import { attempt, INSTALL, installPacked, NODE, snapshot, succeed } from "./support.ts";

const BUN = join(ROOT, "node_modules/.bin/bun");
const RUNTIMES = { node: [NODE], bun: [BUN], deno: [Deno.execPath(), "run", "-A", "-q"] };

const GAME = {
  "package.json": '{ "private": true, "type": "module" }',
  "tale.ans": "|A fork in the road.\n*|Left\n\t|A well.\n*|Right\n\t|A mill.\n",
  "game.js": `import { State } from "anselme-ts";
const state = new State();
state.run("|{6 * 7} crows");
console.log(state.step().lines[0].text);`,
  "old.save": luaSave(struct({ gold: 12 })),
  "lua.js": `import { readFileSync } from "node:fs";
import { State } from "anselme-ts";
import { importLuaSave } from "anselme-ts/lua";
const state = new State();
state.load(importLuaSave(readFileSync("old.save")).save);
console.log(String(state.persistent));`,
  "limited.js": `import { readFileSync } from "node:fs";
import { State } from "anselme-ts";
import { limitMemory } from "anselme-ts/memory";
limitMemory();
function play(story) {
  const state = new State();
  state.run(story);
  let last;
  while (state.active) {
    const event = state.step();
    last = event.error?.code ?? event.lines?.[0].text ?? last;
  }
  console.log(last);
}
play(readFileSync("hoard.ans", "utf8"));
play("for(:i, range(100000))\\n\\t[i]\\n| Alive");`,
  "page.js": `import { State } from "anselme-ts";
import { readTranslation } from "anselme-ts/translation";
globalThis.play = (bytes, name, story) => {
  const { code, locale, warnings } = readTranslation(new Uint8Array(bytes).buffer, { name, story });
  const state = new State({ locale });
  state.eval(code);
  state.run(story);
  const [{ id, text }] = state.step().lines;
  return { id, text, locale, warnings };
};`,
  "typed.ts": `import { readTranslation } from "anselme-ts/translation";
readTranslation("", { name: "fr.po", story: "|Hi" }).warnings[0]?.message.trim();
import { importLuaSave } from "anselme-ts/lua";
importLuaSave(new Uint8Array(), { limits: { saveSize: 9 } }).warnings[0]?.trim();
import { Session, State, type StoryEvent } from "anselme-ts";
const event: StoryEvent = new Session("|Hi").step();
if (event.type === "text") event.lines[0].text.toUpperCase();
// @ts-expect-error: the declarations are not \`any\`.
new State({ seed: "seven" });`,
  "effects.js": `const globals = () => JSON.stringify(
  [globalThis, Object.prototype, Array.prototype, String.prototype].map(Object.getOwnPropertyNames));
const before = globals();
await import("anselme-ts");
console.log(globals() === before);`,
};

async function playsEverywhere(game: string): Promise<void> {
  const play = ["run", "tale.ans", "--choose", "2"];
  const command = join(game, "node_modules/.bin/anselme");
  assert.match(await succeed([command, ...play], game), /^A fork in the road\.\n[^]*A mill\.\n$/);
  for (const runtime of Object.values(RUNTIMES)) {
    assert.equal(await succeed([...runtime, "game.js"], game), "42 crows\n");
    assert.equal(await succeed([...runtime, "lua.js"], game), '{"gold":12}\n');
    assert.match(await succeed([...runtime, fs.realpathSync(command), ...play], game), /A mill/);
  }
}

async function translatesInChromium(game: string): Promise<void> {
  const flags = "--target browser --format iife --minify --outdir out --metafile=page.json";
  await succeed([BUN, "build", "page.js", ...flags.split(" ")], game);
  const read = (name) => fs.readFileSync(join(game, name), "utf8");
  const inputs = Object.keys(JSON.parse(read("page.json")).inputs);
  const own = /node_modules\/(anselme-ts\/lib\/(core|web|mod)|papaparse\/papaparse\.min)/;
  assert.deepEqual(inputs.filter((path) => !own.test(path)), ["page.js"]);
  const [, id] = /Line ID: (\w+)/.exec(read("fr.po"));
  const text = "Un carrefour, déjà.";
  const files = {
    "fr.po": Buffer.from(read("fr.po").replace('road."\nmsgstr ""', `road."\nmsgstr "${text}"`)),
    "fr.csv": Buffer.from(read("fr.csv").replace("road.,", `road.,"${text}"`), "utf16le"),
  };
  await withChromium(async (browser) => {
    const page = await browser.newPage({ offline: true });
    await page.addScriptTag({ content: read("out/page.js") });
    for (const [name, bytes] of Object.entries(files)) {
      const given = [[...bytes], name, GAME["tale.ans"]];
      const shown = await page.evaluate((given) => globalThis.play(...given), given);
      assert.deepEqual(shown, { id, text, locale: "fr", warnings: [] });
    }
  });
}

Deno.test("the package works from a tarball", async (t) => {
  await withFiles(GAME, async (game) => {
    await installPacked(game);
    const anselme = [NODE, join(game, "node_modules/.bin/anselme")];

    await t.step("it plays and imports under Node, Bun and Deno", () => playsEverywhere(game));

    await t.step("every command, and each library that it uses, loads under Node", async () => {
      assert.match(await succeed([...anselme, "--help"], game), /compile[^]*serve/);
      for (
        const command of [
          "explore tale.ans",
          "graph tale.ans -o tale.svg",
          "translate extract tale.ans -o fr.po",
          "translate extract tale.ans -o fr.csv",
          "repl",
          "new fresh",
          "check --strict fresh",
        ]
      ) await succeed([...anselme, ...command.split(" ")], game);
    });

    await t.step("in a heap of 500 MB, a greedy story is refused before Node crashes", async () => {
      fs.writeFileSync(join(game, "hoard.ans"), hoarder("*[i, *{}]"));
      fs.writeFileSync(join(game, "dense.ans"), DENSE_SOURCE);
      const env = { NODE_OPTIONS: "--max-old-space-size=500" };
      for (const command of [["run", "hoard.ans"], ["check", "dense.ans"]]) {
        const { code, stderr } = await attempt([...anselme, ...command], game, env);
        assert.match(stderr, /limit-memory[^]*\.ans:\d+:\d+[^]*--max-old-space-size/);
        assert.equal(code, 1);
      }
      assert.equal(await succeed([NODE, "limited.js"], game, env), "limit-memory\nAlive\n");
    });

    await t.step("its declarations check under nodenext, and under Deno", async () => {
      const flags = "--noEmit --strict --module nodenext --target es2022 --lib es2022 typed.ts";
      await succeed([NODE, join(ROOT, "node_modules/.bin/tsc"), ...flags.split(" ")], game);
      await succeed([Deno.execPath(), "check", "typed.ts"], game);
    });

    await t.step("importing it changes nothing", async () => {
      assert.equal(await succeed([NODE, "effects.js"], game), "true\n");
    });

    await t.step("a game that imports State bundles no tool and no dependency", async () => {
      const flags = "--minify --outdir out --metafile=meta.json";
      await succeed([BUN, "build", "game.js", ...flags.split(" ")], game);
      const { outputs } = JSON.parse(fs.readFileSync(join(game, "meta.json"), "utf8"));
      const [{ inputs, bytes }] = Object.values(outputs);
      const engine =
        /anselme-ts\/lib\/core\/(?!tools|place|snapshot|update|session|syntax\/(tolerant|unambiguous))/;
      const bundled = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
      assert.deepEqual(bundled.filter((path) => !engine.test(path)), ["game.js"]);
      const stated = Number(/\| `State` +\| (\d+) KB/.exec(readPage("docs/package.md"))[1]);
      assert.ok(bytes <= stated * 1020, `${bytes} bytes, and the manual says ${stated} KB`);
      assert.equal(await succeed([NODE, "out/game.js"], game), "42 crows\n");
    });

    await t.step({
      name: "a page reads the .po and .csv files of `extract`, with nothing of Node's",
      ignore: isSkipped("chromium"),
      fn: () => translatesInChromium(game),
    });

    await t.step("without Bun, it makes a page and says how to make an executable", async () => {
      const bare = { PATH: "", HOME: game, BUN_INSTALL: undefined, NODE_PATH: undefined };
      await succeed([...anselme, "compile", "tale.ans", "-o", "tale.html"], game, bare);
      assert.match(fs.readFileSync(join(game, "tale.html"), "utf8"), /<title>Tale</);
      const refused = await attempt([...anselme, "compile", "tale.ans", "-o", "tale"], game, bare);
      assert.match(refused.stderr, /needs Bun[^]*npm install --global bun/);
      assert.equal(refused.code, 2);
    });

    await t.step("with Bun, it makes an executable", async () => {
      const env = { PATH: dirname(BUN), HOME: game, XDG_DATA_HOME: undefined };
      await succeed([...anselme, "compile", "tale.ans", "-o", "tale"], game, env);
      assert.match(await succeed([join(game, "tale"), "--choose", "1"], game, env), /A well/);
    });
  });
});

Deno.test("the package works from a git URL", async () => {
  await withFiles(GAME, async (game) => {
    await withFiles({}, async (repository) => {
      await snapshot(repository);
      await succeed([...INSTALL, `git+${pathToFileURL(repository)}`], game);
    });
    await playsEverywhere(game);
  });
});
