// Real saves of each format version. They must open in every release, so they are never made anew.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { historyOf, play, restored } from "./support.ts";

const fixture = (name) =>
  readFileSync(new URL(`../../fixtures/saves/${name}`, import.meta.url), "utf8");

Deno.test("a save of version 1 opens, in its story and in an edited one", () => {
  const story = fixture("session-v1.ans");
  const setup = (state) => {
    state.define("name", "(prompt)", () => assert.fail("called again"));
    state.define("purse", "()", () => assert.fail("called again"));
  };
  const save = fixture("session-v1.json");
  const { session, outcome } = restored(story, save, { setup });
  assert.equal(outcome, "exact");
  assert.deepEqual(historyOf(session).slice(-3), [
    "> Buy rope",
    "Ide takes the rope, and has 12 left.",
    "The tide is at 2.",
  ]);
  const edited = story.replace('"lamp", "rope"', '"rope", "oar", "lamp"').replace(
    "Step ashore",
    "Land",
  );
  const again = restored(edited, save, { setup });
  assert.deepEqual([again.outcome, again.session.choices], ["replayed", [2, 1]]);
  assert.equal(restored(story.replace(', "rope"', ""), save, { setup }).outcome, "checkpoints");
});

Deno.test("a save of version 1 with a fractional seed has the numbers that it had", () => {
  const { session } = restored(fixture("session-v1-toll.ans"), fixture("session-v1-toll.json"));
  assert.deepEqual(historyOf(session), [
    "The die shows 266430.",
    "> Pay the toll",
    "The die shows 330.",
  ]);
});

Deno.test("where replaying a save of version 1 contradicts its data, the data wins", () => {
  const story = fixture("session-v1-toll.ans").replace("-= 10", "-= 500");
  const { session, outcome } = restored(story, fixture("session-v1-toll.json"));
  const again = restored(story, session.save()).session;
  assert.equal(outcome, "replayed");
  for (const player of [session, again]) {
    assert.deepEqual(play(player, 1), ["? Count", "You have 90.", "return"]);
  }
});

Deno.test("a save of version 2 opens, in its story and in an edited one", () => {
  const story = fixture("session-v2.ans");
  const setup = (state) => state.define("name of ship", "()", () => "Marigold");
  const edited = story.replace("coins = 12", "coins = 1\n| Dawn.").replace('"rope", ', "");
  for (const [text, expected] of [[story, "exact"], [edited, "replayed"]]) {
    const { session, outcome } = restored(text, fixture("session-v2.json"), { setup, id: "quay" });
    assert.deepEqual([outcome, historyOf(session).at(-2)], [expected, "Well. oil, for 4?"]);
    assert.deepEqual(play(session.conversation("bird"), 1), [
      "? Feed it",
      "40 coins are no food.",
      "return",
    ]);
    assert.deepEqual(play(session, 1, "Leave"), [
      "? Offer 2",
      "? Leave",
      'Marigold sails with 38, *["map", "rope", "oil"], 8 and 6.',
      "return",
    ]);
    assert.ok(session.undo(4));
    assert.deepEqual([play(session), session.get("coins")], [["? Offer 1"], 9]);
  }
});
