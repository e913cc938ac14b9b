import assert from "node:assert/strict";
import { check } from "../../../../mod.ts";
import { open, play, playEveryWay, restored, saveAfter } from "../../session/support.ts";

const storyOf = (code) => `load("std:all")\n${code}\nstart("a")`;

const KNOCKING = `scene("a")
	| A door.
	:knocks = 0
	#door
	:said = "Knock {knocks}"
	*| {said}
		knocks += 1
		jump to("door")
	*| Give up
		jump to("end")
	| Never shown.
	#end
	| {knocks} knocks, {visits("a")} visit, {said}.`;

for (
  const [name, code, answers, shown, errors = []] of [
    ["goes back or on, and keeps the scene's variables", KNOCKING, [1, 1, 2], [
      "A door.",
      "? Knock 0 | Give up",
      "? Knock 1 | Give up",
      "? Knock 2 | Give up",
      "2 knocks, 1 visit, Knock 2.",
    ]],
    [
      "works from a menu that ends its scene, and from a function",
      ':$again() jump to("top")\nscene("a")\n\t:n = 0\n\t#top\n\tn += 1\n\t*| {n}\n\t\tagain!',
      [1, 1],
      ["? 1", "? 2", "? 3"],
    ],
    [
      "keeps parameters, and returns to the scene that pushed",
      'scene("b", $(n) _)\n\t#top\n\t| {n}\n\t---\n\tn -= 1\n\tif(n > 0)\n\t\tjump to("top")\n\tpop!\nscene("a")\n\tpush("b", 2)\n\t| Back in {current!}.',
      [],
      ["2", "1", "Back in a."],
    ],
    [
      "enters a condition that holds its label",
      'scene("a")\n\tjump to("in")\n\tif(false)\n\t\t| No.\n\t\t#in\n\t\t| In.\n\t| Out.',
      [],
      ["In.", "Out."],
    ],
    [
      "enters another scene at its label",
      'scene("b")\n\t| Front.\n\t#back\n\t| Back, {stack!}.\n\t*| Stay\n\t\tgo to("b")\nscene("a")\n\t*| Go\n\tjump to("b", "back")',
      [1, 1],
      ["? Go", 'Back, ["b"].', "? Stay", "Front.", 'Back, ["b"].', "? Stay"],
    ],
    ["names a label that is missing", 'scene("a")\n\t#top\n\tjump to("tpo")', [], [
      "unknown-label: There is no label named `tpo`.",
    ], ["unknown-label"]],
    [
      "names one that another scene lacks",
      'scene("b")\n\t| B\nscene("a")\n\tjump to("b", "x")',
      [],
      [
        "unknown-label: There is no label named `x`.",
      ],
      ["unknown-label"],
    ],
    ["refuses an anchor", 'scene("a")\n\tjump to(#end)\n\t#end', [], [
      "wrong-type: Here, `#end` would be a second label of that name.",
    ], ["wrong-type"]],
  ]
) {
  Deno.test(`jump to ${name}`, () => {
    assert.deepEqual(playEveryWay({ "main.ans": storyOf(code) }, answers), shown);
    const found = check(storyOf(code)).filter(({ severity }) => severity === "error");
    assert.deepEqual(found.map(({ code }) => code), errors);
  });
}

Deno.test("jump to needs a scene", () => {
  assert.deepEqual(play(open('load("std:all")\n#top\njump to("top")')), ["error no-scene"]);
});

Deno.test("many jumps take no more stack, and no larger save", () => {
  const sizes = [10, 20_000].map((count) => {
    const code =
      `scene("a")\n\t:n = 0\n\t#top\n\tn += 1\n\tif(n < ${count})\n\t\tjump to("top")\n\t*| {n}`;
    const session = open(storyOf(code));
    assert.deepEqual(play(session), [`? ${count}`]);
    return session.save().length;
  });
  assert.ok(sizes[1] < sizes[0] + 100, `${sizes}`);
});

Deno.test("a player who has jumped keeps the scene's variables through an update", () => {
  const save = saveAfter(storyOf(KNOCKING), [1, 1]);
  const edited = KNOCKING.replace(":knocks", ":luck = 7\n\t:knocks").replace("{said}.", "{luck}.");
  const { session } = restored(storyOf(edited), save);
  assert.deepEqual(play(session, 1, 2).slice(1), [
    "? Knock 3 | Give up",
    "3 knocks, 1 visit, 7.",
    "return",
  ]);
});
