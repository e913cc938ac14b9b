import assert from "node:assert/strict";
import { AnselmeError, parse, ScriptValue, State } from "../../../mod.ts";
import { errorOf, finish, runIn } from "../../support/engine.ts";

const coded = (code) => (error) => error instanceof AnselmeError && error.diagnostic.code === code;

function paused(code) {
  const state = new State();
  state.run(code, { source: "story.ans" });
  return [state, state.step()];
}

Deno.test("a line has its text, parts and position", () => {
  const state = new State();
  state.run(parse("\n  who: 1 #\n    | Hi {2}!", "a.ans"), { tags: { room: "hall" } });
  const [{ text, parts, position }] = state.step().lines;
  const tags = { room: "hall", who: 1 };
  assert.deepEqual({ text, parts, position }, {
    text: "Hi 2!",
    parts: [{ text: "Hi ", tags }, { text: "2", tags }, { text: "!", tags }],
    position: { file: "a.ans", line: 3, column: 5 },
  });
});

Deno.test("one program serves many states", () => {
  const program = parse(":n = 0\nn += rand(1, 1)\nn + abs(-1)");
  const other = new State();
  other.define("abs", "(n::is number)", () => 10);
  assert.deepEqual([new State().eval(program), new State().eval(program)], [2, 2]);
  assert.throws(() => other.eval(program), coded("ambiguous-call"));
});

Deno.test("a syntax error in a run is its first event", () => {
  const [state, event] = paused("(");
  assert.deepEqual([event.type, event.error.file, state.active], ["error", "story.ans", false]);
});

Deno.test("misuse is refused in plain words", () => {
  const [state] = paused("| a");
  assert.throws(() => state.run("1"), /already active/);
  assert.throws(() => new State().step(), /No script is active/);
  assert.throws(() => new State().interrupt(), /No script is active/);
  assert.throws(() => new State().loadLibrary(), /already loaded/);
  assert.throws(() => new State({ language: "xx" }), /no standard library/);
  assert.throws(() => new State({ limits: { stepz: 1 } }), /no limit named/);
});

Deno.test("a state can start without a library", () => {
  const state = new State({ language: null });
  assert.throws(() => state.eval("1 + 1"), coded("undefined-name"));
  state.loadLibrary("frFR");
  assert.equal(state.eval("si(vrai, $1 + 1)"), 2);
});

Deno.test("going on without a pick is an error at the menu", () => {
  const [state] = paused("\n*| a");
  const { error } = state.step();
  assert.deepEqual([error.code, error.line], ["no-choice-made", 2]);
});

Deno.test("a script's variables go, and its exports stay", () => {
  const state = new State();
  runIn(state, ":mine = 1\n:@ours = 2");
  state.eval(":gone = 1");
  assert.deepEqual(["mine", "ours", "gone"].map((name) => state.defined(name)), [
    false,
    true,
    false,
  ]);
});

Deno.test("local calls act where the script is paused", () => {
  const [state] = paused(":outer = 1\n:$f(n)\n\t| a\n\t---\n\tn + given\nf(2)");
  assert.deepEqual(
    [state.definedLocal("n"), state.defined("n"), state.evalLocal("n += outer; n")],
    [true, false, 3],
  );
  assert.throws(() => state.evalLocal("missing"), coded("undefined-name"));
  state.defineLocal("given", 10);
  assert.equal(finish(state).value, "13");
});

Deno.test("eval may write, but not send", () => {
  const state = new State();
  assert.throws(() => state.eval("| kept\n---"), coded("event-in-eval"));
  assert.deepEqual(runIn(state, "").lines, ["kept"]);
});

Deno.test("an interrupt drops the script, and a pending choice with it", () => {
  const [state, event] = paused(":who = 5\nk: 1 #\n\t*| a\n\t\t| never\n\t---");
  event.options[0].choose();
  state.interrupt("| bye {who}");
  const [line] = state.step().lines;
  assert.deepEqual([line.text, line.parts[0].tags], ["bye 5", { k: 1 }]);
  state.interrupt();
  assert.equal(state.active, false);
});

Deno.test("a script that interrupts itself sends an event first", () => {
  const state = new State();
  state.define("stop", "()", function () {
    this.interrupt("| after");
  });
  const { events, lines } = runIn(state.branch(), "| before\nstop!\n| never");
  assert.deepEqual([events.map(({ type }) => type), lines], [["interrupt", "text", "return"], [
    "before",
    "after",
  ]]);
});

Deno.test("a host function gets one converted argument for each parameter", () => {
  const state = new State();
  let got;
  state.define("give", "(a, b=a + 1, c::is tuple=[()]) = d", (...args) => void (got = args));
  state.eval("give(1, c=[(), :name, return(2), *{k: |t|}, {5}]) = false");
  assert.deepEqual(got, [1, 2, [
    null,
    "name",
    2,
    { k: [{ text: "t", tags: {} }] },
    new Map([[1, 5]]),
  ], false]);
});

Deno.test("host values become script values", () => {
  const state = new State();
  state.define("@data", { list: [1, undefined], map: new Map([[[1], true]]), gone: null });
  assert.equal(
    state.format(state.eval("data", { raw: true })),
    '{"list":[1, ()], "map":{[1]:true}}',
  );
});

Deno.test("what has no form on the other side is an error at the call", () => {
  const loop = [];
  loop.push(loop);
  const setup = (state) => {
    state.define("take", "(x)", () => {});
    state.define("make", "(i)", (i) => [new Date(0), () => {}, 1n, Promise.resolve(), loop][i]);
  };
  for (const value of ["#a", "1: 2", "$1", "range(1)", "(:l = *[]; l!insert(l); l)"]) {
    assert.equal(errorOf(`take(${value})`, { setup }).code, "no-host-form", value);
  }
  for (const i of [0, 1, 2, 3]) {
    assert.equal(errorOf(`make(${i})`, { setup }).code, "no-script-form");
  }
  assert.match(errorOf("make(4)", { setup }).message, /contains itself/);
});

Deno.test("in tags and results it is opaque, and can be handed back", () => {
  const [state, event] = paused("goto: #attic # |a|!\n1: 2");
  const { goto } = event.lines[0].parts[0].tags;
  assert.ok(goto instanceof ScriptValue);
  assert.deepEqual([goto.type, String(goto), String(state.step().value)], [
    "anchor",
    "#attic",
    "1:2",
  ]);
  state.define("place", goto);
  assert.equal(state.eval("place == #attic"), true);
});

Deno.test("a raw host function keeps identity", () => {
  const state = new State();
  state.define("same", "(x)", (x) => x, { raw: true });
  assert.equal(state.eval(":l = *[]\nsame(l) == l"), true);
});

Deno.test("__proto__ is an ordinary key both ways", () => {
  const state = new State();
  state.define("given", JSON.parse('{"__proto__": {"x": 1}}'));
  const back = state.eval("given");
  assert.deepEqual([Object.keys(back), back.x], [["__proto__"], undefined]);
  state.run('"__proto__": 1, constructor: 2 # |a|!');
  assert.deepEqual(Object.entries(state.step().lines[0].parts[0].tags), [["__proto__", 1], [
    "constructor",
    2,
  ]]);
});

Deno.test("a host function that throws is an error at the call", () => {
  const setup = (state) =>
    state.define("boom", "()", () => {
      throw new TypeError("no gold");
    });
  const { code, message, line } = errorOf("\nboom!", { setup });
  assert.deepEqual([code, message, line], [
    "host-error",
    "The game's function `boom` failed: no gold",
    2,
  ]);
});

Deno.test("a host function may evaluate code and run another branch", () => {
  const game = new State();
  game.define("aside", "()", function () {
    return [this.evalLocal("n"), runIn(game.branch(), "| other").lines];
  });
  assert.equal(runIn(game.branch(), ":n = 4\naside!").value, '[4, ["other"]]');
});

Deno.test("a custom event gives the paused function its result, or fails it", () => {
  const state = new State();
  state.define("ask", "(question)", (question) => state.pause("ask", question));
  state.run('| waiting\n:answer = ask("name")\n| {answer} {ask(1)}\n---\nask(2)');
  const first = state.step();
  assert.deepEqual([first.type, first.name, first.data], ["custom", "ask", "name"]);
  first.resolve("Ide");
  state.step();
  assert.deepEqual(state.step().lines.map(({ text }) => text), ["waiting", "Ide ()"]);
  state.step().reject("no answer");
  assert.match(state.step().error.message, /`ask` failed: no answer/);
});

Deno.test("a pause can send the waiting lines first", () => {
  const state = new State();
  state.define("nap", "()", () => state.pause("nap", null, { flush: true }));
  assert.deepEqual(runIn(state, "| a\nnap!").events.map(({ type }) => type), [
    "text",
    "custom",
    "return",
  ]);
});

Deno.test("a budget gives control back, and changes nothing", () => {
  const state = new State();
  state.run(
    ":$down(n) if(n > 0, $down(n - 1), $0)\n:sum = 0\nfor(:i, range(500))\n\tsum += i + down(3)\nsum",
  );
  let event;
  let slices = 0;
  while ((event = state.step(100)) === undefined) slices++;
  assert.equal(event.value, 125250);
  assert.ok(slices > 40, `${slices} slices`);
});

Deno.test("trace reports each line before it runs", () => {
  const seen = [];
  runIn(new State({ trace: (_, line) => seen.push(line) }), "if(false)\n\t1\nelse!\n\t2; 3\n\n4");
  assert.deepEqual(seen, [1, 3, 4, 6]);
});
