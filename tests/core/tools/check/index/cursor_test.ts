import assert from "node:assert/strict";
import { indexOf, MAIN } from "./support.ts";

const FILES = { "shop.ans": ":@stock = 3\n:@$price(n) n\n:hidden = 1" };

function visible(marked) {
  const { index, cursor } = indexOf(marked, FILES);
  return index.visibleAt(MAIN, cursor);
}

for (
  const [title, marked, expected] of [
    ["in an empty file", "‸", ""],
    ["above the first line", "‸\n:a = 1", ""],
    ["between definitions", ":a = 1\n‸\n:b = 2", "a"],
    ["at the end of the file", ":a = 1\n:b = 2\n‸", "a b"],
    ["in a definition's own value", ":a = 1\n:b = 1 + ‸2", "a"],
    ["in a chain", ":a = 1; ‸2; :b = 3", "a"],
    ["in a function, which may run later", ":$f(p)\n\t:a = 1\n\t‸\n\t:b = 1\n:z = 1", "a f p z"],
    ["above a function's first line", ":$f(p)\n\t‸\n\t:a = 1", "f p"],
    ["after a function", ":$f(p)\n\t:a = 1\n‸", "f"],
    ["in a function that has no lines yet", ":$f(p)\n\t‸", "f p"],
    ["in a loop that has no lines yet", "for(:i, [1])\n\t‸", "i"],
    ["between two depths", "if(1)\n\t:a = 1\n\tif(2)\n\t\t:b = 1\n\t‸", "a"],
    ["in a function within a line", "print($(x) [x, ‸1], 2)", "x"],
    ["after a function within a line", "print($(x) [x, 1],‸ 2)", ""],
    ["in brackets over several lines", "[\n$(x) 1 +\n‸2\n]", "x"],
    ["after the `;` that starts a function", ":$f() = v; ‸1", "f v"],
    ["in a function within a text", "| {($(x) x + ‸1)(1)}", "x"],
    ["after a function within a text", "| {$(x) x} and ‸", ""],
    ["in a dead branch", "if(false)\n\t:a = 1\n\t‸", "a"],
    ["after an import", 'load("shop.ans")!import(:stock)\n‸', "stock"],
    ["with CRLF", ":a = 1\r\nif(a)\r\n\t:b = 1\r\n\t‸\r\n:c = 1", "a b"],
    ["in a half-typed text", ":gold = 1\n:$f(p)\n\t| You have {go‸\n\t:z = 1", "f gold p"],
    ["in a half-typed function", ":a = 1\nprint($(x) x + ‸", "a x"],
    ["in a half-typed definition", ":a = 1\n:b = [a, ‸\n| Bye.\n:c = 1", "a"],
    ["under a broken line", ":$f(p, q\n\t‸1", "f p q"],
    ["in a translation", ':a = 1\n%"x" ->\n\t:b = 1\n\t‸b\n:c = 1', "a b"],
    ["in a half-typed call", ":gold = 1\n:$pay(a, b) 1\npay(gold, ‸\n| Bye.", "gold pay"],
  ]
) {
  Deno.test(`the names that are visible ${title}`, () => {
    const own = visible(marked).filter(({ origin }) => origin === "story");
    assert.equal(own.map(({ name }) => name).sort().join(" "), expected);
  });
}

Deno.test("the library is visible without its operators, and a module once it is imported", () => {
  const names = (marked) => visible(marked).map(({ name }) => name);
  const above = names('‸\nload("std:story").import all!');
  assert.ok(above.includes("print") && !above.includes("_+_") && !above.includes("clamp"));
  assert.ok(names('load("std:story").import all!\n‸').includes("clamp"));
  assert.ok(names('"s"!script\n\t‸1').includes("checkpoint"));
});

Deno.test("a name that is hidden is not visible", () => {
  const found = visible(':a = 1\nif(1)\n\t‸\n\t:a = "x"').filter(({ name }) => name === "a");
  assert.deepEqual(found.map(({ type }) => type), ["number"]);
});

for (
  const [marked, expected] of [
    ['load("shop.ans").‸', ["stock", "price"]],
    [':s = load("shop.ans")\n| {s.st‸}', ["stock", "price"]],
    [':s = load("shop.ans")\n| {s.‸', ["stock", "price"]],
    [':s = load("shop.ans")\nprint(s.pr‸', ["stock", "price"]],
    [":$f() 1\nf.:n = 1\nf.‸n", ["n"]],
    ['load("std:data").import all!\n:D = variants["a", "b"]\nD.‸', ["a", "b"]],
    [":$f(m) m.‸x", []],
    ['load("shop.ans").stock + ‸1', undefined],
  ]
) {
  Deno.test(`the members at ${JSON.stringify(marked)}`, () => {
    const { index, cursor } = indexOf(marked, FILES);
    assert.deepEqual(index.membersAt(MAIN, cursor)?.map(({ name }) => name), expected);
  });
}

for (
  const [marked, expected] of [
    [":p = (*[1])!find(1)\n‸p", "number | nil"],
    [":p = (*[1])!find(1)\nif(p)\n\t‸p", "number"],
    [":p = (*[1])!find(1)\nif(‸p)\n\tp", "number | nil"],
    [':a = 1\na = "x"\n‸a', "string"],
    [":$f(x) ‸x\nf(1)", "unknown"],
    ['load("shop.ans").‸stock', "number"],
    ["1 ‸+ 2", "number"],
    ['‸"a"', "string"],
    ["// a ‸comment", undefined],
  ]
) {
  Deno.test(`the type at ${JSON.stringify(marked)}`, () => {
    const { index, cursor } = indexOf(marked, FILES);
    assert.equal(index.typeAt(MAIN, cursor), expected);
  });
}

Deno.test("a question about no file, or about no place in one, has an empty answer", () => {
  const { index, cursor } = indexOf(":a = 1");
  assert.deepEqual([index.namesIn("other.ans"), index.visibleAt("other.ans", cursor)], [[], []]);
  const far = { line: 99, character: 99 };
  assert.deepEqual([index.nameAt(MAIN, far), index.typeAt(MAIN, far)], [undefined, undefined]);
  assert.equal(index.visibleAt(MAIN, far)[0].name, "a");
});
