/** Tuples, lists, structs and tables. */
import { Fault } from "../../diagnostics/fault.ts";
import { badIndex, missingKey } from "../../hints/problems.ts";
import { describe, keyText } from "../../vm/values/describe.ts";
import { entriesOf, getEntry, itemsOf, setEntry } from "../../vm/values/entries.ts";
import { equals } from "../../vm/values/equality.ts";
import type { Native } from "../../vm/values/functions.ts";
import { copyOfEntries } from "../../vm/values/large_entries.ts";
import { List, Pair, Struct, Table, Tuple, type Value } from "../../vm/values/value.ts";
import type { Machine } from "../../vm/machine.ts";
import { COST } from "../../vm/meter.ts";
import { native } from "./native.ts";

type Sequence = Tuple | List;
type Dictionary = Struct | Table;

/** The offset of element `index`, which counts from 1, or from the end if negative. */
function offsetOf(index: number, length: number): number {
  const offset = index < 0 ? length + index : index - 1;
  if (Number.isInteger(offset) && offset >= 0 && offset < length) return offset;
  throw Fault.of(badIndex(index, length));
}

export function elementAt(items: readonly Value[], index: number): Value {
  return items[offsetOf(index, items.length)];
}

function insert(list: List, index: number | null, value: Value, { branch, meter }: Machine): null {
  const { length } = branch.read(list);
  meter.fit(length + 1);
  if (index === null) {
    branch.editList(list).push(value);
    return null;
  }
  if (!(index >= 1 && index <= length + 1)) throw Fault.of(badIndex(index, length));
  meter.spendOnBulk((length - index) >> 4);
  branch.editList(list).splice(index - 1, 0, value);
  return null;
}

function remove(list: List, index: number, { branch, meter }: Machine): null {
  const { length } = branch.read(list);
  if (!(index >= 1 && index <= length)) return null;
  const offset = offsetOf(index, length);
  meter.spendOnBulk((length - index) >> 4);
  branch.editList(list).splice(offset, 1);
  return null;
}

function lookUp(map: Dictionary, key: Value, { branch, meter }: Machine): Value | undefined {
  return getEntry(entriesOf(map, branch), key, meter);
}

export function keyFault(
  map: Dictionary,
  key: Value,
  { branch }: Machine,
  word = missingKey,
): Fault {
  const keys = [...entriesOf(map, branch).values()].map(({ name }) => name).filter((name) =>
    typeof name === "string"
  );
  const problem = word(map.kind, keyText(key, branch), keys);
  return Fault.of(problem, typeof key !== "string" && `That key is ${describe(key, branch)}.`);
}

export function storeEntry(
  table: Table,
  key: Value,
  value: Value,
  { branch, meter }: Machine,
): null {
  setEntry(branch.editTable(table), new Pair(key, value), meter);
  return null;
}

function copyItems(sequence: Sequence, { branch, meter }: Machine): Value[] {
  const items = itemsOf(sequence, branch);
  meter.spend(COST.sequence + (items.length >> 2));
  return items.slice();
}

function copyEntries(map: Dictionary, { branch, meter }: Machine): Struct["entries"] {
  const entries = entriesOf(map, branch);
  meter.spend(COST.map + entries.size);
  return copyOfEntries(entries);
}

function sequenceFunctions(parameter: string): Native[] {
  return [
    native(
      "_!",
      `(${parameter}, i::is number)`,
      ([sequence, index]: [Sequence, number], vm) => elementAt(itemsOf(sequence, vm.branch), index),
    ),
    native(
      "len",
      `(${parameter})`,
      ([sequence]: [Sequence], vm) => itemsOf(sequence, vm.branch).length,
    ),
    native("find", `(${parameter}, value)`, ([sequence, value]: [Sequence, Value], vm) => {
      const items = itemsOf(sequence, vm.branch);
      const offset = items.findIndex((item) => equals(item, value, vm.meter));
      vm.meter.spendOnBulk(offset < 0 ? items.length : offset);
      return offset < 0 ? null : offset + 1;
    }),
  ];
}

function mapFunctions(parameter: string): Native[] {
  return [
    native("_!", `(${parameter}, key)`, ([map, key]: [Dictionary, Value], vm) => {
      const value = lookUp(map, key, vm);
      if (value === undefined) throw keyFault(map, key, vm);
      return value;
    }),
    native(
      "_!",
      `(${parameter}, key, default)`,
      ([map, key, fallback]: [Dictionary, Value, Value], vm) => lookUp(map, key, vm) ?? fallback,
    ),
    native(
      "has",
      `(${parameter}, key)`,
      ([map, key]: [Dictionary, Value], vm) => lookUp(map, key, vm) !== undefined,
    ),
  ];
}

export const CONTAINERS: readonly Native[] = [
  native(
    "*_",
    "(t::is tuple)",
    ([tuple]: [Tuple], vm) => new List(copyItems(tuple, vm), vm.branch.epoch),
  ),
  native(
    "*_",
    "(s::is struct)",
    ([struct]: [Struct], vm) => new Table(copyEntries(struct, vm), vm.branch.epoch),
  ),
  native("to tuple", "(l::is list)", ([list]: [List], vm) => new Tuple(copyItems(list, vm))),
  native(
    "to struct",
    "(t::is table)",
    ([table]: [Table], vm) => new Struct(copyEntries(table, vm)),
  ),
  ...sequenceFunctions("l::is tuple"),
  ...sequenceFunctions("l::is list"),
  native(
    "_!",
    "(l::is list, i::is number) = value",
    ([list, index, value]: [List, number, Value], vm) => {
      const { length } = vm.branch.read(list);
      if (index === length + 1) return insert(list, null, value, vm);
      const offset = offsetOf(index, length);
      vm.branch.editList(list)[offset] = value;
      return null;
    },
  ),
  native(
    "insert",
    "(l::is list, value)",
    ([list, value]: [List, Value], vm) => insert(list, null, value, vm),
  ),
  native(
    "insert",
    "(l::is list, i::is number, value)",
    ([list, index, value]: [List, number, Value], vm) => insert(list, Math.trunc(index), value, vm),
  ),
  native(
    "remove",
    "(l::is list)",
    ([list]: [List], vm) => remove(list, vm.branch.read(list).length, vm),
  ),
  native(
    "remove",
    "(l::is list, i::is number)",
    ([list, index]: [List, number], vm) => remove(list, index, vm),
  ),
  ...mapFunctions("s::is struct"),
  ...mapFunctions("t::is table"),
  native(
    "_!",
    "(t::is table, key) = value",
    ([table, key, value]: [Table, Value, Value], vm) => storeEntry(table, key, value, vm),
  ),
  native(
    "_!",
    "(t::is table, key, default) = value",
    ([table, key, , value]: [Table, Value, Value, Value], vm) => storeEntry(table, key, value, vm),
  ),
];
