import assert from "node:assert/strict";
import { check } from "../../../mod.ts";
import { errorOf } from "../../support/engine.ts";

const using = (module, code) => `load("std:${module}").import all!\n${code}`;
const moods = (code) => using("data", `:Mood = variants{calm: is nil, cross: is number}\n${code}`);

const FAULTY = {
  "no-matching-function": [
    '"oars: " + 2',
    "true * ()",
    ":$row(miles::is number) miles\nrow(false)",
    ":$row(miles::is number) miles\nrow(range(3))",
    ':$row(miles::is number) miles\nrow(type(2, "league"))',
    ":$row(miles, pace=1) miles\nrow(1, 2, 3)",
    ":$row(miles, pace=1) miles\nrow(pace=2)",
    ":$row(miles, pace=1) miles\nrow(1, miles=2)",
    ":$row(miles) miles\nrow(milse=2)",
    ":$row(miles) miles\nrow(1) = 2",
    ":$row(miles) = pace; miles\nrow(1)",
    ":$row(miles::is number) 1\n:$row(miles, pace) 2\nrow([])",
    "($(miles) miles)(1, 2)",
    ":tide = 1\nif(tide = 2)\n\t| High.",
    "[1]!insert(2)",
    ":crew = [1]\ncrew(1) = 2",
    ':crew = [1]\ncrew("cook")',
    ':boat = {mast: 1}\nboat("mast") = 2',
    ":boat = {mast: 1}\nboat.mast",
    "3 = 4",
    using("scene", 'scene("dock", $(who) who)\nstart("dock")'),
  ],
  "not-callable": [
    ":tide = 1\ntide(2)",
    '"ebb"!',
    ":tide = 1\nwhile(tide < 3)\n\ttide += 1",
    using("story", 'storylet("sea", "squall", 2)\n\t| Wind.'),
  ],
  "already-defined": [
    ":tide = 1\n:tide = 2",
    ":@len = 1",
    ":$row(miles) 1\n:$row(miles) 2",
    ":$abs(x::is number) 1",
  ],
  "constant-assigned": [":keel::constant = 1\nkeel = 2"],
  "check-failed": [
    ':tide::is number = 1\ntide = "low"',
    "()::is string",
    moods('Mood.cross("very")'),
  ],
  "missing-block": ["if(true)", ":tide = _", '"voyage"!script'],
  "missing-key": [
    '{rudder: 1}("ruder")',
    "{rudder: 1, mast: 2}(3)",
    '(*{rudder: 1})("sail")',
    using("scene", 'scene("dock", {entre: $1})'),
  ],
  "bad-index": ["[1, 2](0)", "[1](3)", "[1, 2](1.5)"],
  "length-mismatch": ["(:bow, :stern) = (1, 2, 3)"],
  "file-not-found": ['load("harbour.ans")', 'load("std:storey")', 'load("std:weather")'],
  "load-failed": ['load("locked.ans")'],
  "undefined-name": [":tide = 1\ntidy", ":$row() 1\nrow.oars"],
  "unknown-scene": [
    using("scene", 'scene("harbour", $1)\nstart("harbor")'),
    using("scene", 'scene("harbour", $1)\nstart("reef")'),
  ],
  "unknown-pool": [using("story", 'storylet("sea", "squall")\n\t| Wind.\nplay storylet("land")')],
  "unknown-case": [moods("Mood.clam"), moods("Mood.merry")],
  "missing-case": [moods("match(Mood.calm, {cross: 1})"), moods("match(3, {calm: 1})")],
  "wrong-type": [moods("match(Mood.cross, {calm: 1})")],
};

function load(path) {
  if (path === "locked.ans") throw new Error("no permission");
}

const wording = ({ code, message, hint }) => ({ code, message, hint });

for (const [code, stories] of Object.entries(FAULTY)) {
  for (const story of stories) {
    Deno.test(`run and check agree on ${code}: ${JSON.stringify(story)}`, () => {
      const ran = errorOf(story, { load });
      const found = check(story, { load }).filter(({ severity }) => severity === "error");
      assert.equal(ran.code, code);
      assert.deepEqual(found.map(wording), [wording(ran)]);
    });
  }
}
