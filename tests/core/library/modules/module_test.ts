import assert from "node:assert/strict";
import { MODULES, moduleSignatures } from "../../../../core/library/modules/registry.ts";
import { State } from "../../../../mod.ts";
import { errorOf, fails, rules } from "../../../support/engine.ts";

const ALL = 'load("std:story").import all!\n';

rules([
  ["modules add no global name", 'load("std:story")\ndefined("min")', "false"],
  ["names can be imported one by one", 'load("std:story")!import[:min]\nmin(2, 1)', "1"],
  ["names can be read with a dot", ':story = load("std:story")\nstory.max(2, 5)', "5"],
  ["an unknown module is an error", 'load("std:stroy")', fails("file-not-found", 1)],
  ["a story may define a name after importing all", `${ALL}:keys = 3\nkeys + 1`, "4"],
  ["import all leaves a story's own name alone", `:min = "mine"\n${ALL}min`, '"mine"'],
  ["import all leaves the game's function alone", `${ALL}max(1, 2)`, '"game"', {
    setup: (state) => state.define("max", "(a, b)", () => "game"),
  }],
  ["a story may extend an imported function", `${ALL}:$sum(a, b) a + b\nsum(1, sum[2, 3])`, "6"],
  ["a later name hides no variable below a function", `${ALL}:$f() count\n:count = 3\nf!`, "3"],
  ["nor one in a loaded file", `${ALL}load("a.ans").f!`, "3", {
    files: { "a.ans": ":@$f() count\n:count = 3" },
  }],
  ["a later name is not merged with a story's function", `${ALL}:$pick(x) 7\npick[1]`, "7"],
  ["a later name is not defined", `${ALL}[defined("count"), count[1]]`, "[false, 1]"],
  ["a later name cannot be assigned", `${ALL}count = 1`, fails("undefined-name", 2)],
  ["a later name stays in its block", `_\n\t${ALL}count[1]`, fails("undefined-name", 3)],
  ["a later name comes with its own module", `${ALL}cancel("x")`, fails("undefined-name", 2)],
  ["import all can be repeated", `${ALL}${ALL}cycle["a"]`, '"a"'],
  ["import all stays in its block", `_\n\t${ALL}defined("min")`, "false"],
  ["the modules work with the French library", `${ALL}si(vrai, $min[4, 2])`, "2", {
    language: "frFR",
  }],
]);

Deno.test("a misspelt later name is guessed", () => {
  assert.equal(errorOf(`${ALL}conact([1], [2])`).hint, "did you mean `concat`?");
});

Deno.test("every export has a signature that can be read", () => {
  for (const [path, exports] of MODULES) {
    for (const [name, value] of exports) {
      const lists = (value.members ?? [value]).map((member) => member.signature.parameters);
      assert.equal(moduleSignatures(path, name).length, lists.length);
    }
  }
});

Deno.test("every export comes back from a save as itself", () => {
  for (const [path, exports] of MODULES) {
    for (const name of exports.keys()) {
      const [first, second] = [new State(), new State()];
      first.eval(`persist("kept") = load("${path}").${name}`);
      second.load(first.save());
      assert.equal(second.eval(`persist("kept") == load("${path}").${name}`), true, name);
    }
  }
});

Deno.test("a saved function keeps the names that it imported", () => {
  const [first, second] = [new State(), new State()];
  first.eval(`${ALL}persist("f") = $(n) "{cycle["a", "b"]}{max(n, count[0, 0])}"`);
  second.load(first.save());
  assert.deepEqual(second.eval('[persist("f")(1), persist("f")(7)]'), ["a2", "b7"]);
});
