/** Copies of containers, with one part replaced or with none that can change; and taking one apart. */
import { Fault } from "../../../diagnostics/fault.ts";
import { cannotReplace, missingStep, notASymbol } from "../../../hints/problems.ts";
import { elementAt, keyFault } from "../../standard/containers.ts";
import { describe, keyText } from "../../../vm/values/describe.ts";
import { entriesOf, getEntry, itemsOf, setEntry } from "../../../vm/values/entries.ts";
import {
  List,
  Pair,
  Struct,
  Sym,
  Table,
  Tuple,
  Typed,
  type Value,
} from "../../../vm/values/value.ts";
import { Script } from "../../../vm/values/script.ts";
import type { Machine, Routine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { define } from "../../../vm/variables.ts";
import { added, type Export, exported } from "../module.ts";

/** Only the containers on the way to the part are copied. */
function replaced(
  holder: Value,
  path: readonly Value[],
  at: number,
  part: Value,
  vm: Machine,
): Value {
  if (at === path.length) return part;
  const { branch, meter } = vm;
  meter.descend(at);
  const key = path[at];
  if (holder instanceof Struct || holder instanceof Table) {
    const entries = new Map(entriesOf(holder, branch));
    meter.spend(entries.size >> 2);
    const old = getEntry(entries, key, meter) ?? null;
    if (old === null && at + 1 < path.length) throw keyFault(holder, key, vm, missingStep);
    setEntry(entries, new Pair(key, replaced(old, path, at + 1, part, vm)), meter);
    return holder instanceof Table ? new Table(entries, branch.epoch) : new Struct(entries);
  }
  if ((holder instanceof Tuple || holder instanceof List) && typeof key === "number") {
    const items = itemsOf(holder, branch).slice();
    meter.spend(items.length >> 2);
    const item = replaced(elementAt(items, key), path, at + 1, part, vm);
    items[key < 0 ? items.length + key : key - 1] = item;
    return holder instanceof List ? new List(items, branch.epoch) : new Tuple(items);
  }
  throw Fault.of(cannotReplace(keyText(key, branch), describe(holder, branch)));
}

function frozen(value: Value, vm: Machine, depth = 0): Value {
  const { branch, meter } = vm;
  meter.descend(depth);
  meter.spend(1);
  const inner = (part: Value): Value => frozen(part, vm, depth + 1);
  const pair = ({ name, value }: Pair): Pair => new Pair(name, inner(value));
  if (value instanceof Tuple || value instanceof List) {
    return new Tuple(itemsOf(value, branch).map(inner), value instanceof Tuple && value.bare);
  }
  if (value instanceof Struct || value instanceof Table) {
    return new Struct(new Map([...entriesOf(value, branch)].map(([key, old]) => [key, pair(old)])));
  }
  if (value instanceof Pair) return pair(value);
  const isWrapper = value instanceof Typed && !(value instanceof Script);
  return isWrapper ? new Typed(inner(value.value), value.type) : value;
}

type Unpacking = [record: Struct | Table, names: Tuple, fallback?: Value];

function* unpack(vm: Machine, [record, { items }, fallback]: Unpacking, caller: Scope): Routine {
  for (const symbol of items) {
    if (!(symbol instanceof Sym)) throw Fault.of(notASymbol());
    const value = getEntry(entriesOf(record, vm.branch), symbol.name.text, vm.meter) ?? fallback;
    if (value === undefined) throw keyFault(record, symbol.name.text, vm);
    yield define(vm, caller, symbol, value);
  }
  return null;
}

export const WITH: readonly Export[] = [
  exported(
    "with",
    "(container, path, value)",
    ([holder, path, value]: [Value, Value, Value], vm) =>
      replaced(holder, path instanceof Tuple ? path.items : [path], 0, value, vm),
  ),
  added("freeze", "(value)", ([value]: [Value], vm) => frozen(value, vm)),
  added(
    "unpack",
    "(record::is map, names::is tuple, default=())",
    (args: Unpacking, vm, caller) => vm.perform(unpack(vm, args, caller)),
  ),
];
