import assert from "node:assert/strict";
import { indexOf, MAIN, namesToRename, placeOf } from "./support.ts";

const FILES = {
  "shop.ans": ":@stock = 3\n:@$price(n, tip=0) n + tip\n:hidden = stock",
  "front.ans": ':@$open() 1\nload("shop.ans")!import(:@price)',
  "inn.ans": 'load("std:scene").import all!\nscene("inn")\n\t| Warm.',
};
const STORY = 'load("std:story").import all!\n';
const SCENE = 'load("std:scene").import all!\n';
const GAME = { host: ":@$play(sound) ()", hostSource: "game.ans", globals: { shake: "(force)" } };

for (
  const [title, marked, expected] of [
    ["a variable", ":gold = 1\n| {go‸ld}", ["0:1"]],
    ["a name with blanks, past its sigils", ":&@ my gold = >1\nmy ‸gold", ["0:4"]],
    ["an assignment", ":a = 1\n:b = 2\n(a, ‸b) = (2, 3)", ["1:1"]],
    ["the nearest of two", ":a = 1\nif(a)\n\t:a = 2\n\t‸a + 1", ["2:2"]],
    ["a parameter of a function that is never called", ":$f(a, b) ‸b", ["0:7"]],
    ["a parameter in a default", ":$f(a, b=‸a) b", ["0:4"]],
    ["an assigned parameter", ":$f() = v; ‸v", ["0:8"]],
    ["a loop variable", "for(:i, [1])\n\t| {‸i}", ["0:5"]],
    ["a definition below its function", ":$f() ‸late\nf!\n:late = 1", ["2:1"]],
    ["a dead branch", ":a = 1\nif(false)\n\t‸a", ["0:1"]],
    ["a line after return", ":$f(a)\n\treturn(1)\n\t‸a\nf(2)", ["0:4"]],
    ["a block that nothing runs", ":a = 1\n| Hi\n\t‸a", ["0:1"]],
    ["every overload", ":$f(a) 1\n:$f(a, b) 2\n‸f(1)", ["0:2", "1:2"]],
    ["an overload of an outer function", ":$f(a) 1\nif(1)\n\t:$f() 2\n\t‸f!", ["2:3", "0:2"]],
    ["not an outer function that is hidden", ":$f(a) 1\n:$g(f) ‸f(1)", ["1:4"]],
    ["an overload of the library", ":$len(a, b) 1\n‸len([])", ["0:2", "library"]],
    ["an overload that a script extends", ':$check(a, b) 1\n"s"!script\n\t‸check(1, 2)', [
      "library",
      "0:2",
    ]],
    ["a named argument", ":$f(a, tip=0) a\nf(1, ‸tip=2)", ["0:7"]],
    ["a named argument after !", ":$f(a, tip=0) a\n1!f(‸tip=2)", ["0:7"]],
    ["a named argument of one overload", ":$f(x) 1\n:$f(x, y) 2\nf(‸x=1)", ["0:4"]],
    ["a named argument of a module", `${STORY}storylet("a", "b", ‸once=true)\n\t1`, ["std:story"]],
    ["a named argument of the game", "shake(‸force=1)", ["game"]],
    ["a member of a file", 'load("shop.ans").‸stock', ["shop.ans:0:2"]],
    ["a member that is assigned", ':s = load("shop.ans")\ns.‸stock = 1', ["shop.ans:0:2"]],
    ["a member of a function", ":$f() n\nf.:n = 1\nf.‸n", ["1:3"]],
    ["the key of a computed member", ':$f() 1\nf.:n = 1\n:k = "n"\nf.(‸k)', ["2:1"]],
    ["an operand of an operator's definition", ":$a & b; ‸b", ["0:6"]],
    ["a member of a script", ':s = "s"!script\n\t1\ns.‸run', ["library"]],
    ["an imported symbol", 'load("shop.ans")!import[:stock, :‸price]', ["shop.ans:1:3"]],
    ["a name imported twice over", 'load("front.ans")!import(:price)\n‸price(1)', ["shop.ans:1:3"]],
    ["an argument in another file", 'load("shop.ans").price(1, ‸tip=1)', ["shop.ans:1:12"]],
    ["a name of import all", `${STORY}‸clamp(1, 2, 3)`, ["std:story"]],
    ["a library name that a module extends", `${STORY}‸cycle[1]`, ["std:story", "library"]],
    ["an import from a module", 'load("std:data")!import(:match)\n‸match', ["std:data"]],
    ["a name of the host script", '‸play("a")', ["game.ans:0:3"]],
    ["a global of the game", "‸shake(1)", ["game"]],
    ["a scene of another file", `${SCENE}start("‸inn")\nload("inn.ans")`, ["inn.ans:1:7"]],
    ["a pool", `${STORY}storylet("p", "a")\n\t1\nplay storylet("‸p")`, ["1:10"]],
    ["a once", `${STORY}once(| Ask |, "ask")\nseen("‸ask")`, ["1:15"]],
    ["an anchor", ":$f\n\t#top\nf!from(#‸top)", ["1:2"]],
    ["a name after CRLF and a BOM", "\ufeff:a = 1\r\n\r\n:b = 2\r\n| {‸b}\r\n", ["2:1"]],
    ["a name after characters outside the BMP", "(:𝒶, :𝒶b) = (1, 2)\n| 😀😀 {‸𝒶b}", ["0:7"]],
    ["a name below a syntax error", ":a = 1\n:b = ) (\n‸a + b", ["0:1"]],
    ["a definition with a syntax error", ":b = ) (\n‸b", ["0:1"]],
  ]
) {
  Deno.test(`the index finds ${title}`, () => {
    const { name } = indexOf(marked, FILES, GAME);
    assert.deepEqual(name.definitions.map(placeOf), expected);
    assert.ok(name.sure);
  });
}

for (
  const [title, marked, expected] of [
    ["a named argument of a call that fits nothing", ":$f(x, y) 1\nf(‸y=1)", ["0:7"]],
    ["a name in a half-typed call", ":gold = 1\n:$pay(a, b) 1\npay(go‸ld, ", ["0:1"]],
    ["a name in a half-typed text", ":a = 1\nif(1)\n\t| You have {a‸\n\t:a = 2", ["0:1"]],
    ["an argument in a half-typed call", ":$pay(a, tip) 1\npay(‸tip=1, ", ["0:9"]],
    ["an undefined name", "‸nothing", []],
    ["a name that is used too early", "‸a + 1\n:a = 1", ["1:1"]],
    ["a name in a translation", ':a = 1\n%"x" -> "{‸a}"', ["0:1"]],
    ["a local of a translation", '%"x" ->\n\t:b = 1\n\t‸b', ["1:2"]],
    ["an export made in a function", ":$f()\n\t:@a = 1\n‸a", ["1:3"]],
    ["a member of a parameter", ':$f(m) m.‸stock\nf(load("shop.ans"))', ["shop.ans:0:2"]],
    ["an argument of an unknown function", ":$f(g) g(‸tip=1)", []],
  ]
) {
  Deno.test(`the index is not sure of ${title}`, () => {
    const { name } = indexOf(marked, FILES);
    assert.deepEqual([name.definitions.map(placeOf), name.sure], [expected, false]);
  });
}

Deno.test("a definition knows its uses in every file, each once and with its role", () => {
  const { index, name } = indexOf(
    ':s = load("shop.ans")!import(:stock)\n‸stock += 1\ns.stock += stock',
    FILES,
  );
  assert.deepEqual(
    index.referencesTo(name.definitions[0]).map((use) => `${placeOf(use)} ${use.role}`),
    ["0:30 import", "1:0 write", "2:2 write", "2:11 read"]
      .concat("shop.ans:0:2 definition", "shop.ans:2:10 read"),
  );
  assert.deepEqual(index.files, [MAIN, "shop.ans"]);
});

Deno.test("what a broken line defines is one definition, which the lines below it use", () => {
  for (
    const marked of [":‸a::is number = (\n| {a}", "for(:‸a, [1]\n\t| {a}", ":$f(‸a, \n\t| {a}"]
  ) {
    const { index, name } = indexOf(marked);
    assert.equal(index.referencesTo(name.definitions[0]).length, 2, marked);
  }
});

Deno.test("a definition has its kind, its own signature and all the types that it holds", () => {
  const { index } = indexOf(
    ':@$f(a::is number, b=2) a\n:$f() 1\n:x = 1\nx = "a"\n:&y => 1 + 1\n' +
      'load("std:data").import all!\n:Door = variants["open"]\nDoor.open',
  );
  const described = index.namesIn(MAIN)
    .filter(({ role, name }) => role === "definition" || name === "open")
    .map(({ definitions: [{ name, kind, type, exported, signatures }] }) =>
      [name, kind, type, exported, ...signatures.map(({ label }) => label)].join("; ")
    );
  assert.deepEqual(described, [
    "f; function; (number, unknown?) -> number; true; f(a::is number, b=2)",
    "a; parameter; number; false",
    "b; parameter; unknown; false",
    "f; function; () -> number; false; f()",
    "x; variable; number | string; false",
    "y; variable; number; false",
    "Door; function; (unknown) -> number | false; false; Door(x)",
    'open; case; {case: "open"}; false',
  ]);
});

Deno.test("each function that takes a scene's name has it indexed, and the game's do not", () => {
  const calls = ["start", "go to", "switch", "push", "visits"].map((f) => `${f}("a")`).join("\n");
  const { index } = indexOf(`${SCENE}scene("a")\n\t1\n${calls}`);
  assert.equal(index.referencesTo(index.labels("scene")[0]).length, 6);
  assert.equal(indexOf('start("‸a")', {}, { globals: { start: "(scene)" } }).name, undefined);
});

for (
  const [title, marked, expected] of [
    ["a variable, and not its namesake", ":‸a = 1\n:$f(a) a\na", ["0:1", "2:0"]],
    ["all overloads", ":$‸f(a) 1\n:$f() 2\nf!", ["0:2", "1:2", "2:0"]],
    ["a parameter with its arguments", ":$f(‸a) a\nf(a=1)", ["0:4", "0:7", "1:2"]],
    ["an export with its imports", 'load("shop.ans")!import(:‸stock)', [
      "0:25",
      "shop.ans:0:2",
      "shop.ans:2:10",
    ]],
    ["a pool", `${STORY}storylet("‸p", "a")\n\t1\nstorylet("p", "b")\n\t1`, ["1:10", "3:10"]],
    ["no name of the library", "‸len([])"],
    ["no overload of the library", ":$‸format(a, b) 1"],
    ["no name of the game", '‸play("a")'],
    ["no name that a string asks for", ':‸a = 1\ndefined("a")'],
    ["no export that an unknown value may hold", ':$f(m) m.stock\nload("shop.ans").‸stock'],
    ["no export beside a computed member", ':s = load("shop.ans")\ns.("st" + "ock")\ns.‸stock'],
    ["no export beside a computed path", ":@‸a = 1\n:$f(p) load(p)"],
    ["no parameter that an unknown call may name", ":$f(‸a) a\n:$g(h) h(a=1)"],
    ["no name that a broken line may hold", ":‸gold = 1\n) gold ("],
    ["no scene beside a computed one", `${SCENE}scene("‸a")\n\t1\n:$f(s) go to(s)`],
    ["no scene that a string may be", `${SCENE}scene("‸a")\n\tcurrent! == "a"`],
  ]
) {
  Deno.test(`a rename takes ${title}`, () => {
    const { index, name } = indexOf(marked, FILES, GAME);
    assert.deepEqual(namesToRename(index, name)?.map(placeOf).sort(), expected);
  });
}
