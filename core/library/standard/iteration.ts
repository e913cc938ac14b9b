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
import type { Machine, Outcome, Routine } from "../../vm/machine.ts";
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

/** A way to fetch the items of `value` without calling an iterator, where nobody could tell. */
function directFetch(value: Value, { branch, runtime }: Machine): (() => Outcome) | null {
  if (runtime.uncontested[runtime.library.iter.slot] === undefined) return null;
  const isStandard = value instanceof Tuple || value instanceof List || value instanceof Struct ||
    value instanceof Table || (value instanceof Typed && value.type === "range");
  if (!isStandard) return null;
  const walk = walkOf(...snapshot(value, branch));
  let next = walk.first;
  return () => {
    const position = next;
    next += walk.stride;
    return walk.at(position, branch);
  };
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

function* forLoop(vm: Machine, symbol: Sym, items: Value, body: Value, caller: Scope): Routine {
  let nextItem = directFetch(items, vm);
  if (nextItem === null) {
    const next = yield callNamed(vm, vm.runtime.library.iter, [items], vm.runtime.root, caller);
    nextItem = () => vm.call(next, [], POSITIONAL, caller);
  }
  let result: Value = null;
  let item = yield nextItem();
  while (item !== null && !endsLoop(result)) {
    result = yield callWithVariable(vm, body, symbol, item, caller);
    item = yield nextItem();
  }
  return loopValue(result);
}

function* whileLoop(vm: Machine, condition: Value, body: Value, caller: Scope): Routine {
  let holds = isTruthy(yield vm.call(condition, [], POSITIONAL, caller));
  ordinary(caller).status = holds;
  let result: Value = null;
  while (holds) {
    result = yield vm.call(body, [], POSITIONAL, caller);
    holds = !endsLoop(result) && isTruthy(yield vm.call(condition, [], POSITIONAL, caller));
  }
  return loopValue(result);
}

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
      return vm.perform(whileLoop(vm, condition, bodyOrBlock(body, vm, caller), caller));
    },
  ),
  native(
    "for",
    `(symbol::is symbol, var, block=${BLOCK})`,
    ([symbol, items, body]: [Sym, Value, Value?], vm, caller) =>
      vm.perform(forLoop(vm, symbol, items, bodyOrBlock(body, vm, caller), caller)),
  ),
];
