import assert from "node:assert/strict";
import { errorOf, fails, rules } from "../../support/engine.ts";

const files = {
  "kit.ans": ":hidden = 1\n:@rope = 2\n:@$climb() (rope -= 1; rope)\nreturn!\n:@late = 3",
  "nosy.ans": '| {defined("mine")}',
  "wider.ans": ':@$abs(s::is string) "text"\n:@used = abs("x")',
  "act/one.ans":
    ':@near = load("props.ans").where\n:@far = load("kit.ans").rope\n:@up = load("../props.ans").where',
  "act/props.ans": ':@where = "act"',
  "props.ans": ':@where = "root"',
  "broken.ans": "\n(1 +",
  "ping.ans": 'load("pong.ans")',
  "pong.ans": 'load("ping.ans")',
};

rules([
  [
    "load gives the exports",
    ':kit = load("kit.ans")\n[kit.climb!, kit.rope, kit!defined("hidden"), kit!defined("late"), kit]',
    "[1, 1, false, false, <environment>]",
  ],
  ["each load runs the file anew", 'load("kit.ans").climb!\nload("kit.ans").rope', "2"],
  ["a loaded file does not see the caller's variables", ':mine = 1\nload("nosy.ans")', ["false"]],
  [
    "its overloads are its own",
    '[load("wider.ans").used, can dispatch(abs, ["x"])]',
    '["text", false]',
  ],
  [
    "import copies present values",
    ':kit = load("kit.ans")!import[:rope, :climb]\nclimb!\n[rope, kit.rope]',
    "[2, 1]",
  ],
  [
    "import extends a visible overload",
    'load("wider.ans")!import(:abs)\n[abs("x"), abs(-1)]',
    '["text", 1]',
  ],
  ["import needs the name", 'load("kit.ans")!import(:hidden)', fails("undefined-name")],
  [
    "a path is tried beside its file, then from the root",
    ':one = load("./act/one.ans")\n[one.near, one.far, one.up]',
    '["act", 2, "root"]',
  ],
  ["a missing file", '\nload("gone.ans")', fails("file-not-found", 2)],
  ["a name of Object.prototype is a missing file", 'load("constructor")', fails("file-not-found")],
].map((rule) => [...rule, { files }]));

Deno.test("a syntax error in a loaded file has its own place, and the load on its stack", () => {
  const { file, stack } = errorOf('\n\nload("broken.ans")', { files });
  assert.deepEqual([file, stack.at(-1).file, stack.at(-1).line], ["broken.ans", "story.ans", 3]);
});

Deno.test("a cycle names its files", () => {
  assert.match(errorOf('load("ping.ans")', { files }).message, /ping\.ans → pong\.ans → ping\.ans/);
});

Deno.test("a loader that throws is an error at the call", () => {
  const load = () => {
    throw new Error("disk on fire");
  };
  const { code, message, line } = errorOf('\nload("a.ans")', { load });
  assert.deepEqual([code, message, line], [
    "load-failed",
    "`a.ans` cannot be loaded: disk on fire",
    2,
  ]);
});

Deno.test("a long call stack keeps the innermost line of each file", () => {
  const deep = { "deep.ans": ":@$sink(n) if(n > 0, $sink(n - 1), $error!)" };
  const code =
    ':deep = load("deep.ans")\n:$down(n)\n\tif(n > 0, $down(n - 1))\n\tdeep.sink(50)\ndown(50)';
  assert.equal(
    errorOf(code, { files: deep }).stack.find(({ file }) => file === "story.ans").line,
    4,
  );
});
