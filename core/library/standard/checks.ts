/** The standard checks, such as `is number`, which the library's own parameter lists also name. */
import { equals } from "../../vm/values/equality.ts";
import type { Native } from "../../vm/values/functions.ts";
import { isTruthy, Quote, Tuple, Typed, typeOf, type Value } from "../../vm/values/value.ts";
import type { Machine } from "../../vm/machine.ts";
import { family, madeNative, namedChecks, native } from "./native.ts";

type Test = (value: Value, vm: Machine) => boolean;

function withTest(
  test: Test,
  make: (body: (args: [Value], vm: Machine) => boolean) => Native,
): Native {
  const made = make(([value], vm) => test(value, vm));
  made.test = test;
  return made;
}

function check(name: string, parameter: string, test: Test): Native {
  const made = withTest(test, (body) => native(name, `(${parameter})`, body));
  namedChecks.set(name, made);
  return made;
}

function typeCheck(type: string): Native {
  const made = check(`is ${type}`, "x", (value) => typeOf(value) === type);
  made.typeName = type;
  return made;
}

function ofKind(made: Native): Native {
  made.testsKind = true;
  return made;
}

const KINDS = [
  "nil",
  "boolean",
  "number",
  "string",
  "anchor",
  "symbol",
  "pair",
  "text",
  "list",
  "struct",
  "table",
  "function",
  "overload",
  "environment",
];

const isType = family("is", (type: Value) =>
  withTest(
    (value, vm) => equals(typeOf(value), type, vm.meter),
    (body) => madeNative(typeof type === "string" ? `is("${type}")` : "is(…)", "(x)", body),
  ));

const isEqual = family(
  "is equal",
  (expected: Value) =>
    withTest(
      (value, vm) => equals(expected, value, vm.meter),
      (body) => madeNative("is equal(…)", "(y)", body),
    ),
);

const QUOTED_KINDS: Readonly<Record<string, string>> = {
  name: "identifier",
  symbol: "symbol",
  tuple: "tuple",
};

/** It has no direct test, since anything but a quote is an error rather than a mismatch. */
const isQuoted = family("is quoted", (kind: Value) =>
  madeNative(
    `is quoted("${typeof kind === "string" ? kind : "…"}")`,
    "(quote::is quote)",
    ([{ code }]: [Quote]) => QUOTED_KINDS[code.node.kind] === kind,
  ));

for (
  const made of [
    isType("quote"),
    ...Object.values(QUOTED_KINDS).map((kind) => isQuoted(kind)),
  ]
) {
  namedChecks.set(made.name, ofKind(made));
}

export const CONSTANT: Native = check("constant", "exp", () => false);

export const CHECKS: readonly Native[] = [
  ...KINDS.map((kind) => ofKind(typeCheck(kind))),
  ofKind(
    check("is sequence", "x", (value) => typeOf(value) === "tuple" || typeOf(value) === "list"),
  ),
  ofKind(check("is map", "x", (value) => typeOf(value) === "struct" || typeOf(value) === "table")),
  typeCheck("range"),
  typeCheck("script"),
  check("is tuple", "exp", (value) => value instanceof Tuple),
  check("is quote", "exp", (value) => value instanceof Quote),
  check("is typed", "value", (value) => value instanceof Typed),
  check("is true", "x", isTruthy),
  check("is false", "x", (value) => !isTruthy(value)),
  CONSTANT,
  native("is", "(t)", ([type]: [Value]) => isType(type)),
  native("is equal", "(x)", ([expected]: [Value]) => isEqual(expected)),
  native("is quoted", "(type)", ([kind]: [Value]) => isQuoted(kind)),
];
