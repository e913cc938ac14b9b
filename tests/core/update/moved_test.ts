// Lines that an update takes out of a file's top level, with the player inside their blocks.
import assert from "node:assert/strict";
import { play, restored, saveAfter } from "../session/support.ts";

const HEAD = 'load("std:all")\n:@gold = 0\n:@$offer\n\t*| Leave\n';
const KNOCK = "*| Knock\n\tgold += 1\n";
const END = "---\n| You have {gold}.";
const indent = (lines) => lines.replace(/^/gm, "\t");

const PLACES = {
  "a menu": `menu!\n\tonce(| Knock)\n\t\tgold += 1\n\t*| Leave\n\t\tleave menu!\n${END}`,
  "an option": `${KNOCK}\t*| Leave\n${END}`,
  "a condition": `${KNOCK}---\nif(gold > 0)\n\t*| Leave\n${END}`,
  "a call": `${KNOCK}---\noffer!\n${END}`,
};

/** Each gives the definition of the new home, and the line that plays it. */
const HOMES = {
  "a function": (lines) => [`:$door\n${indent(lines)}\n`, "door!"],
  "a scene": (lines) => [`scene("door")\n${indent(lines)}\n`, 'start("door")'],
  "a file": () => ["", 'include("door.ans")'],
};

for (const [place, lines] of Object.entries(PLACES)) {
  for (const [home, make] of Object.entries(HOMES)) {
    const [definition, call] = make(lines);
    const after = (title) =>
      restored(HEAD + definition + title + call, saveAfter(HEAD + lines, ["Knock"]), {
        load: () => lines,
      });

    Deno.test(`a player in ${place} that moves into ${home} goes on from there, once`, () => {
      const { session, outcome } = after("");
      assert.deepEqual([outcome, play(session, "Leave")], [
        "replayed",
        ["? Leave", "You have 1.", "return"],
      ]);
    });

    Deno.test(`${place} that moves into ${home}, behind a new menu, is reported as gone`, () => {
      const { session, outcome, lost } = after("*| Enter\n---\n");
      assert.deepEqual([outcome, lost, play(session)], ["checkpoints", 1, ["? Enter"]]);
    });
  }
}
