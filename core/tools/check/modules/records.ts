/** `std:data`: checks made of other checks. */
import type { Rule, Test } from "../callable.ts";
import type { Site } from "../checks.ts";
import { elementsOf, sequenceOf } from "../contents.ts";
import { checkFunction } from "../library/natives.ts";
import { detailed, has, NIL, only, sole, type Type, union, UNKNOWN } from "../types.ts";
import {
  allPass,
  domainOf,
  fits,
  patternDomain,
  patternWeight,
  together,
  weighted,
} from "./patterns.ts";

function checkOf(domainAt: (site?: Site) => Type, accepts: Test["accepts"], weight = NaN): Type {
  return checkFunction(weighted({ domain: domainAt(), domainAt, accepts, weight }));
}

/** `record` and `tuple`. */
const shaped: Rule = ({ args }) => {
  const pattern = args[0]!.type;
  return checkOf(
    (site) => patternDomain(pattern, site),
    (shape, site) => fits(site, pattern, shape),
    patternWeight(pattern),
  );
};

const optional: Rule = ({ args }) => {
  const check = args[0]!.type;
  return checkOf(
    (site) => union(domainOf(check, site), NIL),
    (shape, site) => shape.kind === "nil" || allPass(site, check, only(shape)),
  );
};

const listOf: Rule = ({ args }) => {
  const check = args[0]!.type;
  const domainAt = (site?: Site): Type => {
    const element = domainOf(check, site);
    return union(sequenceOf(element), detailed({ kind: "list", element }));
  };
  return checkOf(domainAt, (shape, site) => {
    if (shape.kind !== "tuple" && shape.kind !== "list") return false;
    const items = "items" in shape ? shape.items : undefined;
    if (items !== undefined) return together(items.map((item) => allPass(site, check, item)));
    // Whatever its items would be, it may have none.
    return allPass(site, check, elementsOf(site, only(shape))) || undefined;
  });
};

const oneOf: Rule = ({ args }) => {
  const choices = sole(args[0]!.type, "tuple")?.items ?? [UNKNOWN];
  // Not by `union`, which forgets the values of a long list of them.
  const domainAt = (site?: Site): Type => {
    const domains = choices.map((choice) => patternDomain(choice, site));
    if (domains.some((domain) => has(domain, "unknown"))) return UNKNOWN;
    const shapes = domains.flatMap(({ shapes }) => shapes);
    return {
      shapes: [...new Map(shapes.map((shape) => [shape.id, shape])).values()],
      loose: false,
    };
  };
  return checkOf(domainAt, (shape, site) => {
    const verdicts = choices.map((choice) => fits(site, choice, shape));
    return verdicts.includes(true) || (verdicts.includes(undefined) && undefined);
  });
};

export const recordRules: Record<string, Rule> = {
  record: shaped,
  tuple: shaped,
  optional,
  "list of": listOf,
  "one of": oneOf,
};
