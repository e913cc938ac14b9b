/** The built-in modules as types. As for the library, names and signatures are the real ones. */
import { ALL, ANSELME_1, COMMON_MODULES, INK, MODULES } from "../../../library/modules/registry.ts";
import { laterExports } from "../../../vm/later_exports.ts";
import { builtInOf, signaturesOf } from "../../catalog/built_ins.ts";
import { type BoundCall, overloadType, type Rule } from "../callable.ts";
import { native } from "../library/natives.ts";
import { memberOf, ruleOf } from "../library/results.ts";
import * as problems from "../problems.ts";
import { includeFile } from "../programs.ts";
import { enclosing, lookup, ordinary, Scope } from "../scope.ts";
import { detailed, FAILED, NIL, type Type } from "../types.ts";
import { declare, extend } from "../variables.ts";
import { anselme1Rules } from "./anselme1.ts";
import { attempt } from "./attempt.ts";
import { copyRules } from "./copies.ts";
import { inkRules } from "./ink.ts";
import { match } from "./match.ts";
import { recordRules } from "./records.ts";
import { sceneRules } from "./scene.ts";
import { setRules } from "./sets.ts";
import { storyChecks, storyRules } from "./story.ts";
import { variantRules } from "./variants.ts";

const IMPORT_ALL = "import all";

export const RULES: Record<string, Record<string, Rule>> = {
  "std:story": storyRules,
  "std:scene": sceneRules,
  "std:data": { ...recordRules, ...variantRules, ...copyRules, match, attempt },
  [ANSELME_1]: anselme1Rules,
  [INK]: inkRules,
  "std:sets": setRules,
  [ALL]: { include: includeFile },
};

/** The names come as if from an outer scope, and leave alone those that the story has taken. */
function importAll(path: string): Rule {
  return ({ checker, scope }) => {
    const home = ordinary(scope);
    const imports = new Scope(home.parent, "imports");
    for (const [name, type] of exportsOf(path)) {
      const taken = lookup(scope, name);
      const isStandard = taken !== undefined && taken.type === checker.library.types.get(name);
      if (name === IMPORT_ALL || (taken !== undefined && !isStandard)) continue;
      const merged = isStandard ? extend(type, taken.type) : type;
      const yields = laterExports.has(name);
      declare(checker, imports, name, undefined, merged, { builtIn: true, yields });
    }
    home.parent = imports;
    return NIL;
  };
}

const exportsByPath = new Map<string, ReadonlyMap<string, Type>>();

function exportsOf(path: string): ReadonlyMap<string, Type> {
  const typeOf = (name: string): [string, Type] => {
    const builtIn = builtInOf(path, name)!;
    const rule = name === IMPORT_ALL ? importAll(path) : ruleOf(builtIn, RULES[path]);
    const members = signaturesOf(builtIn).map((text) =>
      memberOf(builtIn, native(name, text, rule, storyChecks))
    );
    return [name, overloadType(members)];
  };
  let types = exportsByPath.get(path);
  if (types === undefined) {
    exportsByPath.set(path, types = new Map([...MODULES.get(path)!.keys()].map(typeOf)));
  }
  return types;
}

function importEverywhere(call: BoundCall): void {
  const { checker, at, scope } = call;
  if (enclosing(scope, ({ role }) => role === "export") === checker.root) {
    checker.included.add(at.source);
  }
  if (checker.hasAll) return;
  checker.hasAll = true;
  for (const path of COMMON_MODULES.keys()) importAll(path)({ ...call, scope: checker.global });
}

export function loadModule(call: BoundCall, path: string): Type {
  const { checker, at } = call;
  if (path === ALL) importEverywhere(call);
  if (!MODULES.has(path)) {
    checker.error(at, problems.missingModule(path, [...COMMON_MODULES.keys()]));
    return FAILED;
  }
  const scope = new Scope(checker.global, "export");
  scope.file = { name: path, declared: new Set() };
  for (const [name, type] of exportsOf(path)) declare(checker, scope, name, undefined, type);
  return detailed({ kind: "environment", scope });
}
