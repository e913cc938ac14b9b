/** `std:data`: what passes a check or fits a pattern, as `core/library/modules/data/checks.ts` has it. */
import { closureOf, type Test, testOf } from "../callable.ts";
import { judge, type Site } from "../checks.ts";
import { fieldOf, fieldsIn } from "../contents.ts";
import { areEqual } from "../library/values.ts";
import {
  detailed,
  type Fields,
  has,
  isCallable,
  isVague,
  keyOf,
  literal,
  loosen,
  NEVER,
  NIL,
  only,
  plain,
  type Shape,
  sole,
  type Type,
  union,
  unionOf,
  UNKNOWN,
} from "../types.ts";

export const [CASE, VALUE] = [keyOf("case"), keyOf("value")];

/** A check that refers to itself is followed no deeper than this. */
const MOST_DEPTH = 200;
/** A pattern may hold one part many times over, so only this much of it is looked at. */
const MOST_NESTING = 4;

/** A function without parameters stands for the check that it gives. */
export function resolved({ checker, at, scope }: Site, check: Type): Type {
  if (closureOf(check)?.parameters.length !== 0) return check;
  return checker.hypothetically(() => checker.call(check, { at, scope, args: [] }));
}

/** The type of what passes `check`. With a site, checks that are defined later are looked up. */
export function domainOf(check: Type, site?: Site): Type {
  const test = testOf(site === undefined ? check : resolved(site, check));
  if (test === undefined || test.domain.shapes.length === 0) return UNKNOWN;
  return loosen((site && test.domainAt?.(site)) ?? test.domain);
}

/** Whether every value of `type` passes `check`, or none does. */
export function allPass(site: Site, check: Type, type: Type): boolean | undefined {
  return forAll(site, type, (shape) => judge(site, resolved(site, check), shape).passes);
}

function forAll(
  { checker }: Site,
  type: Type,
  decide: (shape: Shape) => boolean | undefined,
): boolean | undefined {
  if (checker.depth > MOST_DEPTH || checker.spent > 1) return undefined;
  checker.depth++;
  checker.steps++;
  const verdicts = new Set(type.shapes.map(decide));
  checker.depth--;
  return verdicts.size === 1 ? [...verdicts][0] : undefined;
}

export function together(verdicts: readonly (boolean | undefined)[]): boolean | undefined {
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** A check of `std:data`, whose priority is not known unless it says so. */
export function weighted(test: Test): Test {
  const accepts: Test["accepts"] = (shape, site) =>
    isVague(shape) ? undefined : test.accepts(shape, site);
  return { weight: NaN, ...test, accepts };
}

/** The name of the case that `type` makes, if it is a union's constructor. */
export function constructorName(type: Type): string | undefined {
  const member = sole(type, "function")?.members?.[0];
  return member?.kind === "native" && member.isCase ? member.name : undefined;
}

/** Whether a value of this shape is the case of that name. */
export function isCaseNamed(shape: Shape, name: string): boolean | undefined {
  if (shape.kind !== "struct") return isVague(shape) && undefined;
  const held = shape.fields?.get(CASE) ??
    (shape.fields === undefined || shape.open ? UNKNOWN : NIL);
  if (sole(held, "string")?.value === name) return true;
  return held.shapes.some((one) => areEqual(one, literal(name).shapes[0]) !== false) && undefined;
}

/** The fields that a struct asks for as a pattern, if they are known. A struct holds no `()`. */
function askedFields(pattern: Shape): Fields | undefined {
  const isExact = pattern.kind === "struct" && (!pattern.open || pattern.variants !== undefined);
  const fields = isExact ? fieldsIn(pattern) : undefined;
  const asked = fields && [...fields].filter(([, part]) => !sole(part, "nil"));
  return asked?.every(([, part]) => !has(part, "nil") && !part.shapes.some(isVague))
    ? new Map(asked)
    : undefined;
}

export function fits(site: Site, pattern: Type, shape: Shape): boolean | undefined {
  const [form, ...others] = pattern.shapes;
  if (form === undefined || others.length > 0 || isVague(form)) return undefined;
  const name = constructorName(pattern);
  if (name !== undefined) return isCaseNamed(shape, name);
  if (isCallable(form)) return allPass(site, pattern, only(shape));
  if (isVague(shape)) return undefined;
  const allFit = (part: Type, held: Type): boolean | undefined =>
    forAll(site, held === NEVER ? NIL : held, (one) => fits(site, part, one));
  if (form.kind === "struct") {
    if (shape.kind !== "struct" && shape.kind !== "table") return false;
    const fields = askedFields(form);
    return fields &&
      together([...fields].map(([key, part]) => allFit(part, fieldOf(site, shape, key))));
  }
  if (form.kind !== "tuple") return areEqual(form, shape);
  if (shape.kind !== "tuple") return shape.kind === "list" && undefined;
  const [parts, held] = [form.items, shape.items];
  return parts && held && parts.length === held.length &&
    together(parts.map((part, index) => allFit(part, held[index])));
}

/** The type of what fits `pattern`. */
export function patternDomain(pattern: Type, site?: Site, depth = 0): Type {
  const [form, ...others] = pattern.shapes;
  if (form === undefined || others.length > 0 || isVague(form) || depth > MOST_NESTING) {
    return UNKNOWN;
  }
  if (constructorName(pattern) !== undefined) return plain("struct");
  if (isCallable(form)) return domainOf(pattern, site);
  const inner = (part: Type): Type => patternDomain(part, site, depth + 1);
  if (form.kind === "tuple") {
    const items = form.items?.map(inner);
    const list = detailed({ kind: "list", element: items && unionOf(items) });
    return loosen(union(detailed({ kind: "tuple", items }), list));
  }
  if (form.kind !== "struct") return pattern;
  const fields = new Map([...askedFields(form) ?? []].map(([key, part]) => [key, inner(part)]));
  const known = { fields, open: true };
  return loosen(
    union(detailed({ kind: "struct", ...known }), detailed({ kind: "table", ...known })),
  );
}

/** What fitting `pattern` adds to a priority; `NaN` if that varies. */
export function patternWeight(pattern: Type, depth = 0): number {
  const [form, ...others] = pattern.shapes;
  if (form === undefined || others.length > 0 || isVague(form) || depth > MOST_NESTING) return NaN;
  if (isCallable(form)) {
    const test = testOf(pattern);
    return test === undefined ? NaN : test.isOneValue ? 2 : test.weight ?? 1;
  }
  if (form.kind !== "tuple" && form.kind !== "struct") return 2;
  const parts = form.kind === "tuple" ? form.items : askedFields(form)?.values();
  return parts ? [...parts].reduce((sum, part) => sum + patternWeight(part, depth + 1), 1) : NaN;
}
