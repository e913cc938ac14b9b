import assert from "node:assert/strict";
import { check, Session, State } from "../../../../../mod.ts";
import { convert, transcript } from "./support.ts";

/** Each story converts without a warning, plays so, and has no error for the checker unless it fails. */
function stories(dialect, rows) {
  for (const [name, story, expected, choices] of rows) {
    Deno.test(`${name} (${dialect})`, () => {
      const { conversion } = convert(story, dialect);
      const { text, name: source } = conversion.files[0];
      assert.deepEqual(conversion.warnings.filter(({ code }) => code !== "injected-lines"), []);
      assert.equal(transcript(conversion, choices), expected, text);
      if (expected.includes("error")) return;
      const faults = check(text, { source, load: (name) => conversion.textOf(name) });
      assert.deepEqual(faults.filter(({ severity }) => severity === "error"), []);
    });
  }
}

// deno-fmt-ignore
stories(25, [
  ["signs of Anselme 2 stay text", 'a | b \\{c} \\\\ // d\n> e) [f)} ~ 1] "g"', 'a | b {c} \\ // d / <e) f)} "g">'],
  ["a gap leaves one space", ':e = ""\na {e} b [c ~ 0] d {()}', "a b d"],
  ["an option without words is dropped", ':e = ""\n> {e}\n\tx\n> b\n\ty', "<b> / y"],
  ["a line's condition is no condition for an else", "~ 0\n\ta\nb ~ 1\n> c ~ 1\n~~\n\t> d", "b / <c; d>"],
  ["nor is that of a subtext", "~ 0\n\ta\nb[c~1]\n~~\n\td", "bc; d"],
  ["an else that cannot be worked out is not", ":l = []\n~ l!len == 0\n\tnone\n~~ l(1) == 1\n\tone", "none"],
  ["a test is a number", ":b = 2 > 1\n{b + b} {!b} {(1 | 0) * 3}", "2 0 3"],
  ["fractions are compared exactly", ":a = 0.1\n~ a += 0.2\n{a == 0.3} {a != 0.3}", "0 1"],
  ["arithmetic keeps its grouping", "{10 - (3 - 1)} {-(2 + 1)^2} {(-3)^2} {2 * (3 // 2)} {- -1} {2^-1}", "8 -9 9 2 1 0.5"],
  ["compound assignments work on items", ":l = [7]\n~ l(1) //= 2\n~ l(1) ^= 2\n{l(1)} {l(1) -= 1}", "9 8"],
  ["a missing key is nil, and nil deletes one", ':m = {a=1}\n<{m("b")}>\n~ m("a") := ()\n{m}', "<>; {}"],
  ["lists have their built-ins", ":l = [1, 2]\n{l!insert(1, 0)} {l!remove} {l!remove(1)} {find(l, 1)} {find(l, 9)}", "[0, 1, 2] 2 0 1 0"],
  ["removing from an empty list fails", ":l = []\n~ l!remove", "error bad-index"],
  ["types have their old names", ':$ f\n{type([])} {type({})} {type(1::"kg")} {type(&f)} {annotation(1::"kg")} {is a(1::"kg", number)}', "list map number function reference kg 2"],
  ["built-ins look through an annotation", ':w = 2::"kg"\n{w + 1} {w < 3} {w == 2} {len("ab"::"x")}', "3 1 0 2"],
  ["a built-in takes named arguments", '{round(increment=5, x=7)} {concat([1, 2], separator="+")}', "5 1+2"],
  ["a function gives nil, whatever its last line", ":$ one\n\t@1\n:$ f\n\t~ 1\n\t\t~ one\n<{f}>", "<>"],
  ["a function may have a library's name", ":$ range(a)\n\t@a + 1\n:$ print\n\tp\n{range(1)}\n~ print", "2; p"],
  ["so may a variable that is used early", ':$ f\n\t{name} {value}\n:name = "Ann"\n:value = 1\n~ f', "Ann 1"],
  ["a helper does not hide a variable", ":flag = 2\n:shown = [1]\n{flag > 1} {shown} {flag}", "1 [1] 2"],
  ["a parameter does not hide what a path names", ":$ a\n\t:x = 1\n:$ f(x)\n\t{x} {a.x}\n~ f(2)", "2 1"],
  ["a local does not hide it either", ":x = 1\n:$ f()\n\t:x = 2\n\t{x} {s.x}\n~ f", "2 1"],
  ["a local that is used early is the local", ":x = 1\n:$ f()\n\t:$ g\n\t\t{x}\n\t:x = 2\n\t~ g\n~ f", "2"],
  ["a renamed parameter is found by its name", ":$ f(if, b=2)\n\t{if}{b}\n~ f(b=3, if=1)", "13"],
  ["the rest is collected after defaults", ":$ f(a=1, r...)\n\t{a}{r}\n~ f()\n~ f(2, 3, 4)", "1[]; 2[3, 4]"],
  ["the first parameter decides among overloads", ":$ f(a::number, b)\n\tone\n:$ f(a, b::number)\n\ttwo\n~ f(1, 1)\n~ f((), 1)", "one; two"],
  ["a built-in can be overloaded", ':$ len(r::"rope")\n\t@99\n{len(1::"rope")} {len([1])}', "99 1"],
  ["an operator's overload may call itself", ':$ _+_(a::list, b::number)\n\t~ b > 0\n\t\t@a + (b - 1)\n\t@"end"\n{[] + 2} {1 + 2}', "end 3"],
  ["indexing can be overloaded", ':$ ()(s::string, i)\n\t@i\n:l = [5]\n:s = "x"\n{s(3)} {l(1)}', "3 5"],
  ["a saved variable can be nil", ":@x = 1\n~ x := ()\n<{x}>", "<>"],
  ["a constraint holds on assignment", ':x::number = 1\n~ x := "a"', "error check-failed"],
  ["a reference to a variable follows it", ":x = 1\n:r = &x\n~ x := 2\n{r} {&r} {type(&x)}", "2 &s.x variable reference"],
  ["references in a list can be called", ":$ a\n\tA\n:$ b(n)\n\tB{n}\n:l = [&a, &b]\n~ l(1)!\n~ l(2)(3)\n{l(1) == &a}", "A; B3; 1"],
  ["cycle takes references from variables", ":$ a\n\tA\n:$ b\n\tB\n:r = &b\n:$ f\n\t~ cycle(&a, &r)\n\t~ next(&r, &a)\n~ f\n~ f", "A; B; A; A"],
  ["random calls one", ":$ a\n\tA\n~ random(&a, &a)", "A"],
  ["a bookmark can be tested, read and cleared", ":$ f\n\ttop\n\t:! c\n\t\tin\n{&f.🔖 == ()}\n~ f\n{&f.🔖}\n~ f.🔖\n~ f.🔖 := ()\n~ f", "1; top; &s.f.c; in; top"],
  ["an object's method is its class's", ':% dog\n\t:age = 1\n\t:$ bark(n)\n\t\t@"woof{n}"\n:d = dog\n~ d.age += 1\n{d.age} {dog.age} {d.bark(2)} {d.("age")}', "2 1 woof2 2"],
  ["a scoped function can jump to its checkpoint", ":$ f(a)\n\t:b = a + 1\n\t@c\n\tno\n\t:! c\n\t{b}\n~ f(1)", "2"],
  ["a resumed loop does not repeat", ":n = 0\n:$ f\n\t~? n < 2\n\t\t~ n += 1\n\t\t:! c\n\t\t{n}\n~ f\n~ n := 0\n~ f", "1; 2; 0"],
  ["a resume skips the rest of a shared menu", ":$ more\n\t> b\n:$ f\n\t> a\n\t\t:! c\n\t\tin\n\t~ more\n~ f.c\n> d\n\n> e", "in / <e>"],
  ["an inserted buffer is written", ":b = %[x [y # t=1]]\n<{b}>", "<x y (t=1)>"],
  ["a line can be repeated", ":i = 0\n{i} ~? (i += 1) < 3\n{i ~? (i += 1) < 6}", "1 2; [4, 5]"],
  ["a list is one tag", "# [1, 2]\n\tx", "x(1=1,2)"],
  ["a definition may run at once", ":~$ f\n\thi\n:~ x = f\n~ f", "hi; hi; hi"],
  ["a file may call itself", ":n = 0\n~ n += 1\n{n}\n~ n < 2\n\t@s", "1; 2"],
  ["lines may end as on Windows", "\ufeff:x = 1\r\n~ x\r\n\ta\r\n\r\nb\r\n", "a / b"],
  ["a game has folders, a global directory and French names", {
    "config.ans": ':language = "frFR"\n:start expression = "lieux.quai; lieux.quai"\n:global directory = "g"',
    "g/v.ans": ':sac = [1]\n:name = "Ann"',
    "lieux/quai.ans": "{name} {longueur(sac)} {vu} {pont.count}",
    "lieux/pont.ans": ":count = 4",
  }, "Ann 1 0 4; Ann 1 1 4"],
  ["lines are injected", {
    "config.ans": ':start expression = "a"\n:inject directory = "i"',
    "i/function start.ans": "in",
    "i/function return.ans": "back",
    "i/checkpoint end.ans": "resumed",
    "a.ans": ":$ f\n\t:! c\n\t@\n~ f\n~ f",
  }, "in; in; back; resumed; back"],
]);

// deno-fmt-ignore
stories(23, [
  ["an unknown escape keeps its backslash", "a\\b \\# c", "a\\b # c"],
  ["a line can be a function", "once $ line\n{line.👁️}", "once; 1"],
  ["a jump is no call of the function", "$ f\n\t§ c\n~ f.c\n{f.👁️} {f.c.🏁}", "0 1"],
]);

// deno-fmt-ignore
stories(22, [
  ["a list has named items, and nil outside", ':l = [a=1]\n~ l("b") := 2\n{l("a")} <{l(5)}{l(-1)}> {l}', "1 <> [a=1, b=2]"],
  ["unnamed tags are numbered", "$ f\n\tx # 3\n# 1\n\t# 2\n\t\t~ f", "x(1=1,2=2,3=3)"],
  ["a reference is used only when called", "$ f\n\t@1\n:r = &f\n{r} {r!}", "&s.f 1"],
]);

// deno-fmt-ignore
stories(19, [
  ["calls share their parameters", "$ f(n)\n\t~ n > 0\n\t\t~ f(n - 1)\n\t{n}\n~ f(1)", "0; 0"],
  ["a bookmark is a string", '$ f\n\t§ c\n<{f.🔖}>\n~ f\n{f.🔖}', "<>; s.f.c"],
  ["type gives the annotation", '{type(1::"kg")} {type(1)} {raw(1::"kg")} {["a":1]}', "kg number 1 [a:1]"],
  ["a game starts in its main file", {
    "config.ans": ':main file = "main"',
    "main.ans": ":x = 1\n§ c\n~ part.two",
    "part/two.ans": "{x}",
  }, "1"],
]);

stories(18, [[
  "a dot calls",
  "$ twice(a)\n\t@a * 2\n:l = [1]\n{l.len.twice} {(1).twice()}",
  "2 2",
]]);

Deno.test("saved variables and checkpoints are persistent, under their full paths", () => {
  const { conversion } = convert(
    ":@n = 0\n:@late = n + 1\n:lost = 0\n~ n += 1\n~ lost += 1\n:! c\n{n} {late} {lost}",
    25,
  );
  const [first, second] = [new State(), new State()];
  assert.equal(transcript(conversion, [], first), "1 2 1");
  assert.equal(first.eval('persist("s.n")'), 1);
  second.load(first.save());
  assert.equal(transcript(conversion, [], second), "1 2 0");
});

Deno.test("a game's true and false are 1 and 0", () => {
  const { conversion } = convert("~ !asks(0)\n\t{asks(1)} {asks(1) == 1} {asks(0) == 0}", 25, [
    "asks",
  ]);
  const state = new State();
  state.define("asks", "(n)", (n) => n === 1);
  assert.equal(transcript(conversion, [], state), "1 1 1");
});

Deno.test("lines are captured for a game that takes them one by one", () => {
  const { text } = convert(":$ f\n\tb\na {f} c\nd", 25).conversion.files[0];
  const state = new State({ lineByLine: true });
  state.run(text);
  assert.deepEqual([state.step(), state.step()].map(({ lines }) => lines[0].text), ["a b c", "d"]);
});

Deno.test("a save of a converted story opens in a new conversion of its edited original", () => {
  const story = (word) =>
    `:luck = rand(1, 1000)\n:% dog\n\t:age = 1\n:d = dog\n:r = &later\n:$ later\n\t${word} {d.age}\n` +
    `:$ f\n\t:! c\n\t\t~ d.age := 5\n\t\t{luck}\n\t\t> go\n\n\t\t{luck}\n\t\t~ r\n~ f.c`;
  const open = (word) => new Session(convert(story(word), 25).conversion.files[0].text);
  const [before, after] = [open("old"), open("new")];
  const luck = before.step().lines[0].text;
  assert.equal(before.step().type, "choice");
  after.restore(before.save());
  after.step().options[0].choose();
  assert.deepEqual(after.step().lines.map(({ text }) => text), [luck, "new 5"]);
});
