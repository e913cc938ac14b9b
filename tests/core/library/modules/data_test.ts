import assert from "node:assert/strict";
import { State } from "../../../../mod.ts";
import { errorOf, fails } from "../../../support/engine.ts";
import { moduleRules, story } from "./support.ts";

const SUM = ":Sum = variants{success: is number, overflow: is nil}\n";
const TREE = ":Tree = variants{leaf: is nil, node: record{left: $Tree, right: $Tree}}\n";

moduleRules([
  [
    "cases are plain structs",
    `${SUM}[Sum.success(3), Sum.overflow]`,
    '[{"case":"success", "value":3}, {"case":"overflow"}]',
  ],
  [
    "an enum",
    ':Mood = variants["calm", "angry"]\n[Mood.calm == Mood.calm, Mood.calm == Mood.angry]',
    "[true, false]",
  ],
  [
    "a union is a check",
    `${SUM}map([Sum.overflow, {case: "success", value: "3"}, {case: "lost"}, 3], $(v) Sum(v) & true)`,
    "[true, false, false, false]",
  ],
  ["a constructor checks its payload", `${SUM}Sum.success("3")`, fails("check-failed", 2)],
  ["a misspelt case", `${SUM}Sum.sucess(3)`, fails("unknown-case", 2)],
  ["a case needs a name", "variants{is number}", fails("wrong-type", 1)],
  ["a case needs a check", "variants{a: 3}", fails("wrong-type", 1)],
  [
    "match gives the payload to an arm that takes it",
    `${SUM}:$f(s) match(s, {success: $(n) n + 1, overflow: "too much"})\n[f(Sum.success(1)), f(Sum.overflow)]`,
    '[2, "too much"]',
  ],
  [
    "match has a default",
    `${SUM}[match(Sum.overflow, {}, 0), match(Sum.success(1), {}, $"other")]`,
    '[0, "other"]',
  ],
  ["match without the case", `${SUM}match(Sum.overflow, {success: 1})`, fails("missing-case", 2)],
  [
    "match on a case without its payload",
    `${SUM}match(Sum.success, {}, 1)`,
    fails("wrong-type", 2),
  ],
  [
    "a union may refer to itself",
    `${TREE}
:$size(t::Tree) match(t, {leaf: 1, node: $(n) size(n("left")) + size(n("right"))})
size(Tree.node{left: Tree.leaf, right: Tree.node{left: Tree.leaf, right: Tree.leaf}})`,
    "3",
  ],
  [
    "the inside of a tree is checked",
    `${TREE}Tree.node{left: Tree.leaf, right: {case: "node", value: 1}}`,
    fails("check-failed", 2),
  ],
  [
    "growing a tree does not check it all again",
    `${TREE}
:t = Tree.leaf
for(:i, range(2000))
	t = Tree.node{left: t, right: t}
t("case")`,
    '"node"',
    { limits: { steps: 100_000 } },
  ],
  [
    "a table that holds itself meets a limit",
    ':Link = record{next: $Link}\n:t = *{}\nt("next") = t\nLink(t)',
    fails("limit-call-depth"),
  ],
  [
    "a record takes extra fields, and tables",
    `
:Named = record{name: is string, age: optional(is number)}
map([{name: "a", x: 1}, *{name: "a", age: 2}, {name: "a", age: "2"}, {}, "a"], $(v) Named(v) & true)`,
    "[true, true, false, false, false]",
  ],
  [
    "the more specific record wins",
    `
:$f(x::is struct) "struct"
:$f(x::record{name: is string}) "named"
:$f(x::record{name: is equal("Ide")}) "Ide"
:$f(x::record{name: is string, home: record{town: is string}}) "housed"
map([{}, {name: "a"}, {name: "Ide"}, {name: "a", home: {town: "b"}}], f)`,
    '["struct", "named", "Ide", "housed"]',
  ],
  [
    "a field may have a script's own check",
    ":R = record{n: $(n) n > 0}\n[R{n: 1} & true, R{n: 0}]",
    "[true, false]",
  ],
  [
    "list of",
    'map([[], *[1], [1, "a"], 1], $(v) list of(is number)(v) & true)',
    "[true, true, false, false]",
  ],
  [
    "with replaces a nested field in a copy",
    `
:hero = {stats: *{hp: 1}, bag: ["rope", "key"]}
[hero!with(["stats", "hp"], 2)!with(["bag", -1], "map"), hero("stats")]`,
    '[{"bag":["rope", "map"], "stats":*{"hp":2}}, *{"hp":1}]',
  ],
  ["with adds and removes a last key", '{a: 1}!with("b", 2)!with("a", ())', '{"b":2}'],
  ["with needs the way to exist", '{a: 1}!with(["b", "c"], 2)', fails("missing-key", 1)],
  ["with cannot go into a number", '{a: 1}!with(["a", "c"], 2)', fails("wrong-type", 1)],
]);

Deno.test("a misspelt case gets a suggestion", () => {
  assert.match(errorOf(story(`${SUM}Sum.sucess(3)`)).hint, /`success`/);
});

Deno.test("unions, constructors and checks come back from a save", () => {
  const [first, second] = [new State(), new State()];
  first.eval(story(`${TREE}persist("kept") = [Tree, Tree.node, list of(optional(Tree))]`));
  second.load(first.save());
  const code = '(:T, :node, :all) = persist("kept")\n' +
    "[all[(), node{left: T.leaf, right: T.leaf}] & true, all[1]]";
  assert.deepEqual(second.eval(code), [true, false]);
});

Deno.test("a case passes to the game and back", () => {
  const state = new State();
  state.define("double", "(sum)", (sum) => ({ ...sum, value: sum.value * 2 }));
  assert.equal(state.eval(story(`${SUM}match(double(Sum.success(4))::Sum, {success: $(n) n})`)), 8);
});
