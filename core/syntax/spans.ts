/**
 * Where exactly a name is written. A node's own `at` and `end` take in sigils, and the name of an
 * argument is no node at all.
 */
import type {
  AnchorNode,
  CallNode,
  NameNode,
  Node,
  ParameterNode,
  StringNode,
  SymbolNode,
} from "./ast.ts";
import type { Source } from "./source.ts";

/** Offsets in `source.text`, which has no BOM and no CR: `source.position` gives line and column. */
export interface Span {
  readonly source: Source;
  readonly at: number;
  readonly end: number;
}

// Both are rare, so the parser notes them beside the tree, and no node grows.
/** The name of each named argument, by its value. */
export const argumentNames: WeakMap<Node, NameNode> = new WeakMap();
/** The sign in the definition of an operator, by its symbol. */
export const definedSigns: WeakMap<SymbolNode, Span> = new WeakMap();

/**
 * The name in `node`, without sigils or quotes. For an operator that is used or defined by its sign,
 * it is that sign. It is empty where nothing is written, as for the `_*_` of `2x`.
 */
export function nameSpan(
  node: NameNode | SymbolNode | AnchorNode | ParameterNode | StringNode,
): Span {
  const { source, at, end } = node;
  if (!("kind" in node)) return { source, at, end };
  const first = source.text[at];
  switch (node.kind) {
    case "name":
      return { source, at, end: node.name === "_*_" && !"*_".includes(first) ? at : end };
    case "string":
      return first === '"' ? { source, at: at + 1, end: end - 1 } : { source, at, end };
    default:
      return (node.kind === "symbol" ? definedSigns.get(node) : undefined) ??
        { source, at: end - node.name.length, end };
  }
}

/** The name of `call.args[index]`, or null if that argument is positional. */
export function argumentNameSpan(call: CallNode, index: number): Span | null {
  const name = call.names?.[index] ? argumentNames.get(call.args[index]) : undefined;
  return name === undefined ? null : nameSpan(name);
}
