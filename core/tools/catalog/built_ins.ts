/** The catalogue of built-ins: its rows, joined with the library's French names and signatures. */
import { FRENCH } from "../../library/french.ts";
import { type Language, libraryNames, librarySignatures } from "../../library/library.ts";
import { moduleSignatures } from "../../library/modules/registry.ts";
import { groupBy } from "../groups.ts";
import { LIBRARY_ROWS, SCRIPT_ROWS } from "./library_rows.ts";
import { IMPORT_ALL, MODULE_ROWS } from "./module_rows.ts";
import type { Result, Rows, Traits } from "./row.ts";

export interface BuiltIn extends Traits {
  readonly kind: "builtIn";
  /** In English. */
  readonly name: string;
  /** `script` is the inside of any script. */
  readonly origin: "library" | "script" | `std:${string}`;
  readonly result: Result;
  readonly summary: string;
}

/** A part of the standard library, or a module, whose title is then its path. */
export interface Topic {
  readonly title: string;
  readonly summary?: string;
  readonly builtIns: readonly BuiltIn[];
}

function topic(title: string, origin: BuiltIn["origin"], rows: Rows): Topic {
  const builtIns = Object.entries(rows).map(([name, [result, summary, traits]]): BuiltIn => (
    { kind: "builtIn", name, origin, result, summary, ...traits }
  ));
  return { title, builtIns };
}

export const TOPICS: readonly Topic[] = [
  ...Object.entries(LIBRARY_ROWS).map(([title, rows]) => topic(title, "library", rows)),
  topic("Inside a script", "script", SCRIPT_ROWS),
  ...Object.entries(MODULE_ROWS).map(([path, { summary, rows }]) => (
    { ...topic(path, path as `std:${string}`, { ...rows, "import all": IMPORT_ALL }), summary }
  )),
];

export const BUILT_INS: readonly BuiltIn[] = TOPICS.flatMap(({ builtIns }) => builtIns);

const byName = groupBy(BUILT_INS, ({ name }) => name);

/** The built-ins of every origin that have this English name. */
export function builtInsNamed(name: string): readonly BuiltIn[] {
  return byName.get(name) ?? [];
}

export function builtInOf(origin: string, name: string): BuiltIn | undefined {
  return builtInsNamed(name).find((row) => row.origin === origin);
}

/** What `name` is in the standard library of that language. */
export function inLibrary(name: string, language: Language): BuiltIn | undefined {
  return builtInOf("library", libraryNames(language).get(name) ?? "");
}

/** An English name of the standard library, then its French ones. */
export function spellings(name: string): string[] {
  return [name, ...Object.keys(FRENCH).filter((french) => FRENCH[french] === name)];
}

/** The parameter list of each of its functions; none for a plain value. */
export function signaturesOf({ origin, name, parameters }: BuiltIn): readonly string[] {
  if (origin === "script") return parameters === undefined ? [] : [parameters];
  return origin === "library" ? librarySignatures(name) : moduleSignatures(origin, name);
}
