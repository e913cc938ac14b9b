/** Finding and running another file of the story, for `load` and `include`. */
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import { Fault, limitFault } from "../../diagnostics/fault.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { isProgram, kindOfGiven } from "../../files/loader.ts";
import { loadCandidates } from "../../files/paths.ts";
import { failedLoad, missingFile } from "../../hints/problems.ts";
import type { Located, Program } from "../../syntax/ast.ts";
import { parse } from "../../syntax/parse.ts";
import type { Source } from "../../syntax/source.ts";
import type { Branch } from "../../vm/branch.ts";
import { evaluate } from "../../vm/calls.ts";
import { currentPlace, messageOf } from "../../vm/failure.ts";
import type { Continuation, Machine, Outcome } from "../../vm/machine.ts";
import { COST } from "../../vm/meter.ts";
import { isPromise, Promised } from "../../vm/promised.ts";
import { Scope } from "../../vm/scope.ts";
import { changeSetting, setting } from "../../vm/settings.ts";
import { Environment } from "../../vm/values/value.ts";

export function exportScope({ runtime, branch }: Machine): Scope {
  return new Scope(runtime.global, "export", 1, branch.epoch);
}

/** By path, what the loader has promised for the `load` that a machine waits in. */
const promisedFiles = new WeakMap<Machine, Map<string, Promised>>();

function askLoader(path: string, from: string, vm: Machine): unknown {
  const promised = promisedFiles.get(vm)?.get(path);
  try {
    if (promised?.failure) throw promised.failure.error;
    return promised ? promised.value : vm.runtime.services.load?.(path, from);
  } catch (error) {
    if (error instanceof AnselmeError) throw error;
    throw Fault.of(failedLoad(path, messageOf(error)));
  }
}

function fetchFile(path: string, from: string, vm: Machine): Program | Promised | null {
  const { runtime } = vm;
  const found = askLoader(path, from, vm);
  if (isProgram(found)) return found;
  if (isPromise(found)) {
    // Made either way, so that a rejection is not left unhandled.
    const promised = new Promised(found);
    if (!vm.awaits) {
      throw Fault.of(
        failedLoad(path, "the loader gave a promise, which only `stepAsync()` waits for."),
      );
    }
    promisedFiles.set(vm, new Map(promisedFiles.get(vm)).set(path, promised));
    return promised;
  }
  if (typeof found !== "string") {
    // A loader that indexes a plain object finds these under "constructor" and "__proto__".
    if (!found || typeof found === "function" || found === Object.prototype) return null;
    throw Fault.of(failedLoad(path, `the loader gave ${kindOfGiven(found)}, not a string.`));
  }
  let parsed = runtime.parsedFiles.get(path);
  if (parsed?.text !== found) {
    parsed = { text: found, program: parse(found, path, { limits: runtime.limits }) };
    runtime.parsedFiles.set(path, parsed);
  }
  return parsed.program;
}

function findFile(path: string, site: Located, vm: Machine): Program | Promised {
  const from = site.source.name;
  const candidates = loadCandidates(path, from);
  for (const candidate of candidates) {
    const program = fetchFile(candidate, from, vm);
    if (program !== null) return program;
  }
  const hint = "the game has to give its state a `load` function";
  if (vm.runtime.services.load === null) throw Fault.of({ ...missingFile(path, site), hint });
  throw Fault.of(missingFile(path, site), `Looked for ${candidates.map(quoted).join(" and ")}.`);
}

/** A file may load itself as long as that ends, so a cycle is only reported at the limit. */
function tooDeep(file: string, { loading, runtime }: Machine): Fault {
  const fault = limitFault("loadDepth", runtime.limits);
  const start = loading.lastIndexOf(file);
  if (start < 0) return fault;
  const cycle = [...loading.slice(start), file].join(" → ");
  return new Fault(fault.problem.code, `These files load one another without end: ${cycle}.`, {
    hint: "move what they share into a file that loads neither of them",
  });
}

export const endLoad: Continuation<[Scope]> = (_, vm, [scope]) => {
  vm.loading.pop();
  return new Environment(scope);
};

/** It is given the scope of the file's lines, by which a save knows the file. */
export const endInclude: Continuation<[Scope]> = (_, vm) => {
  vm.loading.pop();
  return null;
};

/** After a promise of the loader's. A machine that comes from a save just asks again. */
const runAgain: Continuation<[string, boolean]> = (_, vm, args) => runFile(vm, ...args);

/** Whether this is the first time that the file is included. */
export function noteIncluded({ name }: Source, branch: Branch): boolean {
  const key = `included/${name}`;
  return setting(branch, key) === null && changeSetting(branch, key, true) === null;
}

/** An included file has no scope for its exports: they go where the entry file's do. */
export function runFile(vm: Machine, path: string, isIncluded: boolean): Outcome {
  vm.meter.spend(COST.inputOrOutput);
  const site = currentPlace(vm);
  const program = findFile(path, site, vm);
  if (program instanceof Promised) {
    vm.after(runAgain, [path, isIncluded]);
    const pause = { name: "load", data: program, result: null, failure: null };
    return vm.wait({ type: "custom", ...pause }, vm.currentScope);
  }
  promisedFiles.delete(vm);
  const isNew = !isIncluded || noteIncluded(program.source, vm.branch);
  if (vm.fileStandIn !== null) return vm.fileStandIn(program, site, isIncluded);
  if (!isNew) return null;
  if (vm.loading.length >= vm.runtime.limits.loadDepth) throw tooDeep(program.source.name, vm);
  const outer = isIncluded ? vm.runtime.global : exportScope(vm);
  const args: [Scope] = [outer];
  vm.loading.push(program.source.name);
  vm.after(isIncluded ? endInclude : endLoad, args);
  const lines = vm.runtime.admit(program);
  evaluate(vm, lines, outer);
  const scope = vm.frame!.scope!;
  if (isIncluded) args[0] = scope;
  vm.branch.watcher?.opening(scope, lines, site);
  return undefined;
}
