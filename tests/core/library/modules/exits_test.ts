import assert from "node:assert/strict";
import { check } from "../../../../mod.ts";
import { fails } from "../../../support/engine.ts";
import { moduleRules } from "./support.ts";

moduleRules([
  [
    "go back leaves a pushed scene from inside a function, and calls the handlers",
    ':$bolt() go back!\nscene("b")\n\tbolt!\n\t| Never.\nscene("a")\n\tpush("b")\n\t| Back in {current!}.\nstart("a")',
    ["Back in a."],
  ],
  ["go back needs a scene below", 'scene("a")\n\tgo back!\nstart("a")', fails("no-scene", 2)],
  [
    "end story leaves every scene, and what follows start still runs",
    'scene("b")\n\tend story!\n\t| Never.\nscene("a")\n\tpush("b")\n\t| Nor this.\nstart("a")\n| {stack!}',
    ["[]"],
  ],
  [
    "a label counts its visits, for its own scene and for others",
    `scene("a")
	#top!visit
	if(label visits("top") < 3)
		jump to("top")
	go to("b")
scene("b")
	| {label visits("a", "top")} {visits("a")}
start("a")`,
    ["3 1"],
  ],
  [
    "a label that is not there has no visits",
    'scene("a")\n\tlabel visits("top")\nstart("a")',
    fails("unknown-label", 2),
  ],
]);

Deno.test("check knows a misspelt label whose visits are asked for", () => {
  const story = 'load("std:all")\nscene("a")\n\t#top!visit\n\t| {label visits("tpo")}\nstart("a")';
  assert.deepEqual(check(story).map(({ code }) => code), ["unknown-label"]);
});
