/** How brackets, `!` and `=` become calls. */
import type { CallNode, NameNode, Node, TupleNode } from "./ast.ts";
import { repeatedArgument, repeatedAssignment } from "./errors.ts";
import { callNode, NO_NODES, operation, quoted } from "./nodes.ts";
import { argumentNames } from "./spans.ts";

export function isBareTuple(node: Node): node is TupleNode & { bare: true } {
  return node.kind === "tuple" && node.bare;
}

/** The elements that a bracket's content stands for. */
export function itemsOf(content: Node | null): readonly Node[] {
  if (content === null) return NO_NODES;
  return isBareTuple(content) ? content.items : [content];
}

/** The `name` of `name = value`, if that is what `node` is. */
export function assignedName(node: Node): NameNode | null {
  if (node.kind !== "call" || node.assigned !== null || node.args.length !== 2) return null;
  if (node.callee.kind !== "name" || node.callee.name !== "_=_") return null;
  const target = node.args[0];
  return target.kind === "quote" && target.code.kind === "name" ? target.code : null;
}

/** `callee(items)`, with the bracket at `at`. */
export function callWithArguments(
  at: number,
  callee: Node,
  items: readonly Node[],
  lenient: boolean,
): CallNode {
  return items.some(assignedName)
    ? callWithNames(at, callee, items, lenient)
    : callNode(at, at + 1, callee, items);
}

function callWithNames(
  at: number,
  callee: Node,
  items: readonly Node[],
  lenient: boolean,
): CallNode {
  const seen = new Set<string>();
  const names = items.map((item) => {
    const target = assignedName(item);
    if (target === null) return null;
    if (seen.has(target.name) && !lenient) throw repeatedArgument(target.name, target.at);
    seen.add(target.name);
    argumentNames.set((item as CallNode).args[1], target);
    return target.name;
  });
  const args = items.map((item, i) => names[i] === null ? item : (item as CallNode).args[1]);
  return callNode(at, at + 1, callee, args, names);
}

/** `first!right`, with the `!` at `at`. */
export function callWithFirst(at: number, first: Node, right: Node): CallNode {
  if (right.kind !== "call") return callNode(at, at + 1, right, [first]);
  const names = right.names && [null, ...right.names];
  return callNode(at, at + 1, right.callee, [first, ...right.args], names);
}

/** `target = value`, with the sign from `at` to `end`. */
export function assignment(at: number, end: number, target: Node, value: Node): CallNode {
  if (target.kind !== "call") {
    return operation(target.source, at, end, "_=_", [quoted(target), value]);
  }
  if (target.assigned !== null) throw repeatedAssignment(at, end);
  return callNode(at, end, target.callee, target.args, target.names, value);
}
