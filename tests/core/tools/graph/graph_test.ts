import assert from "node:assert/strict";
import { parse, storyGraph } from "../../../../mod.ts";

const SIGNS = { next: "->", scene: "=>", call: "..", return: "~>" };

function assertArrows(code: string, expected: string[], files: Record<string, string> = {}) {
  const { nodes, edges } = storyGraph(parse(code, "main"), (name) => files[name]);
  const name = (id: number) => nodes[id].label || "*";
  const arrows = edges.map(({ from, to, kind, label }) =>
    `${name(from)} ${SIGNS[kind]} ${name(to)}${label ? ` (${label})` : ""}`
  );
  assert.deepEqual(arrows.sort(), expected.toSorted());
}

const SCENES = 'load("std:scene").import all!\n';
const STORY = 'load("std:story").import all!\n';

Deno.test("options lead on through their own menus, and meet before the next", () => {
  assertArrows("*| A\n\t*| A1\n*| B\n| Text\n*| C\n*| D\n", [
    "main -> A",
    "main -> B",
    "A -> A1",
    "A1 -> *",
    "B -> *",
    "* -> C",
    "* -> D",
    "C -> end",
    "D -> end",
  ]);
});

Deno.test("conditions label arrows, and an option under one stays in its menu", () => {
  assertArrows("if(rich)\n\t*| Pay\n*| Beg\n", [
    "main -> Pay (if rich)",
    "main -> Beg",
    "Pay -> end",
    "Beg -> end",
  ]);
  assertArrows(":$a() | A\n:$b() | B\nsi(x)\n\ta!\nsinon!\n\tb!\n", [
    "main -> a (if x)",
    "main -> b (else)",
    "a -> end",
    "b -> end",
  ]);
});

Deno.test("a return leaves its function, and only the body of an option", () => {
  assertArrows(
    ":$f()\n\tif(x)\n\t\treturn!\n\t*| A\n\t\treturn!\n\t---\n\t#c!checkpoint\nf!\n",
    ["main -> f", "f -> A", "A -> c", "c -> end", "f -> end (if x)"],
  );
});

Deno.test("scripts are found by their variables, resumed at checkpoints and picked from lists", () => {
  assertArrows(
    ':a = "first"!script\n\t#mid!checkpoint\n:b = script("second", $| B |)\n' +
      "*| Resume\n\ta!from(#mid)\n*| Any\n\trandom[a, b]\n| {a.run}\n",
    [
      "main -> Resume",
      "main -> Any",
      "Resume -> mid (from #mid)",
      "first -> mid",
      "Any -> first (random)",
      "Any -> second (random)",
      "mid -> end",
      "second -> end",
    ],
  );
});

Deno.test("a helper is used, and a place with several callers returns as a whole", () => {
  assertArrows(
    ":$say(x) | {x}\n:$shop()\n\t| Shop\n\t*| Buy\n\t\tsay(1)\nshop!\n#c!checkpoint\nshop!\n",
    ["main -> shop", "shop -> Buy", "Buy .. say", "shop ~> c", "c -> shop", "Buy -> end"],
  );
});

Deno.test("a loop that asks is a node, and one that only builds a menu is not", () => {
  assertArrows("while($true)\n\t*| Again\n\t---\n\tif(done)\n\t\tbreak!\n", [
    "main -> while true",
    "while true -> Again",
    "Again -> while true",
    "Again -> end (if done)",
  ]);
  assertArrows("for(:k, keys)\n\t*| Key {k}\n", ["main -> Key {k} (for keys)", "Key {k} -> end"]);
});

Deno.test("names are followed through loads and imports, and hidden by nearer ones", () => {
  assertArrows(
    ':m = load("m")\nload("n")!import[:far]\n:$use(far) far!\n*| A\n\tm.start!\n*| B\n\tfar!\n',
    ["main -> A", "main -> B", "A -> start", "B -> far", "start -> end", "far -> end"],
    { m: ":@$start() | S\n", n: ":@$far() | F\n" },
  );
});

Deno.test("a story's own `start` or `menu` is an ordinary function", () => {
  assertArrows(":$go() start!\n:$start() menu!\n:$menu() | Hi\ngo!\n", [
    "main -> go",
    "go -> start",
    "start -> menu",
    "menu -> end",
  ]);
});

Deno.test("scene transitions are drawn from blocks, structs and files", () => {
  assertArrows(
    SCENES +
      'scene("gate")\n\t*| In\n\t\tgo to("yard")\n\t*| Bag\n\t\tpush("bag")\n\t\tgo to("gate")\n' +
      'scene("bag", {enter: $pop!})\nscene("yard", load("yard"))\nscene("home")\n\t| Home\n' +
      'start("gate")\n',
    [
      "main => gate",
      "gate -> In",
      "gate -> Bag",
      "In => yard",
      "Bag => bag (push)",
      "Bag => gate",
      "bag ~> gate (pop)",
      "yard => home (update, if dt > 1, switch)",
      "home -> end",
    ],
    { yard: SCENES + ':@$enter() | Yard\n:@$update(dt)\n\tif(dt > 1)\n\t\tswitch("home")\n' },
  );
});

Deno.test("a repeating menu is left by `leave menu` and by its fallback", () => {
  assertArrows(
    STORY + "menu!\n\tonce(| Ask)\n\tonce(| Go)\n\t\tleave menu!\n\tfallback!\n\t\t| Bye\n",
    [
      "main -> menu",
      "menu -> Ask (once)",
      "menu -> Go (once)",
      "Ask -> menu",
      "Go -> end",
      "menu -> end (no option left)",
    ],
  );
});

Deno.test("long chains of calls and of operators need no deep recursion", () => {
  const calls = Array.from({ length: 5000 }, (_, n) => `:$f${n}()\n\t| T\n\tf${n + 1}!\n`).join("");
  const code = `${calls}:$f5000() | T\n:x = ${"1 + 2 & ".repeat(20_000)}1\nf0!\n`;
  assert.equal(storyGraph(parse(code)).edges.length, 5002);
});
