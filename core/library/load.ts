/** `load`: running another file of the story, or opening a built-in `std:` module. */
import { Fault } from "../diagnostics/fault.ts";
import { missingModule } from "../hints/problems.ts";
import { intern } from "../vm/compiler/names.ts";
import type { Machine } from "../vm/machine.ts";
import { currentPlace } from "../vm/failure.ts";
import { Binding, type Scope, Variable } from "../vm/scope.ts";
import { changeSetting } from "../vm/settings.ts";
import type { Native } from "../vm/values/functions.ts";
import { Environment } from "../vm/values/value.ts";
import { destination } from "../vm/variables.ts";
import { exportScope, noteIncluded, runFile } from "./standard/running_files.ts";
import { ALL, COMMON_MODULES, importEverywhere, MODULES } from "./modules/registry.ts";
import { native } from "./standard/native.ts";

function loadModule(path: string, vm: Machine, caller: Scope): Environment {
  const exports = MODULES.get(path);
  if (exports === undefined) throw Fault.of(missingModule(path, [...COMMON_MODULES.keys()]));
  const { branch, runtime } = vm;
  if (path === ALL) {
    changeSetting(branch, "all", true);
    importEverywhere(branch);
    // Another file may include the entry, which is running already.
    if (destination(caller, { exported: true }) === runtime.root) {
      noteIncluded(currentPlace(vm).source, branch);
    }
  }
  vm.meter.spend(exports.size);
  const scope = exportScope(vm);
  for (const [name, value] of exports) {
    scope.set(new Binding(intern(name), new Variable(value, scope.epoch), true, runtime.clock));
  }
  return new Environment(scope);
}

export const LOAD: Native = native(
  "load",
  "(path::is string)",
  ([path]: [string], vm, caller) =>
    path.startsWith("std:") ? loadModule(path, vm, caller) : runFile(vm, path, false),
);
