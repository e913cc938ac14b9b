/** `include`: running a file once, as a part of the story whose exports every file sees. */
import { Fault } from "../../../diagnostics/fault.ts";
import { includedModule } from "../../../hints/problems.ts";
import { runFile } from "../../standard/running_files.ts";
import { type Export, exported } from "../module.ts";

export const INCLUDE: Export = exported("include", "(path::is string)", ([path]: [string], vm) => {
  if (path.startsWith("std:")) throw Fault.of(includedModule(path));
  return runFile(vm, path, true);
});
