import assert from "node:assert/strict";
import { outline, parse, State } from "../../../../mod.ts";

const linesOf = (code: string) => outline(parse(code, "a.ans"))[0].lines;

Deno.test("the outline's lines and options are those that the engine reports", () => {
  const program = parse(
    `// a comment
:list = [1,
  2]
for(:n, list)
\tif(n == 1, $() (1; 2))
\t*(who: "A" # | Take {n} |)
\t\t| Taken.
\t---
write choice(| Go | + | on |)
`,
    "a.ans",
  );
  const traced = new Set<number>();
  const offered = new Map<number, unknown>();
  const state = new State({ trace: (_, line) => traced.add(line) });
  state.run(program);
  while (state.active) {
    const event = state.step();
    if (event.type !== "choice") continue;
    offered.set(event.options[0].position.line, event.options[0].position);
    event.options[0].choose();
  }
  const [{ lines, options }] = outline(program);
  assert.deepEqual(lines.map(({ line }) => line), [2, 4, 5, 6, 7, 8, 9]);
  assert.deepEqual([...traced].sort(), [2, 4, 5, 6, 7, 8, 9]);
  assert.deepEqual(options.map(({ position }) => position), [...offered.values()]);
  assert.deepEqual(options.map(({ text }) => text), ["Take {n}", "Go"]);
});

Deno.test("a line knows its parent, its kind and its names", () => {
  assert.deepEqual(
    linesOf("tant que($gold > 0)\n\t*| Pay\n\t\tgold -= price\n\t| Done\n")
      .map(({ parent, kind, names }) => [parent, kind, names]),
    [
      [-1, "loop", ["tant que", "gold"]],
      [0, "option", []],
      [1, "code", ["gold", "price"]],
      [0, "text", []],
    ],
  );
});

Deno.test("translations are not lines of the story", () => {
  const code = `"file": "a.ans" #
\t| Yes | -> | Oui |
\t"source": "a.ans:9:1" #
\t\t| No | ->
\t\t\t| Non
\t\t\t*| Jamais
who: "A" #
\t| Yes
`;
  assert.deepEqual(linesOf(code).map(({ line }) => line), [7, 8]);
  assert.deepEqual(outline(parse(code))[0].options, []);
});

Deno.test("files are followed beside their loader, once each, and may be missing", () => {
  const files: Record<string, string> = {
    "act/one.ans": 'load("two.ans")\nload("main.ans")\n',
    "act/two.ans": "| Two\n",
  };
  const entry = parse('load("act/one.ans")\nload("gone.ans")\nload("std:story")\n', "main.ans");
  assert.deepEqual(
    outline(entry, (name) => files[name]).map(({ file }) => file),
    ["main.ans", "act/one.ans", "act/two.ans"],
  );
});
