import assert from "node:assert/strict";
import fc from "fast-check";
import { State } from "../../../mod.ts";
import { runIn } from "../../support/engine.ts";

function family(code) {
  const root = new State();
  root.eval(code);
  return [root, root.branch(), root.branch()];
}

Deno.test("a change is private until it is merged, and reads go through until then", () => {
  const [root, a, b] = family(":@x = 0\n:@y = 0");
  a.eval("x = 1");
  b.eval("x = 2; y = 2");
  b.merge();
  assert.deepEqual([a.eval("[x, y]"), root.eval("[x, y]")], [[1, 2], [2, 2]]);
  a.merge();
  assert.deepEqual(b.eval("[x, y]"), [1, 2]);
});

Deno.test("captured variables, definitions, translations and grouping are private too", () => {
  const [, a, b] = family(":n = 0\n:@$count() (n += 1; n)");
  a.eval('count!; count.:own = 1; :@made = 1; %"a" -> "b"; group text by tag("k")');
  const look = '[count!, count!defined("own"), defined("made"), %"a"]';
  const groups = () => runIn(b, "1 # |a|!\nk: 1 # |b|!").events.length - 1;
  assert.deepEqual([b.branch().eval(look), groups()], [[1, false, false, "a"], 1]);
  a.merge();
  assert.deepEqual([b.eval(look), groups()], [[2, true, true, "b"], 2]);
});

Deno.test("what a branch made and merged is private again when it changes it", () => {
  const [root, a] = family("");
  a.eval(":@bag = *[1]");
  a.merge();
  a.eval("bag!insert(2)");
  assert.deepEqual([root.eval("bag"), a.eval("bag")], [[1], [1, 2]]);
});

Deno.test("a lookup in one branch does not undo a definition made meanwhile", () => {
  const [root, a] = family("");
  a.eval(":pi = 0\n_\n\tabs = abs");
  root.define("abs", 5);
  a.merge();
  assert.equal(root.eval("abs"), 5);
});

Deno.test("an iterator's position follows branches", () => {
  const [, a, b] = family(":@take = iter[1, 2, 3]");
  assert.deepEqual([a.eval("[take!, take!]"), b.eval("take!")], [[1, 2], 1]);
});

Deno.test("neither the end of a script nor a merge moves the buffer", () => {
  const [root, a] = family(":@x = 0");
  runIn(a, "x = 1");
  assert.equal(root.eval("x"), 0);
  a.eval("| waiting");
  a.merge();
  assert.deepEqual([runIn(root, "").lines, runIn(a, "").lines], [[], ["waiting"]]);
});

Deno.test("branches behave like a tree of overlays", () => {
  const UNITS = {
    variable: { start: 0, read: "v", write: (n) => [`v = ${n}`, () => n] },
    captured: { start: 0, read: "get!", write: (n) => [`set(${n})`, () => n] },
    list: { start: [], read: "l", write: (n) => [`l!insert(${n})`, (old) => [...old, n]] },
    table: {
      start: {},
      read: "t",
      write: (n) => [`t("k${n % 3}") = ${n}`, (old) => ({ ...old, [`k${n % 3}`]: n })],
    },
    key: {
      start: null,
      read: 'persist("p", ())',
      write: (n) => n % 4 ? [`persist("p") = ${n}`, () => n] : ['persist("p") = ()', () => null],
    },
    translation: { start: "w", read: '%"w"', write: (n) => [`%"w" -> "${n}"`, () => `${n}`] },
  };
  const action = fc.tuple(
    fc.constantFrom("branch", "merge", "merge", "fresh list", ...Object.keys(UNITS)),
    fc.nat(99),
    fc.nat(99),
  );
  const sees = (node, unit) => unit in node.own ? node.own[unit] : sees(node.parent, unit);
  fc.assert(
    fc.property(fc.array(action, { maxLength: 40, size: "max" }), (actions) => {
      const [root] = family(
        ":@v = 0\n:c = 0\n:@$get() c\n:@$set(n) c = n\n:@l = *[]\n:@t = *{}\n:@holder = *[]",
      );
      const own = Object.fromEntries(
        Object.entries(UNITS).map(([unit, { start }]) => [unit, start]),
      );
      const nodes = [{ state: root, parent: null, own: { ...own, holder: "0", "list 0": [] } }];
      let lists = 0;
      for (const [kind, which, n] of actions) {
        const node = nodes[which % nodes.length];
        if (kind === "branch") {
          nodes.push({ state: node.state.branch(), parent: node, own: {} });
        } else if (kind === "merge") {
          node.state.merge();
          if (node.parent) [node.parent.own, node.own] = [{ ...node.parent.own, ...node.own }, {}];
        } else if (kind === "fresh list") {
          // A list that a branch makes is changed in place until it is merged.
          if (n % 2) {
            node.state.eval("holder = *[]");
            Object.assign(node.own, { holder: `${++lists}`, [`list ${lists}`]: [] });
          }
          const unit = `list ${sees(node, "holder")}`;
          node.state.eval(`holder!insert(${n})`);
          node.own[unit] = [...sees(node, unit), n];
        } else {
          const [code, change] = UNITS[kind].write(n);
          node.state.eval(code);
          node.own[kind] = change(sees(node, kind));
        }
        for (const each of nodes) {
          const expected = [...Object.keys(UNITS), `list ${sees(each, "holder")}`].map((unit) =>
            sees(each, unit)
          );
          assert.deepEqual(
            each.state.eval(`[${Object.values(UNITS).map(({ read }) => read)}, holder]`),
            expected,
          );
        }
      }
    }),
    { seed: 5, numRuns: 150 },
  );
});
