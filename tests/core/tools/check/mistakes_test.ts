// Each kind of mistake that gives a wrong story without an error, beside what only looks like it.
import assert from "node:assert/strict";
import { Catalog, parse, pitfalls } from "../../../../mod.ts";
import { checkWith, story } from "./support.ts";

story(
  "options after which the game ends",
  `
  load("std:all")
  :key = rand(2) == 1
  :$leave() go to("end")
  scene("hall")
    *| Look  <- dead-end
      | Dust.
    *| Try the door  <- dead-end
      if(key)
        go to("well")
    *| Force it
      if(key)
        go to("well")
      else!
        go to("bar")
    *| Give up
      leave!
    *| Think
      *| Of home  <- dead-end
      *| Of the end
        pop all!
    key & *| Sing  <- dead-end
    *| Shop
      push("shop")
      go to("yard")
  scene("shop")
    *| Buy
  scene("well")
    menu!  <- dead-end
      once(| Shout)
      once(| Spit)
  scene("bar")
    menu!
      *| Drink
      *| Stand up  <- dead-end
        leave menu!
  scene("yard")
    *| Wait
    *| Pace
    go to("end")
  scene("end")
    *| Smile
    *| Frown
    ---
    | The end.
  start("hall")`,
);

story(
  "a story of one scene may end with its options",
  `
  load("std:all")
  scene("hall")
    *| Look
  start("hall")`,
);

Deno.test("scenes that only lead to one another are never started, unless by a game", () => {
  const code = 'load("std:all")\nscene("a")\n\tgo to("b")\nscene("b")\n\t| B';
  const codes = (options) =>
    checkWith(code, {}, options).map(({ code, line }) => `${line} ${code}`);
  assert.deepEqual([codes({}), codes({ host: "" })], [["2 no-start"], []]);
});

story(
  "one scene that leads back to itself, with its options below a tag",
  `
  load("std:all")
  scene("hall")
    mood: 1 #
      *| Again
        go to("hall")
      *| Look  <- dead-end
  start("hall")`,
);

story(
  "a second variable of a persistent one",
  `
  :&gold => persist("gold", 1)
  *| Rob
    :gold = 10  <- hidden-variable
    | {gold}`,
);

story(
  "a number before an or, an option's condition, and alternatives in brackets",
  `
  load("std:all")
  :coins = rand(2)
  :job = "cook"
  :$spare(n) n | 0
  if(coins | job == "spy")  <- number-as-condition
    | {spare(())} {if("", $1)}
  if(job == ("thief" | "spy"))  <- bare-alternative
    | Caught.
  enabled if(coins, | Buy)  <- number-as-condition`,
);

story(
  "definitions that a jump goes past",
  `
  load("std:all")
  :outer = 1
  scene("a")
    :before = 1
    #top
    if(rand(2) == 1)
      jump to("end")
    :between = 2
    #end
    | {before} {outer}
    | {between}  <- skipped-definition
  start("a")`,
);

story(
  "second variables",
  `
  load("std:all")
  :gold = 1
  :@fame = 1
  :$pay(n)
    :gold = n
    if(n > 1)
      :gold = 0  <- hidden-variable
      | {gold}
    gold
  *| Rob
    :gold = 10  <- hidden-variable
    | {gold} {(:gold = 2; gold)}
  scene("a")
    :fame = 2  <- hidden-variable
    | {fame} {pay(gold)}
  start("a")`,
);

story(
  "files that are loaded twice, and imports that are assigned",
  `
  load("fixed.ans")!import[:price, :pay]
  :again = load("fixed.ans")
  price = 3  <- assigned-import
  :first = load("bag.ans")
  :second = load("bag.ans")  <- loaded-twice
  first.bag!insert(pay!)
  | {second.bag} {again.price} {price}`,
  {
    files: { "fixed.ans": ":@price = 2\n:@$pay() price", "bag.ans": ":@bag = *[]" },
  },
);

story(
  "persistent keys",
  `
  :&met => persist("met", false)
  met = "Ide"
  persist("quest 1") = 1
  persist("coins") = 1
  | {persist("quest 2", 0)} {persist("of the game", 0)}
  | {persist("coins", "none")}
  | {persist("coinz", 0)}  <- misspelt-key`.replace('persist("coins") = 1', "$&  <- retyped-key"),
);

story(
  "names of once",
  `
  load("std:all")
  once(| Ask |, "asked")
  enabled if(true, | Buy |, once="bought")
  ---
  | {seen("asked")} {seen("bought")}
  | {seen("sold")}  <- never-seen`,
);

story(
  "a name of once that is worked out may be any",
  `
  load("std:all")
  for(:topic, ["rain"])
    once(| Ask |, topic)
  ---
  | {seen("rain")}`,
);

story(
  "numbers as conditions",
  `
  :bag = *[]
  :place = ()
  :late = rand(2) == 1
  if(late)
    place = 2
    if(place)
      | There.
  if(bag!len)  <- number-as-condition
    | Some.
  if(late & bag!len)  <- number-as-condition
    | Some.
  bag!len & *| Drop  <- number-as-condition
  if(bag!find(1))
    | Found.
  :$enough(n) n > 2
  if(late & bag!len > 0 & enough(5))
    | Some.
  if(enough(5))
    | Some.`,
);

story(
  "alternatives that are compared with nothing",
  `
  :job = "cook"
  if(job == "a" | job == "b" | "c")  <- bare-alternative
    | Yes.
  if(job != "a" & "b")  <- bare-alternative
    | Yes.
  | {job == "cook" & "Soup" | "Bread"}`,
);

story(
  "exits from a function literal",
  `
  :$sign(n)
    if(n < 0, $return(-1))  <- idle-exit
    if(n > 0, $return(1))
  for(:n, range(3))
    if(n == 2, $continue!)  <- idle-exit
    n == 3 & $break!  <- idle-exit
    | {sign(n)}`,
);

story(
  "false and () on the screen",
  `
  :wet = rand(2) == 1
  :title = ()
  :nobody = ()
  :$greet
    | Hello.
  if(wet)
    title = "Sir"
  | {wet} {wet & "a" | "b"} {title | "you"}
  | {nobody}  <- shown-nothing
  | {greet!}  <- shown-nothing
  | {if(wet, $"a")}  <- shown-nothing`,
);

story(
  "code in prose",
  `
  | See https://example.org/a, the #1 site. It costs 2,50 -> cheap, no?
  | {(1 // a real comment //) + 1} and {1 | 2}\\nNext, C:\\\\notes.
  | Gone. // for now  <- comment-in-text
  | Gone. #sad #slow  <- tag-in-text
  | Gone. # mood: sad  <- tag-in-text
  | Gone. /* for now */  <- comment-in-text
  | Press # to pay $5, or $more, if 1 <> 2.
  | -> left
  | News from #town:
  | Gone, <>  <- glue-in-text
  | Half is $half.  <- variable-in-text
  | Gone. -> inn  <- divert-in-text
  | In D:\\Games.  <- backslash-in-text
  :pair = [2,5]
  :half = 0,5  <- decimal-comma`,
);

story(
  "tags",
  `
  mood: 1, colors: 2, from: "A", bolt: 1, round: 2 #  <- misspelt-tag
    | A.
  speaker: "Me" #
    *| Speak
      | I speak.`,
);

story(
  "once with a name, and with an option's words",
  `
  load("std:all")
  menu!
    once("first look")
      | You look around.
    once("Ask")  <- once-without-option
      | No.
    *| Go
      leave menu!`,
);

const STRINGS = `load("std:all")
:bag = *["a long rope"]
:hero = {title: "Keeper of the Keys", id: "not for the screen"}
:name = "Ann"
:drink = "tea"
:$mood(n)
	if(n > 1)
		"You are well."
	else!
		return("You are ill.")
bag!insert(%"a tin lamp")
for(:thing, bag)
	| {thing}
| {hero("title")}, {name}, {drink}. {mood(1)} {"Said in place."}
print("Only for the log.")`;

Deno.test("check finds the sentences that no translator gets, and status the words too", () => {
  const found = checkWith(STRINGS).filter(({ code }) => code === "untranslatable-string");
  assert.deepEqual(found.map(({ line }) => line), [2, 3, 8, 10]);
  const statusOf = (code) => {
    const catalog = new Catalog([parse(code, "main.ans")]);
    const entries = catalog.entries().map((entry) => ({ ...entry, translation: entry.original }));
    const { total, finished, diagnostics } = catalog.status(entries, "fr.po");
    return [total - finished, diagnostics.map(({ line }) => line)];
  };
  assert.deepEqual(statusOf(STRINGS), [5, [2, 3, 5, 8, 10]]);
  assert.deepEqual(statusOf(`// ignore in file: untranslatable-string\n${STRINGS}`), [0, []]);
});

story(
  "translated strings that are compared",
  `
  :$drinks(what) what == "tea"  <- compared-translation
  :kind = "tea"
  | {drinks(%"tea")} {kind == "tea"}`,
);

story(
  "translated strings on the other side of a comparison, and in a match",
  `
  load("std:all")
  :kind = "tea"
  :word = %"tea"
  | {kind == %"tea"}  <- compared-translation
  | {word == %"tea"} {match(kind, {tea: 1}, 2)}
  | {match(word, {tea: 1}, 2)}  <- compared-translation`,
);

Deno.test("a comment silences one code, on one line or in one file, for run as for check", () => {
  const lines = (code) =>
    [checkWith(code), pitfalls(parse(code))].map((found) => found.map(({ line }) => line));
  assert.deepEqual(lines("// ignore: tag-in-text\n// why\n| A #b\n| C #d"), [[4], [4]]);
  assert.deepEqual(lines("| A #b\n| C -> d\n// ignore in file: tag-in-text"), [[2], [2]]);
  assert.deepEqual(lines(":a = 1 // ignore: unused-variable\n:b = 1"), [[2], []]);
  assert.deepEqual(lines("| A // ignore: comment-in-text"), [[1], [1]]);
  assert.deepEqual(lines("// ignore: undefined-name\nnothing"), [[2], []]);
});
