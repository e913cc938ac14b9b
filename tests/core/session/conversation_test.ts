import assert from "node:assert/strict";
import { open, play, restored, show } from "./support.ts";

const TOWN = `
load("std:scene").import all!
:@gold = 100
scene("smith")
	| Smith: {gold} gold, I see.
	*| Buy
		gold -= 30
		push("forge")
		| Smith: {gold} left.
	*| Leave
scene("forge")
	| Sparks, in {stack!}.
	*| Watch
	pop!
scene("bark", $(who) _)
	| {who} coughs, in {stack!}.
	---
	| {who} spits.
`;

function town(story = TOWN, options = {}) {
  const session = open(story, options);
  play(session);
  return session;
}

Deno.test("conversations and the game share variables at once, and each has its own scenes", () => {
  const session = town();
  const [talk, bark] = ["talk", "bark"].map((name) => session.conversation(name));
  talk.start("smith");
  assert.equal(show(talk.step()), "Smith: 100 gold, I see.");
  const menu = talk.step();
  session.set("gold", 1100);
  bark.start("bark", "Odo");
  menu.options[0].choose();
  assert.equal(show(talk.step()), 'Sparks, in ["smith", "forge"].');
  assert.equal(show(bark.step()), 'Odo coughs, in ["bark"].');
  assert.deepEqual(session.conversations, ["talk", "bark"]);
  assert.deepEqual(play(talk, 1), ["? Watch", "Smith: 1070 left.", "return"]);
  assert.deepEqual([session.get("gold"), session.conversations], [1070, ["bark"]]);
  assert.deepEqual(session.history.map((entry) => entry.conversation).slice(-3), [
    "bark",
    "talk",
    "talk",
  ]);
});

function midTalk() {
  const session = town();
  session.conversation("talk").start("smith");
  play(session.conversation("talk"), "Buy");
  session.conversation("bark").start("bark", "Odo");
  session.conversation("bark").step();
  return session;
}

Deno.test("all conversations are in the one save, which outlives an update", () => {
  for (const story of [TOWN, TOWN.replace("-= 30", "-= 99").replace(":@", ":@fame = 1\n:@")]) {
    const { session, closed, lost } = restored(story, midTalk().save());
    assert.deepEqual([session.conversations, closed, lost], [["talk", "bark"], [], 0]);
    assert.deepEqual(play(session.conversation("bark")), ["Odo spits.", "return"]);
    assert.deepEqual(play(session.conversation("talk"), 1), [
      "? Watch",
      "Smith: 70 left.",
      "return",
    ]);
  }
});

Deno.test("a conversation that has not been stepped yet is saved too", () => {
  const first = town();
  first.conversation("bark").start("bark", "Odo");
  first.conversation("aside").run("| {gold} gold.");
  for (const story of [TOWN, `:@fame = 1\n${TOWN}`]) {
    const { session, lost } = restored(story, first.save());
    session.translate({ code: "| {gold} gold.| -> | {gold} écus." });
    assert.deepEqual([lost, play(session.conversation("aside"))], [0, ["100 écus.", "return"]]);
    assert.equal(play(session.conversation("bark"))[0], 'Odo coughs, in ["bark"].');
  }
});

Deno.test("a save between two budgeted steps of a conversation loses nothing", () => {
  const story =
    `${TOWN}:$add(n) gold += n\nscene("count")\n\tfor(:n, range(20))\n\t\tadd(n)\n\t| {gold}`;
  for (let budget = 1; budget < 40; budget++) {
    const first = town(story);
    first.conversation("count").start("count");
    first.set("gold", 1000);
    assert.equal(first.conversation("count").step(budget), undefined);
    for (const edit of ["", ":@fame = 1\n"]) {
      const { session } = restored(edit + story, first.save());
      assert.deepEqual(play(session.conversation("count")), ["1210", "return"]);
    }
  }
});

Deno.test("a conversation whose place is gone is closed, and the others go on", () => {
  const story = TOWN.slice(0, TOWN.indexOf('scene("bark"'));
  const { session, closed } = restored(story, midTalk().save());
  assert.deepEqual([closed, session.conversations, session.get("gold")], [["bark"], ["talk"], 70]);
});

Deno.test("undo takes back a choice of a conversation, with all that happened since", () => {
  for (const session of [midTalk(), restored(TOWN, midTalk().save()).session]) {
    assert.ok(session.undo());
    assert.deepEqual([session.conversations, session.get("gold")], [["talk"], 100]);
    assert.deepEqual(play(session.conversation("talk")), ["? Buy | Leave"]);
  }
});

Deno.test("a conversation that is given code is saved with it", () => {
  const session = town();
  const talk = session.conversation("talk");
  talk.run(":tip = 2\n*| Tip\n\tgold -= tip\n\t| {gold}");
  play(talk);
  assert.equal(talk.peek("tip"), 2);
  for (const story of [TOWN, `| New.\n${TOWN}`]) {
    const again = restored(story, session.save()).session.conversation("talk");
    assert.deepEqual(play(again, 1), ["? Tip", "98", "return"]);
  }
});

Deno.test("a conversation runs beside a story that waits at a menu", () => {
  const session = open(`${TOWN}*| Sleep\n\t| {gold}`);
  const menu = session.step();
  session.conversation("talk").start("smith");
  play(session.conversation("talk"), "Buy", "Watch");
  const again = restored(`${TOWN}*| Sleep\n\t| {gold}`, session.save()).session;
  menu.options[0].choose();
  assert.deepEqual([play(session), play(again, 1)], [["70", "return"], [
    "? Sleep",
    "70",
    "return",
  ]]);
});

Deno.test("an error or an interrupt ends one conversation, and keeps what it changed", () => {
  const session = midTalk();
  session.conversation("bad").run("gold += 1\nno such name");
  assert.deepEqual(play(session.conversation("bad")), ["error undefined-name"]);
  session.conversation("talk").interrupt();
  const again = restored(TOWN, session.save()).session;
  assert.deepEqual([again.conversations, again.get("gold")], [["bark"], 71]);
});

Deno.test("a scene or variable that an update adds is there for a game whose story has ended", () => {
  const story = `${TOWN}:@fame = 4\nscene("mayor")\n\t| Fame {fame}, gold {gold}.`;
  const { session } = restored(story, midTalk().save());
  play(session);
  session.conversation("new").start("mayor");
  assert.deepEqual(play(session.conversation("new")), ["Fame 4, gold 70.", "return"]);
});

Deno.test("misuse of a conversation is refused at the call", () => {
  const session = midTalk();
  assert.throws(() => session.conversation("talk").start("smith"), /"talk" is still active/);
  assert.throws(() => session.conversation("new").step(), /"new" is not active/);
  assert.throws(() => session.conversation(""), /needs a name/);
  assert.throws(() => session.conversation("new").start("smiht"), /smiht/);
  assert.throws(() => session.conversation("new").run("("), /new:1/);
  assert.throws(() => open(TOWN).conversation("new").start("smith"), /Step the session before/);
  assert.deepEqual(session.conversations, ["talk", "bark"]);
});
