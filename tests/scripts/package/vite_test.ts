/** The Vite plugin and the example game, from the packed package, in Vite and Chromium. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { filesIn } from "../../../scripts/manual.ts";
import type { Browser, Page } from "playwright-core";
import { ROOT, withFiles } from "../../support/cli.ts";
import { isSkipped } from "../../support/programs.ts";
import { withChromium } from "../../web/browser.ts";
import { installPacked, NODE, succeed } from "./support.ts";
import { Project } from "./vite_project.ts";

const { version } = JSON.parse(fs.readFileSync(join(ROOT, "node_modules/vite/package.json")));

/** The files of the manual's first example, which its fences name. */
const FIRST_GAME = filesIn("docs/vite.md");

const STATE_GAME = `import { State } from "anselme-ts";
import story from "./story/main.ans";
const state = new State(story.options);
state.define("luck", "(times)", () => 7);
state.run(story.code, story.options);
const { lines, error } = state.step();
const shown = JSON.stringify(error ?? lines.map(({ id, text }) => [id, text]));
if (globalThis.document) document.body.textContent = shown;
else console.log(shown);`;

const config = (options) =>
  `import anselme from "anselme-ts/vite";
export default { plugins: [anselme(${options})], build: { modulePreload: false } };`;

const PAGE = '<!doctype html><body><script type="module" src="game.js"></script>';

function small(installed: string, files, options = "{}"): Project {
  return new Project(installed, fs.mkdtempSync(join(installed, "small-"))).write({
    "index.html": PAGE,
    "game.js": STATE_GAME,
    "vite.config.js": config(options),
    ...files,
  });
}

function example(installed: string): Project {
  const folder = fs.mkdtempSync(join(installed, "example-"));
  const filter = (path) => !["node_modules", "dist"].includes(basename(path));
  fs.cpSync(join(ROOT, "examples/vite-game"), folder, { recursive: true, filter });
  return new Project(installed, folder);
}

async function refusal(project: Project): Promise<string> {
  const { code, stdout, stderr } = await project.build();
  assert.equal(code, 1, stdout + stderr);
  return stderr;
}

/** The `[id, text]` of each line that the built `STATE_GAME` shows. */
async function builtLines(project: Project, ...flags: string[]) {
  const { code, stderr } = await project.build(...flags);
  assert.equal(code, 0, stderr);
  const name = Object.keys(project.output).find((name) => name.endsWith(".js"));
  return JSON.parse(await succeed([NODE, `dist/assets/${name}`], project.folder));
}

const option = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const talkTo = (page: Page, who: string) => page.locator(`#${who} button`).click();
const shows = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).waitFor();
const overlay = (page: Page) => page.locator("vite-error-overlay");

const BUILDS: Record<string, (installed: string) => Promise<void>> = {
  async "a build holds what is loaded or included, in any encoding, with its kept IDs"(installed) {
    const text = 'import.meta.env.MODE `$` "</script>"';
    const project = small(installed, {
      "story/main.ans": `|${text}\nload("a/one.ans")\nload("late/{luck(1)}.ans")\n`,
      "story/a/one.ans": Buffer.from("\ufeff|Déjà vu.\n", "utf16le"),
      "story/late/7.ans": "|Seven.\n",
      "story/draft.ans": "|Unpublished.\n",
    }, '{ globals: { luck: "(times)" }, include: ["late/*.ans"], limits: { steps: Infinity } }');
    const lines = await builtLines(project);
    assert.deepEqual(lines.map(([, text]) => text), [text, "Déjà vu.", "Seven."]);
    const kept = { [lines[1][0]]: { id: "kept", text: "Déjà vu.", recordedAs: "Unpublished." } };
    project.write({ "story/main.ids.json": JSON.stringify({ lines: kept }) });
    assert.deepEqual((await builtLines(project))[1], ["kept", "Déjà vu."]);
    assert.doesNotMatch(Object.values(project.output).join(), /Unpublished|This story has ended/);
  },

  async "a project gives its settings, and an option overrides them"(installed) {
    const settings = { entry: "story/main.ans", id: "quay", host: "host.ans", locale: "fr" };
    const files = {
      "anselme.json": JSON.stringify({ ...settings, include: ["story/late/*.ans"] }),
      "host.ans": ":@$luck(times) rand(times, 9)\n",
      "story/main.ans": 'load("late/{luck(1)}.ans")\n',
      "story/late/7.ans": "|Seven.\n",
      "game.js": STATE_GAME.replace("[id, text]", "[story.options.id, story.options.locale, text]"),
    };
    assert.deepEqual(await builtLines(small(installed, files)), [["quay", "fr", "Seven."]]);
    const overridden = small(installed, files, '{ id: "pier", locale: "de" }');
    assert.deepEqual(await builtLines(overridden), [["pier", "de", "Seven."]]);
    const faulty = small(installed, { ...files, "anselme.json": '{\n"entri": ""}' });
    assert.match(await refusal(faulty), /anselme\.json:2:1[^]*did you mean `entry`/);
  },

  async "a build fails on each error of the check, and shows where it is"(installed) {
    const project = small(installed, {
      "story/main.ans": 'load("inn.ans")\n',
      "story/inn.ans": "|Hello.\n|You have {luck(1)}.\nwait(1)\n",
    });
    const said = await refusal(project);
    assert.match(said, /Nothing named `luck`[^]*story\/inn\.ans:2:12\n.*\|You have \{luck/);
    assert.match(said, /Nothing named `wait`[^]*story\/inn\.ans:3:1/);
  },

  async "a warning is printed, and fails a strict build"(installed) {
    const files = { "story/main.ans": 'load("{luck(1)}.ans")\n' };
    const globals = 'globals: { luck: "(times)" }';
    const { code, stderr } = await small(installed, files, `{ ${globals} }`).build();
    assert.equal(code, 0);
    assert.match(stderr, /computed-path[^]*`include: \["chapters\/\*\.ans"\]`/);
    const strict = small(installed, files, `() => ({ ${globals}, strict: true })`);
    assert.match(await refusal(strict), /computed-path/);
  },

  async "wrong options and files are named"(installed) {
    const story = { "story/main.ans": "|Hello.\n" };
    for (
      const [options, files, message] of [
        ['{ translation: "fr.po" }', {}, /has no option `translation`/],
        ['{ include: "*.ans" }', {}, /`include` must be a list of strings/],
        ['{ translations: ["fr.po"] }', {}, /Cannot read story\/fr\.po: there is no such file/],
        ["{}", { "story/main.ids.json": "{" }, /line IDs in story\/main\.ids\.json cannot be read/],
        ["{}", { "story/main.ans": 'load("../game.js")\n' }, /wider folder with `root`/],
      ]
    ) assert.match(await refusal(small(installed, { ...story, ...files }, options)), message);
  },

  async "the example type-checks, and its build names no folder of this machine"(installed) {
    const project = example(installed);
    project.write({
      "story/de.csv": "original,translation\nLeave,Gehen\n",
      "vite.config.js": config('{ host: "host.ans", translations: ["fr.po", "de.csv"] }'),
      "config.ts":
        'import anselme from "anselme-ts/vite";\n// @ts-expect-error\nanselme({ host: 1 });',
    });
    const tsc = [NODE, join(ROOT, "node_modules/.bin/tsc")];
    await succeed(tsc, project.folder);
    const flags = "--noEmit --strict --skipLibCheck --module nodenext config.ts";
    await succeed([...tsc, ...flags.split(" ")], project.folder);
    const { code, stderr } = await project.build("--minify", "false", "--sourcemap");
    assert.equal(code, 0, stderr);
    const holding = (text) =>
      Object.entries(project.output).filter(([, code]) => code.includes(text))
        .map(([name]) => name.split("-")[0]);
    assert.deepEqual(holding(basename(installed)), []);
    assert.deepEqual([...new Set(holding("Partir")), ...new Set(holding("Gehen"))], ["fr", "de"]);
  },
};

const VISITS: Record<string, (installed: string, browser: Browser) => Promise<void>> = {
  async "the built example shares gold, saves, and changes language"(installed, browser) {
    const project = example(installed);
    assert.equal((await project.build()).code, 0);
    await project.visit(browser, "preview", async (page) => {
      await shows(page, "#gold", /^4$/);
      await talkTo(page, "chandler");
      await talkTo(page, "ferrywoman");
      assert.ok(await option(page, "Buy a lantern for 10 gold").isDisabled());
      for (const bark of ["Mind the rope!", "Put your back into it!"]) {
        await option(page, "Haul a net").click();
        await shows(page, "#bark", bark);
      }
      assert.ok(await option(page, "Buy a lantern for 10 gold").isEnabled());
      await option(page, "Ask about work").click();
      await shows(page, "#chandler", "You have 10.");

      await page.reload();
      await shows(page, "#gold", /^10$/);
      await page.selectOption("#language", "fr");
      await option(page, "Acheter une lanterne pour 10 pièces").click();
      await shows(page, "#gold", /^0$/);
      await page.reload();
      await option(page, "Parler de l'autre rive").waitFor();
      await page.selectOption("#language", "en");
      await option(page, "Hold up your lantern").click();
      await shows(page, "#ferrywoman", "Sit in the bow");
      assert.equal(await page.textContent("#notice"), "");
      const stored = await page.evaluate(() => JSON.stringify(localStorage));
      assert.ok(stored.includes("main.ans") && !stored.includes(basename(installed)));

      await option(page, "New game").click();
      await shows(page, "#gold", /^4$/);
      await page.evaluate(() => localStorage.setItem("last-ferry/save", "{}"));
      await page.reload();
      await shows(page, "#notice", "set aside");
    });
  },

  async "hot reloads keep the example's place, also over errors"(installed, browser) {
    const project = example(installed);
    await project.visit(browser, "dev", async (page) => {
      await talkTo(page, "chandler");
      await talkTo(page, "ferrywoman");
      await option(page, "Haul a net").click();
      await page.evaluate(() => globalThis.isSamePage = true);

      // An error as the very first edit: Vite reloads the page if it hears of it too early.
      await project.edit("story/chandler.ans", { "jingle!": "jangle!" });
      await shows(page, "vite-error-overlay .file", "story/chandler.ans:16:5");
      await shows(page, "vite-error-overlay .frame", /16 \| +jangle!\s+\| +\^{6}/);
      await shows(page, "vite-error-overlay .message-body", "did you mean `jingle`?");
      await project.edit("story/chandler.ans", {
        "jangle": "jingle",
        "price = 10": "price = 6",
        "Wicks": "Candles",
      });
      await shows(page, "#chandler", "Candles, oil");
      await option(page, "Buy a lantern for 6 gold").click();
      await shows(page, "#gold", /^1$/);

      await project.edit("story/ferrywoman.ans", {
        "far shore": "other side",
        "| Reeds, mostly.": 'load("shore.ans")\n\t\t\t|',
      });
      await shows(page, "vite-error-overlay .message-body", "There is no file `shore.ans`");
      project.write({ "story/shore.ans": "| Mud.\n" });
      await option(page, "Ask about the other side").click();
      await shows(page, "#ferrywoman", "Mud.");
      project.remove("story/shore.ans");
      await overlay(page).waitFor({ state: "attached" });
      await project.edit("story/ferrywoman.ans", {
        'load("shore.ans")': "",
        "other side": "far shore",
      });
      await option(page, "Ask about the far shore").waitFor();
      assert.equal(await overlay(page).count(), 0);

      await page.selectOption("#language", "fr");
      await option(page, "Pas encore").waitFor();
      await project.edit("story/fr.po", { "Pas encore": "Plus tard" });
      await option(page, "Plus tard").waitFor();
      await option(page, "Haul a net").click();
      await shows(page, "#gold", /^4$/);
      assert.equal(await page.textContent("#notice"), "");
      assert.ok(await page.evaluate(() => globalThis.isSamePage));
    });
  },

  async "in the manual's game, an edit further up takes effect, and other folders stay shut"(
    installed,
    browser,
  ) {
    const project = small(installed, FIRST_GAME);
    await project.visit(browser, "dev", async (page) => {
      await option(page, "Knock").click();
      await option(page, "Go in").waitFor();
      await project.edit("story/main.ans", { "A door.": "A red door." });
      await withFiles({ "other.ans": "|Not for this game.\n" }, async (folder) => {
        const outside = await page.request.get(`${page.url()}@fs${folder}/other.ans?import`);
        assert.doesNotMatch(await outside.text(), /Not for this game/);
        assert.equal(outside.status(), 403);
      });
      await shows(page, "body", /A red door\.\s*Knock\s*It opens\.\s*Go in/);
    });
  },

  async "a game that follows no session is reloaded, even from a broken start"(installed, browser) {
    const project = small(installed, {
      "game/index.html": PAGE,
      "game/game.js": STATE_GAME.replace("./story", "../story"),
      "vite.config.js": config('{ globals: { luck: "(n)" }, include: ["[0-9].ans"] }')
        .replace("{ plugins", '{ root: "game", plugins'),
      "story/main.ans": '|{nothing}\nload("{luck(1)}.ans")\n',
      "story/1.ans": "|One.\n",
    });
    await project.visit(browser, "dev", async (page) => {
      await shows(page, "vite-error-overlay .message-body", "`nothing`");
      await project.edit("story/main.ans", { "{nothing}": "Mended." });
      await shows(page, "body", "There is no file `7.ans`");
      project.write({ "story/7.ans": "|Seven.\n" });
      await shows(page, "body", /Mended.*Seven/);
      const [[id]] = JSON.parse(await page.textContent("body"));
      const lines = { [id]: { id: "kept", text: "Mended." } };
      project.write({ "story/main.ids.json": JSON.stringify({ lines }) });
      await shows(page, "body", '["kept","Mended."]');
    });
  },
};

Deno.test("the Vite plugin", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  await withFiles(
    { "package.json": '{ "private": true, "type": "module" }' },
    async (installed) => {
      await installPacked(installed, `vite@${version}`);
      for (const [name, test] of Object.entries(BUILDS)) await t.step(name, () => test(installed));
      for (const [name, test] of Object.entries(VISITS)) {
        const fn = () => withChromium((browser) => test(installed, browser));
        await t.step({ name, ignore: isSkipped("chromium"), fn });
      }
    },
  );
});
