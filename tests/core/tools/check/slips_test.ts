import assert from "node:assert/strict";
import { linesOf } from "../../../support/engine.ts";
import { checkWith, story } from "./support.ts";

const hints = (code, files = {}) => checkWith(code, files).map(({ hint }) => hint);

Deno.test("a menu that an outer --- leaves open is named, and its own --- mends it", () => {
  const menu = ":lit = false\n*| Enter\n\t*| Wait\n\t*| Strike a match\n\t\tlit = true\n";
  for (const below of ["| Lit: {lit}", "if(lit)\n\t| Light."]) {
    assert.match(
      hints(`${menu}---\n${below}`).join(),
      /^the inner menu, with the option on line 4,/,
    );
    assert.match(hints(`${menu}${below}`).join(), /^put `---`/);
    assert.deepEqual(hints(`${menu}\t---\n---\n${below}`), []);
  }
  const called = ":n = 0\n:$ask more\n\t*| More\n\t\tn += 1\n*| Ask\n\task more!\n---\n| {n}";
  assert.match(hints(called).join(), /^the inner menu, with the option on line 3,/);
});

story(
  "an option may lead on through a condition below its menu",
  `
  load("std:all")
  :open = false
  :caught = false
  :coins = 0
  :$unlock() open = true
  scene("door")
    *| Use the key
      open = true
    *| Pick the lock
      unlock!
    *| Search
      *| The mat
        open = true
      ---
    *| Bolt it  <- dead-end
      open = false
    *| Knock  <- dead-end
    ---
    if(open)
      go to("hall")
  scene("hall")
    *| Creep
    *| Run  <- dead-end
      caught = true
    ---
    if(!caught)
      go to("till")
  scene("till")
    *| Take one
      coins += 1
    once(| Ring |, "rang")
    ---
    if(coins > 0 | seen("rang"))
      go to("yard")
  scene("yard")
    *| Left
    *| Right
    ---
    if(rand(2) == 1)
      go to("shed")
    else!
      pop all!
  scene("shed")
    *| Sit  <- dead-end
    if(open)
      *| Leave
        pop all!
    else!
      *| Give up
        pop all!
  start("door")`,
);

Deno.test("a dead end that a condition may avoid is not called certain", () => {
  const code =
    'load("std:all")\nscene("a")\n\t*| Wait\n\t---\n\tif(rand(2) == 1)\n\t\tgo to("a")\nstart("a")';
  assert.deepEqual(checkWith(code).map((d) => d.message), [
    "After this option, the game may just end.",
  ]);
});

story(
  "a speaker who is nearly in the cast",
  `
  load("std:all")
  cast("Porter")
  cast("Nate")
  cast("Monk A")
  | Porter: Yes?
  | Protre is no label.
  | Portr: Yes?  <- misspelt-speaker
  | porter: Yes?  <- misspelt-speaker
  | Ntae: No.  <- misspelt-speaker
  | Note: the door is shut.
  | Porters: Heave!
  | Porter 2: Ho!
  | Monk B: Hush.`,
);

story(
  "a cast that is worked out may have any name",
  `
  load("std:all")
  cast("Porter")
  for(:who, ["Potter"])
    cast(who)
  | Potter: Yes?`,
);

story(
  "a text is compared with a string",
  `
  load("std:all")
  :key = | key
  :@bag = *[]
  :mixed = *[key]
  :names = ["key"]
  :held = ()
  :$take(item) bag!insert(item)
  :$stow(item) mixed!insert(item)
  :$same(a, b) a == b
  *| Take it
    take(key)
    stow("key")
    held = key
  ---
  | {bag!contains("key")}  <- text-and-string
  bag!remove value(%"key")  <- text-and-string
  | {names!count(key)}  <- text-and-string
  | {held == "key"}  <- text-and-string
  | {"key" != key}  <- text-and-string
  | {bag!contains(key)} {mixed!contains("key")} {held == key} {same(key, "key")}`,
);

Deno.test("a text does not equal the string of its words", () => {
  assert.deepEqual(linesOf(':key = | key\n| {key == "key"}'), ["false"]);
});

story(
  "the status bar's function is called instead of given",
  `
  load("std:all")
  :$purse
    | Gold: 5
  :$chosen() purse
  status bar(purse!)  <- called-too-soon
  status bar($purse!)
  status bar(chosen!)
  status bar(purse)
  status bar(())`,
);

Deno.test("$name is found for any file's variable, once, and with all its words", () => {
  const files = { "state.ans": ":@purse = 1\n:@bus fare = 2" };
  const start = 'load("std:all")\ninclude("state.ans")\n:@tip = 1\n';
  assert.deepEqual(hints(`${start}| US$purse, $5, $other or $purse.`, files), ["write `{purse}`"]);
  assert.deepEqual(hints(`${start}| Pay $bus fare now.`, files), ["write `{bus fare}`"]);
  assert.deepEqual(hints(`${start}| Leave $tip.`, files), ["write `{tip}`"]);
});

story(
  "ink's brackets in an option",
  String.raw`
  load("std:all")
  | [The lamp goes out]
  *| [Rest]  <- brackets-in-option
  *| I am tired[.], you say.  <- brackets-in-option
  once(| [Eat])  <- brackets-in-option
  *| [Lie] I am fine.
  *| Pay [5 gold]
  *| \[Leave]`,
);

Deno.test("an escaped bracket is shown as a bracket", () => {
  assert.deepEqual(linesOf("| \\[Leave]"), ["[Leave]"]);
});

Deno.test("a name that is out of reach gets the way to it, and no near name", () => {
  const told = (state, code = 'include("state.ans")\n| {gold} {gold}') =>
    checkWith(`load("std:all")\n${code}`, { "state.ans": state })
      .filter(({ severity }) => severity === "error").map(({ hint }) => hint);
  const inBlock = ["to use it here too, define it outside that block"];
  assert.deepEqual(told(":gold = 1"), ["to export it, define it there with `:@gold`"]);
  assert.deepEqual(told(":$gold() 1"), ["to export it, define it there with `:@$gold`"]);
  assert.deepEqual(told(":@gold = 1", 'load("state.ans")\n| {gold}'), [
    "`include` both files, or import the name",
  ]);
  assert.deepEqual(told(":@$pay(gold) gold", 'include("state.ans")\npay(1)\n| {gold}'), inBlock);
  assert.deepEqual(told("", "if(true)\n\t:gold = 1\n| {gold}"), inBlock);
});
