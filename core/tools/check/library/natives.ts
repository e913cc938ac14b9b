/** Making native functions from their signatures, and the library's checks. */
import type { FunctionNode, Node } from "../../../syntax/ast.ts";
import { calledName, literalString } from "../../../syntax/forms.ts";
import { readParameterList } from "../../../syntax/parameters.ts";
import { functionType, type Native, type Rule, type Test } from "../callable.ts";
import {
  BOOLEAN,
  detailed,
  FALSE,
  isVague,
  type Kind,
  mapShapes,
  NEVER,
  NIL,
  NUMBER,
  only,
  plain,
  type Shape,
  truth,
  truthiness,
  type Type,
  typeName,
  union,
  unionOf,
  UNKNOWN,
} from "../types.ts";

const NAMED_KINDS = [
  "nil number string anchor symbol pair text list struct table",
  "function overload environment range script tuple quote",
].join(" ").split(" ") as Exclude<Kind, "boolean" | "typed" | "return">[];

/** The values whose `type` is `name`. */
export function typeNamed(name: string, content = UNKNOWN): Type {
  if (name === "boolean") return BOOLEAN;
  const kind = NAMED_KINDS.find((known) => known === name);
  if (kind !== undefined) return plain(kind);
  return name === "return" ? UNKNOWN : detailed({ kind: "typed", name, content });
}

export function isBuiltInType(name: string): boolean {
  return name === "boolean" || name === "return" || NAMED_KINDS.some((kind) => kind === name);
}

function testOn(domain: Type, accepts: (shape: Shape) => boolean | undefined): Test {
  return { domain, accepts: (shape) => isVague(shape) ? undefined : accepts(shape) };
}

export function typeTest(...names: string[]): Test {
  const domain = unionOf(names.map((name) => typeNamed(name)));
  return testOn(domain, (shape) => names.includes(typeName(shape)!));
}

export const UNDECIDED: Test = { domain: UNKNOWN, accepts: () => undefined };

const QUOTED_KINDS: Record<string, Node["kind"]> = {
  identifier: "name",
  symbol: "symbol",
  tuple: "tuple",
};

export function quoteTest(name: string): Test {
  return testOn(plain("quote"), (shape) => {
    if (shape.kind !== "quote") return false;
    return shape.node && shape.node.kind === QUOTED_KINDS[name];
  });
}

/** The library's checks, by their English names. */
export const tests: ReadonlyMap<string, Test> = new Map([
  ...[...NAMED_KINDS, "boolean"].map((name): [string, Test] => [`is ${name}`, typeTest(name)]),
  ["is sequence", typeTest("tuple", "list")],
  ["is map", typeTest("struct", "table")],
  ["is typed", testOn(UNKNOWN, ({ kind }) => ["typed", "range", "script"].includes(kind))],
  ["is true", testOn(UNKNOWN, (shape) => truthiness(only(shape)))],
  ["is false", testOn(union(NIL, FALSE), (shape) => !truthiness(only(shape)))],
  ["constant", { domain: NEVER, accepts: () => false }],
]);

export function testRule(test: Test): Rule {
  return (call) =>
    mapShapes(call.args[0]!.type, (shape) => {
      const answer = test.accepts(shape, call);
      if (test.weight === undefined || answer === false) return truth(answer);
      return answer ? NUMBER : union(NUMBER, FALSE);
    });
}

const parsedSignatures = new Map<string, FunctionNode>();

export function parseSignature(signature: string, name = "a built-in"): FunctionNode {
  return readParameterList(signature, name).node;
}

/** The check that a built-in signature names. */
function checkIn(node: Node, own?: ReadonlyMap<string, Test>): Type {
  if (node.kind === "name") {
    return checkFunction(tests.get(node.name) ?? own?.get(node.name) ?? UNDECIDED, node.name);
  }
  const name = node.kind === "call" ? literalString(node.args[0]) : undefined;
  const maker = new Map([["is", typeTest], ["is quoted", quoteTest]]).get(calledName(node) ?? "");
  return checkFunction(maker && name !== undefined ? maker(name) : UNDECIDED);
}

/** `signature` is a parameter list that the project itself provides. */
export function native(
  name: string | undefined,
  signature: string,
  run: Rule,
  ownChecks?: ReadonlyMap<string, Test>,
): Native {
  let node = parsedSignatures.get(signature);
  if (node === undefined) parsedSignatures.set(signature, node = parseSignature(signature));
  const parameters = node.parameters.map((parameter) => ({
    node: parameter,
    check: parameter.check && checkIn(parameter.check, ownChecks),
  }));
  return { kind: "native", name, parameters, assigns: node.assigns, run };
}

const namedChecks = new Map<Test, Type>();

/** A named check is always the same value, since signatures are compared by their checks. */
export function checkFunction(test: Test, name?: string, signature = "(x)"): Type {
  const type = namedChecks.get(test) ??
    functionType({ ...native(name, signature, testRule(test)), test });
  if (name !== undefined && tests.has(name)) namedChecks.set(test, type);
  return type;
}
