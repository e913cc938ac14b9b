import { fails, rules } from "../../../support/engine.ts";

const sets = (code) =>
  `load("std:sets").import all!\n:k = ordered set("k", ["a", "b": 5, "c"])\n${code}`;

rules([
  ["a set is shown in order, and equal in any", sets("| {k.c + k.a} {k.c + k.a == k.a + k.c}"), [
    "a, c true",
  ]],
  ["ranks count on from a given one", sets("| {rank(k.c)} {ranked(k, 5)} [{k.a + 1}] {k.b + 1}"), [
    "6 b [] c",
  ]],
  ["an emptied set knows what it could have", sets("| {all of(k - k)} [{all of(empty set!)}]"), [
    "a, b, c []",
  ]],
  ["each item can be gone through", sets("for(:item, each of(k - k.b))\n\t| {item}"), ["a", "c"]],
  ["numbers are still added as ever", sets("| {1 + 2} {len([1])} {2 > 1}"), ["3 1 1"]],
  ["an unknown item is an error", sets("k.d"), fails("unknown-item", 3)],
  ["an item is a name", sets('ordered set("j", [1])'), fails("wrong-type", 3)],
  [
    "an exported function takes the place of one that its file has imported",
    sets(':@$format(value) "mine"\n| {()} {k.a}'),
    ["mine a"],
  ],
]);
