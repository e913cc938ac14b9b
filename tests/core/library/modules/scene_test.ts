import assert from "node:assert/strict";
import { State } from "../../../../mod.ts";
import { fails, runIn } from "../../../support/engine.ts";
import { fromCheckpoint, moduleRules, playOn, sessionOf, story } from "./support.ts";

const LOGGED = `
:$logged(name)
	:$say(what) $(x="") (| {name} {what}{x} in {current!} |; ())
	scene(name, {enter: say("enter"), exit: say("exit"), suspend: say("suspend"), resume: say("resume"), update: say("update"), draw: say("draw")})
logged("a")
logged("b")
`;

moduleRules([
  [
    "push does not return into a scene that has been removed",
    `
scene("a")
	push("b")
	| A goes on.
	push("end")
	| Never.
scene("b")
	push("c")
	| Never either.
scene("c")
	pop!
	pop!
scene("end")
	pop all!
start("a")
| After.`,
    ["A goes on.", "After."],
  ],
  [
    "switch exits the old scene, then enters the new",
    `${LOGGED}switch("a")\nswitch("b", 1)\n| {stack!}`,
    ["a enter in a", "a exit in b", "b enter1 in b", '["b"]'],
  ],
  ["push suspends and pop resumes", `${LOGGED}push("a")\npush("b")\n| {stack!}\npop(2)`, [
    "a enter in a",
    "a suspend in b",
    "b enter in b",
    '["a", "b"]',
    "b exit in a",
    "a resume2 in a",
  ]],
  ["pop all exits from the top", `${LOGGED}push("a")\npush("b")\npop all!`, [
    "a enter in a",
    "a suspend in b",
    "b enter in b",
    "b exit in a",
    "a exit in ()",
  ]],
  [
    "update and draw go to the current scene, if any",
    `${LOGGED}update(1)\nswitch("a")\nupdate(1)\ndraw!`,
    ["a enter in a", "a update1 in a", "a draw in a"],
  ],
  [
    "a scene may live in a file that imports the module",
    'scene("f", load("f.ans"))\nswitch("f", 1)\nupdate(2)\ndraw!',
    ["In 1.", "Tick 2 of f."],
    {
      files: {
        "f.ans":
          'load("std:scene").import all!\n:@$enter(n)\n\t| In {n}.\n:@$update(dt)\n\t| Tick {dt} of {current!}.',
      },
    },
  ],
  [
    "go to never returns, even from a function in an option",
    `
:$leave() 1 + go to("b", "Ann")
scene("a")
	*| Go
		leave!
		| Never.
	| Never either.
scene("b", $(who) _)
	| Hello {who}.
start("a")
| The end.`,
    ["? Go", "Hello Ann.", "The end."],
  ],
  [
    "go to waits for the options above it, whose own go to wins",
    `
scene("a")
	*| Stay
	*| Other
		go to("c")
	go to("b")
scene("b")
	go to("a")
scene("c")
	| C after {visits("a")}.
start("a")`,
    ["? Stay | Other", "? Stay | Other", "C after 2."],
    { choose: [1, 2] },
  ],
  [
    "go to outside any scene leaves the script",
    'scene("a")\n\t| A.\n*| Go\n\tgo to("a")\n| Never.',
    ["? Go", "A."],
  ],
  ["go to works from the last flush", 'scene("a")\n\t| A.\n*| Go\n\tgo to("a")', ["? Go", "A."]],
  [
    "a pushed scene returns to the line after push, however it moved on",
    `
scene("shop")
	*| Back room
		go to("back")
scene("back")
	pop!
scene("street")
	| {[1, push("shop"), current!]}
start("street")`,
    ["? Back room", '[1, (), "street"]'],
  ],
  [
    "go to after pop leaves the scene below as well",
    `
scene("a")
	push("b")
	| Never.
scene("b")
	pop!
	go to("c")
scene("c")
	| {stack!}
start("a")`,
    ['["c"]'],
  ],
  [
    "a scene entered again starts from its top",
    `
scene("a")
	| Top {run}.
	#mid!checkpoint
	run < 1 & go to("a")
start("a")`,
    ["Top 0.", "Top 1."],
  ],
  [
    "files that go to has left do not count as loading",
    `
scene("a")
	visits("a") < 20 & load("on.ans")
start("a")
visits("a")`,
    "20",
    { files: { "on.ans": 'load("std:scene").go to("a")' }, limits: { loadDepth: 3 } },
  ],
  ["a misspelt scene", 'scene("inn")\n\t| I.\ngo to("in")', fails("unknown-scene", 3)],
  ["too many arguments", 'scene("inn")\n\t| I.\ngo to("inn", 1)', fails("no-matching-function", 3)],
  ["a misspelt handler", 'scene("a", {entre: $1})', fails("missing-key", 1)],
  ["a handler without its $", 'scene("a", {enter: 1})', fails("wrong-type", 1)],
  ["pop with no scene", "pop!", fails("no-scene", 1)],
  [
    "scenes that go round without a word meet the limit",
    'scene("a")\n\tgo to("a")\nstart("a")',
    fails("limit-steps"),
    { limits: { steps: 5000 } },
  ],
]);

Deno.test("a million diverts keep the call stack flat", () => {
  const state = new State({ limits: { callDepth: 10 } });
  const { value, error } = runIn(
    state.branch(),
    story(`
:n = 0
scene("a")
	n += 1
	go to("b")
scene("b")
	n += 1
	n < 1000000 & go to("a")
start("a")
n`),
  );
  assert.deepEqual([error, value], [undefined, "1000000"]);
});

Deno.test("a scene keeps no hold on the one that went to it", () => {
  const code = 'scene("a")\n\tgo to("b")\nscene("b")\n\tresuming(2)\nstart("a")';
  assert.equal(runIn(new State(), story(code)).error.code, "missing-caller");
});

Deno.test("the game can call update, and a scene can move on from there", () => {
  const state = new State();
  state.eval(story('scene("a", {update: $(dt) dt > 1 & go to("b")})\nscene("b", {})\nswitch("a")'));
  const tick = (dt) => state.eval(`:s = load("std:scene")\ns.update(${dt})\ns.current!`);
  assert.deepEqual([tick(1), tick(2)], ["a", "b"]);
});

Deno.test("scenes and the stack follow branches", () => {
  const state = new State();
  const branch = state.branch();
  const enter = 'load("std:scene").switch("a")';
  branch.eval(`load("std:scene").scene("a", {})\n${enter}`);
  assert.equal(state.eval('load("std:scene").current!'), null);
  assert.throws(() => state.eval(enter), /no scene named/);
  branch.merge();
  assert.equal(state.eval(`${enter}\nload("std:scene").visits("a")`), 2);
});

const JOURNEY = `
scene("street")
	| Street.
	#out!checkpoint
	once(| Shop)
		push("shop", "tea")
	go to("home")
scene("shop", $(wanted) _)
	| Welcome.
	#in!checkpoint
	*| Buy {wanted}
	pop!
scene("home")
	| Home.
start("street")`;

Deno.test("start goes on with the saved stack, in the story as it is now written", () => {
  const edited = JOURNEY.replace("Buy", "Take").replace("Home.", "Back home.");
  assert.deepEqual(fromCheckpoint(JOURNEY, [1], edited), ["? Take tea", "Back home."]);
});

Deno.test("a save holds no code of the scenes", () => {
  const state = new State();
  runIn(state, story(JOURNEY));
  assert.doesNotMatch(state.save(), /Home\.|Welcome/);
});

Deno.test("start passes over saved scenes that an edit removed", () => {
  const edited = JOURNEY.replaceAll('"shop"', '"store"');
  assert.deepEqual(fromCheckpoint(JOURNEY, [1], edited), ["Home."]);
});

Deno.test("a session restores and undoes across scenes", () => {
  const first = sessionOf(JOURNEY);
  playOn(first);
  const second = sessionOf(JOURNEY);
  assert.equal(second.restore(first.save()).outcome, "exact");
  second.undo();
  assert.deepEqual(playOn(second).lines, ["? Buy tea", "Home."]);
});
