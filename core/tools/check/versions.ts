/**
 * A name gains functions as their definitions run. A function or an option may run at any time after
 * it is made, so it may see any version of the overload since then, or one that is still to come.
 */
import type { SymbolNode } from "../../syntax/ast.ts";
import type { Checker } from "./checker.ts";
import { boundary, lookup, type Scope, type Variable } from "./scope.ts";
import { loosen, plain, type Type, union, unionOf } from "./types.ts";

const ANY_FUNCTIONS = loosen(union(plain("function"), plain("overload")));

/** Whether the current code runs at this very point of the code that defines `variable`. */
function runsInStep({ current }: Checker, variable?: Variable): boolean {
  for (let code: Checker["current"] | undefined = current; code; code = code.caller) {
    if (code.isFile || code === variable?.owner) return true;
  }
  return false;
}

/** When the outermost function between `from` and `variable` was made. */
function madeAt(from: Scope, variable: Variable): number {
  let time = Infinity;
  for (let scope: Scope | undefined = from; scope !== undefined; scope = scope.parent) {
    if (scope.variables?.get(variable.name) === variable) break;
    time = Math.min(time, scope.createdAt ?? Infinity);
  }
  return time;
}

/** Every version of `variable` that code in `scope` may see. */
export function versionsSeen(checker: Checker, variable: Variable, scope: Scope): Type {
  const { type, earlier, site, name } = variable;
  if (runsInStep(checker, variable)) return type;
  variable.isReadAhead = true;
  if ((earlier?.length ?? 0) < (checker.memory.growth.get(site ?? name) ?? 0)) {
    checker.current.effects.timed = true;
    return ANY_FUNCTIONS;
  }
  if (earlier === undefined) return type;
  const since = madeAt(scope, variable);
  return union(unionOf(earlier.filter(({ until }) => until > since).map(({ type }) => type)), type);
}

export function addVersion(checker: Checker, variable: Variable, type: Type): void {
  const count = (variable.earlier ??= []).push({ until: checker.clock++, type: variable.type });
  variable.type = type;
  if (variable.isReadAhead) checker.memory.noteGrowth(variable.site ?? variable.name, count);
  checker.generation++;
}

/** Whether `variable`, which is visible from `scope`, may not be defined yet when that code runs. */
export function mayBeLate(checker: Checker, variable: Variable, scope: Scope): boolean {
  return variable.born >= madeAt(scope, variable) && !runsInStep(checker, variable);
}

/**
 * For a read of `variable`. If that may not be defined yet, a namesake may be found in its place:
 * one that a scope in between gains later, or an older one further out. Gives whether there is one.
 */
export function isContested(checker: Checker, variable: Variable, from: Scope): boolean {
  const { site, name, born } = variable;
  if (site === undefined || !mayBeLate(checker, variable, from)) return false;
  let scope: Scope | undefined = from;
  for (; scope && scope.variables?.get(name) !== variable; scope = scope.parent) {
    (scope.lateReads ??= new Map()).set(name, site);
  }
  const outer = scope?.parent && lookup(scope.parent, name);
  return checker.memory.contested.has(site) || (!!outer && !outer.yields && outer.born < born);
}

/** The value of a function that is defined where its name is not visible, at least not yet. */
export function alone(checker: Checker, symbol: SymbolNode, value: Type, scope: Scope): Type {
  const outside = boundary(scope);
  if (outside === undefined || runsInStep(checker)) return value;
  if (checker.memory.growth.has(symbol)) {
    checker.current.effects.timed = true;
    return ANY_FUNCTIONS;
  }
  checker.postpone("last", () => {
    const found = lookup(outside, symbol.name);
    if (found !== undefined && !found.yields) checker.memory.noteGrowth(symbol, 0);
  });
  return value;
}
