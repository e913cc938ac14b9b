/**
 * The bytecode loop. It holds only the instructions that are short and common, and has the others
 * in a table: an engine compiles a function again whenever it takes a new path, and a large loop
 * would spend the first second of a story that way.
 *
 * The cases are number literals, tied to `Op` by `satisfies`, because engines build a jump table
 * only from literals.
 */
import type { BlockSite, Code } from "./compiler/code.ts";
import type { Name } from "./compiler/names.ts";
import { type Chunk, type Op, WIDTH } from "./compiler/opcodes.ts";
import type { TextSite } from "./compiler/text_site.ts";
import { EMPTY_STRUCT, isTruthy, Return, type Value } from "./values/value.ts";
import { calculate } from "./arithmetic.ts";
import type { Branch } from "./branch.ts";
import { lookup } from "./lookup.ts";
import type { Frame, Machine } from "./machine.ts";
import { OPERATIONS } from "./operations.ts";
import { lineLayer, type Scope } from "./scope.ts";

/** Runs the top frame until it ends, pushes another or pauses. */
export function interpret(vm: Machine, frame: Frame): void {
  const { branch, runtime, operands: stack } = vm;
  const chunk = frame.chunk!;
  let top = vm.height;
  let next = frame.next;
  if (vm.pending !== undefined) stack[top++] = vm.pending;

  for (;;) {
    const at = next;
    const op = chunk[at] as Op;
    const a = chunk[at + 1];
    next += WIDTH;

    // A case that cannot do its work here breaks, and leaves it to the table.
    switch (op) {
      case 0 satisfies Op.Constant:
        stack[top++] = a as Value;
        continue;
      case 1 satisfies Op.Load: {
        const value = operandAt(chunk, at, frame.scope!, branch);
        if (value === undefined) break;
        stack[top++] = value;
        continue;
      }
      case 2 satisfies Op.LoadLibrary:
      case 50 satisfies Op.Calculate: {
        const standard = runtime.uncontested[(a as Name).slot];
        if (standard === undefined) break;
        if (op === (50 satisfies Op.Calculate)) {
          const left = operandAt(chunk, next, frame.scope!, branch);
          const right = typeof left === "number" &&
            operandAt(chunk, next + WIDTH, frame.scope!, branch);
          if (typeof right === "number") {
            stack[top++] = calculate(chunk[next + 2 * WIDTH] as Op, left as number, right);
            next += 3 * WIDTH;
            continue;
          }
        }
        stack[top++] = standard;
        continue;
      }
      case 12 satisfies Op.Translate: {
        if (runtime.hasTranslations) break;
        const { plain } = a as TextSite;
        if (plain !== null && frame.scope!.context.tags === EMPTY_STRUCT) {
          stack[top++] = plain;
          next = chunk[at + 2] as number;
        }
        continue;
      }
      case 18 satisfies Op.Attach:
        frame.scope = lineLayer(frame.scope!, a as Code, branch.epoch);
        continue;
      case 20 satisfies Op.Leave:
        frame.scope = frame.scope!.parent;
        continue;
      case 21 satisfies Op.Begin:
        if (frame.scope!.context.resume !== null || runtime.trace !== null) break;
        continue;
      case 22 satisfies Op.NextLine:
        if (stack[top - 1] instanceof Return) next = (a as BlockSite).exit;
        else if (runtime.trace !== null) break;
        else top--;
        continue;
      case 23 satisfies Op.Return: {
        const result = stack[vm.height = top - 1];
        const unwraps = result instanceof Return && frame.closure?.keepsReturn === false;
        vm.pending = unwraps ? result.value : result;
        vm.frame = frame.parent;
        if (chunk !== frame.code!.chunk) vm.recycle(chunk);
        return;
      }
      case 30 satisfies Op.And:
      case 31 satisfies Op.Or: {
        if (stack[top - 2] !== runtime.inlined[op]) break;
        const left = stack[top - 1];
        top -= 2;
        if (isTruthy(left) === (op === (31 satisfies Op.Or))) {
          stack[top++] = left;
          next = chunk[at + 2] as number;
        }
        continue;
      }
    }

    frame.at = at;
    frame.next = next;
    vm.height = top;
    const outcome = OPERATIONS[op](vm, frame, a as never, chunk[at + 2] as never, op);
    if (vm.frame !== frame || vm.pause !== null) {
      vm.pending = outcome;
      return;
    }
    top = vm.height;
    next = frame.next;
    if (outcome !== undefined) stack[top++] = outcome;
  }
}

/** What a `Load` or a `Constant` pushes, unless the name is an alias or is missing. */
function operandAt(chunk: Chunk, at: number, scope: Scope, branch: Branch): Value | undefined {
  if (chunk[at] === (0 satisfies Op.Constant)) return chunk[at + 1] as Value;
  const variable = lookup(scope, chunk[at + 1] as Name, branch);
  return variable === null || variable.alias ? undefined : branch.read(variable);
}
