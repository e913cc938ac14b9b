/** What comes back from a save of the Lua implementation. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { importLuaSave } from "../../../../../core/tools/import/lua/mod.ts";
import { parse } from "../../../../../core/syntax/parse.ts";
import { printBlockBody } from "../../../../../core/syntax/print.ts";
import { walk } from "../../../../../core/syntax/walk.ts";
import { Session, State } from "../../../../../mod.ts";
import {
  array,
  container,
  data,
  luaSave,
  node,
  savedFunction,
  struct,
  tuple,
  variable,
  writtenInLua,
} from "../../../../../scripts/fuzz/lua_writer.ts";
import { programs } from "../../../../../scripts/fuzz/programs.ts";
import { codeIn, PAGES } from "../../../../../scripts/manual.ts";
import { runIn } from "../../../../support/engine.ts";

const imported = (entries, options) => importLuaSave(luaSave(struct(entries)), options);

function loaded(entries, options = {}) {
  const state = new State({ language: options.language });
  const { save, warnings } = imported(entries, options);
  assert.deepEqual(warnings, options.warnings ?? []);
  state.load(save);
  return state;
}

function valueIn(state, code) {
  const { value, error } = runIn(state, code);
  return error?.code ?? value;
}

const anchor = (name) => node("anchor", { name });
const exported = (name, value) => variable(name, value, { exported: true });
const overload = (...members) => node("overload", { list: array(members) });

Deno.test("every number comes back exactly, as either Lua writes it", () => {
  const edges = fc.constantFrom(-8193, -8192, -28, -27, 100, 101, 8191, 8192, -0, NaN);
  fc.assert(
    fc.property(fc.oneof(edges, fc.maxSafeInteger(), fc.double()), fc.boolean(), (n, is54) => {
      const state = new State();
      state.load(importLuaSave(luaSave(struct({ n }), is54)).save);
      assert.ok(Object.is(state.eval('persist("n")'), n));
    }),
  );
});

Deno.test("strings keep every character, a byte-order mark included", () => {
  for (const text of ["", "\ufeffa", "\0\r\n", "\ufffd", "😀".repeat(5000)]) {
    assert.equal(loaded({ text }).eval('persist("text")'), text);
  }
});

Deno.test("a string that is not UTF-8 is named in a warning", () => {
  const bytes = Buffer.from(luaSave(struct({ hero: "RenXe" })));
  bytes[bytes.indexOf("X")] = 0xe9;
  assert.deepEqual(importLuaSave(bytes).warnings, [
    'The key "hero" has a string that is not UTF-8, and now reads "Ren\ufffde".',
  ]);
});

Deno.test("containers keep their sharing and their cycles, also through a tuple and as keys", () => {
  const content = tuple();
  const ring = container(content);
  const holder = tuple(ring);
  content.get("list").items.push(holder);
  const state = loaded({ holder, ring, twin: container(tuple()), by: struct([[ring, "found"]]) });
  assert.equal(valueIn(state, 'persist("ring")(1)(1) == persist("holder")(1)'), "true");
  assert.equal(valueIn(state, 'persist("ring") == persist("twin")'), "false");
  assert.equal(valueIn(state, 'persist("by")(persist("ring"))'), '"found"');
});

Deno.test("a chain of 400 lists comes back", () => {
  let chain = container(tuple("end"));
  for (let link = 1; link < 400; link++) chain = container(tuple(chain));
  const code = ':l = persist("chain")\nfor(:i, range(400))\n\tl = l(1)\nl';
  assert.equal(valueIn(loaded({ chain }), code), '"end"');
});

Deno.test("an array's elements may stand among its keys, in any order", () => {
  const list = array([data("a")]);
  list.fields.set(3, data("c")).set(2, data("b"));
  assert.equal(valueIn(loaded({ t: node("tuple", { list }) }), 'persist("t")'), '["a", "b", "c"]');
});

Deno.test("the result does not depend on the order of Lua's keys", () => {
  const entries = [["b", 1], [10, 2], [anchor("z"), 3], [2, 4], ["a", 5], [anchor("y"), 6]];
  assert.equal(imported(entries).save, imported(entries.toReversed()).save);
});

Deno.test("a bare tuple is still several tags", () => {
  const tags = tuple(node("pair", { name: data("a"), value: data(1) }), "b");
  tags.fields.set("explicit", false);
  const [event] = runIn(loaded({ tags }), 'persist("tags") #\n\t| Hi').events;
  assert.deepEqual({ ...event.lines[0].parts[0].tags }, { a: 1, 2: "b" });
});

Deno.test("a session starts from an imported save, and a script goes on from its checkpoint", () => {
  const story = ':inn = "inn"!script\n\t| Welcome.\n\t#bar!checkpoint\n\t| A drink?\ninn!';
  const session = new Session(story);
  const { outcome, lost, startedOver, obstacle } = session.restore(
    imported({ "inn.checkpoint": anchor("bar") }).save,
  );
  assert.deepEqual([outcome, lost, startedOver], ["checkpoints", 0, false]);
  assert.equal(obstacle.cause, "imported");
  const again = new Session(story);
  assert.equal(again.restore(session.save()).outcome, "exact");
  assert.equal(again.step().lines[0].text, "A drink?");
});

Deno.test("a function plays its block, with options, tags and its variables", () => {
  const code = `$(name, times=2)
\tif(times > most)
\t\t(mood: "cross", loud: true) #
\t\t\t| Not {times} times, {name}\\|!
\telse!
\t\t*| Knock
\t\t\t| {"{name}!"} {floor(times / 4)}
\t\t---
\t\treturn({name, n: [times]})
\t| The end.`;
  const state = loaded({ f: savedFunction(code, { used: [variable("most", 5)] }) });
  const { lines, value } = runIn(state, 'persist("f")("Ann")');
  assert.deepEqual([lines, value], [["? Knock", "Ann! 0"], '{"n":[2], 1:"Ann"}']);
  const cross = runIn(state, 'persist("f")(times=9, name="Bo")');
  assert.deepEqual(cross.lines, ["Not 9 times, Bo|!", "The end."]);
  assert.deepEqual({ ...cross.events[0].lines[0].parts[0].tags }, { mood: "cross", loud: true });
});

Deno.test("an error in a function names the file and line that it was written on", () => {
  const f = savedFunction("$() 1 + ()", { source: "C:\\game\\inn.ans:41:7" });
  const { file, line } = runIn(loaded({ f }), 'persist("f")!').error;
  assert.deepEqual([file, line], ["C:\\game\\inn.ans", 41]);
});

Deno.test("functions share the variables that they shared, and keep their own", () => {
  const bag = container(tuple());
  const used = [variable("n", 1), variable("bag", bag)];
  const state = loaded({
    bag,
    add: savedFunction("$() (bag!insert(n); n += 1)", { used }),
    get: savedFunction("$() [n, k]", { used, own: [variable("k", 7)] }),
  });
  const code = 'persist("add")!\n[persist("get")!, persist("bag"), persist("get").k]';
  assert.equal(valueIn(state, code), "[[2, 7], *[1], 7]");
});

Deno.test("a function may call itself through a variable", () => {
  const self = variable("down", null);
  const down = savedFunction("$(n) n == 0 & 0 | n + down(n - 1)", { used: [self] });
  self.get("branched").items[0] = down;
  const state = loaded({ f: savedFunction("$() down(4)", { used: [self] }) });
  assert.equal(valueIn(state, 'persist("f")!'), "10");
});

Deno.test("an assignment parameter, a kept return and values without a literal", () => {
  const odd = savedFunction("$() 0");
  odd.get(2).fields.set("expression", tuple(-2, true, NaN, container(tuple(1))));
  const state = loaded({
    set: savedFunction("$(a) = b; a + b"),
    keeps: savedFunction("$() return(1)", { keepsReturn: true }),
    odd,
  });
  assert.equal(valueIn(state, 'persist("set")(1) = 2'), "3");
  assert.equal(valueIn(state, ':$f\n\tpersist("keeps")!\n\t2\nf!'), "1");
  assert.equal(valueIn(state, 'persist("odd")!'), "[-2, true, nan, *[1]]");
});

Deno.test("the library's and the game's functions go by name, and a story's exports are copied", () => {
  const used = [
    exported("_+_", overload(writtenInLua(), writtenInLua())),
    exported("luck", writtenInLua()),
    variable("roll", writtenInLua(), { source: "?:-1:4" }),
    exported("name", 100),
    exported("level", 1000),
  ];
  const f = savedFunction("$() luck! + roll! + name + level", { used });
  for (const [isDefined, sum] of [[undefined, "1111"], [(name) => name === "level", "2111"]]) {
    const state = loaded({ f }, { isDefined });
    state.define("luck", "()", () => 1);
    state.define("roll", "()", () => 10);
    state.define("level", 2000);
    assert.equal(valueIn(state, 'persist("f")!'), sum);
  }
});

Deno.test("an operator that the story extends keeps both its own function and the library's", () => {
  const isNil = writtenInLua();
  const own = savedFunction('$(a, b) "nothing"', { checks: { a: isNil } });
  const used = [exported("is nil", isNil), variable("_+_", overload(writtenInLua(), own))];
  const state = loaded({ f: savedFunction("$(a) a + 1", { used }) });
  assert.equal(valueIn(state, '[persist("f")(()), persist("f")(1)]'), '["nothing", 2]');
});

/** As the library's `is(t)` makes it. */
const typeCheck = (type) =>
  savedFunction("$(x) x!type == t", {
    source: "stdlib/value check.ans:1:10",
    used: [exported("type", writtenInLua()), variable("t", type)],
  });

Deno.test("checks of parameters still choose among an overload's functions", () => {
  const taking = (check, result) => savedFunction(`$(x) "${result}"`, { checks: { x: check } });
  const f = overload(
    taking(typeCheck("number"), "number"),
    taking(typeCheck("coin"), "coin"),
    taking(savedFunction('$(x) x == "?"'), "question"),
    taking(writtenInLua("exp"), "tuple"),
  );
  const warnings = [
    'The key "f" has a function with a check in Lua, which is taken to be `is tuple`.',
  ];
  const state = loaded({ f }, { warnings });
  const code = ':f = persist("f")\n[f(1), f(type(1, "coin")), f("?"), f([1])]';
  assert.equal(valueIn(state, code), '["number", "coin", "question", "tuple"]');
  assert.notEqual(runIn(state, 'persist("f")(#no)').error, undefined);
});

Deno.test("a constant stays one, and a check that is lost is told", () => {
  const own = [
    variable("fixed", 1, { value_check: writtenInLua("exp") }),
    variable("free", 1, { value_check: writtenInLua("n") }),
  ];
  const warnings = ['The key "f" has lost the check of `free`, which is written in Lua.'];
  const state = loaded({ f: savedFunction("$() 0", { own }) }, { warnings });
  assert.match(runIn(state, 'persist("f").fixed = 2').error.message, /constant/);
  assert.equal(valueIn(state, 'persist("f").free = 2\npersist("f").free'), "2");
});

Deno.test("a function of a French story runs with the French library", () => {
  const isLong = savedFunction("$(x) x!len > 1", {
    source: "stdlib/value check.ans:9:1",
    used: [exported("len", writtenInLua())],
  });
  const used = [exported("longueur", writtenInLua()), exported("vrai", true)];
  const f = savedFunction("$(s) [s!longueur, vrai]", { used, checks: { s: isLong } });
  assert.equal(valueIn(loaded({ f }, { language: "frFR" }), 'persister("f")("abc")'), "[3, true]");
});

Deno.test("what cannot be carried over is refused by its key, or left out on request", () => {
  const shared = container(tuple(1, writtenInLua()));
  const entries = { a: shared, b: tuple(shared), gold: 3, place: node("environment") };
  assert.throws(() => imported(entries), ({ diagnostic: { code, message, hint } }) => {
    assert.equal(code, "save-unsupported");
    assert.match(message, /^The key "a" holds a function that is written in Lua/);
    return hint.includes("--skip-unsupported");
  });
  const { save, keys, warnings } = imported(entries, { skipUnsupported: true });
  assert.deepEqual([keys, warnings.length], [1, 3]);
  assert.match(
    warnings[2],
    /^The key "place" holds a node of the class `environment`.*left out\.$/,
  );
  const state = new State();
  state.load(save);
  assert.equal(String(state.persistent), '{"gold":3}');
});

Deno.test("a name is never read as other code", () => {
  const f = savedFunction("$() x");
  f.get(2).get("expression").fields.set("name", 'print("hi")');
  assert.throws(() => imported({ f }), /code cannot be written as source/);
});

Deno.test("the manual's examples and generated programs come back as the same code", () => {
  const sources = [
    ...PAGES.flatMap((page) => codeIn(page, "anselme")),
    ...fc.sample(programs, { seed: 1, numRuns: 200 }),
  ];
  let tried = 0;
  for (const source of sources) {
    let block;
    const code = `$()\n${source.replace(/^/gm, "\t")}`;
    try {
      block = parse(code).body.lines[0].attached;
    } catch {
      continue;
    }
    let hasFunction = false;
    walk(block, ({ kind }) => void (hasFunction ||= kind === "function"));
    if (hasFunction) continue;
    const { save } = imported({ f: savedFunction(code) });
    const [[, , text]] = JSON.parse(save).data.code;
    assert.equal(printBlockBody(parse(text).body.lines[0].attached), printBlockBody(block));
    tried++;
  }
  assert.ok(tried > 50, `${tried} were tried`);
});
