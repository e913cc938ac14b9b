// What a player has, and where they are, after the edits that shipped games get.
import assert from "node:assert/strict";
import { historyOf, open, play, restored, saveAfter } from "../session/support.ts";
import { updated } from "./support.ts";

const SHOP = `
:gold = 100
:price = 10
:bag = *[]
| The smith looks up.
*| Buy a sword
	gold -= price
	bag!insert("sword")
*| Go by
---
| You have {gold}, and {bag!len} things. A sword is {price}.
*| Rest
	| You wake with {gold}.
*| March
`;

Deno.test("a price that rises takes nothing from those who have paid, and is the new price", () => {
  const { session, outcome, lost } = updated(SHOP, [1], [["price = 10", "price = 500"]]);
  assert.deepEqual([outcome, lost], ["replayed", 0]);
  assert.deepEqual(session.peek("[gold, price, bag]"), [90, 500, ["sword"]]);
  assert.deepEqual(play(session, "Rest"), ["? Rest | March", "You wake with 90.", "return"]);
});

Deno.test("the last lines are in the history with the values that they had", () => {
  const { session } = updated(SHOP, [1], [["price = 10", "price = 500"]]);
  assert.deepEqual(historyOf(session), [
    "The smith looks up.",
    "> Buy a sword",
    "You have 90, and 1 things. A sword is 10.",
  ]);
});

Deno.test("a condition that is retuned does not move a player who has passed it", () => {
  const story = `:xp = 0\nxp += 12\nif(xp >= 10)\n\t| Barracks.\n\t*| Drill\n\t\t| Tired.\n\t---
else!\n\t| Jail.\n\t*| Dig\n\t---\n| Night.`;
  const { session, outcome } = updated(story, [], [["xp >= 10", "xp >= 15"]]);
  assert.equal(outcome, "replayed");
  assert.deepEqual(play(session, "Drill"), ["? Drill", "Tired. / Night.", "return"]);
});

Deno.test("a menu that is added further up is not put to the player", () => {
  const menu = "*| Wake\n*| Doze\n---\n| The smith";
  const { session, outcome } = updated(SHOP, [1], [["| The smith", menu]]);
  assert.deepEqual([outcome, play(session), session.peek("gold")], [
    "replayed",
    ["? Rest | March"],
    90,
  ]);
});

Deno.test("an option that is added to the waiting menu is offered, and one that is removed is not", () => {
  const { session } = updated(SHOP, [1], [["*| March", "*| Sing\n*| Pray"]]);
  assert.deepEqual(play(session), ["? Rest | Sing | Pray"]);
});

Deno.test("a new variable has its first value, and a removed one is reported", () => {
  const { session, dropped } = updated(SHOP, [1], [
    [":bag = *[]\n", ""],
    ['\tbag!insert("sword")\n', ""],
    [", and {bag!len} things", ""],
    [":gold", ":luck = 7\n:gold"],
  ]);
  assert.deepEqual([session.peek("luck"), dropped], [7, ["bag"]]);
});

Deno.test("a variable that is renamed keeps its value", () => {
  const story = SHOP.replaceAll("gold", "coins");
  const { session, renamed, dropped } = restored(story, saveAfter(SHOP, [1]));
  assert.deepEqual([session.peek("coins"), renamed, dropped], [
    90,
    [{ from: "gold", to: "coins" }],
    [],
  ]);
});

Deno.test("a new variable in the place of an old one does not get its value", () => {
  const save = saveAfter(":gold = 0\ngold += 50\n*| Go\n\t| {gold}", []);
  const { session, dropped } = restored(":sanity = 100\n*| Go\n\t| {sanity}", save);
  assert.deepEqual([session.peek("sanity"), dropped], [100, ["gold"]]);
});

const GREETING = "| Hello.\n*| Bow\n\tfame += 1\n*| Stare\n---\n";
const indented = GREETING.replace(/^(?=.)/gm, "\t");
const FORMS = {
  "plain lines": `${GREETING}| Fame {fame}.`,
  "a function": `:$greet\n${indented}greet!\n| Fame {fame}.`,
  "a file": `load("greet.ans")\n| Fame {fame}.`,
  "a scene":
    `load("std:scene").import all!\nscene("hall")\n${indented}\t| Fame {fame}.\nstart("hall")`,
};
for (const [from, before] of Object.entries(FORMS)) {
  // A scene that is taken apart is gone, with its place in the stack.
  if (from === "a scene") continue;
  for (const [to, after] of Object.entries(FORMS).filter(([name]) => name !== from)) {
    Deno.test(`a menu that moves from ${from} to ${to} is put to the player once`, () => {
      const [head, options] = [":@fame = 0\nfame += 3\n", { files: { "greet.ans": GREETING } }];
      const { session, outcome } = restored(
        head + after,
        saveAfter(head + before, [], options),
        options,
      );
      assert.deepEqual([outcome, play(session, "Bow")], ["replayed", [
        "? Bow | Stare",
        "Fame 4.",
        "return",
      ]]);
    });
  }
}

Deno.test("a line that now calls or loads something else is not skipped", () => {
  const files = { "a.ans": "*| In a\n---\n| Out of a.", "b.ans": "*| In b\n---\n| Out of b." };
  const functions = ":$a\n\t*| In a\n\t---\n\t| Out of a.\n:$b\n\t*| In b\n\t---\n\t| Out of b.\n";
  for (const [before, after] of [['load("a.ans")', 'load("b.ans")'], ["a!", "b!"]]) {
    const story = `${functions}*| Start\n---\n${before}\n| End.`;
    const { session, outcome } = updated(story, [1], [[`\n${before}`, `\n${after}`]], { files });
    assert.deepEqual([outcome, play(session, 1)], ["checkpoints", ["? Start", "? In b"]]);
  }
});

Deno.test("a file that the player is in may come to be imported", () => {
  const files = { "a.ans": ":@fame = 2\n*| Bow\n---\nfame += 1" };
  const save = saveAfter('load("a.ans")\n| End.', [], { files });
  const story = 'load("a.ans")!import(:fame)\n| End, {fame}.';
  const { session, outcome } = restored(story, save, { files });
  assert.deepEqual([outcome, play(session, 1)], ["replayed", ["? Bow", "End, 3.", "return"]]);
});

const ROUND = ":n = 0\n*| Begin\n\tn += 1\n---\n| Ready.\n*| Play\n\t| Round {n}.\n---\n| End.";
for (
  const [wrapper, head, tail, rest] of [
    ["an option", "*| Enter", "*| Leave\n---\n", ["Round 1.", "End.", "return"]],
    ["a loop", "while($n < 3)", "\tn += 1\n", ["Round 1. / Ready.", "? Play"]],
  ]
) {
  Deno.test(`a player stays at a menu that is put into ${wrapper}`, () => {
    const story =
      `:n = 0\n*| Begin\n\tn += 50\n---\n${head}\n\t| Ready.\n\t*| Play\n\t\t| Round {n}.\n\t---\n${tail}| End.`;
    const { session, outcome } = restored(story, saveAfter(ROUND, [1]));
    assert.deepEqual([outcome, play(session, 1)], ["replayed", ["? Play", ...rest]]);
  });
}

Deno.test("a title menu that is put before the first scene moves nobody", () => {
  const scenes = `load("std:scene").import all!\nload("std:story").import all!
scene("quay")\n\t*| Board\n\t\tgo to("ship")\nscene("ship")\n\t*| Sail\n\t\t| Away.\n`;
  const save = saveAfter(`${scenes}start("quay")`, ["Board"]);
  const title = 'menu!\n\t*| New game\n\t\tstart("quay")\n\t*| Quit\n\t\tleave menu!';
  const { session, outcome } = restored(scenes + title, save);
  const again = restored(`| Version 3.\n---\n${scenes}${title}`, session.save()).session;
  for (const player of [session, again]) {
    assert.deepEqual([outcome, play(player, "Sail", "Quit")], [
      "replayed",
      ["? Sail", "Away.", "? New game | Quit", "return"],
    ]);
  }
});

Deno.test("a function is its new definition, and a closure keeps what it held", () => {
  const story = `:$fee(n) n * 2\n:$counter()\n\t:n = 0\n\t$() (n += 1; n)\n:next = counter!
next!\nnext!\n*| Go\n\t| {fee(3)} {next!}`;
  const { session } = updated(story, [], [["n * 2", "n * 5"], ["n += 1", "n += 10"]]);
  assert.deepEqual(play(session, 1), ["? Go", "15 12", "return"]);
});

Deno.test("the game is not asked again, and a changed call gets no other call's answer", () => {
  const calls = [];
  const setup = (state) =>
    state.define("stat", "(key)", (key) => (calls.push(key), key === "name" ? "Ide" : 30));
  const story = `:who = stat("name")\n*| Go\n\t| {who}, {stat("name")}.`;
  const { session } = updated(story, [], [['{stat("name")}', '{stat("health")}']], { setup });
  assert.deepEqual(play(session, 1), ["? Go", "Ide, 30.", "return"]);
  assert.deepEqual(calls, ["name", "health"]);
});

Deno.test("a new definition that asks the game does so once", () => {
  let calls = 0;
  const setup = (state) => state.define("level", "()", () => ++calls + 4);
  const { session } = updated(SHOP, [1], [
    [":gold", ":rank = level!\n:gold"],
    ["wake with", "wake at {rank} with"],
  ], { setup });
  assert.deepEqual(play(session, "Rest"), ["? Rest | March", "You wake at 5 with 90.", "return"]);
  assert.equal(calls, 1);
});

Deno.test("a new definition that needs an event or a promise gets it at the next step", async () => {
  const edits = [[":gold", ":rank = level!\n:gold"], ["wake with", "wake at {rank} with"]];
  for (const level of [(state) => state.pause("level"), () => Promise.resolve(5)]) {
    const setup = (state) => state.define("level", "()", () => level(state));
    const { session } = updated(SHOP, [1], edits, { setup });
    let event = await session.stepAsync();
    if (event.type === "custom") {
      event.resolve(5);
      event = session.step();
    }
    event.options[0].choose();
    assert.deepEqual(play(session), ["You wake at 5 with 90.", "return"]);
  }
});

const CAVE = `
:torches = 3
| A fork.
*| Left
	torches -= 1
	| A pit.
	*| Jump
		torches -= 1
		| A ledge.
		*| Climb
		*| Wait
	*| Turn back
*| Right
---
| Daylight, {torches}.
`;
const PIT = CAVE.slice(CAVE.indexOf("*| Left"), CAVE.indexOf("*| Right"));

Deno.test("from a place that is gone, the player goes back to the nearest, with its values", () => {
  const { session, outcome, lost, startedOver, obstacle } = updated(CAVE, ["Left", "Jump"], [
    [PIT, "*| Left\n\ttorches -= 1\n\t| A pit.\n\t*| Turn back\n"],
  ]);
  assert.deepEqual([outcome, lost, startedOver, obstacle.cause], [
    "checkpoints",
    1,
    false,
    "place-gone",
  ]);
  assert.deepEqual(play(session, 1), ["? Turn back", "Daylight, 2.", "return"]);
});

Deno.test("starting over is reported as what it is", () => {
  const save = saveAfter(CAVE, ["Left", "Jump"]);
  const { session, outcome, lost, startedOver } = restored("| Rain.\n*| Stay", save);
  assert.deepEqual([outcome, lost, startedOver], ["checkpoints", 2, true]);
  assert.deepEqual(play(session), ["Rain.", "? Stay"]);
});

Deno.test("without falling back, the whole save is kept until a new choice is made", () => {
  const save = saveAfter(CAVE, ["Left", "Jump"]);
  const { session, outcome } = restored(CAVE.replace(PIT, ""), save, { fallBack: false });
  assert.deepEqual([outcome, session.save()], ["stopped", save]);
  play(session, "Right");
  assert.notEqual(session.save(), save);
});

Deno.test("an update with a syntax error stops, and keeps the save", () => {
  const save = saveAfter(SHOP, [1]);
  const { session, outcome, obstacle } = restored(`${SHOP}\n(`, save);
  assert.deepEqual([outcome, obstacle.cause, session.save()], ["stopped", "error", save]);
});

Deno.test("a player who had finished goes on into a chapter that is added", () => {
  const { session } = restored(`${SHOP}---\n| Spring, with {gold}.`, saveAfter(SHOP, [1, "March"]));
  assert.deepEqual(play(session), ["Spring, with 90.", "return"]);
});

Deno.test("a scene that moves to another file keeps its player", () => {
  const head = 'load("std:scene").import all!\n';
  const inn = 'scene("inn")\n\t:beers = 0\n\tbeers += 2\n\t*| Pay\n\t\t| {beers} beers.\n';
  const save = saveAfter(`${head}${inn}start("inn")`, []);
  const { session, outcome } = restored(`${head}load("inn.ans")\nstart("inn")`, save, {
    files: { "inn.ans": head + inn },
  });
  assert.deepEqual([outcome, play(session, 1)], ["replayed", ["? Pay", "2 beers.", "return"]]);
});

Deno.test("a save goes through one update after another", () => {
  let save = saveAfter(SHOP, [1]);
  let story = SHOP;
  for (const price of [20, 30, 40]) {
    story = `| News of ${price}.\n---\n${story.replace(/price = \d+/, `price = ${price}`)}`;
    save = restored(story, save).session.save();
  }
  const { session, outcome } = restored(story, save);
  assert.deepEqual([outcome, session.peek("[gold, price]")], ["exact", [90, 40]]);
});

Deno.test("undo after an update goes back to the values that the player had", () => {
  const story = `${SHOP}---\n*| End`;
  const { session } = updated(story, [1, "Rest"], [["price = 10", "price = 500"]]);
  assert.ok(session.undo());
  assert.deepEqual([play(session), session.peek("gold")], [["? Rest | March"], 90]);
  assert.ok(session.undo());
  assert.deepEqual([play(session), session.peek("gold")], [["? Buy a sword | Go by"], 100]);
});

Deno.test("undo does not reach a place that an update's error stands in the way of", () => {
  const story = ":key = false\n*| Take\n\tkey = true\n---\n*| Go";
  const { session } = updated(story, [1], [["false", "fal"]]);
  assert.deepEqual([session.undo(), play(session)], [false, ["? Go"]]);
});

Deno.test("a function that an inner block exports is its new definition", () => {
  const story =
    "_\n\t:@$fee(n) 9\n\t:@$fee(a, b) 1\n\t*| A\n\t---\n\t*| B\n\t\t| {fee(1)} {fee(1, 2)}";
  const { session } = updated(story, [1], [["9", "8"]]);
  assert.ok(session.undo());
  assert.deepEqual(play(session, 1, 1), ["? A", "? B", "8 1", "return"]);
});

Deno.test("migrate reads a variable of the game's as it was saved", () => {
  const setup = (state) => state.define("fame", 0);
  const save = saveAfter("fame += 2\n*| Go", [], { setup, version: 1 });
  const migrate = ({ get, set }) => set("fame", get("fame") * 10);
  const { session } = restored("fame += 2\n*| Go", save, { setup, version: 2, migrate });
  assert.equal(session.get("fame"), 20);
});

Deno.test("an id outlives the file's name and text, and tells stories apart", () => {
  const save = saveAfter(CAVE, ["Left"], { id: "cave" });
  const rewritten = restored("| Rain.\n*| Stay", save, { id: "cave", source: "new.ans" });
  assert.equal(rewritten.startedOver, true);
  assert.throws(() => restored(CAVE, save, { id: "mine" }), /belongs to the story "cave"/);
  assert.equal(restored(CAVE, save).outcome, "exact");
});

Deno.test("without an id, a renamed and edited story opens a save only if it has its place", () => {
  const save = saveAfter(CAVE, ["Left"]);
  assert.equal(restored(`| New.\n${CAVE}`, save, { source: "new.ans" }).outcome, "replayed");
  assert.throws(() => restored(SHOP, save, { source: "new.ans" }), /belongs to the story/);
});

Deno.test("migrate rescales a value once, for the places that undo reaches too", () => {
  const story = `${SHOP}---\n*| End`;
  const save = saveAfter(story, [1, "Rest"], { version: 1 });
  const edited = story.replaceAll("gold", "pence").replace("100", "10000");
  const migrate = ({ from, get, set }) => from === 1 && set("pence", get("gold") * 100);
  const options = { version: 2, migrate };
  const { session, dropped } = restored(edited, save, options);
  assert.deepEqual([session.peek("pence"), dropped], [9000, []]);
  const again = restored(edited, session.save(), options).session;
  assert.equal(again.peek("pence"), 9000);
  again.undo();
  assert.equal(again.peek("pence"), 9000);
});

Deno.test("a migrate that throws leaves the session as it was", () => {
  const migrate = () => assert.fail("a slip in the game");
  const session = open(`| New.\n${SHOP}`, { migrate });
  play(session);
  assert.throws(() => session.restore(saveAfter(SHOP, [1])), /a slip in the game/);
  assert.deepEqual(session.choices, []);
});

Deno.test("a story can be started at a scene, with its definitions and none of its lines", () => {
  const story = `load("std:scene").import all!\n:gold = 5\n| Prologue.\ngold = 1
scene("quay")\n\t| Quay.\nscene("inn")\n\t| Inn, {gold}.\n\t*| Pay\n\t\tgo to("quay")\nstart("quay")`;
  const session = open(story, { scene: "inn" });
  assert.deepEqual(play(session), ["Inn, 5.", "? Pay"]);
  const again = restored(story, session.save()).session;
  assert.deepEqual(play(again, 1), ["? Pay", "Quay.", "return"]);
  assert.ok(again.undo());
  assert.deepEqual(play(again), ["? Pay"]);
});
