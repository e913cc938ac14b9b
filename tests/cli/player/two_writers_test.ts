/** Two programs that play with one save file. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { anselme, commandLine, start, until, withFiles } from "../../support/cli.ts";
import { withTerminal } from "../../support/terminal.ts";

const WALK = `:way = ""
while($true)
	| Way: [{way}]
	*| Left
		way += "L"
	*| Right
		way += "R"
	---
`;

function withWalk(body) {
  return withFiles({ "walk.ans": WALK }, (cwd) => {
    const args = (save) => ["run", "walk.ans", "--seed", "1", "--save", save];
    const saves = () => fs.readdirSync(cwd).filter((name) => !/\.(ans|bak)$/.test(name)).sort();
    const run = (save, ...more) => anselme([...args(save), ...more], { cwd, target: "binary" });
    const wayIn = async (save) => {
      fs.copyFileSync(join(cwd, save), join(cwd, "copy.bak"));
      return [...(await run("copy.bak")).stdout.matchAll(/\[(\w*)\]/g)].at(-1)[1];
    };
    const player = async () => {
      const { child, output, outcome } = start([...commandLine("binary"), ...args("s")], { cwd });
      const menus = () => output.stdout.split("2. Right").length - 1;
      const reach = (count) => until(() => menus() >= count, () => output.stderr);
      await reach(1);
      const choose = (number) => {
        const next = menus() + 1;
        child.stdin.write(`${number}\n`);
        return reach(next);
      };
      return { choose, end: (text) => (child.stdin.end(text), outcome) };
    };
    return body({ cwd, saves, run, wayIn, player });
  });
}

Deno.test("two that take turns are both told, and leave one file for each game", () =>
  withWalk(async ({ saves, wayIn, player }) => {
    const [ann, bob] = [await player(), await player()];
    for (let turn = 0; turn < 3; turn++) {
      await ann.choose(1);
      await bob.choose(2);
    }
    const [anns, bobs] = [await ann.end(), await bob.end()];
    assert.match(anns.stderr, /warning: Another program has also saved to s\./);
    const [, kept] = [...bobs.stderr.matchAll(/--save (s\.other-\d)\n/g)].at(-1);
    assert.deepEqual(saves(), ["s", kept]);
    assert.deepEqual([await wayIn("s"), await wayIn(kept)], ["RRR", "LLL"]);
  }));

Deno.test("one that only looks at the game is no second writer", () =>
  withWalk(async ({ saves, run, player }) => {
    const ann = await player();
    await ann.choose(1);
    await run("s");
    await ann.choose(1);
    assert.doesNotMatch((await ann.end()).stderr, /Another/);
    assert.deepEqual(saves(), ["s"]);
  }));

Deno.test("two that save as fast as they can lose neither game", () =>
  withWalk(async ({ saves, wayIn, player }) => {
    const [ann, bob] = [await player(), await player()];
    await Promise.all([ann.end("1\n".repeat(30)), bob.end("2\n".repeat(30))]);
    const ways = [];
    for (const save of saves()) ways.push(await wayIn(save));
    assert.deepEqual(ways.sort(), ["L".repeat(30), "R".repeat(30)]);
  }));

Deno.test("the lock of a program that has ended holds nobody up", () =>
  withWalk(async ({ cwd, saves, run }) => {
    const ended = start([...commandLine("binary"), "--version"]);
    await ended.outcome;
    fs.writeFileSync(join(cwd, ".s.lock"), String(ended.child.pid));
    await run("s", "--choose", "1");
    assert.deepEqual(saves(), ["s"]);
  }));

Deno.test("play says where the other game is, and on quitting where its own is", () =>
  withWalk(async ({ cwd, wayIn, player }) => {
    const bob = await player();
    await withTerminal(["play", "walk.ans", "--save", "s"], { cwd }, async (terminal) => {
      await terminal.waitFor("Right");
      await bob.choose(2);
      terminal.type("\r");
      await terminal.waitFor(/Another program has also saved/);
      await bob.choose(2);
      terminal.type("q");
      await terminal.waitFor(/Saved\. To go on, add --save s\.other-2/);
    }).finally(bob.end);
    assert.deepEqual([await wayIn("s"), await wayIn("s.other-2")], ["RR", "L"]);
  }));
