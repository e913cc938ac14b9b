/**
 * The bytecode loop. An instruction that has its result at once pushes it and continues; one that
 * gives an `Outcome` breaks to the common ending, which follows any frame that it pushed.
 *
 * The cases are number literals, tied to `Op` by `satisfies`, because engines build a jump table
 * only from literals.
 */
import type { BlockSite, Code, Template } from "./compiler/code.ts";
import type { Name } from "./compiler/names.ts";
import { type Op, WIDTH } from "./compiler/opcodes.ts";
import type { TextSite } from "./compiler/text_site.ts";
import { structOf } from "./values/entries.ts";
import { equals } from "./values/equality.ts";
import { Closure, type HostFunction, POSITIONAL, type Shape } from "./values/functions.ts";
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
import { flushOnce, writeText } from "./buffer.ts";
import { CALL_OPERATOR, createClosure, enter, enterBranch, evaluate } from "./calls.ts";
import { attachedBlockOf, spreadChecks, tagLayer, traceLine } from "./instructions.ts";
import type { Frame, Machine, Outcome } from "./machine.ts";
import { COST } from "./meter.ts";
import { lineLayer, ordinary, Scope, soughtAnchor } from "./scope.ts";
import { buildText, concatenate, formatPart, translate } from "./texts.ts";
import { assign, declare, define, read, variableNamed, variableToRead } from "./variables.ts";

/** Runs bytecode frames until native code is on top, the machine pauses or its budget is spent. */
export function interpret(vm: Machine): void {
  const { branch, runtime, meter, operands: stack } = vm;
  const { uncontested, inlined } = runtime;
  let top = vm.height;
  let outcome: Outcome = vm.pending;

  frames: for (;;) {
    const frame: Frame | null = vm.frame;
    if (frame === null || frame.chunk === null || vm.pause !== null) break;
    const { instructions, constants } = frame.chunk;
    let scope = frame.scope!;
    let next = frame.next;
    if (outcome !== undefined) stack[top++] = outcome;

    for (;;) {
      frame.at = next;
      const op: Op = instructions[next];
      const a = instructions[next + 1];
      const b = instructions[next + 2];
      next += WIDTH;
      /** Set by an instruction that leaves the work to a call with this many arguments. */
      let count = -1;
      let shape = POSITIONAL;

      switch (op) {
        case 0 satisfies Op.Constant:
          stack[top++] = constants[a] as Value;
          continue;
        case 1 satisfies Op.Load:
        case 2 satisfies Op.LoadLibrary: {
          const standard = op === (1 satisfies Op.Load) ? undefined : uncontested[b];
          if (standard !== undefined) {
            stack[top++] = standard;
            continue;
          }
          const variable = variableToRead(scope, constants[a] as Name, branch);
          if (!variable.alias) {
            stack[top++] = branch.read(variable);
            continue;
          }
          outcome = read(vm, variable, callerAt(frame, scope));
          break;
        }
        case 3 satisfies Op.LoadBlock:
          stack[top++] = new Quote(attachedBlockOf(scope));
          continue;
        case 4 satisfies Op.RunBlock:
          outcome = evaluate(vm, attachedBlockOf(scope), scope);
          break;
        case 5 satisfies Op.Evaluate:
          outcome = evaluate(vm, constants[a] as Code, scope);
          break;
        case 6 satisfies Op.Anchor: {
          const anchor = stack[top++] = constants[a] as Anchor;
          if (soughtAnchor(scope)?.name === anchor.name) scope.context.resume!.state = "found";
          continue;
        }
        case 7 satisfies Op.CheckedSymbol: {
          const { name, alias, exported } = constants[a] as Sym;
          stack[top - 1] = new Sym(name, alias, exported, stack[top - 1]);
          continue;
        }
        case 8 satisfies Op.Tuple:
          meter.fit(a);
          meter.spend(COST.sequence + (a >> 3));
          outcome = new Tuple(stack.slice(top - a, top), b === 1);
          top -= a;
          break;
        case 9 satisfies Op.Struct:
          meter.spend(COST.map + a);
          outcome = structOf(stack.slice(top - a, top), meter);
          top -= a;
          break;
        case 10 satisfies Op.Format:
          outcome = formatPart(vm, stack[--top], a === 1, scope);
          break;
        case 11 satisfies Op.Concatenate:
          outcome = concatenate(stack, top -= a, a, meter);
          break;
        case 12 satisfies Op.Translate: {
          const text = runtime.hasTranslations && translate(vm, constants[a] as TextSite, scope);
          if (text === false) continue;
          outcome = text;
          next = b;
          break;
        }
        case 13 satisfies Op.Text:
          outcome = buildText(constants[a] as TextSite, stack, top -= b, scope.context.tags, vm);
          break;
        case 14 satisfies Op.Write: {
          const text = stack[top - 1];
          if (!(text instanceof Text)) continue;
          if (uncontested[CALL_OPERATOR.slot] === undefined) {
            count = 0;
            break;
          }
          top--;
          outcome = writeText(vm, text, scope);
          break;
        }
        case 15 satisfies Op.Flush:
          outcome = flushOnce(vm, scope);
          break;
        case 16 satisfies Op.Closure: {
          meter.spend(COST.closure);
          const template = constants[a] as Template;
          const checks = b === 0 ? null : spreadChecks(template, stack, top -= b);
          stack[top++] = createClosure(template, scope, checks, branch);
          continue;
        }
        case 17 satisfies Op.Call:
          count = a;
          shape = constants[b] as Shape;
          break;
        case 18 satisfies Op.Attach:
          scope = frame.scope = lineLayer(scope, constants[a] as Code, branch.epoch);
          continue;
        case 19 satisfies Op.Enter:
          scope = frame.scope = new Scope(scope, "plain", 1, branch.epoch);
          continue;
        case 20 satisfies Op.Leave:
          scope = frame.scope = scope.parent!;
          continue;
        case 21 satisfies Op.Begin: {
          const target = soughtAnchor(scope);
          if (target === null && runtime.trace === null) continue;
          const site = constants[a] as BlockSite;
          const line = target === null ? 0 : site.lineOf(target.name);
          next = site.starts[line];
          traceLine(runtime, site, line);
          continue;
        }
        case 22 satisfies Op.NextLine:
          if (stack[top - 1] instanceof Return) {
            next = (constants[a] as BlockSite).exit;
          } else {
            top--;
            if (runtime.trace !== null) traceLine(runtime, constants[a] as BlockSite, b);
          }
          continue;
        case 23 satisfies Op.Return:
          outcome = stack[--top];
          if (outcome instanceof Return && frame.closure?.keepsReturn === false) {
            outcome = outcome.value;
          }
          vm.frame = frame.parent;
          continue frames;
        case 24 satisfies Op.Argument: {
          const argument = frame.args![a] as Value | undefined;
          if (argument === undefined) continue;
          stack[top++] = argument;
          next = b;
          continue;
        }
        case 25 satisfies Op.Bind:
          declare(scope, constants[a] as Name, stack[--top], branch);
          continue;
        case 26 satisfies Op.StartSeeking: {
          const { resume } = scope.context;
          // A function created by one of the defaults has the same context, but is not the one resumed.
          if (resume?.state === "binding defaults" && scope.parent!.kind === "layer") {
            resume.state = "seeking";
          }
          continue;
        }
        case 27 satisfies Op.Host:
          outcome = (constants[a] as HostFunction).run(
            stack.slice(top - b, top),
            vm,
            scope.caller!,
          );
          top -= b;
          break;
        case 28 satisfies Op.Assign:
        case 29 satisfies Op.Define: {
          const value = stack[top - 1];
          if (stack[top - 2] !== inlined[28 satisfies Op.Assign]) {
            stack[top - 1] = constants[b] as Quote;
            stack[top++] = value;
            count = 2;
            break;
          }
          top -= 2;
          const target = constants[a] as Name | Sym;
          outcome = target instanceof Sym
            ? define(vm, scope, target, value)
            : assign(vm, target, variableNamed(scope, target, branch), value, scope);
          break;
        }
        case 30 satisfies Op.And:
        case 31 satisfies Op.Or:
        case 32 satisfies Op.Tag: {
          if (stack[top - 2] !== inlined[op]) {
            stack[top++] = constants[a] as Quote;
            count = 2;
            next = b;
            break;
          }
          const left = stack[top - 1];
          top -= 2;
          if (op === (32 satisfies Op.Tag)) {
            scope = frame.scope = tagLayer(scope, left, branch);
          } else if (isTruthy(left) === (op === (31 satisfies Op.Or))) {
            stack[top++] = left;
            next = b;
          }
          continue;
        }
        case 33 satisfies Op.If:
        case 34 satisfies Op.ElseIf:
        case 35 satisfies Op.Else: {
          const attached = b === 0 ? scope.attached : constants[b] as Code;
          if (
            stack[top - a - 1] !== inlined[op] || attached === null || soughtAnchor(scope) !== null
          ) {
            count = a;
            break;
          }
          const home = ordinary(scope);
          const isOpen = op === (33 satisfies Op.If) || !home.status;
          const taken = isOpen && (a === 0 || isTruthy(stack[top - 1]));
          if (isOpen) home.status = taken;
          top -= a + 1;
          outcome = taken ? enterBranch(vm, attached, scope) : null;
          break;
        }
        case 36 satisfies Op.Add:
        case 37 satisfies Op.Subtract:
        case 38 satisfies Op.Multiply:
        case 39 satisfies Op.Divide:
        case 40 satisfies Op.Modulo:
        case 41 satisfies Op.Less:
        case 42 satisfies Op.LessOrEqual:
        case 43 satisfies Op.Greater:
        case 44 satisfies Op.GreaterOrEqual: {
          const left = stack[top - 2];
          const right = stack[top - 1];
          if (
            typeof left !== "number" || typeof right !== "number" || stack[top - 3] !== inlined[op]
          ) {
            count = 2;
            break;
          }
          top -= 2;
          stack[top - 1] = calculate(op, left, right);
          continue;
        }
        case 45 satisfies Op.Equal:
        case 46 satisfies Op.NotEqual:
        case 47 satisfies Op.Not:
        case 48 satisfies Op.MakePair:
        case 49 satisfies Op.MakeReturn: {
          if (stack[top - a - 1] !== inlined[op]) {
            count = a;
            break;
          }
          top -= a;
          const first = stack[top];
          if (op === (49 satisfies Op.MakeReturn)) stack[top - 1] = new Return(first, "return");
          else if (op === (48 satisfies Op.MakePair)) {
            stack[top - 1] = new Pair(first, stack[top + 1]);
          } else if (op === (47 satisfies Op.Not)) stack[top - 1] = !isTruthy(first);
          else {stack[top - 1] =
              equals(first, stack[top + 1], meter) === (op === (45 satisfies Op.Equal));}
          continue;
        }
      }

      if (count >= 0) {
        const caller = op === (17 satisfies Op.Call) ? scope : callerAt(frame, scope);
        const callee = stack[vm.height = top -= count + 1];
        if (callee instanceof Closure && callee.plainArity === count && shape === POSITIONAL) {
          meter.spend(1);
          outcome = enter(vm, callee, stack, top + 1, caller);
        } else {
          outcome = vm.call(callee, takeArguments(stack, top + 1, count), shape, caller);
        }
      }
      if (vm.frame === frame && vm.pause === null) {
        stack[top++] = outcome!;
        continue;
      }
      frame.next = next;
      if (meter.fuel <= vm.reserve) break frames;
      continue frames;
    }
  }
  vm.height = top;
  vm.pending = outcome;
}

/** The scope that an instruction calls from: if its line has no layer yet, it needs one now. */
function callerAt({ chunk, at }: Frame, scope: Scope): Scope {
  const block = chunk!.bareLines?.get(at);
  return block === undefined ? scope : lineLayer(scope, block, scope.epoch);
}

/** Literals are much quicker to make than a slice. */
function takeArguments(stack: Value[], first: number, count: number): Value[] {
  if (count === 0) return [];
  if (count === 1) return [stack[first]];
  if (count === 2) return [stack[first], stack[first + 1]];
  return stack.slice(first, first + count);
}

function calculate(op: Op, a: number, b: number): number | false {
  switch (op) {
    case 36 satisfies Op.Add:
      return a + b;
    case 37 satisfies Op.Subtract:
      return a - b;
    case 38 satisfies Op.Multiply:
      return a * b;
    case 39 satisfies Op.Divide:
      return a / b;
    case 40 satisfies Op.Modulo:
      return a - Math.floor(a / b) * b;
    case 41 satisfies Op.Less:
      return a < b && b;
    case 42 satisfies Op.LessOrEqual:
      return a <= b && b;
    case 43 satisfies Op.Greater:
      return a > b && b;
    default:
      return a >= b && b;
  }
}
