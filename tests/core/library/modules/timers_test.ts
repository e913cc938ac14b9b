import assert from "node:assert/strict";
import { parse, Session, State } from "../../../../mod.ts";
import { fails } from "../../../support/engine.ts";
import { playEveryWay } from "../../session/support.ts";
import { acrossSaves, moduleRules, playOn, sessionOf, story } from "./support.ts";

/** Four lines. `more` are further handlers of the scene `s`. */
const scenes = (more = "") =>
  `:$say(what) | {what} |!
scene("s", {on a: $say("a"), on b: $say("b"), on say: say, ${more || "draw: $1"}})
scene("other", {on a: $say("other a"), update: $(dt) say("other {dt}")})
switch("s")
`;
const S = scenes();

moduleRules([
  ["a signal takes arguments", `${S}signal("say", 4)\nsignal("unheard")`, ["4"]],
  ["a timer fires once", `${S}after(1, "say", "x")\nupdate(0.5)\nsay(1)\nupdate(0.5)\nupdate(9)`, [
    "1",
    "x",
  ]],
  [
    "timers fire by their time, then as they were started, and all before update",
    `${scenes('update: $(dt) say("dt {dt}")')}every(3, "b")\nevery(2, "a")\nupdate(7)`,
    ["a", "b", "a", "b", "a", "dt 7"],
  ],
  [
    "a timer that a handler starts counts from then",
    `${
      scenes('on c: $after(2, "a")')
    }after(1, "c")\nafter(4, "b")\nupdate(3.5)\nsay(time left("b"))`,
    ["a", "0.5"],
  ],
  [
    "sixty sixtieths are a second",
    `${S}after(1, "a")\nfor(:n, range(59), $update(1/60))\nsay(59)\nupdate(1/60)`,
    ["59", "a"],
  ],
  ["starting again replaces", `${S}every(1, "a")\nafter(2, "a")\nupdate(9)`, ["a"]],
  [
    "cancel tells whether it was running",
    `${S}every(1, "a")\n:r = [cancel("a"), cancel("a"), cancel("b"), time left("a")]\nupdate(5)\nsay(r)`,
    ["[true, false, false, ()]"],
  ],
  [
    "a handler may cancel what is due in the same update",
    `${
      scenes('on c: $() (say("c"); cancel("c"); cancel("a"))')
    }every(1, "c")\nafter(1, "a")\nupdate(5)`,
    ["c"],
  ],
  [
    "a suspended scene rests and hears nothing",
    `${S}after(2, "a")\nupdate(1)\npush("other")\nsignal("b")\nupdate(9)\npop!\nsay(time left("a"))`,
    ["other 9", "1"],
  ],
  [
    "each visit has its own timers, which end with it",
    `${S}after(1, "a")\npush("s")\nafter(1, "b")\nswitch("s")\nupdate(2)\npop!\nupdate(2)\nevery(1, "b")\npop all!\nsay(persist("std:scene/timers", 0))`,
    ["a", "0"],
  ],
  ...["go to", "switch", "push"].map((move) => [
    `a handler's ${move} ends the update`,
    `${
      scenes(`on c: $${move}("other"), update: $(dt) say(dt)`)
    }after(1, "c")\nevery(1, "a")\nupdate(5)\nsay(current!)`,
    ["other"],
  ]),
  [
    "the update goes on if the scene is back",
    `${scenes('on c: $() (push("other"); pop!)')}after(1, "c")\nafter(2, "a")\nupdate(5)`,
    ["a"],
  ],
  ["a file's handlers", 'scene("f", load("f.ans"))\nswitch("f")\nsignal("fire")\nupdate(1)', [
    "Ring",
  ], {
    files: {
      "f.ans":
        'load("std:scene").import all!\n:@on fire = true\n:@$enter() after(1, "ring")\n:@$on ring()\n\t| Ring',
    },
  }],
  ["a timer needs a scene", 'after(1, "a")', fails("no-scene", 1)],
  ["a timer needs a handler", `${S}after(1, "c")`, fails("unknown-signal", 5)],
  ["a period is above 0", `${S}every(0, "a")`, fails("wrong-type", 5)],
  ["a delay is a number", `${S}after(0/0, "a")`, fails("wrong-type", 5)],
  [
    "update needs a time if a timer runs",
    `${S}update!\nafter(1, "a")\nupdate(-1)`,
    fails("wrong-type", 7),
  ],
  [
    "a timer that starts itself at once is stopped",
    `${scenes('on c: $after(0, "c")')}after(0, "c")\nupdate(1)`,
    fails("limit-steps"),
    { limits: { steps: 5000 } },
  ],
]);

const GAME = `:$ring()
	| It rings.
	*| Answer
		| {time left("bang")} left.
	*| Unplug it
		cancel("ring")
:$light()
	every(2, "ring")
	after(7, "bang")
scene("room", {enter: light, on ring: ring, on bang: $| Bang. |!})
start("room")
`;
const RING = ["It rings.", "? Answer | Unplug it"];

Deno.test("a save can stand in a handler, in the middle of an update", () => {
  assert.deepEqual(
    playEveryWay({ "main.ans": `load("std:all")\n${GAME}update(9)\n| Over.` }, [1, 2]),
    [...RING, "5 left.", ...RING, "Bang.", "Over."],
  );
});

Deno.test("after an undo and an update, timers are as they were and call the new handlers", () => {
  const code = `${GAME}update(9)`;
  const session = sessionOf(code);
  session.step();
  session.step().options[1].choose();
  session.step();
  session.undo();
  const later = sessionOf(code.replace("Bang.", "Boom.").replace("after(7", "after(70"));
  assert.equal(later.restore(session.save()).outcome, "replayed");
  assert.deepEqual(playOn(later, [1, 2]).lines, [RING[1], "5 left.", ...RING, "Boom."]);
});

Deno.test("start leaves saved timers alone, running or over, and adds new ones", () => {
  const left = '| {[time left("ring"), time left("bang")]}';
  const runs = acrossSaves(
    [`${GAME}update(3)`, [2]],
    [`${GAME}${left}\nupdate(4)`],
    [`${GAME}${left}\nafter(1, "bang")\n${left}`],
  );
  assert.deepEqual(runs.slice(1), [["[(), 4]", "Bang."], ["[(), ()]", "[(), 1]"]]);
  const [, added] = acrossSaves([GAME.replace('\tafter(7, "bang")\n', "")], [GAME + left]);
  assert.deepEqual(added, ["[2, 7]"]);
});

Deno.test("a conversation has its own timers", () => {
  const code = `${GAME}*| Stay`;
  const [session, later] = [sessionOf(code), sessionOf(`// Edited.\n${code}`)];
  session.step();
  const talk = session.conversation("talk");
  talk.run(story('push("room")\nupdate(3)'));
  talk.step();
  later.restore(session.save());
  assert.deepEqual(playOn(later.conversation("talk")).lines, [RING[1], "5 left."]);
  assert.equal(later.peek('time left("bang")'), 7);
});

const TICKING = story(`:@ticks = 0
:$light()
	every(1, "tick")
	every(0.25, "blink")
scene("s", {enter: light, on tick: $() (ticks += 1), on blink: $after(0.1, "off"), on off: $1})
switch("s")
`);

/** `TIMER_FRAMES=2160000` is ten hours. */
Deno.test("a long game keeps time, and its saves do not grow", () => {
  const frames = Number(Deno.env.get("TIMER_FRAMES") ?? 12_000);
  const tick = parse('load("std:scene").update(1/60)', "tick");
  const state = new State();
  state.eval(TICKING);
  const session = new Session(`${TICKING}*| Quit`);
  session.step();
  for (const [game, saver] of [[state, state], [session.state, session]]) {
    const [early, late] = [0, 1].map(() => {
      for (let frame = 0; frame < frames / 2; frame++) game.eval(tick);
      // A session's save also has the game's latest calls, up to 2,000 of them.
      const { data } = JSON.parse(saver.save());
      assert.ok(JSON.stringify(data).length < 250_000);
      return JSON.stringify(data.persistent ?? data).length;
    });
    assert.equal(game.get("ticks"), frames / 60);
    assert.ok(late < early + 100, `${early}, then ${late}`);
  }
});
