import assert from "node:assert/strict";
import fc from "fast-check";
import { fromBase85, toBase85 } from "../../web/base85.ts";

Deno.test("any bytes come back from base 85, which has no `<`", () => {
  const edges = [0, 255].flatMap((byte) =>
    [0, 1, 2, 3, 4, 5].map((length) => [new Uint8Array(length).fill(byte)])
  );
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      assert.match(toBase85(bytes), /^[(-;=-}]*$/);
      assert.deepEqual([...fromBase85(toBase85(bytes))], [...bytes]);
    }),
    { examples: edges },
  );
});
