/** Naming one node within its line, in a way that outlasts small edits to that line. */
import type { Line, Node } from "../syntax/ast.ts";
import { children } from "../syntax/walk.ts";
import { hash } from "./digest.ts";
import { verbOf } from "./kinds.ts";
import { cached, groupBy } from "./rows.ts";
import { only } from "./search.ts";

/** Its kind, which of how many of that kind it is, and a digest of the way down to it. */
export type NodeName = [kind: string, ordinal: number, count: number, path: number];

interface Placed {
  readonly node: Node;
  readonly path: number;
}

/** The names of functions are left out of a path, since renaming one changes nothing on the stack. */
function stepFrom(node: Node): string {
  const verb = verbOf(node);
  return verb?.includes("_") ? verb : node.kind;
}

/** By kind. */
const nodesIn = cached(({ code }: Line): Map<string, Placed[]> => {
  const found = [];
  const pending: Placed[] = [{ node: code, path: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    found.push(next);
    const step = `${next.path} ${stepFrom(next.node)} `;
    const inner = children(next.node);
    for (let at = inner.length - 1; at >= 0; at--) {
      pending.push({ node: inner[at], path: hash(step + at) & 0xffff });
    }
  }
  return groupBy(found, ({ node }) => node.kind);
});

const ofKind = (line: Line, kind: string): Placed[] => nodesIn(line).get(kind) ?? [];

/** Nothing for a node that the library made up, which is on no line. */
export function nameNode(line: Line, node: Node): NodeName | undefined {
  const alike = ofKind(line, node.kind);
  const ordinal = alike.findIndex((placed) => placed.node === node);
  return ordinal < 0 ? undefined : [node.kind, ordinal, alike.length, alike[ordinal].path];
}

/** The node that is reached the same way, so that what is evaluated before it is of the same shape. */
export function nodeOnPath(line: Line, [kind, ordinal, , path]: NodeName): Node | null {
  const alike = ofKind(line, kind);
  return (alike[ordinal]?.path === path
    ? alike[ordinal]
    : only(alike.filter((placed) => placed.path === path)))?.node ?? null;
}

export function findNode(line: Line, name: NodeName): Node | null {
  const { 0: kind, 1: ordinal, 2: count } = name;
  const alike = ofKind(line, kind);
  return alike.length === count ? alike[ordinal]?.node ?? null : nodeOnPath(line, name);
}
