import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, Session } from "../../../mod.ts";
import { defineWait } from "../../../core/tools/mod.ts";
import { answer, brief, playOn } from "./support.ts";

const test = (name, files, game, options) => Deno.test(name, () => playOn(files, game, options));

const INN = `:@gold = 10
| The keeper counts {purse!} coins.
*| Pay
	gold -= 3
	| She nods.
*| Run
	| She shouts.
---
*| Sleep
	| {gold} left.`;
const inn = { file: "inn.ans", functions: { purse: "()" } };
const FILES = { "inn.ans": INN };
const MENU = "* Pay * Run";

function* atMenu(game, more = {}) {
  game.functions.purse = () => 12;
  yield* game.ask("session.create", { ...inn, ...more });
  yield* game.sees(["The keeper counts 12 coins.", MENU], { session: more.session ?? "s" });
}

test("a session is played, undone, restarted and closed", FILES, function* (game) {
  yield* atMenu(game);
  yield* game.expect("session.undo", {}, false);
  yield* game.expect("session.choose", { option: 1 }, null);
  yield* game.sees(["She nods.", "* Sleep"]);
  yield* game.expect("session.peek", { code: "[gold, purse!]" }, [7, 12]);
  yield* game.expect("session.status", {}, {
    active: true,
    conversations: [],
    choices: [1],
    seed: 1,
  });
  const history = yield* game.ask("session.history");
  assert.deepEqual(history.map(({ type, line }) => [type, line.text]), [
    ["line", "The keeper counts 12 coins."],
    ["chosen", "Pay"],
    ["line", "She nods."],
  ]);
  yield* game.expect("session.undo", {}, true);
  yield* game.refuses("session.choose", { option: 1 }, /No choice is waiting/);
  yield* game.sees([MENU]);
  yield* game.ask("session.choose", { option: 2 });
  yield* game.sees(["She shouts.", "* Sleep"]);
  yield* game.ask("session.choose", { option: 1 });
  yield* game.sees(["10 left.", "return"]);
  yield* game.refuses("session.step", {}, /has ended/);
  assert.equal(game.calls.length, 2);
  yield* game.ask("session.restart", { seed: 5 });
  yield* game.expect("session.status", {}, {
    active: true,
    conversations: [],
    choices: [],
    seed: 5,
  });
  yield* game.ask("session.close");
  yield* game.refuses("session.step", {}, /no session "s"/);
});

test("misuse is named, and the story goes on", {
  "a.ans": 'load("std:story").import all!\nenabled if(false, | Buy |)\n*| Leave\n\t| Bye.',
}, function* (game) {
  yield* game.ask("session.create", { file: "a.ans" });
  yield* game.refuses("session.create", { code: "1" }, /"s" already/);
  yield* game.refuses("session.choose", { option: 1 }, /No choice is waiting/);
  const { options } = yield* game.ask("session.step");
  assert.deepEqual(options.map(({ disabled }) => disabled), [true, false]);
  yield* game.refuses("session.step", {}, /send `session.choose`/);
  yield* game.refuses("session.choose", { option: 1 }, /"Buy ?", is shown but cannot be taken/);
  yield* game.refuses("session.choose", { option: 3 }, /`option` is 3.*2 options/, -32602);
  yield* game.refuses("session.step", { conversation: "c" }, /"c" is not active/);
  const { data } = yield* game.refuses("session.restore", { save: "junk" }, /not an Anselme save/);
  assert.equal(data.code, "save-foreign");
  yield* game.ask("session.choose", { option: 2 });
  yield* game.sees(["Bye."]);
});

test("a session that cannot be set up is not kept", {
  "in/bad.ans": "(",
  "out.ans": "",
  "out.po": "",
}, function* (game) {
  const { data } = yield* game.refuses("session.create", { file: "in/bad.ans" }, /bad\.ans:1:1/);
  assert.deepEqual([data.file, data.line], ["in/bad.ans", 1]);
  for (
    const [params, pattern] of [
      [{ file: "none.ans" }, /no file "none\.ans"/],
      [{ file: "../out.ans" }, /outside/],
      [{ code: "", translation: "../out.po" }, /outside/],
      [{ code: "", translation: "fr.ods" }, /not a \.ans, \.po, \.csv or \.xlsx/],
      [{ code: "", data: "junk" }, /not an Anselme save/],
      [{ code: "", functions: { f: "(" } }, /./],
      [{ code: "", globals: { "a+b": 1 } }, /not a name/],
    ]
  ) yield* game.refuses("session.create", params, pattern);
  yield* game.ask("session.create", { code: "| a\n---\nmissing", source: "x.ans" });
  yield* game.sees(["a"]);
  const { type, code, file, line } = yield* game.ask("session.step");
  assert.deepEqual([type, code, file, line], ["error", "undefined-name", "x.ans", 3]);
});

test(
  "a save is restored, also after an edit, and calls are not repeated",
  FILES,
  function* (game, root) {
    yield* atMenu(game);
    yield* game.ask("session.choose", { option: 1 });
    const save = yield* game.ask("session.save");
    const exact = {
      reworded: [],
      lost: 0,
      startedOver: false,
      dropped: [],
      renamed: [],
      closed: [],
    };
    yield* game.sees(["She nods."]);
    yield* game.expect("session.restore", { save }, { outcome: "exact", ...exact });
    yield* game.sees(["She nods."]);
    writeFileSync(join(root, "inn.ans"), INN.replace("nods", "smiles"));
    yield* game.ask("session.close");
    yield* game.ask("session.create", inn);
    yield* game.expect("session.restore", { save }, { outcome: "replayed", ...exact });
    yield* game.sees(["She smiles."]);
    assert.equal(game.calls.length, 1);

    yield* game.ask("session.create", { session: "t", code: "| Other.", source: "inn.ans" });
    const { outcome, obstacle } = yield* game.ask("session.restore", {
      session: "t",
      save,
      fallBack: false,
    });
    assert.deepEqual([outcome, obstacle.cause], ["stopped", "place-gone"]);
    yield* game.expect("session.save", { session: "t" }, save);
  },
);

test("with `replay`, an edit further up takes effect", {}, function* (game) {
  const story = (gain) => ({ code: `:@n = 0\nn += ${gain}\n| Hello.\n*| Go`, source: "a.ans" });
  yield* game.ask("session.create", { ...story(1), session: "old" });
  yield* game.sees(["Hello.", "* Go"], { session: "old" });
  const save = yield* game.ask("session.save", { session: "old" });
  yield* game.ask("session.create", story(2));
  for (const [replay, value] of [[false, 1], [true, 2]]) {
    yield* game.ask("session.restore", { save, replay });
    yield* game.expect("variable.get", { name: "n" }, value);
  }
});

test("a client migrates a save through the variable methods", {}, function* (game) {
  const story = (purse) => ({
    code: `${purse}\n| Hello.\n*| Go\n\t| Bye.`,
    source: "a.ans",
    id: "a",
  });
  yield* game.ask("session.create", { ...story(":@gold = 1\ngold += 2"), version: 1 });
  yield* game.sees(["Hello.", "* Go"]);
  const save = yield* game.ask("session.save");
  yield* game.ask("session.close");
  yield* game.ask("session.create", { ...story(":@cents = 0"), version: 2, migrate: true });
  game.functions.migrate = () => {
    throw new Error("too old");
  };
  yield* game.refuses("session.restore", { save }, /`session.migrate` failed: too old/);
  game.functions.migrate = function* (from) {
    assert.equal(from, 1);
    yield* game.expect("variable.get", { name: "never" }, null);
    const gold = yield* game.ask("variable.get", { name: "gold" });
    yield* game.ask("variable.set", { name: "cents", value: gold * 100 });
    yield* game.refuses("session.step", {}, /answer its `session.migrate` first/);
    yield* game.refuses("session.close", {}, /answer its `session.migrate` first/);
  };
  assert.deepEqual((yield* game.ask("session.restore", { save })).dropped, []);
  yield* game.expect("variable.get", { name: "cents" }, 300);
  yield* game.sees(["* Go"]);
});

test("arrays are tuples, and objects are structs, wherever they come in", {}, function* (game) {
  const value = [1, null, [], { k: [2] }, {}];
  const printed = '[1, (), [], {"k":[2]}, {}]';
  game.functions.echo = (given) => given;
  yield* game.ask("session.create", {
    code:
      'load("std:scene").import all!\nscene("show", $(x) _)\n\t| {x}\n:@bag = *[]\n| {g} / {echo(g)}\n---\nbag!insert(3)\n[bag, {1:"a"}, 1/0]',
    globals: { g: value },
    functions: { echo: "(x)" },
  });
  yield* game.sees([`${printed} / ${printed}`]);
  assert.deepEqual(game.calls, [["echo", value]]);
  yield* game.ask("variable.set", { name: "bag", value: [1, 2] });
  yield* game.expect("session.step", {}, { type: "return", value: [[1, 2, 3], { 1: "a" }, null] });
  yield* game.ask("conversation.start", { conversation: "c", scene: "show", args: [value] });
  yield* game.sees([printed], { conversation: "c" });
  const deep = JSON.parse("[".repeat(300) + "]".repeat(300));
  yield* game.refuses("variable.set", { name: "bag", value: deep }, /nested more than 256/);
});

test(
  "line by line, calls keep their order and a save resumes at the next line",
  {},
  function* (game) {
    game.functions.ring = () => {};
    const code = "| One.\nring!\n| Two.\n| Three.";
    yield* game.ask("session.create", { code, lineByLine: true, functions: { ring: "()" } });
    yield* game.sees(["One."]);
    assert.deepEqual(game.calls, []);
    const save = yield* game.ask("session.save");
    yield* game.sees(["Two.", "Three."]);
    yield* game.ask("session.restore", { save });
    yield* game.sees(["Two.", "Three.", "return"]);
  },
);

test(
  "with `flush`, the lines come before the call, and a player's save at `wait` opens",
  {},
  function* (game) {
    const code = "| One.\nwait(2)\n| Two.";
    game.functions.wait = () => {};
    const functions = { wait: { parameters: "(seconds=1)", flush: true, cosmetic: true } };
    yield* game.ask("session.create", { code, source: "a.ans", functions });
    yield* game.sees(["One."]);
    assert.deepEqual(game.calls, []);
    yield* game.sees(["Two."]);
    const played = new Session(code, { source: "a.ans", setup: defineWait });
    played.step();
    played.step();
    yield* game.ask("session.restore", { save: played.save() });
    yield* game.sees(["Two."]);
    assert.deepEqual(game.calls, [["wait", 2], ["wait", 2]]);
  },
);

test("while it answers a call, a client sets variables and saves", FILES, function* (game) {
  let save;
  yield* game.ask("session.create", inn);
  game.functions.purse = function* () {
    yield* game.ask("variable.set", { name: "gold", value: 50 });
    yield* game.refuses("session.step", {}, /still waits/);
    save = yield* game.ask("session.save");
    return 1;
  };
  yield* game.sees(["The keeper counts 1 coins.", MENU]);
  yield* game.ask("session.choose", { option: 1 });
  yield* game.sees(["She nods."]);
  yield* game.ask("session.undo");
  yield* game.expect("variable.get", { name: "gold" }, 50);
  game.functions.purse = () => 2;
  yield* game.ask("session.restore", { save });
  yield* game.sees(["The keeper counts 2 coins."]);
  yield* game.expect("variable.get", { name: "gold" }, 50);
  game.functions.purse = () => {
    throw new Error("no purse");
  };
  yield* game.ask("session.restart");
  yield* game.sees(["error: The game's function `purse` failed: no purse"]);
});

test(
  "a step whose script is taken away gets an interrupt, and the late answer is dropped",
  FILES,
  function* (game) {
    yield* game.ask("session.create", inn);
    const save = yield* game.ask("session.save");
    for (
      const [method, params] of [["session.restart"], ["session.restore", { save }], [
        "session.close",
      ]]
    ) {
      const step = yield* game.post("session.step", { session: "s" });
      const [call] = game.inbox.splice(0);
      yield* game.ask(method, params);
      assert.deepEqual((yield* game.response(step)).result, { type: "interrupt" });
      yield { id: call.id, result: 1 };
      assert.deepEqual(game.inbox, []);
    }
  },
);

test("code that cannot pause calls the client too", {}, function* (game) {
  const code =
    'load("std:scene").import all!\n:who = hero!\n:&@title => hero!\nscene("a")\n\t| I am {who}.';
  game.functions.hero = function* () {
    yield* game.refuses("session.save", {}, /answer its `session.call` first/);
    return "Ada";
  };
  yield* game.ask("session.create", { code, scene: "a", functions: { hero: "()" } });
  yield* game.sees(["I am Ada."]);
  yield* game.expect("variable.get", { name: "title" }, "Ada");
});

const TOWN = `load("std:scene").import all!
:@gold = 100
scene("smith")
	| A sword?
	*| Buy
		gold -= price!
		| You have {gold} left.
scene("bark", $(who) _)
	| {who} says {word!}.`;
const town = { code: TOWN, functions: { price: "()", word: "()" } };
const [talk, bark] = [{ conversation: "talk" }, { conversation: "bark" }];

test("conversations share variables and one save", {}, function* (game) {
  game.functions = { price: () => 30, word: () => "hi" };
  yield* game.ask("session.create", town);
  yield* game.sees(["return"]);
  yield* game.ask("conversation.start", { ...talk, scene: "smith" });
  yield* game.sees(["A sword?", "* Buy"], talk);
  yield* game.refuses("conversation.start", { ...talk, code: "1" }, /still active/);
  yield* game.refuses("session.choose", { option: 1 }, /No choice/);
  yield* game.ask("conversation.start", {
    ...bark,
    code: "gold += 1000\n| Rich!",
    tags: { speaker: "Tom" },
  });
  assert.deepEqual((yield* game.ask("session.step", bark)).lines[0].parts[0].tags, {
    speaker: "Tom",
  });
  const save = yield* game.ask("session.save");
  yield* game.expect("conversation.interrupt", talk, true);
  yield* game.expect("conversation.interrupt", talk, false);
  yield* game.refuses("session.choose", { ...talk, option: 1 }, /No choice/);
  yield* game.ask("session.close");
  yield* game.ask("session.create", town);
  yield* game.ask("session.restore", { save });
  assert.deepEqual((yield* game.ask("session.status")).conversations, ["talk", "bark"]);
  yield* game.sees(["* Buy"], talk);
  yield* game.ask("session.choose", { ...talk, option: 1 });
  yield* game.sees(["You have 1070 left.", "return"], talk);
  yield* game.sees(["return"], bark);
  assert.deepEqual(
    (yield* game.ask("session.history")).map(({ conversation }) => conversation),
    ["talk", "bark", "talk", "talk"],
  );
  yield* game.expect("session.undo", {}, true);
  yield* game.sees(["* Buy"], talk);
  yield* game.expect("session.peek", { ...talk, code: "gold" }, 1100);
});

test("conversations go on in the order in which their calls are answered", {}, function* (game) {
  yield* game.ask("session.create", town);
  yield* game.sees(["return"]);
  const steps = [];
  for (const conversation of ["a", "b", "c"]) {
    yield {
      method: "conversation.start",
      params: { session: "s", conversation, scene: "bark", args: [conversation] },
    };
    steps.push(yield* game.post("session.step", { session: "s", conversation }));
  }
  const calls = game.inbox.splice(0);
  assert.deepEqual(calls[1].params, { session: "s", conversation: "b", name: "word", args: [] });
  yield* game.ask("conversation.interrupt", { conversation: "c" });
  for (const { id, params } of calls) yield { id, result: params.conversation.toUpperCase() };
  assert.deepEqual(game.inbox.map(({ id, result }) => [id, brief(result)]), [
    [steps[2], "interrupt"],
    [steps[0], "a says A."],
    [steps[1], "b says B."],
  ]);
});

test("an observer hears of each change until it is ended", FILES, function* (game) {
  game.functions.purse = () => 12;
  yield* game.ask("session.create", inn);
  const observer = yield* game.ask("variable.observe", { name: "gold" });
  yield* game.sees(["The keeper counts 12 coins.", MENU]);
  yield* game.ask("session.choose", { option: 1 });
  yield* game.sees(["She nods."]);
  yield* game.ask("session.undo");
  yield* game.ask("variable.set", { name: "gold", value: [1] });
  assert.deepEqual(game.changes[0], {
    observer,
    session: "s",
    name: "gold",
    value: 10,
    previous: null,
  });
  yield* game.expect("variable.unobserve", { observer }, true);
  yield* game.expect("variable.unobserve", { observer }, false);
  yield* game.ask("variable.set", { name: "gold", value: 0 });
  assert.deepEqual(game.changes.map(({ value }) => value), [10, 7, 10, [1]]);
  yield* game.refuses("variable.get", { name: "gld" }, /`gld`/);
  const last = yield* game.ask("variable.observe", { name: "gold" });
  yield* game.ask("session.close");
  yield* game.expect("variable.unobserve", { observer: last }, false);
});

test("a change that is too long to send is told as an error", {}, function* (game) {
  yield* game.ask("session.create", { code: ':@s = "x"\nfor(:i, range(10))\n\ts += s\n| Done.' });
  yield* game.ask("variable.observe", { name: "s" });
  yield* game.sees(["Done."]);
  assert.match(game.changes[0].error, /longer than 500/);
}, { saveSize: 500 });

test("branches have variables, observers and data too", {}, function* (game) {
  const [main, side] = [{ branch: "main" }, { branch: "side" }];
  yield* game.ask("load_stdlib", ["main"]);
  yield* game.ask("define", ["main", "gold", 1]);
  const data = yield* game.ask("data.save", main);
  yield* game.ask("branch", ["main", "side"]);
  const observer = yield* game.ask("variable.observe", { ...side, name: "gold" });
  yield* game.ask("eval", ["side", "gold = 2"]);
  yield* game.ask("variable.set", { ...main, name: "gold", value: 9 });
  yield* game.expect("branch.merge", side, [{ name: "gold", persistent: false, lost: 9 }]);
  assert.deepEqual(game.changes, [{ observer, ...side, name: "gold", value: 2, previous: 1 }]);
  yield* game.ask("remove", ["side"]);
  yield* game.expect("variable.unobserve", { observer }, false);

  const key = { name: "key", persistent: true };
  yield* game.ask("variable.set", { ...main, ...key, value: [1] });
  yield* game.ask("session.create", { code: "", data: yield* game.ask("data.save", main) });
  for (const owner of [main, {}]) {
    yield* game.ask("data.load", { ...owner, data });
    yield* game.expect("variable.get", { ...owner, ...key }, [1]);
    yield* game.ask("data.load", { ...owner, data, replace: true });
    yield* game.expect("variable.get", { ...owner, ...key }, null);
  }
});

test(
  "an observed alias may call the client in the middle of a branch's step",
  {},
  function* (game) {
    yield* game.ask("load_stdlib", ["main"]);
    yield* game.ask("define_rpc", ["main", "purse", "()", "f"]);
    yield* game.ask("variable.observe", { branch: "main", name: "coins" });
    yield* game.ask("run", ["main", ":&@coins => purse!\n| a"]);
    const step = yield* game.post("step", ["main"]);
    yield answer(game.inbox.shift().id, 4);
    assert.equal((yield* game.response(step)).result[0], "text");
    assert.equal(game.changes[0].value, 4);
  },
);

const LATIN_PO = Uint8Array.from(
  'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=ISO-8859-15\\n"\n\nmsgid "Pay"\nmsgstr "Régler"\n',
  (character) => character.charCodeAt(0),
);
const TRANSLATED = {
  ...FILES,
  "fr.po": LATIN_PO,
  "de.csv":
    "original,translation\nPay,Zahlen\nThe keeper counts {purse!} coins.,Sie zählt {purse!}.\nRun,{(\n",
  "es.ans": "| Pay | -> | Pagar |",
};

test("the language changes in place, from each format, and ids stay", TRANSLATED, function* (game) {
  yield* atMenu(game);
  const idsInHistory = function* () {
    return (yield* game.ask("session.history")).map(({ line }) => line.id);
  };
  const ids = yield* idsInHistory();
  const seen = [];
  for (const translation of ["fr.po", "de.csv", "es.ans", null]) {
    const { warnings } = yield* game.ask("session.translate", { translation });
    const { options: [{ id, text }] } = yield* game.ask("session.step");
    seen.push([text, id, warnings.map(({ file, line }) => `${file}:${line}`)]);
    assert.deepEqual(yield* idsInHistory(), ids);
  }
  const [[, id]] = seen;
  assert.deepEqual(seen, [["Régler", id, []], ["Zahlen", id, ["de.csv:4"]], ["Pagar", id, []], [
    "Pay",
    id,
    [],
  ]]);
  yield* game.refuses("session.translate", { translation: "it.po" }, /no file "it\.po"/);
  yield* game.ask("session.choose", { option: 1 });
  yield* game.sees(["She nods."]);
  assert.equal(game.calls.length, 1);
  yield* game.ask("session.create", { ...inn, session: "t", translation: "de.csv" });
  yield* game.sees(["Sie zählt 12.", "* Zahlen * {("], { session: "t" });
});

test(
  "a function of the game may change the language, and is called once",
  TRANSLATED,
  function* (game) {
    game.functions.french = function* () {
      yield* game.ask("session.translate", { translation: "fr.po" });
      return 5;
    };
    yield* game.ask("session.create", {
      code: ":n = french!\n| Pay\n| {n}",
      functions: { french: "()" },
    });
    yield* game.sees(["Régler / 5"]);
    assert.deepEqual(game.calls, [["french"]]);
  },
);

test("`--translation` is what a session starts in", {}, function* (game) {
  yield* game.ask("session.create", { code: "*| Pay" });
  yield* game.sees(["* Pagar"]);
  yield* game.ask("session.translate");
  yield* game.sees(["* Pay"]);
}, { flags: { translation: parse(TRANSLATED["es.ans"]), locale: "es" } });

test("without a seed, each new game draws its own", {}, function* (game) {
  const seeds = new Set();
  yield* game.ask("session.create", { code: "" });
  for (let round = 0; round < 4; round++) {
    seeds.add((yield* game.ask("session.status")).seed);
    yield* game.ask("session.restart");
  }
  assert.ok(seeds.size > 2);
}, { flags: { seed: undefined } });

test(
  "the file of ids beside the story is found",
  { "sub/a.ans": "| Yes." },
  function* (game, root) {
    yield* game.ask("session.create", { file: "sub\\a.ans" });
    const { lines: [{ id }] } = yield* game.ask("session.step");
    const lines = { [id]: { id: "kept", text: "Yes." } };
    writeFileSync(join(root, "sub/a.ids.json"), JSON.stringify({ lines }));
    yield* game.ask("session.create", { session: "t", file: "sub/a.ans" });
    assert.equal((yield* game.ask("session.step", { session: "t" })).lines[0].id, "kept");
  },
);
