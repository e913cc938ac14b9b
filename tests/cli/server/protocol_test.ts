import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { METHODS } from "../../../cli/server/methods.ts";
import { withFiles } from "../../support/cli.ts";
import { answer, exchange, LIBRARY, notice, request } from "./support.ts";

/** Each row is `[method, params, result]`; a pattern as result is the message of a failure. */
function expectResults(rows, options = {}, start = [LIBRARY]) {
  const requests = rows.map(([method, params], id) => request(id, method, ...params));
  const sent = exchange([...start, ...requests], options);
  assert.equal(sent.length, rows.length);
  for (const [id, [method, , expected]] of rows.entries()) {
    if (!(expected instanceof RegExp)) assert.deepEqual(sent[id], { id, result: expected });
    else {
      assert.equal(sent[id].error?.code, 0, `${id} ${method}: ${JSON.stringify(sent[id])}`);
      assert.match(sent[id].error.message, expected);
    }
  }
}

const line = (text, tags = []) => [{ text, tags }];
const brief = (sent) =>
  sent.map((m) => m.method ? ["call", ...m.params] : [m.id, m.result ?? m.error.code]);
const RPC = [LIBRARY, notice("define_rpc", "main", "ask", "(a, b=2)", "f")];

Deno.test("the library is loaded on request, in either language", () => {
  expectResults(
    [
      ["defined", ["main", "_+_"], [false]],
      ["load_stdlib", ["main", "deDE"], /frFR/],
      ["load_stdlib", ["main", "frFR"], []],
      ["eval", ["main", "vrai"], [true]],
      ["load_stdlib", ["main"], /already/],
    ],
    {},
    [],
  );
});

Deno.test("branches are made, merged, replaced and removed", () =>
  expectResults([
    ["define", ["main", "n", 1], []],
    ["branch", ["main", "branch-1"], ["branch-1"]],
    ["branch", ["main", null], ["branch-2"]],
    ["eval", ["branch-2", "n = 2"], []],
    ["eval", ["main", "n"], [1]],
    ["merge", ["branch-2"], []],
    ["merge", ["main"], []],
    ["eval", ["branch-1", "n = 3; n"], [3]],
    ["branch", ["main", "branch-1"], ["branch-1"]],
    ["eval", ["branch-1", "n"], [2]],
    ["remove", ["branch-1"], []],
    ["state", ["branch-1"], /no branch "branch-1"/],
    ["state", ["__proto__"], /no branch/],
    ["run", ["main", "| a"], []],
    ["branch", ["main"], /active/],
    ["run", ["main", "| b"], /active/],
  ]));

Deno.test("values go out as the protocol has them", () => {
  const values = {
    "0.1 + 0.2": 0.30000000000000004,
    "false": false,
    "[1/0, 0/0, (), :a, return(1)]": [null, null, null, "a", 1],
    "{}": [],
    '*{2:"b", 1:"a"}': ["a", "b"],
    '{"1":"a"}': { 1: "a" },
    '{2:"b", 0.5:1, (*[1]):2, (#x):3, (:s):4}': { 2: "b", 0.5: 1, "*[1]": 2, "#x": 3, s: 4 },
    '"x" # | a': line("a", ["x"]),
    "f:($1), p:[1:2], n:1/0 # | a": line("a", { f: "$() 1", p: ["1:2"], n: null }),
  };
  expectResults([
    ...Object.entries(values).map(([code, value]) => ["eval", ["main", code], [value]]),
    ["eval", ["main", "()"], []],
    ["eval", ["main", "1/0"], [null]],
    ["eval", ["main", "[$1]"], /cannot be given a function/],
    ["eval", ["main", ":l = *[]; l!insert(l); l"], /contains itself/],
    ["eval", ["main", ":l = []\nfor(:i, range(60))\n\tl = [l, l]\nl"], /steps/],
  ], { steps: 100_000 });
});

Deno.test("a script that ends with a value that JSON cannot hold still returns", () =>
  expectResults(
    [["mood: 1", '"mood":1'], ["#dock", "#dock"], [":l = *[]; l!insert(l); l", "*[*[...]]"]]
      .flatMap(([code, printed]) => [
        ["run", ["main", code], []],
        ["step", ["main"], ["return", printed]],
      ]),
  ));

Deno.test("values come in as structs, and null is nothing", () =>
  expectResults([
    ["define", ["main", "@a", [1, null, { k: [], n: null }], null, true], []],
    ["eval", ["main", '"{a}"'], ['{1:1, 3:{"k":{}}}']],
    ["define", ["main", "no", false], []],
    ["define", ["main", "none", null], []],
    ["eval", ["main", "[no, none]"], [[false, null]]],
    ["define", ["main", "p", JSON.parse('{"__proto__":{"x":1}}')], []],
    ["eval", ["main", "p"], [JSON.parse('{"__proto__":{"x":1}}')]],
    ["define", ["main", "f", "()", "return 1"], /func_code/],
    ["defined", ["main", "f"], [false]],
    ["eval", ["main", "() # | a", null, ["t"]], [line("a", ["t"])]],
    ["eval", ["main", "missing", "x.ans"], /^x\.ans:1:1: .*`missing`/],
    ["eval", ["main", "| a\n---"], /event/],
  ]));

Deno.test("a script is stepped, inspected, answered and interrupted", () =>
  expectResults([
    ["step", ["main"], /No script/],
    ["choose", ["main", 1], /no choice/],
    ["interrupt", ["main"], /No script/],
    ["run", ["main", ":x = 1\n| a\n*| b\n*| c\n\tx = 5\n---\nx", "s", { k: 1 }], []],
    ["step", ["main"], ["text", [line("a", { k: 1 })]]],
    ["state", ["main"], ["active"]],
    ["defined", ["main", "x"], [false]],
    ["defined_local", ["main", "x"], [true]],
    ["define_local", ["main", "y", 2], []],
    ["eval_local", ["main", "x + y"], [3]],
    ["step", ["main"], ["choice", [line("b", { k: 1 }), line("c", { k: 1 })]]],
    ["choose", ["main", 9], []],
    ["choose", ["main", 2], []],
    ["step", ["main"], ["return", 5]],
    ["active", ["main"], [false]],
    ["choose", ["main", 1], []],
    ["run", ["main", "*| a", "s"], []],
    ["step", ["main"], ["choice", [line("a")]]],
    ["choose", ["main", 1], []],
    ["choose", ["main", 1.5], []],
    ["step", ["main"], ["error", "s:1:2: `choose` was not given a number from 1 to 1."]],
    ["run", ["main", ":z = 7\n| a\n---\n| b"], []],
    ["step", ["main"], ["text", [line("a")]]],
    ["interrupt", ["main", "z"], []],
    ["step", ["main"], ["return", 7]],
    ["run", ["main", "| a"], []],
    ["interrupt", ["main", null], []],
    ["state", ["main"], ["inactive"]],
  ]));

Deno.test("a syntax error and a missing pick are error events", () => {
  const sent = exchange([
    LIBRARY,
    notice("run", "main", "(", "bad.ans"),
    request(1, "step", "main"),
    notice("run", "main", "*| a"),
    notice("step", "main"),
    request(2, "step", "main"),
  ]);
  assert.match(sent[0].result.join(), /^error,bad\.ans:1:1: /);
  assert.match(sent[1].result.join(), /^error,.*chosen/);
});

Deno.test("a save is text that another server loads", () => {
  const [saved] = exchange([
    LIBRARY,
    notice("eval", "main", 'persist("k") = "é"'),
    request(1, "save", "main"),
  ]);
  expectResults([
    ["load", ["main", "junk"], /./],
    ["load", ["main", ...saved.result], []],
    ["eval", ["main", 'persist("k")'], ["é"]],
  ]);
});

Deno.test("files are read below the root only", () => {
  const files = {
    "in/a/a.ans": 'load("b.ans")',
    "in/a/b.ans": "| b",
    "in/bad.ans": "(",
    "out.ans": "",
  };
  return withFiles(files, (folder) => {
    symlinkSync("../out.ans", join(folder, "in/link.ans"));
    expectResults([
      ["run_file", ["main", "none.ans"], /no file "none\.ans"/],
      ["run_file", ["main", "bad.ans"], /^bad\.ans:1:1/],
      ["run_file", ["main", "../out.ans"], /outside/],
      ["run_file", ["main", join(folder, "out.ans")], /outside/],
      ["run_file", ["main", "link.ans"], /outside/],
      ["eval", ["main", 'load("../out.ans")'], /outside/],
      ["run_file", ["main", join(folder, "in/a/a.ans")], []],
      ["step", ["main"], ["text", [line("b")]]],
    ], { root: join(folder, "in") });
  });
});

Deno.test("while a script waits for a call, other requests are served", () => {
  const sent = exchange([
    ...RPC,
    notice("run", "main", ":x = 4\n[ask([1]), ask(1)]"),
    request("s", "step", "main"),
    request(1, "state", "main"),
    request(2, "eval_local", "main", "x"),
    request(3, "step", "main"),
    answer(77, "stray"),
    answer(1, [5], "ignored"),
    answer(1, "again"),
    answer(2),
  ]);
  assert.deepEqual(brief(sent), [
    ["call", "f", [1], 2],
    [1, ["running"]],
    [2, [4]],
    [3, 0],
    ["call", "f", 1, 2],
    ["s", ["return", [[5], null]]],
  ]);
});

Deno.test("branches go on in the order in which their calls are answered", () => {
  const start = (id) => [
    notice("branch", "main", id),
    notice("run", id, `ask("${id}")`),
    request(id, "step", id),
  ];
  const sent = exchange([...RPC, ...start("a"), ...start("b"), answer(1, "A"), answer(2, "B")]);
  assert.deepEqual(brief(sent).slice(2), [["a", ["return", "A"]], ["b", ["return", "B"]]]);
});

Deno.test("evaluations call the client too, nested and answered in any order", () => {
  const sent = exchange([
    ...RPC,
    notice("run", "main", "ask(1)"),
    request("step", "step", "main"),
    request("outer", "eval", "main", "ask(2)"),
    request("inner", "eval_local", "main", "ask(3)"),
    answer(1, "one"),
    answer(2, "two"),
    request("state", "state", "main"),
    answer(3, "three"),
  ]);
  assert.deepEqual(brief(sent).slice(3), [
    ["state", ["running"]],
    ["inner", ["three"]],
    ["outer", ["two"]],
    ["step", ["return", "one"]],
  ]);
});

Deno.test("a script interrupted during its call sends an interrupt event", () => {
  const sent = exchange([
    ...RPC,
    notice("run", "main", ":x = 4\nask(1)\n| never"),
    request(1, "step", "main"),
    request(2, "interrupt", "main", "x"),
    answer(1),
    request(3, "step", "main"),
  ]);
  assert.deepEqual(brief(sent).slice(1), [[2, []], [1, ["interrupt"]], [3, ["return", 4]]]);
});

Deno.test("a call that fails is an error in the script", () => {
  const outcome = (code, response) =>
    exchange([...RPC, notice("run", "main", code), request(9, "step", "main"), response], {
      saveSize: 400,
    }).at(-1).result.join();
  const refusal = { id: 1, error: { code: 5, message: "no gold" } };
  assert.match(outcome("ask(1)", refusal), /^error,.*`ask` failed: no gold/);
  assert.match(outcome("ask(1)", { id: 1, result: 12 }), /^error,.*must be an array/);
  assert.match(outcome("ask(1)", answer(1, "x".repeat(400))), /^error,.*longer than 400/);
  assert.match(outcome("ask($1)", ""), /^error,.*cannot be given a function/);
});

Deno.test("evaluations that wait without end are refused before the stack runs out", () => {
  const evals = Array.from({ length: 2000 }, (_, id) => request(id, "eval", "main", "ask(1)"));
  const sent = exchange([...RPC, ...evals, request("last", "active", "main")]);
  assert.equal(sent.filter(({ method }) => method).length, 100);
  assert.deepEqual(sent.find(({ id }) => id === "last").result, [false]);
});

Deno.test("each kind of bad message has its code", () => {
  const cases = [
    ["{", null, -32700],
    [new Uint8Array([0x22, 0xff, 0x22]), null, -32700],
    ["1", null, -32600],
    ["null", null, -32600],
    ["[]", null, -32600],
    [{ id: 1 }, 1, -32600],
    [{ method: 5, params: [] }, null, -32600],
    [{ id: 2, method: "state" }, 2, -32600],
    [{ id: {}, method: "state", params: ["main"] }, null, -32600],
    [request(3, "constructor", "main"), 3, -32601],
    [request(null, "state"), null, -32602],
    [{ id: "x", method: "state", params: { 0: "main" } }, "x", -32602],
  ];
  const sent = exchange(["", " \r", ...cases.map(([message]) => message)]);
  assert.deepEqual(brief(sent), cases.map(([, id, code]) => [id, code]));
});

Deno.test("notifications get no answer, and a batch gets one", () => {
  const sent = exchange([
    notice("nothing", "main"),
    RPC,
    { id: null, error: { code: -32700, message: "stray" } },
    [notice("run", "main", "ask(1)"), request(1, "step", "main"), 7, request(2, "state", "main")],
    [answer(1, "yes")],
  ]);
  assert.equal(sent.length, 2);
  assert.deepEqual(brief(sent[1]), [[1, ["return", "yes"]], [null, -32600], [2, ["running"]]]);
});

Deno.test("messages are limited in size and depth, both ways", () => {
  const exact = JSON.stringify(request(1, "state", "main")).padEnd(299).replace(/}( *)$/, "$1 }");
  const deep = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}`;
  const define = (id, depth) =>
    `{"id":${id},"method":"define","params":["main","d${id}",${deep(depth)}]}`;
  const long = request(2, "eval", "main", ':s = "x"\nfor(:i, range(9))\n\ts += s\ns');
  const limited = exchange([LIBRARY, exact, exact.replace(" ", "  "), long], { saveSize: 300 });
  assert.deepEqual(brief(limited), [[1, ["inactive"]], [1, -32600], [2, 0]]);
  const nested = exchange([define(1, 256), define(2, 257), define(3, 200_000), deep(200_000)]);
  assert.deepEqual(brief(nested.slice(0, 3)), [[1, []], [2, 0], [3, 0]]);
  assert.equal(nested[3][0].error.code, -32600);
});

Deno.test("no message stops the server, and each request is answered once", () => {
  const code = fc.constantFrom(
    ...["ask(1)", "| a\n*| b\n\task(2)\n---", ":$f() f!\nf!", "while($true)\n\t1", "$1", "(", "1"],
    ...["merge branch!", "(a::ask(1))", "(a)", "__proto__", "main", "b", "", "\0", "\ud800"],
  );
  const odd = fc.constantFrom(
    JSON.parse('{"__proto__":{"polluted":1},"toString":1}'),
    [[[]]],
    1,
    2,
  );
  const value = fc.oneof(code, code, odd, fc.jsonValue({ maxDepth: 2 }));
  const wellFormed = fc.tuple(
    fc.constantFrom(...METHODS.keys(), "step", "step", "run", "eval"),
    fc.constantFrom("main", "main", "main", "b"),
    fc.array(value, { maxLength: 4 }),
  ).map(([method, branch, rest]) => ({ method, params: [branch, ...rest] }));
  const field = fc.oneof(value, fc.constant("eval"));
  const other = fc.oneof(
    fc.record({ id: fc.integer({ min: 1, max: 4 }), result: fc.oneof(value, fc.array(value)) }),
    fc.record({ id: value, method: field, params: value, error: value }, { requiredKeys: [] }),
  );
  const junk = fc.oneof(other, other, fc.array(other), fc.string(), fc.uint8Array());
  const message = fc.oneof(
    { arbitrary: wellFormed, weight: 3 },
    { arbitrary: junk.map((junk) => ({ junk })), weight: 1 },
  );
  fc.assert(
    fc.property(fc.array(message, { maxLength: 40, size: "max" }), (all) => {
      const messages = all.map((each, at) =>
        "junk" in each ? each.junk : { id: `r${at}`, ...each }
      );
      const answers = Array.from({ length: 120 }, (_, id) => answer(id + 1));
      const sent = exchange([...RPC, ...messages, ...answers], { steps: 5000, callDepth: 100 });
      const asked = all.flatMap((each, at) => "junk" in each ? [] : `r${at}`);
      const answered = sent.filter(({ id }) => typeof id === "string" && asked.includes(id));
      assert.deepEqual(answered.map(({ id }) => id).sort(), asked.sort());
      assert.doesNotMatch(
        JSON.stringify(sent),
        /Cannot read prop|is not a function|Cannot convert/,
      );
      assert.equal({}.polluted, undefined);
    }),
    { seed: 4, numRuns: Number(Deno.env.get("SERVER_FUZZ_RUNS") ?? 200) },
  );
});
