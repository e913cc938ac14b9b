/** From the result that the catalogue gives a built-in to a type, or a rule for its calls. */
import type { BuiltIn } from "../../catalog/built_ins.ts";
import type { Native, Rule } from "../callable.ts";
import { sequenceOf } from "../contents.ts";
import {
  BOOLEAN,
  FALSE,
  NEVER,
  plain,
  STRING,
  TRUE,
  type Type,
  unionOf,
  UNKNOWN,
} from "../types.ts";

const NAMED: Readonly<Record<string, Type>> = {
  true: TRUE,
  false: FALSE,
  boolean: BOOLEAN,
  unknown: UNKNOWN,
  never: NEVER,
  "tuple of string": sequenceOf(STRING),
};

export function resultOf({ result }: BuiltIn): Type {
  const types = result.split(" | ").map((name) => NAMED[name] ?? plain(name as "nil"));
  return types.length === 1 ? types[0] : unionOf(types);
}

/** One function of a built-in. */
export function memberOf(builtIn: BuiltIn, member: Native): Native {
  return builtIn.result === "rule" ? member : { ...member, result: resultOf(builtIn) };
}

/** `rules` are those of the built-in's origin, by name. */
export function ruleOf(builtIn: BuiltIn, rules: Readonly<Record<string, Rule>>): Rule {
  if (builtIn.result === "rule") return rules[builtIn.name];
  const type = resultOf(builtIn);
  return ({ checker }) => {
    if (builtIn.block !== undefined) checker.unknownCall();
    return type;
  };
}
