/**
 * What a condition says about its variables. Rather than know each form of test, the checker tries
 * the condition on each shape that a variable may have, and keeps the shapes for which it can hold.
 * So `x`, `x!is number`, `type(x) == "list"`, `s!has("key")` and a story's own tests all narrow.
 */
import { type CallNode, isAttachedBlock, type Node, unquoted } from "../../syntax/ast.ts";
import { testOf } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { changes, type Flow, join, withFact } from "./flow.ts";
import { lookup, type Scope, type Variable } from "./scope.ts";
import { smallCode } from "./syntax.ts";
import {
  blur,
  FAILED,
  has,
  isCallable,
  isVague,
  keep,
  loosen,
  mapShapes,
  only,
  plain,
  type Shape,
  truthiness,
  type Type,
  UNKNOWN,
} from "./types.ts";
import { readVariable } from "./variables.ts";

/** How many of `&`, `|` and `!` are looked through. */
const MOST_CONNECTIVES = 16;

/** The flow if the condition holds, and the flow if it does not. */
export type Split = readonly [Flow, Flow];

/** What a condition makes of one shape. If it fails, that shape reaches neither side. */
type Verdict = boolean | undefined | "fails";

function isRepeatable(node: Node): boolean {
  if (node.kind === "name") return node.name !== "_=_";
  return !["function", "block", "symbol", "flush"].includes(node.kind) && !isAttachedBlock(node);
}

/** Each link of a chain asks about all those before it, so a very long one gets a short look. */
function isEndless(condition: Node | undefined): boolean {
  let node = condition;
  for (let links = 0; links < 2 * MOST_CONNECTIVES; links++) {
    if (node?.kind !== "call") return false;
    node = node.args[0];
  }
  return true;
}

export function split(
  checker: Checker,
  condition: Node | undefined,
  scope: Scope,
  flow: Flow,
  budget = isEndless(condition) ? 2 : MOST_CONNECTIVES,
): Split {
  if (condition === undefined || budget === 0 || checker.current.trying) return [flow, flow];

  if (condition.kind === "call" && condition.callee.kind === "name") {
    const { callee: { name }, args } = condition;
    const side = (i: number, from: Flow): Split =>
      split(checker, unquoted(args[i]), scope, from, budget - 1);
    if (name === "!_" && args.length === 1) {
      const [holds, fails] = side(0, flow);
      return [fails, holds];
    }
    if ((name === "_&_" || name === "_|_") && args.length === 2) {
      const [leftHolds, leftFails] = side(0, flow);
      const [holds, fails] = side(1, name === "_&_" ? leftHolds : leftFails);
      return name === "_&_" ? [holds, join(leftFails, fails)!] : [join(leftHolds, holds)!, fails];
    }
  }
  const nodes = smallCode(condition);
  if (nodes === undefined || !nodes.every(isRepeatable)) return [flow, flow];
  checker.current.trying = true;
  const result = checker.hypothetically(() => splitByTrial(checker, condition, nodes, scope, flow));
  checker.current.trying = false;
  return result;
}

function isFunction(type: Type): boolean {
  return type.shapes.every(isCallable);
}

function splitByTrial(
  checker: Checker,
  condition: Node,
  nodes: readonly Node[],
  scope: Scope,
  flow: Flow,
): Split {
  const variableOf = (node: Node): Variable | undefined =>
    node.kind === "name" ? lookup(scope, node.name) : undefined;
  // The checker may not see what a function of the story or the game makes of its arguments.
  const isOpaque = nodes.some((node) => {
    const callee = node.kind === "call" ? variableOf(node.callee) : undefined;
    return callee !== undefined && !callee.builtIn && isFunction(callee.type);
  });
  let [holds, fails] = [flow, flow];
  let isTried = false;
  for (const variable of new Set(nodes.map(variableOf))) {
    if (variable === undefined || variable.builtIn) continue;
    checker.flow = flow;
    const type = readVariable(checker, variable, condition, scope);
    if (isFunction(type)) continue;
    const verdict = (shape: Shape): Verdict => {
      isTried = true;
      checker.flow = withFact(flow, variable, only(shape));
      const { findings } = checker.current;
      const count = findings.length;
      const result = checker.evaluate(condition, scope);
      return result === FAILED && findings.length > count ? "fails" : truthiness(result);
    };
    const [ifTrue, ifFalse] = has(type, "unknown")
      ? [testedDomain(condition, variable, variableOf) ?? type, type]
      : sift(type, verdict, isOpaque, checker.current.specific);
    if (ifTrue !== type) holds = withFact(holds, variable, ifTrue);
    if (ifFalse !== type) fails = withFact(fails, variable, ifFalse);
  }
  // A trial also notes the calls that the condition tests.
  checker.flow = flow;
  if (!isTried && nodes.length > 1) checker.evaluate(condition, scope);
  return [trusting(holds, flow), trusting(fails, flow)];
}

/** A flag that was just tested may have been set together with other variables, and vouch for them. */
function trusting(side: Flow, before: Flow): Flow {
  if (side === before) return side;
  const facts = side.facts.map((fact) => {
    const isOther = changes(fact.variable) && before.facts.includes(fact);
    return isOther ? { ...fact, type: loosen(fact.type) } : fact;
  });
  return { ...side, facts };
}

/** For `x!is number` and the like, what an unknown `x` is if it holds. */
function testedDomain(
  condition: Node,
  variable: Variable,
  variableOf: (node: Node) => Variable | undefined,
): Type | undefined {
  const { callee, args } = condition as Partial<CallNode>;
  if (callee === undefined || args?.length !== 1 || variableOf(args[0]) !== variable) return;
  const domain = testOf(variableOf(callee)?.type)?.domain;
  return domain && loosen(domain);
}

function sift(
  type: Type,
  verdict: (shape: Shape) => Verdict,
  isOpaque: boolean,
  specific: boolean,
): [Type, Type] {
  const verdicts = new Map(type.shapes.map((s) => [s, isVague(s) ? undefined : verdict(s)]));
  const undecided = [...verdicts.values()].filter((answer) => answer === undefined).length;
  if (undecided > 0 && isOpaque && specific) return [UNKNOWN, UNKNOWN];
  const side = (answer: boolean): Type => {
    const allows = (given: Verdict): boolean => given === answer || given === undefined;
    const possible = keep(type, (shape) => allows(verdicts.get(shape)));
    if (possible.shapes.length === 0) {
      // This side is not taken as the story stands; check it for other values of the same kinds.
      const others = keep(
        blur(type),
        (shape) => !verdicts.has(shape) && allows(verdict(shape)),
      );
      return others.shapes.length === 0 ? FAILED : others;
    }
    if (undecided === 0) return possible;
    // The condition may be about a tuple's length.
    const vaguer = specific && has(possible, "tuple")
      ? mapShapes(possible, (shape) => shape.kind === "tuple" ? plain("tuple") : only(shape))
      : possible;
    return undecided > 1 || isOpaque ? loosen(vaguer) : vaguer;
  };
  return [side(true), side(false)];
}
