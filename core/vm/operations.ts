/**
 * What each instruction does, as far as the loop of `interpreter.ts` does not. An operation pops
 * its operands and gives an `Outcome`, which is `undefined` too if it has nothing to push.
 */
import type { QuoteNode } from "../syntax/ast.ts";
import type { BlockSite, Code, Template } from "./compiler/code.ts";
import { quotedOperand } from "./compiler/compiler.ts";
import type { Name } from "./compiler/names.ts";
import { Op, OPCODE_COUNT } from "./compiler/opcodes.ts";
import type { TextSite } from "./compiler/text_site.ts";
import { structOf } from "./values/entries.ts";
import { equals } from "./values/equality.ts";
import {
  Closure,
  type HostFunction,
  NO_ARGUMENTS,
  POSITIONAL,
  type Shape,
} from "./values/functions.ts";
import {
  type Anchor,
  isTruthy,
  Pair,
  Quote,
  Return,
  Sym,
  Text,
  Tuple,
  type Value,
} from "./values/value.ts";
import { calculate } from "./arithmetic.ts";
import { flushOnce, writeText } from "./buffer.ts";
import { CALL_OPERATOR, callValue, createClosure, enter, enterBranch, evaluate } from "./calls.ts";
import { attachedBlockOf, spreadChecks, tagLayer, traceLine } from "./instructions.ts";
import type { Frame, Machine, Outcome } from "./machine.ts";
import { COST } from "./meter.ts";
import { lineLayer, ordinary, Scope, soughtAnchor } from "./scope.ts";
import { buildText, concatenate, formatPart, translate } from "./texts.ts";
import { assign, declare, define, read, variableNamed, variableToRead } from "./variables.ts";

type Operation = (vm: Machine, frame: Frame, a: never, b: never, op: Op) => Outcome;

/** The attached block of a plain condition, which runs without its line's layer. */
type Bare = Code | null;

const pop = (vm: Machine): Value => vm.operands[--vm.height];

function popAll(vm: Machine, count: number): Value[] {
  const { operands } = vm;
  const first = vm.height -= count;
  // Literals are much quicker to make than a slice.
  if (count === 0) return NO_ARGUMENTS;
  if (count === 1) return [operands[first]];
  if (count === 2) return [operands[first], operands[first + 1]];
  return operands.slice(first, first + count);
}

/** The scope that an instruction calls from: if its line has no layer yet, it needs one now. */
function callerIn({ scope }: Frame, block: Bare): Scope {
  return block === null ? scope! : lineLayer(scope!, block, scope!.epoch);
}

function call(vm: Machine, count: number, shape: Shape, caller: Scope): Outcome {
  const first = vm.height - count;
  const callee = vm.operands[first - 1];
  if (callee instanceof Closure && callee.plainArity === count && shape === POSITIONAL) {
    vm.height = first - 1;
    vm.meter.spend(1);
    return enter(vm, callee, vm.operands, first, caller);
  }
  const args = popAll(vm, count);
  vm.height--;
  return callValue(vm, callee, args, shape, caller);
}

/** Whether the callee below `count` operands is the built-in that `op` stands for. */
function isBuiltIn(vm: Machine, op: Op, count: number): boolean {
  return vm.operands[vm.height - count - 1] === vm.runtime.inlined[op];
}

function load(vm: Machine, frame: Frame, name: Name, block: Bare): Outcome {
  const variable = variableToRead(frame.scope!, name, vm.branch);
  return variable.alias ? read(vm, variable, callerIn(frame, block)) : vm.branch.read(variable);
}

function store(vm: Machine, frame: Frame, target: Name | Sym, quote: QuoteNode, op: Op): Outcome {
  const scope = frame.scope!;
  const value = pop(vm);
  const callee = pop(vm);
  if (callee !== vm.runtime.inlined[Op.Assign]) {
    return callValue(vm, callee, [quotedOperand(quote), value], POSITIONAL, scope);
  }
  if (op === Op.Define) return define(vm, scope, target as Sym, value);
  return assign(vm, target as Name, variableNamed(scope, target as Name, vm.branch), value, scope);
}

/** A story's own `&`, `|` or `#` gets its right side as a quote, so the code of that is skipped. */
function callWithQuote(vm: Machine, frame: Frame, right: QuoteNode, end: number): Outcome {
  vm.operands[vm.height++] = quotedOperand(right);
  frame.next = end;
  return call(vm, 2, POSITIONAL, frame.scope!);
}

function condition(vm: Machine, frame: Frame, count: number, block: Bare, op: Op): Outcome {
  const scope = frame.scope!;
  const attached = block ?? scope.attached;
  if (!isBuiltIn(vm, op, count) || attached === null || soughtAnchor(scope) !== null) {
    return call(vm, count, POSITIONAL, callerIn(frame, block));
  }
  const home = ordinary(scope);
  const isOpen = op === Op.If || !home.status;
  const taken = isOpen && (count === 0 || isTruthy(vm.operands[vm.height - 1]));
  if (isOpen) home.status = taken;
  vm.height -= count + 1;
  return taken ? enterBranch(vm, attached, scope) : null;
}

function arithmetic(vm: Machine, frame: Frame, _count: number, block: Bare, op: Op): Outcome {
  const left = vm.operands[vm.height - 2];
  const right = vm.operands[vm.height - 1];
  if (typeof left !== "number" || typeof right !== "number" || !isBuiltIn(vm, op, 2)) {
    return call(vm, 2, POSITIONAL, callerIn(frame, block));
  }
  vm.height -= 3;
  return calculate(op, left, right);
}

/** A built-in that takes any values. */
function simple(vm: Machine, frame: Frame, count: number, block: Bare, op: Op): Outcome {
  if (!isBuiltIn(vm, op, count)) return call(vm, count, POSITIONAL, callerIn(frame, block));
  const last = vm.operands[vm.height - 1];
  const first = vm.operands[vm.height - count];
  vm.height -= count + 1;
  if (op === Op.MakeReturn) return new Return(first, "return");
  if (op === Op.MakePair) return new Pair(first, last);
  if (op === Op.Not) return !isTruthy(first);
  return equals(first, last, vm.meter) === (op === Op.Equal);
}

const BY_OPCODE: Readonly<Partial<Record<Op, Operation>>> = {
  [Op.Load]: load,
  [Op.LoadLibrary]: load,
  [Op.Calculate]: load,
  [Op.LoadBlock]: (_, { scope }) => new Quote(attachedBlockOf(scope!)),
  [Op.RunBlock]: (vm, { scope }) => evaluate(vm, attachedBlockOf(scope!), scope!),
  [Op.Evaluate]: (vm, { scope }, code: Code) => evaluate(vm, code, scope!),
  [Op.Anchor](_, { scope }, anchor: Anchor) {
    if (soughtAnchor(scope!)?.name === anchor.name) scope!.context.resume!.state = "found";
    return anchor;
  },
  [Op.CheckedSymbol]: (vm, _, { name, alias, exported }: Sym) =>
    new Sym(name, alias, exported, pop(vm)),
  [Op.Tuple](vm, _, count: number, bare: boolean) {
    vm.meter.fit(count);
    vm.meter.spend(COST.sequence + (count >> 3));
    return new Tuple(count === 0 ? [] : popAll(vm, count), bare);
  },
  [Op.Struct](vm, _, count: number) {
    vm.meter.spend(COST.map + count);
    return structOf(popAll(vm, count), vm.meter);
  },
  [Op.Format]: (vm, { scope }, keepsText: boolean) => formatPart(vm, pop(vm), keepsText, scope!),
  [Op.Concatenate]: (vm, _, count: number) =>
    concatenate(vm.operands, vm.height -= count, count, vm.meter),
  [Op.Translate](vm, frame, site: TextSite, end: number) {
    const outcome = translate(vm, site, frame.scope!);
    if (outcome === false) return undefined;
    frame.next = end;
    return outcome;
  },
  [Op.Text]: (vm, { scope }, site: TextSite, count: number) =>
    buildText(site, vm.operands, vm.height -= count, scope!.context.tags, vm),
  [Op.Write](vm, { scope }) {
    const text = pop(vm);
    if (!(text instanceof Text)) return text;
    if (vm.runtime.uncontested[CALL_OPERATOR.slot] !== undefined) {
      return writeText(vm, text, scope!);
    }
    return callValue(vm, text, NO_ARGUMENTS, POSITIONAL, scope!);
  },
  [Op.Flush]: (vm, { scope }) => flushOnce(vm, scope!),
  [Op.Closure](vm, { scope }, template: Template, count: number) {
    vm.meter.spend(COST.closure);
    const checks = count === 0 ? null : spreadChecks(template, vm.operands, vm.height -= count);
    return createClosure(template, scope!, checks, vm.branch);
  },
  [Op.Call]: (vm, { scope }, count: number, shape: Shape) => call(vm, count, shape, scope!),
  [Op.Enter](vm, frame): undefined {
    frame.scope = new Scope(frame.scope, "plain", 1, vm.branch.epoch);
  },
  [Op.Begin](vm, frame, site: BlockSite): undefined {
    const target = soughtAnchor(frame.scope!);
    const line = target === null ? 0 : site.lineOf(target.name);
    frame.next = site.starts[line];
    traceLine(vm.runtime, site, line);
  },
  [Op.NextLine](vm, _, site: BlockSite, line: number): undefined {
    vm.height--;
    traceLine(vm.runtime, site, line);
  },
  [Op.Argument](_, frame, index: number, end: number) {
    const argument = frame.args![index] as Value | undefined;
    if (argument !== undefined) frame.next = end;
    return argument;
  },
  [Op.Bind]: (vm, { scope }, name: Name) => void declare(scope!, name, pop(vm), vm.branch),
  [Op.StartSeeking](_, { scope }): undefined {
    const { resume } = scope!.context;
    // A function created by one of the defaults has the same context, but is not the one resumed.
    if (resume?.state === "binding defaults" && scope!.parent!.kind === "layer") {
      resume.state = "seeking";
    }
  },
  [Op.Host]: (vm, { scope }, host: HostFunction, count: number) =>
    host.run(popAll(vm, count), vm, scope!.caller!),
  [Op.Assign]: store,
  [Op.Define]: store,
  [Op.And]: callWithQuote,
  [Op.Or]: callWithQuote,
  [Op.Tag](vm, frame, right: QuoteNode, end: number) {
    if (!isBuiltIn(vm, Op.Tag, 1)) return callWithQuote(vm, frame, right, end);
    frame.scope = tagLayer(frame.scope!, pop(vm), vm.branch);
    vm.height--;
    return undefined;
  },
};

export const OPERATIONS: readonly Operation[] = Array.from(
  { length: OPCODE_COUNT },
  (_, op: Op) => BY_OPCODE[op] ?? (op >= Op.Equal ? simple : op >= Op.Add ? arithmetic : condition),
);
