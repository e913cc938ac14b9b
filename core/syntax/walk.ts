/** Going through a syntax tree. */
import type { Node, Part } from "./ast.ts";

const isNode = (part: Part | null): part is Node => part !== null && typeof part !== "string";

/** The nodes directly inside `node`, in the order of a translation template. */
export function children(node: Node): readonly Node[] {
  switch (node.kind) {
    case "string":
    case "text":
      return node.parts.filter(isNode);
    case "symbol":
      return node.check === null ? [] : [node.check];
    case "tuple":
    case "struct":
      return node.items;
    case "translatable":
    case "quote":
      return [node.code];
    case "call":
      return [node.callee, ...node.args, node.assigned].filter(isNode);
    case "function":
      return [...node.parameters.flatMap((p) => [p.default, p.check]), node.body].filter(isNode);
    case "block":
      return node.lines.flatMap((line) => [line.code, line.attached]).filter(isNode);
    default:
      return [];
  }
}

/**
 * Visits `root` and all below it, parents first; a visit that returns `false` skips the children.
 * It keeps its own stack, since a long chain of operators is a very deep tree.
 */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    node.source.work(node.at);
    if (visit(node) === false) continue;
    const inner = children(node);
    for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]);
  }
}
