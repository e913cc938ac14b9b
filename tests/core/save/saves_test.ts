import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { seal } from "../../../core/save/envelope.ts";
import { defaultLimits, State } from "../../../mod.ts";
import { runIn } from "../../support/engine.ts";

const files = { "kit.ans": ":uses = 0\n:@rope = 2\n:@$use() (uses += 1; uses + rope)" };

/** Persists the value of `code` in one state, and evaluates `use` with it as `it` in another. */
function carried(code, use = "it", setup = () => {}) {
  const [before, after] = [0, 1].map(() => new State({ load: (path) => files[path] }));
  setup(before);
  before.eval(`persist("it") = _\n${code.replace(/^/gm, "\t")}`, { source: "old.ans" });
  after.load(before.save());
  setup(after);
  const { value, error, lines } = runIn(after, `:it = persist("it")\n${use}`);
  return error ?? (lines.length > 0 ? lines : value);
}

Deno.test("every kind of data survives", () => {
  const kinds = [
    "[0/0, 1/0, -1/0, -0]",
    '"a\\n\\"😀"',
    "#here",
    "(:&@s::5)",
    "1: (2: 3)",
    '*{[1]: *[()], "__proto__": false}',
    'type(1, ["x"])',
    "[break(2)]",
    "[k: 1 # |a{2}|]",
    "range(3)",
  ];
  for (const code of kinds) assert.equal(carried(code), runIn(new State(), code).value, code);
});

Deno.test("numbers keep all their digits, and tables their order", () => {
  assert.equal(carried("0.1 + 0.2", "it > 0.3"), "0.3");
  assert.equal(carried("*{z: 1, a: 2}", "it!iter!"), '"z"');
});

Deno.test("a bare tuple stays bare", () => {
  assert.equal(carried("a: 1, b: 2", "it # |x|"), '| {"a":1, "b":2}"x" |');
});

Deno.test("sharing and cycles are kept", () => {
  const code = ":l = *[]\n:t = *{(l): l}\nl!insert([t, l])\n[l, l]";
  assert.equal(
    carried(code, ":l = it(1)\n[l == it(2), l(1)(2) == l, l(1)(1)(l) == l]"),
    "[true, true, true]",
  );
});

Deno.test("a value of any depth survives", () => {
  const code = ":v = 0\nfor(:i, range(30000), $v = if(i % 100, $[v], $*[v]))\nv";
  assert.equal(
    carried(code, ":n = 0\nwhile($it!is sequence, $() (it = it(1); n += 1))\nn"),
    "30000",
  );
});

Deno.test("functions come back with their code, checks and variables", () => {
  const cases = [
    [
      ":n = 10\n$(by::is number=1) (n += by; n)",
      '[it!, it(5), can dispatch(it, ["x"])]',
      "[11, 16, false]",
    ],
    [":$fact(n)\n\tif(n < 2, $1, $n * fact(n - 1))\nfact", "it(5)", "120"],
    [":n = 0\n[$n += 1, $n]", "it(1)!; it(2)!", "1"],
    [":$f() own\nf.:own::is number = 3\nf", "it.own += 1; it!", "4"],
    [':&coins => persist("coins", 0)\n$coins', 'persist("coins") = 8\nit!', "8"],
    [":box = *[1]\n>box(1)", "it! = 6; it!", "6"],
    [":$grab() attached block(1, true)\ngrab!\n\treturn(2)", "[it!]", "[return(2)]"],
    [":$todo\n\t// nothing yet\ntodo", "it!", "()"],
    ["[\n\t1,\n\t$|a ) b{1}|\n]", "it(2)!", '| {}"a ) b" {}"1" |'],
    ["k: 1 # $|x|", "it!", '| {}"x" |'],
    [":$f() late\n:@late = 1\nf!\nf", ":@late = 2\nit!", "1"],
    ["keep return(abs)", "it(-1)", "1"],
    ["$later", ":@later = 9\nit!", "9"],
    [":@rate = 2\n$rate", ":@rate = 3\nit!", "2"],
    [":$_&_(a::is number, q) q\n1 & n + 1", ":n = 2\nit!", "3"],
    [
      '[len, abs, is("a"), is equal(2), is number]',
      '[it(1)([0]), it(2) == abs, it(3)(type(1, "a")), it(4)(2), it(5) == is number]',
      "[1, true, true, true, true]",
    ],
    [":take = iter[4, 5]\ntake!\ntake", "it!", "5"],
    [':kit = load("kit.ans")\nkit.use!\nkit', "it.rope = 10; it.use!", "12"],
  ];
  for (const [code, use, expected] of cases) assert.equal(carried(code, use), expected, code);
});

Deno.test("a script comes back with its checkpoint", () => {
  assert.deepEqual(
    carried(
      ':s = "s"!script\n\t| first\n\t#mid!checkpoint\n\t| run {run}\ns.current checkpoint = #mid\ns',
      "it!; it!",
    ),
    ["run 0", "run 1"],
  );
});

Deno.test("a host function stays usable, even if it is defined after the load", () => {
  assert.equal(
    carried(
      "[twice, $twice(2)]",
      "[it(1)(4), it(2)!]",
      (state) => state.define("twice", "(n::is number)", (n) => 2 * n),
    ),
    "[8, 4]",
  );
});

Deno.test("an error in a restored function points at its original place", () => {
  const { file, line, excerpt } = carried("\n\n$\n\t1\n\terror!", "it!");
  assert.deepEqual([file, line, excerpt.text.trim()], ["old.ans", 6, "error!"]);
});

Deno.test("a restored function can be saved again", () => {
  let state = new State();
  state.eval(":n = 0\npersist(1) = $\n\tn += 1\n\t$n");
  for (let round = 1; round <= 3; round++) {
    assert.equal(state.eval("persist(2) = persist(1)!\npersist(2)!"), round);
    const save = state.save();
    (state = new State()).load(save);
  }
});

Deno.test("loading sets the saved keys and leaves the others", () => {
  const [a, b] = [new State(), new State()];
  a.eval('persist("x") = 1');
  b.eval('persist("x") = 0; persist("y") = 2');
  b.load(a.save());
  assert.equal(String(b.persistent), '{"x":1, "y":2}');
});

Deno.test("a bad save is refused with its cause, and changes nothing", () => {
  const source = new State();
  source.eval('persist("gold") = 12; persist("f") = $1');
  const save = source.save();
  const sealed = (objects) =>
    seal(
      { name: "anselme-data", version: 1 },
      JSON.stringify({ value: [0], objects, code: [] }),
      defaultLimits,
    );
  const bad = [
    ["", "save-truncated"],
    [save.slice(0, 7), "save-truncated"],
    [save.slice(0, -5), "save-truncated"],
    [save.replace(",12", ",99"), "save-edited"],
    [save.replace('"version":1', '"version":2'), "save-newer"],
    ['{"level": 3}', "save-foreign"],
    ["null", "save-foreign"],
    ["Dear diary", "save-foreign"],
    [undefined, "save-foreign"],
    [source.serialize(1), "save-foreign"],
    [sealed([["built-in", "iterator", 1, 2, 3]]), "save-damaged"],
    [sealed([["scope", ["host", "f", "oops"]]]), "save-damaged"],
    [sealed([["tuple", false, [0]]]), "save-damaged"],
  ];
  for (const [text, code] of bad) {
    const state = new State();
    assert.throws(
      () => state.load(text),
      ({ diagnostic }) => diagnostic.code === code,
      `${code}: ${text}`,
    );
    assert.equal(String(state.persistent), "{}");
  }
});

Deno.test("a save that was only reformatted opens", () => {
  const [a, b] = [new State(), new State()];
  a.eval('persist("x") = 1');
  b.load(`\uFEFF${JSON.stringify(JSON.parse(a.save()), null, 2).replaceAll("\n", "\r\n")}`);
  assert.equal(b.eval('persist("x")'), 1);
});

Deno.test("saving then loading gives an equal value", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        "()",
        "true",
        "false",
        "0/0",
        "-0",
        "1/0",
        "#a",
        "(:s)",
        "abs",
        "(|t{1}|)",
        "1/3",
        "10^300",
        "shared",
      ),
      fc.integer().map(String),
      fc.string({ unit: "binary", maxLength: 5 }).map((text) =>
        `"${text.replace(/[\\"{]/g, "\\$&").replace(/\r/g, "")}"`
      ),
      fc.tuple(
        fc.constantFrom("[…]", "{…}", "(*[…])", "(*{…})"),
        fc.array(tie("value"), { minLength: 2, maxLength: 4 }),
      ).map(([form, items]) => form.replace("…", () => items.join())),
      fc.tuple(fc.constantFrom("(A: B)", "type(A, B)", "(A # |{B}|)"), tie("value"), tie("value"))
        .map(([form, a, b]) => form.replace(/[AB]/g, (side) => `(${side === "A" ? a : b})`)),
    ),
  }));
  fc.assert(
    fc.property(value.filter((code) => !code.includes("\n")), (code) => {
      const [a, b] = [new State(), new State()];
      a.eval(`:shared = *[]\nshared!insert(shared)\npersist("v") = [${code}, 0]`);
      b.load(a.save());
      assert.equal(String(b.persistent), String(a.persistent));
      assert.equal(b.save(), a.save());
    }),
    { seed: 3, numRuns: 300 },
  );
});

Deno.test("a real save of data format 1 opens", () => {
  const state = new State();
  state.define("bonus", "(n::is number)", (n) => n + 100);
  state.load(readFileSync(new URL("../../fixtures/saves/data-1.json", import.meta.url), "utf8"));
  const { lines, error } = runIn(
    state,
    '| {persist("plain")}\n| {persist("count")!} {persist("take")!} {persist("kit").use!}\npersist("watch")!',
  );
  assert.deepEqual([error, lines], [undefined, [
    '[nan, -0, #gate, :&s, 1:2, type(3, "coin"), {"k":*[*[...]]}, | {"who":"Ide"}"Hi" |, return(1, break)]',
    "102 5 3",
    "Past midnight, run 1.",
  ]]);
});

Deno.test("a real save of value format 1 opens", () => {
  const state = new State();
  assert.equal(
    String(
      state.deserialize(
        readFileSync(new URL("../../fixtures/saves/value-1.json", import.meta.url), "utf8"),
      ),
    ),
    '[1, *{"a":($(x) x + 1)}]',
  );
});

Deno.test("every function that a save of format 1 can name still exists", () => {
  const state = new State();
  const text = readFileSync(
    new URL("../../fixtures/saves/library-1.json", import.meta.url),
    "utf8",
  );
  state.define("saved", state.deserialize(text));
  assert.equal(state.eval("saved(1) == abs & saved!len > 100 & true"), true);
});
