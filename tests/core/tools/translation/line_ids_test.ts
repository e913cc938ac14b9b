import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { Catalog, parse, reachedFiles, State } from "../../../../mod.ts";
import { defineWait, recordingScript, updatedLines } from "../../../../core/tools/mod.ts";
import { play } from "../../../support/engine.ts";
import { catalogOf, translated } from "./support.ts";

const STORY = 'load("std:story").import all!\n';
const programsOf = (code) => [parse(code, "story.ans")];
const rows = (takes) => takes.map(({ id, text }) => `${id} ${text}`);

function played(code, options) {
  const { events, error } = play(code, options);
  assert.equal(error, undefined);
  return events.flatMap((event) => event.lines ?? event.options ?? []);
}

/** The script has exactly what playing gives. */
function agrees(code, entries) {
  const setup = (state) =>
    entries && state.eval(catalogOf(code).code(entries, "fr").code, { source: "fr" });
  const heard = rows(played(code, { setup }).filter(({ text }) => text !== ""));
  const script = rows(recordingScript(programsOf(code), {}, entries));
  assert.deepEqual(script.toSorted(), [...new Set(heard)].sort());
}

Deno.test("the script finds each speaker as playing does", () =>
  agrees(`:mara = {speaker: "Mara", mood: 1}
:cast = {tom: {from: "Old Tom"}, name: "Zoé"}
:$aside
	| Of a function.
mara #
	| Yes.
	"sad" #
		| No.
	from: "Tom" #
		| Speaker wins.
	aside!
	*| An option
		| Its body.
cast("tom") #
	| Yes.
speaker: cast("name"), mood: 2 #
	| Yes.
speaker: 7 #
	| Yes.
(speaker: "Ide" #|Inline.|)!
tag(|Tagged.|, {speaker: "Ide"})!
| Yes.{""}
| Yes.`));

Deno.test("the script lists each variant as playing does", () => {
  const lines = [
    '| You knock {sequence["softly", $cycle["hard", "harder"]]}.',
    '| {cycle["a", "b"]} and {cycle[|c|, |d {bold:true #|{cycle["e", "f", "g", "h", "i"]}}|, "j"]}',
    '| Hello{once[", stranger"]}.',
    '| {shuffle(words)} {["x"]!sequence}',
    "cycle!\n\t\t| One.\n\t\t| Two.",
  ];
  const body = lines.map((line) => `\t${line}\n`).join("");
  agrees(`${STORY}:words = ["p", "q"]\nfor(:i, range(60))\n${body}`);
});

Deno.test("the script of a translation has its words under the original's IDs", () => {
  const story = `${STORY}for(:i, range(6))
	speaker: %"Guard" #
		| {cycle["a", "b"]} {shuffle["c"]}
		| {cycle["Hi", "Ho"]}`;
  agrees(
    story,
    translated(story, ["Garde", '{shuffle["C"]} {cycle["A", "B", "X"]}', '{cycle["Hé"]}']),
  );
});

Deno.test("what only playing can tell is a `*`, and never a wrong ID", () => {
  const heads = [
    [':who = "A"\nwho = "Tom"\nspeaker: who #\n\t| Yes.', "{who}"],
    [':$say(who="A")\n\tspeaker: who #\n\t\t| Yes.\nsay("Tom")', "{who}"],
    [':me = {speaker: "A"}\nme = {speaker: "Tom"}\nme #\n\t| Yes.', ""],
    [':$as(n) {speaker: n}\nas("Tom") #\n\t| Yes.', ""],
    [':$tom(t) tag(t, {speaker: "Tom"})!\ntom(|Yes.|)', ""],
    [':n = "om"\nspeaker: "T{n}" #\n\t| Yes.', "T{n}"],
  ];
  for (const [code, speaker] of heads) {
    const [take] = recordingScript(programsOf(code));
    assert.deepEqual(
      [take.speaker, take.id],
      [speaker, played(code)[0].id.replace("tom", "*")],
      code,
    );
  }
  for (const head of [":$f(items)\n\t", ':items = ["a"]\nitems = ["b"]\n']) {
    const [list] = recordingScript(programsOf(`${STORY}${head}| {cycle(items)}`));
    assert.match(list.id, /^[a-z]{12}-\*$/);
  }
  const renamed = `${STORY}:vary = cycle\n| {vary["a", "b"]}`;
  assert.deepEqual(recordingScript(programsOf(renamed)).map(({ id }) => id), [
    played(renamed)[0].id,
  ]);
});

Deno.test("the script merges repeats, and notes what a director must know", () => {
  const story = 'speaker: %"Guard" #\n\t| Right.\n\t| Pay {n}.\n\t| Right.\n%"Keeper"\n*| Go';
  const notes = (takes) =>
    takes.map((take) => [take.kind, take.positions.length, ...take.notes].join());
  assert.deepEqual(notes(recordingScript(programsOf(story))), [
    "line,2",
    "line,1,holds a value that is only known when the story runs",
    "option,1",
  ]);
  const french = translated(story, ["Garde", "Bon.", "", "À droite.", "Garde", "Partir"]);
  const [first, second, third] = notes(recordingScript(programsOf(story), {}, french));
  for (const note of [first, second]) assert.match(note, /same translation.*shares its ID/);
  assert.match(third, /not translated yet/);
});

Deno.test("every line of the showcase that is played is in its script and its sheet", () => {
  const load = (name) => {
    const url = new URL(`../../../../examples/showcase/${name}`, import.meta.url);
    return existsSync(url) ? readFileSync(url, "utf8") : undefined;
  };
  const { programs } = reachedFiles([parse(load("main.ans"), "main.ans")], load);
  const script = new Set(recordingScript(programs).map(({ id }) => id));
  const sheet = new Set(new Catalog(programs).entries().map(({ id }) => id));
  const heard = new Set();
  for (let seed = 1; seed <= 8; seed++) {
    const state = new State({ load, seed });
    defineWait(state);
    state.run(programs[0]);
    for (let turn = 0; state.active && turn < 400; turn++) {
      const { lines, options, error } = state.step();
      assert.equal(error, undefined);
      for (const { id, text } of lines ?? options ?? []) if (text.trim()) heard.add(id);
      const open = options?.filter(({ disabled }) => !disabled);
      open?.[(turn * seed + (turn >> 2)) % open.length].choose();
    }
  }
  assert.ok(heard.size > 50, `${heard.size} lines`);
  const anyone = (id) => id.replace(/^(.*_)?/, "*_");
  const missing = (known, ids) => ids.filter((id) => !known.has(id) && !known.has(anyone(id)));
  assert.deepEqual(missing(script, [...heard]), []);
  assert.deepEqual(missing(sheet, [...heard].map((id) => id.replace(/(-\d+)+$/, ""))), []);
});

/** Updates the file for each draft, and gives the last one's lines as they are played. */
function drafts(...stories) {
  const lines = stories.reduce((old, code) => updatedLines(programsOf(code), old), {});
  assert.deepEqual(updatedLines(programsOf(stories.at(-1)), lines), lines);
  const lineIds = JSON.parse(JSON.stringify({ lines }));
  const stale = Object.values(lines).flatMap((line) => line.removed ? [] : line.recordedAs ?? []);
  return { ids: played(stories.at(-1), { lineIds }).map(({ id }) => id), stale };
}

const DOOR = "| The door is shut.\n";
const [door, rain] = drafts(`${DOOR}| Rain.`).ids;

Deno.test("a reworded line keeps its ID, and remembers what was recorded", () => {
  const stale = ["The door is shut."];
  const once = "| The door is shut tight.\n";
  assert.deepEqual(drafts(DOOR, once, "| Rain.\n| The door is shut so tight!"), {
    ids: [rain, door],
    stale,
  });
  assert.deepEqual(drafts(`${DOOR}| Rain.`, "| Locked.\n| Rain."), { ids: [door, rain], stale });
  assert.deepEqual(drafts(DOOR, "| Locked.", `| Rain.\n${DOOR}`), { ids: [rain, door], stale: [] });
});

Deno.test("a removed line's ID waits for it", () => {
  const once = "| The door is shut tight.\n";
  assert.deepEqual(drafts(DOOR, once, "", "| Rain.", `${once}| Rain.`).ids, [door, rain]);
});

Deno.test("a new line never takes the ID that a reworded one has kept", () => {
  const once = "| The door is shut tight.\n";
  const { ids } = drafts(DOOR, once, once + DOOR);
  assert.equal(ids[0], door);
  assert.notEqual(ids[1], door);
  const anyone = (line) => `:$say(who)\n\tspeaker: who #\n\t\t${line}say("Tom")\n`;
  const mixed = drafts(anyone(DOOR), anyone(once), `${anyone(once)}speaker:"Tom" #\n\t${DOOR}`).ids;
  assert.equal(mixed[0], `tom_${door}`);
  assert.notEqual(mixed[1], mixed[0]);
});

Deno.test("an ID passes neither to another speaker nor from a line that is still there", () => {
  const by = (name) => `speaker:"${name}" #\n\t${DOOR}`;
  assert.deepEqual(drafts(by("Ann"), by("Bo")), { ids: [`bo_${door}`], stale: [] });
  const { ids, stale } = drafts(DOOR + DOOR, `${DOOR}| The door is shut!`);
  assert.deepEqual([ids[0], new Set(ids).size, stale], [door, 2, []]);
});
