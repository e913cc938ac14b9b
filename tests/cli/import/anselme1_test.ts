import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  anselme,
  commandLine,
  ROOT,
  start,
  testEachTarget,
  until,
  withFiles,
} from "../../support/cli.ts";

const withMill = (body, files = {}) =>
  withFiles(files, (cwd) => {
    cpSync(join(ROOT, "tests/fixtures/anselme1/mill"), join(cwd, "mill"), { recursive: true });
    return body(cwd);
  });

const FAULTY =
  "Start.\n> Stay\n> Go\n\t~ far\n\tNever.\n\n:$ far\n\t:way = [1]\n\t~ way(way!len + 1)\n";

testEachTarget(
  "a game plays the same directly and after import",
  (target) =>
    withMill(async (cwd) => {
      const run = (...args) => anselme(args, { cwd, target });
      const direct = await run("run", "mill", "--choose", "1,1,2,1,2");
      assert.match(
        direct.stdout,
        /Miller: Mind the step[^]*You are still inside[^]*2 sacks and \[rope, sack\]/,
      );
      assert.equal(direct.stderr, "");
      const imported = await run("import", "mill", "-o", "mill/new");
      assert.match(imported.stderr, /Wrote 5 files[^]*Everything was carried over/);
      assert.deepEqual(readdirSync(join(cwd, "mill/new")).sort(), [
        "anselme.json",
        "game.ans",
        "global",
        "main.ans",
        "places",
      ]);
      // Neither is disturbed by the one lying inside the other.
      for (const game of ["mill/new", "mill"]) {
        assert.deepEqual(await run("run", game, "--choose", "1,1,2,1,2"), direct);
      }
    }),
);

Deno.test("a game is found from inside, and by any of its files", () =>
  withMill(async (cwd) => {
    assert.match((await anselme(["run"], { cwd: join(cwd, "mill") })).stdout, /^Day 1/);
    const part = await anselme(["run", "mill/places/mill.ans", "--choose", "1"], { cwd });
    assert.match(part.stdout, /^Miller: Mind the step[^]*Thanks/);
    assert.equal(
      (await anselme(["check", "mill"], { cwd })).stderr,
      "Checked 4 files: no errors, no warnings.\n",
    );
  }));

Deno.test("a game is saved, explored, drawn, recorded and compiled", () =>
  withMill(async (cwd) => {
    const run = (...args) => anselme(args, { cwd });
    assert.equal((await run("run", "mill", "--save", "m.save", "--choose", "1")).code, 3);
    const resumed = await run("run", "mill", "--save", "m.save", "--choose", "1,2,2");
    assert.match(resumed.stdout, /You rest, again[^]*2 sacks/);
    assert.match((await run("explore", "mill", "--runs", "60", "--jobs", "2")).stdout, /No errors/);
    assert.match((await run("graph", "mill", "--format", "svg")).stdout, /places\/mill\.ans:10/);
    await run("run", "mill", "--choose", "2,2,2", "--record", "m.transcript");
    assert.equal((await run("test", "m.transcript")).code, 0);
    assert.equal((await run("compile", "mill", "-o", "m.html")).code, 0);
  }));

Deno.test("an imported folder with no config.ans starts at its main.ans", () =>
  withFiles({ "old/main.ans": "Ahoy.\n~ cove\n", "old/cove.ans": "Sand.\n" }, async (cwd) => {
    assert.match((await anselme(["import", "old", "-o", "new"], { cwd })).stderr, /Everything was/);
    assert.equal((await anselme(["run", "new"], { cwd })).stdout, "Ahoy.\nSand.\n");
  }));

Deno.test("import replaces nothing without --force, and writes all or none", () =>
  withMill(async (cwd) => {
    const refused = await anselme(["import", "mill", "-o", "new"], { cwd });
    assert.match(refused.stderr, /main\.ans.*left as it is[^]*--force/);
    assert.deepEqual([refused.code, readdirSync(join(cwd, "new"))], [2, ["main.ans"]]);
    assert.equal((await anselme(["import", "mill", "-o", "new", "--force"], { cwd })).code, 0);
    assert.match(readFileSync(join(cwd, "new/main.ans"), "utf8"), /It rains/);
    const onItself = await anselme(["import", "mill", "-o", "mill", "--force"], { cwd });
    assert.match(onItself.stderr, /is the game to import/);
  }, { "new/main.ans": "| Mine." }));

Deno.test("import lists what it could not carry over, and refuses what it cannot read", () =>
  withFiles({
    "old.ans": ":$ f\n\t> a\nSo {f}.\n~ shake(1)\n",
    "host.ans": ":@$shake(n) ()",
    "bad.ans": "~ 1\n\t{nope}\n",
    "new.ans": "| Hello.",
  }, async (cwd) => {
    const run = (...args) => anselme(["import", ...args, "-o", "out", "--force"], { cwd });
    assert.match(
      (await run("old.ans")).stderr,
      /dialect 25[^]*old\.ans:3:5[^]*old\.ans:4:3[^]*Check the 2 places/,
    );
    assert.match((await run("old.ans", "--host", "host.ans")).stderr, /Check the 1 place/);
    const bad = await run("bad.ans");
    assert.match(bad.stderr, /`nope` is not defined[^]*bad\.ans:2:3/);
    assert.deepEqual([bad.code, existsSync(join(cwd, "out/bad.ans"))], [1, false]);
    assert.match((await run("new.ans")).stderr, /does not look like Anselme 1[^]*--dialect/);
  }));

Deno.test("errors and coverage point to the lines of the original", () =>
  withFiles({ "old/s.ans": FAULTY }, async (cwd) => {
    const run = (...args) => anselme([...args, "old/s.ans", "--dialect", "25"], { cwd });
    const { stderr } = await run("run", "--choose", "2");
    assert.match(
      stderr,
      /^error\[bad-index\][^]*s\.ans:9:2[^]*~ way\(way!len \+ 1\)[^]*called from old.s\.ans:4:2/,
    );
    const event = JSON.parse(
      (await run("run", "--json", "--choose", "2")).stdout.trim().split("\n").at(-1),
    );
    assert.deepEqual([event.file, event.line], ["s.ans", 9]);
    const { stdout } = await run("explore");
    assert.match(stdout, /s\.ans:9:2[^]*--dialect 25[^]*s\.ans:5 +Never\./);
  }));

Deno.test("so do the errors of a compiled game", () =>
  withFiles({ "s.ans": FAULTY }, async (cwd) => {
    await anselme(["compile", "s.ans", "-o", "game"], { cwd, target: "binary" });
    const game = start([join(cwd, "game"), "--choose", "2", "--save", "s.save"], {
      cwd,
      env: { XDG_DATA_HOME: cwd },
    });
    game.child.stdin.end();
    assert.match((await game.outcome).stderr, /bad-index[^]*s\.ans:9:1[^]*called from s\.ans:4:1/);
  }));

Deno.test("check goes on past a file that does not load", () =>
  withFiles({ "a.ans": "~ 1\n\t{nope}", "b.ans": '~ 1\n\n\t{"a" - 1}' }, async (cwd) => {
    const { stderr, code } = await anselme(["check", "a.ans", "b.ans"], { cwd });
    assert.match(stderr, /a\.ans:2:3[^]*b\.ans:3:2[^]*2 errors/);
    assert.equal(code, 1);
  }));

Deno.test("a story with no mark needs --dialect or a config.ans, and Anselme 2 stays itself", () =>
  withFiles({
    "plain.ans": "Hello there, you.",
    "old/config.ans": ":anselme version = 24",
    "old/plain.ans": "Hello there, you.",
    "old/new.ans": "| New.",
  }, async (cwd) => {
    const run = (...args) => anselme(["run", ...args], { cwd });
    assert.match((await run("plain.ans")).stderr, /add `--dialect 25`/);
    const played = { code: 0, stdout: "Hello there, you.\n", stderr: "" };
    assert.deepEqual(await run("plain.ans", "--dialect", "19"), played);
    assert.deepEqual(await run("old/plain.ans"), played);
    assert.equal((await run("old/new.ans")).stdout, "New.\n");
    assert.match((await run("plain.ans", "--dialect", "2")).stderr, /from 18 to 25/);
  }));

Deno.test("watch converts a game again when one of its files changes", () =>
  withMill(async (cwd) => {
    const { child, output, outcome } = start([...commandLine(), "watch", "mill", "--choose", "1"], {
      cwd,
    });
    try {
      await until(() => output.stderr.includes("Watching"), () => output.stderr);
      writeFileSync(join(cwd, "mill/places/mill.ans"), "Closed today.\n");
      await until(
        () => output.stdout.includes("Closed today."),
        () => output.stdout + output.stderr,
      );
    } finally {
      child.kill();
      await outcome;
    }
  }));
