/** Setting up machines for the code that a host hands in. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import type { Located, Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { mayHaveEntries } from "../syntax/plain_entries.ts";
import { Source } from "../syntax/source.ts";
import { unwrap, type Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { flushCompletely } from "../vm/buffer.ts";
import { evaluate } from "../vm/calls.ts";
import { asFault } from "../vm/failure.ts";
import { tagLayer } from "../vm/instructions.ts";
import { type Continuation, Machine, type Outcome } from "../vm/machine.ts";
import type { Scope } from "../vm/scope.ts";
import { addAllTranslations } from "../vm/translations.ts";
import { fromHost } from "./convert.ts";
import type { RunOptions } from "./types.ts";
import { scopeOfWorkspace } from "./workspace.ts";

/** A machine that starts by calling `begin`, so that even a syntax error comes out of running it. */
export function machineFor(
  branch: Branch,
  scope: Scope,
  name: string | undefined,
  sendsEvents: boolean,
  begin: (vm: Machine) => Outcome,
): Machine {
  const start: Located = { source: new Source("", name), at: 0, end: 0 };
  const vm = new Machine(branch, scope, start, sendsEvents);
  vm.after(() => begin(vm));
  return vm;
}

/** Starts `code` as a block below `scope`. */
export function startCode(
  vm: Machine,
  code: string | Program,
  options: RunOptions,
  scope: Scope,
): Outcome {
  const { runtime, branch } = vm;
  const program = typeof code === "string"
    ? parse(code, options.source, { limits: runtime.limits })
    : code;
  vm.lastPlace = program.body;
  const block = runtime.admit(program);
  const isBare = !vm.sendsEvents && scope === runtime.global && options.tags === undefined;
  if (isBare && mayHaveEntries(program.source.text) && addAllTranslations(program, branch)) {
    return null;
  }
  const base = options.workspace === undefined
    ? scope
    : scopeOfWorkspace(options.workspace, branch);
  const tagged = options.tags === undefined
    ? base
    : tagLayer(base, fromHost(options.tags, branch), branch);
  vm.after(unwrap);
  if (options.workspace === undefined) evaluate(vm, block, tagged);
  else vm.push(block, tagged);
  if (vm.sendsEvents) branch.watcher?.opening(vm.frame!.scope!, block, null);
  return undefined;
}

/** Makes a script of what `begin` starts: that, and then the complete flush. */
export const scriptFrom =
  (begin: (vm: Machine) => Outcome, end: Continuation = endScript) => (vm: Machine): Outcome => {
    vm.after(end);
    return begin(vm);
  };

export const giveResult: Continuation<[Value]> = (_value, _vm, [result]) => result;

export const endScript: Continuation = (result, vm) => {
  vm.after(giveResult, [result]);
  return flushCompletely(vm, vm.runtime.global);
};

/** The next script in the workspace may add to the menu. */
const endInWorkspace: Continuation = (result, vm, none) =>
  vm.branch.buffer.choices.length > 0 ? result : endScript(result, vm, none);

/** A script: its code, then the complete flush. */
export function scriptFor(
  branch: Branch,
  code: string | Program,
  options: RunOptions,
  scope: Scope,
): Machine {
  const end = options.workspace === undefined ? endScript : endInWorkspace;
  return machineFor(
    branch,
    scope,
    options.source,
    true,
    scriptFrom((vm) => startCode(vm, code, options, scope), end),
  );
}

/** Does work for the host outside any script. A fault in it has no line, only `subject`. */
export function forHost<T>({ meter }: Pick<Branch, "meter">, subject: string, work: () => T): T {
  try {
    return meter.apart(work);
  } catch (error) {
    if (error instanceof AnselmeError) throw error;
    const { problem } = asFault(error, meter);
    throw new AnselmeError({
      ...problem,
      severity: "error",
      file: subject,
      line: 0,
      column: 0,
      stack: [],
    });
  }
}
