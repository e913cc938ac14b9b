/** Ranges, `iter` and loops. */
import { Fault } from "../../diagnostics/fault.ts";
import { fixedCondition } from "../../hints/problems.ts";
import { entriesOf, itemsOf } from "../../vm/values/entries.ts";
import {
  Closure,
  type Member,
  type Native,
  Overload,
  POSITIONAL,
} from "../../vm/values/functions.ts";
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

/** The items of something, as a function of a position that moves in equal strides. */
interface Walk {
  readonly first: number;
  readonly stride: number;
  /** `()` past the end. */
  at(position: number, branch: Branch): Value;
}

function rangeWalk({ value }: Typed): Walk {
  if (
    !(value instanceof Tuple) || value.items.length !== 3 ||
    value.items.some((item) => typeof item !== "number")
  ) {
    throw new Fault("wrong-type", 'This only claims the type "range": make one with `range`.');
  }
  const [first, stop, stride] = value.items as number[];
  return {
    first,
    stride,
    at: (i) => (stride > 0 ? i <= stop : i >= stop) ? i + stride - stride : null,
  };
}

type Walkable = Typed | Tuple | List;

function walkOf(source: Walkable, length: number): Walk {
  if (source instanceof Typed) return rangeWalk(source);
  return {
    first: 1,
    stride: 1,
    at: (i, branch) => i > length ? null : elementAt(itemsOf(source, branch), i),
  };
}

/** What `iter` goes through, and how long that is now. */
function snapshot(value: Walkable | Struct | Table, branch: Branch): [Walkable, number] {
  if (value instanceof Typed) return [value, 0];
  if (value instanceof Tuple || value instanceof List) {
    return [value, itemsOf(value, branch).length];
  }
  const keys = Array.from(entriesOf(value, branch).values(), ({ name }) => name);
  branch.meter.spendOnBulk(keys.length);
  return [new Tuple(keys), keys.length];
}

/** Its position is kept in a list, so that it follows branches and saves. */
const iterator = family("iterator", (source: Value, length: Value, state: Value) => {
  const isWalkable = source instanceof Typed || source instanceof Tuple || source instanceof List;
  if (!isWalkable || !(state instanceof List)) {
    throw new Fault("wrong-type", "This is no iterator.");
  }
  const walk = walkOf(source, Number(length));
  return madeNative("iterator", "()", (_, { branch }) => {
    const position = Number(branch.read(state)[0] ?? walk.first);
    branch.write(state, [position + walk.stride]);
    return walk.at(position, branch);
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

/** Calls `body` with a variable of its own, which hides any other of that name. */
function callWithVariable(
  vm: Machine,
  body: Value,
  { name }: Sym,
  item: Value,
  caller: Scope,
): Outcome {
  const holder = (parent: Scope): Scope => {
    const scope = new Scope(parent, "plain", 0, vm.branch.epoch);
    declare(scope, name, item, vm.branch);
    return scope;
  };
  const bind = (member: Member): Member =>
    member instanceof Closure ? member.below(holder(member.scope)) : member;
  const callee = body instanceof Overload
    ? new Overload(body.members.map(bind))
    : body instanceof Closure
    ? bind(body)
    : body;
  return vm.call(callee, [], POSITIONAL, body instanceof Quote ? holder(caller) : caller);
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
  const [symbol, body, caller, source, length, position] = loop;
  if (length === null) {
    vm.after(takeItem, [loop, result]);
    return vm.call(source, [], POSITIONAL, caller);
  }
  const { at, stride } = walkOf(source as Walkable, length);
  const moved: ForLoop = [symbol, body, caller, source, length, position + stride];
  return takeItem(at(position, vm.branch), vm, [moved, result]);
};

export const takeItem: Continuation<[ForLoop, Value]> = (item, vm, [loop, result]) => {
  if (item === null || endsLoop(result)) return loopValue(result);
  vm.after(nextItem, loop);
  return callWithVariable(vm, loop[1], loop[0], item, loop[2]);
};

function forLoop(vm: Machine, symbol: Sym, items: Value, body: Value, caller: Scope): Outcome {
  if (isWalkedDirectly(items, vm)) {
    const [source, length] = snapshot(items, vm.branch);
    vm.after(nextItem, [symbol, body, caller, source, length, walkOf(source, length).first]);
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
  return vm.call(body, [], POSITIONAL, caller);
};

export const testAgain: Continuation<WhileLoop> = (result, vm, [condition, body, caller]) => {
  if (endsLoop(result)) return loopValue(result);
  vm.after(takeTurn, [condition, body, caller, result]);
  return vm.call(condition, [], POSITIONAL, caller);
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
      return vm.call(condition, [], POSITIONAL, caller);
    },
  ),
  native(
    "for",
    `(symbol::is symbol, var, block=${BLOCK})`,
    ([symbol, items, body]: [Sym, Value, Value?], vm, caller) =>
      forLoop(vm, symbol, items, bodyOrBlock(body, vm, caller), caller),
  ),
];
