/** Going through a syntax tree. */
import type { Node } from "./ast.ts";

const NONE: readonly Node[] = [];

/** The nodes directly inside `node`, in the order of a translation template. */
export function children(node: Node): readonly Node[] {
  switch (node.kind) {
    case "string":
    case "text":
      return node.parts.length === 1 && typeof node.parts[0] === "string"
        ? NONE
        : node.parts.filter((part) => typeof part !== "string");
    case "symbol":
      return node.check === null ? NONE : [node.check];
    case "tuple":
    case "struct":
      return node.items;
    case "translatable":
    case "quote":
      return [node.code];
    case "call": {
      const inner = [node.callee];
      for (let i = 0; i < node.args.length; i++) inner.push(node.args[i]);
      if (node.assigned !== null) inner.push(node.assigned);
      return inner;
    }
    case "function": {
      const inner: Node[] = [];
      for (const { default: fallback, check } of node.parameters) {
        if (fallback !== null) inner.push(fallback);
        if (check !== null) inner.push(check);
      }
      inner.push(node.body);
      return inner;
    }
    case "block": {
      const inner: Node[] = [];
      for (let i = 0; i < node.lines.length; i++) {
        const { code, attached } = node.lines[i];
        inner.push(code);
        if (attached !== null) inner.push(attached);
      }
      return inner;
    }
    default:
      return NONE;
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
