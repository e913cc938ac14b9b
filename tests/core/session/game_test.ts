// What the game does to a session, beside choosing, and how that is saved.
import assert from "node:assert/strict";
import { historyOf, open, play, restored, saveAfter, show } from "./support.ts";

const PURSE = `:@gold = 10\n:&fame => "fame"!persist(0)\n*| Rest\n---\n| {gold} {fame}\n*| Go`;
const EDITS = ["", "| A new first line.\n---\n"];

for (
  const [name, change] of Object.entries({
    "`set`": (session) => (session.set("gold", 70), session.set("fame", 2, { persistent: true })),
    "`session.state`": ({ state }) => state.eval('gold = 70; "fame"!persist = 2'),
    "a branch that it merged": ({ state }) => {
      const aside = state.branch();
      aside.eval('gold = 70; "fame"!persist = 2');
      aside.merge();
    },
  })
) {
  Deno.test(`what the game changes through ${name} is saved, and undone with its turn`, () => {
    for (const edit of EDITS) {
      const first = open(PURSE);
      const menu = first.step();
      change(first);
      const { session } = restored(edit + PURSE, first.save());
      assert.deepEqual(play(session, 1), ["? Rest", "70 2", "? Go"]);
      menu.options[0].choose();
      play(first);
      assert.ok(first.undo());
      assert.deepEqual(play(first, 1), ["? Rest", "70 2", "? Go"]);
    }
  });
}

Deno.test("a change to a variable that `setup` defined is saved, and an unchanged one follows the game", () => {
  const setupWith = (speed) => (state) => (state.define("hp", 9), state.define("speed", speed));
  const story = "hp -= 4\n*| Go\n\t| {hp} {speed}";
  const save = saveAfter(story, [], { setup: setupWith(1) });
  const { session } = restored(story, save, { setup: setupWith(2) });
  assert.deepEqual(play(session, 1), ["? Go", "5 2", "return"]);
});

Deno.test("a function of the game that threw is tried again after a restore", () => {
  for (const edit of EDITS) {
    const calls = [];
    let isDown = true;
    const setup = (state) => {
      state.define("log", "()", () => void calls.push("log"));
      state.define("score", "()", () => isDown ? assert.fail("offline") : 8);
    };
    const story = "*| Send\n\tlog!\n\t| Score {score!}.";
    const first = open(story, { setup });
    assert.match(play(first, 1).at(-1), /^error/);
    isDown = false;
    const { session } = restored(edit + story, first.save(), { setup });
    assert.deepEqual([play(session), calls], [["Score 8.", "return"], ["log"]]);
  }
});

Deno.test("peek sees the variables at a menu that ends a file or a script", () => {
  const menu = ":mood = 3\n*| Nod";
  const script = `:talk = "talk"!script\n\t${menu.replace("\n", "\n\t")}\ntalk!`;
  for (const story of [menu, script, 'load("talk.ans")']) {
    const options = { files: { "talk.ans": menu } };
    const session = open(story, options);
    play(session);
    assert.equal(session.peek("mood"), 3);
    assert.equal(restored(story, session.save(), options).session.peek("mood"), 3);
  }
});

Deno.test("a game that acts at every frame keeps a small save, and can still undo", () => {
  const session = open(`:@clock = 0\n*| Start\n---\n*| Stop\n\t| {clock}`);
  play(session, "Start");
  for (let frame = 1; frame <= 20_000; frame++) session.state.eval(`clock = ${frame}`);
  assert.ok(session.save().length < 200_000);
  const again = restored(`:@clock = 0\n*| Start\n---\n*| Stop\n\t| {clock}`, session.save());
  assert.deepEqual(play(again.session, 1), ["? Stop", "20000", "return"]);
  assert.ok(again.session.undo(2));
  assert.deepEqual([play(again.session), again.session.get("clock")], [["? Start"], 0]);
});

Deno.test("undo reaches any choice of a long game, also after a restore", () => {
  const story = ":n = 0\nwhile($true)\n\t*| Turn {n}\n\t\tn += 1\n\t---";
  const { session } = restored(story, saveAfter(story, Array(3000).fill(1)));
  for (const [count, turn] of [[1, 2999], [1234, 1765], [Infinity, 0]]) {
    assert.ok(session.undo(count));
    assert.deepEqual(play(session), [`? Turn ${turn}`]);
  }
});

Deno.test("line by line, a save on the first of three lines goes on at the second", () => {
  const story = "| One.\n| Two.\n| Three.\n*| Go";
  const first = open(story, { lineByLine: true });
  first.step();
  for (const edit of EDITS) {
    const { session } = restored(edit + story, first.save(), { lineByLine: true });
    assert.deepEqual([historyOf(session), play(session)], [["One."], ["Two.", "Three.", "? Go"]]);
  }
});

Deno.test("a save opens, with no line lost or repeated, after `lineByLine` has changed", () => {
  const story = "| One.\n| Two.\n*| Go\n\t| Three.\n\t| Four.\n---\n| Five.\n| Six.\n*| End";
  const all = ["One.", "Two.", "> Go", "Three.", "Four.", "Five.", "Six."];
  for (const lineByLine of [true, false]) {
    for (let events = 1; events <= 4; events++) {
      const first = open(story, { lineByLine });
      for (let count = 0; count < events; count++) {
        first.step().options?.find(({ text }) => text === "Go")?.choose();
      }
      const { session } = restored(story, first.save(), { lineByLine: !lineByLine });
      play(session, ...session.choices.length === 0 ? [1] : []);
      assert.deepEqual(historyOf(session), all);
      assert.ok(session.undo());
      play(session, 1);
      assert.deepEqual(historyOf(session), all);
    }
  }
});

Deno.test("an observer goes on through undo, restore and restart, until it is ended", () => {
  const session = open(":@gold = 10\n*| Pay\n\tgold -= 3\n---\n*| Go");
  const seen = [];
  const end = session.observe("gold", (gold) => seen.push(gold));
  play(session, 1);
  const save = session.save();
  session.undo();
  session.restore(save);
  end();
  session.set("gold", 1);
  assert.deepEqual(seen, [10, 7, 10, 7]);
});

Deno.test("stepAsync awaits functions and files, and a restore does not ask again", async () => {
  let calls = 0;
  const options = {
    load: (path) => Promise.resolve(path === "inn.ans" ? "| {fetch!}\n*| Go\n\t| Bye." : undefined),
    setup: (state) => state.define("fetch", "()", () => Promise.resolve(++calls)),
  };
  const first = open('load("inn.ans")', options);
  assert.deepEqual([show(await first.stepAsync()), show(await first.stepAsync())], ["1", "? Go"]);
  const session = open('load("inn.ans")', options);
  assert.throws(() => session.restore(first.save()), /restoreAsync/);
  assert.equal((await session.restoreAsync(first.save())).outcome, "exact");
  (await session.stepAsync()).options[0].choose();
  assert.equal(show(await session.stepAsync()), "Bye.");
  assert.ok(session.undo());
  assert.deepEqual([show(await session.stepAsync()), calls], ["? Go", 1]);
});

Deno.test("a save made while a promise is awaited makes that call again, and no other", async () => {
  const calls = [];
  const setup = (state) =>
    state.define("fetch", "(key)", (key) => {
      calls.push(key);
      return calls.length === 2 ? new Promise(() => {}) : Promise.resolve(key);
    });
  const story = "*| Go\n\t| {fetch(1)} {fetch(2)}";
  const first = open(story, { setup });
  (await first.stepAsync()).options[0].choose();
  first.stepAsync();
  await new Promise((resolve) => setTimeout(resolve));
  const { session } = restored(story, first.save(), { setup });
  assert.deepEqual([show(await session.stepAsync()), calls], ["1 2", [1, 2, 2]]);
});

Deno.test("a session changes language in place, and back", () => {
  const story = ":n = 0\nn += 2\n| You have {n}.\n*| Go\n\t| Bye.";
  const code = `| You have {n}.| -> | Tu en as {n}.\n| Go| -> | Partir\n| Bye.| -> | Salut.`;
  const session = open(story);
  play(session);
  session.translate({ code, locale: "fr" });
  assert.deepEqual([historyOf(session), play(session)], [["Tu en as 2."], ["? Partir"]]);
  assert.throws(() => session.translate({ code: "(" }));
  assert.deepEqual(play(restored(story, session.save()).session), ["? Go"]);
  session.translate(null);
  assert.deepEqual(play(session, 1), ["? Go", "Bye.", "return"]);
});
