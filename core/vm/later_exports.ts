/**
 * The names that modules have gained since the first release. Were `import all` to bind them, a
 * story's function of the same name would be merged with one, and a function that uses a variable
 * defined below it would get the import. So it only leaves the module's mark in the scope, and the
 * name is found when reading it would otherwise be an error.
 */
import type { Name } from "./compiler/names.ts";
import type { Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import { resolve, visibleNames } from "./lookup.ts";
import { type Scope, Variable } from "./scope.ts";

/** `mark` is the module's path, which no story can spell as a name. */
export const laterExports: Map<string, { readonly mark: Name; readonly value: Value }> = new Map();

export function laterImport(scope: Scope, name: string, branch: Branch): Variable | undefined {
  const found = laterExports.get(name);
  if (found === undefined || resolve(scope, found.mark, branch) === null) return undefined;
  return new Variable(found.value, branch.epoch);
}

/** The visible names, and these. */
export function readableNames(scope: Scope, branch: Branch): string[] {
  const later = [...laterExports.keys()].filter((name) => laterImport(scope, name, branch));
  return [...new Set([...visibleNames(scope, branch), ...later])];
}
