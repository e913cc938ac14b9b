/** The built-in modules. A save names their functions by path, name and parameter list. */
import { type Member, membersOf, type Native, type Overload } from "../../vm/values/functions.ts";
import { DATA_CHECKS } from "./data/checks.ts";
import { VARIANTS } from "./data/variants.ts";
import { WITH } from "./data/with.ts";
import { assembleModule } from "./module.ts";
import { SCENES } from "./scene/scenes.ts";
import { TRANSITIONS } from "./scene/transitions.ts";
import { COLLECTIONS } from "./story/collections.ts";
import { GRAMMAR } from "./story/grammar.ts";
import { MENUS } from "./story/menus.ts";
import { STORYLETS } from "./story/storylets.ts";
import { STRINGS } from "./story/strings.ts";
import { VARIATIONS } from "./story/variations.ts";

/** The built-in modules by path, such as `std:story`, each with its exports by name. */
export const MODULES: ReadonlyMap<string, ReadonlyMap<string, Member | Overload>> = new Map([
  assembleModule("std:story", [MENUS, VARIATIONS, STORYLETS, GRAMMAR, STRINGS, COLLECTIONS]),
  assembleModule("std:scene", [SCENES, TRANSITIONS]),
  assembleModule("std:data", [VARIANTS, DATA_CHECKS, WITH]),
]);

/** The parameter list of each function that a module exports under this name. */
export function moduleSignatures(path: string, name: string): readonly string[] {
  const exported = MODULES.get(path)?.get(name);
  if (exported === undefined) return [];
  return membersOf(exported).map((member) => (member as Native).header.text);
}

export function moduleWith(name: string): string | undefined {
  return [...MODULES].find(([, exports]) => exports.has(name))?.[0];
}
