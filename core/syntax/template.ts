/** The file that a translator starts from: every translatable of a source, translated as itself. */
import type { Node, Program, TextNode, TranslatableNode } from "./ast.ts";
import { parse } from "./parse.ts";
import { parseAll } from "./tolerant.ts";
import { printCode, printString } from "./print.ts";
import { printUnambiguous } from "./unambiguous.ts";
import { walk } from "./walk.ts";

/** The texts and `%` expressions of a program, without those that stand inside another. */
export function translatables(program: Program): (TextNode | TranslatableNode)[] {
  const found: (TextNode | TranslatableNode)[] = [];
  walk(program.body, (node) => {
    if (node.kind !== "text" && node.kind !== "translatable") return true;
    found.push(node);
    return false;
  });
  return found;
}

/** The position that a translation's `source` tag must hold to apply to `node` alone. */
export function contextOf(node: TextNode | TranslatableNode): string {
  return node.source.contextPosition(node.kind === "text" ? node.at : node.code.at);
}

/** `node` as it must be written on the left of `->`. `printed` is its usual printed form. */
export function translationKey(node: Node, printed: string = printCode(node)): string {
  const simple = node.kind === "text" &&
    node.parts.every((part) => typeof part === "string" || part.kind === "name");
  if (simple) return printed;
  const { program, diagnostics } = parseAll(printed);
  const readsBack = diagnostics.length === 0 && printCode(program.body) === printed;
  return readsBack ? printed : printUnambiguous(node);
}

/** `source` names `code` if that is text. A syntax error in it is thrown as an `AnselmeError`. */
export function translationTemplate(code: string | Program, source?: string): string {
  const program = typeof code === "string" ? parse(code, source) : code;
  const found = translatables(program).map((node) => ({ node, printed: printCode(node) }));
  if (found.length === 0) return "";
  const counts = new Map<string, number>();
  for (const { printed } of found) counts.set(printed, (counts.get(printed) ?? 0) + 1);

  const entries = found.map(({ node, printed }) => {
    const key = translationKey(node, printed);
    const rows = [comment(node.source.contextPosition(node.at)), `${key} -> ${key}`];
    if (counts.get(printed) === 1) return indented(rows, "\t");
    return `\t"source":${printString(contextOf(node))} #\n${indented(rows, "\t\t")}`;
  });
  const [file] = program.source.name.split(":", 1);
  return `"file":${printString(file)} #\n${entries.join("\n")}`;
}

/** A file's name must not open or close a comment. */
function comment(content: string): string {
  return `/* ${content.replace(/\*(?=\/)|\/(?=\*)/g, "$& ")} */`;
}

function indented(rows: readonly string[], margin: string): string {
  return rows.map((row) => `${margin}${row}\n`).join("");
}
