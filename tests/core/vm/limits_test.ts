import assert from "node:assert/strict";
import { defaultLimits, State } from "../../../mod.ts";
import { runIn } from "../../support/engine.ts";

function outcome(code, limits, setup) {
  const state = new State({ limits, load: (path) => path === "0" ? "" : `load("${path - 1}")` });
  setup?.(state);
  const { error } = runIn(state, code);
  if (error !== undefined) assert.ok(error.line > 0, "the error has a place");
  return error?.code ?? "fine";
}

function atAndOver(name, limits, code, bound) {
  Deno.test(`${name}: at the limit and just over`, () => {
    const slug = Object.keys(limits)[0].replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`);
    assert.deepEqual([outcome(code(bound), limits), outcome(code(bound + 1), limits)], [
      "fine",
      `limit-${slug}`,
    ]);
  });
}

const recurse = (n) => `:$down(n)\n\tif(n > 1)\n\t\tdown(n - 1)\ndown(${n})`;
const nest = (name, n) => `:${name} = 0\nfor(:i, range(${n}), $${name} = [${name}])\n`;

atAndOver("call depth", { callDepth: 100 }, recurse, 100);
atAndOver(
  "the default call depth",
  { callDepth: defaultLimits.callDepth },
  recurse,
  defaultLimits.callDepth,
);
atAndOver("steps", { steps: 50 }, (n) => "abs(1)\n".repeat(n), 50);
atAndOver("buffered lines", { bufferedEvents: 10 }, (n) => "| a\n".repeat(n), 10);
atAndOver("buffered options", { bufferedEvents: 10 }, (n) => "*| a\n".repeat(n), 10);
atAndOver("a joined string", { valueSize: 10 }, (n) => `"a" + "${"b".repeat(n - 1)}"`, 10);
atAndOver("an interpolated string", { valueSize: 10 }, (n) => `"{1}${"b".repeat(n - 1)}"`, 10);
atAndOver("a line", { valueSize: 10 }, (n) => `|{1}${"b".repeat(n - 1)}`, 10);
atAndOver("a list", { valueSize: 10 }, (n) => `:l = *[]\nfor(:i, range(${n}), $l!insert(i))`, 10);
atAndOver("a table", { valueSize: 10 }, (n) => `:t = *{}\nfor(:i, range(${n}), $t(i) = i)`, 10);
atAndOver("load depth", { loadDepth: 5 }, (n) => `load("${n - 1}")`, 5);
atAndOver("formatting a deep value", { nestingDepth: 20 }, (n) => `${nest("a", n)}"{a}"`, 20);
atAndOver(
  "comparing deep values",
  { nestingDepth: 20 },
  (n) => `${nest("a", n)}${nest("b", n)}a == b`,
  20,
);
atAndOver("a deep key", { nestingDepth: 20 }, (n) => `${nest("a", n)}{(a): 1}!has(a)`, 20);

Deno.test("converting a deep value: at the limit and just over", () => {
  const convert = (n) =>
    outcome(
      `${nest("a", n)}take(a)`,
      { nestingDepth: 20 },
      (state) => state.define("take", "(x)", () => {}),
    );
  assert.deepEqual([convert(20), convert(21)], ["fine", "limit-nesting-depth"]);
});

Deno.test("the size of a save: at the limit and just over", () => {
  const withLimit = (saveSize) => {
    const state = new State({ limits: { saveSize } });
    state.eval('persist("k") = "v"');
    return state;
  };
  const save = withLimit(1000).save();
  assert.equal(withLimit(save.length).save(), save);
  withLimit(save.length).load(save);
  for (const use of [(state) => state.save(), (state) => state.load(save)]) {
    assert.throws(
      () => use(withLimit(save.length - 1)),
      ({ diagnostic }) => diagnostic.code === "limit-save-size",
    );
  }
});

Deno.test("making values and printing cost steps, though they are no calls or single ones", () => {
  for (const line of ["[1]", "{a: 1}", "$1", "print(1)"]) {
    assert.equal(outcome(`${line}\n`.repeat(40), { steps: 30 }), "limit-steps", line);
  }
  assert.equal(outcome("print(1)\nprint(1)", { steps: 60 }), "limit-steps");
});

Deno.test("each event gives a story its steps again", () => {
  assert.equal(outcome("for(:i, range(500))\n\t| a\n\t---", { steps: 50 }), "fine");
});

Deno.test("whatever runs away is stopped", () => {
  const doubled = (name) => `:${name} = 0\nfor(:i, range(100), $${name} = [${name}, ${name}])\n`;
  const limits = { steps: 100_000, valueSize: 100_000, callDepth: 1000 };
  const runaways = {
    "while($true, $1)": "limit-steps",
    "while(rand, rand)": "limit-steps",
    "for(:i, range(1, 1, 0), rand)": "limit-steps",
    ":$f() f!\nf!": "limit-call-depth",
    ":&a => a\na": "limit-call-depth",
    ":$(a::is string) & b; 0\n:$f(x::($(y) f(y))) 1\nf(1)": "limit-call-depth",
    ':$format(n::is number) "{n}"\n"{1}"': "limit-call-depth",
    ':s = "ab"\nwhile($true, $s += s)': "limit-value-size",
    ":t = |ab|\nwhile($true, $t += t)": "limit-value-size",
    [`${doubled("a")}"{a}"`]: "limit-steps",
    [`${doubled("a")}hash(a)`]: "limit-steps",
    [`${doubled("a")}${doubled("b")}a == b`]: "limit-steps",
  };
  for (const [code, expected] of Object.entries(runaways)) {
    assert.equal(outcome(code, limits), expected, code);
  }
});

Deno.test("with the limits raised, JavaScript's own still give a located error", () => {
  const limits = { nestingDepth: 1e9, valueSize: Infinity, steps: Infinity };
  assert.equal(outcome(`${nest("a", 200_000)}hash(a)`, limits), "limit-nesting-depth");
  assert.equal(outcome(':s = "ab"\nwhile($true, $s += s)', limits), "limit-value-size");
});

Deno.test("a result or tag beyond the limits still reaches the host", () => {
  const state = new State();
  state.run(`${nest("a", 5000)}k: a # |x|!\na`);
  assert.deepEqual([String(state.step().lines[0].parts[0].tags.k), state.step().value.type], [
    "…",
    "tuple",
  ]);
});
