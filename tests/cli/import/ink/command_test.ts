import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { blocksIn, readPage } from "../../../../scripts/manual.ts";
import { anselme, testEachTarget, withFiles } from "../../../support/cli.ts";
import { written } from "./playing.ts";

const GAME = {
  "ink/ferry.ink":
    "# title: The Ferry\nINCLUDE deck.ink\nEXTERNAL horn()\n-> quay\n== quay\nFog.\n+ [Board] -> deck\n",
  "ink/deck.ink": "== deck\n~ horn()\nRoll: {RANDOM(1, 1)}{~.|.}\n-> END\n",
};

const inFolder = (files, body, target = "source") =>
  withFiles(files, (cwd) => body((...args) => anselme(args, { cwd, target }), cwd));

testEachTarget(
  "a story of ink plays the same directly and after import",
  (target) =>
    inFolder(GAME, async (run, cwd) => {
      const direct = await run("run", "ink/ferry.ink", "--choose", "1");
      assert.match(direct.stdout, /^\nFog\.\n[^]*Board[^]*Roll: 1\.\n$/);
      const imported = await run("import", "ink", "-o", "game", "--verify", "3");
      assert.match(
        imported.stderr,
        /Everything was carried over[^]*as it does in ink: 3 playthroughs/,
      );
      assert.deepEqual(readdirSync(join(cwd, "game")).sort(), [
        "anselme.json",
        "deck.ans",
        "ferry.ans",
        "host.ans",
      ]);
      assert.equal(
        JSON.parse(readFileSync(join(cwd, "game/anselme.json"), "utf8")).title,
        "The Ferry",
      );
      assert.equal((await run("run", "game", "--choose", "1")).stdout, direct.stdout);
      assert.equal((await run("check", "game")).code, 0);
      assert.equal((await run("explore", "ink/ferry.ink")).code, 0);
      assert.match(
        (await run("graph", "ink/ferry.ink", "--format", "dot")).stdout,
        /quay[^]*Board[^]*end/,
      );
      assert.match(
        (await run("compile", "ink/ferry.ink", "-o", "ferry.html")).stderr,
        /"The Ferry"/,
      );
    }, target),
);

Deno.test("--verify shows the first difference, and the choices that lead to it", () =>
  inFolder({ "a.ink": "VAR n = 4.0\n+ [Halve]\n  ~ n = 3\n- {n / 2} left.\n" }, async (run) => {
    const { code, stderr } = await run("import", "a.ink", "--verify", "5");
    assert.equal(code, 1);
    assert.match(
      stderr,
      /differs, at a\.ink:4:\n {2}ink: +1 left\.\n {2}converted: +1\.5 left\.\n.*\n {2}1\. Halve\n$/,
    );
  }));

Deno.test("--verify tells of the original's own errors", () =>
  inFolder({ "a.ink": "-> loop\n== loop\n* [Once] -> loop\n" }, async (run) => {
    const { code, stderr } = await run("import", "a.ink", "--verify", "2");
    assert.equal(code, 0);
    assert.match(
      stderr,
      /In 2 of them, the ink story itself stops[^]*ran out of content[^]*1\. Once/,
    );
  }));

Deno.test("bad input is named, with its place, and nothing is written", () =>
  inFolder({
    "lost.ink": "One.\n-> nowhere\n",
    "needs.ink": "\nINCLUDE gone.ink\n",
    "up/out.ink": "INCLUDE ../lost.ink\n",
    "two/a.ink": "A.\n",
    "two/b.ink": "B.\n",
    "a.yarn": "title: Start\n---\nHi.\n===\n",
  }, async (run, cwd) => {
    const fails = async (pattern, ...args) => {
      const { code, stderr } = await run("import", ...args, "-o", "game");
      assert.notEqual(code, 0);
      assert.match(stderr, pattern);
    };
    await fails(/ink-error.*nowhere[^]*lost\.ink:2/, "lost.ink");
    await fails(/no file gone\.ink[^]*needs\.ink:2/, "needs.ink");
    await fails(/may not leave it/, "up/out.ink");
    await fails(/several stories of ink: a\.ink, b\.ink/, "two");
    await fails(/only for a story of ink/, "a.yarn", "--verify", "1");
    await fails(/--host is only for/, "two/a.ink", "--host", "a.yarn");
    assert.ok(!readdirSync(cwd).includes("game"));
  }));

Deno.test("the manual's story converts to what it shows", () => {
  const blocks = blocksIn(readPage("docs/coming-from-ink.md"));
  const at = blocks.findIndex(({ language }) => language === "ink");
  assert.equal(written(blocks[at].code).trimEnd(), blocks[at + 1].code.trimEnd());
});
