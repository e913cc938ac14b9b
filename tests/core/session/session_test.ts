import assert from "node:assert/strict";
import { checksum } from "../../../core/save/envelope.ts";
import { AnselmeError, State } from "../../../mod.ts";
import { finish } from "../../support/engine.ts";
import { historyOf, open, play, restored, saveAfter } from "./support.ts";

const DICE = "while($true)\n\t| Rolled {rand(1000)}.\n\t*| Again\n\t*| Once more\n\t---";

Deno.test("a session draws the same numbers as a state with its seed, and a save keeps that seed", () => {
  const state = new State({ seed: 9 });
  state.run("| {rand(1000)} {rand(1000)}");
  const [first, second] = finish(state).lines[0].split(" ");
  const { session } = restored(DICE, saveAfter(DICE, [], { seed: 9 }), { seed: 4 });
  assert.deepEqual([session.seed, historyOf(session)], [9, [`Rolled ${first}.`]]);
  assert.equal(play(session, 1)[1], `Rolled ${second}.`);
  session.restart();
  assert.deepEqual([session.seed, session.choices, session.history], [4, [], []]);
});

Deno.test("a session starts from the data that it is given, and merges at its end", () => {
  const earlier = new State();
  earlier.eval('persist("visits") = 4');
  const story = 'persist("visits") += 1\n| Visit {persist("visits")}.\n*| Go';
  const { session } = restored(story, saveAfter(story, [], { data: earlier.save() }));
  assert.deepEqual([historyOf(session), play(session, 1)], [["Visit 5."], ["? Go", "return"]]);
  const later = new State();
  later.load(JSON.stringify(JSON.parse(session.save()).data.persistent));
  assert.equal(later.eval('persist("visits")'), 5);
  assert.throws(() => session.step(), /has ended/);
});

Deno.test("undo takes back several choices, and a new path is saved in place of the old", () => {
  const session = open(DICE);
  play(session, 1, 2, 1);
  session.save();
  assert.equal(session.undo(2), true);
  play(session, 1, 2, 2);
  assert.deepEqual(restored(DICE, session.save()).session.choices, [1, 1, 2, 2]);
  assert.deepEqual([session.undo(99), session.choices], [true, []]);
});

Deno.test("of two picks before a step, the later one is saved", () => {
  const session = open("*| A\n*| B\n---\n*| C");
  const { options } = session.step();
  options[0].choose();
  session.save();
  options[1].choose();
  assert.deepEqual(restored("*| A\n*| B\n---\n*| C", session.save()).session.choices, [2]);
});

Deno.test("a save between two budgeted steps goes on from the last event", () => {
  const story = "| One.\n---\n:n = 0\nwhile($n < 500)\n\tn += 1\n| Two.";
  const session = open(story);
  session.step();
  assert.equal(session.step(20), undefined);
  assert.deepEqual(play(restored(story, session.save()).session), ["Two.", "return"]);
});

Deno.test("the history keeps the last entries, with their tags", () => {
  const session = open(`who: "Ide" #\n${DICE.replace(/^/gm, "\t")}`, { scrollback: 3 });
  play(session, ...Array(100).fill(2));
  assert.deepEqual(session.history.map(({ type }) => type), ["line", "chosen", "line"]);
  assert.deepEqual(session.history[2].line.parts[0].tags, { who: "Ide" });
});

Deno.test("10,000 choices save in under 200 KB, even if all differ", () => {
  const scenes = Array.from(
    { length: 10_001 },
    (_, n) => `| Day ${n}.\n*| Row ${n}\n*| Rest ${n}\n---`,
  );
  for (const story of [DICE, scenes.join("\n")]) {
    const save = saveAfter(story, Array.from({ length: 10_000 }, (_, n) => 1 + n % 2));
    assert.ok(save.length < 200_000, `${save.length} characters`);
    assert.equal(restored(story, save).session.choices.length, 10_000);
  }
});

function resealed(save, change) {
  const envelope = JSON.parse(save);
  change(envelope.data);
  return JSON.stringify({ ...envelope, checksum: checksum(JSON.stringify(envelope.data)) });
}

Deno.test("a save that cannot be used is refused with its cause, and changes nothing", () => {
  const save = saveAfter(DICE, [1, 2]);
  const session = open(DICE);
  play(session, 2);
  const before = session.save();
  const changes = [
    (data) => data.turns.order += "A",
    (data) => data.turns = "short",
    (data) => data.places[0][0].pop(),
    (data) => data.places[0][1][0] = ["root"],
    (data) => data.places[0][1][1] = ["scope", ["plain", 1, false, 0, null, null], [1]],
    (data) => data.tail.inputs = [{ does: ["step"], at: 0 }],
    (data) => data.tail.shown = -1,
    ...Object.keys(JSON.parse(save).data).map((key) => (data) => data[key] = [true]),
  ];
  for (
    const [text, code] of [
      [save.slice(0, -9), "save-truncated"],
      [save.replace('"seed":0', '"seed":1'), "save-edited"],
      [save.replace('"version":2', '"version":3'), "save-newer"],
      [new State().save(), "save-foreign"],
      [saveAfter("*| Other\n*| Story", [1], { source: "other.ans" }), "save-other-story"],
      [saveAfter("*| Other", [], { source: "other.ans" }), "save-other-story"],
      ...changes.map((change) => [resealed(save, change), "save-damaged"]),
    ]
  ) {
    assert.throws(
      () => session.restore(text),
      (error) => error instanceof AnselmeError && error.diagnostic.code === code,
      text,
    );
    assert.equal(session.save(), before);
  }
});

Deno.test("a renamed story still opens its saves", () => {
  const save = saveAfter(DICE, [1], { source: "draft.ans" });
  assert.equal(restored(DICE, save).outcome, "exact");
  assert.equal(restored(`| New.\n${DICE}`, save).outcome, "replayed");
});

Deno.test("a save opens, with all its places, however it is laid out and whatever its strings hold", () => {
  const awkward = ']]],{ ,"places":[ }]';
  const story = `for(:n, range(9))\n\t| {n} {say(n)}\n\t*| On\n\t---`;
  const options = { version: awkward, setup: (state) => state.define("say", "(n)", () => awkward) };
  const session = open(story, options);
  play(session, 1, 1, 1, 1);
  const save = session.save();
  assert.equal(JSON.stringify(JSON.parse(save)), save);
  const wrongSizes = resealed(save, ({ sizes }) => (sizes[0]++, sizes[1]--));
  const noSizes = resealed(save, (data) => delete data.sizes);
  for (const text of [save, JSON.stringify(JSON.parse(save), null, 2), wrongSizes, noSizes]) {
    const { session: other, outcome } = restored(story, text, options);
    assert.equal(outcome, "exact");
    assert.deepEqual(historyOf(other), historyOf(session));
    const last = restored(story, other.save(), options).session;
    assert.ok(last.undo(3));
    assert.equal(historyOf(last).at(-1), `2 ${awkward}`);
  }
});
