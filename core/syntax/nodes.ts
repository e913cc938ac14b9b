/** Makers of the nodes that are built in several places, so that each kind has one object shape. */
import type {
  BlockNode,
  CallNode,
  FunctionNode,
  Line,
  NameNode,
  NilNode,
  Node,
  ParameterNode,
  Part,
  QuoteNode,
  StringNode,
  SymbolNode,
  TupleNode,
} from "./ast.ts";
import type { Source } from "./source.ts";

export const NO_NODES: readonly Node[] = [];

export function nilNode(source: Source, at: number, end: number): NilNode {
  return { kind: "nil", source, at, end };
}

export function nameNode(source: Source, at: number, end: number, name: string): NameNode {
  return { kind: "name", source, at, end, name };
}

export function stringNode(source: Source, at: number, end: number, parts: Part[]): StringNode {
  return { kind: "string", source, at, end, parts };
}

export interface SymbolFlags {
  readonly alias: boolean;
  readonly exported: boolean;
}

export function symbolNode(
  source: Source,
  at: number,
  end: number,
  name: string,
  { alias, exported }: SymbolFlags,
  check: Node | null,
): SymbolNode {
  return { kind: "symbol", source, at, end, name, alias, exported, check };
}

export function tupleNode(
  source: Source,
  at: number,
  items: readonly Node[],
  bare: boolean,
): TupleNode {
  return { kind: "tuple", source, at, end: at + 1, items, bare };
}

export function quoted(code: Node): QuoteNode {
  return { kind: "quote", source: code.source, at: code.at, end: code.end, code };
}

export function callNode(
  at: number,
  end: number,
  callee: Node,
  args: readonly Node[],
  names: CallNode["names"] = null,
  assigned: Node | null = null,
): CallNode {
  return { kind: "call", source: callee.source, at, end, callee, args, names, assigned };
}

/** A call of the variable `name`, for which an operator's sign stands. */
export function operation(
  source: Source,
  at: number,
  end: number,
  name: string,
  args: readonly Node[],
): CallNode {
  return callNode(at, end, nameNode(source, at, end, name), args);
}

export function parameterNode(
  source: Source,
  at: number,
  name: string,
  check: Node | null,
  fallback: Node | null,
): ParameterNode {
  return { source, at, end: at + name.length, name, check, default: fallback };
}

export function functionNode(
  at: number,
  end: number,
  parameters: readonly ParameterNode[],
  assigns: boolean,
  body: Node,
): FunctionNode {
  return { kind: "function", source: body.source, at, end, parameters, assigns, body };
}

/** A line whose attached block may not have been read yet. */
export type OpenLine = { -readonly [Field in keyof Line]: Line[Field] };

export function lineOf(code: Node, start: number, stop: number): OpenLine {
  return { code, attached: null, start, stop };
}

export function blockNode(source: Source, at: number, lines: Line[], chain: boolean): BlockNode {
  return { kind: "block", source, at, end: at + 1, lines, chain };
}
