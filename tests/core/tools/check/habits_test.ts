// A line from ink, Twine, Yarn Spinner or Python gives one diagnostic, with the same hint from run.
import assert from "node:assert/strict";
import { parseAll } from "../../../../core/syntax/tolerant.ts";
import { pitfalls } from "../../../../mod.ts";
import { checkWith, runtimeErrors } from "./support.ts";

const FILES = { "purse.ans": ":@coins = 1" };

for (
  const [code, hint] of [
    ["* [Knock twice]\n\t| Nobody.", "`*| Knock twice`"],
    [":n = 1\n* {n > 0} [Knock]", "`(n > 0) & *| Knock`"],
    [":n = 1\n{n > 0: many}", "`if(n > 0)`"],
    ["- they leave together", "gather"],
    [":$one()\n\treturn 1\none!", "`return(1)`"],
    [":bag = *[1]\nif(1 in bag)\n\t| {bag}", "`contains(bag, …)`"],
    [":bag = *[1]\n| {bag[0]}", "`bag(1)`"],
    [":n = 3\nif(n > 2,5)\n\t| Yes.", "`2.5`"],
    ["Ide: Good evening.", "start the line with `|`"],
    ["+ Knock twice", "`*| Knock twice`"],
    ["-> Knock twice", "`*| Knock twice`"],
    ["-> cellar", '`go to("cellar")`'],
    ["-> END", "`pop all!`"],
    ["=== cellar ===", '`scene("cellar")`'],
    [":: Cellar", '`scene("Cellar")`'],
    ["VAR coins = 3\n| {coins}", "`:coins = …`"],
    ["<<set $coins to 3>>\n| {coins}", "`:coins = …`"],
    ["(set: $coins to 3)", "`:coins = …`"],
    ["<<jump Cellar>>", '`go to("Cellar")`'],
    ["<<if $late>>", "`if(…)`"],
    ["[[Go down->Cellar]]", "`*| Go down`"],
    ["INCLUDE cellar.ink", '`include("cellar.ans")`'],
    ["| It is {hot|cold}.", '`{sequence["hot", "cold"]}`'],
    ["| It is {&hot|cold}.", '`{cycle["hot", "cold"]}`'],
    ["| It is {~hot|cold}.", '`{shuffle["hot", "cold"]}`'],
    [":sunny = true\n| It is {sunny: hot|cold}.", '`{sunny & "hot" | "cold"}`'],
    ["| Push | Pull.", "`\\|`"],
    [":hit-points = 3\n| {hit-points}", "may hold spaces"],
    ['load("purse.ans").import all!\n| {coins}', "`include`"],
    [':bag = *[]\nbag += "rope"', "`bag!insert(item)`"],
    [':bag = *[]\nbag.append("rope")', "`bag!insert(…)`"],
    [":turn = 1\nturn++", "`turn += 1`"],
    [":late = None\nprint(late)", "`()`"],
    [":late = false\nif late:\n\t| Sorry.", "`if(…)`"],
    [":n = 1\nif n > 2:\n\t| Many.", "`if(…)`"],
    [":n = 1\nwhile n < 3:\n\tn += 1", "`while($…)`"],
    ["for day in days:\n\t| Rain on {day}.", "`for(:day, …)`"],
    ["def greet():\n\t| Hello.", "`:$greet(…)`"],
    ['def greet(who, how):\n\t| {how}, {who}.\ngreet("Ide", "Hello")', "`:$greet(…)`"],
    ["# TODO: cut this, it drags.\n| Rain.", "`//`"],
    [":n = 1\nn = 2 # one more", "`//`"],
    [":n = 1\n~ n += 1", "`n += 1`"],
    ["LIST mood = sad, glad\n| {mood}", "`:mood = variants["],
    ["<- small_talk", "`small_talk!`"],
    ["<<else>>", "`else!`"],
    ["<<elseif $late>>", "`else if(…)`"],
    ["<</if>>", "remove this line"],
    [':n = 1\n| {n > 1 ? "men" : "man"}', '`{n > 1 & "men" | "man"}`'],
    [':n = 1\n| {"men" if n > 1 else "man"}', '`{n > 1 & "men" | "man"}`'],
    ["if(false)\n\t| No.\nelif late:\n\t| Yes.", "`else if(…)`"],
    ["if(false)\n\t| No.\nelse:\n\t| Yes.", "`else!`"],
    ["if(false)\n\t| No.\nelse\n\t| Yes.", "`else!`"],
  ]
) {
  Deno.test(`the habit of ${code.replaceAll("\n", " / ")}`, () => {
    const found = checkWith(code, FILES);
    assert.equal(found.length, 1, found.map(({ message }) => message).join("\n"));
    assert.ok(found[0].hint?.includes(hint), found[0].hint);
    const fromRun = [...pitfalls(parseAll(code).program), ...runtimeErrors(code, FILES)];
    assert.ok(fromRun.some((fault) => fault.hint?.includes(hint)), fromRun[0]?.hint);
  });
}

Deno.test("a divert is not reported as a subtraction", () => {
  const code = ":$cellar() 1\n-> cellar";
  for (const [{ message }] of [checkWith(code), runtimeErrors(code)]) assert.match(message, /`->`/);
});

Deno.test("a name that a habit was to define excuses no other name that holds it", () => {
  assert.deepEqual(checkWith("VAR an = 1\n| {an}\n| {banana}").map(({ line }) => line), [1, 3]);
});
