import assert from "node:assert/strict";
import { checkWith, story } from "./support.ts";

story(
  "modules: importing",
  `
  :sum = 1
  load("std:story").import all!
  :keys = 3
  :@$max(word::is string) word
  | {sum + keys + min(1, 2)} {max("a")} {max(1, 2) + 1}
  load("std:data")!import[:record, :recrod]  <- missing-export
  load("std:stroy")  <- file-not-found
`,
);

story(
  "std:story: signatures and results",
  `
  load("std:story").import all!
  | {upper("a") + "b"} {plural(2, "coin", "coins") + "!"} {map([1], $(n) n + 1)!len}
  | {cycle["a", "b"] + "c"} {sequence[$1, 2] + 1} {sum(range(3)) + 1}
  :n = to number("x")
  n + 1  <- possible-mismatch
  clamp(1, 2)  <- no-matching-function
  trim("a") + 1  <- no-matching-function
  filter(["a"], $(s) s > 1)  <- no-matching-function
`,
);

story(
  "std:story: blocks",
  `
  load("std:story").import all!
  :gold = 1
  :found = ()
  once!
    | Welcome.
  else!
    | Again.
  menu!
    once(| Dig)
      found = 1
      gold += 1
    *| Leave
      leave menu!
      | Never.  <- unreachable
    fallback!
      | Nothing left, with {gold}.
  | {gold}
  shuffle!
    return!
    | Rain on {glod}.  <- undefined-name
  cycle!
    | {golf}  <- undefined-name
  oops  <- undefined-name
`,
  { play: false },
);

story(
  "std:story: storylets",
  `
  load("std:story").import all!
  :$night() play storylet("camp")
  storylet("camp", "wolves", $true)
    #howl!checkpoint
    | {run}
  if(night!, $1)
  storylet("camp", "owl", 1 > 2)  <- not-callable
    | Hoo.
  play storylet("cmap")  <- unknown-pool
`,
);

story(
  "std:scene",
  `
  load("std:scene").import all!
  scene("road")
    #fork!checkpoint
    *| Inn
      go to("inn", "Ida")
      | Never.  <- unreachable
    *| Forest
      go to("forset")  <- unknown-scene
    *| Inn, alone
      go to("inn")  <- no-matching-function
    *| Fight  <- dead-end
      push("fight", "two")
  scene("inn", $(guest) _)
    | {guest + "!"} {visits("road") + 1}
  scene("fight", {enter: $(foes) foes + 1})  <- no-matching-function
  scene("forest", load("forest.ans"))
  scene("forest")  <- duplicate-script
    | Trees.
  start("road")
`,
  {
    files: {
      "forest.ans": 'load("std:scene").import all!\n:@$enter() go to("road")\n:@$update(dt) dt',
    },
  },
);

story(
  "std:data: match",
  `
  load("std:data").import all!
  :Sum = variants{success: is number, overflow: is nil}
  :$whole(s::Sum) match(s, {success: $(n) n + 1, overflow: 0})
  :$by default(s::Sum) match(s, {overflow: 0}, 1)
  :$after a test(s::Sum) if(s("case") == "overflow", $0, $match(s, {success: 1}))
  :$partial(s::Sum) match(s, {success: 1})  <- missing-case
  :$slip(s::Sum) match(s, {succes: 1, overflow: 0})  <- unknown-case
  :$payload(s::Sum) match(s, {success: $(n) n + "!", overflow: 0})  <- no-matching-function
  | {whole(Sum.success(1)) + whole(Sum.overflow) + by default(Sum.overflow)}
  partial(Sum.overflow)
  Sum.sucess(1)  <- unknown-case
  Sum.success("a")  <- check-failed
  whole(3)  <- no-matching-function
  match(Sum.success, {success: 1})  <- wrong-type
`,
);

story(
  "std:data: a union is guessed from the arms",
  `
  load("std:data").import all!
  :Mood = variants["calm", "angry", "sad"]
  :mood = Mood.calm
  :$provoke() mood = Mood.angry
  :$face() match(mood, {calm: "-", angry: "!"})  <- missing-case
  :$voice() match(mood, {calm: "-", angyr: "!"}, "")  <- unknown-case
  provoke!
  | {face!} {voice!}
`,
);

story(
  "std:data: a union that refers to itself",
  `
  load("std:data").import all!
  :Tree = variants{leaf: is number, node: record{left: $Tree, right: $Tree}}
  :$size(t::Tree) match(t, {leaf: 1, node: $(n) size(n("left")) + size(n("right"))})
  :$first(t::Tree) match(t, {leaf: 1, node: $(n) match(n("left"), {leaf: 1})})  <- missing-case
  | {size(Tree.node{left: Tree.leaf(1), right: Tree.leaf(2)}) + 1}
  Tree.node{left: Tree.leaf(1), right: 2}  <- check-failed
`,
);

story(
  "std:data: records",
  `
  load("std:data").import all!
  :Named = record{name: is string, age: optional(is number)}
  :$greet(who::Named) who("name") + "!" + who("title", "")
  :$heal(who::record{hp: is number}) who("hp") += 1
  :$count(all::list of(is number)) all!len
  :$wrong(who::Named) who("name") + 1  <- no-matching-function
  :hero = {name: "Ida", stats: {hp: 1}}
  | {greet(hero)} {greet(*{name: "Bo", age: 3})} {heal(*{hp: 1})} {count[1, 2]}  <- shown-nothing
  | {with(hero, ["stats", "mp"], 2)("stats")("mp") + 1}
  greet{nmae: "Ida"}  <- no-matching-function
  greet{name: "Ida", age: "old"}  <- no-matching-function
  count[1, "a"]  <- no-matching-function
`,
);

story(
  "the names that modules have gained give way to the story's",
  `
  load("std:story").import all!
  :$total() count + 1
  :count = 3
  :$pick(items) "mine"
  | {total!} {pick[1] + "!"}
  slice = 2  <- undefined-name
`,
);

story(
  "std:story: lists",
  `
  load("std:story").import all!
  :l = concat(*[1], [2])
  l!remove value(1)
  | {pick["a", "b"] + "c"} {fold(l, 0, $(a, b) a + b) + count(l, 2)} {slice("ab", 2) + "c"}
  slice([1], 1)!insert(2)  <- no-matching-function
  count(["a"], $(s) s > 1)  <- no-matching-function
  fold(["a"], 0, $(sum, s) s > 1)  <- no-matching-function
`,
);

story(
  "std:scene: timers and signals",
  `
  load("std:scene").import all!
  scene("fuse", {enter: $after(3, "bang"), on bang: $pop!})
  switch("fuse")
  signal("bang")
  signal("bnag")  <- unknown-signal
  cancel("bang") + 1  <- no-matching-function
  every(1, "tick")  <- unknown-signal
`,
);

Deno.test("an arm that cannot be called is an error only if no other may be taken", () => {
  const severities = (value, arms) =>
    checkWith(`load("std:all")\n:U = variants["a", "b"]\nprint(U)\nmatch(${value}, ${arms})`)
      .map(({ severity }) => severity);
  for (
    const [a, b, arms] of [["U.a", "U.b", "{a: $(x, y) x, b: 1}"], [1, 2, "{1: $(x, y) x}, 1"]]
  ) {
    assert.deepEqual(severities(a, arms), ["error"]);
    assert.deepEqual(severities(`if(rand(2) == 1, $${a}, $${b})`, arms), ["warning"]);
  }
});
