/** The common forms of a call, recognised by their shape alone. */
import {
  type CallNode,
  isAttachedBlock,
  type Located,
  type Node,
  type SymbolNode,
  unquoted,
} from "./ast.ts";

/** The name that `node` calls, as it is written. That of `a + b` is `_+_`. */
export function calledName(node: Node | null | undefined): string | undefined {
  return node?.kind === "call" && node.callee.kind === "name" ? node.callee.name : undefined;
}

/** The operands of `node` without their quoting, if it is a use of the infix operator `name`. */
export function operandsOf(node: Node | null, name: string): [Node, Node] | undefined {
  if (node?.kind !== "call" || calledName(node) !== name) return undefined;
  if (node.args.length !== 2 || node.assigned !== null) return undefined;
  return [unquoted(node.args[0]), unquoted(node.args[1])];
}

/** The content of a string without interpolations. */
export function literalString(node: Node | undefined): string | undefined {
  return node?.kind === "string" ? literalWords(node) : undefined;
}

/** The words of a string or a text without interpolations, with or without `%`. */
export function literalWords(node: Node): string | undefined {
  if (node.kind === "translatable") return literalWords(node.code);
  const isLiteral = (node.kind === "string" || node.kind === "text") &&
    node.parts.every((part) => typeof part === "string");
  return isLiteral ? node.parts.join("") : undefined;
}

/** `owner.name`, read or assigned. */
export function memberOf(node: Node): { owner: Node; name: string } | undefined {
  if (node.kind !== "call" || calledName(node) !== "_._") return undefined;
  const name = literalString(node.args[1]);
  return name === undefined ? undefined : { owner: node.args[0], name };
}

/** `:symbol = value`, which `:$symbol() body` also is. */
export function definitionIn(node: Node): { symbol: SymbolNode; value: Node } | undefined {
  const [symbol, value] = operandsOf(node, "_=_") ?? [];
  return symbol?.kind === "symbol" ? { symbol, value: value! } : undefined;
}

/** The argument that `call` gives to the parameter with this name and place. */
export function argumentFor({ args, names }: CallNode, name: string, at: number): Node | undefined {
  return args[names?.indexOf(name) ?? -1] ?? (names?.[at] ? undefined : args[at]);
}

/** Whether `call`, which assigns `value`, is of the form `t(key) += …`: it reads the key first. */
export function isUpdate(call: Located | CallNode, value: Node | undefined): boolean {
  const read = value?.kind === "call" ? value.args[0] : undefined;
  return "args" in call && call.args.length === 1 && read?.kind === "call" &&
    read.args === call.args;
}

/** The expression whose value a function gives. `attached` is the block of its line. */
export function resultOf(body: Node, attached: Node | null): Node | null {
  const block = isAttachedBlock(body) ? attached : body;
  return block?.kind === "block" ? block.lines.at(-1)?.code ?? null : block;
}
