/** `std:data`: checks made of other checks, and the copy made by `with`. */
import { closureOf, type Rule, type Test, testOf } from "../callable.ts";
import { judge, type Site } from "../checks.ts";
import { fieldOf } from "../library/containers.ts";
import { checkFunction, typeTest } from "../library/natives.ts";
import {
  detailed,
  isLiteral,
  isVague,
  loosen,
  mapShapes,
  NEVER,
  NIL,
  only,
  type Shape,
  sole,
  type Type,
  union,
  UNKNOWN,
  widen,
} from "../types.ts";

/** A check that refers to itself is followed no deeper than this. */
const MOST_DEPTH = 200;

/** A function without parameters stands for the check that it gives. */
export function resolved({ checker, at, scope }: Site, check: Type): Type {
  if (closureOf(check)?.parameters.length !== 0) return check;
  return checker.hypothetically(() => checker.call(check, { at, scope, args: [] }));
}

/** The type of what passes `check`. With a site, checks that are defined later are looked up. */
export function domainOf(check: Type, site?: Site): Type {
  const test = testOf(site === undefined ? check : resolved(site, check));
  if (test === undefined || test.domain === NEVER) return UNKNOWN;
  return loosen((site && test.domainAt?.(site)) ?? test.domain);
}

/** Whether every value of `type` passes `check`, or none does. */
export function allPass(site: Site, check: Type, type: Type): boolean | undefined {
  const { checker } = site;
  if (checker.depth > MOST_DEPTH || checker.spent > 1) return undefined;
  checker.depth++;
  checker.steps++;
  const real = resolved(site, check);
  const verdicts = new Set(type.shapes.map((shape) => judge(site, real, shape).passes));
  checker.depth--;
  return verdicts.size === 1 ? [...verdicts][0] : undefined;
}

function together(verdicts: readonly (boolean | undefined)[]): boolean | undefined {
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

export function weighted(test: Omit<Test, "weight">): Test {
  const accepts: Test["accepts"] = (shape, site) =>
    isVague(shape) ? undefined : test.accepts(shape, site);
  return { ...test, weight: NaN, accepts };
}

const record: Rule = ({ args }) => {
  const checks = sole(args[0]!.type, "struct")?.fields;
  const domainAt = (site?: Site): Type => {
    const fields = new Map([...checks ?? []].map(([key, check]) => [key, domainOf(check, site)]));
    const known = { fields, open: true };
    return union(detailed({ kind: "struct", ...known }), detailed({ kind: "table", ...known }));
  };
  const accepts = (shape: Shape, site: Site): boolean | undefined => {
    if (shape.kind !== "struct" && shape.kind !== "table") return false;
    return checks && together([...checks].map(([key, check]) => {
      const field = fieldOf(site, shape, key);
      return allPass(site, check, field === NEVER ? NIL : field);
    }));
  };
  return checkFunction(weighted({ domain: domainAt(), domainAt, accepts }));
};

const optional: Rule = ({ args }) => {
  const check = args[0]!.type;
  const domainAt = (site?: Site): Type => union(domainOf(check, site), NIL);
  const accepts: Test["accepts"] = (shape, site) =>
    shape.kind === "nil" || allPass(site, check, only(shape));
  return checkFunction(weighted({ domain: domainAt(), domainAt, accepts }));
};

const listOf: Rule = ({ args }) => {
  const accepts: Test["accepts"] = (shape, site) => {
    if (shape.kind !== "tuple") return shape.kind === "list" ? undefined : false;
    return shape.items && together(shape.items.map((item) => allPass(site, args[0]!.type, item)));
  };
  return checkFunction(weighted({ domain: typeTest("tuple", "list").domain, accepts }));
};

function replaced(holder: Type, path: readonly Type[], value: Type): Type {
  if (path.length === 0) return value;
  const [{ shapes: [key, ...others] }, ...rest] = path;
  return mapShapes(holder, (shape) => {
    const isKnown = others.length === 0 && key !== undefined && isLiteral(key);
    if (shape.kind !== "struct" || shape.fields === undefined || !isKnown || rest.length > 8) {
      return widen(only(shape));
    }
    const field = replaced(shape.fields.get(key.id) ?? UNKNOWN, rest, value);
    const fields = new Map([...shape.fields, [key.id, field]]);
    return detailed({ kind: "struct", fields, open: shape.open });
  });
}

export const recordRules: Record<string, Rule> = {
  record,
  optional,
  "list of": listOf,
  with: ({ args: [holder, path, value] }) =>
    replaced(holder!.type, sole(path!.type, "tuple")?.items ?? [path!.type], value!.type),
};
