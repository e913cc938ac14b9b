import assert from "node:assert/strict";
import { convert, plays, sessionOf, transcript, warnings, written } from "./playing.ts";

Deno.test("a weave becomes nested options, and a gather what follows them", () =>
  plays(
    `Rain.
* "Wait[."]," I say.
  * * [Here] Here, then.
  * * There.
  - - So be it.
* [Go]
- Night falls.`,
    [
      "Rain.",
      '"Wait." / Go',
      '"Wait," I say.',
      "Here / There.",
      "There.",
      "So be it.",
      "Night falls.",
    ],
    [1, 2],
  ));

Deno.test("options that lead back to their gather are a menu", () => {
  const story = `-> desk
== desk
- (top) The clerk waits.
* [Trains] None. -> top
+ [Weather] Wet. -> top
+ [Leave]
- Outside. -> END`;
  assert.match(written(story), /\tmenu!\n\t\t\| The clerk waits\.\n[^]*\t\t\tleave menu!\n/);
  assert.doesNotMatch(written(story), /jump to/);
  plays(story, [
    "The clerk waits.",
    "Trains / Weather / Leave",
    "None. The clerk waits.",
    "Weather / Leave",
    "Outside.",
  ], [1, 2]);
});

Deno.test("a plain story needs nothing of std:ink", () => {
  assert.equal(
    written(`// The purse.
VAR coins = 2
-> stall

== stall
Buns.
+ {coins > 0} [Buy]
  ~ coins--
  -> stall
+ [Leave] -> END`),
    `load("std:all")

// The purse.
:@coins = 2

scene("stall")
	| Buns.
	coins > 0 & *| Buy
		coins -= 1
		go to("stall")
	*| Leave
		end story!

start("stall")
`,
  );
});

Deno.test("a menu that runs out is an error, after the lines before it", () =>
  plays("-> loop\n== loop\nAgain.\n* [Once] -> loop", [
    "Again.",
    "Once",
    "Again.",
    "error no-options",
  ], [1]));

Deno.test("the first menu above the knots may run out quietly", () =>
  plays("- (top) Again.\n* [Once] -> top", ["Again.", "Once", "Again."], [1]));

Deno.test("fallbacks are taken in order, once each, and only when nothing else is left", () =>
  plays(
    `- (top)
* -> first
* [Ask] -> top
+ {first} -> last
- (first) First. -> top
- (last) <>Last.`,
    ["Ask", "First. Last."],
    [1],
  ));

Deno.test("a divert into an option uses it up, and one past its start does not", () =>
  plays(
    `-> room.inside
== room
- (top)
* (door) [Door] Creak.
  - - (inside) In. {door}
* (hatch) [Hatch] Down. {hatch}
+ [Rest] -> END
- {not hatch: -> hatch}
-> top`,
    ["In. 0", "Down. 1", "Door / Rest", "Creak.", "In. 1", "Rest"],
    [1],
  ));

Deno.test("a divert into an option does not move the sequences of its menu on", () =>
  plays(
    "-> wake\n- (top)\n+ (wake) [Wake {one|two|three}] Up.\n+ [Doze {a|b}]\n- -> top",
    ["Up.", "Wake one / Doze a", "Wake two / Doze b"],
    [2],
  ));

Deno.test("an option shares a sequence with its echo, and a hidden one moves its own on", () =>
  plays(
    "VAR n = 0\n- (top)\n+ {n > 0} [Hum {1|2|3}]\n+ Say {a|b|c}\n- ~ n++\n-> top",
    ["Say a", "Say b", "Hum 2 / Say c"],
    [1],
  ));

Deno.test("coming from inside a knot or a stitch is no visit to it", () =>
  plays(
    `-> inn.bar
== inn
Door {inn}.
-> bar
= bar
Bar {inn} {bar} {TURNS_SINCE(-> inn)} {TURNS()}.
+ [Stay] -> bar
+ [Door] -> inn`,
    [
      "Bar 1 1 0 0.",
      "Stay / Door",
      "Bar 1 1 1 1.",
      "Stay / Door",
      "Door 1.",
      "Bar 1 2 2 2.",
      "Stay / Door",
    ],
    [1, 2],
  ));

Deno.test("a tunnel comes back from any depth, or goes on elsewhere", () =>
  plays(
    `-> toll(1) -> toll(2) ->
Never.
== toll(n)
+ [Pay {n}]
  {n == 1: ->->}
- ->-> ditch(n * 5)
== ditch(depth)
{depth} deep. -> END`,
    ["Pay 1", "Pay 2", "10 deep."],
    [1, 1],
  ));

Deno.test("threads pool their options, each with its own variables", () =>
  plays(
    `-> square
== square
<- stall("figs")
<- stall("nets")
The square.
+ [Leave] -> END
== stall(goods)
~ temp price = 2
They sell {goods}.
* [Buy {goods}]
- {goods} for {price}. -> square`,
    [
      "They sell figs.",
      "They sell nets.",
      "The square.",
      "Buy figs / Buy nets / Leave",
      "nets for 2. They sell figs.",
      "They sell nets.",
      "The square.",
      "Leave",
    ],
    [2],
  ));

Deno.test("options written in a loop wait through its diverts, with the values of their turn", () =>
  plays(
    `-> count
== count
~ temp n = 0
- (top)
~ n++
{true:
  + [Take {n}] Took {n}. -> END
}
{n < 3: -> top}
Of {CHOICE_COUNT()}:
-> DONE`,
    ["Of 3:", "Take 1 / Take 2 / Take 3", "Took 2."],
    [2],
  ));

Deno.test("an option comes back through a tunnel that a thread was in, or that has ended", () => {
  const well = "== well\n+ [Drink]\n- ->->";
  plays(
    `<- path\nDusk.\n-> DONE\n== path\n~ temp n = 7\n-> well ->\nOn, {n}. -> END\n${well}`,
    ["Dusk.", "Drink", "On, 7."],
    [1],
  );
  plays(
    "-> offer ->\nBack.\n+ [Stop] -> END\n== offer\n{true:\n* [Again] ->->\n}\n->->",
    ["Back.", "Again / Stop", "Back.", "Stop"],
    [1],
  );
});

Deno.test("a temporary outlasts its block, a jump, and a visit to another stitch", () =>
  plays(
    `-> mill(4)
== mill(sacks)
+ [Grind]
  ~ temp flour = sacks * 2
- -> loft
- (down) {sacks} sacks, {flour} flour. -> END
= loft
Dust. -> down`,
    ["Grind", "Dust. 4 sacks, 8 flour."],
    [1],
  ));

Deno.test("knots, labels and functions can be kept in variables", () =>
  plays(
    `VAR next = -> yard.gate
VAR rule = -> double
-> go(-> chime) ->
{rule(4)} {READ_COUNT(next)}
-> next
== go(-> where)
-> where ->->
== chime
Ding.
->->
== yard
Skipped.
- (gate) Gate {READ_COUNT(next)}. -> END
== function double(n)
~ return n * 2`,
    ["Ding.", "8 0", "Gate 1."],
  ));

Deno.test("a knot takes any number of arguments, and references", () =>
  plays(
    "VAR g = 1\n-> sum(g, 2, 3, 4, 5, 6, 7) ->\n{g}\n== sum(ref a, b, c, d, e, f, h)\n~ a += b + c + d + e + f + h\n->->",
    ["28"],
  ));

Deno.test("included files keep their names, and may use one another in any order", () => {
  const story = {
    "story.ink": "INCLUDE parts/sea.ink\nCONST DEEP = 9\nLIST Tide = low, high\n-> sea",
    "parts/sea.ink": "VAR depth = DEEP\nVAR tide = high\nSalt.\n== sea\n{depth} {tide} -> END",
  };
  assert.deepEqual(convert(story).files.map(({ name }) => name), ["story.ans", "parts/sea.ans"]);
  plays(story, ["Salt.", "9 high"]);
});

Deno.test("external functions go into a host script, with their fallbacks", () => {
  const story = `EXTERNAL shake(force)
EXTERNAL luck(n)
VAR base = 3
~ shake(2)
{luck(1)}
== function luck(n)
~ return base + n`;
  assert.match(convert(story).host.text, /:@\$luck\(n\) base \+ n\n[^]*:@\$shake\(force\)/);
  assert.doesNotMatch(written(story), /:@\$(luck|shake)/);
  plays(story, ["4"]);
});

Deno.test("comments stay where they were", () => {
  const text = written(`/* About
   the story. */
-> hut
// The hut.
== hut
TODO: smoke
Cold. // Very.
// Or leave.
+ [Stay] -> END
// The last word: see http://example.com`);
  assert.match(
    text,
    /\/\/ The hut\.\nscene\("hut"\)\n\t\/\/ TODO: smoke\n\t\/\/ Very\.\n\t\| Cold\.\n\t\/\/ Or leave\.\n\t\*\| Stay/,
  );
  assert.match(text, /\/\/ About\n\/\/ the story\./);
  assert.match(text, /The last word: see http:\/\/example.com/);
});

Deno.test("what is not carried over is listed at its line", () => {
  assert.deepEqual(warnings("EXTERNAL a()\nEXTERNAL b()\n~ a()\n{b()}"), ["stand-in 2"]);
  assert.deepEqual(warnings("One <> #wry\ntwo."), ["ink-glue 1"]);
  assert.deepEqual(warnings("One.\n~ SEED_RANDOM(4)"), ["ink-seed 2"]);
  assert.deepEqual(warnings("-> a\n== a\nNo end."), ["ink-loose-end 3"]);
  assert.deepEqual(warnings("VAR x = 1\n~ x = 4.0\n{x / 3}"), ["ink-division 3"]);
  assert.deepEqual(warnings("+ [Go {true:on #far}]\n- Gone."), ["ink-not-words 1"]);
  assert.deepEqual(warnings("-> up.on\n== up(ref x)\n- (on) {x} -> END"), ["ink-reference 2"]);
});

/** The rest of the story, for a player who saved in `before` and goes on in `after`. */
function updated(before, after, earlier, later) {
  const [old, next] = [before, after].map((story) => sessionOf(convert(story)));
  transcript(old, earlier);
  assert.equal(next.restore(old.save()).outcome, "replayed");
  return transcript(next, later);
}

Deno.test("an update reaches held options, a list's items, and a renamed knot's labels", () => {
  const stall = "<- stall(2)\n-> DONE\n== stall(price)\n* [Buy]\n- Paid {price}. -> END";
  const reworded = stall.replace("[Buy]", "[Take]").replace("Paid", "Spent");
  assert.deepEqual(updated(stall, reworded, [], [1]), ["Take", "Spent 2."]);
  const bag =
    "LIST Bag = (rope), lamp\n+ [Take]\n~ Bag += lamp\n+ + [Look] {Bag} of {LIST_ALL(Bag)}";
  assert.deepEqual(updated(bag, bag.replace("(rope), lamp", "oar, lamp, (rope)"), [1], [1]), [
    "Look",
    "lamp, rope of oar, lamp, rope",
  ]);
  const hall = "-> hall\n== hall\n- (top) Round {top}.\n+ [On]\n- -> top";
  assert.deepEqual(updated(hall, hall.replaceAll("hall", "yard"), [1], [1]), [
    "On",
    "Round 3.",
    "On",
  ]);
});

Deno.test("coming back to a label through a variable is no visit to its knot", () =>
  plays(
    "-> hub\n== hub\n- (top) Hub {hub} {top}.\n<- chat(-> top)\n-> DONE\n== chat(-> back)\n+ [Talk]\n- -> back",
    ["Hub 1 1.", "Talk", "Hub 1 2.", "Talk"],
    [1],
  ));

Deno.test("a note in an empty option or branch stays there, and one above the first divert too", () => {
  const text = written(`// Start here.
-> hut
== hut
{true:
  // Nothing yet.
- else:
  Cold.
}
* [Knock]
  // To write.
// The other way.
* [Leave]
  TODO: the path
- -> END`);
  assert.match(text, /Start here\.\n\nscene[^]*if\(true\)\n\t\t\/\/ Nothing yet\./);
  assert.match(
    text,
    /Knock\)\n\t\t\/\/ To write\.\n\t\/\/ The other way\.\n[^]*Leave\)\n\t\t\/\/ TODO: the path/,
  );
});

Deno.test("a deeper gather at the start of a weave leads past its options", () =>
  plays("Hi.\n- - Deep.\n* [Never]\n- Done.", ["Hi.", "Deep.", "Done."]));

Deno.test("a temporary that only dead code defines is no error", () =>
  plays("-> a\n== a\nHi.\n-> END\n~ temp n = 1\n- (spare) {n}\n-> END", ["Hi."]));
