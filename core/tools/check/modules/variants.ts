/** `std:data`: tagged unions. A value of one is a struct, which here remembers its union. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { closest } from "../../../hints/suggest.ts";
import { type BoundCall, functionType, type Rule, testOf } from "../callable.ts";
import { convertEach, type Site } from "../checks.ts";
import { keyNames } from "../library/containers.ts";
import { checkFunction, native, testRule, tests } from "../library/natives.ts";
import * as problems from "../problems.ts";
import {
  detailed,
  type Fields,
  isVague,
  literal,
  loosen,
  mapShapes,
  NIL,
  only,
  type Shape,
  sole,
  type Type,
  unionOf,
  UNKNOWN,
  type Variants,
} from "../types.ts";
import { allPass, domainOf, weighted } from "./records.ts";

const keyOf = (name: string): string => literal(name).shapes[0].id;
const [CASE, VALUE] = [keyOf("case"), keyOf("value")];

function isEmptyCase(check: Type): boolean {
  return testOf(check) === tests.get("is nil");
}

function caseValue(variants: Variants, name: string, payload: Type): Type {
  const fields = new Map([[CASE, literal(name)], [VALUE, payload]]);
  return detailed({ kind: "struct", fields, open: true, variants });
}

function caseOf(shape: Shape): string | undefined {
  return shape.kind === "struct" ? sole(shape.fields?.get(CASE), "string")?.value : undefined;
}

function payloadOf(shape: Shape): Type {
  return shape.kind === "struct"
    ? shape.fields?.get(VALUE) ?? (shape.open ? UNKNOWN : NIL)
    : UNKNOWN;
}

function constructor(variants: Variants, name: string, check: Type): Type {
  return functionType(native(name, "(value)", (call) => {
    const fitting = (shape: Shape): Type | undefined => {
      if (allPass(call, check, only(shape)) === false) return undefined;
      return shape.kind === "unknown" ? domainOf(check, call) : only(shape);
    };
    const problem = (misfit: Type): Problem => problems.failedCheck(name, misfit);
    return caseValue(variants, name, convertEach(call, call.args[0]!.type, fitting, problem));
  }));
}

function casesIn(type: Type): Variants | undefined {
  const fields = sole(type, "struct")?.fields;
  if (fields !== undefined) {
    return new Map(keyNames(fields).map((name) => [name, fields.get(keyOf(name))!]));
  }
  const names = sole(type, "tuple")?.items?.map((item) => sole(item, "string")?.value);
  const empty = checkFunction(tests.get("is nil")!, "is nil");
  return names?.includes(undefined) === false
    ? new Map(names.map((name) => [name!, empty]))
    : undefined;
}

const variantsRule: Rule = ({ checker, at, args }) => {
  const variants = casesIn(args[0]!.type);
  if (variants === undefined) return UNKNOWN;
  checker.unions.set(at, variants);
  const cases = [...variants];
  const values = cases.map(([name, check]) => caseValue(variants, name, domainOf(check)));
  const test = weighted({
    domain: { shapes: values.map(({ shapes }) => shapes[0]), loose: false },
    accepts(shape, site) {
      if (shape.kind !== "struct") return false;
      if (shape.variants === variants) return true;
      const name = caseOf(shape);
      if (name === undefined) {
        return shape.fields?.has(CASE) === false && !shape.open ? false : undefined;
      }
      return variants.has(name) && allPass(site, variants.get(name)!, payloadOf(shape));
    },
  });
  const fields = new Map(cases.map(([name, check], i) => {
    return [name, isEmptyCase(check) ? values[i] : constructor(variants, name, check)];
  }));
  return functionType({ ...native(undefined, "(x)", testRule(test)), test, fields });
};

/** For a value of which nothing is known: the one union that most of the arms belong to. */
function guessUnion({ checker }: Site, arms: readonly string[]): Variants | undefined {
  checker.steps += checker.unions.size >> 2;
  if (checker.spent > 1) return undefined;
  const unions = [...checker.unions.values()];
  const scores = unions.map((variants) => arms.filter((arm) => variants.has(arm)).length);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  const isClear = best * 2 >= arms.length && scores.indexOf(best) === scores.lastIndexOf(best);
  return best > 0 && isClear ? unions[scores.indexOf(best)] : undefined;
}

/** `possible` are the cases that the value may be, if that is known. */
function reportArms(
  { checker, at, args: [given, arms, fallback] }: BoundCall,
  names: readonly string[],
  variants: Variants | undefined,
  possible: readonly string[] | undefined,
): void {
  const known = [...variants?.keys() ?? possible ?? []];
  const strangers = variants === undefined ? [] : names.filter((name) => !variants.has(name));
  // A condition may have dealt with the other cases.
  const needed = (given!.type.loose && possible) || known;
  const missing = fallback === undefined ? needed.filter((name) => !names.includes(name)) : [];
  const isSerious = missing.some((name) => possible?.includes(name));
  const place = arms!.node ?? at;
  const slip = strangers.find((name) => closest(name, missing) !== undefined) ?? strangers[0];
  const problem = slip === undefined
    ? problems.missingCase(missing)
    : problems.unknownCase(slip, known);
  if (isSerious) checker.error(place, problem);
  else if (missing.length + strangers.length > 0) checker.advise(place, problem);
}

function follow({ checker, at, scope }: BoundCall, arm: Type, payload: Type): Type {
  return mapShapes(arm, (shape) => {
    const isFunction = shape.kind === "function" || shape.kind === "overload";
    if (!isFunction && !isVague(shape)) return only(shape);
    const takesIt = isFunction && shape.members?.some(({ parameters }) => parameters.length > 0);
    return checker.call(only(shape), { at, scope, args: takesIt ? [{ type: payload }] : [] });
  });
}

function armsOf(fields: Fields): string[] {
  return keyNames(fields).filter((name) => sole(fields.get(keyOf(name)), "nil") === undefined);
}

const match: Rule = (call) => {
  const { checker, args: [given, arms, fallback] } = call;
  const isCase = (shape: Shape): Type | undefined =>
    shape.kind === "struct" || isVague(shape) ? only(shape) : undefined;
  const { shapes } = convertEach(call, given!.type, isCase, problems.notACase);
  const fields = sole(arms!.type, "struct")?.fields;
  if (fields === undefined) return checker.unknownCall(false);

  const names = armsOf(fields);
  const cases = shapes.map(caseOf);
  const possible = cases.includes(undefined) ? undefined : cases as string[];
  const unions = new Set(
    shapes.map((shape) => shape.kind === "struct" ? shape.variants : undefined),
  );
  const [own] = unions.size === 1 ? unions : [];
  const variants = possible === undefined ? guessUnion(call, names) : own;
  if (shapes[0].kind !== "failed") reportArms(call, names, variants, possible);

  // An arm that this very value cannot take is still checked with its case's payload.
  const payload = (name: string): Type | undefined => {
    const held = shapes.filter((shape) => caseOf(shape) === name).map(payloadOf);
    if (possible !== undefined && held.length === 0 && checker.current.specific) return undefined;
    const check = variants?.get(name);
    const declared = check === undefined ? UNKNOWN : domainOf(check, call);
    return held.length === 0 || given!.type.loose || unionOf(held) === UNKNOWN
      ? declared
      : unionOf(held);
  };
  checker.current.doubt++;
  const results = names.flatMap((name) => {
    const type = payload(name);
    const result = type && follow(call, fields.get(keyOf(name))!, type);
    return result === undefined || possible?.includes(name) === false ? [] : [result];
  });
  if (fallback !== undefined && !possible?.every((name) => names.includes(name))) {
    results.push(follow(call, fallback.type, UNKNOWN));
  }
  checker.current.doubt--;
  return results.length === 0 ? UNKNOWN : loosen(unionOf(results));
};

export const variantRules: Record<string, Rule> = { variants: variantsRule, match };
