import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { anselme, start, withFiles } from "../../support/cli.ts";
import { WINE } from "../../windows/support.ts";

const [COMPOSED, DECOMPOSED] = ["caf\u00e9", "cafe\u0301"];

async function findings(cwd, ...args) {
  const { stdout } = await anselme(["check", "--json", ...args], { cwd });
  return stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

const placed = ({ code, file, line }) => `${code} ${file}:${line}`;

Deno.test("another spelling of a path loads the file, and check says how it is named", () =>
  withFiles({
    "s.ans": `load("acts/One.ans")\nload("${COMPOSED}.ans")\nimage: "boat.png" #\n\t| Boat\n` +
      'load("TWO.ans") // ignore: path-spelling\n',
    "Acts/one.ans": "| One",
    [`${DECOMPOSED}.ans`]: "| Coffee",
    "two.ans": "| Two",
    "Boat.png": "",
  }, async (cwd) => {
    const { stdout, stderr } = await anselme(["run", "s.ans"], { cwd });
    assert.match(stdout, /^One\nCoffee\n.*Boat\nTwo\n$/s, stderr);
    const found = await findings(cwd, "s.ans");
    assert.deepEqual(found.map(placed), [1, 2, 3].map((line) => `path-spelling s.ans:${line}`));
    assert.match(found[0].message, /"Acts\/one\.ans" on disk: the letter case/);
    assert.match(found[1].message, /accents/);
  }));

Deno.test("a computed path in another spelling is found once compiled", () =>
  withFiles({
    "s.ans": `for(:name, ["ONE", "${COMPOSED}"])\n\tload("acts/{name}{rand(1, 1)}.ans")\n`,
    "Acts/one1.ans": "| One",
    [`Acts/${DECOMPOSED}1.ans`]: "| Coffee",
  }, async (cwd) => {
    const built = await anselme(["compile", "s.ans", "-o", "game", "--include", "Acts/*"], { cwd });
    assert.equal(built.code, 0, built.stderr);
    const game = start([join(cwd, "game")], { cwd, env: { XDG_DATA_HOME: cwd } });
    game.child.stdin.end();
    assert.equal((await game.outcome).stdout, "One\nCoffee\n");
  }));

Deno.test("an exact name at the root comes before another spelling beside the file", () =>
  withFiles({
    "s.ans": 'load("acts/one.ans")',
    "acts/one.ans": 'load("Shop.ans")',
    "acts/shop.ans": "| Beside",
    "Shop.ans": "| Root",
  }, async (cwd) => {
    const ignoresCase = WINE || fs.existsSync(join(cwd, "S.ANS"));
    const { stdout } = await anselme(["run", "s.ans"], { cwd });
    assert.equal(stdout, ignoresCase ? "Beside\n" : "Root\n");
  }));

Deno.test("another spelling does not lead out of the root through a link", () =>
  withFiles({ "in/s.ans": 'load("OUT.ans")', "secret.ans": "| Secret" }, async (cwd) => {
    fs.symlinkSync("../secret.ans", join(cwd, "in/out.ans"));
    const { stdout, stderr } = await anselme(["run", "in/s.ans"], { cwd });
    assert.equal(stdout, "");
    assert.match(stderr, /outside the story's folder/);
  }));

Deno.test({
  name: "check warns of names that another system cannot hold",
  ignore: Deno.build.os !== "linux",
  fn: () =>
    withFiles({
      "s.ans": ["aux", "why?", "inn", "auxiliary"].map((name) => `load("${name}.ans")`).join("\n"),
      ...Object.fromEntries(
        ["aux", "why?", "inn", "Inn", "auxiliary"].map((name) => [`${name}.ans`, "| Here"]),
      ),
    }, async (cwd) => {
      assert.deepEqual(
        (await findings(cwd, "s.ans")).map(placed),
        ["aux", "why?", "inn"].map((name) => `unportable-name ${name}.ans:1`),
      );
    }),
});

for (
  const [file, blank, filled] of [["fr.ans", /-> .*/g, "-> | $"], [
    "fr.po",
    /(?<=msgid ".+"\n)msgstr ""/g,
    'msgstr "$"',
  ]]
) {
  Deno.test(`${file} applies however the story's name is spelt`, () =>
    withFiles({ "story.ans": "| Hello\n---\n| Bye\n---\n| Bye\n" }, async (cwd) => {
      await anselme(["translate", "extract", "story.ans", "-o", file], { cwd });
      const words = ["Bonjour", "Salut", "Adieu"];
      const template = fs.readFileSync(join(cwd, file), "utf8");
      fs.writeFileSync(
        join(cwd, file),
        template.replace(blank, () => filled.replace("$", words.shift())),
      );
      fs.renameSync(join(cwd, "story.ans"), join(cwd, "Story.ans"));
      const { stdout } = await anselme(["run", "Story.ans", "--translation", file], { cwd });
      assert.deepEqual(stdout.split(/\n+/), ["Bonjour", "Salut", "Adieu", ""]);
      const status = await anselme(["translate", "status", "Story.ans", file], { cwd });
      assert.equal(status.code, 0, status.stdout + status.stderr);
    }));
}

Deno.test("a project finds its files in another spelling", () =>
  withFiles(
    { "anselme.json": '{"entry": "Src/Main.ans"}', "src/main.ans": "| Hi" },
    async (cwd) => {
      assert.deepEqual(await anselme(["run"], { cwd }), { code: 0, stdout: "Hi\n", stderr: "" });
    },
  ));

Deno.test("--include takes brackets in folders, absolute patterns and either kind of accent", () =>
  withFiles({
    "w [x] (1)/s.ans": 'load("ch/{rand(1, 9)}.ans")',
    [`w [x] (1)/ch/act (1) [a]/${DECOMPOSED}.ans`]: "| Found",
  }, async (cwd) => {
    fs.symlinkSync("w [x] (1)", join(cwd, "link"));
    for (
      const pattern of [
        "w [x] (1)/ch/**/*.ans",
        "./w [x] (1)/ch/*/*.{ans,txt}",
        join(cwd, "w [x] (1)/ch/**/*.ans"),
        join(cwd, "link/ch/**/*.ans"),
        "*/act (1) [a]/*.ans",
        `**/${COMPOSED}.ans`,
        "[a-c]h/**",
      ]
    ) {
      const command = ["translate", "script", "w [x] (1)/s.ans", "--include", pattern];
      const { stdout, stderr } = await anselme(command, { cwd });
      assert.match(stdout, /Found/, `${pattern}\n${stderr}`);
    }
  }));
