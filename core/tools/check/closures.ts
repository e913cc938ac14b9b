/** Making functions, and following calls into them. */
import type { BlockNode, FunctionNode, Node } from "../../syntax/ast.ts";
import {
  type BoundCall,
  type Closure,
  functionType,
  type Outcome,
  type Parameter,
  testOf,
} from "./callable.ts";
import { activation, type Checker } from "./checker.ts";
import type { Finding, Place } from "./findings.ts";
import {
  addMixedRead,
  addWrite,
  changes,
  type Effects,
  FOREIGN_MENU,
  forget,
  forgetShared,
  joinMenus,
  menuLeftBy,
  type Option,
  withFact,
  withMenu,
} from "./flow.ts";
import { warnOfStaleText } from "./menus.ts";
import { enclosing, outermost, Scope } from "./scope.ts";
import { blur, loosen, type Type, union, UNKNOWN, unwrap, widen } from "./types.ts";
import { declare } from "./variables.ts";

/** Calls are followed to this depth; those without arguments, which gain least, to half of it. */
const MOST_CALL_DEPTH = 120;
/** A function is read for this many lists of arguments, and then for as many lists of kinds. */
const MOST_READINGS = 64;
const MOST_FINDINGS_PER_CALL = 16;
/** The share of the budget within which a call is read again for what its variables now hold. */
const SPARE_BUDGET = 0.4;

export const ANY_ARGUMENTS = "";
const THIS_LINE = "this line";

type Code = Pick<Closure, "body" | "parameters" | "assigns" | "keepsReturn" | "home">;

export function makeClosure(
  checker: Checker,
  code: Code,
  parent: Scope,
  specific = checker.current.specific,
  flow = checker.flow,
): Closure {
  const scope = new Scope(parent);
  scope.createdAt = checker.clock++;
  const closure: Closure = {
    kind: "closure",
    name: undefined,
    body: code.body,
    parameters: code.parameters,
    assigns: code.assigns,
    keepsReturn: code.keepsReturn,
    home: code.home,
    scope,
    specific,
    guards: forget(flow, changes).facts,
    outcomes: new Map(),
    running: 0,
    inlined: false,
  };
  if (!closure.specific) checker.postpone("soon", () => checkForAnyCall(checker, closure));
  return closure;
}

export function makeFunction(checker: Checker, node: FunctionNode, scope: Scope): Type {
  const parameters = node.parameters.map((parameter) => ({
    node: parameter,
    check: parameter.check === null ? null : checker.evaluate(parameter.check, scope),
  }));
  const { body, assigns } = node;
  const code = { body, parameters, assigns, keepsReturn: false, home: undefined };
  return functionType(makeClosure(checker, code, scope));
}

export function makeBlockFunction(
  checker: Checker,
  body: BlockNode,
  scope: Scope,
  keepsReturn: boolean,
): Closure {
  checker.blocksTaken.add(body);
  const { author, flow } = enclosing(scope, ({ attached }) => attached === body)!.origin!;
  const code = { body, parameters: [], assigns: false, keepsReturn, home: author.home ?? author };
  // `c & *| …` knows more than the start of its line did.
  return makeClosure(
    checker,
    code,
    scope,
    author.specific,
    author === checker.current ? checker.flow : flow,
  );
}

function callScope(closure: Closure, caller: Scope | null): Scope {
  const scope = new Scope(closure.scope);
  scope.caller = caller;
  return scope;
}

function checkForAnyCall(checker: Checker, closure: Closure): void {
  if (closure.inlined) return;
  const known = closure.outcomes.get(ANY_ARGUMENTS);
  if (known?.generation === checker.generation) return;
  const { findings } = checker;
  const count = findings.length;
  read(checker, closure, ANY_ARGUMENTS, (scope) => {
    for (const { node, check } of closure.parameters) {
      let type = testOf(check)?.domain ?? UNKNOWN;
      if (node.default !== null) type = union(type, blur(checker.evaluate(node.default, scope)));
      declare(checker, scope, node.name, node, loosen(type));
    }
  });
  if (!closure.isData) return;
  for (let i = count; i < findings.length; i++) {
    findings[i] = { ...findings[i], severity: "warning" };
  }
}

/** Checks the body of `closure`, with the parameters that `bind` defines. */
function read(
  checker: Checker,
  closure: Closure,
  key: string,
  bind: (scope: Scope) => void,
): Outcome {
  const { current: caller, flow, interpolated, generation, opaqueCalls } = checker;
  const specific = closure.specific || key !== ANY_ARGUMENTS;
  const { home, name = home?.name } = closure;
  const current = checker.current = activation({ name, specific, home });
  if (key === THIS_LINE) current.caller = caller;
  checker.flow = { facts: closure.guards, menu: FOREIGN_MENU };
  checker.interpolated = [];
  closure.outcomes.set(key, null);
  closure.running++;

  const scope = callScope(closure, null);
  bind(scope);
  const value = checker.evaluate(closure.body, scope);
  current.findings.forEach((finding, i) => current.findings[i] = duringRun(finding, scope));
  const outcome: Outcome = {
    result: closure.keepsReturn ? value : unwrap(value),
    exit: checker.flow,
    effects: current.effects,
    findings: specific ? current.findings.slice(0, MOST_FINDINGS_PER_CALL) : settle(checker),
    generation,
  };

  closure.running--;
  closure.outcomes.set(key, outcome);
  checker.current = caller;
  checker.flow = flow;
  checker.interpolated = interpolated;
  checker.opaqueCalls = opaqueCalls;
  return outcome;
}

/** What a run defines after a call that is sure to fail comes too late for that call. */
function duringRun(finding: Finding, run: Scope): Finding {
  const { excuse, certain, calls } = finding;
  if (excuse === undefined || !certain || calls.length === 0) return finding;
  return { ...finding, excuse: (outer) => excuse(outermost(run, outer)) };
}

/**
 * Reports what the current activation has found, and gives the faults that depend on when it runs:
 * only the caller knows whether that is before the definition that they lack.
 */
export function settle(checker: Checker): Finding[] {
  const { findings } = checker.current;
  for (const finding of findings) checker.findings.push({ ...finding, certain: false });
  return findings.filter(({ excuse, certain }) => certain && excuse !== undefined)
    .slice(0, MOST_FINDINGS_PER_CALL);
}

/** Adds to the current activation what was found in a function, with the call that led there. */
export function inherit(
  checker: Checker,
  findings: readonly Finding[],
  call: Place | undefined,
  certain = checker.certain,
): void {
  for (const finding of findings) {
    const calls = call === undefined ? finding.calls : [...finding.calls, call];
    checker.current.findings.push({ ...finding, calls, certain: certain && finding.certain });
  }
}

function keyOf(types: readonly Type[]): string {
  if (types.length === 0) return ANY_ARGUMENTS;
  return JSON.stringify(types.map(({ shapes, loose }) => [loose, shapes.map(({ id }) => id)]));
}

/** What a call with these parameters does, unless that is not worth finding out. */
export function outcomeOf(checker: Checker, closure: Closure, given: Type[]): Outcome | undefined {
  const { outcomes } = closure;
  let types = given;
  let key = keyOf(types);
  if (outcomes.size > MOST_READINGS && !outcomes.has(key)) key = keyOf(types = given.map(widen));
  const known = outcomes.get(key);
  if (known === null) return undefined;
  if (known?.generation === checker.generation) return known;

  const isFirstReading = known === undefined && key === ANY_ARGUMENTS && !closure.specific;
  const depth = key === ANY_ARGUMENTS ? MOST_CALL_DEPTH / 2 : MOST_CALL_DEPTH;
  if (checker.depth > depth || closure.running > 1) return undefined;
  if (!isFirstReading && (checker.spent > 1 || outcomes.size > 2 * MOST_READINGS)) return undefined;
  return read(checker, closure, key, (scope) => declareParameters(checker, closure, scope, types));
}

function declareParameters(checker: Checker, closure: Closure, scope: Scope, types: Type[]): void {
  closure.parameters.forEach(({ node }, i) => declare(checker, scope, node.name, node, types[i]));
}

/** The type of each parameter. Defaults are evaluated at each call, as they can see the caller. */
function bindParameters({ checker, scope: caller, args }: BoundCall, closure: Closure): Type[] {
  const scope = callScope(closure, caller);
  const needsScope = closure.parameters.some((_, i) => args[i] === undefined);
  const bind = ({ node }: Parameter, i: number): Type => {
    const type = args[i]?.type ?? checker.evaluate(node.default as Node, scope);
    if (needsScope) declare(checker, scope, node.name, node, type);
    return type;
  };
  const types = closure.parameters.map(bind);
  scope.caller = null;
  return types;
}

export function callClosure(call: BoundCall, closure: Closure): Type {
  const { checker, args } = call;
  const { findings, name: within } = checker.current;
  const site = { at: call.at, within };
  // The callee would run a quote in its own scope, if at all.
  for (const arg of args) if (arg?.node?.kind === "quote") checker.abandon(arg.node);

  const count = findings.length;
  const types = bindParameters(call, closure);
  inherit(checker, findings.splice(count), site);
  let outcome = outcomeOf(checker, closure, types);
  if (outcome === undefined) return checker.unknownCall();
  // What is known at this very line may rule out the branch that holds a fault.
  const { facts } = checker.flow;
  const isDoubtful = facts.length > 0 && outcome.findings.some(({ certain }) => !certain);
  const readHere = (): Outcome =>
    read(checker, closure, THIS_LINE, (scope) => {
      for (const { variable, type } of facts) checker.flow = withFact(checker.flow, variable, type);
      scope.caller = call.scope;
      declareParameters(checker, closure, scope, types);
    });
  const { asksForBlock, mixedReads, timed } = outcome.effects;
  if (closure.running === 0 && checker.spent < 1) {
    if (isDoubtful || asksForBlock || timed) outcome = readHere();
    else if (checker.spent < SPARE_BUDGET && facts.some((fact) => mixedReads?.has(fact.variable))) {
      // Under a condition, the function may well be waiting for the variable to hold another kind.
      const sure = readHere().findings.filter((fault) =>
        fault.certain && fault.severity === "error"
      );
      inherit(checker, sure, site);
    }
  }
  inherit(checker, outcome.findings, site);
  applyEffects(checker, outcome);
  return outcome.result;
}

/** Adds the assignments of some code to those of the current activation. */
export function absorbWrites(checker: Checker, { writes, wild }: Effects): void {
  const { current } = checker;
  for (const variable of writes) {
    if (variable.owner !== current) addWrite(current.effects, variable);
  }
  current.effects.wild ||= wild;
}

export function applyEffects(checker: Checker, outcome: Outcome): void {
  const { effects } = outcome;
  const own = checker.current.effects;
  absorbWrites(checker, effects);
  for (const variable of effects.mixedReads ?? []) addMixedRead(own, variable);
  own.flushes ||= effects.flushes;
  own.showsText ||= effects.showsText;
  own.offers ||= effects.offers;
  own.grabs ||= effects.grabs;
  own.timed ||= effects.timed;
  if (effects.grabs) checker.opaqueCalls++;
  if (effects.showsText) warnOfStaleText(checker);

  let { flow } = checker;
  const isWaiting = flow.menu.foreign || flow.menu.options.length > 0;
  if (effects.wild || (effects.flushes && isWaiting)) {
    flow = withMenu(forgetShared(flow), FOREIGN_MENU);
  }
  if (effects.writes.size > 0) flow = forget(flow, (variable) => effects.writes.has(variable));
  if (effects.wild || effects.offers) {
    const menu = menuLeftBy(outcome);
    const options = checker.current.doubt > 0 ? menu.options.map(maybeOffered) : menu.options;
    flow = withMenu(flow, joinMenus(flow.menu, { ...menu, options }));
  }
  checker.flow = flow;
}

/** If this call is skipped, a later one may offer `option` once the names that it lacks exist. */
function maybeOffered(option: Option): Option {
  if (!option.findings.some(({ excuse }) => excuse !== undefined)) return option;
  const findings = option.findings.map((one): Finding => ({ ...one, severity: "warning" }));
  return { ...option, findings };
}
