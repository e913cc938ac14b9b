/** Reading, assigning and defining variables. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { BROKEN_LINE, type Located, type NameNode, type SymbolNode } from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import { type Callable, closureOf, overloadType, type Parameter, testOf } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { passing } from "./checks.ts";
import { storeItem } from "./contents.ts";
import { addMixedRead, addWrite, factOf, withFact } from "./flow.ts";
import { noteIfHiding, warnIfImported } from "./mistakes/variables.ts";
import * as problems from "./problems.ts";
import {
  boundary,
  enclosing,
  lookup,
  ordinary,
  outermost,
  type Scope,
  type Variable,
  visibleNames,
} from "./scope.ts";
import {
  blur,
  FAILED,
  includes,
  isCallable,
  isVague,
  loosen,
  mapShapes,
  NEVER,
  only,
  sole,
  type Type,
  union,
  UNKNOWN,
} from "./types.ts";
import { addVersion, alone, isContested, mayBeLate, versionsSeen } from "./versions.ts";

const MOST_MEMBERS = 256;

type Traits = Partial<
  Pick<Variable, "check" | "alias" | "builtIn" | "tentative" | "born" | "yields">
>;

/** Gives `scope` a variable, with none of the rules of a definition. */
export function declare(
  checker: Checker,
  scope: Scope,
  name: string,
  site: Located | undefined,
  type: Type,
  traits?: Traits,
): Variable {
  const summary = checker.memory.summaryOf(site ?? name);
  const born = checker.clock++;
  const variable = { name, site, born, owner: checker.current, type, summary, ...traits };
  scope.add(variable);
  checker.recorder?.declare(variable, scope);
  if (site !== undefined && !checker.definitions.has(name)) checker.definitions.set(name, site);
  if (checker.missed.delete(name)) checker.generation++;
  if (summary !== undefined && !variable.alias) hold(checker, variable, type);
  return variable;
}

function hold(checker: Checker, variable: Variable, type: Type): void {
  const summary = variable.summary!;
  checker.memory.record(summary, type, variable.owner !== checker.current);
  const isNews = !includes(type, summary.type);
  checker.flow = withFact(checker.flow, variable, isNews ? type : undefined);
}

function warnIfSkipped(checker: Checker, variable: Variable, use: Located, scope: Scope): void {
  const { at, block } = variable.skippedBy!;
  if (use.at < at.at || enclosing(scope, (around) => around === block) === undefined) return;
  checker.advise(use, problems.skippedDefinition(variable.name, use, at));
  variable.skippedBy = undefined;
}

export function readName(checker: Checker, node: NameNode, scope: Scope): Type {
  const variable = lookup(scope, node.name);
  checker.recorder?.use(node, variable);
  if (variable?.skippedBy !== undefined) warnIfSkipped(checker, variable, node, scope);
  if (variable !== undefined) return readVariable(checker, variable, node, scope);
  if (node.name !== BROKEN_LINE) reportUndefined(checker, node, node.name, scope);
  return UNKNOWN;
}

export function readVariable(
  checker: Checker,
  variable: Variable,
  at: Located,
  scope: Scope,
): Type {
  const { memory, current } = checker;
  const { name, owner, summary } = variable;
  checker.used.add(variable.site);
  if (variable.tentative || memory.tainted.has(name)) return UNKNOWN;
  if (owner !== current && memory.injected.has(name)) return UNKNOWN;
  if (isContested(checker, variable, scope)) return UNKNOWN;
  const fact = factOf(checker.flow, variable);
  if (fact !== undefined && (!variable.alias || current.trying || fact === FAILED)) return fact;
  if (variable.alias) {
    const type = checker.call(variable.type, { at, scope, args: [] });
    // What it stands for may have changed since it was tested.
    return fact === undefined ? type : loosen(union(fact, type));
  }
  if (summary !== undefined) {
    const [first, ...others] = summary.type.shapes;
    if (others.some(({ kind }) => kind !== first.kind)) addMixedRead(current.effects, variable);
    return memory.read(summary);
  }
  // The caller of a function may have tested what it takes from outside.
  const isLocal = (owner?.home ?? owner) === (current.home ?? current);
  const type = versionsSeen(checker, variable, scope);
  return isLocal && type === variable.type ? type : loosen(type);
}

const isDefined = (variable?: Variable): boolean => variable !== undefined && !variable.yields;

export function reportUndefined(checker: Checker, at: Located, name: string, scope: Scope): void {
  if (checker.memory.injected.has(name) || enclosing(scope, ({ open }) => open)) return;
  checker.missed.add(name);
  const outside = boundary(scope);
  checker.error(at, () => {
    const visible = checker.maySuggest() ? visibleNames(scope) : [];
    const later = lookup(scope, name)?.site;
    // Of names that are equally near, the first is suggested, and a slip seldom starts a word.
    visible.sort((a, b) => Number(b[0] === name[0]) - Number(a[0] === name[0]));
    return problems.undefinedName(at, name, visible, later, checker.definitions.get(name));
  }, outside && ((run) => isDefined(lookup(outermost(outside, run), name))));
}

export function assign(
  checker: Checker,
  variable: Variable,
  value: Type,
  at: Located,
  scope: Scope,
): void {
  const { memory, current } = checker;
  const { name, check, site } = variable;
  let type = value;
  if (check !== undefined && !memory.injected.has(name)) {
    const isConstant = testOf(check)?.domain === NEVER;
    const problem = (misfit: Type): Problem =>
      isConstant ? problems.constant(name) : problems.failedCheck(name, misfit);
    type = passing({ checker, at, scope }, check, type, problem);
    if (type === FAILED) return void checker.used.add(site);
  }
  warnIfImported(checker, variable, at);
  if (variable.owner !== current) addWrite(current.effects, variable);
  if (variable.alias) {
    checker.used.add(site);
    const outer = checker.assigning;
    checker.assigning ??= at;
    checker.call(variable.type, { at, scope, args: [], assigned: { type } });
    checker.assigning = outer;
    checker.flow = withFact(checker.flow, variable, undefined);
  } else {
    if (variable.summary === undefined) {
      variable.summary = memory.startSummary(site ?? name);
      memory.record(variable.summary, variable.type);
    }
    hold(checker, variable, type);
  }
}

interface Functions {
  readonly members: readonly Callable[];
  readonly open: boolean;
}

/** The functions that a value of this type holds; `undefined` if it is surely none. */
function functionsIn(type: Type): Functions | undefined {
  const shape = sole(type, "function") ?? sole(type, "overload");
  if (shape?.members !== undefined) return { members: shape.members, open: shape.open === true };
  const mayBe = type.shapes.some((s) => isVague(s) || isCallable(s));
  return mayBe ? { members: [], open: true } : undefined;
}

function sameParameter(a: Parameter, b: Parameter): boolean {
  const [mine, theirs] = [a.node.default, b.node.default];
  if (a.node.name !== b.node.name || a.check?.shapes[0] !== b.check?.shapes[0]) return false;
  // Two calls can give different functions that the checker cannot tell apart.
  if (a.check !== null && (a.node.check?.kind !== "name" || !sole(a.check, "function")?.members)) {
    return false;
  }
  return mine === null || theirs === null ? mine === theirs : printCode(mine) === printCode(theirs);
}

function sameSignature(a: Callable, b: Callable): boolean {
  return a.assigns === b.assigns && a.parameters.length === b.parameters.length &&
    a.parameters.every((parameter, i) => sameParameter(parameter, b.parameters[i]));
}

/** The new functions, then the old ones. `onClash` hears of an old one with a new one's signature. */
export function extend(value: Type, old: Type, onClash?: (old: Callable) => void): Type {
  const [added, inherited] = [functionsIn(value), functionsIn(old)];
  if (added === undefined || inherited === undefined) return value;
  if (added.members.length === 0 || inherited.members.length > MOST_MEMBERS) return UNKNOWN;
  const kept = inherited.members.filter((member) => {
    if (added.members.includes(member)) return false;
    const clashes = added.members.some((other) => sameSignature(member, other));
    if (clashes) onClash?.(member);
    return !clashes;
  });
  return overloadType([...added.members, ...kept], added.open || inherited.open);
}

/** The variable that a definition in `scope` would collide with, up to the scope that takes it. */
function collision(scope: Scope, home: Scope, name: string): Variable | undefined {
  const holder = enclosing(
    scope,
    (s) => s === home || (s.role !== "imports" && s.variables?.has(name) === true),
  );
  return holder?.variables?.get(name);
}

/** A game can assign what a story exports, so its first value says little. */
function asExported(checker: Checker, type: Type): Type {
  const first = sole(type, "list")?.element;
  if (first !== undefined) storeItem({ checker }, type, first === NEVER ? UNKNOWN : first, true);
  return sole(type, "nil") ? UNKNOWN : blur(type);
}

/** `:symbol = value`. */
export function define(
  checker: Checker,
  symbol: SymbolNode,
  check: Type | undefined,
  value: Type,
  scope: Scope,
  mustBeUsed: boolean,
): void {
  const { current, memory } = checker;
  const { name, alias, exported } = symbol;
  checker.recorder?.define(symbol, scope, value);
  checker.straySymbols.delete(symbol);
  if (alias) checker.straySetters.delete(value.shapes[0]);
  const closure = closureOf(value);
  if (closure !== undefined) closure.name ??= name;
  if (closure !== undefined && exported && !alias) {
    closure.isOfGame = closure.body.source === checker.host;
  }
  // When this runs, and how often, is not known.
  if (exported && (!current.isFile || current.doubt > 0)) return memory.note(memory.injected, name);

  const home = exported ? enclosing(scope, ({ role }) => role === "export")! : ordinary(scope);
  const taken = collision(scope, home, name);
  const takesOver = checker.hasAll && home === checker.root && taken?.builtIn === true &&
    !(functionsIn(value) && functionsIn(taken.type));
  const existing = takesOver ? undefined : taken;
  const redefines = ordinary(scope).redefines;
  const rival = home.lateReads?.get(name);
  if (rival !== undefined) memory.note(memory.contested, rival);
  const visible = functionsIn(value) && lookup(scope, name);
  let type = exported && !alias && check === undefined ? asExported(checker, value) : value;
  let extendsOld = false;
  if (visible === undefined || visible.yields) {
    if (!exported && functionsIn(value)) type = alone(checker, symbol, type, scope);
  } else {
    const old = checker.hypothetically(() => readVariable(checker, visible, symbol, scope));
    const isThere = !mayBeLate(checker, visible, scope);
    extendsOld = functionsIn(old) !== undefined;
    const clash = (member: Callable): void => {
      const isSure = isThere && !redefines && old.shapes.length === 1;
      if (isSure) checker.error(symbol, problems.sameSignature(name, symbol, member));
    };
    const own = type;
    type = mapShapes(old, (shape) => {
      const extended = extend(own, only(shape), clash);
      return isVague(shape) ? union(own, extended) : extended;
    });
    if (!isThere) type = union(own, type);
    type = loosen(type);
    if (extendsOld) checker.recorder?.overload(symbol, visible, type, existing);
  }

  if (existing === undefined || redefines) {
    if (exported) {
      enclosing(scope, (s) => s.role === "imports" && s.variables?.delete(name) === true);
    }
    const tentative = home.conditions > 0;
    if (mustBeUsed && !exported && !current.specific) {
      noteIfHiding(checker, symbol, value, scope);
      checker.declared.set(symbol, closure === undefined ? lookup(scope, name)?.site : undefined);
    }
    // Code that was made before means it too, in place of the built-in.
    const born = takesOver ? { born: 0 } : {};
    declare(checker, home, name, symbol, type, { check, alias, tentative, ...born });
  } else if (extendsOld) {
    if (!checker.definitions.has(name)) checker.definitions.set(name, symbol);
    addVersion(checker, existing, home.conditions > 0 ? loosen(union(existing.type, type)) : type);
    if (existing.summary !== undefined) hold(checker, existing, existing.type);
  } else {
    if (!existing.tentative) {
      checker.error(symbol, problems.alreadyDefined(name, symbol, existing.site));
    }
    checker.used.add(existing.site);
    declare(checker, home, name, symbol, UNKNOWN);
  }
}
