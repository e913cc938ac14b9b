/** The functions that a host script declares, and that script with the game behind them. */
import { mentionsIn } from "../../vm/compiler/code.ts";
import { AnselmeError, type Problem } from "../../diagnostics/diagnostic.ts";
import type { FunctionNode, Line, Located, Node, Program, SymbolNode } from "../../syntax/ast.ts";
import { calledName, definitionIn, memberOf, resultOf } from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import { printUnambiguous } from "../../syntax/unambiguous.ts";
import { walk } from "../../syntax/walk.ts";
import { FROM_GAME, TO_GAME } from "./opaque.ts";

export interface Declaration {
  readonly line: Line;
  readonly symbol: SymbolNode;
  readonly node: FunctionNode;
  /** The expression whose value the stand-in gives. */
  readonly result: Node | null;
  /** The global name under which the game's function is defined. */
  readonly bridge: string;
}

export function errorAt({ source, at, end }: Located, problem: Problem): AnselmeError {
  return new AnselmeError(source.diagnostic(problem, at, end));
}

function exportedFunction(code: Node): Pick<Declaration, "symbol" | "node"> | null {
  const { symbol, value: node } = definitionIn(code) ?? {};
  return symbol?.exported && node?.kind === "function" ? { symbol, node } : null;
}

export function declarationsIn({ body }: Program): Declaration[] {
  const declarations: Declaration[] = [];
  const counts = new Map<string, number>();
  for (const line of body.lines) {
    const found = exportedFunction(line.code);
    if (found === null) continue;
    const name = found.symbol.name.includes("_") ? "operator" : found.symbol.name;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const bridge = `${name} of the game${count === 1 ? "" : ` ${count}`}`;
    declarations.push({ ...found, line, result: resultOf(found.node.body, line.attached), bridge });
  }
  const topLevel = new Set(declarations.map(({ node }) => node));
  walk(body, (node) => {
    const found = exportedFunction(node);
    if (found === null || topLevel.has(found.node)) return;
    throw errorAt(found.symbol, {
      code: "nested-host-function",
      message: `\`${found.symbol.name}\` is exported from inside other code.`,
      hint: "declare each of the game's functions on a line of its own, without indentation",
    });
  });
  return declarations;
}

/** The same parameters, checks and defaults, with a body that calls the game. */
function bridged({ symbol, node, bridge }: Declaration, converts = false): Node {
  const name = (text: string): Node => ({ ...symbol, kind: "name", name: text });
  const call = (callee: string, args: Node[]): Node => (
    { ...node, kind: "call", callee: name(callee), args, names: null, assigned: null }
  );
  const through = (callee: string, value: Node): Node => converts ? call(callee, [value]) : value;
  const args = node.parameters.map((parameter) => through(TO_GAME, name(parameter.name)));
  return { ...node, body: through(FROM_GAME, call(bridge, args)) };
}

function symbolsIn({ code }: Line): SymbolNode[] {
  const symbols: SymbolNode[] = [];
  walk(code, (node) => {
    if (node.kind === "symbol") symbols.push(node);
    return node.kind !== "function";
  });
  return symbols;
}

function importsAll({ code }: Line): boolean {
  return code.kind === "call" && (memberOf(code.callee)?.name ?? calledName(code)) === "import all";
}

/**
 * The script that a real game runs: the declarations, the other exports, and the definitions that
 * those need. The rest only served the stand-ins, and must not set up data in a real game.
 */
export function bridgeScript(
  { body, source }: Program,
  declared: readonly Declaration[],
  hasOwnTypes: boolean,
): string[] {
  const byLine = new Map(declared.map((declaration) => [declaration.line, declaration]));
  const kept = new Set(
    body.lines.filter((line) => importsAll(line) || symbolsIn(line).some((s) => s.exported)),
  );
  const definers = new Map<string, Line[]>();
  for (const line of body.lines) {
    for (const { name } of symbolsIn(line)) definers.set(name, [...definers.get(name) ?? [], line]);
  }
  for (const line of kept) {
    const declaration = byLine.get(line);
    const parts = declaration ? [bridged(declaration)] : [line.code, line.attached];
    for (const name of parts.flatMap((part) => part ? [...mentionsIn(part).names] : [])) {
      for (const definer of definers.get(name) ?? []) kept.add(definer);
    }
  }
  return body.lines.filter((line) => kept.has(line)).flatMap((line) => {
    const declaration = byLine.get(line);
    const margin = source.text.slice(source.lineStart(line.start), line.start).replace(/\S.*/s, "");
    const code = declaration === undefined
      ? source.text.slice(line.start, line.stop)
      : `${printCode(declaration.symbol)} = ${printUnambiguous(bridged(declaration, hasOwnTypes))}`;
    return `${margin}${code}`.split("\n");
  });
}
