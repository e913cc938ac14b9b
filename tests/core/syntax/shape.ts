/** A syntax tree in a form that hides nothing: `⟨x⟩` is quoted, and `<a|b>` a text with its parts. */
import assert from "node:assert/strict";
import { isAttachedBlock, type Node, type Part } from "../../../core/syntax/ast.ts";
import { parse } from "../../../core/syntax/parse.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";

const list = (nodes: readonly Node[]) => nodes.map(shape).join(", ");
const part = (p: Part) => typeof p === "string" ? p : `{${shape(p)}}`;
const after = (sign: string, node: Node | null) => node === null ? "" : sign + shape(node);

export function shape(node: Node): string {
  switch (node.kind) {
    case "nil":
      return "nil";
    case "flush":
      return "flush";
    case "number":
      return String(node.value);
    case "name":
      return node.name;
    case "anchor":
      return `#${node.name}`;
    case "string":
      return `"${node.parts.map(part).join("")}"`;
    case "text":
      return node.parts.length === 0 ? "<none>" : `<${node.parts.map(part).join("|")}>`;
    case "symbol":
      return `:${node.alias ? "&" : ""}${node.exported ? "@" : ""}${node.name}` +
        after("::", node.check);
    case "tuple":
      return `${node.bare ? "bare" : ""}[${list(node.items)}]`;
    case "struct":
      return `{${list(node.items)}}`;
    case "translatable":
      return `%${shape(node.code)}`;
    case "quote":
      return `⟨${shape(node.code)}⟩`;
    case "call": {
      if (isAttachedBlock(node)) return "_";
      const args = node.args.map((arg, i) => after(node.names?.[i]?.concat("=") ?? "", arg));
      return `${shape(node.callee)}(${args.join(", ")}${after(" <- ", node.assigned)})`;
    }
    case "function": {
      const names = node.parameters.map((p) =>
        p.name + after("::", p.check) + after("=", p.default)
      );
      return `fn(${names.join(", ")}${node.assigns ? " assigned" : ""}){${shape(node.body)}}`;
    }
    case "block": {
      const lines = node.lines.map((line) => shape(line.code) + after(" ", line.attached));
      return node.chain ? `chain(${lines.join("; ")})` : `«${lines.join(" / ")}»`;
    }
  }
}

/** Each source must parse to the shape beside it; lines are joined by ` / `. */
export function assertShapes(cases: Record<string, string>) {
  for (const [source, expected] of Object.entries(cases)) {
    assert.equal(shape(parse(source).body), `«${expected}»`, JSON.stringify(source));
  }
}

/** Each source must have just the syntax error beside it. */
export function assertErrors(cases: Record<string, string>) {
  for (const [source, expected] of Object.entries(cases)) {
    const codes = parseAll(source).diagnostics.map(({ code }) => code);
    assert.deepEqual(codes, [expected], JSON.stringify(source));
  }
}
