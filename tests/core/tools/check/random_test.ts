import assert from "node:assert/strict";
import { falseErrors } from "./random_play.ts";
import {
  containerStory,
  dataStory,
  lateStory,
  mixedStory,
  numberStory,
  overloadStory,
} from "./random_stories.ts";
import { checkWith } from "./support.ts";

const seeds = Array.from({ length: 300 }, (_, n) => (n + 1) * 7919);

for (const make of [mixedStory, overloadStory, lateStory, containerStory, dataStory]) {
  Deno.test(`${make.name}: no line is called an error, or unreachable, and then runs`, () => {
    let linesRun = 0;
    for (const seed of seeds) {
      const { code, ran, errors } = falseErrors(make(seed));
      assert.deepEqual(errors, [], code);
      linesRun += ran;
    }
    assert.ok(linesRun > 3000);
  });
}

Deno.test("numberStory: no type is invented, even in a branch that is never taken", () => {
  for (const code of seeds.map(numberStory)) {
    const found = checkWith(code, { "m.ans": "" });
    assert.deepEqual(found.filter(({ severity }) => severity === "error"), [], code);
  }
});
