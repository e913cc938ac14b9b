/**
 * What is known at one point of the code. A flow is immutable and holds a bounded number of facts,
 * so a branch costs the same in a story of any size. Forgetting a fact is always safe: the
 * variable's summary then stands in for it.
 */
import type { Located } from "../../syntax/ast.ts";
import type { Outcome } from "./callable.ts";
import type { Variable } from "./scope.ts";
import { type Type, union, unionOf } from "./types.ts";

export interface Fact {
  readonly variable: Variable;
  readonly type: Type;
}

export interface Option extends Outcome {
  readonly at: Located;
  /** It was offered by the body of an option that has been picked. */
  readonly isNested?: boolean;
}

/** The options that wait in the buffer. */
export interface Menu {
  readonly options: readonly Option[];
  /** There may be others, whose bodies could do anything. */
  readonly foreign: boolean;
  /** There is at least one on every path. */
  readonly sure: boolean;
}

export interface Flow {
  readonly facts: readonly Fact[];
  readonly menu: Menu;
}

/** What running some code may do to its caller. */
export interface Effects {
  readonly writes: Set<Variable>;
  /** Some of the variables that it reads without knowing which of their kinds they hold. */
  mixedReads?: Set<Variable>;
  /** It runs code that the checker did not follow. */
  wild: boolean;
  flushes: boolean;
  showsText: boolean;
  offers: boolean;
  /** It may take the block attached to the calling line. */
  grabs: boolean;
  /** Its body asks for that block, so what it does depends on the line that calls it. */
  asksForBlock?: boolean;
  /** What it does depends on which functions have been defined when it runs. */
  timed?: boolean;
}

const MOST_FACTS = 32;
const MOST_OPTIONS = 32;
const MOST_WRITES = 32;

export const NO_MENU: Menu = { options: [], foreign: false, sure: false };
export const FOREIGN_MENU: Menu = { options: [], foreign: true, sure: false };

export function noEffects(): Effects {
  const writes = new Set<Variable>();
  return { writes, wild: false, flushes: false, showsText: false, offers: false, grabs: false };
}

export function addWrite(effects: Effects, variable: Variable): void {
  if (effects.writes.size < MOST_WRITES) effects.writes.add(variable);
  else if (!effects.writes.has(variable)) effects.wild = true;
}

export function addMixedRead(effects: Effects, variable: Variable): void {
  effects.mixedReads ??= new Set();
  if (effects.mixedReads.size < MOST_FACTS) effects.mixedReads.add(variable);
}

export function factOf(flow: Flow, variable: Variable): Type | undefined {
  for (const fact of flow.facts) if (fact.variable === variable) return fact.type;
  return undefined;
}

export function changes(variable: Variable): boolean {
  return variable.summary !== undefined || variable.alias === true;
}

export function forget(flow: Flow, stale: (variable: Variable) => boolean): Flow {
  const facts = flow.facts.filter((fact) => !stale(fact.variable));
  return facts.length === flow.facts.length ? flow : { ...flow, facts };
}

export function forgetShared(flow: Flow): Flow {
  return forget(flow, (variable) => variable.alias === true || variable.summary?.shared === true);
}

export function withFact(flow: Flow, variable: Variable, type: Type | undefined): Flow {
  const rest = forget(flow, (other) => other === variable);
  if (type === undefined) return rest;
  const facts = [...rest.facts, { variable, type }];
  if (facts.length > MOST_FACTS) {
    facts.splice(Math.max(0, facts.findIndex((fact) => changes(fact.variable))), 1);
  }
  return { ...flow, facts };
}

export function withMenu(flow: Flow, menu: Menu): Flow {
  return flow.menu === menu ? flow : { ...flow, menu };
}

export function joinMenus(a: Menu, b: Menu, sure = a.sure && b.sure): Menu {
  if (a === b) return a;
  const options = [...new Set([...a.options, ...b.options])];
  const foreign = a.foreign || b.foreign || options.length > MOST_OPTIONS;
  return { options: options.slice(0, MOST_OPTIONS), foreign, sure };
}

export function join(a: Flow | null, b: Flow | null): Flow | null {
  if (a === null || b === null || a === b) return a ?? b;
  const facts = a.facts === b.facts ? a.facts : a.facts.flatMap(({ variable, type }) => {
    const other = factOf(b, variable);
    return other === undefined ? [] : [{ variable, type: union(type, other) }];
  });
  return { facts, menu: joinMenus(a.menu, b.menu) };
}

/** The options that a function or an option's body leaves in the buffer. */
export function menuLeftBy({ exit, effects }: Outcome): Menu {
  if (!effects.wild && !effects.offers) return NO_MENU;
  return { options: exit.menu.options, foreign: true, sure: false };
}

/** The flow once the player has picked one of the waiting options, and its body has run. */
export function afterChoice(flow: Flow): Flow {
  const { options, foreign, sure } = flow.menu;
  if (options.length === 0) return foreign ? forgetShared(flow) : flow;
  let result = flow;
  if (foreign || options.some((option) => option.effects.wild)) result = forgetShared(flow);
  else {
    for (const variable of new Set(options.flatMap((option) => [...option.effects.writes]))) {
      const ends = options.map(({ effects, exit }) => effects.writes.has(variable) ? exit : flow);
      const types = (sure ? ends : [...ends, flow]).map((end) => factOf(end, variable));
      const known = types.filter((type) => type !== undefined);
      const type = known.length === types.length ? unionOf(known) : undefined;
      result = withFact(result, variable, type);
    }
  }
  const left = options.map(menuLeftBy).map((menu) =>
    menu.options.length === 0
      ? menu
      : { ...menu, options: menu.options.map((option): Option => ({ ...option, isNested: true })) }
  );
  return withMenu(result, left.reduce((a, b) => joinMenus(a, b), foreign ? FOREIGN_MENU : NO_MENU));
}
