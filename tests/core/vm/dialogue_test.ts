import assert from "node:assert/strict";
import { fails, play, rules } from "../../support/engine.ts";

const eventsOf = (code, options) =>
  play(code, options).events.map((event) =>
    event.type === "text" ? event.lines.map((line) => line.text).join() : event.type
  );
const tagsOf = (code) => play(code).events[0].lines.map((line) => line.parts[0].tags);

Deno.test("texts wait in the buffer until something flushes", () => {
  assert.deepEqual(eventsOf("| a\n_\n\t| b\n---\n---\n| c"), ["a,b", "c", "return"]);
});

Deno.test("--- flushes once, leaving what the chosen body writes", () => {
  assert.deepEqual(eventsOf("*| x\n\t| a\n---\n| b"), ["choice", "a,b", "return"]);
});

Deno.test("an error sends nothing else, and the buffer goes to the next script", () => {
  const { state, events } = play("| a\nerror!");
  assert.deepEqual(events.map((event) => event.type), ["error"]);
  state.run("| b");
  assert.deepEqual(state.step().lines.map((line) => line.text), ["a", "b"]);
});

Deno.test("grouping splits a flush by a tag, and drops texts without parts", () => {
  const code = 'v: 1 #\n\t| a\n\t||\n\t| b\ngroup text by tag("v")\n| c\nv: 1 #\n\t| d\n---\n||';
  assert.deepEqual(eventsOf(code), ["a,b", "c", "d", "return"]);
});

Deno.test("each kind of left side of #", () => {
  const lefts = ["{a: 1}", "*{a: 1}", "a: 1, 7", "()", "[1, 2]", '"x"', "a: ()"];
  assert.deepEqual(tagsOf(lefts.map((left) => `${left} #\n\t| x`).join("\n")), [
    { a: 1 },
    { a: 1 },
    { a: 1, 2: 7 },
    {},
    { 1: [1, 2] },
    { 1: "x" },
    {},
  ]);
});

Deno.test("inner tags override outer ones, and nil removes nothing", () => {
  assert.deepEqual(tagsOf("a: 1, b: 1 #\n\ta: 2, b: () #\n\t\t| x"), [{ a: 2, b: 1 }]);
});

Deno.test("tags are those of the place where a text is written in the source", () => {
  const code =
    ":$plain\n\t| x\n:made = ()\n:held = | y\nk: 1 #\n\tplain!\n\theld!\n\tmade = $| z |!\nmade!";
  assert.deepEqual(tagsOf(code), [{}, {}, { k: 1 }]);
});

const gate =
  ":$gate\n\t| one\n\tif(false)\n\t\t| two\n\t\t#inside\n\t\t| three\n\telse!\n\t\t| four\n\t| five\n";
const menu = ":$ask\n\t*| a\n\t\t#picked\n\t\t| in a\n\t*| b\n\t---\n\t*| c\n";
const vigil =
  ':vigil = "vigil"!script\n\t| dusk\n\t#midnight!checkpoint\n\t\t| you wake\n\t| dawn {run}\n';
const three = ':a = "a"!script($|A|!)\n:b = "b"!script($|B|!)\n:c = "c"!script($|C|!)\n';

rules([
  ["a text flushes the choices before it", "*| a\n\t| A\n*| b\n\t| B\n| after", [
    "? a | b",
    "B",
    "after",
  ], { choose: [2] }],
  ["a text is built before that flush", ":n = 1\n*| a\n\tn = 2\n| {n}\n| {n}", ["? a", "1", "2"]],
  ["the end flushes nested menus", "*| a\n\t*| b\n\t\t| end", ["? a", "? b", "end"]],
  ["an option needs no body", "*| a\nwrite choice(|b|, $|B|!)", ["? a | b", "B"], { choose: [2] }],
  [
    "a return in a body ends only that body",
    ":$f\n\t*| a\n\t\treturn!\n\t\t| no\n\t---\n\t| yes\nf!",
    ["? a", "yes"],
  ],

  ["a resume enters the condition that holds its anchor", `${gate}gate!from(#inside)`, [
    "three",
    "five",
  ]],
  ["from without an anchor is a call", `${gate}gate!from`, ["one", "four", "five"]],
  ["a missing anchor forces nothing", `${gate}gate!from(#nowhere)`, ["one", "four", "five"]],
  [
    "a resume takes the side that holds its anchor",
    ":$f\n\tif(true, $1, $() (#here; 2))\nf!from(#here)",
    "2",
  ],
  [
    "a resume skips definitions",
    ":$f\n\t:n = 1\n\t#here\n\tn\nf!from(#here)",
    fails("undefined-name", 4),
  ],
  [
    "a resume binds defaults before it seeks",
    ":$f(was=[resuming!, #here])\n\t1\n\t[was, resuming!, #here, resuming!]\nf!from(#here)",
    "[[false, #here], true, #here, false]",
  ],
  [
    "a resume starts a loop's first turn only",
    ":$f\n\tfor(:i, [1, 2])\n\t\t| a{i}\n\t\t#here\n\t\t| b{i}\nf!from(#here)",
    ["b1", "a2", "b2"],
  ],
  [
    "a resume into an option drops the rest of that menu",
    ":$ask\n\t*| a\n\t\t#picked\n\t*| b\n\t---\n\t*| c\nask!from(#picked)",
    ["? c"],
  ],
  [
    "a text ends the dropping",
    ":$ask\n\t*| a\n\t\t#picked\n\t*| b\n\t| so\n\t*| c\nask!from(#picked)",
    ["so", "? c"],
  ],
  [
    "options from outside the resumed call are kept",
    `${menu}:$f\n\t*| x\n\t\t#x\n\t*| y\nf!from(#x)\n*| z`,
    ["? z"],
  ],
  ["resume target needs a resumed call", "resume target!", fails("not-resuming")],
  [
    "from needs a function without required parameters",
    "($(a) a)!from(#x)",
    fails("no-matching-function"),
  ],

  ["a script resumes at its checkpoint", `${vigil}vigil!\nvigil!`, [
    "dusk",
    "dawn 0",
    "you wake",
    "dawn 1",
  ]],
  ["from starts it over", `${vigil}vigil!\nvigil!from\n| {vigil.reached}`, [
    "dusk",
    "dawn 0",
    "dusk",
    "dawn 1",
    "*{#midnight:2}",
  ]],
  ["a script gives nil", '"s"!script($5)!', "()"],
  [
    "check counts without a checkpoint",
    ':s = "s"!script($#seen!check)\ns!; s!\n[s.reached, s.current checkpoint, s.run]',
    "[*{#seen:2}, false, 2]",
  ],
  [
    "a script's members can be assigned",
    `${vigil}vigil.run = 6\nvigil.:extra = 1\n[persist("vigil.run"), vigil.extra]`,
    "[6, 1]",
  ],
  [
    "a script may lie inside another",
    ':o = "o"!script\n\t:i = "i"!script\n\t\t#a!check\n\ti!\no!\npersist("i.reached")',
    "*{#a:1}",
  ],
  ["a run that is no number is an error", `${vigil}vigil.run = "x"\nvigil!`, fails("wrong-type")],
  ["next stays on the last", `${three}for(:i, range(4), $next[a, b, c])`, ["A", "B", "C", "C"]],
  ["cycle goes round", `${three}for(:i, range(4), $cycle[a, b, c])`, ["A", "B", "C", "A"]],
  ["random draws once", `${three}random[a, b, c]`, ["C"], { random: (_, max) => max }],

  [
    "a translation replaces a text, in the scope of its use",
    "| Ahoy {who} | -> | Ohé {who}\n:$f(who)\n\t| Ahoy {who}\nf(1)",
    ["Ohé 1"],
  ],
  [
    "a later translation replaces an earlier one",
    '%"a" -> "b"\n%"a" -> "c"\n[%"a", "a"]',
    '["c", "a"]',
  ],
  ["a translation is not translated again", "| a | -> | b\n| b | -> | c\n| a", ["b"]],
  ["a block as translation writes its own lines", "| a | ->\n\t| b\n\t| c\n| a", ["b", "c"]],
  [
    "source beats file, which beats no context",
    '|a| -> |any|\nfile: "story.ans" # (|a| -> |file|)\nsource: "story.ans:5:1" # (|a| -> |source|)\n| a\n| a',
    ["file", "source"],
  ],
  [
    "another context never applies",
    'file: "other.ans" # (|a| -> |b|)\nmood: 1 # (|a| -> |c|)\nmood: 1 #\n\t| a',
    ["a"],
  ],
]);

Deno.test("a script's keys appear as they are used", () => {
  const { state } = play(':s = "s"!script($1)\n:idle = "idle"!script($1)\ns!');
  assert.equal(state.format(state.persistent), '{"s.checkpoint":false, "s.run":1}');
});

Deno.test("a checkpoint flushes and merges, so an error loses only what came after", () => {
  const { root, lines } = play(
    '"s"!script($_)!\n\tpersist("n") = 1\n\t| kept\n\t#safe!checkpoint\n\tpersist("n") = 2\n\terror!',
  );
  assert.deepEqual([lines, root.eval('persist("n")')], [["kept"], 1]);
});

Deno.test("a translated option keeps the code and position of its original", () => {
  const [option] = play("|Go {1}| -> |Va|\n*| Go {1}").events[0].options;
  assert.deepEqual([option.text, option.code, option.position], ["Va", "| Go {1} |", {
    file: "story.ans",
    line: 2,
    column: 2,
  }]);
});
