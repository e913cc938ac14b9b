import assert from "node:assert/strict";
import fc from "fast-check";
import { METHODS } from "../../../cli/server/methods.ts";
import { NAMED_METHODS } from "../../../cli/server/named_methods.ts";
import { version, versions } from "../../../mod.ts";
import { exchange, LIBRARY, notice, request } from "./support.ts";

function assertNames([response], name) {
  assert.equal(response.error?.code, -32602, `${name}: ${JSON.stringify(response)}`);
  assert.ok(response.error.message.includes(name), `${name}: ${response.error.message}`);
}

const RUNS = { code: "1", source: "s", tags: {} };
const RPC = { name: "f", parameters: "()" };
/** For each method, its typed parameters after the branch, each with a value that fits. */
const POSITIONAL = {
  load_stdlib: { language: "enUS" },
  branch: { new_id: "b" },
  ...Object.fromEntries(
    ["define", "define_local", "defined", "defined_local"].map((name) => [name, { name: "n" }]),
  ),
  ...Object.fromEntries(["eval", "eval_local", "run", "interrupt"].map((name) => [name, RUNS])),
  define_rpc: RPC,
  define_local_rpc: RPC,
  run_file: { path: "a.ans", tags: [] },
  choose: { number: 1 },
  load: { save: "" },
};

Deno.test("a wrong type by position is -32602, with or without a script", () => {
  for (
    const start of [[LIBRARY], [LIBRARY, notice("run", "main", "*| a"), notice("step", "main")]]
  ) {
    for (const method of METHODS.keys()) {
      const fitting = Object.entries({ branch: "main", ...POSITIONAL[method] });
      for (const [index, [name]] of fitting.entries()) {
        const params = [...fitting.map(([, value]) => value).with(index, true)];
        if (method.endsWith("rpc")) params.push("id");
        assertNames(exchange([...start, request(1, method, ...params)]), `\`${name}\``);
      }
    }
  }
  assertNames(exchange([request(1, "eval", "main")]), "`code` is missing");
  assertNames(exchange([request(1, "define_rpc", "main", "f", "()")]), "`func_id` is missing");
});

const SAMPLES = ["s", 1, true, [1], { a: 1 }, "enUS"];
const call = (method, params) => ({ id: 1, method, params });

Deno.test("a wrong type by name is -32602, and so is a missing or unknown name", () => {
  for (const [method, { shape }] of NAMED_METHODS) {
    const needed = Object.entries(shape).filter(([, { isOptional }]) => !isOptional);
    const fitting = Object.fromEntries(
      needed.map(([name, { fits }]) => [name, SAMPLES.find(fits)]),
    );
    for (const [name, { fits, isOptional }] of Object.entries(shape)) {
      const unfit = SAMPLES.filter((value) => !fits(value));
      assert.ok(name === "value" || unfit.length >= 2, name);
      for (const value of isOptional ? unfit : [...unfit, null]) {
        assertNames(exchange([call(method, { ...fitting, [name]: value })]), `\`${name}\``);
      }
    }
    assertNames(exchange([call(method, { ...fitting, sesion: 1 })]), '"sesion"');
    assertNames(exchange([call(method, ["s"])]), "`params` must be an object");
  }
});

Deno.test("parameters that do not go together are -32602", () => {
  const start = { method: "session.create", params: { session: "s", code: "", globals: [] } };
  for (
    const [method, params, name] of [
      ["session.create", { session: "t" }, "`file` or `code`"],
      ["session.create", { session: "t", file: "a", code: "" }, "`file` or `code`"],
      ["session.create", { session: "t", file: "a", source: "b" }, "`source` only goes"],
      ["session.create", { session: "t", code: "", functions: { f: 1 } }, "`functions.f`"],
      [
        "session.create",
        { session: "t", code: "", functions: { f: {} } },
        "`functions.f.parameters`",
      ],
      ["session.create", { session: "t", code: "", locale: "no tag" }, "`locale`"],
      ["session.choose", { option: 1.5 }, "`option`"],
      ["session.undo", { count: 0 }, "`count`"],
      ["session.translate", { locale: "fr" }, "`locale` only goes"],
      ["conversation.start", { conversation: "c" }, "`scene` or `code`"],
      ["conversation.start", { conversation: "c", code: "", args: [] }, "`args` only goes"],
      ["variable.get", { branch: "main", name: "n" }, "`session` or `branch`"],
    ]
  ) assertNames(exchange([start, call(method, { session: "s", ...params })]), name);
});

Deno.test("`version` needs no parameters", () => {
  const sent = exchange([undefined, null, [], {}].map((params) => call("version", params)));
  assert.deepEqual(sent.map(({ result }) => result), Array(4).fill({ version, ...versions }));
});

Deno.test("no order of requests and answers loses one, or shows the server's insides", () => {
  const code =
    'load("std:scene").import all!\n:@n = 0\n:&@m => ask(0)\nscene("a")\n\t| {ask(1)}\n\t*| b\n\t\tn += 1\n\t\tgo to("a")\nstart("a")';
  const create = ["session.create", { code, functions: { ask: "(x)" }, migrate: true }];
  const tracks = [{}, { conversation: "c" }];
  const move = fc.constantFrom(
    ...Array(6).fill(["answer"]),
    ...[...tracks, ...tracks, ...tracks].map((track) => ["session.step", track]),
    ...[...tracks, ...tracks].map((track) => ["session.choose", { ...track, option: 1 }]),
    ...["save", "restore", "undo", "restart", "translate", "history", "status", "close"]
      .map((verb) => [`session.${verb}`]),
    create,
    ["session.peek", { code: "ask(2)" }],
    ["conversation.start", { conversation: "c", scene: "a" }],
    ["conversation.interrupt", { conversation: "c" }],
    ["variable.set", { name: "n", value: 4 }],
    ["variable.get", { name: "m" }],
    ["variable.observe", { name: "n" }],
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(move, fc.nat()), { maxLength: 60, size: "max" }), (moves) => {
      const sent = [];
      const asked = [];
      const answered = new Set();
      const open = () => sent.filter(({ id, method }) => method && id && !answered.has(id));
      const answerOne = (pick) => {
        const { id } = open()[pick % open().length];
        answered.add(id);
        return { id, result: 1 };
      };
      function* messages() {
        for (const [[method, params], pick] of [[create], ...moves]) {
          if (method === "answer") {
            if (open().length > 0) yield answerOne(pick);
            continue;
          }
          const save = method === "session.restore"
            ? sent.findLast(({ result }) => typeof result === "string")?.result ?? ""
            : undefined;
          const id = `r${asked.length}`;
          asked.push(id);
          yield { id, method, params: { session: "s", ...params, save } };
        }
        while (open().length > 0) yield answerOne(0);
      }
      exchange(messages(), {}, sent);
      const responses = sent.filter(({ method }) => !method);
      assert.deepEqual(responses.map(({ id }) => id).sort(), asked.sort());
      assert.doesNotMatch(
        JSON.stringify(responses),
        /Cannot read prop|is not a function|this\.pause|old event|no-choice-made|host-error|damaged/,
      );
    }),
    { seed: 2, numRuns: Number(Deno.env.get("SERVER_FUZZ_RUNS") ?? 200) },
  );
});
