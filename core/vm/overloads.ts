/** Adding functions to an overload, in which no two may have the same signature. */
import { Fault } from "../diagnostics/fault.ts";
import * as problems from "../hints/problems.ts";
import { equals } from "./values/equality.ts";
import { type Member, Native, Overload } from "./values/functions.ts";
import type { Branch } from "./branch.ts";
import { headerOf } from "./mismatch.ts";

export function sameSignature(a: Member, b: Member, { meter }: Branch): boolean {
  const { parameters, assigns } = a.signature;
  const others = b.signature.parameters;
  return parameters.length === others.length && assigns === b.signature.assigns &&
    parameters.every((parameter, index) => {
      if (parameter.name !== others[index].name || parameter.default !== others[index].default) {
        return false;
      }
      const left = a.checks?.[index];
      const right = b.checks?.[index];
      return left === undefined || right === undefined
        ? left === right
        : equals(left, right, meter);
    });
}

export function repeatedSignature(name: string, old: Member): Fault {
  const isProvided = old instanceof Native || old.template.host !== null;
  return Fault.of(problems.sameSignature(name + headerOf(old), isProvided));
}

/** The new functions, then the old ones. An old one with a new one's signature is an error unless `replaces`. */
export function extendOverload(
  added: readonly Member[],
  old: readonly Member[],
  branch: Branch,
  name: string,
  replaces: boolean,
): Member | Overload {
  branch.meter.spendOnBulk(added.length * old.length);
  const kept = old.filter((member) => {
    if (added.includes(member)) return false;
    if (!added.some((other) => sameSignature(member, other, branch))) return true;
    if (replaces) return false;
    throw repeatedSignature(name, member);
  });
  const members = [...added, ...kept];
  return replaces && members.length === 1 ? members[0] : new Overload(members);
}
