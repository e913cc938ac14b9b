// What a player carries and has used up, after an update that renames or rewords it.
import assert from "node:assert/strict";
import { play } from "../session/support.ts";
import { updated } from "./support.ts";

for (
  const [what, definition, item] of [
    ["a text", ":torch = | a torch", "torch"],
    ["a text in a struct", ":things = {torch: (| a torch), rope: (| a rope)}", 'things("torch")'],
    ["a text in a list", ":things = *[(| a rope), (| a torch)]", "things(2)"],
    ["a struct with a text", ":torch = {name: (| a torch), weight: 2}", "torch"],
    ["a struct with a function", ':torch = {weight: 2, use: $() "a torch"}', "torch"],
    ["a table", ':torch = *{name: "a torch"}', "torch"],
  ]
) {
  Deno.test(`${what} that the player carries is still the story's, also when reworded`, () => {
    const story = `${definition}\n:bag = *[]\n*| Take\n\tbag!insert(${item})\n---\n*| Look\n`;
    for (const edit of [["Look", "Look about"], ["a torch", "a small torch"]]) {
      const { session } = updated(story, [1], [edit]);
      assert.equal(session.peek(`bag(1) == ${item}`), true, edit[1]);
    }
  });
}

Deno.test("a table still has a key that is a text, once that is reworded", () => {
  const story = ":torch = | a torch\n:counts = *{}\ncounts(torch) = 3\n*| Look\n";
  const { session } = updated(story, [], [["a torch", "a small torch"]]);
  assert.equal(session.peek("counts(torch)"), 3);
});

Deno.test("a text that is renamed and reworded at once is still in the bag", () => {
  const story = ":oar = | an oar\n:bag = *[]\n*| Take\n\tbag!insert(oar)\n---\n*| Row\n";
  const { session } = updated(story, [1], [[":oar = | an oar", ":pole = | a pole"], [
    "(oar)",
    "(pole)",
  ]]);
  assert.equal(session.peek("bag(1) == pole"), true);
});

Deno.test("a new variable that is only shown where an old one was does not get its value", () => {
  const story = ":fame = 0\n*| Sing\n\tfame += 4\n---\n*| Ask\n\t| Fame: {fame}.\n*| Borrow\n";
  const { session, dropped } = updated(story, [1], [
    [":fame", ":debt"],
    ["\tfame += 4\n", ""],
    ["Fame: {fame}", "Debt: {debt}"],
    ["Borrow\n", "Borrow\n\tdebt += 9\n"],
  ]);
  assert.deepEqual([session.peek("debt"), dropped], [0, ["fame"]]);
});

for (
  const [unnamed, named] of [
    ["once(| Dig)", 'once(| Dig |, "hole")'],
    ["enabled if(true, | Dig |, once=true)", 'enabled if(true, | Dig |, once="hole")'],
    ["once!\n\t\t*| Dig", 'once("hole")\n\t\t*| Dig'],
  ]
) {
  Deno.test(`${JSON.stringify(unnamed)} stays used when it is given a name`, () => {
    const story = `load("std:all")\nmenu!\n\t${unnamed}\n\t*| Rest\n\t*| Sleep\n`;
    const { session } = updated(story, ["Dig"], [[unnamed, named]]);
    assert.deepEqual(play(session, "Rest"), ["? Rest | Sleep", "? Rest | Sleep"]);
    assert.equal(session.peek('seen("hole")'), true);
  });
}

Deno.test("a script is still one after an update", () => {
  const story =
    ':tale = "tale"!script($() 0)\n:tales = [tale, "song"!script($() 0)]\n*| Listen\n\ttale!\n\ttales(2)!\n\t| {tale.run}\n';
  const { session } = updated(story, [], [["Listen", "Listen again"]]);
  assert.deepEqual(play(session, 1), ["? Listen again", "1", "return"]);
});

Deno.test("an exported overload of a library function is the edited story's", () => {
  const story = ':@$format(b::is boolean) "yes"\n:@$format(n::is number) "many"\n*| Look\n';
  for (
    const [edit, shown] of [
      [["Look", "Look about"], "yes many a"],
      [["yes", "aye"], "aye many a"],
      [["(n::", "(x::"], "yes many a"],
    ]
  ) {
    const { session } = updated(story, [], [edit]);
    assert.equal(session.peek('"{true} {1} {"a"}"'), shown);
  }
});
