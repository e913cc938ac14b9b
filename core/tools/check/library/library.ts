/** The standard library as types: its real names and signatures, with the catalogue's results. */
import type { Language } from "../../../api/types.ts";
import { libraryNames } from "../../../library/library.ts";
import { builtInOf, signaturesOf } from "../../catalog/built_ins.ts";
import { overloadType, type Rule } from "../callable.ts";
import type { Type } from "../types.ts";
import { containerRules } from "./containers.ts";
import { controlRules } from "./control.ts";
import { checkFunction, native, tests } from "./natives.ts";
import { memberOf, resultOf, ruleOf } from "./results.ts";
import { scopeRules } from "./scopes.ts";
import { scriptRules } from "./scripts.ts";
import { valueRules } from "./values.ts";

export const LIBRARY_RULES: Readonly<Record<string, Rule>> = {
  ...containerRules,
  ...controlRules,
  ...scopeRules,
  ...scriptRules,
  ...valueRules,
};

function typeOfEntry(name: string): Type {
  const builtIn = builtInOf("library", name)!;
  const signatures = signaturesOf(builtIn);
  const test = tests.get(name);
  if (test !== undefined) return checkFunction(test, name, signatures[0]);
  if (signatures.length === 0) return resultOf(builtIn);
  return overloadType(
    signatures.map((text) => memberOf(builtIn, native(name, text, ruleOf(builtIn, LIBRARY_RULES)))),
  );
}

export interface Library {
  /** The type of each name that it defines. */
  readonly types: ReadonlyMap<string, Type>;
  readonly iterName: string;
}

const libraries = new Map<Language, Library>();

export function libraryTypes(language: Language): Library {
  let library = libraries.get(language);
  if (library === undefined) {
    // The checks come first, as the other signatures name them.
    for (const name of tests.keys()) typeOfEntry(name);
    const entries = [...libraryNames(language)];
    const types = new Map(entries.map(([name, english]) => [name, typeOfEntry(english)]));
    library = { types, iterName: entries.find(([, english]) => english === "iter")![0] };
    libraries.set(language, library);
  }
  return library;
}
