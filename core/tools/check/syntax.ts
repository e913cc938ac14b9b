/** Looking through code at a bounded cost. `a += b` holds `a` twice, so a tree can be exponential. */
import type { Node } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";

const MOST_NODES = 40;

/** Visits the nodes of `code` that are not in `seen`, and adds them to it. */
export function walkOnce(code: Node, seen: Set<Node>, visit: (node: Node) => void): void {
  walk(code, (node) => {
    if (seen.has(node)) return false;
    seen.add(node);
    visit(node);
  });
}

/** The nodes of `code`, if they are few. */
export function smallCode(code: Node): Node[] | undefined {
  const nodes: Node[] = [];
  walk(code, (node) => nodes.push(node) <= MOST_NODES);
  return nodes.length <= MOST_NODES ? nodes : undefined;
}

const anchorsByCode = new WeakMap<Node, ReadonlySet<string>>();

export function anchorsIn(code: Node | null | undefined): ReadonlySet<string> {
  if (code === undefined || code === null) return new Set();
  let anchors = anchorsByCode.get(code);
  if (anchors === undefined) {
    const names = new Set<string>();
    walkOnce(code, new Set(), (node) => void (node.kind === "anchor" && names.add(node.name)));
    anchorsByCode.set(code, anchors = names);
  }
  return anchors;
}
