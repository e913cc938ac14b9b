/** `std:data`: tagged unions. A value of one is a struct, which here remembers its union. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { type BoundCall, functionType, type Rule, testOf } from "../callable.ts";
import { convertEach } from "../checks.ts";
import { keyNames } from "../contents.ts";
import { checkFunction, native, testRule, tests } from "../library/natives.ts";
import * as problems from "../problems.ts";
import {
  detailed,
  keyOf,
  literal,
  NIL,
  only,
  type Shape,
  sole,
  type Type,
  UNKNOWN,
  type Variants,
} from "../types.ts";
import { allPass, CASE, domainOf, VALUE, weighted } from "./patterns.ts";

function isNamedCheck(check: Type): boolean {
  return [...tests.values()].some((test) => test === testOf(check));
}

function isEmptyCase(check: Type): boolean {
  return testOf(check) === tests.get("is nil");
}

export function caseValue(variants: Variants, name: string, payload: Type): Type {
  const fields = new Map([[CASE, literal(name)], [VALUE, payload]]);
  return detailed({ kind: "struct", fields, open: true, variants });
}

export function caseOf(shape: Shape): string | undefined {
  return shape.kind === "struct" ? sole(shape.fields?.get(CASE), "string")?.value : undefined;
}

export function payloadOf(shape: Shape): Type {
  return shape.kind === "struct"
    ? shape.fields?.get(VALUE) ?? (shape.open ? UNKNOWN : NIL)
    : UNKNOWN;
}

function constructor(variants: Variants, name: string, check: Type): Type {
  const made = native(name, "(value)", (call) => {
    const fitting = (shape: Shape): Type | undefined => {
      if (allPass(call, check, only(shape)) === false) return undefined;
      return shape.kind === "unknown" ? domainOf(check, call) : only(shape);
    };
    const problem = (misfit: Type): Problem => problems.failedCheck(name, misfit);
    return caseValue(variants, name, convertEach(call, call.args[0]!.type, fitting, problem));
  });
  return functionType({
    ...made,
    isCase: true,
    result: caseValue(variants, name, domainOf(check)),
  });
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

function unionOfCases({ checker, at }: BoundCall, variants: Variants): Type {
  checker.unions.set(at, variants);
  const cases = [...variants];
  const values = cases.map(([name, check]) => caseValue(variants, name, domainOf(check)));
  const test = weighted({
    variants,
    weight: 2,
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
}

const withCases: Rule = (call) => {
  const [base, cases] = call.args.map((arg) => arg!.type);
  const [old, more] = [testOf(base)?.variants, testOf(cases)?.variants ?? casesIn(cases)];
  if (old === undefined || more === undefined) return UNKNOWN;
  for (const [name, check] of more) {
    const first = old.get(name);
    // Only the library's own checks are known to be one value each.
    if (first !== undefined && first !== check && [first, check].every(isNamedCheck)) {
      call.checker.error(call.at, problems.repeatedCase(name));
    }
  }
  return unionOfCases(call, new Map([...old, ...more]));
};

export const variantRules: Record<string, Rule> = {
  variants: (call) => {
    const variants = casesIn(call.args[0]!.type);
    return variants === undefined ? UNKNOWN : unionOfCases(call, variants);
  },
  "with cases": withCases,
};
