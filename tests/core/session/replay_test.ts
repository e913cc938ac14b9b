// Making the same choices again in an edited story, as `watch` does and as version 1 saves need.
import assert from "node:assert/strict";
import { historyOf, open, play, restored as restoredWith, saveAfter } from "./support.ts";

const restored = (story, save, options) =>
  restoredWith(story, save, { replay: true, fallBack: false, ...options });

const FERRY = `
:&coins => "coins"!persist(5)
:ferry = "ferry"!script
	| The ferry waits.
	coins += 1
	#deck!checkpoint
	| What do you offer?
	*| A song
		| You sing.
	*| A coin
		coins -= 1
		| You pay.
	*| Nothing
		| You shrug.
	---
	| You have {coins}.
	*| Sleep
	*| Watch the water
ferry!
`;
const COIN = "\t*| A coin\n\t\tcoins -= 1\n\t\t| You pay.\n";
const LAST_MENU = ["? Sleep | Watch the water"];

function afterEdit(story, answers, edited, options) {
  assert.notEqual(edited, story);
  return restored(edited, saveAfter(story, answers, options), options);
}

const chosen = (session) => historyOf(session).filter((line) => line.startsWith(">"));

for (
  const [name, edited, number, text] of [
    ["an option added above", FERRY.replace("\t*| A song", "\t*| A tale\n\t*| A song"), 3],
    ["options reordered", FERRY.replace(COIN, "").replace("\t*| A song", `${COIN}\t*| A song`), 1],
    ["a line reworded", FERRY.replace("What do you offer?", "And your fare?"), 2],
    ["a variable renamed", FERRY.replace(/(?<!")coins/g, "purse"), 2],
    ["the chosen option reworded", FERRY.replace("A coin", "One penny"), 2, "One penny"],
    [
      "the chosen option and its body reworded",
      FERRY.replace("A coin", "One penny").replace("You pay", "Paid"),
      2,
      "One penny",
    ],
    [
      "the chosen option and its body reworded, and another added",
      FERRY.replace("A coin", "One penny").replace("You pay", "Paid")
        .replace("\t*| A song", "\t*| A tale\n\t*| A song"),
      3,
      "One penny",
    ],
    ["all options reworded", FERRY.replace(/\*\| A /g, "*| My "), 2, "My coin"],
  ]
) {
  Deno.test(`the journal replays after ${name}`, () => {
    const { session, outcome, reworded } = afterEdit(FERRY, ["A coin"], edited);
    assert.equal(outcome, "replayed");
    assert.deepEqual(reworded, text ? [{ choice: 1, text }] : []);
    assert.deepEqual(session.choices, [number]);
    assert.equal(historyOf(session).at(-1), "You have 5.");
    assert.deepEqual(play(session), LAST_MENU);
    assert.equal(restored(edited, session.save()).outcome, "exact");
  });
}

Deno.test("where the journal no longer fits, a replay keeps the place and says why", () => {
  const edited = FERRY.replace(COIN, "");
  const { session, outcome, obstacle } = afterEdit(FERRY, ["A coin"], edited, { fallBack: true });
  assert.deepEqual([outcome, obstacle.cause, obstacle.choice], ["replayed", "option-gone", 1]);
  assert.deepEqual([session.peek("coins"), play(session)], [5, LAST_MENU]);
  const mended = restored(FERRY.replace("persist(5)", "persist(9)"), session);
  assert.deepEqual([mended.outcome, mended.session.peek("coins")], ["replayed", 9]);
});

const shop = (items, price = 1) =>
  `:price = ${price}\nfor(:item, [${items}])\n\t*| Buy {item} for {price}\n\t\t| Sold: {item}.\n---\n*| Leave`;
const door = (side) => `*| Open the door\n\t| It is the ${side} one.\n`;
const ask = (question, name) => `| ${question}\n*| Yes\n\t| Yes to ${name}.\n*| No\n---\n`;
const king = (...options) =>
  `| He kneels.\n${
    options.map(([text, body]) => `*| ${text}\n\t| ${body}\n`).join("")
  }---\n*| Leave`;
const [SPARE, KILL, MOCK] = [["Spare", "He lives."], ["Kill", "He dies."], ["Mock", "He weeps."]];
const lock = (key, text) =>
  `if(${key})\n\t*| ${text}\n\t\t| Click.\nelse!\n\t*| Smash\n\t\t| Crash.\n*| Go\n---\n*| Leave`;
const helper = (...questions) =>
  `:$ask(question)\n\t| {question}\n\t*| Yes\n\t\t| Yes to {question}\n\t*| No\n\t---\n${
    questions.map((question) => `ask(%"${question}")\n`).join("")
  }*| Leave`;
const toll = (gold) => `if(${gold} > 0)\n\t*| Pay\nelse!\n\t*| Beg\n*| Go back\n---\n*| Leave`;

for (
  const [name, story, answers, edited, last] of [
    ["a loop's option has moved", shop('"a", "b"'), [2], shop('"c", "b", "a"', 2), "Sold: b."],
    [
      "a loop's literal is reworded",
      shop('"a", "b"'),
      [2],
      shop('"b", "a"').replace("Buy", "Get"),
      "Sold: b.",
    ],
    ["a loop's other options are gone", shop('"a", "b"'), [2], shop('"b"'), "Sold: b."],
    [
      "two with one wording are swapped",
      `${door("left")}${door("right")}---\n*| Leave`,
      [2],
      `${door("right")}${door("left")}---\n*| Leave`,
      "It is the right one.",
    ],
    [
      "a second with its wording is added",
      `${door("left")}---\n*| Leave`,
      [1],
      `${door("right")}${door("left")}---\n*| Leave`,
      "It is the left one.",
    ],
    [
      "one of two questions with the same answers is reworded",
      `${ask("Tea?", "tea")}${ask("Cake?", "cake")}*| Leave`,
      ["Yes", "Yes"],
      `${ask("Tea?", "tea")}${ask("Some cake?", "cake")}*| Leave`,
      "Yes to cake.",
    ],
    [
      "it is reworded and moved, and a new one stands in its place",
      king(SPARE, KILL),
      [1],
      king(MOCK, KILL, ["Pardon", "He lives."]),
      "He lives.",
    ],
    [
      "an editor strips the blanks from the ends of lines",
      king(SPARE, KILL).replaceAll("\n", "   \n"),
      [2],
      king(SPARE, KILL),
      "He dies.",
    ],
    ["a helper's question is reworded", helper("Tea?"), [1], helper("Chai?"), "Yes to Chai?"],
    [
      "the only option is reworded",
      "| Dark.\n*| On\n---\n| Light.\n*| Leave",
      [1],
      "| Dark.\n*| Onward\n---\n| Light.\n*| Leave",
      "Light.",
    ],
  ]
) {
  Deno.test(`the same option is taken when ${name}`, () => {
    const { session, outcome } = afterEdit(story, answers, edited);
    assert.deepEqual([outcome, historyOf(session).at(-1)], ["replayed", last]);
    assert.deepEqual(play(session), ["? Leave"]);
  });
}

const menu = (...names) => `| Pick.\n${names.map((name) => `*| ${name}\n`).join("")}---\n*| Leave`;

for (
  const [name, story, answers, edited] of [
    ["a loop's option is gone", shop('"a", "b"'), [2], shop('"a", "c"')],
    ["a loop has more options than its one", shop('"a"'), [1], shop('"b", "a"')],
    ["only its twin is left", `${door("left")}${door("right")}`, [2], door("left")],
    ["a condition offers another in its place", toll(1), ["Pay"], toll(0)],
    ["it is reworded and hidden at once", lock(true, "Unlock"), [1], lock(false, "Use the key")],
    ["it is gone, and a new one stands elsewhere", king(SPARE, KILL), [1], king(KILL, MOCK)],
    [
      "its menu of one is gone, but not the line before it",
      "| Dark.\n*| On\n---\n| Light.\n*| Jump",
      [1],
      "| Dark.\n| Light.\n*| Jump",
    ],
    [
      "its menu of one is gone, and the next follows the same line",
      "| Dark.\n*| On\n---\n*| Jump\n\t| You fall.",
      [1],
      "| Dark.\n*| Jump\n\t| You fall.",
    ],
    ["a helper asks a new question first", helper("Tea?"), [1], helper("Poison?", "Tea?")],
    ["a helper's questions are swapped", helper("Tea?", "Gin?"), [1, 2], helper("Gin?", "Tea?")],
    ["a helper's first question is gone", helper("Tea?", "Gin?"), [1], helper("Gin?")],
    ["a neighbour has moved into its place", menu(..."ABCD"), ["B"], menu(..."ADC")],
    ["two new options stand in its place", menu(..."ABC"), ["B"], menu(..."AXYC")],
    [
      "a new question with the same answers comes first",
      `${ask("Tea?", "tea")}*| Leave`,
      ["Yes"],
      `${ask("Poison?", "poison")}${ask("Tea?", "tea")}*| Leave`,
    ],
    [
      "a new question with the same bare answers comes first",
      menu("Yes", "No"),
      ["Yes"],
      `| Poison?\n*| Yes\n*| No\n---\n${menu("Yes", "No")}`,
    ],
    [
      "its question is gone, and the next has the same answers",
      `${ask("Tea?", "tea")}${ask("Poison?", "poison")}`,
      ["Yes"],
      ask("Poison?", "poison"),
    ],
    [
      "its menu of one is gone",
      "| Dark.\n*| On\n---\n| Light.\n*| Jump",
      [1],
      "| Light.\n*| Jump",
    ],
  ]
) {
  Deno.test(`no other option is taken when ${name}`, () => {
    const { session, outcome, obstacle } = afterEdit(story, answers, edited);
    assert.deepEqual([outcome, obstacle?.cause, chosen(session)], [
      "stopped",
      "option-gone",
      [],
    ]);
  });
}

Deno.test("a helper's questions replay in a story that is both edited and translated", () => {
  const story = helper("Tea?", "Gin?");
  const setup = (state) => state.eval('%"Tea?" -> "Thé ?"');
  const { session, outcome } = restored(`| Hello.\n${story}`, saveAfter(story, [2, 1]), { setup });
  assert.deepEqual([outcome, session.choices], ["replayed", [2, 1]]);
});

Deno.test("options that are alike in all but their place are told apart by it", () => {
  const story = "for(:n, range(3))\n\t*| Open a box\n\t\t| Box {n}.\n---\n*| Leave";
  const { session, outcome } = afterEdit(story, [3], `| Boxes.\n${story}`);
  assert.deepEqual([outcome, historyOf(session).at(-1)], ["replayed", "Box 3."]);
});

Deno.test("an edit in a loaded file is an edit, and a file not yet loaded is none", () => {
  const story = 'load("a.ans")\n---\n*| Wait\n---\nload("b.ans")';
  const files = { "a.ans": "*| Up\n*| Down", "b.ans": "| Later." };
  const save = saveAfter(story, ["Down"], { files });
  const outcome = (changed) => restored(story, save, { files: { ...files, ...changed } }).outcome;
  assert.equal(outcome({ "b.ans": "| Much later." }), "exact");
  assert.equal(outcome({ "a.ans": "*| Up\r\n*| Down\r\n" }), "exact");
  assert.equal(outcome({ "a.ans": "*| Down\n*| Up" }), "replayed");
  assert.equal(outcome({ "a.ans": "*| Up" }), "stopped");
  assert.equal(outcome({ "a.ans": undefined }), "stopped");
});

Deno.test("a session resumes exactly in another language, with its history translated", () => {
  const story = `| Hello.\n${shop('%"hat", %"cap"')}`;
  const french = `| Hello. | -> | Bonjour.
%"hat" -> "chapeau"
%"cap" -> "bonnet"
| Buy {item} for {price} | -> | Acheter un {item}
| Leave | -> | Partir`;
  const setup = (state) => state.eval('load("fr.ans")');
  const there = restored(story, saveAfter(story, [2]), { setup, files: { "fr.ans": french } });
  assert.equal(there.outcome, "exact");
  assert.deepEqual(historyOf(there.session), ["Bonjour.", "> Acheter un bonnet", "Sold: bonnet."]);
  assert.deepEqual(play(there.session), ["? Partir"]);
  const mended = { "fr.ans": french.replace("Bonjour", "Salut") };
  assert.equal(restored(story, there.session.save(), { setup, files: mended }).outcome, "exact");
  assert.equal(restored(story, there.session.save()).outcome, "exact");
});

for (
  const [name, broken, code] of [
    ["a syntax error", FERRY.replace("coins += 1", "coins += ("), "unclosed-bracket"],
    ["an error before the choice", FERRY.replace("coins += 1", "cions += 1"), "undefined-name"],
    ["an error after it", FERRY.replace("{coins}", "{cions}"), "undefined-name"],
    [
      "an endless loop that shows text",
      FERRY.replace("\tcoins += 1", "\twhile($true)\n\t\t| Again.\n\t\t---"),
      "limit-steps",
    ],
  ]
) {
  Deno.test(`${name} stops the replay and costs nothing of the journal`, () => {
    const save = saveAfter(FERRY, ["A coin"]);
    const { session, outcome, obstacle } = restored(broken, save, { limits: { steps: 5000 } });
    assert.deepEqual([outcome, obstacle.cause], ["stopped", "error"]);
    if (code !== "unclosed-bracket") assert.equal(obstacle.error.code, code);
    assert.deepEqual(play(session), [`error ${obstacle.error.code}`]);
    assert.equal(session.save(), save);
  });
}

Deno.test("after an error, the game can choose to fall back", () => {
  const broken = FERRY.replace("coins += 1", "cions += 1");
  const { session } = afterEdit(FERRY, ["A coin"], broken);
  session.fallBack();
  assert.equal(play(session)[0], "What do you offer?");
});

Deno.test("a save made at an error goes on once the story is mended", () => {
  const broken = FERRY.replace("{coins}", "{cions}");
  const save = saveAfter(broken, ["A coin"]);
  const same = restored(broken, save);
  assert.deepEqual([same.outcome, play(same.session)], ["exact", ["error undefined-name"]]);
  assert.deepEqual(play(restored(FERRY, save).session), ["You pay. / You have 5.", ...LAST_MENU]);
});

Deno.test("without falling back, replay waits at the choice and keeps the journal until it is made", () => {
  const first = open(FERRY);
  play(first, "A coin", "Sleep");
  const { session, outcome, obstacle } = restored(FERRY.replace(COIN, ""), first, {
    fallBack: false,
  });
  assert.deepEqual([outcome, obstacle.option], ["stopped", "A coin"]);
  assert.match(obstacle.message, /"A coin", taken at choice 1/);
  const event = session.step();
  assert.deepEqual(restored(FERRY, session).session.choices, [2, 1]);
  event.options[0].choose();
  assert.deepEqual(restored(FERRY, session).session.choices, [1]);
});

Deno.test("a story that now ends early no longer fits, and one that has grown goes on", () => {
  const story = "*| Go\n---\n| The end.";
  const save = saveAfter(story, [1]);
  assert.equal(restored("| Nothing.", save).obstacle.cause, "story-ended");
  assert.equal(restored(story, save).session.active, false);
  assert.deepEqual(play(restored(`${story}\n---\n| Or is it?`, save).session), [
    "Or is it?",
    "return",
  ]);
});

Deno.test("an edit that draws more random numbers leaves the luck of later turns alone", () => {
  const story = "| Fog.\n*| On\n---\n| {rand(1000000)}\n*| On\n---\n| {rand(1000000)}\n*| Leave";
  const first = open(story);
  play(first, 1, 1);
  const edited = story.replace("Fog.", "Fog {rand(9)}.");
  const once = restored(edited, first.save()).session;
  const twice = restored(edited, once.save()).session;
  for (const session of [once, twice]) {
    assert.deepEqual(historyOf(session).slice(1), historyOf(first).slice(1));
  }
});

Deno.test("scenes, menus and once-only options replay, also reworded", () => {
  const story = `load("std:story").import all!
load("std:scene").import all!
scene("inn")
	menu!
		| {shuffle["Rain.", "Wind.", "Hail."]}
		once(| Ask for news)
			| None.
		once(| Ask for soup)
			| Cold.
		*| Go out
			go to("road")
scene("road")
	#gate!checkpoint
	| Mud.
	*| Walk
start("inn")`;
  const first = open(story);
  play(first, "Ask for soup", "Go out");
  assert.deepEqual(historyOf(restored(story, first.save()).session), historyOf(first));
  const { session, reworded } = restored(story.replace("Ask for soup", "Order soup"), first.save());
  assert.deepEqual([reworded, play(session)], [[{ choice: 1, text: "Order soup" }], ["? Walk"]]);
  const gone = restored(story.replace(/.*soup\)\n.*\n/, ""), first.save(), { fallBack: true });
  assert.deepEqual([gone.outcome, play(gone.session)], ["replayed", ["? Walk"]]);
});
