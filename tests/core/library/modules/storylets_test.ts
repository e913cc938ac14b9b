import assert from "node:assert/strict";
import { fails } from "../../../support/engine.ts";
import { acrossSaves, fromCheckpoint, moduleRules } from "./support.ts";

const POOL = `
:night = true
:rain = false
storylet("deck", "gulls")
	| Gulls.
storylet("deck", "ropes")
	| Ropes.
storylet("deck", "stars", $night, once=true)
	| Stars.
storylet("deck", "moon", $night & !rain, once=true)
	| Moon.
storylet("deck", "storm", $rain)
	| Storm.
`;

moduleRules([
  [
    "the most specific plays first, then the least recently seen",
    `${POOL}for(:i, range(5))\n\tplay storylet("deck")`,
    ["Moon.", "Stars.", "Gulls.", "Ropes.", "Gulls."],
  ],
  [
    "storylets lists what could play",
    `${POOL}rain = true\nstorylets("deck")`,
    '["stars", "storm", "gulls", "ropes"]',
  ],
  [
    "else follows a pool with nothing to play",
    `
storylet("p", "a", $false)
	| A.
play storylet("p")
else!
	| Nothing.`,
    ["Nothing."],
  ],
  [
    "a storylet's choices are made before the story goes on, and its runs are counted",
    `
:n = 0
storylet("p", "a")
	*| Run {run}
		n += 1
play storylet("p")
play storylet("p")
| {n}`,
    ["? Run 0", "? Run 1", "2"],
  ],
  [
    "a storylet does not pick itself",
    `
storylet("p", "a", $true)
	#in!checkpoint
	play storylet("p")
storylet("p", "b")
	| B.
play storylet("p")`,
    ["B."],
  ],
  [
    "a storylet that is left by go to starts over next time",
    `
storylet("p", "a")
	| Top {run}.
	#in!checkpoint
	run == 0 & go to("s")
scene("s")
	play storylet("p")
start("s")`,
    ["Top 0.", "Top 1."],
  ],
  ["a condition needs its $", 'storylet("p", "a", 1 > 2)\n\t| A.', fails("not-callable", 1)],
  ["a misspelt pool is an error", `${POOL}play storylet("dekc")`, fails("unknown-pool")],
]);

Deno.test("a pool remembers across saves", () => {
  const code = `${POOL}play storylet("deck")`;
  assert.deepEqual(acrossSaves([code], [code], [code], [code]).flat(), [
    "Moon.",
    "Stars.",
    "Gulls.",
    "Ropes.",
  ]);
});

Deno.test("a storylet caught after a checkpoint is finished first", () => {
  const code = `
storylet("p", "a", once=true)
	| Before.
	#in!checkpoint
	*| Inside
storylet("p", "b")
	| B.
play storylet("p")
play storylet("p")`;
  assert.deepEqual(fromCheckpoint(code, []), ["? Inside", "B."]);
});
