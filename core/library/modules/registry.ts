/** The built-in modules. A save names their functions by path, name and parameter list. */
import { membersOf, type Native } from "../../vm/values/functions.ts";
import type { Branch } from "../../vm/branch.ts";
import { INCLUDE } from "./all/include.ts";
import { EVENTS } from "./anselme1/events.ts";
import { REFERRING } from "./anselme1/references.ts";
import { VALUES } from "./anselme1/values.ts";
import { ATTEMPT } from "./data/attempt.ts";
import { DATA_CHECKS } from "./data/checks.ts";
import { VARIANTS } from "./data/variants.ts";
import { WITH } from "./data/with.ts";
import { COUNTS } from "./ink/counts.ts";
import { INK_FLOW } from "./ink/flow.ts";
import { LINES } from "./ink/lines.ts";
import { INK_VALUES } from "./ink/values.ts";
import { assembleModule, type Exports, importAll } from "./module.ts";
import { EXITS } from "./scene/exits.ts";
import { LABELS } from "./scene/labels.ts";
import { SCENES } from "./scene/scenes.ts";
import { TIMERS } from "./scene/timers.ts";
import { TRANSITIONS } from "./scene/transitions.ts";
import { SETS } from "./sets/functions.ts";
import { ASK } from "./story/ask.ts";
import { COLLECTIONS } from "./story/collections.ts";
import { GRAMMAR } from "./story/grammar.ts";
import { LISTS } from "./story/lists.ts";
import { MEDIA } from "./story/media.ts";
import { MENUS } from "./story/menus.ts";
import { NUMERALS } from "./story/numerals.ts";
import { PATTERNS } from "./story/patterns.ts";
import { PROSE } from "./story/prose.ts";
import { STORYLETS } from "./story/storylets.ts";
import { STRINGS } from "./story/strings.ts";
import { TURNS } from "./story/turns.ts";
import { VARIATIONS } from "./story/variations.ts";

/** Loading it imports the common modules, for every file. */
export const ALL = "std:all";

/** The helpers of converted stories. Only a `load` of this very path gives them. */
export const ANSELME_1 = "std:anselme1";
export const INK = "std:ink";

/** The modules that any story may want. */
export const COMMON_MODULES: ReadonlyMap<string, Exports> = new Map([
  assembleModule("std:story", [
    MENUS,
    ASK,
    PROSE,
    MEDIA,
    VARIATIONS,
    STORYLETS,
    GRAMMAR,
    STRINGS,
    COLLECTIONS,
    LISTS,
    NUMERALS,
    PATTERNS,
    TURNS,
  ]),
  assembleModule("std:scene", [SCENES, TRANSITIONS, EXITS, LABELS, TIMERS]),
  assembleModule("std:data", [VARIANTS, DATA_CHECKS, WITH, ATTEMPT]),
  assembleModule(ALL, [[INCLUDE]]),
]);

/** The built-in modules by path, such as `std:story`, each with its exports by name. */
export const MODULES: ReadonlyMap<string, Exports> = new Map([
  ...COMMON_MODULES,
  assembleModule(ANSELME_1, [EVENTS, VALUES, REFERRING]),
  assembleModule(INK, [LINES, INK_FLOW, COUNTS, INK_VALUES]),
  assembleModule("std:sets", [SETS]),
]);

const COMMON_NAMES: readonly Exports[] = Array.from(
  COMMON_MODULES.values(),
  (exports) => new Map([...exports].filter(([name]) => name !== "import all")),
);

export function importEverywhere(branch: Branch): void {
  for (const names of COMMON_NAMES) importAll(names, branch.runtime.global, branch);
}

/** The parameter list of each function that a module exports under this name. */
export function moduleSignatures(path: string, name: string): readonly string[] {
  const exported = MODULES.get(path)?.get(name);
  if (exported === undefined) return [];
  return membersOf(exported).map((member) => (member as Native).header.text);
}

export function moduleWith(name: string): string | undefined {
  return [...COMMON_MODULES].find(([, exports]) => exports.has(name))?.[0];
}
