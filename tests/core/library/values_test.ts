import assert from "node:assert/strict";
import { libraryNames, librarySignatures } from "../../../core/library/library.ts";
import { errorOf, fails, play, rules, valueOf } from "../../support/engine.ts";

/** Each expression with its value in the built-in format. */
function table(name, rows, prelude = "") {
  Deno.test(name, () => {
    for (const [code, expected] of Object.entries(rows)) {
      assert.equal(valueOf(prelude + code), expected, code);
    }
  });
}

table("types", {
  '[(), true, 1, "s", #a, :b, 1: 2]': '[(), true, 1, "s", #a, :b, 1:2]',
  "[type(()), type(#a), type(:b), type(*{}), type(|t|), type(abs), type(len), type(break!)]":
    '["nil", "anchor", "symbol", "table", "text", "function", "overload", "return"]',
  'type(type(1, "coin"), 2)!value': 'type(1, "coin")',
  '[type(1, "coin")!type, 5!value, (k: 6)!value, (k: 6)!name]': '["coin", 5, 6, "k"]',
  '[!0, !"", !(), !false, !type(false, 1)]': "[false, false, true, true, false]",
  '[to string(:&@far off), len("añ😀"), "a" + "b"]': '["far off", 3, "ab"]',
});

table("equality", {
  '[0.7 + 0.1 == 0.8, 0/0 == 0/0, -0 == 0, 2^53 - 1 == 2^53, 1 == "1"]':
    "[true, true, true, false, false]",
  "[*[] == *[], ($1) == ($1), [1, [2]] == (1, [2]), {a: 1, b: 2} == {b: 2, a: 1}]":
    "[false, false, true, true]",
  "[(:a) == (:a), (:a) == (:&a), (:a::is number) == (:a), #a != #b]": "[true, false, false, true]",
  "[(|a|) == (|a|), (|a|) == (1 # |a|), break(1) == return(1)]": "[true, false, false]",
  ":f = $1\n[f == f, keep return(f) == f]": "[true, false]",
  '[hash({a: [1]}) == hash({a: [1]}), hash("1") == hash(1), hash(*[]) == hash(*[]), hash(-0) == hash(0)]':
    "[true, false, false, true]",
  ':s = {(0.7 + 0.1): "x", [1, 2]: "y", (): "z"}\n[s(0.8), s[1, 2], s(())]': '["x", "y", "z"]',
});

table("the built-in format", {
  "[1/3, 10^14, 0.00001, 1/0, -1/0, 0/0, -0]":
    "[0.33333333333333, 1e+14, 1e-05, inf, -inf, nan, -0]",
  '"a\\\\b\\t\\"\\n"': '"a\\b\\t\\"\\n"',
  '{9: 1, 10: 1, "😀": 1, "\uffee": 1, "a": 1, "a b": 1}':
    '{"a b":1, "a":1, "\uffee":1, "😀":1, 10:1, 9:1}',
  "[{1: (2: 3)}, 1: (2: 3), 1: ($2), return(*[]), continue!]":
    "[{1:(2:3)}, 1:2:3, 1:($() 2), return((*[])), return((), continue)]",
  "[overload[$1, $(x) x], (:&@s::5), ||]": "[overload([($() 1), ($(x) x)]), :&@s::5, |  |]",
  ":l = *[]\nl!insert(*{back: l})\nl": '*[*{"back":*[...]}]',
  ':$format(n::is number) [n]\n"{1} {[2]}"': '"[1] [2]"',
  ":n = 1\n>n": "overload([($() n), ($() = value; n = value)])",
});

table("checks", {
  '[is("coin")(type(1, "coin")), is equal([1])([1]), is nil(()), is false(()), is true(0), constant(1)]':
    "[true, true, true, true, true, false]",
  '[is list(type(1, "list")), is tuple(type(1, "tuple")), is typed(range(1)), is range(range(1))]':
    "[true, false, true, true]",
  '[is sequence(*[]), is map({}), is map([]), is function(abs), is overload(len), is script("s"!script($1))]':
    "[true, true, false, true, true, true]",
  "3::is number": "3",
});

table("numbers", {
  "[1.12 ^ 20, 1.1 ^ -7, 10 ^ -5 == 0.00001, 2 ^ 1023, 2 ^ 1024, 0.5 ^ 1074, (-0) ^ 3, 0 ^ -1, (-3) ^ 3]":
    "[9.646293093275, 0.51315811823071, true, 8.9884656743116e+307, inf, 4.9406564584125e-324, -0, inf, -27]",
  "[-7 % 3, 7 % -3, 1 % 0.1, 5 % 0, 1 ^ (0/0), (-1) ^ (1/0), +2]": "[2, -2, 0, nan, 1, 1, 2]",
  "[1 < 2, 2 < 1, 1 < 5 <= 5, 9 < 5 < 7, 3 >= 3, 4 > 3]": "[2, false, 5, false, 3, 3]",
  "[div(-7, 2), div(-1, 3), floor(-0.5), ceil(-0.5), round(-2.5), round(-0.2), round(17, 5)]":
    "[-3, 0, -1, 0, -3, 0, 15]",
  "[sqrt(9), abs(-2), log(exp(1)), log(1000, 10), deg(pi), rad(90) * 2 == pi, atan(1, 0) * 2 == pi]":
    "[3, 2, 1, 3, 180, true, true]",
  "[cos(0), sin(0), tan(0), acos(1), asin(0), atan(0)]": "[1, 0, 0, 0, 0, 0]",
});

table("sequences", {
  "[l(1), l(-1), l!len, l!find(20), l!find(9), l!to tuple]": "[10, 30, 3, 2, (), [10, 20, 30]]",
  "l(4) = (); l(-4) = 1; l": "*[1, 20, 30, ()]",
  "l!insert(40); l!insert(1.9, 0); l": "*[0, 10, 20, 30, 40]",
  "l!remove; l!remove(1); l!remove(7); l!remove(-1); l": "*[20]",
  ":next one = l!iter\nl!insert(40)\nl(2) = 2\n[next one!, next one!, next one!, next one!]":
    "[10, 2, 30, ()]",
}, ":l = *[10, 20, 30]\n");

table("maps", {
  '[t("a"), t("z", 0), t!has("z"), t!has(2), t!to struct]':
    '[1, 0, false, true, {"a":1, 2:"second"}]',
  't("a") = (); t("n", 5) += 1; t': '*{"n":6, 2:"second"}',
  't("b") = 1; t("a") = 2\n:keys = *[]\nfor(:k, t, $keys!insert(k))\nkeys': '*["a", 2, "b"]',
  't("__proto__") = 1; [t("__proto__"), t!has("constructor"), t("no", false)]': "[1, false, false]",
}, ':t = *{a: 1, "second"}\n');

table("ranges", {
  "all(range(3))": "*[1, 2, 3]",
  "all(range(5, 1, -2))": "*[5, 3, 1]",
  "all(range(1, 2, 0))": "*[]",
  "range(2, 4)": 'type([2, 4, 1], "range")',
}, ":$all(r)\n\t:l = *[]\n\tfor(:i, r, $l!insert(i))\n\tl\n");

table("functions and variables", {
  "call(f, [1, b: 5])": "[1, 5]",
  "call(*[1], [1]) = 2": "()",
  "[can dispatch(f, [1]), can dispatch(f, []), can dispatch([7], [1]), can dispatch(f, [1]) = 2]":
    "[true, false, true, false]",
  "type(keep return($return(1))!)": '"return"',
  'f.:n = 1; f.n += 1; [f.n, f!defined("n"), f!defined("pi"), f!defined("pi", true)]':
    "[2, true, false, true]",
  '[defined("f"), defined("pi", false), defined("nothing at all")]': "[true, false, false]",
  ":value = 1\n(>value)! = 4\n[value, (>2)!type]": '[4, "function"]',
  '[persist("k", 1), persist("k", 2), persist("none", ())]': "[1, 1, ()]",
  "(|a| + (1 # |b|))!tag{k: 2}": '| {"k":2}"a" {"k":2, 1:1}"b" |',
}, ":$f(a, b=2) [a, b]\n");

rules([
  [
    "a value that only claims a type cannot be used as one",
    'type(1, "list")!len',
    fails("wrong-type"),
  ],
  ["nor can a false range", 'for(:i, type(1, "range"), $1)', fails("wrong-type")],
  [
    "but a false string can be shown",
    '["{type(1, "string")}", format(type(1, "string"))!value]',
    '["type(1, \\"string\\")", 1]',
  ],
  [
    "is quoted takes only quotes, even as a check",
    ':$f(x::is quoted("tuple")) 1\n:$f(x) 2\nf(1)',
    fails("no-matching-function", 3),
  ],
  [
    "keep return of a library function is another function",
    "[keep return(abs) == abs, keep return(abs)(-1)]",
    "[false, 1]",
  ],
  [
    "a script's name is formatted by the library",
    ':$format(n::is number) "N"\n(3!script($1))!\npersist("3.run")',
    "1",
  ],
  ["strings have no order", '"a" < "b"', fails("no-matching-function")],
  ["a failed :: is an error", '"a"::is number', fails("check-failed")],
  ["index 0 names nothing", "[1](0)", fails("bad-index")],
  ["nor does a fraction", "[1, 2](1.5)", fails("bad-index")],
  ["assigning far past the end fails", ":l = *[]\nl(2) = 1", fails("bad-index")],
  ["inserting far past the end fails", "(*[])!insert(2, 1)", fails("bad-index")],
  ["removing at a fraction fails", "(*[1, 2])!remove(1.5)", fails("bad-index")],
  [
    "an element that is gone fails its iterator",
    ":l = *[1, 2]\nfor(:i, l, $l!remove)",
    fails("bad-index"),
  ],
  ["a missing key fails", '{a: 1}("b")', fails("missing-key")],
  [
    "a deleted persistent key is missing",
    'persist("k") = 1\npersist("k") = ()\npersist("k")',
    fails("missing-key", 3),
  ],
  ["call refuses a repeated name", "call($(a) a, [a: 1, a: 2])", fails("repeated-argument")],
  ["overload takes only functions", "overload[len]", fails("wrong-type")],
  ["and no signature twice", "overload[$1, $2]", fails("already-defined")],
  ["round needs a number as increment", 'round(1, "x")', fails("wrong-type")],
  [
    "a script's == does not reach the library",
    ":$_==_(a::is number, b) true\n[1 == 2, [2]!find(1)]",
    "[true, ()]",
  ],
]);

Deno.test("each standard signature is the one that a script would write", () => {
  for (const name of libraryNames("enUS").keys()) {
    // Each `is(…)` is a new check, so those signatures cannot be written again.
    for (
      const parameters of librarySignatures(name).filter((text) => !/::is( quoted)?\(/.test(text))
    ) {
      assert.equal(
        errorOf(`:${name} = $${parameters}; 1`).code,
        "already-defined",
        name + parameters,
      );
    }
  }
});

Deno.test("error keeps its message as it is", () => {
  assert.deepEqual([play('error("100% %s")').error.message, play("error([1])").error.message], [
    "100% %s",
    "[1]",
  ]);
});

Deno.test("print uses the format in scope", () => {
  const printed = [];
  play(':$format(n::is number) "n"\nprint(1)\nprint("s")', { print: (text) => printed.push(text) });
  assert.deepEqual(printed.slice(0, 2), ["n", "s"]);
});

Deno.test("a seed fixes the random numbers, for good", () => {
  const draw = (seed) => valueOf("[rand(100), rand(-3, 3), round(rand!, 0.001)]", { seed });
  assert.equal(draw(7), "[2, -3, 0.977]");
  assert.notEqual(draw(2 ** 32 + 7), draw(7));
});

const french = { language: "frFR" };

rules([
  [
    "French names replace the English ones",
    ':l = *[]\npour(:i, intervalle(3))\n\tsi(i == 2)\n\t\tcontinuer!\n\tsinon!\n\t\tl!insérer(i)\n[l, l!longueur, défini("len"), sqrt(4), l!est une liste]',
    "[*[1, 3], 2, false, 2, true]",
    french,
  ],
  [
    "both spellings of vers chaîne work",
    "[vers chaîne(:a), vers châine(:b)]",
    '["a", "b"]',
    french,
  ],
  ["aléatoire is rand and random", "[aléatoire(1), aléatoire[$5]]", "[1, 5]", french],
  ["an English name is free in French", ":$if(x) x + 1\nif(1)", "2", french],
  ["a French name is free in English", ":$si(x) x + 1\nsi(1)", "2"],
]);
