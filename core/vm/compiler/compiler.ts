/**
 * Syntax tree to bytecode, one `Code` at a time: attached blocks and function bodies are left for
 * when they first run, so the parts of a story that a player never reaches cost nothing.
 *
 * The compiler assumes nothing about what a name means. A call that looks like a built-in gets its
 * own instruction, but the callee is still loaded, and the instruction checks it.
 */
import type * as Ast from "../../syntax/ast.ts";
import { isAttachedBlock } from "../../syntax/ast.ts";
import { POSITIONAL, type Shape } from "../values/functions.ts";
import { Anchor, Quote, Sym } from "../values/value.ts";
import { BlockSite, type Chunk, Code, Template } from "./code.ts";
import { intern } from "./names.ts";
import { INLINED, Op, WIDTH } from "./opcodes.ts";
import { TextSite } from "./text_site.ts";

/** Deeper expressions, as in a sum of thousands of terms, go on in a chunk of their own. */
const MAX_RECURSION = 64;

export function chunkOf(code: Code): Chunk {
  return code.chunk ??= new Compiler().compile(code);
}

class Compiler {
  readonly #instructions: number[] = [];
  readonly #constants: unknown[] = [];
  readonly #places: Ast.Located[] = [];
  #bareLines: Map<number, Code> | null = null;
  #depth = 0;

  compile(code: Code): Chunk {
    const { node } = code;
    if (code instanceof Template) this.#functionBody(code);
    else if (code.isBlock) this.#lines(node as Ast.BlockNode);
    else this.#expression(node);
    this.#emit(node, Op.Return);
    return {
      instructions: this.#instructions,
      constants: this.#constants,
      places: this.#places,
      bareLines: this.#bareLines,
    };
  }

  /** Gives the index of operand `b`, for `#land`. */
  #emit(place: Ast.Located, op: Op, a = 0, b = 0): number {
    place.source.work(place.at);
    this.#places.push(place);
    return this.#instructions.push(op, a, b) - 1;
  }

  /** Makes an earlier instruction jump to here. */
  #land(operand: number): void {
    this.#instructions[operand] = this.#instructions.length;
  }

  #constant(value: unknown): number {
    return this.#constants.push(value) - 1;
  }

  #push(place: Ast.Located, value: unknown): void {
    this.#emit(place, Op.Constant, this.#constant(value));
  }

  #functionBody({ node, hasDefaults, variables, host }: Template): void {
    if (hasDefaults) {
      node.parameters.forEach((parameter, index) => {
        const given = this.#emit(parameter, Op.Argument, index);
        if (parameter.default !== null) this.#expression(parameter.default);
        this.#land(given);
        this.#emit(parameter, Op.Bind, this.#constant(variables[index]));
      });
      this.#emit(node, Op.StartSeeking);
    }
    if (host === null) return this.#expression(node.body);
    for (const name of variables) this.#emit(node, Op.Load, this.#constant(name));
    this.#emit(node, Op.Host, this.#constant(host), variables.length);
  }

  #lines(block: Ast.BlockNode): void {
    if (block.lines.length === 0) return this.#push(block, null);
    const site = new BlockSite(block);
    const constant = this.#constant(site);
    for (let index = 0; index < block.lines.length; index++) {
      const { code, attached } = block.lines[index];
      this.#emit(code, index === 0 ? Op.Begin : Op.NextLine, constant, index);
      site.starts.push(this.#instructions.length);
      if (attached !== null && isPlainCondition(code)) {
        this.#bareCondition(code, new Code(attached));
        continue;
      }
      if (attached !== null) this.#emit(code, Op.Attach, this.#constant(new Code(attached)));
      this.#expression(code);
      if (code.kind === "text" || code.kind === "translatable") this.#emit(code, Op.Write);
      if (attached !== null) this.#emit(code, Op.Leave);
    }
    site.exit = this.#instructions.length;
  }

  /** Most `if` lines call nothing, so their layer is only made if one of their instructions does. */
  #bareCondition(code: Ast.Node, block: Code): void {
    const start = this.#instructions.length;
    this.#expression(code);
    this.#instructions[this.#instructions.length - 1] = this.#constant(block);
    this.#bareLines ??= new Map();
    for (let at = start; at < this.#instructions.length; at += WIDTH) {
      this.#bareLines.set(at, block);
    }
  }

  #expression(node: Ast.Node): void {
    if (this.#depth === MAX_RECURSION) {
      this.#emit(node, Op.Evaluate, this.#constant(new Code(node)));
      return;
    }
    this.#depth++;
    this.#node(node);
    this.#depth--;
  }

  #node(node: Ast.Node): void {
    switch (node.kind) {
      case "nil":
        return this.#push(node, null);
      case "number":
        return this.#push(node, node.value);
      case "quote":
        return this.#push(node, quoteOf(node));
      case "string":
        return this.#string(node);
      case "text":
      case "translatable":
        return this.#translatable(node);
      case "name":
        return this.#load(node);
      case "call":
        return this.#call(node);
      case "function":
        return this.#closure(node, null);
      case "anchor":
        this.#emit(node, Op.Anchor, this.#constant(new Anchor(node.name)));
        return;
      case "symbol":
        if (node.check === null) return this.#push(node, symbolOf(node));
        this.#expression(node.check);
        this.#emit(node, Op.CheckedSymbol, this.#constant(symbolOf(node)));
        return;
      case "tuple":
        for (const item of node.items) this.#expression(item);
        this.#emit(node, Op.Tuple, node.items.length, node.bare ? 1 : 0);
        return;
      case "struct":
        for (const item of node.items) this.#expression(item);
        this.#emit(node, Op.Struct, node.items.length);
        return;
      case "flush":
        this.#emit(node, Op.Flush);
        return;
      case "block":
        this.#emit(node, Op.Enter);
        this.#lines(node);
        this.#emit(node, Op.Leave);
        return;
    }
  }

  #string(node: Ast.StringNode): void {
    const { parts } = node;
    if (parts.length === 0) return this.#push(node, "");
    for (const part of parts) {
      if (typeof part === "string") this.#push(node, part);
      else this.#interpolation(part, false);
    }
    if (parts.length > 1) this.#emit(node, Op.Concatenate, parts.length);
  }

  #interpolation(code: Ast.Node, inText: boolean): void {
    this.#expression(code);
    this.#emit(code, Op.Format, inText ? 1 : 0);
  }

  #translatable(node: Ast.TextNode | Ast.TranslatableNode): void {
    const site = this.#constant(new TextSite(node));
    const translated = this.#emit(node, Op.Translate, site);
    if (node.kind === "translatable") {
      this.#expression(node.code);
    } else {
      let count = 0;
      for (const part of node.parts) {
        if (typeof part === "string") continue;
        this.#interpolation(part, true);
        count++;
      }
      this.#emit(node, Op.Text, site, count);
    }
    this.#land(translated);
  }

  #load(node: Ast.NameNode): void {
    if (node.name === "_") {
      this.#emit(node, Op.LoadBlock);
      return;
    }
    const name = intern(node.name);
    this.#emit(node, name.slot < 0 ? Op.Load : Op.LoadLibrary, this.#constant(name), name.slot);
  }

  #closure(node: Ast.FunctionNode, name: string | null): void {
    const template = new Template(node, "literal");
    template.name = name;
    let checks = 0;
    for (const { check } of node.parameters) {
      if (check === null) continue;
      this.#expression(check);
      checks++;
    }
    this.#emit(node, Op.Closure, this.#constant(template), checks);
  }

  #call(node: Ast.CallNode): void {
    if (isAttachedBlock(node)) {
      this.#emit(node, Op.RunBlock);
      return;
    }
    this.#expression(node.callee);
    const op = inlineOpcode(node);
    if (op !== null && this.#inlineCall(node, op)) return;
    for (const argument of node.args) this.#expression(argument);
    if (node.assigned !== null) this.#expression(node.assigned);
    const count = node.args.length + (node.assigned === null ? 0 : 1);
    this.#emit(node, Op.Call, count, this.#constant(shapeOf(node)));
  }

  /** Emits nothing, and gives false, if the operands are not in the form that `op` expects. */
  #inlineCall(node: Ast.CallNode, op: Op): boolean {
    if (op === Op.Assign) return this.#assignment(node);
    if (op !== Op.And && op !== Op.Or && op !== Op.Tag) {
      for (const argument of node.args) this.#expression(argument);
      this.#emit(node, op, node.args.length);
      return true;
    }
    const [left, right] = node.args;
    if (right.kind !== "quote") return false;
    this.#expression(left);
    const skipped = this.#emit(node, op, this.#constant(quoteOf(right)));
    this.#expression(right.code);
    if (op === Op.Tag) this.#emit(node, Op.Leave);
    this.#land(skipped);
    return true;
  }

  #assignment(node: Ast.CallNode): boolean {
    const [quote, value] = node.args;
    if (quote.kind !== "quote") return false;
    const target = quote.code;
    if (target.kind === "name") {
      this.#expression(value);
      const name = this.#constant(intern(target.name));
      this.#emit(node, Op.Assign, name, this.#constant(quoteOf(quote)));
      return true;
    }
    if (target.kind !== "symbol" || target.check !== null) return false;
    if (value.kind === "function") this.#closure(value, target.name);
    else this.#expression(value);
    this.#emit(node, Op.Define, this.#constant(symbolOf(target)), this.#constant(quoteOf(quote)));
    return true;
  }
}

function inlineOpcode({ callee, args, names, assigned }: Ast.CallNode): Op | null {
  if (callee.kind !== "name" || names !== null || assigned !== null) return null;
  const { standard } = intern(callee.name);
  const inlined = standard === null ? undefined : INLINED.get(standard);
  return inlined !== undefined && inlined[1] === args.length ? inlined[0] : null;
}

const LARGEST_PLAIN_DEPTH = 4;

/** Names and numbers, and arithmetic or comparisons of those. */
function isPlain(node: Ast.Node, depth: number): boolean {
  if (node.kind !== "call") return node.kind === "number" || node.kind === "name";
  const op = inlineOpcode(node);
  return op !== null && op >= Op.Add && op <= Op.Not && depth < LARGEST_PLAIN_DEPTH &&
    node.args.every((operand) => isPlain(operand, depth + 1));
}

function isPlainCondition(node: Ast.Node): boolean {
  if (node.kind !== "call") return false;
  const op = inlineOpcode(node);
  return op !== null && op >= Op.If && op <= Op.Else &&
    node.args.every((operand) => isPlain(operand, 0));
}

function shapeOf({ names, assigned }: Ast.CallNode): Shape {
  return names === null && assigned === null ? POSITIONAL : { names, assigns: assigned !== null };
}

function quoteOf(node: Ast.QuoteNode): Quote {
  return new Quote(new Code(node.code));
}

function symbolOf({ name, alias, exported }: Ast.SymbolNode): Sym {
  return new Sym(intern(name), alias, exported, undefined);
}
