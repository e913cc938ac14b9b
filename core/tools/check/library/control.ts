/** Conditions, loops and choices. Their bodies are checked in place, with what is known there. */
import type { Node } from "../../../syntax/ast.ts";
import { warnOfDroppedValue } from "../blocks.ts";
import { type Argument, type BoundCall, closureOf, functionType, type Rule } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { absorbWrites, inherit, makeBlockFunction, outcomeOf } from "../closures.ts";
import {
  changes,
  type Flow,
  FOREIGN_MENU,
  forget,
  join,
  joinMenus,
  type Menu,
  withMenu,
} from "../flow.ts";
import { flushCompletely, underCondition } from "../menus.ts";
import { noteOperand, warnIfNumber } from "../mistakes/values.ts";
import { split } from "../narrowing.ts";
import * as problems from "../problems.ts";
import { attachedBlock, type Chain, enclosing, ordinary, Scope } from "../scope.ts";
import { warnIfUncalled, warnOfIdleLines } from "../silent_mistakes.ts";
import {
  alwaysLeaves,
  FAILED,
  falsyPart,
  has,
  loosen,
  mapShapes,
  NEVER,
  NIL,
  only,
  plain,
  returning,
  sole,
  truthiness,
  truthyPart,
  type Type,
  union,
  unionOf,
  unwrap,
  without,
} from "../types.ts";
import { declare, readVariable } from "../variables.ts";

const BODY_HINT = "a body is a function: put `$` before it";

/** The code of `body`, if it is a function written right in the call. */
function inlineCode(body: Argument): Node | undefined {
  const { node } = body;
  return node?.kind === "function" && node.parameters.length === 0 ? node.body : undefined;
}

export function missingBlock({ checker, at }: BoundCall): Type {
  checker.error(at, problems.missingBlock());
  return FAILED;
}

/** Calls `body`, or without one runs the attached block. `inner` is the scope that its code sees. */
export function runBody(call: BoundCall, body: Argument | undefined, inner = call.scope): Type {
  const { checker, at, scope } = call;
  if (body?.node?.kind === "quote") return checker.evaluate(body.node.code, inner);
  const bodyScope = new Scope(inner);
  bodyScope.caller = null;
  if (body === undefined) {
    const block = attachedBlock(scope);
    if (block === undefined) return missingBlock(call);
    checker.blocksTaken.add(block);
    return checker.evaluate(block, bodyScope);
  }
  const [code, closure] = [inlineCode(body), closureOf(body.type)];
  if (code !== undefined && closure !== undefined) {
    closure.inlined = true;
    const value = checker.evaluate(code, bodyScope);
    // The paths that left it early are not in the flow.
    if (has(value, "return")) checker.flow = forget(checker.flow, changes);
    return unwrap(value);
  }
  const place = body.node ?? at;
  const { findings } = checker.current;
  const count = findings.length;
  const result = checker.call(body.type, { at: place, scope, args: [] });
  if (result === FAILED && findings.length === count + 1 && isPlainValue(body.type)) {
    const problem = problems.notCallable(body.type, undefined, BODY_HINT);
    findings[count] = { ...findings[count], problem };
  }
  return result;
}

function isPlainValue({ shapes }: Type): boolean {
  return shapes.every(({ kind }) => !["function", "overload", "script", "text"].includes(kind));
}

interface Arm {
  readonly type: Type;
  /** `null` if it does not come to its end. */
  readonly flow: Flow | null;
}

const SKIPPED: Arm = { type: NEVER, flow: null };

/** Checks one side of a branch. `isSure` if there is no other side. */
function arm(checker: Checker, flow: Flow | null, isSure: boolean, run: () => Type): Arm {
  if (flow === null) return SKIPPED;
  const { current } = checker;
  if (!isSure) current.doubt++;
  checker.flow = flow;
  const type = run();
  // If it may leave, all that follows is in doubt too.
  if (!isSure && (current.isFile || (type !== NEVER && !has(type, "return")))) current.doubt--;
  return { type, flow: alwaysLeaves(type) ? null : checker.flow };
}

/** Checks code of which one piece runs. */
export function either(checker: Checker, pieces: readonly (() => Type)[]): Type {
  const start = checker.flow;
  const arms = pieces.map((run) => arm(checker, start, false, run));
  checker.flow = arms.reduce<Flow | null>((end, { flow }) => join(end, flow), null) ?? start;
  return unionOf(arms.map(({ type }) => type));
}

/** The flows on each side of a condition. For one particular call, a side may be impossible. */
function sides(
  { checker, scope }: BoundCall,
  { node, type }: Argument,
  flow: Flow | null,
): readonly [Flow | null, Flow | null] {
  if (flow === null) return [null, null];
  const answer = checker.current.specific ? truthiness(type) : undefined;
  const [holds, fails] = split(checker, node, scope, flow);
  return [answer === false ? null : holds, answer === true ? null : fails];
}

/** Where the `if`s above have left things. */
function chainOf({ checker: { flow }, scope }: BoundCall): Chain {
  const { chain } = ordinary(scope);
  if (chain === undefined) return { taken: flow, rest: flow, joined: flow };
  if (chain.joined === flow) return chain;
  const since = (old: Flow | null): Flow | null => old && withMenu(forget(old, changes), flow.menu);
  return { taken: since(chain.taken), rest: since(chain.rest), joined: flow };
}

function endChain({ checker, scope }: BoundCall, taken: Flow | null, rest: Flow | null): void {
  checker.flow = join(taken, rest) ?? checker.flow;
  ordinary(scope).chain = { taken, rest, joined: checker.flow };
}

function branch(call: BoundCall, before: Flow | null, from: Flow | null): Type {
  const { checker, args: [condition, body, otherwise] } = call;
  const { node, type: tested } = condition!;
  warnIfUncalled(checker, node, tested, call.scope);
  warnIfNumber(checker, node, tested, call.scope);
  const [holds, fails] = sides(call, condition!, from);
  const run = (): Type => underCondition(checker, node, call.scope, () => runBody(call, body));
  const first = arm(checker, holds, fails === null && before === null, run);
  const second = arm(
    checker,
    fails,
    holds === null,
    () => otherwise ? runBody(call, otherwise) : NIL,
  );
  endChain(call, join(before, first.flow), second.flow);
  const type = union(union(first.type, second.type), before === null ? NEVER : NIL);
  // Whether a line's `if` is taken matters to its type only through a following `else`.
  return holds === null && fails === null && before === null ? NIL : type;
}

const ifRule: Rule = (call) => branch(call, null, call.checker.flow);

const elseIfRule: Rule = (call) => {
  const { taken, rest } = chainOf(call);
  return branch(call, taken, rest);
};

const elseRule: Rule = (call) => {
  const { taken, rest } = chainOf(call);
  const { type, flow } = arm(call.checker, rest, taken === null, () => runBody(call, call.args[0]));
  endChain(call, join(taken, flow), null);
  // A second `else` is never taken, but is checked all the same.
  ordinary(call.scope).chain = undefined;
  return taken === null && rest !== null ? type : union(type, NIL);
};

/** `a & b` and `a | b`: the right side runs if the left one is `wanted`. */
function connective(wanted: boolean): Rule {
  return (call) => {
    const { checker, scope, args: [left, right] } = call;
    if (wanted) warnIfNumber(checker, left!.node, left!.type, scope);
    else noteOperand(checker, left!.node, left!.type);
    const flows = sides(call, left!, checker.flow);
    const [goesOn, stops] = wanted ? flows : [flows[1], flows[0]];
    const home = ordinary(scope);
    const { chain } = home;
    home.conditions++;
    const { type, flow } = arm(checker, goesOn, stops === null, () => runBody(call, right));
    home.conditions--;
    noteOperand(checker, right?.node, type);
    if (home.chain !== chain) home.chain = undefined;
    checker.flow = join(stops, flow) ?? checker.flow;
    const kept = wanted ? falsyPart(left!.type) : truthyPart(left!.type);
    if (checker.current.specific) return union(kept, type);
    // As it is written, the story may go either way.
    if (alwaysLeaves(type)) return union(kept.shapes.length === 0 ? FAILED : kept, type);
    return truthiness(left!.type) === !wanted ? kept : union(kept, type);
  };
}

/** Checks a loop's body once, knowing nothing that an earlier turn could have changed. */
export function loop(
  call: BoundCall,
  enter: Flow | null,
  leave: Flow | null,
  run: () => Type,
): Type {
  const { checker } = call;
  const start = checker.flow;
  const { type, flow } = arm(checker, enter, false, run);
  const menu = joinMenus(flow?.menu ?? FOREIGN_MENU, FOREIGN_MENU);
  // After a `break`, the condition may still hold.
  const end = has(type, "return") ? start : leave ?? start;
  checker.flow = withMenu(forget(end, changes), menu);
  const turns = mapShapes(type, (shape) => {
    return shape.kind === "return" && shape.leaves === "loop" ? shape.content : only(shape);
  });
  return loosen(union(turns, NIL));
}

export function startLoop(checker: Checker): void {
  const { flow } = checker;
  checker.flow = withMenu(forget(flow, changes), joinMenus(flow.menu, FOREIGN_MENU));
}

const whileRule: Rule = (call) => {
  const { checker, scope, args: [given, body] } = call;
  const condition = given!;
  startLoop(checker);
  const { findings } = checker.current;
  const count = findings.length;
  const type = runBody(call, condition);
  if (type === FAILED && findings.length > count && isPlainValue(condition.type)) {
    findings[count] = { ...findings[count], problem: problems.fixedCondition() };
  }
  warnIfNumber(checker, inlineCode(condition), type, scope);
  const [holds, fails] = sides(call, { node: inlineCode(condition), type }, checker.flow);
  const result = loop(call, holds, fails, () => runBody(call, body));
  ordinary(scope).chain = undefined;
  return result;
};

/** The type of the items that `for` takes from `source`. */
function itemsOf({ checker, at, scope }: BoundCall, source: Argument): Type {
  const variable = checker.root.variables!.get(checker.library.iterName)!;
  const iter = readVariable(checker, variable, at, scope);
  const place = { at: source.node ?? at, scope };
  const iterator = checker.call(iter, {
    ...place,
    label: variable.name,
    args: [{ ...source, name: null }],
  });
  return without(checker.call(iterator, { ...place, args: [] }), "nil");
}

const forRule: Rule = (call) => {
  const { checker, scope, args: [symbol, source, body] } = call;
  const items = itemsOf(call, source!);
  const isEmpty = items.shapes.length === 0;
  startLoop(checker);
  const inner = new Scope(scope);
  const { node, check } = sole(symbol!.type, "symbol") ?? {};
  if (node === undefined) inner.open = true;
  else {
    // Any other body gets the variable in a way that is not followed.
    if (body === undefined || inlineCode(body) !== undefined) checker.straySymbols.delete(node);
    declare(checker, inner, node.name, node, isEmpty ? FAILED : items, { check });
  }
  const enter = isEmpty && checker.current.specific ? null : checker.flow;
  return loop(call, enter, checker.flow, () => runBody(call, body, inner));
};

/** Adds an option to the menu; `body` is as for `runBody`, but may be missing altogether. */
export function offer(
  { checker, at, scope }: BoundCall,
  body: Argument | undefined,
  sure = true,
): Type {
  const { current } = checker;
  current.effects.offers = true;
  const block = body === undefined ? attachedBlock(scope) : undefined;
  const closure = block ? makeBlockFunction(checker, block, scope, true) : closureOf(body?.type);
  const isSimple = closure?.parameters.length === 0;
  const outcome = isSimple ? outcomeOf(checker, closure, []) : undefined;
  let menu: Menu = FOREIGN_MENU;
  if (outcome !== undefined) {
    inherit(checker, outcome.findings, undefined, false);
    absorbWrites(checker, outcome.effects);
    warnOfDroppedValue(checker, block?.lines.at(-1), outcome.result);
    warnOfIdleLines(checker, block?.lines.slice(-1) ?? [], false);
    menu = { options: [{ ...outcome, at }], foreign: false, sure };
  } else if (closure === undefined && body === undefined) {
    // An option without a body leaves every variable as it is.
    checker.flow = withMenu(checker.flow, { ...checker.flow.menu, sure: false });
    return NIL;
  } else current.effects.wild = true;
  const waiting = checker.flow.menu;
  const isFirst = waiting.options.length === 0;
  checker.flow = withMenu(
    checker.flow,
    joinMenus(waiting, menu, waiting.sure || (sure && isFirst)),
  );
  return NIL;
}

/** The scope that `level` names, if the checker knows it. */
function scopeAtLevel(scope: Scope, level: number | undefined): Scope | undefined {
  if (level === 0) return scope;
  if (level !== 1) return undefined;
  return enclosing(scope, ({ caller }) => caller !== undefined)?.caller ?? undefined;
}

const attachedBlockRule: Rule = (call) => {
  const { checker, scope, args: [level, keepsReturn, fallback] } = call;
  const home = scopeAtLevel(scope, level === undefined ? 1 : sole(level.type, "number")?.value);
  const keeps = keepsReturn === undefined ? false : truthiness(keepsReturn.type);
  if (home === undefined || keeps === undefined) {
    checker.current.effects.grabs = checker.current.effects.asksForBlock = true;
    checker.opaqueCalls++;
    return loosen(union(plain("function"), fallback?.type ?? NEVER));
  }
  const block = attachedBlock(home);
  if (block === undefined) return fallback?.type ?? missingBlock(call);
  return functionType(makeBlockFunction(checker, block, home, keeps));
};

function leaving(leaves: "function" | "loop"): Rule {
  return ({ args: [value] }) => returning(leaves, value?.type ?? NIL);
}

export const controlRules: Record<string, Rule> = {
  "if": ifRule,
  "else if": elseIfRule,
  "else": elseRule,
  "_&_": connective(true),
  "_|_": connective(false),
  "while": whileRule,
  "for": forRule,
  "write choice": (call) => offer(call, call.args[1]),
  "attached block": attachedBlockRule,
  "return": leaving("function"),
  "break": leaving("loop"),
  "continue": leaving("loop"),
  "_#_": (call) => runBody(call, call.args[1], new Scope(call.scope, "layer")),
  "_->_": ({ checker, scope, args }) => {
    // The translation runs in the scope of each use, with the attached block of this line.
    const block = attachedBlock(scope);
    if (block !== undefined) checker.blocksTaken.add(block);
    for (const code of [block, args[1]?.node]) if (code !== undefined) checker.mention(code);
    return NIL;
  },
  "merge branch": ({ checker, args: [flushes] }) => {
    const answer = flushes === undefined ? true : truthiness(flushes.type);
    if (answer === undefined) checker.unknownCall();
    else if (answer) flushCompletely(checker);
    return NIL;
  },
};
