import assert from "node:assert/strict";
import { checkWith, story } from "./support.ts";

story(
  "names: found wherever code can hide",
  `
  :gold = 1
  :$never called(x)
    | {glod} {x}  <- undefined-name
  :inn = "inn"!script
    *| Rest
      if(gold > 0)
        gold = golf  <- undefined-name
  if(false)
    nowhere!  <- undefined-name
  :later = $ $ deep  <- undefined-name
  inn!
`,
);

story(
  "names: a block's variables end with it",
  `
  if(true)
    :secret = 1
  | {secret}  <- undefined-name
`,
);

story(
  "names: functions may use what is defined further down",
  `
  :$first
    *| Go on
      second(1)
  :$second(n)
    | {n + bonus}
  :bonus = 2
  first!
`,
);

story(
  "names: a call that comes before a definition that it needs",
  `
  :$greet
    | Hello, {hero}.  <- undefined-name
  greet!
  :hero = "Ida"
  greet!
`,
);

story(
  "names: but not if the function may skip it",
  `
  :ready = false
  :$greet
    if(ready)
      | Hello, {hero}.
  greet!
  :hero = "Ida"
  ready = true
  greet!
`,
);

story(
  "names: an option runs at the flush",
  `
  *| Fine
    cave!
  :$cave() 1
  ---
  *| Too early
    forest!  <- undefined-name
  ---
  :$forest() 2
`,
);

story(
  "names: bound early to the outer variable",
  `
  :n = 1
  _
    :$twice() n * 2
    :n = "inner"
    twice!
`,
);

story(
  "names: defined from outside, or tested first",
  `
  :$count() visits + 1
  count.:visits = 0
  count!
  if(defined("cheat"))
    | {cheat}
  true & (:maybe = 1)
  | {maybe}
`,
);

story(
  "names: a script's own",
  `
  :inn = "inn"!script
    #door!checkpoint
    #seen!check
    | {run + 1} {reached(#seen)} {current checkpoint}
  inn!
  | {inn.run}
  | {inn.runs}  <- undefined-name
`,
);

story(
  "names: a script made by a function",
  `
  :$scene(title, body=attached block!) script(title, body)
  :inn = scene("inn")
    #door!checkpoint
    | {run}
  inn!
`,
);

story(
  "definitions: twice in one scope",
  `
  :a = 1
  :a = 2  <- already-defined
  :$scene() 1
  :$scene(x) 2
  :$scene() 3  <- already-defined
  :$print(val) 0  <- already-defined
  :@pi = 3  <- already-defined
  _
    :a = 3
`,
);

story(
  "definitions: overloads that differ by their checks",
  `
  :$rate(n) $(x) n
  :$f(x::rate(1)) 1
  :$f(x::rate(2)) 2
  :$f(x::is("a")) 3
  :$g(x::is number) 1
  :$relay(x) g(x)
  :$g(x::is string) 2
  | {f(0)} {relay("a")}
`,
);

story(
  "definitions: an export on each side of a condition",
  `
  if(rand(2) == 1)
    :@mode = 1
  else!
    :@mode = 2
  | {mode}
`,
);

story(
  "assignments: constants and checks",
  `
  :limit::constant = 3
  :hp::is number = 3
  hp = 4
  :$raise() limit += 1  <- constant-assigned
  hp = "full"  <- check-failed
  (:a, :b) = (1, 2, 3)  <- length-mismatch
  hpp = 2  <- undefined-name
`,
);

story(
  "unused variables",
  `
  :spare = 1  <- unused-variable
  :only set = 1  <- unused-variable
  only set = 2
  :$lost scene() 1  <- unused-variable
  :@exported = 1
  :&saved => "saved"!persist(0)
  saved = 1
  :$format(x::is nil) "nothing"
  :$(a::is nil) + b; b
  (:first, :second) = (1, 2)
  :$ignore(parameter) 0
  for(:turn, range(2))
    | {ignore(first)}
`,
);

story(
  "a translation uses names where the line is shown",
  `
  | Hi | -> | Salut {who} |
  | Bye | ->
    | Adieu {who}
  :$greet(who)
    | Hi
  greet("Ida")
`,
);

Deno.test("an undefined name gets the right hint", () => {
  const first = (code: string) => checkWith(code).filter((d) => d.severity === "error");
  assert.equal(first(":lantern = 1\n| {lanterm}")[0].hint, "did you mean `lantern`?");
  assert.equal(first(":coins = 1\n_\n\t:join = 2\n\t| {coin}")[0].hint, "did you mean `coins`?");
  assert.match(first("_\n\t:key = 1\nkey")[0].notes![0], /line 2 only exists inside/);
  assert.match(first("| {key}\n:key = 1")[0].hint!, /before its definition, on line 2/);
  assert.match(first("clamp(1, 2, 3)")[0].notes![0], /load\("std:all"\)/);
  for (const prose of ["The door opens.", "Well, that went badly, Ida.", "Who goes there?"]) {
    const found = checkWith(`| Night.\n${prose}\n| Day.`);
    assert.deepEqual(found.map(({ line }) => line), [2], prose);
    assert.match(found[0].hint!, /start the line with `\|`/);
  }
});

Deno.test("syntax errors are all reported, and cause no others", () => {
  const found = checkWith(":gold = 1 ?\n:$pay(n\n\tgold -= n\npay(2)\n| {gold} {glod}\n1 +* )\n");
  assert.deepEqual(found.map(({ line }) => line), [1, 2, 5, 6]);
});

story(
  "names: a variable given to a function is that function's alone",
  `
  :$shop() stock -= 1
  shop.:stock = 3
  shop!
  shop.stock + "a"  <- no-matching-function
  | {stock}  <- undefined-name
`,
);

story(
  "a call that comes before a definition in the same option, scene or function",
  `
  *| Early
    :$early() first + 1  <- undefined-name
    early!
    :first = 1
  *| In time
    :$timely() second + 1
    :second = 1
    timely!
  *| From outside
    :$outer() third + 1
    outer!
    :third = 1
  :third = 2`,
);

Deno.test("a missing colon, or a missing std:all, is one error", () => {
  const lines = (code) => checkWith(code).map(({ line }) => line);
  assert.deepEqual(lines("gold = 3\n| {gold}\ngold = gold + 1\n| {silver}"), [1, 4]);
  assert.deepEqual(lines('scene("a")\n\tpop all!\nstart("a")'), [1]);
});

Deno.test("an option that lacks a name is no error if its function may be called later", () => {
  const code = ":$menu()\n\t*| Go\n\t\tgo!\nrand(2) > 2 & menu!\n---\n:$go() 1\nmenu!";
  assert.deepEqual(checkWith(code).map(({ severity }) => severity), ["warning"]);
});
