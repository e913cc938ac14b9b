import assert from "node:assert/strict";
import { defaultLimits } from "../../../mod.ts";
import { explore } from "../../../cli/explore/search.ts";
import { packedFiles, Story } from "../../../cli/story/story.ts";
import { COMBINATION, diary, DOORS_IN_A_LOOP, doorsInARow, nestedDoors } from "./stories.ts";

async function search(text: string, { runs = 300, files = {}, steps = 200_000 } = {}) {
  const story = new Story(
    { entry: { name: "main.ans", text }, files: packedFiles(files) },
    { seed: 1, limits: { ...defaultLimits, steps, bufferedEvents: 5000 }, warn: () => {} },
  );
  const result = await explore(story, { runs: runs ?? undefined, jobs: 1 }, {
    progress() {},
    isInterrupted: () => false,
  });
  const missed = result.coverage.lines.filter(({ tallies }) => tallies === 0)
    .map(({ file, outline }) => `${file}:${outline.line}`);
  const faults = result.findings.map(({ kind, diagnostic, choices }) =>
    `${kind} ${diagnostic.code} ${choices.map((index) => index + 1)}`.trim()
  );
  return { ...result, missed, faults };
}

Deno.test("a small story is played once for each path", async () => {
  const { runs, exhaustive, missed, coverage } = await search(
    "*| A\n*| B\n---\n*| C\n*| D\n\tif(false)\n\t\t*| E\n*| F\n",
    { runs: 6 },
  );
  assert.deepEqual([runs, exhaustive, missed], [6, true, ["main.ans:7"]]);
  assert.deepEqual([coverage.optionsChosen, coverage.options.size], [5, 6]);
});

Deno.test("one random number anywhere means that the search is not exhaustive", async () => {
  const { exhaustive, usesRandomness, missed, findings } = await search(
    '*| Safe\n*| Roll\n\tif(rand(40) == 40)\n\t\terror("unlucky")\n',
    { runs: 1000 },
  );
  assert.deepEqual([exhaustive, usesRandomness, missed], [false, true, []]);
  assert.deepEqual(findings.map(({ choices }) => choices), [[1]]);
});

Deno.test("a random number in code that never runs does not count", async () => {
  assert.equal((await search("if(false)\n\trand(2)\n")).exhaustive, true);
});

for (
  const [name, text, runs] of [
    ["nested", nestedDoors(), 200],
    ["nested before a long story", `${nestedDoors()}---\n${diary(30)}`, 200],
    ["in a row", doorsInARow(), 500],
    ["in a loop", DOORS_IN_A_LOOP, 2500],
  ] as const
) {
  Deno.test(`the error behind twelve choices of four is found: ${name}`, async () => {
    assert.deepEqual((await search(text, { runs })).faults, [`error story-error ${COMBINATION}`]);
  });
}

Deno.test("lines that need the same attitude throughout a long story are reached", async () => {
  const { missed, exhaustive } = await search(diary(150), { runs: 150 });
  assert.deepEqual([missed, exhaustive], [[], false]);
});

Deno.test("each endless loop is reported once, whatever its kind and the way to it", async () => {
  const { faults } = await search(`:$idle()
\t1
*| One way
*| Another
---
*| Silent
\twhile($true)
\t\tidle!
*| Talking
\twhile($true)
\t\t| Again
\t\t---
*| On one line
\twhile($true, $1)
*| Never flushed
\twhile($true)
\t\t| More
*| Recursive
\t:$f() g!
\t:$g() f!
\tf!
`);
  assert.deepEqual(faults.sort(), [
    "endless-loop endless-loop 1,2",
    "endless-loop limit-buffered-events 1,4",
    "endless-loop limit-call-depth 1,5",
    "endless-loop limit-steps 1,1",
    "endless-loop limit-steps 1,3",
  ]);
});

Deno.test("a known endless loop leaves the search time to find a rare error", async () => {
  const { faults } = await search(
    '*| Spin\n\twhile($true)\n\t\t()\n*| Roll\n\tif(rand(1000) == 7)\n\t\terror("unlucky")\n',
    { runs: null },
  );
  assert.deepEqual(faults, ["endless-loop limit-steps 1", "error story-error 2"]);
});

Deno.test("scenes that go round without a choice are an endless loop", async () => {
  const { faults } = await search(
    'load("std:scene").import all!\nscene("a")\n\t| A\n\t---\n\tgo to("b")\n' +
      'scene("b")\n\tgo to("a")\nstart("a")\n',
  );
  assert.deepEqual(faults, ["endless-loop endless-loop"]);
});

Deno.test("a menu that can repeat for ever is no fault, and neither is long work", async () => {
  const menu = await search("while($true)\n\t*| Wait\n\t*| Wait more\n\t---\n", { runs: 20 });
  assert.deepEqual([menu.faults, menu.exhaustive], [[], false]);
  const work = await search(
    "for(:a, range(12))\n\tfor(:b, range(20000))\n\t\tb\n\t| Done\n\t---\n",
  );
  assert.deepEqual([work.faults, work.exhaustive], [[], true]);
});

Deno.test("the way to an error is cut down to what it needs", async () => {
  const { faults } = await search(`:coins = 0
while($true)
\t*| Look
\t*| Work
\t\tcoins += 1
\t*| Sleep
\t*| Buy
\t\tif(coins >= 3)
\t\t\t| {prize}
\t---
`);
  assert.deepEqual(faults, ["error undefined-name 2,2,2,4"]);
});

Deno.test("loaded files count, also unplayed ones and those with a computed path", async () => {
  const { missed, faults } = await search(
    'if(false)\n\tload("unused.ans")\n:n = 2\n*| A\n\tload("act{n}.ans")\n*| B\n\tload("bad.ans")\n',
    {
      files: {
        "unused.ans": "| Never\n",
        "act2.ans": "| Hi | ->\n\t| Salut\nif(false)\n\t| Never\n",
        "bad.ans": "(1 +\n",
      },
    },
  );
  assert.deepEqual(missed, ["main.ans:2", "unused.ans:1", "act2.ans:4"]);
  assert.match(faults.join(), /^error \S+ 2$/);
});

async function deadEndsIn(gate: string, rest = "") {
  const { deadEnds, findings } = await search(
    `load("std:all")\nscene("gate")\n\t*| In\n\t\tgo to("yard")\n${gate}` +
      `scene("yard")\n\t| Hens.\n${rest || 'start("gate")\n'}`,
  );
  assert.deepEqual(findings, []);
  return deadEnds.map(({ diagnostic, answers }) => `line ${diagnostic.line}: ${answers}`);
}

Deno.test("an option after which the game just stops is a dead end", async () => {
  assert.deepEqual(await deadEndsIn("\t*| Read\n\t\t| No hawkers.\n"), ["line 5: 2"]);
  assert.deepEqual(await deadEndsIn("\t*| Ask\n\t\t*| Why?\n\t\t*| Bye\n\t\t\tpop all!\n"), [
    "line 6: 2,1",
  ]);
});

Deno.test("a dead end is found where a function leads on only sometimes", async () => {
  const { deadEnds } = await search(
    'load("std:all")\n:$try(key)\n\tif(key)\n\t\tgo to("yard")\n\t| Locked.\n' +
      'scene("gate")\n\t*| Key\n\t\ttry(true)\n\t*| Shove\n\t\ttry(false)\n' +
      'scene("yard")\n\t| Hens.\nstart("gate")\n',
  );
  assert.deepEqual(deadEnds.map(({ diagnostic }) => diagnostic.line), [9]);
});

Deno.test("an ending is no dead end", async () => {
  assert.deepEqual(await deadEndsIn("\t*| Home\n\t\tpop all!\n"), []);
  assert.deepEqual(await deadEndsIn("\t*| Wait\n\t| Night falls.\n"), []);
  assert.deepEqual(await deadEndsIn("\t*| Wait\n", 'start("gate")\n| The end.\n'), []);
  assert.deepEqual(await deadEndsIn("\t// ignore: dead-end\n\t*| Wait\n"), []);
});

Deno.test("the status bar is drawn at each stop, so its lines are reached and its errors found", async () => {
  const story = (line) =>
    `load("std:all")\n:gold = 0\n:$bar\n\t${line}\nstatus bar(bar)\n*| Earn\n\tgold = "much"\n*| Rest\n`;
  assert.deepEqual((await search(story("| {gold}"))).missed, []);
  assert.deepEqual((await search(story("| {gold * 2}"))).faults, ["error no-matching-function 1"]);
});

Deno.test("a status bar that draws numbers changes none of the story's", async () => {
  const seedOfFault = async (bar) =>
    (await search(
      `load("std:all")\nstatus bar($${bar})\nrandom(2)\n*| Roll\n\tif(random(9) == 4)\n\t\terror("Four")\n`,
    )).findings.map(({ seed }) => seed);
  const seeds = await seedOfFault("1");
  assert.equal(seeds.length, 1);
  assert.deepEqual(await seedOfFault("random(6)"), seeds);
});
