/**
 * Syntax tree to bytecode, one `Code` at a time: attached blocks and function bodies are left for
 * when they first run, so the parts of a story that a player never reaches cost nothing.
 *
 * The compiler assumes nothing about what a name means. A call that looks like a built-in gets its
 * own instruction, but the callee is still loaded, and the instruction checks it.
 */
import type * as Ast from "../../syntax/ast.ts";
import { isAttachedBlock } from "../../syntax/ast.ts";
import { ASSIGNING, POSITIONAL, type Shape } from "../values/functions.ts";
import { Anchor, Quote, Sym } from "../values/value.ts";
import { BlockSite, Code, Template } from "./code.ts";
import { intern, type Name } from "./names.ts";
import { type Chunk, INLINED, Op, WIDTH } from "./opcodes.ts";
import { TextSite } from "./text_site.ts";

/** Deeper expressions, as in a sum of thousands of terms, go on in a chunk of their own. */
const MAX_RECURSION = 64;

const BLOCK = intern("_");

/** The chunk that is being written, and the part of it that is in use. */
let draft: unknown[] = [];
let length = 0;
let depth = 0;

const NO_DRAFT = draft;

export function chunkOf(code: Code): Chunk {
  return code.chunk ??= compile(code, [null]).slice(0, length);
}

/** Writes over `space`, and leaves what is past the chunk's end as it was. */
export function compile(code: Code, space: unknown[]): Chunk {
  const { node } = code;
  draft = space;
  length = depth = 0;
  if (code instanceof Template) functionBody(code);
  else if (code.isBlock) lines(node as Ast.BlockNode);
  else expression(node);
  emit(node, Op.Return, null, null);
  // Or it would keep the story alive.
  draft = NO_DRAFT;
  return space;
}

/** Gives the index of operand `b`, for `land`. */
function emit(place: Ast.Located, op: Op, a: unknown, b: unknown): number {
  const at = length;
  draft[at] = op;
  draft[at + 1] = a;
  draft[at + 2] = b;
  draft[at + 3] = place;
  length = at + WIDTH;
  if (at % 1024 === 0) place.source.work(place.at, at === 0 ? 16 : 256);
  return at + 2;
}

/** Makes an earlier instruction jump to here. */
function land(operand: number): void {
  draft[operand] = length;
}

function push(place: Ast.Located, value: unknown): void {
  emit(place, Op.Constant, value, null);
}

function functionBody({ node, hasDefaults, variables, host }: Template): void {
  if (hasDefaults) {
    node.parameters.forEach((parameter, index) => {
      const given = emit(parameter, Op.Argument, index, null);
      if (parameter.default !== null) expression(parameter.default);
      land(given);
      emit(parameter, Op.Bind, variables[index], null);
    });
    emit(node, Op.StartSeeking, null, null);
  }
  if (host === null) return expression(node.body);
  for (const name of variables) emit(node, Op.Load, name, null);
  emit(node, Op.Host, host, variables.length);
}

function lines(block: Ast.BlockNode): void {
  if (block.lines.length === 0) return push(block, null);
  const site = new BlockSite(block);
  for (let index = 0; index < block.lines.length; index++) {
    const { code, attached } = block.lines[index];
    emit(code, index === 0 ? Op.Begin : Op.NextLine, site, index);
    site.starts[index] = length;
    if (attached !== null && isPlainCondition(code)) {
      bareCondition(code, new Code(attached));
      continue;
    }
    if (attached !== null) emit(code, Op.Attach, new Code(attached), null);
    expression(code);
    if (code.kind === "text" || code.kind === "translatable") emit(code, Op.Write, null, null);
    if (attached !== null) emit(code, Op.Leave, null, null);
  }
  site.exit = length;
}

/** Most `if` lines call nothing, so their layer is only made if one of their instructions does. */
function bareCondition(code: Ast.Node, block: Code): void {
  const start = length;
  expression(code);
  for (let at = start; at < length; at += WIDTH) draft[at + 2] = block;
}

function expression(node: Ast.Node): void {
  if (depth === MAX_RECURSION) {
    emit(node, Op.Evaluate, new Code(node), null);
    return;
  }
  depth++;
  switch (node.kind) {
    case "call":
      call(node);
      break;
    case "name":
      load(node, intern(node.name));
      break;
    case "text":
    case "translatable":
      translatable(node);
      break;
    case "number":
      push(node, node.value);
      break;
    case "nil":
      push(node, null);
      break;
    case "quote":
      push(node, quoteOf(node));
      break;
    case "string":
      string(node);
      break;
    case "function":
      closure(node, null);
      break;
    case "anchor":
      emit(node, Op.Anchor, new Anchor(node.name), null);
      break;
    case "symbol":
      if (node.check !== null) expression(node.check);
      emit(node, node.check === null ? Op.Constant : Op.CheckedSymbol, symbolOf(node), null);
      break;
    case "tuple":
      emit(node, Op.Tuple, expressions(node.items), node.bare);
      break;
    case "struct":
      emit(node, Op.Struct, expressions(node.items), null);
      break;
    case "flush":
      emit(node, Op.Flush, null, null);
      break;
    case "block":
      emit(node, Op.Enter, null, null);
      lines(node);
      emit(node, Op.Leave, null, null);
  }
  depth--;
}

/** Gives their number. */
function expressions(nodes: readonly Ast.Node[]): number {
  for (let index = 0; index < nodes.length; index++) expression(nodes[index]);
  return nodes.length;
}

function string(node: Ast.StringNode): void {
  const { parts } = node;
  if (parts.length === 0) return push(node, "");
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part === "string") push(node, part);
    else interpolation(part, false);
  }
  if (parts.length > 1) emit(node, Op.Concatenate, parts.length, null);
}

function interpolation(code: Ast.Node, inText: boolean): void {
  expression(code);
  emit(code, Op.Format, inText, null);
}

function translatable(node: Ast.TextNode | Ast.TranslatableNode): void {
  const site = new TextSite(node);
  const translated = emit(node, Op.Translate, site, null);
  if (node.kind === "translatable") {
    expression(node.code);
  } else {
    let count = 0;
    for (let index = 0; index < node.parts.length; index++) {
      const part = node.parts[index];
      if (typeof part === "string") continue;
      interpolation(part, true);
      count++;
    }
    emit(node, Op.Text, site, count);
  }
  land(translated);
}

function load(node: Ast.NameNode, name: Name): void {
  if (name === BLOCK) emit(node, Op.LoadBlock, null, null);
  else emit(node, name.slot < 0 ? Op.Load : Op.LoadLibrary, name, null);
}

function closure(node: Ast.FunctionNode, name: string | null): void {
  const template = new Template(node, "literal");
  template.name = name;
  let checks = 0;
  for (const { check } of node.parameters) {
    if (check === null) continue;
    expression(check);
    checks++;
  }
  emit(node, Op.Closure, template, checks);
}

function call(node: Ast.CallNode): void {
  if (isAttachedBlock(node)) {
    emit(node, Op.RunBlock, null, null);
    return;
  }
  const start = length;
  const { callee } = node;
  const name = callee.kind === "name" && depth < MAX_RECURSION ? intern(callee.name) : null;
  if (name === null) expression(callee);
  else load(callee as Ast.NameNode, name);
  const op = callee.kind === "name" ? inlineOpcode(node, name ?? intern(callee.name)) : null;
  if (op !== null && inlineCall(node, op)) {
    if (isCalculation(op, start)) draft[start] = Op.Calculate;
    return;
  }
  const count = expressions(node.args);
  if (node.assigned !== null) expression(node.assigned);
  emit(node, Op.Call, node.assigned === null ? count : count + 1, shapeOf(node));
}

/** Whether the call from `start` to here is of the kind that `Calculate` does. */
function isCalculation(op: Op, start: number): boolean {
  return op >= Op.Add && op <= Op.GreaterOrEqual && length === start + 4 * WIDTH &&
    draft[start] === Op.LoadLibrary && isOperand(start + WIDTH) && isOperand(start + 2 * WIDTH);
}

const isOperand = (at: number): boolean =>
  draft[at] === Op.Load || (draft[at] === Op.Constant && typeof draft[at + 1] === "number");

/** Emits nothing, and gives false, if the operands are not in the form that `op` expects. */
function inlineCall(node: Ast.CallNode, op: Op): boolean {
  const { args } = node;
  if (op === Op.Assign) return assignment(node, args[0], args[1]);
  if (op !== Op.And && op !== Op.Or && op !== Op.Tag) {
    emit(node, op, expressions(args), null);
    return true;
  }
  const right = args[1];
  if (right.kind !== "quote") return false;
  expression(args[0]);
  const skipped = emit(node, op, right, null);
  expression(right.code);
  if (op === Op.Tag) emit(node, Op.Leave, null, null);
  land(skipped);
  return true;
}

function assignment(node: Ast.CallNode, quote: Ast.Node, value: Ast.Node): boolean {
  if (quote.kind !== "quote") return false;
  const target = quote.code;
  if (target.kind === "name") {
    expression(value);
    emit(node, Op.Assign, intern(target.name), quote);
    return true;
  }
  if (target.kind !== "symbol" || target.check !== null) return false;
  if (value.kind === "function") closure(value, target.name);
  else expression(value);
  emit(node, Op.Define, symbolOf(target), quote);
  return true;
}

/** The instruction for a call of `name`, if it has one. */
export function inlineOpcode(
  { args, names, assigned }: Ast.CallNode,
  { standard }: Name,
): Op | null {
  if (standard === null || names !== null || assigned !== null) return null;
  const inlined = INLINED.get(standard);
  return inlined !== undefined && inlined[1] === args.length ? inlined[0] : null;
}

const LARGEST_PLAIN_DEPTH = 4;

/** Whether it calls a built-in from `first` to `last` with names, numbers, or arithmetic of those. */
function isPlainCall(node: Ast.Node, first: Op, last: Op, depth: number): boolean {
  if (node.kind !== "call" || node.callee.kind !== "name") return false;
  const op = inlineOpcode(node, intern(node.callee.name));
  if (op === null || op < first || op > last || depth > LARGEST_PLAIN_DEPTH) return false;
  for (let index = 0; index < node.args.length; index++) {
    const operand = node.args[index];
    if (operand.kind === "number" || operand.kind === "name") continue;
    if (!isPlainCall(operand, Op.Add, Op.Not, depth + 1)) return false;
  }
  return true;
}

const isPlainCondition = (node: Ast.Node): boolean => isPlainCall(node, Op.If, Op.Else, 0);

function shapeOf({ names, assigned }: Ast.CallNode): Shape {
  if (names !== null) return { names, assigns: assigned !== null };
  return assigned === null ? POSITIONAL : ASSIGNING;
}

function quoteOf(node: Ast.QuoteNode): Quote {
  return new Quote(new Code(node.code));
}

const lateQuotes = new WeakMap<Ast.QuoteNode, Quote>();

/** The quoted operand of `=`, `&`, `|` or `#`, which only a story's own operator gets to see. */
export function quotedOperand(node: Ast.QuoteNode): Quote {
  if (!lateQuotes.has(node)) lateQuotes.set(node, quoteOf(node));
  return lateQuotes.get(node)!;
}

function symbolOf({ name, alias, exported }: Ast.SymbolNode): Sym {
  return new Sym(intern(name), alias, exported, undefined);
}
