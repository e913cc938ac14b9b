import assert from "node:assert/strict";
import fc from "fast-check";
import { programs } from "../../../scripts/fuzz/programs.ts";
import { transcript } from "../../../scripts/fuzz/transcript.ts";

Deno.test("generated programs give the same transcript with the fast paths on and off", () => {
  const runs = 1000;
  let finished = 0;
  fc.assert(
    fc.property(programs, (code) => {
      const [fast, general] = [true, false].map((fastPaths) => transcript(code, fastPaths));
      // The two count steps and calls differently, so a runaway program stops at different places.
      fc.pre(fast !== null && general !== null);
      assert.deepEqual(fast, general);
      if (fast.at(-1).startsWith("return")) finished++;
    }),
    { seed: 11, numRuns: runs },
  );
  assert.ok(finished > runs / 3, `only ${finished} programs ran to their end`);
});
