import assert from "node:assert/strict";
import { node, play, plays } from "./playing.ts";

Deno.test("what follows a menu waits for the choice, at any depth", () => {
  const story = `-> a
    -> b
        <<set $n to 1>>
    -> c
        <<set $n to 2>>
<<if $n == 2>>
    <<if true>>
        -> d
            <<set $n += 1>>
    <<endif>>
<<endif>>
n is {$n}`;
  plays(story, ["a", "b / c", "d", "n is 3"], { choose: [1, 2] });
});

Deno.test("a blank line parts two menus, and neither a comment nor one in a body does", () => {
  plays("-> a\n    one\n\n    two\n// c\n-> b\n\n-> c", ["a / b", "one", "two", "c"]);
  plays("-> a\n\tone\n        two\n    out", ["a", "one", "two", "out"]);
});

Deno.test("a menu with nothing to take is passed, and its options join no later one", () => {
  plays("-> a <<if false>>\n\n-> b\nend", ["b", "end"]);
  plays(node("Start", "-> a <<if false>>\n<<jump B>>") + node("B", "-> b"), ["b"]);
  plays(node("Start", "<<detour B>>\n-> b") + node("B", "-> a <<if false>>"), ["b"]);
});

Deno.test("a command never overtakes a line", () => {
  const story = node(
    "Start",
    "<<a>>\none\n<<b>>\n-> go\n    two\n<<c>>\n<<detour B>>\n<<e>>\nfour\n<<jump C>>",
  ) +
    node("B", "<<if true>>\nthree\n<<endif>>\n<<call d()>>\n=> maybe") + node("C", "<<f>>");
  const shown = "<<a>>,one,<<b>>,go,two,<<c>>,three,maybe,<<e>>,four,<<f>>";
  plays(story, shown.split(","));
});

Deno.test("return leaves a detour from inside an option, and stop ends the story", () => {
  const story = node("Start", "<<detour B>>\nback\n<<detour B>>\nnever") +
    node(
      "B",
      "-> return\n    <<if true>>\n        <<return>>\n    <<endif>>\n-> stop\n    <<stop>>\n-> on\nlast\n<<stop>>",
    );
  const menu = "return / stop / on";
  plays(story, [menu, "back", menu], { choose: [1, 2] });
  plays(story, [menu, "last"], { choose: [3] });
});

Deno.test("a jump leaves every detour, and a node counts as visited once it is left", () => {
  const counts = '{visited_count("Start")}{visited_count("B")}{visited_count("C")}';
  const story = node("Start", `<<detour B>>\nnever`) +
    node("B", `${counts}\n-> go\n    <<jump C>>`) +
    node("C", `${counts}\n<<if not visited("C")>>\n<<jump C>>\n<<endif>>`);
  plays(story, ["000", "go", "110", "111"]);
});

Deno.test("a node's name is worked out after the choice, and before the node is left", () => {
  const story = node("Start", '-> go\n    <<set $to to "B">>\n<<detour {$to}>>') +
    node("B", '<<jump {"C" + string(visited_count("B"))}>>') + node("C0", "right") +
    node("C1", "wrong");
  plays(story, ["go", "right"]);
});

Deno.test("a node that is not tracked, or is not there, is never visited", () => {
  const story =
    node("Start", '<<detour B>>\n{visited("B")} {visited("" + "B")} {visited("No" + "ne")}') +
    node("B", "b", "tracking: never\n");
  plays(story, ["b", "False False False"]);
});

Deno.test("once is used up only when its condition holds", () => {
  const story = `<<once if $n > 0>>
    first
<<else>>
    other
<<endonce>>
-> same <<once>>
-> same <<once>>
-> last <<if $n == 2>>
    <<stop>>
<<set $n += 1>>
<<jump Start>>`;
  const menus = ["same / same / (last)", "(same) / same / (last)", "(same) / (same) / last"];
  plays(story, ["other", menus[0], "first", menus[1], "other", menus[2]], { choose: [1, 2, 3] });
});

Deno.test("each saliency strategy picks its own lines", () => {
  const picks = (mode, seed = 1) =>
    play(
      `<<set_saliency ${mode}>>\n=> a\n=> b <<if true>>\n=> c <<if true or false>>\n=> d <<if false>>
=> e <<if true>>\n<<set $n += 1>>\n<<if $n < 5>>\n<<jump Start>>\n<<endif>>`,
      { seed },
    ).log.join("");
  assert.deepEqual(["first", "best", "best_least_recent"].map((mode) => picks(mode)), [
    "aaaaa",
    "ccccc",
    "cbeac",
  ]);
  const drawn = new Set([1, 2, 3, 4, 5, 6].map((seed) => picks("random_best_least_recent", seed)));
  assert.deepEqual([...drawn].sort(), ["cbeac", "cebac"]);
});

Deno.test("a line of a group has its own body, which may hold a menu or a group", () => {
  plays("=> a\n    -> b\n        => c\n            <<set $n to 4>>\n{$n}", ["a", "b", "c", "4"]);
});

Deno.test("a node group needs all of a node's conditions, and may have nothing to play", () => {
  const ask = '{has_any_content("G")} {has_any_content("" + "G")} {visited_count("G")}';
  const story =
    node("Start", `<<detour G>>\n${ask}\n<<set $a to true>>\n${ask}\n<<detour G>>\n${ask}`) +
    node(
      "G",
      'in {visited_count("G")} {visited("G.x")}\n-> on',
      "when: $a\nwhen: once\nsubtitle: x\n",
    ) +
    node("G", "never", "when: $a\nwhen: false\n");
  plays(story, ["False False 1", "True True 1", "in 1 False", "on", "False False 2"]);
});

Deno.test("commands may share a line", () => {
  plays("<<if true>><<set $a to 1>><<else>><<set $a to 2>><<endif>> a is {$a}", ["a is 1"]);
});

Deno.test("the suggested menu plays the nodes that only the game starts", () => {
  const story = node("Start", "hello") + node("A", "<<detour B>>\nnever") +
    node("B", "b\n<<jump C>>") + node("C", "-> c\n    <<stop>>") +
    node("D", "<<set $menu to 1>>\nd");
  const menu = "A / D / Quit";
  const edit = (text) => text.replace(/^(\/\*|\*\/)$/gm, "");
  plays(story, ["hello"]);
  plays(story, ["hello", menu, "b", "c", menu, "d", menu], { choose: [1, 1, 2, 3], edit });
});
