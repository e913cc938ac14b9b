/** Calling a value of any type. */
import { isUpdate } from "../../syntax/forms.ts";
import type { Call, Callable } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { callClosure } from "./closures.ts";
import { INSERT, storeItem } from "./contents.ts";
import { gameResult } from "./game_results.ts";
import { type Choice, match } from "./matching.ts";
import { ANY } from "./memory.ts";
import { writeText } from "./menus.ts";
import { ambiguous, mayNotFit, noMatch } from "./mismatch.ts";
import { warnIfTextMeetsString } from "./mistakes/values.ts";
import * as problems from "./problems.ts";
import { boundary, lookup } from "./scope.ts";
import {
  FAILED,
  has,
  includes,
  isVague,
  keep,
  loosen,
  NIL,
  type Shape,
  sole,
  type Type,
  union,
  unionOf,
  UNKNOWN,
  widen,
} from "./types.ts";
import { readVariable } from "./variables.ts";

function isFunction(shape: Shape): boolean {
  const { kind } = shape;
  return kind === "function" || kind === "overload" || kind === "quote" || isVague(shape);
}

export function callValue(checker: Checker, callee: Type, call: Call): Type {
  checker.steps++;
  const { shapes } = callee;
  if (shapes.length === 1 && isFunction(shapes[0])) return callFunction(checker, shapes[0], call);
  const others = keep(callee, (shape) => !isFunction(shape));
  if (others === callee) return callOperator(checker, callee, call);
  const likeAll = others.shapes.length === 0 && standIn(checker, shapes, call);
  if (likeAll) return callFunction(checker, likeAll, call);

  const results = checker.quietly(() =>
    unionOf(shapes.filter(isFunction).map((shape) => callFunction(checker, shape, call)))
  );
  if (others.shapes.length === 0) return loosen(results);
  const result = checker.quietly(() => callOperator(checker, others, call));
  if (result === FAILED && !callee.loose) {
    checker.report(call.at, problems.mayFail(problems.notCallable(others, call.label)), "warning");
  }
  return loosen(union(results, result));
}

/** One of `callees` that stands for them all: each of the others does the same, or refuses the call. */
function standIn(checker: Checker, callees: readonly Shape[], call: Call): Shape | undefined {
  const site = { checker, at: call.at, scope: call.scope };
  const reached = new Map<Callable, Shape>();
  for (const callee of callees) {
    if (!("members" in callee) || callee.members === undefined || callee.open) return undefined;
    const { choices, misfit } = match(site, callee.members, call);
    if (misfit !== undefined && choices.length > 0) return undefined;
    for (const { member } of choices) reached.set(member, callee);
  }
  return reached.size > 1 ? undefined : [...reached.values()][0] ?? callees.at(-1);
}

/** A value that is no function is called through `_!`. */
function callOperator(checker: Checker, value: Type, call: Call): Type {
  const { at, scope } = call;
  const variable = lookup(scope, "_!", true);
  // The commonest line of all needs no dispatch.
  const isStandard = variable?.type === checker.library.types.get("_!") && !variable?.summary;
  if (isStandard && sole(value, "text") && call.args.length === 0 && call.assigned === undefined) {
    writeText(checker);
    return NIL;
  }
  if (variable === undefined || value.shapes.length === 0) return giveUp(checker, call);
  const [operator, ...others] = readVariable(checker, variable, at, scope).shapes;
  if (others.length > 0 || !isFunction(operator)) return giveUp(checker, call);
  const args = [{ type: value }, ...call.args];
  return callFunction(checker, operator, { ...call, args }, true);
}

function giveUp(checker: Checker, { at, args, assigned, label = "" }: Call): Type {
  checker.recorder?.unknownCall(args);
  // The callee may be any table.
  if (assigned !== undefined && args.length > 0) {
    checker.memory.store(ANY, args[0].type, assigned.type, isUpdate(at, assigned.node));
    if (args[0].type.shapes.some(({ kind }) => kind === "number" || kind === "unknown")) {
      checker.memory.storeItem(ANY, assigned.type);
    }
  }
  if (INSERT.includes(label) && args.length > 1) storeItem({ checker }, args[0].type, UNKNOWN);
  for (const { node } of args) if (node?.kind === "quote") checker.abandon(node);
  return checker.unknownCall();
}

function callFunction(checker: Checker, callee: Shape, call: Call, isIndirect = false): Type {
  if (!("members" in callee) || callee.members === undefined || callee.open) {
    const result = giveUp(checker, call);
    return callee.kind === "failed" ? FAILED : result;
  }
  const site = { checker, at: call.at, scope: call.scope };
  const { members } = callee;
  const { choices, misfit, tie } = match(site, members, call);
  checker.recorder?.call(call, members, choices);
  if (choices.length === 0) {
    const excuse = overloadMayGrow(call, members, isIndirect);
    checker.error(call.at, noMatch(site, members, call, isIndirect), excuse);
    giveUp(checker, { ...call, assigned: undefined });
    return FAILED;
  }
  if (misfit !== undefined) {
    const problem = mayNotFit(site, call, misfit.index, misfit.type, isIndirect);
    checker.report(call.at, problem, "warning", overloadMayGrow(call, members, isIndirect));
  }
  if (tie !== undefined) {
    const problem = ambiguous(call, tie.members, isIndirect);
    const excuse = overloadMayGrow(call, members, isIndirect);
    if (tie.isSure) checker.error(call.at, problem, excuse);
    else checker.report(call.at, problems.mayFail(problem), "warning", excuse);
  }
  if (choices.length === 1) return callMember(checker, choices[0], call);
  const results = checker.quietly(() => choices.map((choice) => callMember(checker, choice, call)));
  const result = unionOf(results);
  if (call.args.some(({ type }) => has(type, "failed"))) return FAILED;
  if (!call.args.some(({ type }) => has(type, "unknown"))) {
    return call.args.some(({ type }) => type.loose) ? loosen(result) : result;
  }
  // Nothing says that any one of these is ever called, so its result must not be made a fact.
  const agree = has(result, "return") || results.every((one) => includes(widen(one), result));
  return agree ? loosen(result) : UNKNOWN;
}

/** A function may run after more members have joined the overload that it calls. */
function overloadMayGrow(
  { scope, label }: Call,
  members: readonly Callable[],
  isIndirect: boolean,
): (() => boolean) | undefined {
  const name = isIndirect ? "_!" : label;
  const outside = boundary(scope);
  if (name === undefined || outside === undefined) return undefined;
  const current = (): Type | undefined => lookup(outside, name, isIndirect)?.type;
  const before = current();
  return () => members.length > 0 && current() !== before;
}

function callMember(checker: Checker, { member, args }: Choice, { at, scope }: Call): Type {
  const call = { checker, callee: member, at, scope, args };
  if (member.kind === "native") warnIfTextMeetsString(call);
  checker.depth++;
  const result = member.kind === "native" ? member.run(call) : callClosure(call, member);
  checker.depth--;
  return member.kind === "closure" && member.isOfGame
    ? gameResult(checker, member, result)
    : result;
}
