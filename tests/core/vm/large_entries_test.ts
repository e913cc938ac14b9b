import assert from "node:assert/strict";
import fc from "fast-check";
import { State } from "../../../mod.ts";
import { LargeEntries } from "../../../core/vm/values/large_entries.ts";
import { Pair } from "../../../core/vm/values/value.ts";

const edge = "x".repeat(60);
/** The long ones all have one hash. */
const KEYS = [null, true, false, NaN, Infinity, 0, "", "0"].concat(
  Array.from({ length: 150 }, (_, n) => [n + 1, n / 7 - 30, `key ${n}`, edge + (n + 100) + edge])
    .flat(),
);

Deno.test("large entries and their copies do what maps do", () => {
  const step = fc.record({
    verb: fc.constantFrom("set", "set", "rename", "delete", "copy"),
    copy: fc.nat(),
    from: fc.nat(KEYS.length),
    count: fc.nat(KEYS.length),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
      const twins = [[new LargeEntries(), new Map()]];
      steps.forEach(({ verb, copy, from, count }, value) => {
        const both = twins[copy % twins.length];
        if (verb === "copy") return twins.push([both[0].copy(), new Map(both[1])]);
        for (const key of KEYS.slice(from, from + count)) {
          const entry = new Pair(verb === "rename" ? `name ${value}` : key, value);
          for (const each of both) verb === "delete" ? each.delete(key) : each.set(key, entry);
        }
      });
      for (const [large, map] of twins) {
        assert.equal(large.size, map.size);
        assert.deepEqual([...large], [...map]);
        assert.deepEqual(large.names(), [...map.values()].map(({ name }) => name));
        assert.deepEqual(KEYS.map((key) => large.get(key)), KEYS.map((key) => map.get(key)));
      }
    }),
    { numRuns: 60 },
  );
});

Deno.test("a branch's changes to a large table stay its own until it merges", () => {
  const game = new State();
  game.eval(":@t = *{}\nfor(:i, range(1000))\n\tt([i]) = i");
  const [branch, other] = [game.branch(), game.branch()];
  const look = "[t([1], 0), t([2]), t(#new, 0)]";
  branch.eval("t([1]) = ()\nt([2]) = 20\nt(#new) = 3");
  assert.deepEqual([other.eval(look), branch.eval(look)], [[1, 2, 0], [0, 20, 3]]);
  branch.merge();
  assert.deepEqual(other.eval(look), [0, 20, 3]);
});
