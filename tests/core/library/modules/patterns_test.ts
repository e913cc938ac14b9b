import assert from "node:assert/strict";
import { fails } from "../../../support/engine.ts";
import { open, play, playEveryWay, restored, saveAfter } from "../../session/support.ts";
import { moduleRules } from "./support.ts";

const SUM = ":Sum = variants{success: is number, overflow: is nil}\n";
const passes = (check, values) => `map([${values}], $(v) ${check}(v) & true)`;

moduleRules([
  ["one of", passes('one of[is number, "n", ()]', '1, "n", (), "s"'), "[true, true, true, false]"],
  [
    "one of ranks below the choice that fits, and values above their type",
    `:$f(x::one of[is number, "n"]) "union"
:$f(x::is number) "number"
:$f(x::is string) "string"
:$f(x) "other"
[f(1), f("n"), f("s")]`,
    '["number", "union", "string"]',
  ],
  [
    "tuple",
    passes("tuple[is number, anything]", '[1, ()], *[1, "a"], [1], ["a", 1], 1'),
    "[true, true, false, false, false]",
  ],
  [
    "match on plain values",
    'map([1, "a", true, (), 2], $(v) match(v, {1: "one", a: "A", true: "yes", (): "nil"}, $(n) n))',
    '["one", "A", "yes", "nil", 2]',
  ],
  ["match takes the first that fits", 'match(1, {(is number): "any", 1: "one"})', '"any"'],
  ["match without an arm", "match(3, {a: 1})", fails("missing-case", 1)],
  [
    "match takes a tuple apart",
    "map([[0, 0], [0, 5], *[2, 3]], $(p) match(p, {[0, 0]: 0, [0, anything]: $(t) t, (is list): $(x, y) x * y}))",
    "[0, [0, 5], 6]",
  ],
  [
    "match on records, and on cases inside a pattern",
    `${SUM}:$f(v) match(v, {{hp: 0}: "dead", {hp: is number}: $(r) r("hp"), [Sum.success, Sum.overflow]: "both"}, "else")
[f{hp: 0}, f(*{hp: 2}), f[Sum.success(1), Sum.overflow], f[Sum.overflow, Sum.overflow]]`,
    '["dead", 2, "both", "else"]',
  ],
  [
    "with cases",
    `${SUM}:More = Sum!with cases["lost"]!with cases(variants{late: is string})
[More.success(1) == Sum.success(1), More(More.late("x")) & true, Sum(More.lost)]`,
    "[true, true, false]",
  ],
  [
    "a case keeps its check",
    `${SUM}Sum!with cases{success: is string}`,
    fails("already-defined", 2),
  ],
  ["with cases needs a union", 'is nil!with cases["a"]', fails("wrong-type", 1)],
  ["unpack", '{name: "Ide", hp: 3}!unpack[:hp, :name]\n[name, hp]', '["Ide", 3]'],
  ["unpack with a default", "(*{hp: 3})!unpack([:hp, :mp], 0)\n[hp, mp]", "[3, 0]"],
  ["unpack of a missing field", "{hp: 3}!unpack[:mp]", fails("missing-key", 1)],
  ["unpack needs symbols", '{hp: 3}!unpack["hp"]', fails("wrong-type", 1)],
  [
    "freeze copies all the way down",
    ':l = *[1]\n:f = freeze(*{a: [l], b: (k: l), c: type(l, "T")})\nl!insert(2)\n[f("a"), f("b"), f("c")!value]',
    '[[[1]], "k":[1], [1]]',
  ],
  [
    "what is frozen cannot change",
    'freeze(*{a: *[]})("a")!insert(1)',
    fails("no-matching-function", 1),
  ],
  ["freeze of a cycle", ":l = *[]\nl!insert(l)\nfreeze(l)", fails("limit-nesting-depth", 3)],
  [
    "attempt, in the middle of an expression",
    ':$f(n) [n, [n, error("no")]]\n[1, attempt($f(2)), attempt($3), 4]',
    '[1, {"case":"failed", "value":{"code":"story-error", "message":"no"}}, {"case":"ok", "value":3}, 4]',
  ],
  [
    "the innermost attempt takes a failure, and what was done stays done",
    ':n = 0\n:r = attempt!\n\tn = attempt($oops)("value")("code")\n\t[](1)\n[n, r("value")("code")]',
    '["undefined-name", "bad-index"]',
  ],
  ["attempt does not lift a limit", ":$f() f!\nattempt(f)", fails("limit-call-depth")],
  ["attempt ends with its body", "attempt($1)\noops", fails("undefined-name", 2)],
  [
    "a story's own name wins",
    ":$f() [attempt, tuple(1)]\n:attempt = 2\n:$tuple(items) 3\nf!",
    "[2, 3]",
  ],
]);

Deno.test("a save can stand inside an attempt, and inside an arm", () => {
  const main = `load("std:all")
:$risky(n)
	| Before.
	*| On
	---
	load("broken.ans")
:Way = one of["n", tuple[is number]]
{hp: 3}!unpack[:hp]
:r = [1, match([2], {(Way): $(t) attempt($risky(t))})]
| {r(1)} {r(2)("value")("code")} {hp} {Way("n") & "fits"}`;
  assert.deepEqual(playEveryWay({ "main.ans": main, "broken.ans": "| Inside.\n---\noops" }, [1]), [
    "Before.",
    "? On",
    "Inside.",
    "1 undefined-name 3 fits",
  ]);
});

Deno.test("an attempt leaves alone the failures of an option's body and of another scene", () => {
  for (
    const code of ["*| A\n\toops\nattempt!\n\t| Text.", 'scene("a", $oops)\nattempt($push("a"))']
  ) {
    const story = `load("std:all")\n${code}`;
    assert.equal(play(open(story), 1).at(-1), "error undefined-name");
  }
});

Deno.test("an update keeps what was unpacked, and unpacks a new name", () => {
  const story =
    'load("std:all")\n:hero = {hp: 3, mp: 1}\nhero!unpack[:hp]\nhp += 1\n*| On\n\t| {hp}';
  const edited = story.replace(":hp]", ":hp, :mp]").replace("{hp}", "{hp} {mp}");
  const { session } = restored(edited, saveAfter(story, []));
  assert.deepEqual(play(session, 1), ["? On", "4 1", "return"]);
});
