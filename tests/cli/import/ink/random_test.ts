import assert from "node:assert/strict";
import { checked, comparisonOf, convert, hopping, sessionOf, transcript } from "./playing.ts";
import { randomStory } from "./stories.ts";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

Deno.test("random stories play as they do in inkjs, and pass check", () => {
  let lines = 0;
  for (const seed of seeds(40)) {
    const comparison = comparisonOf(randomStory(seed));
    for (const dice of [1, 2, 3]) {
      const played = comparison.play(
        dice,
        (count, turn) => turn < 12 ? (dice * 31 + turn * turn * 7) % count : undefined,
      );
      assert.equal(played.difference, undefined, `story ${seed}`);
      lines += played.lines;
    }
    const errors = checked(comparison.story.conversion).filter(({ severity }) =>
      severity === "error"
    );
    assert.deepEqual(errors, [], `story ${seed}`);
  }
  assert.ok(lines > 1000);
});

Deno.test("they play the same through a save and an update at each menu", () => {
  const answers = [2, 1, 4, 3, 1];
  for (const seed of seeds(15)) {
    const conversion = convert(randomStory(seed));
    assert.deepEqual(
      transcript(sessionOf(conversion), answers, hopping(conversion, true)),
      transcript(sessionOf(conversion), answers),
      `story ${seed}`,
    );
  }
});
