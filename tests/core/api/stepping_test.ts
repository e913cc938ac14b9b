/** Line by line, promises, a state's identity, and misuse. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { seededRandom, truncatedSeed } from "../../../core/vm/random.ts";
import { State, versions } from "../../../mod.ts";
import { finish, runIn } from "../../support/engine.ts";

Deno.test("line by line, each line is an event, also those that eval wrote", () => {
  for (const fastPaths of [true, false]) {
    const game = new State({ lineByLine: true, fastPaths });
    game.eval("| a\n| b\n()");
    const { events, lines } = runIn(game, "for(:i, [1, 2])\n\t| {i}\n*| Go\n\t| c\n\t| d\n| e");
    assert.deepEqual(lines, ["a", "b", "1", "2", "? Go", "c", "d", "e"]);
    assert.equal(events.length, lines.length + 1);
  }
});

Deno.test("stepAsync awaits functions and each place that the loader looks in", async () => {
  const files = { "inn/bar.ans": 'load("rain.ans")', "rain.ans": "| {twice(2)}" };
  const asked = [];
  const game = new State({ load: (path) => (asked.push(path), Promise.resolve(files[path])) });
  game.define("twice", "(n)", (n) => Promise.resolve(n * 2));
  game.run('load("inn/bar.ans")');
  const next = game.stepAsync();
  assert.equal(game.status, "running");
  assert.throws(() => game.step(), /Await the last/);
  await assert.rejects(game.stepAsync(), /Await the last/);
  assert.equal((await next).lines[0].text, "4");
  assert.deepEqual(asked, ["inn/bar.ans", "inn/rain.ans", "rain.ans"]);
});

Deno.test("a rejection is an error at the story's line", async () => {
  const fail = () => Promise.reject(new Error("offline"));
  for (const [code, expected] of [["f!", "host-error"], ['load("a")', "load-failed"]]) {
    const game = new State({ load: fail });
    game.define("f", "()", fail);
    game.run(`1\n${code}`);
    const { error } = await game.stepAsync();
    assert.deepEqual([error.code, error.line], [expected, 2]);
    assert.match(error.message, /offline/);
  }
});

Deno.test("interrupt ends a wait that would never end", async () => {
  const game = new State();
  game.define("never", "()", () => new Promise(() => {}));
  game.run("never!");
  const first = game.stepAsync();
  game.interrupt("| Next");
  const second = game.stepAsync();
  assert.equal((await first).type, "interrupt");
  assert.equal((await second).lines[0].text, "Next");
});

Deno.test("a loader's promise under step, or its bytes, are named", () => {
  const messageWith = (load) => runIn(new State({ load }), 'load("a")').error.message;
  assert.match(messageWith(() => Promise.reject(new Error("x"))), /promise, which only `stepAsync/);
  assert.match(messageWith(() => Buffer.from("1")), /gave a Buffer, not a string/);
});

Deno.test("an answer to an old event throws, and the story goes on", () => {
  const game = new State();
  game.define("ask", "()", () => game.pause("ask"));
  game.run("ask!\n*| A\n---\n*| B\n\t| b");
  const custom = game.step();
  const first = game.step();
  assert.throws(() => custom.resolve(1), /`resolve\(\)` was called on an old event/);
  assert.throws(() => custom.reject("no"), /`reject\(\)` was called on an old event/);
  first.options[0].choose();
  const second = game.step();
  assert.throws(first.options[0].choose, /`choose\(\)` was called on an old event/);
  second.options[0].choose();
  assert.deepEqual(finish(game).lines, ["b"]);
});

Deno.test("a wrong argument is a TypeError at the call, and the script stays", () => {
  const game = new State();
  const bytes = Buffer.from("| Hi");
  assert.throws(() => game.run(bytes), /must be a string, not a Buffer/);
  game.run("| Hi");
  for (
    const [call, message] of [
      [() => game.eval(undefined), /not undefined/],
      [() => game.interrupt(bytes), /not a Buffer/],
      [() => game.define("play_sound", 1), /not a name/],
      [() => game.define("k::is number", 1), /not a name/],
      [() => game.define("", 1), /not a name/],
      [() => game.define("f", "()", 1), /must be a function, not a number/],
      [() => game.observe("a"), /listener must be a function/],
      [() => game.get(1), /name must be a string/],
      [() => new State({ load: {} }), /`load` must be a function, not an Object/],
      [() => new State({ seed: "abc" }), /finite number/],
    ]
  ) assert.throws(call, (error) => error instanceof TypeError && message.test(error.message));
  assert.deepEqual(finish(game).lines, ["Hi"]);
});

Deno.test("define takes constants, operators and names in any script", () => {
  const game = new State();
  game.define(":k", 1);
  game.define(":@été d'or", 2);
  game.define("_+_", "(a::is boolean, b)", () => 3);
  assert.deepEqual(game.eval("[k, été d'or, true + 1]"), [1, 2, 3]);
  assert.throws(() => game.eval("k = 2"), (error) => error.diagnostic.code === "constant-assigned");
});

Deno.test("fractional seeds differ, and truncatedSeed is what they used to act as", () => {
  const first = (seed) => new State({ seed }).eval("rand()");
  assert.equal(new Set([0, 0.1, 0.2, -0.1, 1, 1.5].map(first)).size, 6);
  assert.deepEqual([0.5, 7.9, 7, -1.5, -0.5].map(truncatedSeed), [0, 7, 7, -1, -(2 ** 32)]);
  assert.equal(seededRandom(0)(), 0.26642920868471265);
});

Deno.test("a state has an id, a parent and a status", () => {
  const game = new State();
  const talk = game.branch("talk");
  const inner = talk.branch();
  assert.deepEqual([game, talk, inner].map(({ id, parentId }) => [id, parentId]), [
    ["main", null],
    ["talk", "main"],
    ["branch-1", "talk"],
  ]);
  game.define("status", "()", () => talk.status);
  talk.run("status!");
  assert.deepEqual([talk.status, talk.step().value, talk.status], [
    "active",
    "running",
    "inactive",
  ]);
  assert.equal(versions.save, JSON.parse(game.save()).version);
});
