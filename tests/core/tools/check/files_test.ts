import assert from "node:assert/strict";
import { check } from "../../../../mod.ts";
import { checkWith, story } from "./support.ts";

const files = {
  "shop/prices.ans": ':secret = 2\n:@$price(n) n * secret\n:@names = {ale: "Ale"}\n',
  "shop/bar.ans": 'import(load("prices.ans"), :price)\n:@$order() price(1) + purse\n',
};

story(
  "load: exports and their types",
  `
  :@purse = 3
  :shop = load("shop/prices.ans")
  import(load("shop/bar.ans"), [:order])
  | {(shop.price)(2) + order!}
  shop.secret  <- missing-export
  import(shop, :prcie)  <- missing-export
  (shop.names)("mead")  <- missing-key
  load("shop/gone.ans")  <- file-not-found
`,
  { files },
);

const where = (code: string, files: Record<string, string>, options = {}) =>
  checkWith(code, files, options).map(({ file, line, code }) => `${file}:${line} ${code}`);

Deno.test("load: faults in a loaded file are reported once, in that file", () => {
  const lib = ":@$f(x) x + 1\n:@$g() oops\n1 + )\n";
  const found = where(':$later() load("lib.ans")\n(load("lib.ans").f)("a")\nlater!', {
    "lib.ans": lib,
  });
  assert.deepEqual(found.slice(0, 2), [
    "lib.ans:1 no-matching-function",
    "lib.ans:2 undefined-name",
  ]);
  assert.deepEqual(found.slice(2).map((text) => text.split(" ")[0]), ["lib.ans:3"]);
});

Deno.test("load: a file sees the story's exports, not its other variables", () => {
  const found = where(':a = 1\n:@b = a\nload("lib.ans")', { "lib.ans": "| {b}\n| {a}" });
  assert.deepEqual(found, ["lib.ans:2 undefined-name"]);
});

Deno.test("load: cycles, computed paths and no loader give no alarm", () => {
  const cycle = { "a.ans": ':@$back() load("main.ans").x\n:@$again() load("a.ans")' };
  assert.deepEqual(where('load("a.ans")', cycle), []);
  assert.deepEqual(where('import(load("{1}.ans"), :x)\nx!', {}), []);
  assert.deepEqual(check('import(load("a.ans"), :x)\nx!'), []);
});

Deno.test("load: a loader that refuses", () => {
  const load = () => {
    throw new Error("It is outside the folder.");
  };
  const [{ code, message }] = check('load("../a.ans")', { load });
  assert.equal(code, "load-failed");
  assert.match(message, /outside the folder/);
});

Deno.test("host: its exports are the game's functions", () => {
  const host = ":hidden = 1\n:@$gold(who::is string) hidden\n:@$wait(seconds=1) ()";
  const code = 'gold("Ida") + 1\ngold(1)\nhidden\nwait!';
  const found = where(code, {}, { host, globals: { wait: "(seconds=1)" } });
  assert.deepEqual(found, ["main.ans:2 no-matching-function", "main.ans:3 undefined-name"]);
});

Deno.test("globals: parameter lists and values", () => {
  const globals = { play: "(sound::is string, loud=false)", level: 3, title: "Ash", hero: {} };
  const code =
    'play("bell")("any")\nplay(3)\nlevel + title\nhero("hp")\nplay("a", true)\n\t| Lost.';
  assert.deepEqual(where(code, {}, { globals }), [
    "main.ans:2 no-matching-function",
    "main.ans:3 no-matching-function",
    "main.ans:6 unused-block",
  ]);
});

Deno.test("the French library", () => {
  const code = [
    ":i = [1]!trouver(2)",
    "si(i!est un nombre)",
    "\t| {i + aléatoire(3)}",
    "sinon!",
    "\tpour(:n, intervalle(2))",
    '\t\tn + "a"',
    "if(vrai, $1)",
  ].join("\n");
  assert.deepEqual(where(code, {}, { language: "frFR" }), [
    "main.ans:6 no-matching-function",
    "main.ans:7 undefined-name",
  ]);
});
