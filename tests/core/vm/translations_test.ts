import assert from "node:assert/strict";
import fc from "fast-check";
import { parse, pitfalls, State } from "../../../mod.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";
import { PlainEntry } from "../../../core/syntax/plain_entries.ts";

const SIGNS = [..."ab é\"*:/#$<>.,'-\u00a0", '\\"', "{n}", "{ n }", "{n + 1}", "\\|", "//", "  "];
const words = fc.array(fc.constantFrom(...SIGNS), { maxLength: 4 }).map((signs) => signs.join(""));
const entry = fc.tuple(
  words,
  words,
  fc.constantFrom(
    "",
    "",
    '"source":"story.ans:2:1" # ;',
    '"file":"story.ans" #\n\t',
    '"file":"other.ans" #\n\t"source":"story.ans:3:1" # ;',
    '"review":"yes" #\n\t',
    "/* a note */",
  ),
);
const entries = fc.array(entry, { minLength: 1, maxLength: 4 });
const written = (all) =>
  all.map(([from, to, lead]) => `${lead}| ${from} | -> | ${to} |\n`).join("");

function treeOf(block) {
  return block && block.lines.map(({ code, attached, start, stop }) => (
    { code, attached: treeOf(attached), start, stop }
  ));
}

function played(translation, story, fastPaths) {
  const state = new State({ fastPaths });
  state.eval(translation);
  const branch = state.branch();
  branch.run(story, { source: "story.ans" });
  const lines = [];
  for (let event = branch.step(); event.type !== "return"; event = branch.step()) {
    assert.equal(event.type, "text");
    lines.push(...event.lines.map(({ text, parts }) => ({ text, parts })));
  }
  return lines;
}

Deno.test("a plain entry is parsed only when it is asked for", () => {
  const { lines } = parse('| Say \\"{name}\\". | -> | Dis "{name}". |\n| {1} | -> | 1 |').body;
  assert.deepEqual(lines.map((line) => line instanceof PlainEntry), [true, false]);
});

Deno.test("plain entries have the trees and the pitfalls that the whole parser gives", () => {
  fc.assert(
    fc.property(entries, (all) => {
      const [quick, whole] = [parse(written(all)), parseAll(written(all)).program];
      assert.deepEqual(pitfalls(quick), pitfalls(whole));
      assert.deepEqual(treeOf(quick.body), treeOf(whole.body));
    }),
    { numRuns: 1000 },
  );
});

Deno.test("a translation that is not run gives the lines of one that is", () => {
  fc.assert(
    fc.property(entries, fc.boolean(), (all, hasMarkup) => {
      const start = hasMarkup ? 'load("std:all"); markup!; cast("a")' : "()";
      const lines = all.map(([from]) => `| ${from} |\n`).join("");
      const story = `${start}\n${lines}"mood":1 #\n\t| ${all[0][0]} |`;
      const withN = (code) => code.replace(start, `${start}; :@n = 1`);
      assert.deepEqual(
        played(parse(written(all)), withN(story), true),
        played(parseAll(written(all)).program, withN(story), false),
      );
    }),
    { numRuns: 500 },
  );
});

Deno.test("a story's own `->` is still called for each entry", () => {
  const state = new State();
  state.eval(":@count = 0");
  state.eval(':_->_ = ($(a::is("quote"), b::is("quote")) (count += 1))\n| a | -> | b |');
  assert.equal(state.get("count"), 1);
});
