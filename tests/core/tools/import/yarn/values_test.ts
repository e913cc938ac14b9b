import assert from "node:assert/strict";
import { convert, node, play, plays, warnings, written } from "./playing.ts";

function shows(table) {
  const rows = Object.entries(table);
  const { log } = play(rows.map(([code]) => `{${code}}`).join("\n"));
  assert.deepEqual(rows.map(([code], at) => [code, log[at]]), rows);
}

Deno.test("operators bind and work as Yarn's do", () =>
  shows({
    "1 + 2 * 3 - -4": "11",
    "10 - (2 - 1) - 1": "8",
    "true or false and false": "False",
    "true || (false && false)": "True",
    "true xor true ^ true": "True",
    "not true == false": "True",
    "1 < 2 == 3 < 4": "True",
    "1 == 2 == false": "True",
    "1 < 2 and 2 lte 3": "True",
    "-7 % 3": "-1",
    "7.5 % 3": "2",
    '"a\\"" + "\\\\{b}"': 'a"\\{b}',
  }));

Deno.test("numbers are shown as Yarn shows them", () =>
  shows({
    "1 / 3": "0.33333334",
    "-200 / 3": "-66.666664",
    "0.1 + 0.2": "0.3",
    "1.50": "1.5",
    "0.1 * 3 * 10": "3",
    "1234567": "1234567",
    "1 / 1000": "0.001",
    "0 * -1 + 0": "0",
    "int(-0.5)": "0",
    "round(-0.2)": "0",
    '"x" + string(2 / 3)': "x0.6666667",
  }));

Deno.test("Yarn's functions", () =>
  shows({
    "round(2.5) + round(3.5) * 10": "42",
    "round(-2.5)": "-2",
    "round(2.6)": "3",
    "round_places(3.14159, 2)": "3.14",
    "floor(-1.5) * ceil(1.2)": "-4",
    "2 * inc(1) * inc(1.2)": "8",
    "dec(2) + dec(2.5)": "3",
    "int(-2.7)": "-2",
    "decimal(4.25)": "0.25",
    "min(1, 2) + max(1, 2)": "3",
    'number("2.5") + number(true)': "3.5",
    'bool("TRUE") and bool(2) and not bool(0)': "True",
    "string(1 > 0) + format_invariant(1.5)": "True1.5",
    'format("{0} {{x}}", 3)': "3 {x}",
    "dice(1) + random_range(4, 4) + random_range_float(2, 2) + floor(random())": "7",
  }));

Deno.test("a variable that nothing declares starts as its type's blank", () => {
  const story = `<<enum E>>\n<<case A = "a">>\n<<case B = "b">>\n<<endenum>>
{$n} {$s}. {$b} {$e} {$like}
<<set $like to $n>>\n<<set $n %= 2>>\n<<set $s += "x">>\n<<set $b to $n > 1>>\n<<set $e to .B>>`;
  plays(story, ["0 . False a 0"]);
  assert.deepEqual(warnings("Hello, {$who}."), ["yarn-differs 3"]);
});

Deno.test("a declaration holds everywhere, and a smart variable follows its parts", () => {
  const story = node("Start", "{$rich} {$twice}\n<<set $gold to 11>>\n{$rich} {$twice}") +
    node(
      "Setup",
      "/// Coins.\n<<declare $gold = 2 as number>>\n<<declare $rich = $twice > 20>>\n<<declare $twice = $gold * 2>>",
    );
  plays(story, ["False 4", "True 22"]);
  assert.match(written(story), /\/\/ Setup\n\/\/ Coins.\n:@gold::is number = 2\n/);
});

Deno.test("a name is changed only if the story's code needs it", () => {
  const names =
    "name count round run if push seen visited stack format left all a_b a__b _1 été wait node"
      .split(" ");
  const story = names.map((name, at) => `<<set $${name} to ${at}>>`).join("\n") +
    `\n=> x\n<<if not visited("Start")>>\n${
      names.map((name) => `{$${name}}`).join(" ")
    } {true} {1 / 2}\n<<endif>>`;
  plays(story, ["x", `${names.map((_, at) => at).join(" ")} True 0.5`]);
  assert.match(written(story), /name = 0\n\tcount = 1\n\tround variable = 2\n\trun variable = 3\n/);
});

Deno.test("a command's arguments have one type in all its uses", () => {
  const story =
    `<<move_to "the \\"old\\" mill" 1.5 true 007>>\n<<move_to x{1} {2} {1 > 2} 8>>\n<<move_to>>
<<music a>>\n<<{"sh" + "ake"} hard>>\n<<wait until dawn>>`;
  assert.match(
    written(story),
    /move to\("the \\"old\\" mill", 1.5, true, "007"\)\n\tmove to\("x\{1\}", 2, is true\(1 > 2\), "8"\)\n\tmove to!\n\tmusic command\("a"\)/,
  );
  assert.deepEqual(play(story).log.slice(2), [
    "<<move_to>>",
    "<<music a>>",
    "<<shake hard>>",
    "<<wait until dawn>>",
  ]);
});

Deno.test("a function of the game gets a stand-in of its type, and a warning if its result is read", () => {
  const story =
    '<<call log("a")>>\n<<if has_item("key") and gold() > 1>>\n<<endif>>\n<<set $has_item to 1>>';
  assert.match(
    convert(story).host.text,
    /log function\(a::is string\) \(\)\n.*has item\(a::is string\) false\n.*gold\(\) 0\n/,
  );
  assert.deepEqual(warnings(story), ["stand-in 4", "stand-in 4"]);
  plays(story, []);
});
