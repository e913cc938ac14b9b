/** The standard library, put together under its English or French names. */
import { intern } from "../vm/compiler/names.ts";
import { INLINED, OPCODE_COUNT } from "../vm/compiler/opcodes.ts";
import { moduleWith } from "./modules/registry.ts";
import type { Native } from "../vm/values/functions.ts";
import type { Value } from "../vm/values/value.ts";
import type { Library } from "../vm/runtime.ts";
import { BLOCKS } from "./standard/blocks.ts";
import { CHECKS } from "./standard/checks.ts";
import { CONTAINERS } from "./standard/containers.ts";
import { DIALOGUE } from "./standard/dialogue.ts";
import { FRENCH } from "./french.ts";
import { FUNCTIONS } from "./standard/functions.ts";
import { GENERAL } from "./standard/general.ts";
import { ITERATION } from "./standard/iteration.ts";
import { LOAD } from "./load.ts";
import { overloadOf } from "./standard/native.ts";
import { NUMBERS } from "./standard/numbers.ts";
import { RESUMING } from "./standard/resuming.ts";
import { SCOPES } from "./standard/scopes.ts";
import { SCRIPTS } from "./standard/scripts.ts";

export type Language = "enUS" | "frFR";

/** French has one name for both. */
const RAND_OR_RANDOM = "rand or random";

const functions = new Map<string, Native[]>();
for (
  const group of [
    CHECKS,
    NUMBERS,
    GENERAL,
    CONTAINERS,
    ITERATION,
    BLOCKS,
    FUNCTIONS,
    SCOPES,
    DIALOGUE,
    RESUMING,
    SCRIPTS,
    [LOAD],
  ]
) {
  for (const member of group) {
    functions.set(member.name, [...functions.get(member.name) ?? [], member]);
  }
}
const englishNames = ["true", "false", "pi", ...functions.keys()];
functions.set(RAND_OR_RANDOM, [...functions.get("rand")!, ...functions.get("random")!]);

const values = new Map<string, Value>([["true", true], ["false", false], ["pi", Math.PI]]);
for (const [name, members] of functions) values.set(name, overloadOf(name, members));

// The names of both languages get their slots now, before anything is compiled.
let slotCount = 0;
for (const text of [...englishNames, ...Object.keys(FRENCH)]) {
  const name = intern(text);
  name.slot = slotCount++;
  name.standard = FRENCH[text] ?? text;
}

function assemble(names: ReadonlyMap<string, string>, iter: string, locale: string): Library {
  const bySlot = new Array<Value | undefined>(slotCount).fill(undefined);
  for (const [name, english] of names) bySlot[intern(name).slot] = values.get(english);
  const inlined = new Array<Value | undefined>(OPCODE_COUNT).fill(undefined);
  for (const [name, [op]] of INLINED) inlined[op] = values.get(name);
  return { names, values: bySlot, inlined, iter: intern(iter), locale, french: FRENCH, moduleWith };
}

function assembleIn(language: Language): Library {
  if (language === "enUS") {
    return assemble(new Map(englishNames.map((name) => [name, name])), "iter", "en");
  }
  const replaced = new Set([...Object.values(FRENCH), "rand", "random"]);
  const kept = englishNames.filter((name) => !replaced.has(name)).map((name) =>
    [name, name] as const
  );
  return assemble(new Map([...kept, ...Object.entries(FRENCH)]), "itérer", "fr");
}

const libraries = new Map<Language, Library>();

export const NO_LIBRARY: Library = assemble(new Map(), "iter", "en");

export function libraryIn(language: Language): Library {
  if (language !== "enUS" && language !== "frFR") {
    throw new TypeError(`There is no standard library in "${language}": use "enUS" or "frFR".`);
  }
  if (!libraries.has(language)) libraries.set(language, assembleIn(language));
  return libraries.get(language)!;
}

/** Each visible name with its English name. That of `aléatoire` is `rand or random`. */
export function libraryNames(language: Language): ReadonlyMap<string, string> {
  return libraryIn(language).names;
}

/** The parameter list of each function with this English name, as a script would write it. */
export function librarySignatures(englishName: string): readonly string[] {
  return (functions.get(englishName) ?? []).map(({ header }) => header.text);
}
