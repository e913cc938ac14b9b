/** Copies with one part replaced. Only the containers on the way to it are copied. */
import { Fault } from "../../../diagnostics/fault.ts";
import { elementAt } from "../../standard/containers.ts";
import { describe, sample } from "../../../vm/values/describe.ts";
import { entriesOf, getEntry, itemsOf, setEntry } from "../../../vm/values/entries.ts";
import { List, Pair, Struct, Table, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Machine } from "../../../vm/machine.ts";
import { type Export, exported } from "../module.ts";

function replaced(
  holder: Value,
  path: readonly Value[],
  at: number,
  added: Value,
  vm: Machine,
): Value {
  if (at === path.length) return added;
  const { branch, meter } = vm;
  meter.descend(at);
  const key = path[at];
  if (holder instanceof Struct || holder instanceof Table) {
    const entries = new Map(entriesOf(holder, branch));
    meter.spend(entries.size >> 2);
    const old = getEntry(entries, key, meter) ?? null;
    if (old === null && at + 1 < path.length) {
      throw new Fault("missing-key", `\`with\` finds no key ${sample(key, branch)} to go into.`, {
        hint: "only the last key of the path may be new",
      });
    }
    setEntry(entries, new Pair(key, replaced(old, path, at + 1, added, vm)), meter);
    return holder instanceof Table ? new Table(entries, branch.epoch) : new Struct(entries);
  }
  if ((holder instanceof Tuple || holder instanceof List) && typeof key === "number") {
    const items = itemsOf(holder, branch).slice();
    meter.spend(items.length >> 2);
    const item = replaced(elementAt(items, key), path, at + 1, added, vm);
    items[key < 0 ? items.length + key : key - 1] = item;
    return holder instanceof List ? new List(items, branch.epoch) : new Tuple(items);
  }
  throw new Fault(
    "wrong-type",
    `\`with\` cannot replace ${sample(key, branch)} in ${describe(holder, branch)}.`,
  );
}

export const WITH: readonly Export[] = [
  exported(
    "with",
    "(container, path, value)",
    ([holder, path, value]: [Value, Value, Value], vm) =>
      replaced(holder, path instanceof Tuple ? path.items : [path], 0, value, vm),
  ),
];
