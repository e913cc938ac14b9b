/**
 * Most of what a story holds is the functions and scenes at the top of its files, just as their
 * lines made them. A snapshot only lists those lines, and they are run again when it is opened.
 */
import { machineFor } from "../api/runs.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { isLiteral } from "../place/definitions.ts";
import { scriptCallIn } from "../place/kinds.ts";
import { cached, type Row, rowOf } from "../place/rows.ts";
import type { Node, SymbolNode } from "../syntax/ast.ts";
import { calledName, definitionIn } from "../syntax/forms.ts";
import type { Branch } from "../vm/branch.ts";
import { createClosure, evaluate } from "../vm/calls.ts";
import { intern } from "../vm/compiler/names.ts";
import { diagnose } from "../vm/failure.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import { type Binding, lineLayer, ordinary, type Scope, type Variable } from "../vm/scope.ts";
import { Closure } from "../vm/values/functions.ts";
import type { Script } from "../vm/values/script.ts";
import type { Value } from "../vm/values/value.ts";
import { declare, destination } from "../vm/variables.ts";
import { codeOf, literalOf } from "./aside.ts";
import type { Past } from "./changes.ts";
import { callsOnlyBuiltIns } from "./literals.ts";
import type { LoadedFiles } from "./loaded_files.ts";

export interface Rerun {
  readonly scope: Scope;
  readonly row: Row;
  /** The runtime's clock when the line ran, which decides what its names mean. */
  readonly clock: number;
}

/** The row of a function that is written on a line of its own, outside any block. */
const topRowOf = cached(({ template }: Closure): Row | null => {
  const row = template.host === null ? rowOf(template.origin?.node ?? template.node) : null;
  return row?.parent === null ? row : null;
});

function madeBy(closure: Closure, files: LoadedFiles): Rerun | null {
  const row = topRowOf(closure);
  if (row === null || closure.scope.code === null) return null;
  const scope = ordinary(closure.scope.parent!);
  return files.of(scope)?.block === row.block
    ? { scope, row, clock: closure.scope.createdAt }
    : null;
}

/** The symbol of a function's line, if that does nothing but give the function a name. */
function plainSymbolOf({ template, checks }: Closure): SymbolNode | null {
  const row = checks === null && template.form === "literal" ? rowOf(template.node) : null;
  const { symbol, value } = (row && definitionIn(row.line.code)) ?? {};
  return value === template.node && !symbol!.alias && symbol!.check === null ? symbol! : null;
}

/** A variable at the top of a file, with the function that its line gave it. */
export interface PlainFunction extends Rerun {
  readonly variable: Variable;
  readonly closure: Closure;
  readonly home: Scope;
}

/** For a variable that was never assigned. What this gives for it never changes. */
export function plainFunctionOf(
  { variable, own, name }: Binding,
  home: Scope,
  past: Past,
  files: LoadedFiles,
): PlainFunction | null {
  const closure = past.branch.read(variable);
  if (!own || !(closure instanceof Closure)) return null;
  const symbol = plainSymbolOf(closure);
  const made = symbol?.name === name.text ? madeBy(closure, files) : null;
  if (made === null || home !== (symbol!.exported ? exportScopeOf(made.scope) : made.scope)) {
    return null;
  }
  return { scope: made.scope, row: made.row, clock: made.clock, variable, closure, home };
}

const literalScriptCallOn = cached(({ line: { code } }: Row): Node | null => {
  const call = scriptCallIn(code);
  return call === code && calledName(call) !== undefined && call.args.every(isLiteral)
    ? call
    : null;
});

/** For the script of a scene or storylet. `first` is the condition, which is made before it. */
export function rerunOfScript(
  script: Script,
  first: Value,
  past: Past,
  files: LoadedFiles,
): Rerun | null {
  const made = madeBy(script.value, files);
  const call = made && literalScriptCallOn(made.row);
  if (!call || !callsOnlyBuiltIns(call, made.scope, past.branch)) return null;
  return first instanceof Closure ? { ...made, clock: first.scope.createdAt } : made;
}

/** Runs a machine that sends no events to its end. An error in it is thrown as an `AnselmeError`. */
export function runSilently(branch: Branch, scope: Scope, begin: (vm: Machine) => Outcome): Value {
  const vm = machineFor(branch, scope, undefined, false, begin);
  return branch.meter.apart(() => {
    try {
      vm.run();
      return vm.pending ?? null;
    } catch (error) {
      throw new AnselmeError(diagnose(error, vm));
    }
  });
}

/** The scope that the code of a line runs in. */
export function scopeOfLine({ line: { attached } }: Row, scope: Scope, branch: Branch): Scope {
  return attached === null ? scope : lineLayer(scope, codeOf(attached), branch.epoch);
}

/** Gives a function the name that it is defined under, as the compiler does. */
export function named(value: Value, written: Node, name: string): Value {
  if (value instanceof Closure && value.template.node === written) value.template.name = name;
  return value;
}

export const exportScopeOf = (start: Scope): Scope => destination(start, { exported: true });

const definitionOn = cached(({ line: { code } }: Row) => {
  const { symbol, value: written = code } = definitionIn(code) ?? {};
  const isPlain = written.kind === "function" && written.parameters.every(({ check }) => !check);
  return { symbol, written, template: isPlain ? literalOf(written) : null };
});

export function rerun({ scope, row, clock }: Rerun, branch: Branch): void {
  const { symbol, written, template } = definitionOn(row);
  const inside = scopeOfLine(row, scope, branch);
  branch.runtime.clock = clock;
  const value = template !== null
    ? createClosure(template, inside, null, branch)
    : runSilently(branch, scope, (vm) => evaluate(vm, codeOf(written), inside));
  if (symbol === undefined) return;
  declare(
    symbol.exported ? exportScopeOf(scope) : scope,
    intern(symbol.name),
    named(value, written, symbol.name),
    branch,
  );
}
