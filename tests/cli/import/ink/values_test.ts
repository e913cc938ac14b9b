import assert from "node:assert/strict";
import { BUILT_INS } from "../../../../core/tools/catalog/built_ins.ts";
import { checked, convert, plays, sessionOf, transcript, written } from "./playing.ts";

Deno.test("glue and diverts join lines, and a blank line is none", () =>
  plays(
    `We row <>
{false:never}
<> on<>
, and -> shore
== shore
land.   {false:x}   Then -> hut
== hut
{true:
  sleep.
}
-> END`,
    ["We row on, and land. Then", "sleep."],
  ));

Deno.test("a line goes on past the options that are written in its middle", () =>
  plays("Left <>\n{true:\n+ [Halt] -> END\n}\nor right?\n+ [On] -> END", [
    "Left or right?",
    "Halt / On",
  ]));

Deno.test("a function writes into the line that calls it", () =>
  plays(
    `I see {birds(2)} and {birds(1)}.
+ [Feed {birds(3)}] {loud() > 1: Yes|No}, {verse()}!
== function birds(n)
{n}
{n > 1: <> gulls|<> gull}
== function loud()
Caw!
~ return 2
== function verse()
one
two`,
    ["I see 2 gulls and 1 gull.", "Feed 3 gulls", "Caw! Yes, one", "two!"],
    [1],
  ));

Deno.test("signs of Anselme's stay words", () =>
  plays(
    String.raw`a \| b \{c\} \\ (d) "e" *f*
* g) \[h\] \| i
- Done.`,
    [String.raw`a | b {c} \ (d) "e" *f*`, "g) [h] | i", "g) [h] | i", "Done."],
    [1],
  ));

Deno.test("speakers become the cast, except in the middle of a line", () => {
  const story = "Ide: Hello.\nIde: Again. <>\nIde: Still me.\nNote: once.\n+ [Ide: mine]\n- End.";
  assert.deepEqual(written(story).match(/^cast.*/gm), ['cast("Ide")']);
  plays(story, ["Hello.", "Again. Ide: Still me.", "Note: once.", "Ide: mine"]);
});

Deno.test("what a function glues to a speaker's line is that line's", () =>
  plays(
    "Ide: One {more()}\nIde: two {on()} #calm\nthree.\n== function more\n<> more\n== function on\non <>",
    ["One more", "two on three."],
  ));

Deno.test("a tag after glue does not end the line", () =>
  plays("Well, <> #wry\nperhaps.", ["Well, perhaps."]));

Deno.test("only the speaker's tag is one that players act on, and // stays words", () => {
  const story = String.raw`See a:\/\/b. #speaker:Ide #from: Oslo #IMAGE: map.png #mood:calm`;
  assert.match(written(story), /"from: Oslo", "IMAGE: map\.png", speaker: "Ide", mood: "calm" #/);
  assert.deepEqual(checked(convert(story)), []);
  plays(story, ["See a://b."]);
});

Deno.test("a function without a result shows nothing, and check knows it", () => {
  const story = "A {rest()} B\n== function rest\n~ return";
  assert.deepEqual(checked(convert(story)), []);
  plays(story, ["A B"]);
});

Deno.test("tags stay with their line or option, and the first gives the title", () => {
  const conversion = convert(
    "# title: Low Tide\nVAR n = 2\nMud. #wet #depth: {n}\n+ [Wade #risky] Cold.\n- End.",
  );
  assert.equal(conversion.settings.title, "Low Tide");
  const session = sessionOf(conversion);
  assert.deepEqual({ ...session.step().lines[0].parts[0].tags }, {
    1: "wet",
    title: "Low Tide",
    depth: "2",
  });
  const [option] = session.step().options;
  assert.deepEqual({ ...option.parts[0].tags }, { 1: "risky" });
  option.choose();
  assert.deepEqual({ ...session.step().lines[0].parts[0].tags }, {});
});

Deno.test("numbers, truth and strings follow ink", () =>
  plays(
    `VAR zero = 0
VAR half = 0.5
VAR word = ""
{7 / 2} {-7 / 2} {7 / 2.0} {-7 % 3} {zero * -1} {(half * 2) / 2} {half / 5 + 0.2} {POW(2, 3)}
{zero: a|b} {word: a|b} {zero < 1} {(zero < 1) + 1} {not zero and 3} {"1" == 1} {"n" + zero} {"rope" ? "op"}`,
    ["3 -4 3.5 -1 0 0 0.30000000000000004 8", "b b true 2 true true n0 true"],
  ));

Deno.test("both sides of `and` run, and a later condition only in its turn", () =>
  plays(
    `VAR n = 0
{false and tick(): x}
{
- true: {n}
- tick(): never
}
{tick():
- 1: one
- 2: two, {n}
}
== function tick()
~ n++
~ return n`,
    ["1", "two, 2"],
  ));

Deno.test("lists are ordered sets", () =>
  plays(
    `LIST Bag = (rope), lamp = 5, 2_oars
LIST Day = dawn, noon
VAR time = dawn
~ Bag += 2_oars
~ time++
{Bag + time} / {LIST_INVERT(Bag)} / {LIST_VALUE(LIST_MAX(Bag))} / {Bag(5)} / {Bag ? rope} / {time > dawn}
~ time++
[{time}] {LIST_ALL(time)} / {LIST_RANGE(LIST_ALL(Bag), 2, lamp)} / {LIST_COUNT(Bag ^ (rope, lamp))}`,
    ["rope, noon, 2_oars / lamp / 6 / lamp / true / true", "[] dawn, noon / lamp / 1"],
  ));

Deno.test("a shuffle that ends gives each item once", () => {
  const story =
    "- (top)\n{shuffle once:\n- a\n- b\n}\n{shuffle stopping:\n- c\n- d\n- e\n}\n{top < 4: -> top}";
  const said = transcript(sessionOf(convert(story)), []);
  assert.deepEqual(said.slice(0, 4).sort(), ["a", "b", "c", "d"]);
  assert.deepEqual(said.slice(4), ["e", "e"]);
});

Deno.test("a story may use any of our names for its own", () => {
  const reserved = [
    "true",
    "false",
    "not",
    "return",
    "else",
    "temp",
    "function",
    "mod",
    "has",
    "and",
    "or",
  ];
  const names = [...new Set([...BUILT_INS.map(({ name }) => name.replaceAll(" ", "_")), "wait"])]
    .filter((name) => /^[a-z][a-z_]*$/.test(name) && !reserved.includes(name));
  const scene = `-> room\n== room\n- (top)\n{&a|b} {7 / 2} <>\n{names}\n* [Again] -> top\n+ -> END`;
  const shown = (write) => scene.replace("{names}", names.map(write).join(""));
  const expected = (value) =>
    ["a", "b"].map((turn) => `${turn} 3 ${names.map(value).join("")}`).toSpliced(1, 0, "Again");
  const each = (write) => names.map(write).join("\n");
  plays(
    `${each((name) => `VAR ${name} = 1`)}\n${shown((name) => `{${name}}`)}`,
    expected(() => 1),
    [1],
  );
  plays(
    `${shown((name) => `{${name}("x")}`)}\n${each((name) => `== function ${name}(n)\n~ return n`)}`,
    expected(() => "x"),
    [1],
  );
  plays(`LIST Names = ${names}\n${shown((name) => `{(${name})}`)}`, expected((name) => name), [1]);
  plays(
    shown((name) => `{${name}}`).replace(
      "- (top)",
      `${each((name) => `~ temp ${name} = 2`)}\n- (top)`,
    ),
    expected(() => 2),
    [1],
  );
});
