/** Finding a story's texts, options and translations in its code, without running anything. */
import { isAttachedBlock, type Line, type Node, type TextNode } from "../../syntax/ast.ts";
import { calledName, operandsOf } from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import type { Resolver } from "../project/resolver.ts";

/** The literal that gives a text its position, seen through tags and joins. */
function leadingText(node: Node | undefined, names: Resolver): TextNode | undefined {
  while (node !== undefined && node.kind !== "text") {
    const name = names.called(node)?.name;
    if (node.kind === "quote" || node.kind === "translatable") node = node.code;
    else if (node.kind !== "call") return undefined;
    else node = node.args[name === "_#_" ? 1 : name === "_+_" || name === "tag" ? 0 : -1];
  }
  return node;
}

/** The literal text of the option that `node` offers. */
export function optionText(node: Node, names: Resolver): TextNode | undefined {
  const called = names.called(node);
  if (node.kind !== "call" || called?.role !== "option") return undefined;
  return leadingText(node.args[called.name === "enabled if" ? 1 : 0], names);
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
  for (let tagged; (tagged = operandsOf(inner, "_#_"));) inner = tagged[1];
  if (calledName(inner) === "_->_") return true;
  return inner !== code && isAttachedBlock(inner) && attached !== null &&
    attached.lines.length > 0 && attached.lines.every(isTranslation);
}
