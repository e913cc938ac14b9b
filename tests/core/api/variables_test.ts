/** `get`, `set`, `observe`, and what `load` and `merge` replace. */
import assert from "node:assert/strict";
import { State } from "../../../mod.ts";
import { runIn } from "../../support/engine.ts";

function observed(state, name, options) {
  const seen = [];
  state.observe(name, (value) => seen.push(value), options);
  return seen;
}

Deno.test("get and set reach globals, exports, aliases and keys", () => {
  const game = new State();
  game.define("level", 1);
  game.eval(':@hp::is number = 3\n:&@gold => "purse"!persist(5)\npersist("type") = "elf"');
  assert.deepEqual(["level", "hp", "gold", "type"].map((name) => game.get(name)), [1, 3, 5, "elf"]);
  game.set("gold", 9);
  game.set("type", "orc");
  game.set("hp", 7, { persistent: true });
  assert.deepEqual(game.eval('[persist("purse"), persist("type"), persist("hp"), hp]'), [
    9,
    "orc",
    7,
    3,
  ]);
  assert.throws(() => game.set("hp", "full"), (error) => error.diagnostic.code === "check-failed");
  assert.equal(game.get("hp"), 3);
  assert.equal(game.get("new", { persistent: true }), null);
});

Deno.test("an unknown name is an error that suggests the near one", () => {
  const game = new State();
  game.define("gold", 1);
  assert.throws(() => game.get("glod"), (error) => /`gold`/.test(error.diagnostic.hint));
  assert.throws(() => game.set("len", 1), /No story-wide variable or persistent key .* `len`/);
  assert.equal(game.eval('len("ab")'), 2);
});

Deno.test("a list stays a list when it is set, and an empty alias can be set", () => {
  const game = new State();
  game.eval(':@bag = *[1]\n:@map = *{}\n:&@later => "later"!persist');
  game.set("bag", [...game.get("bag"), 2]);
  game.set("map", { a: 1 });
  game.set("later", [3]);
  assert.deepEqual(game.eval('bag!insert(3)\nmap("b") = 2\n[bag, map, later]'), [
    [1, 2, 3],
    { a: 1, b: 2 },
    [3],
  ]);
});

Deno.test("an observer hears of changes inside containers, until it is ended", () => {
  const game = new State();
  game.eval(":@bag = *{coins: *[]}");
  const seen = [];
  const end = game.observe("bag", (now, before) => seen.push([before.coins, now.coins]));
  game.eval('bag("coins")!insert(1)');
  game.eval("bag = bag");
  end();
  game.eval('bag("coins")!insert(2)');
  assert.deepEqual(seen, [[[], [1]]]);
});

Deno.test("an observer is told before the game is called, and by any branch's merge or load", () => {
  const game = new State();
  const talk = game.branch();
  const [inGame, inTalk] = [observed(game, "n"), observed(talk, "n")];
  game.define("mark", "()", () => void inTalk.push("call"));
  runIn(talk, 'persist("n") = 1\nmark!\npersist("n") = 2\nmerge branch!\npersist("n") = "2"');
  assert.deepEqual([inGame, inTalk], [[2], [1, "call", "2"]]);
  talk.merge();
  game.load(new State().save());
  game.load(new State().save(), { replace: true });
  assert.deepEqual(inGame, [2, "2", null]);
});

Deno.test("a listener that throws, steps or never settles harms nothing", () => {
  const game = new State();
  game.define("f", "()", () => {});
  game.observe("n", () => game.step());
  const seen = observed(game, "n");
  game.run(":@n = 1\nf!\n| Hi\n---\nn = 2");
  for (const type of ["text", "return"]) {
    assert.throws(() => game.step(), /while it is calling the game/);
    assert.ok(game.active);
    assert.equal(game.step().type, type);
  }
  assert.deepEqual(seen, [1, 2]);
  game.define("m", 0);
  game.observe("m", (m) => game.set("m", m + 1));
  assert.throws(() => game.set("m", 1), /keep changing/);
});

Deno.test("a load that fails drops nothing", () => {
  const game = new State();
  game.set("k", 1, { persistent: true });
  assert.throws(() => game.load("{}", { replace: true }));
  assert.equal(game.get("k"), 1);
});

Deno.test("merge gives the changes of the parent that it overwrote, and no others", () => {
  const game = new State();
  game.eval(':@gold = 100\n:@hp = 1\n:@xp = 1\npersist("k") = 1\npersist("bag") = [*[]]');
  const [talk, other] = [game.branch(), game.branch()];
  game.set("hp", 5);
  talk.eval('gold -= 30\nhp += 1\npersist("k") = 2\npersist("bag")(1)!insert("map")');
  other.eval('gold += 1000\nxp = 2\npersist("k") = 3');
  assert.deepEqual(other.merge(), []);
  game.eval('persist("bag")(1)!insert("key")');
  assert.deepEqual(talk.merge(), [
    { name: "gold", persistent: false, lost: 1100 },
    { name: "k", persistent: true, lost: 3 },
    { name: "bag", persistent: true, lost: [["key"]] },
  ]);
  game.set("gold", 1);
  talk.set("gold", 2);
  assert.deepEqual([talk.merge(), game.merge()], [[], []]);
});

Deno.test("merge sees what a function of the game changed in the parent", () => {
  const game = new State();
  game.eval(":@a = 0\n:@b = 0");
  game.define("reward", "(name)", (name) => game.set(name, 9));
  const talk = game.branch();
  runIn(talk, 'a = 1\nreward("a")\nmerge branch!\nb = 1\nreward("b")');
  assert.deepEqual(talk.merge().map(({ name }) => name), ["b"]);
});
