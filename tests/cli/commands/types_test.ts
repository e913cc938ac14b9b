import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { blocksIn, readPage } from "../../../scripts/manual.ts";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";
import { Session, State } from "../../../mod.ts";
import { anselme, withFiles } from "../../support/cli.ts";
import { runIn } from "../../support/engine.ts";

const ENGINE = fileURLToPath(new URL("../../../mod.ts", import.meta.url));

const SHAPES = `load("std:data").import all!
:@Tree = variants{leaf: is nil, node: record{left: $Tree, right: $Tree}}
`;

const HOST = `load("std:data").import all!
load("shapes.ans")!import[:Tree]
:Item = record{name: is string, unit price: is number, note: optional(is string)}
:@Sale = variants{sold: list of(Item), too poor: is number, closed: is nil}
:purse = *{"Ide": 3}
persist("stand-in") = true

:@$gold(who::is string) purse(who, 0)::is number
:@$buy(item::Item, count::is number=1)
	Sale.closed::Sale
:@$play sound(name::is string, class::is string=()) ()
:@$show(line::is text) ()
:@$depth(tree::Tree) 0
:@$give(item::Item) true
:@$give(coins::is number) true
`;

const RIGHT = {
  gold: "(who) => who.length",
  buy: '(item, count) => ({ case: "sold", value: [{ ...item, "unit price": count }] })',
  '"play sound"': '(name, kind, caller) => pause(caller, "sound", [name, kind?.length])',
  show: "(line) => { shown.push(...line.map((part) => part.text)); }",
  depth: "depth",
  '"give(item::Item)"': "(item) => item.note === undefined",
  '"give(coins::is number)"': "(coins) => coins > 0",
};

const game = (members) =>
  `import { type Host, pause, type Tree } from "./host.ts";
export const shown: string[] = [];
export const wait = pause;
export const depth = (tree: Tree): number => tree.case === "leaf" ? 0 : 1 + depth(tree.value.left);
export const host: Host = {
${Object.entries(members).map(([key, code]) => code ? `  ${key}: ${code},\n` : "").join("")}};
`;

/** Each with the number of the error that TypeScript must report. */
const WRONG = {
  "forgets": [{ gold: undefined }, 2741],
  "wrong_argument": [{ gold: "(who: number) => who" }, 2322],
  "narrow_argument": [{ '"play sound"': "(_: string, kind: string) => { kind.length; }" }, 2322],
  "wrong_result": [{ gold: '() => "3"' }, 2322],
  "wrong_case": [{ buy: '() => ({ case: "shut" })' }, 2322],
  "wrong_payload": [{ buy: '() => ({ case: "too poor", value: "3" })' }, 2322],
  "wrong_field": [{ '"give(item::Item)"': "(item) => item.price > 0" }, 2339],
  "promise": [{ show: "() => Promise.resolve()" }, 2322],
};

/** Gives a function from a file's name to its errors. */
function typeCheck(folder, names) {
  const path = (name) => join(folder, `${name}.ts`);
  const program = ts.createProgram(names.map(path), {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.esnext.d.ts"],
    types: [],
    paths: { "anselme-ts": [ENGINE] },
  });
  return (name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path(name)));
}

async function withModule(body) {
  await withFiles(
    { "host.ans": HOST, "shapes.ans": SHAPES, "right.ts": game(RIGHT) },
    async (cwd) => {
      const run = await anselme(["types", "host.ans", "-o", "host.ts", "--import-from", ENGINE], {
        cwd,
      });
      assert.deepEqual([run.code, run.stdout, run.stderr], [0, "", ""]);
      await body(cwd);
    },
  );
}

Deno.test("the type checker takes a right host and refuses wrong ones", () =>
  withModule((folder) => {
    for (const [name, [changes]] of Object.entries(WRONG)) {
      fs.writeFileSync(join(folder, `${name}.ts`), game({ ...RIGHT, ...changes }));
    }
    const errors = typeCheck(folder, ["right", ...Object.keys(WRONG)]);
    assert.deepEqual([...errors("host"), ...errors("right")].map((e) => e.messageText), []);
    for (const [name, [, code]] of Object.entries(WRONG)) {
      assert.deepEqual(errors(name).map((error) => error.code), [code], name);
    }
  }));

Deno.test("defineHost puts the game behind the declarations", () =>
  withModule(async (folder) => {
    const { defineHost } = await import(pathToFileURL(join(folder, "host.ts")).href);
    const { host, shown } = await import(pathToFileURL(join(folder, "right.ts")).href);
    const load = (path) => path === "shapes.ans" ? SHAPES : undefined;
    const state = new State({ load });
    defineHost(state, host);
    const { value, events } = runIn(
      state,
      `load("std:data").import all!
:tea = {name: "tea", unit price: 9}
:leaf = {case: "leaf"}
play sound("bell")
show(| Hello)
:sale = match(buy(tea, count=2)::Sale, {sold: $(items) items(1)("unit price")}, 0)
[gold("Anna"), sale, depth{case: "node", value: {left: leaf, right: leaf}}, give(tea), give(0), persist("stand-in", false)]`,
    );
    assert.equal(value, "[4, 2, 1, true, false, false]");
    assert.deepEqual([events[0].name, events[0].data, shown], ["sound", ["bell", undefined], [
      "Hello",
    ]]);
    assert.equal(runIn(state, "buy{name: 3}").error.code, "no-matching-function");

    const options = { load, source: "story.ans", setup: (fresh) => defineHost(fresh, host) };
    const story = '| {gold("Ide")}\n*| On';
    const first = new Session(story, options);
    while (first.step().type !== "choice");
    const second = new Session(story, options);
    assert.equal(second.restore(first.save()).outcome, "exact");
    assert.equal(second.history[0].line.text, "3");
  }));

const OWN_TYPES = `load("std:data").import all!
:Handle = is("Handle")
:Way = one of["north", "south", tuple[is number, is number]]
:@Party = record{lead: Handle, rest: list of(Handle)}
:@$spawn(way::Way) type(0, "Handle")::Handle
:@$swap(party::Party) party::Party
`;

const OWN_GAME = `import { type Handle, type Host, pause, type Way } from "./host.ts";
export const ways: Way[] = ["north", [1, 2]];
// @ts-expect-error: it is none of the choices
export const wrong: Way = "east";
// @ts-expect-error: a handle is not its content
export const bare: Handle = 3;
export const host: Host = {
  spawn: (way, caller) => way === "south" ? pause(caller, "spawn") : { $type: "Handle", value: way },
  swap: ({ lead, rest }) => ({ lead: rest[0], rest: [lead] }),
};
`;

Deno.test("a story's own types cross to the game and back, also inside others and after a pause", () =>
  withFiles({ "host.ans": OWN_TYPES, "game.ts": OWN_GAME }, async (cwd) => {
    await anselme(["types", "host.ans", "-o", "host.ts", "--import-from", ENGINE], { cwd });
    const errors = typeCheck(cwd, ["game"]);
    assert.deepEqual([...errors("host"), ...errors("game")].map((e) => e.messageText), []);
    const { defineHost } = await import(pathToFileURL(join(cwd, "host.ts")).href);
    const { host } = await import(pathToFileURL(join(cwd, "game.ts")).href);
    const story = `:party = swap{lead: spawn("north"), rest: [spawn[1, 2], spawn("south")]}::Party
| {party("lead")!value} {party("rest")(1)!type}`;
    const options = { source: "story.ans", setup: (fresh) => defineHost(fresh, host) };
    const first = new Session(story, options);
    assert.equal(first.step().name, "spawn");
    const second = new Session(story, options);
    assert.equal(second.restore(first.save()).outcome, "exact");
    second.step().resolve({ $type: "Handle", value: 7 });
    assert.equal(second.step().lines[0].text, "[1, 2] Handle");
  }));

Deno.test("a story's own types cross with the French library too", () =>
  withFiles({ "host.ans": ':@$même(h::est("Objet")) h::est("Objet")' }, async (cwd) => {
    const flags = ["--stdlib", "frFR", "--import-from", ENGINE];
    await anselme(["types", "host.ans", "-o", "host.ts", ...flags], { cwd });
    const { defineHost } = await import(pathToFileURL(join(cwd, "host.ts")).href);
    const state = new State({ language: "frFR" });
    defineHost(state, { même: ({ $type, value }) => ({ $type, value: { n: value.n + 1 } }) });
    assert.equal(state.eval('valeur(même(type({n: 1}, "Objet")))("n")'), 2);
  }));

Deno.test("a declaration that no game could meet is an error at its place", async () => {
  const cases = {
    ":@$on(done::is function) ()": /cannot be given a value that passes `is function`/,
    ":@$bag() (*[])::is list": /use `is tuple`/,
    "if(true)\n\t:@$f() 1": /inside other code/,
    "return!\n:@$f() 1": /not the function declared here/,
    ":@$f(x::is nubmer) 1": /is number/,
  };
  for (const [code, message] of Object.entries(cases)) {
    await withFiles({ "host.ans": code }, async (cwd) => {
      const run = await anselme(["types", "host.ans"], { cwd });
      assert.deepEqual([run.code, run.stdout], [1, ""], code);
      assert.match(run.stderr, message);
      assert.match(run.stderr, /host\.ans:\d/);
    });
  }
});

Deno.test("types will not write over a script", () =>
  withFiles({ "host.ans": ":@$f() 1" }, async (cwd) => {
    assert.equal((await anselme(["types", "host.ans", "-o", "host.ans"], { cwd })).code, 2);
    assert.equal(fs.readFileSync(join(cwd, "host.ans"), "utf8"), ":@$f() 1");
  }));

Deno.test("the manual's example compiles", async () => {
  const [script, command, shown, code] = blocksIn(readPage("docs/host-types.md"))
    .map((block) => block.code);
  await withFiles({ "host.ans": script, "game.ts": code }, async (cwd) => {
    await anselme(command.trim().split(" ").slice(1), { cwd });
    assert.ok(fs.readFileSync(join(cwd, "host.ts"), "utf8").includes(shown));
    assert.deepEqual(typeCheck(cwd, ["game"])("game").map((error) => error.messageText), []);
  });
});
