/** Asking the checker which paths each `load` is given, for the load graph. */
import type { Program } from "../../syntax/ast.ts";
import { analyse, type CheckOptions } from "./passes.ts";
import { checkProgram } from "./programs.ts";
import { Scope } from "./scope.ts";
import type { LoadPaths } from "./sources.ts";
import { plain } from "./types.ts";

/** The first of `roots` is the entry; the others are read as if it had loaded them. */
export function checkedLoads(roots: readonly Program[], options: CheckOptions): LoadPaths {
  const { checker } = analyse(options, (sources) => {
    const own = roots.filter((root) => root !== options.host);
    for (const root of own) sources.register(sources.add(root, undefined));
    return (checker) => {
      for (const root of own) {
        if (checker.modules.has(root.source.name)) continue;
        const outer = root === own[0] ? checker.global : new Scope(checker.global, "export");
        checker.modules.set(root.source.name, plain("environment"));
        checkProgram(checker, root, new Scope(outer));
      }
    };
  });
  return checker.sources.loadsOf(checker);
}
