/**
 * A function that only calculates, as nested JavaScript functions for `calculator.ts` to run. It may
 * have numbers, plain strings, operators, conditions, `return`, calls, and assignments.
 */
import type * as Ast from "../../syntax/ast.ts";
import type { Template } from "../compiler/code.ts";
import { inlineOpcode } from "../compiler/compiler.ts";
import { intern, type Name } from "../compiler/names.ts";
import { Op } from "../compiler/opcodes.ts";
import { equals } from "../values/equality.ts";
import { isFunctionLike } from "../values/functions.ts";
import { isTruthy, Return, type Value } from "../values/value.ts";
import { calculate } from "../arithmetic.ts";
import type { Machine } from "../machine.ts";

/** A call in progress. */
export interface Calculation {
  readonly vm: Machine;
  /** Its variables, from `base` on. */
  readonly slots: Value[];
  readonly base: number;
  /** A variable from outside the function. */
  read(name: Name): Value;
  write(name: Name, value: Value): null;
  call(callee: Value, args: readonly Term[]): Value;
  dispatch(callee: Value, args: Value[]): Value;
}

export type Term = (call: Calculation) => Value;

export interface Formula {
  /** The attached block that is its body, if one is. */
  readonly block: Ast.Node | null;
  readonly body: Term;
  /** How many slots it needs. The parameters come first. */
  readonly size: number;
  /** Those that it mentions, apart from its parameters. */
  readonly names: ReadonlySet<Name>;
  /** Those of them that must still mean the built-ins. */
  readonly operators: ReadonlySet<Name>;
  /** The number of the last calculation in which that was so. */
  checkedIn: number;
}

export function giveUp(): never {
  throw giveUp;
}

const DEEPEST = 24;

/** Null if the function may do more than calculate. */
export function formulaOf(template: Template, block: Ast.Node | null): Formula | null {
  if (template.hasDefaults || template.host !== null) return null;
  const builder = new Builder();
  try {
    for (const name of template.variables) builder.define(name);
    const body = builder.term(block ?? template.node.body);
    const { size, names, operators } = builder;
    return { block, body, size, names, operators, checkedIn: 0 };
  } catch (error) {
    if (error === giveUp) return null;
    throw error;
  }
}

class Builder {
  size = 0;
  readonly names = new Set<Name>();
  readonly operators = new Set<Name>();
  /** The slots of the variables that can be seen here. */
  #locals = new Map<Name, number>();
  #depth = 0;

  define(name: Name): number {
    if (this.#locals.has(name)) giveUp();
    this.#locals.set(name, this.size);
    return this.size++;
  }

  term(node: Ast.Node): Term {
    if (++this.#depth > DEEPEST) giveUp();
    const term = node.kind === "call"
      ? this.#call(node)
      : node.kind === "name"
      ? this.#name(intern(node.name))
      : node.kind === "block"
      ? this.#block(node)
      : constant(node);
    this.#depth--;
    return term;
  }

  #name(name: Name): Term {
    const slot = this.#locals.get(name);
    if (slot !== undefined) return (call) => call.slots[call.base + slot];
    this.#mention(name);
    return (call) => call.read(name);
  }

  #mention(name: Name): Name {
    if (name.text === "_" || this.#locals.has(name)) giveUp();
    this.names.add(name);
    return name;
  }

  #operandsOf({ callee, args }: Ast.CallNode): readonly Ast.Node[] {
    this.operators.add(this.#mention(intern((callee as Ast.NameNode).name)));
    return args;
  }

  #block(block: Ast.BlockNode): Term {
    const outer = this.#locals;
    this.#locals = new Map(outer);
    // Whether the last condition of this block was taken.
    const status = this.size++;
    const lines = block.lines.map((line) => this.#line(line, status));
    this.#locals = outer;
    return (call) => {
      let value: Value = call.slots[call.base + status] = null;
      for (let index = 0; index < lines.length; index++) {
        value = lines[index](call);
        if (value instanceof Return) break;
      }
      return value;
    };
  }

  /** Conditions and definitions act on their block, so they must be whole lines. */
  #line({ code, attached }: Ast.Line, status: number): Term {
    const op = code.kind === "call" ? opcodeOf(code) : null;
    if (op === null || (attached === null && op !== Op.Assign)) {
      return attached === null ? this.term(code) : giveUp();
    }
    const args = this.#operandsOf(code as Ast.CallNode);
    if (attached === null) return this.#assignment(args[0], this.term(args[1]));
    if (op < Op.If || op > Op.Else) giveUp();
    const holds = op === Op.Else ? null : this.term(args[0]);
    const body = this.term(attached);
    return (call) => {
      const isTaken = holds === null || isTruthy(holds(call));
      if (op !== Op.If && call.slots[call.base + status]) return null;
      call.slots[call.base + status] = isTaken;
      if (!isTaken) return null;
      call.vm.runtime.clock++;
      return body(call);
    };
  }

  #assignment(quote: Ast.Node, term: Term): Term {
    const target = quote.kind === "quote" ? quote.code : giveUp();
    const isNew = target.kind === "symbol" && !target.alias && !target.exported && !target.check;
    const name = isNew || target.kind === "name" ? intern(target.name) : giveUp();
    const slot = isNew ? this.define(this.#mention(name)) : this.#locals.get(name);
    if (slot === undefined) {
      // Assigning to a name of the library would change what other calls mean.
      if (this.#mention(name).slot >= 0) giveUp();
      return (call) => call.write(name, term(call));
    }
    return (call) => {
      const value = term(call);
      // It would join the functions that have its name.
      if (isNew && isFunctionLike(value)) giveUp();
      call.slots[call.base + slot] = value;
      return null;
    };
  }

  #call(node: Ast.CallNode): Term {
    if (node.names !== null || node.assigned !== null) giveUp();
    const op = opcodeOf(node);
    if (op === null) {
      const callee = this.term(node.callee);
      const args = node.args.map((argument) => this.term(argument));
      return (call) => call.call(callee(call), args);
    }
    const [first, second] = this.#operandsOf(node);
    if (op === Op.And || op === Op.Or) {
      return logic(
        op,
        this.term(first),
        this.term(second.kind === "quote" ? second.code : giveUp()),
      );
    }
    if (op === Op.Not || op === Op.MakeReturn) return unary(op, this.term(first));
    if (op < Op.Add || op > Op.NotEqual) giveUp();
    if (op < Op.Equal && second.kind === "number") {
      return withNumber(op, this.term(first), second.value);
    }
    return binary(op, this.term(first), this.term(second));
  }
}

function opcodeOf(node: Ast.CallNode): Op | null {
  return node.callee.kind === "name" ? inlineOpcode(node, intern(node.callee.name)) : null;
}

function constant(node: Ast.Node): Term {
  const [text = "", ...others] = node.kind === "string" ? node.parts : [];
  const isPlain = node.kind === "string" && typeof text === "string" && others.length === 0;
  const value = node.kind === "number"
    ? node.value
    : node.kind === "nil"
    ? null
    : isPlain
    ? text
    : giveUp();
  return () => value;
}

function logic(op: Op, left: Term, right: Term): Term {
  return (call) => {
    const value = left(call);
    return isTruthy(value) === (op === Op.Or) ? value : right(call);
  };
}

function unary(op: Op, operand: Term): Term {
  return (call) => {
    const value = operand(call);
    return op === Op.Not ? !isTruthy(value) : new Return(value, "return");
  };
}

function binary(op: Op, left: Term, right: Term): Term {
  return (call) => {
    const a = left(call);
    const b = right(call);
    if (op >= Op.Equal) return equals(a, b, call.vm.meter) === (op === Op.Equal);
    if (typeof a === "number" && typeof b === "number") return calculate(op, a, b);
    return call.dispatch(call.vm.runtime.inlined[op]!, [a, b]);
  };
}

/** Most arithmetic has a number on its right. */
function withNumber(op: Op, left: Term, b: number): Term {
  return (call) => {
    const a = left(call);
    return typeof a === "number"
      ? calculate(op, a, b)
      : call.dispatch(call.vm.runtime.inlined[op]!, [a, b]);
  };
}
