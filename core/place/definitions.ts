/** The variables that a line defines, and which of them hold nothing but what is written there. */
import type { BlockNode, Line, Node, SymbolNode } from "../syntax/ast.ts";
import { definitionIn, literalString, operandsOf } from "../syntax/forms.ts";
import { walk } from "../syntax/walk.ts";
import { nameOf } from "../vm/compiler/names.ts";
import { verbOf } from "./kinds.ts";
import { cached, groupBy, type Row, rowsOf } from "./rows.ts";

export interface Definition {
  readonly symbol: SymbolNode;
  /** `value` gives the variable's value, a tuple that has it at `index`, or the file or record that has it. */
  readonly form: "value" | "item" | "import" | "field";
  readonly value: Node;
  readonly index: number;
}

const symbolsIn = (node: Node): readonly Node[] => node.kind === "tuple" ? node.items : [node];

function definitionsInCode(code: Node): Definition[] {
  const single = definitionIn(code);
  if (single !== undefined) return [{ ...single, form: "value", index: 0 }];
  const args = code.kind === "call" ? code.args : [];
  const verb = verbOf(code);
  const form = verb === "import" && args.length === 2 ? verb : verb === "unpack" ? "field" : "item";
  const [targets, value] = form === "item" ? operandsOf(code, "_=_") ?? [] : [args[1], args[0]];
  if (targets === undefined || value === undefined) return [];
  const symbols = symbolsIn(targets);
  const isPaired = form === "item" && value.kind === "tuple" &&
    value.items.length === symbols.length;
  return symbols.flatMap((symbol, index): Definition[] => {
    if (symbol.kind !== "symbol") return [];
    if (isPaired) return [{ symbol, form: "value", value: value.items[index], index }];
    return [{ symbol, form, value, index }];
  });
}

/** Those that the line makes whenever it runs. */
export const definitionsOn: (line: Line) => readonly Definition[] = cached(({ code }) =>
  definitionsInCode(code)
);

export type Defined = Definition & { readonly row: Row };

/** By name. A function can be defined several times, for other parameters. */
export const definitionsIn: (block: BlockNode) => ReadonlyMap<string, readonly Defined[]> = cached((
  block,
) =>
  groupBy(
    rowsOf(block.source).in(block).flatMap((row) =>
      definitionsOn(row.line).map((made) => ({ ...made, row }))
    ),
    ({ symbol }) => symbol.name,
  )
);

/** These give the same whenever they are given the same. */
const PURE = new Set([
  ..."*_ -_ +_ !_ >_ _:_ _+_ _-_ _*_ _/_ _%_ _^_ _#_ _::_".split(" "),
  ..."range type overload constant is script variants record optional".split(" "),
  ...[
    "is equal",
    "keep return",
    "list of",
    "one of",
    "tuple",
    "with cases",
    "freeze",
    "ordered set",
  ],
]);

/** These make functions or checks of functions or checks, which may be given by name. */
const TAKE_NAMES = new Set([
  "overload",
  "keep return",
  "variants",
  "record",
  "optional",
  "list of",
  "with cases",
]);

const isLibraryValue = (name: string): boolean =>
  /^(true|false|pi|is .*)$/.test(nameOf(name).standard ?? "");

/** Whether an expression is a literal, or is made of literals alone. A function's is, whatever its body. */
export const isLiteral: (value: Node) => boolean = cached((value) => {
  let holds = true;
  const takesNames = TAKE_NAMES.has(verbOf(value) ?? "");
  const callees = new Set<Node>();
  walk(value, (node) => {
    if (callees.has(node)) return false;
    if (node.kind === "name") holds &&= takesNames || isLibraryValue(node.name);
    else if (node.kind === "flush" || node.kind === "block") holds = false;
    else if (node.kind === "call") {
      const verb = verbOf(node) ?? "";
      if (verb === ">_") return false;
      holds &&= node.assigned === null && (PURE.has(verb) || loadedPath(node) !== undefined);
      callees.add(node.callee);
    }
    return holds && node.kind !== "function";
  });
  return holds;
});

/** The path of `load("path")` or `include("path")`. */
export function loadedPath(node: Node): string | undefined {
  return node.kind === "call" && /^(load|include)$/.test(verbOf(node) ?? "")
    ? literalString(node.args[0])
    : undefined;
}

const DECLARING = new Set([
  ..."scene storylet _->_ cast markup".split(" "),
  ...["import all", "group text by tag", "status bar", "ink spacing", "ink visits"],
]);

/** Whether a line makes something known to the story, other than by a variable, and shows nothing. */
export function declares({ code }: Line): boolean {
  const verb = verbOf(code);
  if (code.kind !== "call" || verb === undefined) return false;
  if (verb === "_._") return code.assigned !== null && code.args[1]?.kind === "symbol";
  return DECLARING.has(verb) || loadedPath(code) !== undefined;
}
