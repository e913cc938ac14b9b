/**
 * Calling a function that only calculates, with its variables in slots: no frame and no scope is
 * made. Its assignments are held back to its end, so at the first thing that it cannot do, an error
 * included, it is given up and made again in the usual way. It takes the same steps either way.
 */
import type { Name } from "../compiler/names.ts";
import { Closure, isFunctionLike, POSITIONAL } from "../values/functions.ts";
import { Return, Typed, type Value } from "../values/value.ts";
import { lookup } from "../lookup.ts";
import type { Machine, Outcome } from "../machine.ts";
import { quickChoice } from "../matching.ts";
import { type Scope, soughtAnchor, type Variable } from "../scope.ts";
import { type Calculation, type Formula, formulaOf, giveUp, type Term } from "./formula.ts";

/** These calls use JavaScript's stack, so a deeper recursion is left to the machine. */
const MOST_CALLS = 64;

/** Giving up costs as much as many calls, so the next try waits this long, and the steps lost. */
const PAUSE = 1000;
const NEVER = 2 ** 30;

let calculations = 0;

/** Nothing if the call has to be made in the usual way. */
export function calculateCall(
  vm: Machine,
  closure: Closure,
  args: readonly Outcome[],
  first: number,
): Outcome {
  const { template } = closure;
  const { runtime, meter } = vm;
  const isPossible = runtime.fastPaths && runtime.trace === null && formulaFor(closure) !== null;
  template.callsToWait = isPossible ? 0 : NEVER;
  if (!isPossible) return undefined;
  const { fuel } = meter;
  const { clock } = runtime;
  const calculator = vm.calculator ??= new Calculator(vm);
  let result: Value;
  try {
    result = calculator.start(closure, args, first);
  } catch {
    template.callsToWait = Math.min(PAUSE + fuel - meter.fuel, NEVER);
    meter.fuel = fuel;
    runtime.clock = clock;
    return undefined;
  }
  calculator.keepWrites();
  return result;
}

function formulaFor({ template, scope }: Closure): Formula | null {
  const block = template.blockIn(scope)?.node ?? null;
  if (template.formula === undefined) template.formula = formulaOf(template, block);
  return template.formula !== null && template.formula.block === block ? template.formula : null;
}

export class Calculator implements Calculation {
  declare readonly vm: Machine;
  declare readonly slots: Value[];
  declare base: number;
  /** The first slot that is free. */
  declare private top: number;
  /** Where the function was defined. */
  declare private scope: Scope;
  declare private callsLeft: number;
  declare private written: Map<Variable, Value> | null;

  constructor(vm: Machine) {
    this.vm = vm;
    this.slots = new Array(32).fill(null);
    this.base = this.top = this.callsLeft = 0;
    this.scope = vm.currentScope;
    this.written = null;
  }

  start(closure: Closure, args: readonly Outcome[], first: number): Value {
    const { frame, runtime } = this.vm;
    calculations++;
    const count = closure.template.variables.length;
    this.callsLeft = Math.min(MOST_CALLS, runtime.limits.callDepth - (frame?.calls ?? 0));
    for (let index = 0; index < count; index++) this.slots[index] = args[first + index]!;
    this.written = null;
    return this.#enter(closure, 0);
  }

  keepWrites(): void {
    if (this.written === null) return;
    for (const [variable, value] of this.written) this.vm.branch.write(variable, value);
  }

  write(name: Name, value: Value): null {
    const variable = lookup(this.scope, name, this.vm.branch) ?? giveUp();
    if (variable.alias || variable.check !== undefined) giveUp();
    (this.written ??= new Map()).set(variable, value);
    return null;
  }

  read(name: Name): Value {
    const { branch, runtime } = this.vm;
    const standard = name.slot < 0 ? undefined : runtime.uncontested[name.slot];
    if (standard !== undefined) return standard;
    const variable = lookup(this.scope, name, branch) ?? giveUp();
    if (variable.alias) return this.call(branch.read(variable), []);
    const written = this.written?.get(variable);
    return written === undefined ? branch.read(variable) : written;
  }

  call(callee: Value, args: readonly Term[]): Value {
    const first = this.top;
    for (let index = 0; index < args.length; index++) {
      const value = args[index](this);
      this.slots[this.top++] = value;
    }
    this.top = first;
    if (!(callee instanceof Closure) || callee.plainArity !== args.length) {
      return this.dispatch(callee, this.slots.slice(first, first + args.length));
    }
    this.#step();
    return this.#enter(callee, first);
  }

  dispatch(callee: Value, args: Value[]): Value {
    const { vm, top } = this;
    this.#step();
    const member = isFunctionLike(callee) && quickChoice(vm, callee, args, POSITIONAL) || giveUp();
    if (member instanceof Closure) {
      for (let index = 0; index < args.length; index++) this.slots[top + index] = args[index];
      return this.#enter(member, top);
    }
    if (!member.onlyCalculates || args.some(isTyped)) giveUp();
    return member.body(args, vm, this.scope) as Value;
  }

  #check(formula: Formula): void {
    const { uncontested, boundAtOnce } = this.vm.runtime;
    for (const { slot } of formula.operators) if (uncontested[slot] === undefined) giveUp();
    // Entering a branch would bind these, whether it then reads them or not.
    if (boundAtOnce.size > 0) {
      for (const { text } of formula.names) if (boundAtOnce.has(text)) giveUp();
    }
    formula.checkedIn = calculations;
  }

  #step(): void {
    const { meter, reserve } = this.vm;
    meter.spend(1);
    if (meter.fuel <= reserve) giveUp();
  }

  /** Its arguments are in the slots from `first` on. */
  #enter(closure: Closure, first: number): Value {
    const formula = formulaFor(closure) ?? giveUp();
    const { base, scope } = this;
    if (--this.callsLeft < 0 || soughtAnchor(closure.scope) !== null) giveUp();
    if (formula.checkedIn !== calculations) this.#check(formula);
    this.base = first;
    this.top = first + formula.size;
    while (this.slots.length < this.top) this.slots.push(null);
    this.scope = closure.scope;
    const result = formula.body(this);
    this.base = base;
    this.top = first;
    this.scope = scope;
    this.callsLeft++;
    return result instanceof Return && !closure.keepsReturn ? result.value : result;
  }
}

const isTyped = (value: Value): boolean => value instanceof Typed;
