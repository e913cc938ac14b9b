/** Recognising the usual ways of writing things, by their shape and without running anything. */
import { FRENCH } from "../../library/french.ts";
import { type CallNode, type Line, type Node, type TextNode, unquoted } from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import { literalString } from "../project/reached_files.ts";

export function stringIn(node: Node | undefined): string | undefined {
  return node && literalString(node);
}

/** `owner.name`, if that is what `node` is. */
export function memberOf(node: Node): { owner: Node; name: string } | undefined {
  if (node.kind !== "call" || node.callee.kind !== "name" || node.callee.name !== "_._") return;
  const name = stringIn(node.args[1]);
  return name === undefined ? undefined : { owner: node.args[0], name };
}

/** The English name of what `node` calls, be it written `si`, `once` or `story.once`. */
export function calledName(node: Node): string | undefined {
  if (node.kind !== "call") return undefined;
  const name = node.callee.kind === "name" ? node.callee.name : memberOf(node.callee)?.name;
  return name !== undefined && Object.hasOwn(FRENCH, name) ? FRENCH[name] : name;
}

/** The path of `load("…")`. */
export function loadedPath(node: Node): string | undefined {
  return calledName(node) === "load" ? stringIn((node as CallNode).args[0]) : undefined;
}

/** The literal that gives a text its position, seen through tags and joins. */
export function leadingText(node: Node | undefined): TextNode | undefined {
  while (node !== undefined && node.kind !== "text") {
    const name = calledName(node);
    if (node.kind === "quote" || node.kind === "translatable") node = node.code;
    else if (node.kind !== "call") return undefined;
    else node = node.args[name === "_#_" ? 1 : name === "_+_" || name === "tag" ? 0 : -1];
  }
  return node;
}

/** The literal text of the option that `node` offers. */
export function optionText(node: Node): TextNode | undefined {
  const offers = ["*_", "write choice", "once"].includes(calledName(node) ?? "");
  return offers ? leadingText((node as CallNode).args[0]) : undefined;
}

/** A text as its writer reads it, with `{code}` for each interpolation. */
export function wording({ parts }: TextNode): string {
  return parts.map((part) => typeof part === "string" ? part : `{${printCode(part)}}`).join("");
}

/** The line as it is written, up to its first line break. */
export function writtenLine({ code: { source }, start }: Line): string {
  return source.text.slice(start, source.lineEnd(start)).trimEnd();
}

/** Whether the line records translations and does nothing else. */
export function isTranslation({ code, attached }: Line): boolean {
  let inner = code;
  while (inner.kind === "call" && calledName(inner) === "_#_" && inner.args.length === 2) {
    inner = unquoted(inner.args[1]);
  }
  if (calledName(inner) === "_->_") return true;
  return inner !== code && calledName(inner) === "_" && attached !== null &&
    attached.lines.length > 0 && attached.lines.every(isTranslation);
}
