import assert from "node:assert/strict";
import { historyOf, open, play, restored, saveAfter, show } from "./support.ts";

/** Options with these functions, each of which takes one optional argument, and a log of their calls. */
function game(functions, flags = {}) {
  const calls = [];
  const setup = (state) => {
    for (const [name, run] of Object.entries(functions)) {
      state.define(name, "(x=())", function (x) {
        calls.push(name);
        return run.call(this, x);
      }, flags[name]);
    }
  };
  return { setup, calls };
}

/** Restores the story at its first unanswered choice, and checks that nothing is called or changed. */
function replays(story, answers, options) {
  const first = open(story, options);
  play(first, ...answers);
  const calls = [...options.calls];
  const { session, outcome } = restored(story, first.save(), options);
  assert.deepEqual([outcome, options.calls], ["exact", calls]);
  assert.deepEqual(historyOf(session), historyOf(first));
  assert.equal(session.save(), first.save());
  return session;
}

Deno.test("every kind of result is replayed as it was", () => {
  const values = [
    [NaN, -Infinity, -0, "é", true, null],
    { number: "1", ["__proto__"]: { map: [] } },
    new Map([[1, [2]]]),
  ];
  const options = game({ get: (n) => values[n] });
  const session = replays("| {get(0)} {get(1)} {get(2)}\n*| On\n---\n*| End", [1], options);
  assert.match(historyOf(session)[0], /^\[nan, -inf, .*__proto__/);
});

Deno.test("a raw value comes back as the same value, even from an earlier call", () => {
  let kept;
  const options = game(
    {
      keep: (x) => void (kept = x),
      fetch: () => [kept],
      make() {
        return this.eval("*[7]", { raw: true });
      },
    },
    { keep: { raw: true } },
  );
  const story =
    ":l = *[1]\nkeep(l)\nkeep(l)\n*| On\n---\nfetch!(1)!insert(2)\n| {l} {make!}\n*| End"
      .replace("fetch!(1)", "(fetch!)(1)");
  assert.equal(historyOf(replays(story, [1], options)).at(-1), "*[1, 2] *[7]");
});

for (
  const [name, run] of [["throws", () => assert.fail("no power")], [
    "gives a promise",
    () => Promise.resolve(),
  ]]
) {
  Deno.test(`a function that ${name} is tried again after a restore`, () => {
    const options = game({ lamp: run });
    const first = open("*| On\n---\nlamp!", options);
    first.step().options[0].choose();
    const { error } = first.step();
    const { session } = restored("*| On\n---\nlamp!", first.save(), options);
    assert.equal(JSON.stringify(session.step().error), JSON.stringify(error));
    assert.deepEqual(options.calls, ["lamp", "lamp"]);
    assert.equal(session.undo(), true);
    assert.deepEqual(play(session), ["? On"]);
  });
}

Deno.test("an unanswered custom event is sent again, and an answered one is not", () => {
  const options = game({
    ask(x) {
      return this.pause("ask", { x }, { flush: true });
    },
  });
  const story = '| Who goes?\n| Hello, {ask("name")}.';
  const first = open(story, options);
  const rest = () => play(restored(story, first.save(), options).session);
  assert.equal(show(first.step()), "Who goes?");
  assert.deepEqual(rest(), ['ask: {"x":"name"}', "Hello, ().", "return"]);
  const event = first.step();
  assert.deepEqual(rest(), ['ask: {"x":"name"}', "Hello, ().", "return"]);
  event.reject("no keyboard");
  assert.deepEqual(rest(), ["error host-error"]);
  event.resolve("Ide");
  assert.deepEqual(rest(), ["Hello, Ide.", "return"]);
  assert.deepEqual(options.calls, ["ask"]);
});

Deno.test("a waiting event whose data no save can hold is asked for again", () => {
  const options = game({
    ask() {
      return this.pause("ask", new Date(0));
    },
  });
  const first = open("ask!", options);
  first.step();
  assert.deepEqual(restored("ask!", first.save(), options).session.step().data, new Date(0));
  assert.deepEqual(options.calls, ["ask", "ask"]);
});

Deno.test("what a function does to the story is replayed, and what it runs aside leaves no trace", () => {
  const options = game({
    tax() {
      this.evalLocal("gold -= rand(1, 1000) + rate!");
    },
    rate: () => 3,
    aside() {
      this.branch().eval("rand!; rate!");
    },
    leave() {
      this.interrupt("| Out with {gold}, {rand!}.\n*| End");
    },
  });
  const session = replays(":gold = 0\ntax!\naside!\n*| On\n---\nleave!\n| Never.", [1], options);
  assert.match(historyOf(session).at(-1), /^Out with -\d+/);
});

Deno.test("what the game does between steps is replayed, and a peek is not", () => {
  const story = ":gold = 1\n| Hm.\n*| Wait\n---\n| Never.";
  const first = open(story);
  first.step();
  first.state.evalLocal("gold = 2");
  first.state.define("title", "Sir");
  const before = first.save();
  assert.equal(first.peek("rand!; gold *= 10; gold"), 20);
  assert.equal(first.save(), before);
  first.step().options[0].choose();
  first.state.interrupt("| Too slow, {title} {gold} {rand!}.\n*| Sorry\n---\n*| End");
  play(first, "Sorry");
  const { session } = restored(story, first.save());
  assert.match(historyOf(session)[1], /^Too slow, Sir 2 /);
  assert.deepEqual([historyOf(session), play(session)], [historyOf(first), ["? End"]]);
  assert.throws(() => first.state.define("f", "()", () => 1), /in `setup`/);
});

Deno.test("a replay prints nothing, and play prints again after it", () => {
  const printed = [];
  const options = { print: (text) => printed.push(text) };
  const story = 'print("a")\n| Hi.\n---\nprint("b")\n*| On\n---\nprint("c")';
  play(restored(story, saveAfter(story, [], options), options).session, 1);
  assert.deepEqual(printed, ["a", "b", "c"]);
});

Deno.test("calls keep their own answers through edits, or the journal does not fit", () => {
  const options = game({ age: (who) => who.length, log() {}, bell() {}, other: () => 1 }, {
    bell: { cosmetic: true },
  });
  const tell = (line) => `log!\n| ${line}\n*| On\n---\n*| End`;
  const save = saveAfter(tell('{age("Al")} {age("Bea")}'), [1], options);
  const after = (line) => {
    const { session, obstacle } = restored(tell(line), save, { ...options, replay: true });
    return obstacle?.cause ?? historyOf(session)[0];
  };
  assert.equal(after('{age("Bea")} {age("Al")}'), "3 2");
  assert.equal(after('{age("Bea")} {age("Bea")}'), "3 3");
  assert.equal(after('{age("Alan")} {age("Bea")}'), "new-call");
  assert.equal(after('{log!; bell!; age("Al")}'), "2");
  assert.equal(after('{age("Cy")} {age("Al")} {age("Bea")}'), "new-call");
  assert.equal(after("{other!}"), "new-call");
  assert.deepEqual(options.calls, ["log", "age", "age"]);
  const stopped = restored(tell("{other!}"), save, { ...options, replay: true, fallBack: false });
  assert.deepEqual([historyOf(stopped.session), play(stopped.session)], [["1"], ["? On"]]);
  assert.equal(stopped.session.save(), save);
});

Deno.test("a translation may ask the game what the original does not", () => {
  const story = "| Welcome.\n*| On\n---\n*| End";
  const setup = (state) => {
    state.define("ending", "()", () => "e");
    state.eval("| Welcome. | -> | Bienvenu{ending!}.");
  };
  const { session, outcome } = restored(story, saveAfter(story, [1]), { setup });
  assert.deepEqual([outcome, historyOf(session)[0]], ["exact", "Bienvenue."]);
});

Deno.test("saving from inside a game's function is refused with the way to do it", () => {
  const session = open("keep!", game({ keep: () => session.save() }));
  assert.match(session.step().error.message, /this\.pause/);
});
