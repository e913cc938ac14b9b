import assert from "node:assert/strict";
import { parse, Session } from "../../../../mod.ts";
import { variablesOf, wordCounts } from "../../../../core/tools/editor/mod.ts";
import { loadGraph } from "../../../../core/tools/mod.ts";

Deno.test("the variables at a choice are shown with their values, and stay as they are", () => {
  const program = parse(
    `load("std:all")
:@coins = 3
:name = "Ada"
:bag = *["rope", 2]
:nothing = ()
:coin = | a {1 + 1} pence coin
:purse = *[coin]
:$greet
	:unseen = 1
:&met => "met"!persist(false)
scene("inn")
	:price = coins * 2
	met = true
	*| Pay
		coins -= price
start("inn")`,
    "main.ans",
  );
  const session = new Session(program);
  while (session.step().type !== "choice");
  const before = session.save();
  const rows = variablesOf(session, [program]).map(({ name, value, reach }) =>
    `${reach} ${name} = ${value}`
  );
  assert.deepEqual(rows, [
    "story coins = 3",
    'here name = "Ada"',
    'here bag = *["rope", 2]',
    "here nothing = ()",
    "here coin = | a 2 pence coin |",
    "here purse = *[| a 2 pence coin |]",
    "here met = true",
    "here price = 6",
    "persistent met = true",
  ]);
  assert.equal(session.save(), before);
});

Deno.test("words are counted for each speaker, the narration and the options", () => {
  const files = {
    "main.ans": `load("std:all")
cast("Ide")
:coins = 3
| The well-worn door isn't shut.
| Ide: You have {coins} coins.
speaker: "Guard" #
	| Halt!
*| Ide: Pay up
	include("more.ans")
`,
    "more.ans": "| Ide: Thank you.\n// | Not a line.\n",
  };
  assert.deepEqual(wordCounts(loadGraph(["main.ans"], (name) => files[name])), [
    { speaker: "", lines: 1, words: 5 },
    { speaker: "Ide", lines: 2, words: 5 },
    { speaker: null, lines: 1, words: 2 },
    { speaker: "Guard", lines: 1, words: 1 },
  ]);
});
