import assert from "node:assert/strict";
import { AnselmeError, inferType } from "../../../../mod.ts";
import { checkWith, story } from "./support.ts";

story(
  "calls: nothing fits",
  `
  :$pay(who, amount=1) amount
  pay()  <- no-matching-function
  pay(1, 2, 3)  <- no-matching-function
  pay("Ida", amuont=2)  <- no-matching-function
  pay(amount=2, who="Ida")
  "a" + 1  <- no-matching-function
  [1]!insert(2)  <- no-matching-function
  :n = 3
  n(1)  <- not-callable
  if(true, 1, 2)  <- not-callable not-callable
  while(n < 5)  <- not-callable
    n += 1
  for(:x, 3)  <- no-matching-function
    | {x}
  if(true)  <- missing-block
`,
);

story(
  "calls: one fault is one message",
  `
  :total = "a" + 1  <- no-matching-function
  | {total + 1} {total!len} {total(2)}
`,
);

story(
  "containers: keys and indices",
  `
  :hero = {name: "Ida", stats: {hp: 3}}
  | {hero("name")} {hero("age", 0)} {hero("stats")("hp") + 1}
  hero("nmae")  <- missing-key
  hero("stats")("mp")  <- missing-key
  hero("name") + 1  <- no-matching-function
  hero.name  <- no-matching-function
  hero("name") = "Bo"  <- no-matching-function
  [1, 2](3)  <- bad-index
  [1, "a"](-1) + "b"
`,
);

story(
  "containers: a table has the keys that anything stores in it",
  `
  :hero = *{hp: 3}
  :$equip(who) who("sword") = 1
  :counts = *{}
  :$count(item) counts(item, 0) += 1
  equip(hero)
  count("figs")
  hero("mp") = 1
  | {hero("hp") + hero("mp") + hero("sword") + counts("figs")}
  hero("hpp") -= 1  <- missing-key
`,
);

story(
  "per call: the types of the arguments",
  `
  :$double(x) x * 2  <- no-matching-function
  :$name of(who) who("name")  <- missing-key
  :$apply(f, x) f(x)
  double(2)
  apply(double, "two")
  name of({title: "Sir"})
  apply($(s) s + "!", 1)  <- no-matching-function
`,
);

story(
  "per call: branches that the call cannot take",
  `
  :$show(x, mode)
    if(mode == "number")
      return(x + 1)
    x + "!"
  :$second(t) if(t!len > 1, $t(2), $0)
  :$either(x) if(x!is number, $x + 1, $x + "!")
  :$greet(who=())
    if(who)
      | {who + "!"}
  | {show(1, "number") + 1} {show("a", "string") + "?"} {second([1])}
  | {either(1) + 1} {either("a") + "b"}
  greet!
`,
);

story(
  "per call: a test that the checker cannot see through",
  `
  :$looks numeric(x) format(x) == "1"
  :$bump(x)
    if(looks numeric(x))
      x + 1
  bump("a")
`,
);

story(
  "per call: a branch that the caller has ruled out",
  `
  :mode = 1
  :$use(x)
    if(mode == 1)
      x + 1
    else!
      x + "s"
  use(1)
  mode = 2
  use("a")
`,
);

story(
  "per call: recursion",
  `
  :$depth(n) if(n > 0, $depth(n - 1) + 1, $0)
  :$even(n) n == 0 | odd(n - 1)
  :$odd(n) n != 0 & even(n - 1)
  | {depth(3) + 1} {even(4)}
`,
);

story(
  "a parameter's check gives its type",
  `
  :$shout(s::is string) s + 1  <- no-matching-function
  :$any(x)
    if(x!is number)
      x + "a"  <- no-matching-function
  any(1)
`,
);

story(
  "narrowing: every usual way to test for nil",
  `
  :bag = *["rope"]
  :at = bag!find("lamp")
  if(at)
    | {at + 1}
    *| Drop
      bag!remove(at)
    :later = $at + 1
  | {at & at + 1} {(at | 0) + 1} {!at | at > 1}
  if(at != ()) 
    | {at + 1}
  if(at!is nil)
    | None.
  else!
    | {at + 1}
  if(type(at) == "number" & at > 0)
    | {at + 1}
  if(bag!find("lamp"))
    bag!remove(bag!find("lamp"))
  :$drop(item)
    :i = bag!find(item)
    if(!i)
      return!
    bag!remove(i)
  :$must have(item)
    :i = bag!find(item)
    i | error("gone")
    i + 1
  for(:item, ["rope", "lamp"])
    :i = bag!find(item)
    if(!i, continue)
    | {i + 1}
  drop("lamp")
  | {at + 1}  <- possible-mismatch
`,
);

story(
  "narrowing: the condition of `else if` always runs",
  `
  :at = [1]!find(2)
  if(!at)
    | None.
  else if(at + 1 > 1)  <- possible-mismatch
    | {at + 1}
`,
);

story(
  "narrowing: by keys, and by a story's own test",
  `
  :$is count(x) x!is number
  for(:thing, [{kind: "door", key: 1}, {kind: "wall"}])
    if(thing!has("key"))
      | {thing("key")}
    if(thing("kind") == "door")
      | {thing("key")}
  for(:x, [1, "a"])
    if(is count(x))
      | {x + 1}
  for(:thing, [{key: 1}, {}])
    | {thing("key")}  <- possible-mismatch
`,
);

story(
  "assignments: followed through branches",
  `
  :x = ()
  if(rand(2) == 1)
    x = 1
  else!
    x = 2
  | {x + 1}
  x = "a"
  | {x + "b"}
  if(rand(1) == 1)
    x = 1
  | {x + 1}  <- possible-mismatch
  x = "a"
  x + 1  <- no-matching-function
`,
);

story(
  "assignments: by functions, loops and references",
  `
  :a = ()
  :$start() a = 1
  start!
  :b = ()
  for(:i, range(3))
    if(i > 1)
      | {b + 1}
    b = i
  :c = "none"
  :$set(ref) ref! = 1
  set(>c)
  :d = "none"
  :$holder() d
  holder.d = 1
  | {a + b + c + d}
`,
);

story(
  "assignments: by options, once they are chosen",
  `
  :weapon = ()
  :shield = ()
  | Choose.
  *| Sword
    weapon = "sword"
    shield = "buckler"
  *| Axe
    weapon = "axe"
  ---
  | {weapon + "!"}
  | {shield + "!"}  <- possible-mismatch
`,
);

story(
  "persistent values have the type of their default",
  `
  :&gold => "gold"!persist(0)
  :&name => "name"!persist(false)
  :&state => "state"!persist(0)
  name = "Ida"
  state = "won"  <- retyped-key
  gold += 1
  | {name + "!"} {state + "!"}
  gold + " coins"  <- no-matching-function
`,
);

story(
  "a story's own operators and types",
  `
  :is coin = is("coin")
  :$coin(n) n!type("coin")
  :$(a::is coin) + (b::is coin); coin(a!value + b!value)
  :$(c::is coin).(key::is string) c!value
  :$_!(n::is number) n
  | {(coin(1) + coin(2)).worth + 1} {3!}
  coin(1) + 1  <- no-matching-function
`,
);

story(
  "a story's own control structures",
  `
  :unless = keep return($(c, body=attached block(keep return=true)) if(!c, body))
  :$twice
    :body = attached block!
    body!
    body!
  :$pick(c)
    unless(c)
      return("a")
    1
  :n = ()
  twice!
    n = 1
  | {pick(false) + "b"} {pick(true) + 1} {n + 1}
  unless(false)
    n + oops  <- undefined-name
`,
);

Deno.test("a fault in a function comes with the calls that cause it", () => {
  const found = checkWith(':$inc(x) x + 1\n:$outer(y) inc(y)\ninc(1)\nouter("a")\ninc([])');
  const stacks = found.map(({ stack }) => stack.map((entry) => [entry.line, entry.function]));
  assert.deepEqual(stacks, [
    [[1, "inc"], [5, undefined]],
    [[1, "inc"], [2, "outer"], [4, undefined]],
  ]);
});

Deno.test("a fault that needs no particular call is shown without one", () => {
  const found = checkWith(":$f(x) x + oops\nf(1)\nf(2)");
  assert.deepEqual(found.map(({ stack }) => stack.length), [1]);
});

Deno.test("inferType", () => {
  const cases: [string, string[], string][] = [
    ["1 + 1", [], "number"],
    ["[1]!find(2)", [], "number | nil"],
    ["1 < 2", [], "number | false"],
    ["1 == 2", [], "boolean"],
    ["| Hi", [], "text"],
    ['if(rand(2) == 1, $1, $"a")', [], "number | string"],
    ['same("a")', [":$same(x) x"], "string"],
    ["x", [":x = 1", ':x = "a"'], "string"],
    ["x", [":x = 1", "x = *[]"], "list"],
    ["f!", [":$f() 1", ":$f() {}"], "{}"],
    ["f!", [":x = 1", ":$f() x", ':x = "a"'], "string"],
    ['persist("x")', [], "unknown"],
    ["x", ["broken (", "oops", ":x = #a"], "anchor"],
  ];
  for (const [code, context, type] of cases) assert.equal(inferType(code, context), type, code);
  assert.throws(() => inferType("oops"), AnselmeError);
  assert.throws(() => inferType("1 +* )"), AnselmeError);
});

story(
  "assignments: a flag may vouch for another variable",
  `
  :has key = false
  :key = ()
  *| Take it
    has key = true
    key = "iron"
  *| Leave it
  ---
  if(has key)
    | {key + "!"}
`,
);

story(
  "narrowing: an alias changes with what it stands for",
  `
  :value = "a"
  :$reset() value = 2
  :&view => value
  if(view!is string)
    value = 1
    | {view + 1}
`,
);

story(
  "overloads: code that runs later may see any version",
  `
  :$pick() 1
  :$tally() tally.count
  tally.:count = 0
  :$local()
    :$late(y) 1
    :$late() 2
    late!
  :got = 0
  *| Go
    got = call(pick, ["a"])
  tally! + local!
  :$pick(s) s
  ---
  | {got + "b"}
  :$tally(n) n
  :$late() 3
`,
);

story(
  "overloads: a call that no version takes, or that comes too early",
  `
  :$pay(n::is number) n
  :$never() pay(1, 2, 3)  <- no-matching-function
  :$early() pay("a")  <- no-matching-function
  early!
  :$pay(s::is string) s
`,
);

story(
  "an option may run before a name's outer definition, and then finds the nearer one",
  `
  :$ask
    *| Pay
      | {1 + price!}
    :$price() 2
  ask!
  ---
  :$price() "free"
  | {price!}`,
);

story(
  "a function may run after a file's own variable has hidden a late export",
  `
  :$call out() who + "!"
  :@who = 1
  *| Call
    | {call out!}
  :who = "Ide"`,
);

story(
  "an option may run before a file's own variable has hidden a late export",
  `
  *| Call
    | {who + "!"}
  :@who = "Ide"
  ---
  :who = 1
  | {who}`,
);
