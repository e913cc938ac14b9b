/** Taking items out, joining, counting, picking, slicing and folding. */
import { Fault } from "../../../diagnostics/fault.ts";
import { equals } from "../../../vm/values/equality.ts";
import { isFunctionLike, POSITIONAL } from "../../../vm/values/functions.ts";
import { isTruthy, type List, type Value } from "../../../vm/values/value.ts";
import type { Machine, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { added, type Export } from "../module.ts";
import { type Items, like, read } from "./collections.ts";
import { sliced, split, substring } from "./strings.ts";

function removeValue([list, value]: [List, Value], vm: Machine): boolean {
  const offset = read(list, vm).findIndex((item) => equals(item, value, vm.meter));
  if (offset >= 0) vm.branch.editList(list).splice(offset, 1);
  return offset >= 0;
}

function concat([first, second]: [Items, Items], vm: Machine): Value {
  const [head, tail] = [read(first, vm), read(second, vm)];
  vm.meter.fit(head.length + tail.length);
  return like(first, head.concat(tail), vm);
}

function* count(vm: Machine, source: Items, wanted: Value | undefined, caller: Scope): Routine {
  let total = 0;
  for (const item of read(source, vm)) {
    const counts = wanted === undefined ||
      (isFunctionLike(wanted)
        ? isTruthy(yield vm.call(wanted, [item], POSITIONAL, caller))
        : equals(item, wanted, vm.meter));
    if (counts) total++;
  }
  return total;
}

function pick([source]: [Items], vm: Machine): Value {
  const items = read(source, vm);
  if (items.length > 0) return items[vm.runtime.services.random(1, items.length) - 1];
  throw new Fault("bad-index", "`pick` needs at least one item to pick from.");
}

type Fold = [source: Items, start: Value, fn: Value];

function* fold(vm: Machine, [source, result, fn]: Fold, caller: Scope): Routine {
  for (const item of read(source, vm)) {
    result = yield vm.call(fn, [result, item], POSITIONAL, caller);
  }
  return result;
}

const SPAN = "first::is number, last::is number=-1";

export const LISTS: readonly Export[] = [
  added("remove value", "(l::is list, value)", removeValue),
  added("concat", "(a::is items, b::is items)", concat),
  added(
    "count",
    "(items::is items, what=$(item) true)",
    ([source, wanted]: [Items, Value?], vm, caller) =>
      vm.perform(count(vm, source, wanted, caller)),
  ),
  added(
    "count",
    "(s::is string, part::is string)",
    ([text, part]: [string, string], vm) => split(text, part, vm.meter).length - (part ? 1 : 0),
  ),
  added("pick", "(items::is items)", pick),
  added(
    "slice",
    `(items::is items, ${SPAN})`,
    ([source, first, last]: [Items, number, number?], vm) =>
      like(source, sliced(read(source, vm), first, last), vm),
  ),
  added("slice", `(s::is string, ${SPAN})`, substring),
  added(
    "fold",
    "(items::is items, start, fn)",
    (args: Fold, vm, caller) => vm.perform(fold(vm, args, caller)),
  ),
];
