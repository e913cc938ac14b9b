/** Arithmetic, comparisons, rounding and random numbers. */
import { Fault } from "../../diagnostics/fault.ts";
import { describe } from "../../vm/values/describe.ts";
import type { Native } from "../../vm/values/functions.ts";
import type { Value } from "../../vm/values/value.ts";
import { native } from "./native.ts";
import { power } from "./power.ts";

function unary(name: string, parameter: string, compute: (x: number) => number): Native {
  return native(name, `(${parameter}::is number)`, ([x]: [number]) => compute(x));
}

function binary(
  name: string,
  compute: (a: number, b: number) => Value,
  [first, second] = ["a", "b"],
): Native {
  return native(
    name,
    `(${first}::is number, ${second}::is number)`,
    ([a, b]: [number, number]) => compute(a, b),
  );
}

/** It gives its right side, and passes `false` on, which is what makes `1 < x < 5` work. */
function comparison(name: string, holds: (a: number, b: number) => boolean): Native[] {
  return [
    binary(name, (a, b) => holds(a, b) && b),
    native(name, "(a::is false, b::is number)", () => false),
  ];
}

const withoutNegativeZero = (n: number): number => n + 0;

function round(x: number, increment: number): number {
  const n = x / increment;
  return withoutNegativeZero((n >= 0 ? Math.floor(n + 0.5) : Math.ceil(n - 0.5)) * increment);
}

const ARITHMETIC: readonly Native[] = [
  binary("_+_", (a, b) => a + b),
  binary("_-_", (a, b) => a - b),
  binary("_*_", (a, b) => a * b),
  binary("_/_", (a, b) => a / b),
  binary("_%_", (a, b) => a - Math.floor(a / b) * b),
  binary("_^_", power),
  unary("-_", "a", (a) => -a),
  unary("+_", "a", (a) => a),
  ...comparison("_<_", (a, b) => a < b),
  ...comparison("_<=_", (a, b) => a <= b),
  ...comparison("_>_", (a, b) => a > b),
  ...comparison("_>=_", (a, b) => a >= b),
  binary("div", (a, b) => withoutNegativeZero(Math.trunc(a / b))),
  unary("floor", "x", (x) => withoutNegativeZero(Math.floor(x))),
  unary("ceil", "x", (x) => withoutNegativeZero(Math.ceil(x))),
  native("round", "(x::is number, increment=1)", ([x, increment = 1]: [number, Value?], vm) => {
    if (typeof increment === "number") return round(x, increment);
    throw new Fault(
      "wrong-type",
      `\`round\` needs a number as increment, not ${describe(increment, vm.branch)}.`,
    );
  }),
  ...(["sqrt", "abs", "exp", "log", "cos", "sin", "tan", "acos", "asin", "atan"] as const)
    .map((name) => unary(name, "x", Math[name])),
  unary("deg", "x", (x) => x * (180 / Math.PI)),
  unary("rad", "x", (x) => x * (Math.PI / 180)),
  binary("log", (x, base) => Math.log2(x) * (1 / Math.log2(base)), ["x", "base"]),
  binary("atan", Math.atan2, ["y", "x"]),
];
for (const member of ARITHMETIC) member.onlyCalculates = true;

export const NUMBERS: readonly Native[] = [
  ...ARITHMETIC,
  native("rand", "()", (_, vm) => vm.runtime.services.random()),
  native("rand", "(max::is number)", ([max]: [number], vm) => vm.runtime.services.random(1, max)),
  native(
    "rand",
    "(min::is number, max::is number)",
    ([min, max]: [number, number], vm) => vm.runtime.services.random(min, max),
  ),
];
