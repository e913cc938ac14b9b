/** Options that are shown but cannot be taken. */
import assert from "node:assert/strict";
import { check, parse, State, storyGraph } from "../../../../mod.ts";
import { fromCheckpoint, moduleRules, story } from "./support.ts";

moduleRules([
  ["an enabled option runs its block", "enabled if(1, | A)\n\t| a", ["? A", "a"]],
  ["a menu with nothing to take is not shown", "enabled if(false, | A)\n\t| a\n| on", ["on"]],
  ["nor is it at the end of the story", "| x\nenabled if($false, | A)", ["x"]],
  ["a fallback counts only what can be taken", "enabled if((), | A)\nfallback!\n\t| no", ["no"]],
  [
    "a fallback's option is shown with the disabled ones",
    "enabled if(false, | A)\nfallback!\n\t*| B",
    ["? A | B"],
    { choose: [2] },
  ],
  [
    "a menu ends when nothing can be taken",
    ":gold = 2\nmenu!\n\tenabled if(gold > 0, | Buy)\n\t\tgold -= 1\n| {gold}",
    ["? Buy", "? Buy", "0"],
  ],
  [
    "once-only options of one text are told apart, and not used up while disabled",
    ":n = 0\nmenu!\n\tenabled if(n >= 0, | A |, once=true)\n\t\tn += 1\n" +
    '\tenabled if(n > 0, | A |, once=true)\n\tenabled if(n > 0, | B |, once="b")\n| {seen("b")}',
    ["? A | A | B", "? A | B", "? B", "true"],
  ],
]);

Deno.test("choosing a disabled option throws, and another can still be chosen", () => {
  const state = new State();
  state.run(story("enabled if(false, | Buy)\n\t| bought\n*| Leave\n\t| left"));
  const { options } = state.step();
  assert.deepEqual(JSON.parse(JSON.stringify(options)).map((o) => o.disabled), [true, false]);
  options[1].choose();
  assert.throws(options[0].choose, /"Buy", which is a disabled option/);
  assert.equal(state.step().lines[0].text, "left");
});

Deno.test("a checkpoint in an option is resumed though its condition no longer holds", () => {
  const code = `:s = "s"!script
	enabled if(!persist("paid", false), | Pay)
		persist("paid") = true
		#paid!checkpoint
		| Inside.
		*| On
	*| Leave
s!`;
  assert.deepEqual(fromCheckpoint(code, [1]), ["Inside.", "? On"]);
});

Deno.test("check reads the block, and the graph labels the option with its condition", () => {
  const head = 'load("std:story").import all!\n:gold = 1\nenabled if(gold > 3, | Buy)\n';
  assert.deepEqual(check(parse(`${head}\tgold -= 3\n*| Leave`, "a.ans")), []);
  assert.deepEqual(check(parse(`${head}\tglod -= 3`, "a.ans")).map(({ line }) => line), [4]);
  const { nodes, edges } = storyGraph(parse(`${head}\t| Sold.\n*| Leave`, "a.ans"));
  const buy = nodes.findIndex(({ label }) => label === "Buy");
  assert.equal(nodes[buy].kind, "option");
  assert.equal(edges.find(({ to }) => to === buy).label, "if gold > 3");
});
