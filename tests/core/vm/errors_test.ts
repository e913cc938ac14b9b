import assert from "node:assert/strict";
import { renderDiagnostic, State } from "../../../mod.ts";
import { runIn } from "../../support/engine.ts";
import { matchSnapshot } from "../../support/snapshot.ts";

const FILES = { "tools.ans": ":@$mend(thing)\n\tthing!insert(1)" };

const STORIES = [
  ":lantern oil = 2\n:$light(flasks)\n\tif(true)\n\t\tlantern oul -= flasks\n:$explore\n\tlight(1)\nexplore!",
  "The door is locked",
  "gold = 3",
  ":gold = 1\n:gold = 2",
  ':gold = 5\n| {"You have " + gold}',
  ":$greet(who::is string) 1\n:$greet(who, times::is number) 2\ngreet(3)",
  ":$pay(amount=1) amount\npay(amonut=2)",
  ":$pick(a) 1\n:$pick(b) 2\npick(0)",
  'load("tools.ans").mend([1, 2])',
  ':hero = {health: 3}\nhero("helth")',
  ':bag = ["rope"]\nbag(0)',
  ":gold = 5\ngold(2)",
  ":turns = 0\nwhile(turns < 3)\n\tturns += 1",
  "if(true) | Welcome.",
  ":limit::constant = 3\nlimit = 4",
  ':age::is number = 3\nage = "old"',
  '*| Jump\n\terror("The bridge is not written yet.")',
  ":$echo() echo!\necho!",
  'load("tool.ans")',
  'persist("gold")',
  ':@name = "Ide"',
  ":gold = 1\nif gold > 0\n\t| Rich.",
  "once(| Ask the way)",
];

Deno.test("run-time errors, as a writer sees them", () => {
  const shown = STORIES.map((story) => {
    const { error } = runIn(new State({ load: (path) => FILES[path] }), story);
    assert.ok(error, story);
    return [story, renderDiagnostic(error)];
  });
  matchSnapshot(new URL("errors.snap", import.meta.url), shown);
});
