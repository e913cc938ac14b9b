/** The standard library as types. Its names and signatures are the real ones; only results are here. */
import type { Language } from "../../../api/types.ts";
import { libraryNames, librarySignatures } from "../../../library/library.ts";
import { overloadType, type Rule } from "../callable.ts";
import { FALSE, NUMBER, TRUE, type Type } from "../types.ts";
import { containerRules } from "./containers.ts";
import { controlRules } from "./control.ts";
import { checkFunction, native, tests } from "./natives.ts";
import { scopeRules } from "./scopes.ts";
import { scriptRules } from "./scripts.ts";
import { valueRules } from "./values.ts";

const CONSTANTS = new Map([["true", TRUE], ["false", FALSE], ["pi", NUMBER]]);

const rules: ReadonlyMap<string, Rule> = new Map(
  [containerRules, controlRules, scopeRules, scriptRules, valueRules].flatMap(Object.entries),
);

const unknownRule: Rule = ({ checker }) => checker.unknownCall();

function typeOfEntry(name: string): Type {
  const signatures = librarySignatures(name);
  const test = tests.get(name);
  if (test !== undefined) return checkFunction(test, name, signatures[0]);
  const rule = rules.get(name) ?? unknownRule;
  return CONSTANTS.get(name) ?? overloadType(signatures.map((text) => native(name, text, rule)));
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
