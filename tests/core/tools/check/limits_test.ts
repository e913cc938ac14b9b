import assert from "node:assert/strict";
import { checkWith } from "./support.ts";

const errorsOf = (code: string, files = {}) =>
  checkWith(code, files).filter(({ severity }) => severity === "error").map(({ code }) => code);
const times = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

Deno.test("a fault is found at the far end of a long chain", () => {
  for (const link of [" + 1", " & x", "!f", " < 2"]) {
    const code = `:x = 1\n:$f(a) a\noops${link.repeat(100_000)}`;
    assert.deepEqual(errorsOf(code), ["undefined-name"], link);
  }
  assert.deepEqual(errorsOf(`oops${"(1)".repeat(100_000)}`), ["undefined-name"]);
});

Deno.test("chains that cannot be followed are let pass", () => {
  for (const link of [" -> 1", ", 1 # 2"]) {
    assert.deepEqual(errorsOf(`1${link.repeat(50_000)}`), []);
  }
});

Deno.test("the deepest nesting is checked to the bottom", () => {
  for (const head of ["if(true)", "*| Go", ":f = $", "for(:i, [1])", "1 #"]) {
    const code = `${times(250, (n) => " ".repeat(n) + head)}\n${" ".repeat(250)}oops`;
    assert.deepEqual(errorsOf(code), ["undefined-name"], head);
  }
});

Deno.test("a long line of calls is checked to its end", () => {
  const code = `${
    times(3000, (n) => `:$scene ${n}\n\tscene ${n + 1}!`)
  }\n:$scene 3000() oops\nscene 0!`;
  assert.deepEqual(errorsOf(code), ["undefined-name"]);
});

Deno.test("calls that multiply use up a budget, and the rest is still checked", () => {
  const calls = times(60, (n) => `:$f${n}(x) [f${n + 1}([x]), f${n + 1}({a: x}), f${n + 1}($x)]`);
  assert.deepEqual(errorsOf(`${calls}\n:$f60(x) x\nf0(1)\n:$last() oops`), ["undefined-name"]);
  assert.deepEqual(errorsOf(":$w(f) f(f)\nw(w)\n:$g(x) g([x])\ng(1)\n:&a => a\na"), []);
});

Deno.test("code that runs itself twice at every level", () => {
  const blocks = `${times(100, (n) => `${" ".repeat(n)}[_, _]`)}\n${" ".repeat(100)}oops`;
  assert.deepEqual(errorsOf(blocks), ["undefined-name"]);
});

Deno.test("types that keep spreading come to rest", () => {
  const variables = times(30, (n) => `:v${n} = ()`);
  const steps = times(29, (n) => `:$step ${n}() v${n} = v${n + 1}`);
  assert.deepEqual(errorsOf(`${variables}\n${steps}\n:$last() v29 = 1\n:$use() v0 + 1`), []);
});

Deno.test("a long line of files", () => {
  const files = Object.fromEntries(
    Array.from({ length: 2000 }, (_, n) => [`${n}.ans`, n < 1999 ? `load("${n + 1}.ans")` : ""]),
  );
  assert.deepEqual(errorsOf('load("0.ans")', files), []);
});
