/** Ranges, `iter` and loops. */
import { Fault } from "../../diagnostics/fault.ts";
import { fixedCondition } from "../../hints/problems.ts";
import { entriesOf, itemsOf } from "../../vm/values/entries.ts";
import {
  Closure,
  type Member,
  type Native,
  NO_ARGUMENTS,
  Overload,
  POSITIONAL,
} from "../../vm/values/functions.ts";
import { LargeEntries, LargeKeys } from "../../vm/values/large_entries.ts";
import {
  isComposite,
  isTruthy,
  List,
  Quote,
  Return,
  Struct,
  type Sym,
  Table,
  Tuple,
  Typed,
  type Value,
} from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { hasOwnCallOperator } from "../../vm/calls.ts";
import type { Continuation, Machine, Outcome } from "../../vm/machine.ts";
import { ordinary, Scope } from "../../vm/scope.ts";
import { callNamed, declare } from "../../vm/variables.ts";
import { BLOCK, bodyOrBlock } from "./blocks.ts";
import { elementAt } from "./containers.ts";
import { family, madeNative, native } from "./native.ts";

/** A range's first number, its last and its stride. */
function boundsOf({ value }: Typed): readonly number[] {
  if (value instanceof Tuple && value.items.length === 3 && value.items.every(isNumber)) {
    return value.items;
  }
  throw new Fault("wrong-type", 'This only claims the type "range": make one with `range`.');
}

const isNumber = (value: Value): value is number => typeof value === "number";

/** Its items are a function of a position that moves in equal strides. */
type Walkable = Typed | Tuple | List;

const firstOf = (source: Walkable): number => source instanceof Typed ? boundsOf(source)[0] : 1;
const strideOf = (source: Walkable): number => source instanceof Typed ? boundsOf(source)[2] : 1;

/** `()` past the end. */
function itemAt(source: Walkable, length: number, position: number, branch: Branch): Value {
  if (!(source instanceof Typed)) {
    if (position > length) return null;
    if (source instanceof LargeKeys) return source.entries.nameAt(position - 1);
    return elementAt(itemsOf(source, branch), position);
  }
  const { 1: stop, 2: stride } = boundsOf(source);
  return (stride > 0 ? position <= stop : position >= stop) ? position + stride - stride : null;
}

/** What `iter` goes through, and how long that is now. */
function snapshot(value: Walkable | Struct | Table, branch: Branch): [Walkable, number] {
  if (value instanceof Typed) return [value, 0];
  if (value instanceof Tuple || value instanceof List) {
    return [value, itemsOf(value, branch).length];
  }
  const entries = entriesOf(value, branch);
  branch.meter.spendOnBulk(entries.size);
  const keys = entries instanceof LargeEntries
    ? new LargeKeys(entries)
    : new Tuple(Array.from(entries.values(), ({ name }) => name));
  return [keys, entries.size];
}

/** Its position is kept in a list, so that it follows branches and saves. */
const iterator = family("iterator", (source: Value, length: Value, state: Value) => {
  const isWalkable = source instanceof Typed || source instanceof Tuple || source instanceof List;
  if (!isWalkable || !(state instanceof List)) {
    throw new Fault("wrong-type", "This is no iterator.");
  }
  const first = firstOf(source);
  return madeNative("iterator", "()", (_, { branch }) => {
    const position = Number(branch.read(state)[0] ?? first);
    branch.write(state, [position + strideOf(source)]);
    return itemAt(source, Number(length), position, branch);
  });
});

function iter([value]: [Walkable | Struct | Table], { branch }: Machine): Native {
  return iterator(...snapshot(value, branch), new List([], branch.epoch));
}

/** Whether `for` can go through `value` without calling an iterator, and nobody could tell. */
function isWalkedDirectly(value: Value, { runtime }: Machine): value is Walkable | Struct | Table {
  if (runtime.uncontested[runtime.library.iter.slot] === undefined) return false;
  return value instanceof Tuple || value instanceof List || value instanceof Struct ||
    value instanceof Table || (value instanceof Typed && value.type === "range");
}

/** A scope in which the loop's variable hides any other of its name. */
function holderOf({ name }: Sym, item: Value, parent: Scope, branch: Branch): Scope {
  const scope = new Scope(parent, "plain", 0, branch.epoch);
  declare(scope, name, item, branch);
  return scope;
}

/** `body`, seeing the loop's variable. */
function seeing<Body extends Value>(body: Body, symbol: Sym, item: Value, branch: Branch): Body {
  if (body instanceof Closure) {
    return body.below(holderOf(symbol, item, body.scope, branch)) as Body;
  }
  if (!(body instanceof Overload)) return body;
  const members: Member[] = [];
  for (const member of body.members) members.push(seeing(member, symbol, item, branch));
  return new Overload(members) as Body;
}

const endsLoop = (result: Value): boolean => result instanceof Return && result.exit !== "continue";

/** A plain return stays wrapped, to go on outward. */
const loopValue = (result: Value): Value =>
  result instanceof Return && result.exit !== "return" ? result.value : result;

/** With a `length`, `source` is walked directly and stands at `position`; without, it is an iterator. */
export type ForLoop = [
  symbol: Sym,
  body: Value,
  caller: Scope,
  source: Value,
  length: number | null,
  position: number,
];

/** Gets what the body gave last, and fetches the next item. */
export const nextItem: Continuation<ForLoop> = (result, vm, loop) => {
  const { 0: symbol, 1: body, 2: caller, 3: source, 4: length, 5: position } = loop;
  if (length === null) {
    vm.after(takeItem, [loop, result]);
    return vm.call(source, NO_ARGUMENTS, POSITIONAL, caller);
  }
  const moved = position + strideOf(source as Walkable);
  const item = itemAt(source as Walkable, length, position, vm.branch);
  return runBody(vm, item, [symbol, body, caller, source, length, moved], result);
};

export const takeItem: Continuation<[ForLoop, Value]> = (item, vm, [loop, result]) =>
  runBody(vm, item, loop, result);

function runBody(vm: Machine, item: Value, loop: ForLoop, result: Value): Outcome {
  if (item === null || endsLoop(result)) return loopValue(result);
  const { 0: symbol, 1: body, 2: caller } = loop;
  const { branch } = vm;
  vm.after(nextItem, loop);
  const scope = body instanceof Quote ? holderOf(symbol, item, caller, branch) : caller;
  return vm.call(seeing(body, symbol, item, branch), NO_ARGUMENTS, POSITIONAL, scope);
}

function forLoop(vm: Machine, symbol: Sym, items: Value, body: Value, caller: Scope): Outcome {
  if (isWalkedDirectly(items, vm)) {
    const [source, length] = snapshot(items, vm.branch);
    vm.after(nextItem, [symbol, body, caller, source, length, firstOf(source)]);
    return null;
  }
  vm.after((source) => nextItem(null, vm, [symbol, body, caller, source, null, 0]));
  return callNamed(vm, vm.runtime.library.iter, [items], vm.runtime.root, caller);
}

type WhileLoop = [condition: Value, body: Value, caller: Scope];

/** Gets the first value of the condition. */
export const startWhile: Continuation<WhileLoop> = (holds, vm, loop) => {
  ordinary(loop[2]).status = isTruthy(holds);
  return takeTurn(holds, vm, [...loop, null]);
};

export const takeTurn: Continuation<[...WhileLoop, result: Value]> = (
  holds,
  vm,
  [condition, body, caller, result],
) => {
  if (!isTruthy(holds)) return loopValue(result);
  vm.after(testAgain, [condition, body, caller]);
  return vm.call(body, NO_ARGUMENTS, POSITIONAL, caller);
};

export const testAgain: Continuation<WhileLoop> = (result, vm, [condition, body, caller]) => {
  if (endsLoop(result)) return loopValue(result);
  vm.after(takeTurn, [condition, body, caller, result]);
  return vm.call(condition, NO_ARGUMENTS, POSITIONAL, caller);
};

export const ITERATION: readonly Native[] = [
  native(
    "range",
    "(stop::is number)",
    ([stop]: [number]) => new Typed(new Tuple([1, stop, 1]), "range"),
  ),
  native(
    "range",
    "(start::is number, stop::is number, step::is number=1)",
    ([start, stop, step = 1]: [number, number, number?]) =>
      new Typed(new Tuple([start, stop, step]), "range"),
  ),
  native("iter", "(tuple::is sequence)", iter),
  native("iter", "(s::is struct)", iter),
  native("iter", "(table::is table)", iter),
  native("iter", "(range::is range)", iter),
  native(
    "while",
    `(condition, expression=${BLOCK})`,
    ([condition, body]: [Value, Value?], vm, caller) => {
      if (!isComposite(condition) && !hasOwnCallOperator(caller, vm.branch)) {
        throw Fault.of(fixedCondition());
      }
      vm.after(startWhile, [condition, bodyOrBlock(body, vm, caller), caller]);
      return vm.call(condition, NO_ARGUMENTS, POSITIONAL, caller);
    },
  ),
  native(
    "for",
    `(symbol::is symbol, var, block=${BLOCK})`,
    ([symbol, items, body]: [Sym, Value, Value?], vm, caller) =>
      forLoop(vm, symbol, items, bodyOrBlock(body, vm, caller), caller),
  ),
];
