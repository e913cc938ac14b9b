import assert from "node:assert/strict";
import { linesOf } from "../../../support/engine.ts";
import { acrossSaves, fromCheckpoint, moduleRules, story } from "./support.ts";

const times = (count, line) => `for(:i, range(${count}))\n\t${line}`;

moduleRules([
  ["a sequence stops at its last item", times(3, '| {sequence["a", "b"]}'), ["a", "b", "b"]],
  ["a cycle starts over", times(3, '| {cycle["a", "b"]}'), ["a", "b", "a"]],
  ["once runs out", times(3, '| <{once["a", "b"]}>'), ["<a>", "<b>", "<>"]],
  ["no items give nothing", "| <{shuffle[]}{cycle[]}>", ["<>"]],
  [
    "two variations with the same words count apart",
    times(2, '| {cycle["a", "b"]}{cycle["a", "b"]}'),
    ["aa", "bb"],
  ],
  [
    "an item after $ is worked out only when it is picked",
    times(4, '| {cycle["-", $sequence["x", "y"]]}'),
    ["-", "x", "-", "y"],
  ],
  ["items may be texts", times(2, "| {cycle[|a|, |b {i}|]}"), ["a", "b 2"]],
  [
    "a block gives one line, with that line's block",
    `
for(:i, range(3))
	sequence!
		| One.
		_
			| Two.
			| Still two.`,
    ["One.", "Two.", "Still two.", "Two.", "Still two."],
  ],
  [
    "cycle still plays scripts",
    `
:a = "a"!script
	| A
:b = "b"!script
	| B
${times(3, "cycle[a, b]")}`,
    ["A", "B", "A"],
  ],
]);

const draws = (seed, count) =>
  linesOf(story(times(count, '| {shuffle["a", "b", "c"]}')), { seed }).join("");

Deno.test("a shuffle uses all its items each round, and never one twice running", () => {
  const drawn = draws(1, 300);
  for (const round of drawn.match(/.../g)) assert.equal([...round].sort().join(""), "abc");
  assert.doesNotMatch(drawn, /(.)\1/);
});

Deno.test("a shuffle gives each order about as often", () => {
  const counts = new Map();
  for (const round of draws(2, 9000).match(/.../g)) counts.set(round, (counts.get(round) ?? 0) + 1);
  assert.equal(counts.size, 6);
  for (const count of counts.values()) assert.ok(Math.abs(count - 500) < 90, `${count} of 3000`);
});

Deno.test("a variation keeps its place through rewording, new items and a translation", () => {
  const last = '| He {cycle["nods", "sighs", "yawns", "naps"]} again.';
  assert.deepEqual(
    acrossSaves(
      ['| He {cycle["nods", "sighs"]}.'],
      [`| New line.\n${last}`],
      [`${last} | -> | Il {cycle["opine", "soupire", "bâille", "dort"]}.\n${last}`],
      [last],
    ),
    [["He nods."], ["New line.", "He sighs again."], ["Il bâille."], ["He naps again."]],
  );
});

Deno.test("a variation copes with fewer items than when it was saved", () => {
  for (const kind of ["sequence", "cycle", "shuffle"]) {
    const [, after] = acrossSaves(
      [times(3, `| {${kind}["a", "b", "c", "d"]}`)],
      [`| {${kind}["a"]}`],
    );
    assert.deepEqual(after, ["a"]);
  }
});

Deno.test("a resume goes back into the line of a variation that it left", () => {
  const code = `
:talk = "talk"!script
	sequence!
		_
			#a!checkpoint
			*| First
		| Second.
talk!`;
  assert.deepEqual(fromCheckpoint(code, []), ["? First"]);
});
