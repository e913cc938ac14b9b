import assert from "node:assert/strict";
import fc from "fast-check";
import { Session, State } from "../../../mod.ts";
import { LargeEntries, LargeKeys } from "../../../core/vm/values/large_entries.ts";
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
        assert.deepEqual(new LargeKeys(large).items, [...map.values()].map(({ name }) => name));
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

Deno.test("a very large table keeps its string keys apart, in order", () => {
  const keys = Array.from({ length: 20_000 }, (_, n) => n === 19_000 ? n : `clé ${n}`);
  const large = new LargeEntries();
  keys.forEach((key, n) => large.set(key, new Pair(key, n)));
  assert.deepEqual(keys.map((key) => large.get(key).value), [...keys.keys()]);
  assert.deepEqual(new LargeKeys(large).items, keys);
});

Deno.test("a loop over a large table goes through the keys that it had, also after a save", () => {
  const story = ":t = *{}\nfor(:i, range(300))\n\tt(i * 2) = i\nt(2) = ()\n" +
    "for(:key, t)\n\tt(key + 2) = ()\n\t| {key}\n\t---";
  const [session, other] = [new Session(story), new Session(story)];
  const line = (from) => from.step().lines[0].text;
  assert.deepEqual([line(session), line(session)], ["4", "6"]);
  other.restore(session.save());
  assert.deepEqual([line(session), line(other)], ["8", "8"]);
});
