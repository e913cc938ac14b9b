/** What Anselme 1 defines by itself, under its English, French and older names. */
import type { Dialect } from "./syntax.ts";

export type Language = "enUS" | "frFR";

const NUMBERS = "a::number, b::number";

/** The parameter lists of each function and operator, as Anselme 1 writes them. */
// deno-fmt-ignore
const SIGNATURES: Readonly<Record<string, readonly string[]>> = {
  "_+_": [NUMBERS, "a::string, b::string"],
  "_-_": [NUMBERS], "_*_": [NUMBERS], "_/_": [NUMBERS], "_//_": [NUMBERS], "_%_": [NUMBERS],
  "_^_": [NUMBERS], "_<_": [NUMBERS], "_<=_": [NUMBERS], "_>_": [NUMBERS], "_>=_": [NUMBERS],
  "_==_": ["a, b"], "_!=_": ["a, b"], "_::_": ["a, b"], "-_": ["a::number"], "!_": ["a"],
  "{}": ["v"],
  "()": ["a::list, b", "a::map, b", "a::function reference, b"],
  "len": ["l::list", "s::string"],
  "insert": ["l::list, v", "l::list, i::number, v"],
  "remove": ["l::list", "l::list, i::number"],
  "find": ["l::list, v"],
  "concat": ["l::list", "l::list, separator::string"],
  "name": ["p::pair"], "value": ["p::pair"],
  "floor": ["x::number"], "ceil": ["x::number"], "round": ["x::number", "x::number, increment::number"],
  "rand": ["", "b::number", NUMBERS],
  "error": ["s::string"],
  "type": ["v"], "annotation": ["v::annotated"], "unannotated": ["v"], "is a": ["v, t"],
  "constant": ["v"],
  "alias": ["a, b"],
  "next": ["l..."], "cycle": ["l..."], "random": ["l..."],
};

/** The oldest dialect that has it, if not all do. */
// deno-fmt-ignore
const SINCE: Readonly<Record<string, Dialect>> = {
  "floor": 25, "ceil": 25, "round": 25, "constant": 23, "map": 23, "concat": 22, "pi": 22,
  "annotation": 22, "unannotated": 22, "is a": 22,
};

const BEFORE_22: Readonly<Record<string, string>> = { "raw": "unannotated", "is of type": "is a" };

// deno-fmt-ignore
const FRENCH: Readonly<Record<string, string>> = {
  "nul": "nil", "nombre": "number", "texte": "string", "liste": "list", "dictionnaire": "map",
  "paire": "pair", "objet": "object", "annoté": "annotated",
  "réference de fonction": "function reference", "réference de variable": "variable reference",
  "nom": "name", "valeur": "value", "longueur": "len", "ajouter": "insert", "retirer": "remove",
  "trouver": "find", "erreur": "error", "aléa": "rand", "est un": "is a", "non annoté": "unannotated",
  "cycler": "cycle", "aléatoire": "random", "séquence": "next",
};

const TYPE_NAMES =
  "nil,number,string,list,map,pair,object,annotated,function reference,variable reference"
    .split(",");

export const COUNTER_ALIASES: Readonly<Record<Language, ReadonlyMap<string, string>>> = {
  enUS: new Map([["seen", "👁️"], ["checkpoint", "🔖"], ["reached", "🏁"]]),
  frFR: new Map([["vu", "👁️"], ["checkpoint", "🔖"], ["atteint", "🏁"]]),
};

const own = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** The English name, in the last dialect, of the built-in that is written so. */
export function builtInName(
  name: string,
  dialect: Dialect,
  language: Language | undefined,
): string | undefined {
  const renamed = (language === "frFR" && own(FRENCH, name)) ||
    (dialect < 22 && own(BEFORE_22, name));
  if (renamed) return renamed;
  const exists = own(SIGNATURES, name) !== undefined || isBuiltInVariable(name);
  return exists && dialect >= (own(SINCE, name) ?? 0) ? name : undefined;
}

export function isBuiltInVariable(name: string): boolean {
  return name === "pi" || TYPE_NAMES.includes(name);
}

const parametersIn = (signature: string): string[] =>
  signature === "" ? [] : signature.split(", ").map((text) => text.replace(/::.*/, ""));

/** The parameters of the built-in function that takes so many arguments, if there is one. */
export function builtInParameters(name: string, count: number): string[] | undefined {
  return own(SIGNATURES, name)?.map(parametersIn).find((list) =>
    list[0] === "l..." ? count > 0 : list.length === count
  );
}

/** Anselme 1 source that defines the built-in `name`, as `written`, in terms of itself. */
export function builtInSource(name: string, written: string): string {
  return SIGNATURES[name].map((signature) => {
    const [a, b] = parametersIn(signature);
    const sign = name.replaceAll("_", "");
    const use = name === "{}"
      ? a
      : name === "()"
      ? `${a}(${b})`
      : name === sign
      ? `${name}(${parametersIn(signature).join(", ").replace("...", "")})`
      : b === undefined
      ? sign + a
      : `${a} ${sign} ${b}`;
    const setter = name === "()" ? `:$ ()(${signature}) := v\n\t@${use} := v\n` : "";
    return `:$ ${written}(${signature})\n\t@${use}\n${setter}`;
  }).join("");
}
