/**
 * References, objects, indexing and lazy variables. What a path stands for is in the story's own
 * struct `references`: a function, or `variable: >x`, `constant: >x` or `alias: path`. The key
 * `path()` has what a call with brackets runs, where that is something else.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { intern } from "../../../vm/compiler/names.ts";
import type { Continuation, Machine, Outcome } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { entriesOf, getEntry, itemsOf } from "../../../vm/values/entries.ts";
import { ASSIGNING, isFunctionLike, Overload, POSITIONAL } from "../../../vm/values/functions.ts";
import { Anchor, List, Pair, Table, Typed, type Value } from "../../../vm/values/value.ts";
import { variableNamed } from "../../../vm/variables.ts";
import { storeEntry } from "../../standard/containers.ts";
import { family, madeNative } from "../../standard/native.ts";
import { type Export, exported } from "../module.ts";
import { bare, isMap, isObject, isSequence, pathOf, wrongValue } from "./values.ts";

const REFERENCES = intern("references");

export const reference = (path: string): Anchor => new Anchor(`$${path}`);

function entryAt(path: string, { branch, meter }: Machine, scope: Scope): Value | undefined {
  const all = branch.read(variableNamed(scope, REFERENCES, branch));
  return isMap(all) ? getEntry(entriesOf(all, branch), path, meter) : undefined;
}

/** The path that an alias leads to, and what is there. */
function referent(path: string, vm: Machine, scope: Scope): [string, Value] {
  let entry = entryAt(path, vm, scope);
  if (entry instanceof Pair && entry.name === "alias") {
    entry = entryAt(path = String(entry.value), vm, scope);
  }
  if (entry !== undefined) return [path, entry];
  throw new Fault("missing-key", `\`references\` has nothing at "${path}".`);
}

function deref(v: Value, vm: Machine, caller: Scope): Outcome {
  const entry = v instanceof Anchor ? referent(pathOf(v), vm, caller)[1] : v;
  if (entry === v && !isFunctionLike(v)) return v;
  return vm.call(entry instanceof Pair ? entry.value : entry, [], POSITIONAL, caller);
}

function target(value: Value, vm: Machine, caller: Scope): Value {
  const v = bare(value);
  if (!(v instanceof Anchor)) return v;
  const entry = entryAt(`${pathOf(v)}()`, vm, caller) ?? referent(pathOf(v), vm, caller)[1];
  return entry instanceof Pair ? entry.value : entry;
}

/** Reads a member, or with `assigned`, changes it. */
function member([value, key, assigned]: [Value, string, Value?], vm: Machine, at: Scope): Outcome {
  const v = bare(value);
  const owner = isObject(v) ? v.name : v;
  if (!(owner instanceof Anchor)) throw wrongValue("an object or a reference", v);
  const [path, entry] = referent(`${pathOf(owner)}.${key}`, vm, at);
  const name = path.slice(owner.name.length);
  const own = isObject(v) ? v.value : null;
  if (assigned === undefined) {
    if (!(entry instanceof Pair)) return reference(path);
    return (own && getEntry(entriesOf(own, vm.branch), name, vm.meter)) ??
      vm.call(entry.value, [], POSITIONAL, at);
  }
  if (entry instanceof Pair && entry.name === "variable") {
    if (own === null) return vm.call(entry.value, [assigned], ASSIGNING, at);
    if (own instanceof Table) return storeEntry(own, name, assigned, vm);
  }
  throw new Fault("constant-assigned", `\`${key}\` is constant, and cannot be assigned.`);
}

/** Up to dialect 22, a string names a pair of the list, and a missing item is nil. */
function oldItem([l, key, assigned]: [Value, Value, Value?], vm: Machine, at: Scope): Outcome {
  const { branch, meter } = vm;
  const list = target(l, vm, at);
  if (!(list instanceof List)) {
    const assigns = assigned !== undefined;
    return vm.call(list, assigns ? [key, assigned] : [key], assigns ? ASSIGNING : POSITIONAL, at);
  }
  const items = branch.read(list);
  const isNamed = typeof key !== "number";
  meter.spendOnBulk(isNamed ? items.length : 1);
  const index = isNamed ? items.findIndex((v) => v instanceof Pair && v.name === key) : key - 1;
  const item = items[index] ?? null;
  if (assigned === undefined) return isNamed ? item && (item as Pair).value : item;
  if (!isNamed && (index < 0 || !Number.isInteger(index))) return null;
  const place = index < 0 ? items.length : index;
  meter.fit(place + 1);
  const edited = branch.editList(list);
  while (edited.length < place) edited.push(null);
  edited[place] = isNamed ? new Pair(key, assigned) : assigned;
  return null;
}

/** `place` is a list, or a persistent key. That cannot hold nil, so `nil` stands in. */
export const keepValue: Continuation<[Value]> = (value, { branch }, [place]) => {
  if (place instanceof List) branch.write(place, [value]);
  else branch.persist(place, value ?? NIL);
  return value;
};

const NIL = new Anchor("nil");

const lazy = family("std:anselme1 lazy", (start: Value, place: Value) =>
  new Overload([
    madeNative("lazy", "()", (_, vm, caller) => {
      const { branch } = vm;
      const kept = place instanceof List
        ? branch.read(place)[0]
        : branch.persisted(place) ?? undefined;
      if (kept !== undefined) return kept instanceof Anchor && kept.key === NIL.key ? null : kept;
      vm.after(keepValue, [place]);
      return vm.call(start, [], POSITIONAL, caller);
    }),
    madeNative("lazy", "() = value", ([value]: [Value], vm) => keepValue(value, vm, [place])),
  ]));

/** Picks the first reference that has run less often than `bound` of the first one's count. */
function picker(name: string, bound: (first: number) => number, otherwise: number): Export {
  return exported(name, "(l::is sequence)", ([l]: [List], { branch }) => {
    const items = itemsOf(l, branch);
    const runs = (v: Value = null): number => Number(branch.persisted(`${pathOf(v)}.👁️`));
    return items.find((v) => runs(v) < bound(runs(items[0]))) ?? items.at(otherwise) ?? null;
  });
}

export const REFERRING: readonly Export[] = [
  exported("ref", "(path::is string)", ([path]: [string]) => reference(path)),
  exported(
    "variable ref",
    "(path::is string, held=())",
    ([path, held = null]: [string, Value?]) =>
      held instanceof Anchor || isFunctionLike(held) ? held : new Anchor(`:${path}`),
  ),
  exported("path of", "(r)", ([r]: [Value]) => pathOf(r)),
  exported("deref", "(v)", ([v]: [Value], vm, caller) => deref(v, vm, caller)),
  exported("referent", "(v)", ([v]: [Value], vm, caller) => target(v, vm, caller)),
  exported("member", "(owner, key::is string)", member),
  exported("member", "(owner, key::is string) = value", member),
  exported(
    "instance",
    "(path::is string, result=())",
    ([path, result]: [string, Value?], { branch }) =>
      result ??
        new Typed(
          new Pair(new Anchor(`%${path}`), new Table(new Map(), branch.epoch)),
          reference(path),
        ),
  ),
  exported("item", "(c, key)", ([c, key]: [Value, Value], vm, caller) => {
    const v = target(c, vm, caller);
    const args = isMap(v) ? [key, null] : [isSequence(v) ? bare(key) : key];
    return vm.call(v, args, POSITIONAL, caller);
  }),
  exported("old item", "(l, key)", oldItem),
  exported("old item", "(l, key) = value", oldItem),
  exported(
    "lazy",
    "(start, key=())",
    ([start, key]: [Value, Value?], { branch }) => lazy(start, key ?? new List([], branch.epoch)),
  ),
  picker("in order", () => 1, -1),
  picker("in cycle", (first) => first, 0),
];
