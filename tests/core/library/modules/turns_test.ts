import assert from "node:assert/strict";
import { State } from "../../../../mod.ts";
import { runIn } from "../../../support/engine.ts";
import { playEveryWay } from "../../session/support.ts";
import { acrossSaves, moduleRules, playOn, sessionOf, story } from "./support.ts";

const TURN = "*| Wait\n---\n";

moduleRules([
  ["what was never seen is infinitely long ago", `${TURN}turns since("x")`, "inf"],
  [
    "a once counts from its one use",
    `:$f()\n\tonce("x")\n\t\t1\n${TURN}f!\n${TURN}f!\n${TURN}turns since("x")`,
    "2",
  ],
  ["an option's own choice does not count", "once(| Go |, 7)\n\t| {turns since(7)}", ["? Go", "0"]],
  [
    "a scene and a storylet count from the last time",
    `scene("a", $pop!)\nstorylet("p", "s")\n\t1\npush("a")\nplay storylet("p")\n${TURN}push("a")\n${TURN}[turns since("a"), turns since("p.s")]`,
    "[1, 2]",
  ],
]);

const ASKING = `scene("inn")
	| The inn is warm and dry.
	pop!
once("met")
	| Hello.
push("inn")
for(:n, range(3))
	*| Wait {turns since("met")} {turns since("inn")}
	---
`;

Deno.test("turns come through saves and updates", () => {
  const shown = playEveryWay({ "main.ans": `load("std:all")\n${ASKING}` }, [1, 1, 1]);
  assert.deepEqual(shown.slice(2), ["? Wait 0 0", "? Wait 1 1", "? Wait 2 2"]);
  const runs = acrossSaves([ASKING], [TURN], ['| {turns since("met")}']);
  assert.deepEqual(runs[2], ["4"]);
});

Deno.test("undo takes a turn back, and a renamed scene keeps its turn", () => {
  const session = sessionOf(ASKING);
  session.step();
  for (let n = 0; n < 2; n++) session.step().options[0].choose();
  session.step();
  assert.equal(session.peek('turns since("inn")'), 2);
  session.undo();
  const later = sessionOf(ASKING.replaceAll('"inn"', '"tavern"'));
  later.restore(session.save());
  assert.deepEqual(playOn(later).lines, ["? Wait 1 1", "? Wait 2 2"]);
});

Deno.test("a story that does not ask keeps no turns", () => {
  const state = new State();
  runIn(state, story(ASKING.replace(/ \{.*/, "")));
  assert.match(state.save(), /std:story\/seen\/met/);
  assert.doesNotMatch(state.save(), /\/turn/);
});
