/** Pools of scripts, from which the one that suits the moment best is played. */
import { Fault } from "../../../diagnostics/fault.ts";
import { fixedCondition, unknownEntry } from "../../../hints/problems.ts";
import { blockFunction } from "../../standard/blocks.ts";
import { makeScript } from "../../standard/scripts.ts";
import type { Node } from "../../../syntax/ast.ts";
import { walk } from "../../../syntax/walk.ts";
import { Closure, isFunctionLike } from "../../../vm/values/functions.ts";
import type { Script } from "../../../vm/values/script.ts";
import { isTruthy, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";
import type { Continuation, Machine, Routine } from "../../../vm/machine.ts";
import { ordinary, type Scope } from "../../../vm/scope.ts";
import { NamedCode } from "../named_code.ts";
import { checkpointOf, endPerformance, force, marks, playScript, settleChoices } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { noteTurn, scriptTurnKey } from "./turns.ts";

export interface Storylet {
  readonly name: string;
  readonly script: Script;
  readonly condition: Value;
  readonly specificity: number;
  readonly once: boolean;
}

export const storylets = new NamedCode<Storylet>();

export const historyKey = (pool: string): string => `std:story/pool/${pool}`;

/** The names of those that were played, the latest last. */
function historyOf(pool: string, branch: Branch): readonly Value[] {
  const history = branch.persisted(historyKey(pool));
  return history instanceof Tuple ? history.items : [];
}

function isAnd(node: Node): boolean {
  return node.kind === "call" && node.callee.kind === "name" && node.callee.name === "_&_";
}

/** The number of parts that `&` joins in the condition. */
function specificityOf(condition: Value): number {
  if (!(condition instanceof Closure)) return condition === true ? 0 : 1;
  let parts = 1;
  walk(condition.template.node.body, (node) => {
    if (isAnd(node)) parts++;
    return isAnd(node) || node.kind === "quote";
  });
  return parts;
}

function defineStorylet(
  [pool, name, condition, once = false]: [string, string, Value?, Value?],
  vm: Machine,
  caller: Scope,
): null {
  if (condition !== undefined && !isFunctionLike(condition)) throw Fault.of(fixedCondition());
  const script = makeScript(`${pool}.${name}`, blockFunction(vm, caller, false), vm.branch);
  return addStorylet(
    pool,
    { name, script, condition: condition ?? true, once: isTruthy(once) },
    vm.branch,
  );
}

export function addStorylet(
  pool: string,
  storylet: Omit<Storylet, "specificity">,
  branch: Branch,
): null {
  const specificity = specificityOf(storylet.condition);
  return storylets.define(branch, storylet.name, { ...storylet, specificity }, pool);
}

function poolNamed(pool: string, branch: Branch): Storylet[] {
  const found = storylets.all(branch, pool);
  if (found.length > 0) return found;
  const note = "A pool exists once one of its `storylet` lines has run.";
  throw Fault.of(unknownEntry("pool", pool, storylets.groupNames(branch)), note);
}

/** Best first. One that a save caught after a checkpoint comes before all others. */
function* available(vm: Machine, pool: string, caller: Scope): Routine<Storylet[]> {
  const { branch } = vm;
  const all = poolNamed(pool, branch);
  vm.meter.spend(all.length);
  const playing = new Set(Array.from(marks(vm, endPerformance), ({ args }) => args[0].name));
  const lastSeen = new Map(historyOf(pool, branch).map((name, turn) => [name, turn]));
  const unfinished: Storylet[] = [];
  const fitting: Storylet[] = [];
  for (const storylet of all) {
    if (playing.has(storylet.script.name)) continue;
    if (checkpointOf(storylet.script, branch) !== null) unfinished.push(storylet);
    else if (storylet.once && lastSeen.has(storylet.name)) continue;
    else if (isTruthy(yield force(vm, storylet.condition, caller))) fitting.push(storylet);
  }
  const turn = ({ name }: Storylet): number => lastSeen.get(name) ?? -1;
  fitting.sort((a, b) => b.specificity - a.specificity || turn(a) - turn(b));
  return [...unfinished, ...fitting];
}

export const chooseStorylet: Continuation<[string, Scope]> = (_, vm, [pool, caller]) =>
  vm.perform(playBest(vm, pool, caller));

export const endStorylet: Continuation<[Scope]> = (_value, _vm, [caller]) =>
  ordinary(caller).status = true;

function* playBest(vm: Machine, pool: string, caller: Scope): Routine {
  const { branch } = vm;
  const [best] = yield* available(vm, pool, caller);
  if (best === undefined) return ordinary(caller).status = false;
  const others = historyOf(pool, branch).filter((name) => name !== best.name);
  branch.persist(historyKey(pool), new Tuple([...others, best.name]));
  const checkpoint = checkpointOf(best.script, branch);
  if (checkpoint === null) noteTurn(scriptTurnKey(best.script.name), branch);
  vm.after(endStorylet, [caller]);
  return playScript(vm, best.script, checkpoint, [], caller);
}

function* listNames(vm: Machine, pool: string, caller: Scope): Routine {
  return new Tuple((yield* available(vm, pool, caller)).map(({ name }) => name));
}

export const STORYLETS: readonly Export[] = [
  exported(
    "storylet",
    "(pool::is string, name::is string, condition=$() true, once=false)",
    defineStorylet,
  ),
  exported(
    "play storylet",
    "(pool::is string)",
    ([pool]: [string], vm, caller) => {
      vm.after(chooseStorylet, [pool, caller]);
      return settleChoices(vm, caller);
    },
  ),
  exported(
    "storylets",
    "(pool::is string)",
    ([pool]: [string], vm, caller) => vm.perform(listNames(vm, pool, caller)),
  ),
];
