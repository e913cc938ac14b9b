import assert from "node:assert/strict";
import { loadGraph } from "../../../../core/tools/mod.ts";
import { check, outline, parse, reachedFiles, storyGraph } from "../../../../mod.ts";

const FILES = { "ch.ans": "*| Onward\n\t| {nobody}", "b.ans": "| B" };
const load = (name) => FILES[name];
const namesOf = ({ programs }) => programs.map(({ source }) => source.name);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

for (
  const code of [
    ':file = "ch.ans"\nload(file)',
    'load(path="ch.ans")',
    ':file = "b.ans"\nfile = "ch.ans"\nload(file)',
    ':acts = {one: "ch.ans"}\nload(acts("one"))',
    ':$path() "ch.ans"\nload(path!)',
    ':$play(file) load(file)\nplay("b.ans")\nplay("ch.ans")',
    ':$play(file="ch.ans") load(file)\n:$begin(file) play(file)\nbegin("b.ans")\nplay!',
    ':$play(f) load(f)\n:acts = {one: "ch.ans"}\nplay(acts("one"))',
    ':$play(f) load(f)\n:file = "b.ans"\nfile = "ch.ans"\nplay(file)',
    ':open = load\nopen("ch.ans")',
    ':$load(slot::is number) slot\nload(1)\nload("ch.ans")',
  ]
) {
  Deno.test(`every tool follows ${JSON.stringify(code)}`, () => {
    const entry = parse(code, "main.ans");
    assert.ok(check(entry, { load }).some(({ file }) => file === "ch.ans"));
    const reached = reachedFiles([entry], load);
    assert.ok(namesOf(reached).includes("ch.ans"));
    assert.deepEqual(codesOf(reached), []);
    assert.ok(outline(entry, load).some(({ file }) => file === "ch.ans"));
    const { nodes, edges } = storyGraph(entry, load);
    assert.ok(edges.some(({ to }) => nodes[to].label === "ch.ans"));
  });
}

Deno.test("a path that may be another is still computed", () => {
  for (
    const code of [
      ':file = "ch.ans"\nif(rand(2) == 1)\n\tfile = "{rand(9)}.ans"\nload(file)',
      ':file = "ch.ans"\nwhile($true)\n\tload(file)\n\tfile = "{rand(9)}.ans"',
      ':$play(file) load(file)\nplay("ch.ans")\nplay(persist("next"))',
      ':$play(f) load(f)\n:next = "ch.ans"\nwhile($true)\n\tplay(next)\n\tnext = "{rand(9)}"',
      ':$play(f) load(f)\n:next = "ch.ans"\n:@$go() play(next)\ngo!\nnext = "{rand(9)}"',
      ':$play(file) load(file)\nplay("ch.ans")\npersist("how") = play',
    ]
  ) assert.deepEqual(codesOf(reachedFiles([parse(code)], load)), ["computed-path"], code);
});

Deno.test("a long chain of loads is followed in order, with the entry's exports", () => {
  const names = Array.from({ length: 1000 }, (_, index) => String(index));
  const load = (name) =>
    name === "end" ? "" : `load(${name === "999" ? "last" : `"${+name + 1}"`})`;
  const reached = reachedFiles([parse(':@last = "end"\nload("0")', "main")], load);
  assert.deepEqual([namesOf(reached), codesOf(reached)], [["main", ...names, "end"], []]);
});

Deno.test("a story's own `load` loads nothing", () => {
  for (const code of [':load = $(x) x\n:$f(load) load("ch.ans")', ':load = {a: 1}\nload("a")']) {
    const reached = reachedFiles([parse(code, "main.ans")], load);
    assert.deepEqual([namesOf(reached), codesOf(reached)], [["main.ans"], []], code);
  }
});

Deno.test("broken, missing and refused files do not stop the graph", () => {
  const files = { a: 'load("no")\nload("gone")\nload("b")', b: '1 +* )\nload("c")', c: "" };
  const load = (name) => name === "no" ? assert.fail("refused") : files[name];
  const graph = loadGraph(["a", "absent"], load);
  assert.deepEqual([namesOf(graph), codesOf(graph)], [["a", "b", "c"], ["file-not-found"]]);
  assert.equal(graph.failures.length, 2);
  assert.throws(() => reachedFiles([parse(files.a)], load), /refused/);
  assert.throws(() => reachedFiles([parse('load("b")')], load), { name: "AnselmeError" });
});

Deno.test("with the same loader, only what changed is parsed again", () => {
  const files = { a: 'load("b")', b: "| One" };
  const load = (name) => files[name];
  const before = loadGraph(["a"], load).programs;
  files.b = "| Two";
  const after = loadGraph(["a"], load).programs;
  assert.equal(after[0], before[0]);
  assert.match(after[1].source.text, /Two/);
  assert.equal(loadGraph(["a"], load, { limits: { sourceSize: 3 } }).failures.length, 1);
});
