import assert from "node:assert/strict";
import { Session, State } from "../../../mod.ts";
import { finish, play, runIn } from "../../support/engine.ts";

const STORY = 'load("std:story").import all!\n';
const shown = ({ events }) => events.flatMap((event) => event.lines ?? event.options ?? []);

function idsOf(code, options) {
  const result = play(STORY + code, options);
  assert.equal(result.error, undefined);
  return shown(result).map(({ id }) => id);
}
const translated = (code) => ({ setup: (state) => state.eval(STORY + code) });
const variants = (ids) => ids.map((id) => id.slice(12));

Deno.test("IDs name games' recordings, so these must never change", () => {
  const story = `:n = 1
| Yes.
speaker:"Mara" #
	| Yes.
	| {n + 1} for {n}, {cycle["a", "b"]} é😀
from:"Old Tom" #
	*| Yes.
speaker:"Zoé" #
	*| Yes.`;
  assert.deepEqual(idsOf(story), [
    "xdtrsjsjmvwk",
    "mara_xdtrsjsjmvwk",
    "mara_nvjpltgwmfxr-1",
    "old-tom_xdtrsjsjmvwk",
    "zoe-qqqthr_xdtrsjsjmvwk",
  ]);
});

Deno.test("an ID is a plain property", () => {
  const [line, option] = shown(play("| Hello.\n*| Stay"));
  assert.deepEqual(JSON.parse(JSON.stringify([line, option])).map(({ id }) => id), [
    line.id,
    "bkqqgkszjclz",
  ]);
});

Deno.test("each speaker has their own, in a form that fits a file's name", () => {
  const names = ["Mara", "Mara?", "Mara!", "Old Tom", "Old-Tom", "???", "林", "森", "../a", "Zoé"];
  const ids = idsOf(
    [...names, "Zoe", ""].map((name) => `speaker:"${name}" #\n\t| Yes.\n`).join(""),
  );
  assert.equal(new Set(ids).size, names.length + 2);
  assert.deepEqual(ids.filter((id) => !/^[a-z\d][-a-z\d_]*$/.test(id)), []);
});

Deno.test("place, values, spacing of code and other tags change nothing", () => {
  const files = { "far.ans": ':n = 2\n:$f\n\tmood:"sad" #\n\t\t|You have {n+1}.\nf!' };
  const [here, there] = idsOf(':n = 1\n| You have { n + 1 }.\nload("far.ans")', { files });
  assert.equal(here, there);
});

Deno.test("variations give a number each", () => {
  const four = (line) => variants(idsOf(`for(:i, range(4))\n\t${line}`));
  assert.deepEqual(four('| {cycle["a", "b"]} {once[|c|]}'), ["-1-1", "-2-2", "-1-2", "-2-2"]);
  assert.deepEqual(four('| {sequence["a", $cycle["b", "c"]]}'), ["-1", "-2-1", "-2-2", "-2-1"]);
  assert.deepEqual(four('| {sequence["a", cycle["b", "c"]]}'), ["-1", "-2-2", "-2-1", "-2-2"]);
  assert.deepEqual(four('| {bold:true #|{cycle["a", "b"]}}'), ["-1", "-2", "-1", "-2"]);
  assert.deepEqual(four('upper(|{cycle["a", "b"]}|)!'), ["-1", "-2", "-1", "-2"]);
  const either = '| {i < 3 & cycle["a", "b"]} {i > 2 & cycle["c", "d"]}';
  assert.deepEqual(four(either), ["-1", "-2", "-0-1", "-0-2"]);
  assert.equal(new Set(idsOf("for(:i, range(4))\n\tcycle!\n\t\t| A\n\t\t| B")).size, 2);
});

Deno.test("a translation changes none, whatever it does to speakers and variations", () => {
  const story = `:me = {speaker: %"Inspector"}
for(:i, range(3))
	me #
		| {cycle["Hi", "Ho"]}, {sequence["you", "thee", "all"]}.
	speaker: |Guard| #
		%| Halt!|
*| Go`;
  const french = translated(`%"Inspector" -> "Inspecteur"
|Guard| -> |Garde|
%| Halt!| -> | Halte !
| {cycle["Hi", "Ho"]}, {sequence["you", "thee", "all"]}. | -> | {sequence["toi", "vous", "tous"]}, {cycle["hé", "ho"]}.
| Go | -> | Partir`);
  assert.deepEqual(play(STORY + story, french).lines.slice(0, 2), ["toi, hé.", "Halte !"]);
  assert.deepEqual(idsOf(story, french), idsOf(story));
});

Deno.test("a saved text keeps its variant", () => {
  const first = new State();
  runIn(first, `${STORY}for(:i, range(2))\n\tpersist("t") = |{cycle["a", "b"]}|`);
  const later = new State();
  later.load(first.save());
  assert.deepEqual(variants(shown(runIn(later, 'persist("t")!')).map(({ id }) => id)), ["-2"]);
});

Deno.test("a text that is written nowhere is known by its words", () => {
  const [a, b] = idsOf('join([|a|, |b|], "")!\njoin([|a|, |c|], "")!');
  assert.notEqual(a, b);
});

Deno.test("`lineIds` holds in branches, and refuses what is no file of IDs", () => {
  const state = new State({ lineIds: { lines: { bkqqgkszjclz: { id: "kept" } } } }).branch();
  state.run("| Stay");
  assert.equal(shown(finish(state))[0].id, "kept");
  for (const lineIds of ['{"lines":{}}', null, {}, { lines: [] }, { lines: { a: 1 } }]) {
    assert.throws(() => new State({ lineIds }), /`lineIds` must be/);
  }
});

Deno.test("a restored session has the same IDs, in its history and at its choice", () => {
  const story = `${STORY}for(:i, range(3))\n\t| {cycle["a", "b"]}\n\t*| {cycle["c", "d"]}\n\t---`;
  const [first] = idsOf('| {cycle["a", "b"]}');
  const options = { lineIds: { lines: { [first.slice(0, 12)]: { id: "kept" } } } };
  const session = new Session(story, options);
  session.step();
  session.step().options[0].choose();
  session.step();
  const { id } = session.step().options[0];
  assert.match(id, /-2$/);
  const restored = new Session(story, options);
  restored.restore(session.save());
  assert.equal(restored.step().options[0].id, id);
  const lines = restored.history.filter(({ type }) => type !== "chosen");
  assert.deepEqual(lines.map(({ line }) => line.id), ["kept-1", "kept-2"]);
});
