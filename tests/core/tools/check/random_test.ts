import assert from "node:assert/strict";
import { falseErrors, randomStory } from "./random_stories.ts";

Deno.test("no line of a random story is called an error, or unreachable, and then runs", () => {
  let linesRun = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const { code, ran, errors } = falseErrors(randomStory(seed * 7919));
    assert.deepEqual(errors, [], code);
    linesRun += ran;
  }
  assert.ok(linesRun > 3000);
});
