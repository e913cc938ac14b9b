import assert from "node:assert/strict";
import { State } from "../../../../mod.ts";
import { fails, runIn } from "../../../support/engine.ts";
import { acrossSaves, fromCheckpoint, moduleRules, playOn, sessionOf, story } from "./support.ts";

const QUESTIONS = `
menu!
	once(| Who?)
		| Me.
	once(| Why?)
		| Because.
	fallback!
		| Enough.
| After.`;

moduleRules([
  [
    "a once block runs once, and else runs afterwards",
    `
for(:i, range(3))
	once!
		| First.
	else!
		| Again.`,
    ["First.", "Again.", "Again."],
  ],
  [
    "once blocks of one name share their turn",
    `
| {seen("storm")}
once("storm")
	| A.
once("storm")
	| B.
| {seen("storm")}`,
    ["false", "A.", "true"],
  ],
  [
    "a return goes through a once block",
    `
:$f()
	once!
		return(1)
	2
[f!, f!]`,
    "[1, 2]",
  ],
  ["a menu uses up its options, then falls back", QUESTIONS, [
    "? Who? | Why?",
    "Because.",
    "? Who?",
    "Me.",
    "Enough.",
    "After.",
  ], { choose: [2] }],
  ["a menu ends when it has no option", "menu!\n\tonce(| A)\n| End.", ["? A", "End."]],
  [
    "the line after a menu is built after the last choice",
    `
:gold = 2
menu!
	*| Pay
		gold -= 1
	*| Go
		leave menu!
		| Never.
| {gold} left.`,
    ["? Pay | Go", "? Pay | Go", "1 left."],
    { choose: [1, 2] },
  ],
  [
    "an option inside an option can leave the menu",
    `
menu!
	*| Go
		*| No
		*| Yes
			leave menu!`,
    ["? Go", "? No | Yes", "? Go", "? No | Yes"],
    { choose: [1, 1, 1, 2] },
  ],
  [
    "leave menu leaves only the inner menu",
    `
menu!
	once(| In)
		menu!
			*| Out
				leave menu!
	once(| Other)`,
    ["? In | Other", "? Out", "? Other"],
  ],
  [
    "a line after the options does not end the menu",
    `
menu!
	once(| A)
	once(| B)
	| Well.`,
    ["? A | B", "Well.", "? B", "Well.", "Well."],
  ],
  [
    "a fallback with options of its own still ends the menu",
    `
menu!
	fallback!
		*| Sigh`,
    ["? Sigh"],
  ],
  [
    "a fallback inside an option does not end the menu",
    `
menu!
	once(| A)
		fallback!
			| Nothing.
	once(| B)`,
    ["? A | B", "Nothing.", "? B"],
  ],
  ["options above a menu are a menu of their own", "*| A\nmenu!\n\tonce(| B)", ["? A", "? B"]],
  [
    "return and break work in a menu's own block",
    `
:$f()
	menu!
		return(1)
	2
:n =
	menu!
		break(5)
[f!, n]`,
    "[1, 5]",
  ],
  ["leave menu needs a menu", "*| A\n\tleave menu!", fails("no-menu", 2)],
  [
    "the same words in two places are two options",
    `
:$ann()
	once(| Hello)
:$bob()
	once(| Hello)
	---
	once(| Hello)
ann!
---
bob!`,
    ["? Hello", "? Hello", "? Hello"],
  ],
  [
    "an option stays used when its interpolation changes",
    `
for(:price, [3, 4])
	once(| Pay {price})
	---`,
    ["? Pay 3"],
  ],
  [
    "a name tells apart options made by one line",
    `
menu!
	for(:topic, ["rain", "tea"])
		once(| Ask about {topic} |, topic)`,
    ["? Ask about rain | Ask about tea", "? Ask about tea"],
  ],
  [
    "texts handed to one helper are different options",
    `
:$ask(words) once(words)
menu!
	ask(| A)
	ask(| B)`,
    ["? A | B", "? B"],
  ],
  [
    "each script made by one function has its own memory",
    `
:$person(who)
	who!script
		once!
			| I am {who}.
for(:who, ["Ann", "Bob", "Ann"])
	person(who)!`,
    ["I am Ann.", "I am Bob."],
  ],
]);

Deno.test("what was used survives edits around it and a translation", () => {
  const options = "once(| Who?)\nonce(| Why?)\nonce!\n\t| Hello.";
  const edited = "| Who? | -> | Qui ?\n| Why? | -> | Pourquoi ?\nonce(| New)\n" +
    "once(| Why?)\nonce(| Who?)\nonce!\n\t:added = 1\n\t| Hello.\n\t| More.";
  assert.deepEqual(acrossSaves([options], [edited])[1], ["? New | Pourquoi ?"]);
});

Deno.test("a dropped branch uses nothing up", () => {
  const state = new State();
  const shown = () => runIn(state.branch(), story("once!\n\t| Hi.")).lines;
  assert.deepEqual([shown(), shown()], [["Hi."], ["Hi."]]);
});

Deno.test("undo gives an option back", () => {
  const session = sessionOf(QUESTIONS);
  playOn(session);
  session.undo(2);
  assert.deepEqual(playOn(session, [2]).lines.slice(0, 3), ["? Who? | Why?", "Because.", "? Who?"]);
});

Deno.test("a menu goes on from a checkpoint inside a used option", () => {
  const code = `
:talk = "talk"!script
	menu!
		once(| A)
			| Before.
			#a!checkpoint
			| After.
		once(| B)
			leave menu!
		fallback!
			| None.
	| End.
talk!`;
  assert.deepEqual(fromCheckpoint(code, [1]), ["After.", "? B", "End."]);
});

Deno.test("a resumed option can leave its menu", () => {
  const code = `
:talk = "talk"!script
	menu!
		*| A
			#a!checkpoint
			leave menu!
		*| B
	*| End
talk!`;
  assert.deepEqual(fromCheckpoint(code, [1]), ["? End"]);
});

Deno.test("a resume goes back into a once block", () => {
  const code = `
:talk = "talk"!script
	once!
		| Before.
		#a!checkpoint
		*| Inside
talk!`;
  assert.deepEqual(fromCheckpoint(code, []), ["? Inside"]);
});
