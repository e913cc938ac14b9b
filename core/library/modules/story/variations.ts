/** Words or lines that change each time they are met. */
import { Code } from "../../../vm/compiler/code.ts";
import { madeNative, namedChecks } from "../../standard/native.ts";
import type { BlockNode } from "../../../syntax/ast.ts";
import { itemsOf } from "../../../vm/values/entries.ts";
import { Script } from "../../../vm/values/script.ts";
import { List, Tuple, type Value } from "../../../vm/values/value.ts";
import { enterBranch } from "../../../vm/calls.ts";
import { attachedBlockOf } from "../../../vm/instructions.ts";
import type { Machine, Outcome } from "../../../vm/machine.ts";
import { type Scope, soughtAnchor } from "../../../vm/scope.ts";
import { notePick } from "../../../vm/variants.ts";
import { force } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { memoryKey, originalCall } from "./memory.ts";

/** Gives the offset of the item whose turn it is, or `count` for none, and moves on. */
export type Order = (key: string, count: number, vm: Machine) => number;

/** The number of items may have changed since the position was saved. */
function positionAt(key: string, { branch }: Machine): number {
  const position = branch.persisted(key);
  return typeof position === "number" && position >= 0 ? Math.floor(position) : 0;
}

const eachOnce: Order = (key, count, vm) => {
  const position = positionAt(key, vm);
  if (position >= count) return count;
  vm.branch.persist(key, position + 1);
  return position;
};

const inSequence: Order = (key, count, vm) => Math.min(eachOnce(key, count, vm), count - 1);

const inCycle: Order = (key, count, vm) => {
  const position = positionAt(key, vm) % count || 0;
  vm.branch.persist(key, (position + 1) % count);
  return position;
};

/** It remembers the offsets drawn in this round. A round never starts as the last one ended. */
export const shuffled: Order = (key, count, { branch, meter, runtime }) => {
  meter.spend(count >> 2);
  const saved = branch.persisted(key);
  let drawn = saved instanceof Tuple ? saved.items : [];
  const except = (used: readonly Value[]): number[] => {
    const taken = new Set(used);
    return Array.from({ length: count }, (_, offset) => offset).filter((n) => !taken.has(n));
  };
  let left = except(drawn);
  if (left.length === 0) {
    left = except(count === 1 ? [] : drawn.slice(-1));
    drawn = [];
  }
  const offset = left[left.length === 1 ? 0 : runtime.services.random(1, left.length) - 1];
  branch.persist(key, new Tuple([...drawn, offset]));
  return offset;
};

function holdsWords(value: Value, { branch }: Machine): boolean {
  const isSequence = value instanceof Tuple || value instanceof List;
  return isSequence && !(itemsOf(value, branch)[0] instanceof Script);
}

/** Its priority lets `cycle` take words, and leave scripts to the standard function of that name. */
const isVariation = madeNative(
  "is variation",
  "(x)",
  ([value]: [Value], vm) => holdsWords(value, vm) && 2,
);
isVariation.test = holdsWords;
isVariation.priority = 2;
namedChecks.set(isVariation.name, isVariation);

function ofItems(name: string, order: Order): Export {
  return exported(name, "(items::is variation)", ([sequence]: [Tuple | List], vm, caller) => {
    const items = itemsOf(sequence, vm.branch);
    if (items.length === 0) return "";
    const offset = order(memoryKey(name, vm, caller), items.length, vm);
    notePick(vm, originalCall(vm, caller), offset + 1);
    return force(vm, items[offset] ?? "", caller);
  });
}

const splitBlocks = new WeakMap<Code, readonly Code[]>();

/** Each line of a block as a block of its own. */
function linesOf(block: Code): readonly Code[] {
  let lines = splitBlocks.get(block);
  if (lines === undefined) {
    const node = block.node as BlockNode;
    splitBlocks.set(block, lines = node.lines.map((line) => new Code({ ...node, lines: [line] })));
  }
  return lines;
}

function playOneLine(name: string, order: Order, vm: Machine, caller: Scope): Outcome {
  const lines = linesOf(attachedBlockOf(caller));
  if (lines.length === 0) return null;
  const target = soughtAnchor(caller);
  const resumed = target && lines.find(({ mentions }) => mentions.anchors.has(target.name));
  const line = resumed ?? lines[order(memoryKey(name, vm, caller), lines.length, vm)];
  return line === undefined ? null : enterBranch(vm, line, caller);
}

export function ofItemsOrLines(name: string, order: Order): Export[] {
  return [
    ofItems(name, order),
    exported(name, "()", (_, vm, caller) => playOneLine(name, order, vm, caller)),
  ];
}

export const VARIATIONS: readonly Export[] = [
  ...ofItemsOrLines("sequence", inSequence),
  ...ofItemsOrLines("cycle", inCycle),
  ...ofItemsOrLines("shuffle", shuffled),
  ofItems("once", eachOnce),
];
