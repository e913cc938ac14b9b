import assert from "node:assert/strict";
import fc from "fast-check";
import { inside } from "../../../core/api/state.ts";
import { State } from "../../../mod.ts";
import { transcript } from "../../../scripts/fuzz/transcript.ts";

const oneOf = (...items) => fc.constantFrom(...items);

/** A tame program has only numbers and defined names, so that its calls are not given up. */
function bodies(isTame) {
  const wild = isTame ? 0 : 1;
  const names = oneOf("a", "b", "a", "b", "x", "y", "outer", "1", "2", "0.5");
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 2 },
      { weight: 12, arbitrary: names },
      {
        weight: wild,
        arbitrary: oneOf(
          "()",
          '"s"',
          "false",
          "twice",
          "missing",
          "return(a)",
          "count(a)",
          "(a == b)",
        ),
      },
      {
        weight: 8,
        arbitrary: fc.tuple(tie("expression"), oneOf(..."+-*/%&|"), tie("expression"))
          .map((parts) => `(${parts.join(" ")})`),
      },
      {
        weight: 2,
        arbitrary: fc.tuple(
          oneOf("floor", "-", "twice", "kind", "down", "count"),
          tie("expression"),
        )
          .map(([name, argument]) => `${name}(${argument})`),
      },
    ),
  }));
  const test = fc.tuple(
    oneOf("", "", "!"),
    expression,
    oneOf("<", "<=", ">", "==", "!="),
    expression,
  )
    .map(([not, ...parts]) => `${not}(${parts.join(" ")})`);
  const starts = [
    "",
    "a = ",
    "a += ",
    "b += ",
    "b = 1; ",
    "outer += ",
    ...isTame ? [] : [":y = ", "x = ", ":a = "],
  ];
  const line = fc.tuple(oneOf(...starts), expression).map((parts) => [parts.join("")]);
  const { block } = fc.letrec((tie) => ({
    block: fc.tuple(
      fc.array(tie("lines"), { minLength: 1, maxLength: 4, size: "max" }),
      oneOf([], [], [":x = a * 3", "b += x"], ["return(a - b)"]),
    ).map(([lines, last]) => [...lines.flat(), ...last]),
    lines: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      line,
      tie("condition"),
      tie("condition"),
    ),
    condition: fc.tuple(oneOf("if(?)", "if(?)", "else if(?)", "else!"), test, tie("block"))
      .map(([head, code, lines]) => [head.replace("?", code), ...lines.map((line) => `\t${line}`)]),
  }));
  return block.map((lines) => [...lines, "a * 100 + b + x"]);
}

const HELPERS = `:outer = 3
:x = 7
:&y => outer + 1
:calls = 0
:$twice(n) n * 2
:$kind(n::is number) 1
:$kind(n::is string) 2
:$count(n) (calls += 1; n)
:$down(n::is number)
	if(0 < n < 4)
		return(down(n - 1) + 1)
	0
`;

const MIDWAY = [
  "outer = 5",
  "f.:outer = 9",
  "f.:x = 2",
  "twice = $(n) n",
  "_-_ = $(a, b) 4",
  "if = $(c) 6",
];

Deno.test("a function that only calculates gives the same, however often it is called", () => {
  let finished = 0;
  fc.assert(
    fc.property(fc.oneof(bodies(true), bodies(false)), oneOf(...MIDWAY), (lines, change) => {
      const calls = "for(:i, range(-6, 8))\n\tseen!insert(f(i, 2 - i))\n";
      const code = `${HELPERS}:$f(a, b)\n\t${lines.join("\n\t")}\n:seen = *[]\n` +
        `${calls}${change}\n${calls}[seen, calls, x, outer]`;
      const [fast, general] = [true, false].map((fastPaths) => transcript(code, fastPaths));
      fc.pre(fast !== null && general !== null);
      assert.deepEqual(fast, general);
      if (fast.at(-1).startsWith("return")) finished++;
    }),
    { seed: 5, numRuns: 600 },
  );
  assert.ok(finished > 200, `only ${finished} programs ran to their end`);
});

const FIBONACCI = ":$fib(n)\n\tif(n < 2)\n\t\treturn(n)\n\tfib(n - 1) + fib(n - 2)\n";

function ending(code, options) {
  const state = new State(options);
  state.run(code);
  const event = state.step();
  return event.type === "error" ? event.error : event.value;
}

Deno.test("it is calculated without the machine, in as many steps as with it", () => {
  const spent = [null, () => {}].map((trace) => {
    const state = new State({ trace });
    state.run(`${FIBONACCI}fib(15)`);
    const vm = inside.script(state);
    assert.equal(inside.advance(state, Infinity).result, 610);
    assert.equal(vm.calculator === null, trace !== null);
    return vm.meter.limits.steps - vm.meter.fuel;
  });
  assert.equal(spent[0], spent[1]);
});

Deno.test("it keeps to the limits and to a budget", () => {
  assert.equal(ending(`${FIBONACCI}fib(25)`, { limits: { steps: 5000 } }).code, "limit-steps");
  const warm = `${FIBONACCI}for(:i, range(20))\n\tfib(2)\n`;
  assert.equal(ending(`${warm}fib(10)`, { limits: { callDepth: 10 } }), 55);
  assert.equal(ending(`${warm}fib(11)`, { limits: { callDepth: 10 } }).code, "limit-call-depth");

  const state = new State();
  state.run(`${FIBONACCI}fib(20)`);
  let [event, turns] = [undefined, 0];
  for (; event === undefined; turns++) event = state.step(1000);
  assert.equal(event.value, 6765);
  assert.equal(turns, 22);
});

Deno.test("a deep recursion and a late error are left to the machine", () => {
  const sum = ":$sum(n, last)\n\tif(n == 0)\n\t\treturn(0 + last)\n\tn + sum(n - 1, last)\n";
  assert.equal(ending(`${sum}sum(20000, 0)`), 200_010_000);
  const [fast, general] = [true, false].map((fastPaths) =>
    ending(`${sum}sum(20, "a")`, { fastPaths })
  );
  assert.deepEqual([fast.line, fast.stack], [3, general.stack]);
});

Deno.test("a call that is given up has assigned nothing", () => {
  const code = ":total = 0\n:$add(n)\n\ttotal += n\n\tif(n == 12)\n\t\trand!\n" +
    "for(:i, range(15))\n\tadd(i)\ntotal";
  assert.equal(ending(code), 120);
});
