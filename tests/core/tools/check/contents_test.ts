// What containers hold, what functions take and give, and the patterns of `std:data`.
import assert from "node:assert/strict";
import { inferType } from "../../../../mod.ts";
import { checkWith, story } from "./support.ts";

const ALL = 'load("std:all")';
const found = (code, options = {}) =>
  checkWith(`${ALL}\n${code}`, {}, options).filter(({ code }) => code !== "unused-variable")
    .map(({ severity, code }) => `${severity} ${code}`);

story(
  "a list holds what it is made with, and what anything puts in it",
  `
  :words = *["a"]
  :mixed = *["a"]
  :later = *[]
  :$fill()
    mixed(1) = 2
    later!insert(1)
  fill!
  | {mixed(1) * 2} {later(1) * 2}
  words(1) * 2  <- no-matching-function
  for(:n, later)
    n + "!"  <- no-matching-function
`,
);

story(
  "a list may be filled out of sight",
  `
  :l = *["a"]
  :put = [insert](rand(1))
  :$apply(f) f(l, 1, 2)
  apply(put)
  | {l(1) * 2}
`,
);

story(
  "elements pass through the library",
  `
  load("std:all")
  :crew = *[{name: "Ide", age: 3}]
  | {sum(crew!map($(one) one("age")))} {[1, "a"]!filter(is number)!sum}
  crew!sort($(one) one("aeg"))  <- missing-key
  crew!slice(1)!concat(crew)!pick!keys!pick * 2  <- no-matching-function
  split("a b", " ")(1) + 1  <- no-matching-function
  fold([1], 0, $(total, n) total + n) + "!"  <- no-matching-function
  sum([1, 2, "three"])  <- wrong-type
  max(*["a"])  <- possible-mismatch
  sum(*[1, "a"])  <- possible-mismatch
  (*{hp: 1})!to struct!freeze!unpack[:hp, :hpp]  <- missing-key
  hp + "!"  <- no-matching-function
`,
);

story(
  "misspelt fields and paths",
  `
  load("std:all")
  :m = {header: {text: "a"}, rows: [1, 2]}
  :t = *{health: 1, coin: 1}
  :$greet(who::record{name: is string}) who("nmae", "")  <- misspelt-key
  t("helath") = 2  <- misspelt-key
  t("coins") = 2
  m!with(["header", "txet"], "b")  <- misspelt-key
  with(m, ["header", "title"], "b")("header")("title") + "!"
  m!with(["haeder", "text"], "b")  <- missing-key
  m!with(["rows", 3], 0)  <- bad-index
  m!with(["header", "text", 1], 0)  <- wrong-type
`,
);

story(
  "a call that two functions tie for",
  `
  load("std:data").import all!
  :$hit(a::is number, b) 1
  :$hit(a, b::is number) 2
  :$deep(a) 1
  :$deep(b)
    2
  :$tagged(a) 1
  1 # :$tagged(b) 2
  :$use(x::record{a: is number}) 1
  :$use(x::record{b: is number}) 2
  :$use(x::record{c: is equal(1)}) 3
  | {hit(1, "a")} {hit("a", 1)} {deep(1)} {tagged(1)} {use{a: 1, b: 1, c: 1}}
  hit(1, [1]!find(2))  <- possible-mismatch
  hit(1, 2)  <- ambiguous-call
  use{a: 1, b: 2}  <- ambiguous-call
`,
);

Deno.test("a match is complete, may miss, or must miss", () => {
  const way = ':Way = one of["north", "south"]\n';
  const cases = [
    [`${way}:$f(w::Way) match(w, {north: 1, south: 2})`],
    [`${way}:$f(w::Way) match(w, {north: 1}, 0)`],
    [`${way}:$f(w::Way) match(w, {north: 1, suoth: 2})`, "warning missing-case"],
    [":$f(b::is boolean) match(b, {true: 1})", "warning missing-case"],
    [":$f(x::one of[is number, is string]) match(x, {(is number): 1})", "warning missing-case"],
    [
      ":$f(a::is boolean, b::is boolean) match([a, b], {[true, anything]: 1, [false, true]: 2})",
      "warning missing-case",
    ],
    [":$f(a::is boolean, b::is boolean) match([a, b], {[true, anything]: 1, [false, is boolean]: 2})"],
    [`${way}:$f(r::record{way: Way}) match(r, {{way: "north"}: 1})`, "warning missing-case"],
    ["match(rand(2), {1: 1, 2: 2})"],
    ["match([1]!find(2), {(): 0, (anything): $(n) n + 1})"],
    ["match(3, {1: 1})", "error missing-case"],
    ['match([1, "a"], {(is tuple): $(n, s) n + s})', "error no-matching-function"],
    ["match(3, {is number: 1}, 0)", "warning name-as-pattern"],
    [':E = variants["a"]!with cases["b"]\n:$f(e::E) match(e, {a: 1})', "warning missing-case"],
    [':E = variants["a", "b"]\nmatch(E.b, {a: 1})', "error missing-case"],
    ["match(attempt($1), {ok: $(n) n + 1})", "warning missing-case"],
    ['match(attempt($1), {ok: 1, failed: $(e) e("mesage")})', "error missing-key"],
    ["attempt($[1]!find(2) + 1)"],
    ['attempt($1 + "a")', "warning no-matching-function"],
    [`${way}"east"::Way`, "error check-failed"],
    ["[1, 2]::tuple[is number, is string]", "error check-failed"],
    ['map(*["a"], abs)', "warning no-matching-function"],
  ];
  for (const [code, ...expected] of cases) assert.deepEqual(found(code), expected, code);
});

Deno.test("a game's function gives the type that its stand-in declares, and not its one value", () => {
  const host = `${ALL}
:@Sale = variants["sold", "refused"]
:@$buy() Sale.sold::Sale
:@$bag() []
:@$gold() 12
:@$owner() ()::optional(is string)
:@$hero() {hp: 3}`;
  const cases = [
    ['bag!(1) + hero!("mp") + match(gold!, {0: 1})'],
    ['gold! + "!"', "error no-matching-function"],
    ['hero!("hp") + "!"', "error no-matching-function"],
    ['owner! + "!"', "warning possible-mismatch"],
    ["match(buy!, {sold: 1})", "warning missing-case"],
  ];
  for (const [code, ...expected] of cases) {
    assert.deepEqual(found(code.replace(/!\(/g, "()("), { host }), expected, code);
  }
});

Deno.test("types are shown in full", () => {
  const cases = [
    ['[1, "a"]', "[number, string]"],
    ['*["a"]', "list of string"],
    ['*[1, "a"]', "list of (number | string)"],
    ['split("a", "")', "tuple of string"],
    ["{hp: 1, bag: [[]]}", "{hp: number, bag: [[]]}"],
    ["*{hp: 1}", "*{hp: number}"],
    ["freeze(*{bag: *[1]})", "{bag: tuple of number}"],
    ['$(n) if(n > 1, $"many")', "(number | false | nil) -> string | nil"],
    ['$(n) if(n * 2 > 1, $"many")', "(number) -> string | nil"],
    [
      '$(who::record{name: is string}, n=1) who("name")',
      "({name: string, ...} | *{name: string, ...}, unknown?) -> string",
    ],
    ["$(a) $(b) a * b", "(unknown) -> (number) -> number"],
    ["[abs, is nil]", "[(number) -> number, (unknown) -> boolean]"],
    [
      "overload[$(n::is number) n, $(s::is string) s]",
      "((number) -> number) & ((string) -> string)",
    ],
    ["variants{hit: is number}.hit(1)", '{case: "hit", value: number}'],
  ];
  for (const [code, type] of cases) assert.equal(inferType(code, [ALL]), type, code);
});

Deno.test("a huge or endless type is cut short", () => {
  const context = [":t = [1]", ...Array(40).fill(":t = [t, t, t]"), ":$f() f"];
  assert.ok(inferType("t", context).length < 1000);
  assert.match(inferType("f", context), /^(\(\) -> )+function$/);
});
