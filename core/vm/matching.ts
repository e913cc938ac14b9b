/** Matching arguments to parameters, and choosing among the members of an overload. */
import { type Member, Native, POSITIONAL, type Shape, type Signature } from "./values/functions.ts";
import { isTruthy, typeOf, type Value } from "./values/value.ts";
import type { Machine, Routine } from "./machine.ts";
import type { Scope } from "./scope.ts";

/** The index of the argument that parameter `index` takes, or -1. */
export function argumentFor(
  signature: Signature,
  index: number,
  count: number,
  shape: Shape,
): number {
  const { names } = shape;
  const written = shape.assigns ? count - 1 : count;
  if (index < written && (names === null || names[index] === null)) return index;
  const named = names === null ? -1 : names.indexOf(signature.parameters[index].name);
  if (named >= 0) return named;
  const isAssignment = signature.assigns && index === signature.parameters.length - 1;
  return isAssignment && shape.assigns ? written : -1;
}

/** One entry for each parameter, `undefined` where the default applies. */
export function arrange(signature: Signature, args: Value[], shape: Shape): (Value | undefined)[] {
  const { parameters } = signature;
  if (shape.names === null && (!shape.assigns || args.length === parameters.length)) return args;
  return parameters.map((_, index) => {
    const taken = argumentFor(signature, index, args.length, shape);
    return taken < 0 ? undefined : args[taken];
  });
}

export const NO_MATCH = -1;
/** A check is written in the script, so only `matchAll` can tell. */
export const UNDECIDED = -2;

/** The priority of `member` for this call, as far as it can be known without running script code. */
export function quickPriority(vm: Machine, member: Member, args: Value[], shape: Shape): number {
  const { signature, checks } = member;
  const { parameters } = signature;
  const count = args.length;
  if (count < signature.required || count > parameters.length) return NO_MATCH;
  if (signature.assigns && !shape.assigns) return NO_MATCH;
  let priority = 0;
  let taken = 0;
  for (let index = 0; index < parameters.length; index++) {
    const argument = shape === POSITIONAL && index < count
      ? index
      : argumentFor(signature, index, count, shape);
    if (argument < 0) {
      if (parameters[index].default === null) return NO_MATCH;
      continue;
    }
    taken++;
    const check = checks === null ? undefined : checks[index];
    if (check === undefined) continue;
    if (!(check instanceof Native) || check.test === null) return UNDECIDED;
    const value = args[argument];
    const passes = check.typeName === null
      ? check.test(value, vm)
      : typeOf(value) === check.typeName;
    if (!passes) return NO_MATCH;
    priority++;
  }
  return taken === count ? priority : NO_MATCH;
}

/** The one best member, or null if that takes `matchAll` to find or there is none. */
export function quickChoice(
  vm: Machine,
  members: readonly Member[],
  args: Value[],
  shape: Shape,
): Member | null {
  let best: Member | null = null;
  let bestPriority = NO_MATCH;
  let tied = false;
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    const priority = quickPriority(vm, member, args, shape);
    if (priority === NO_MATCH) continue;
    if (priority === UNDECIDED) return null;
    const lead = priority - bestPriority || member.depth - best!.depth;
    if (lead < 0) continue;
    tied = lead === 0;
    best = member;
    bestPriority = priority;
  }
  return tied ? null : best;
}

/** The check that an argument failed, or null if the arguments do not go with the parameters. */
export type Mismatch = { readonly parameter: number; readonly argument: number } | null;

export interface Matches {
  /** The members that tie for first place: a call needs exactly one. */
  readonly best: Member[];
  readonly mismatches: Map<Member, Mismatch>;
}

function* match(
  vm: Machine,
  member: Member,
  args: Value[],
  shape: Shape,
  caller: Scope,
): Routine<number | Mismatch> {
  const { signature, checks } = member;
  const { parameters } = signature;
  if (signature.assigns && !shape.assigns) return null;
  if (args.length < signature.required || args.length > parameters.length) return null;
  const unused = new Set(args.keys());
  let priority = 0;
  for (let parameter = 0; parameter < parameters.length; parameter++) {
    const argument = argumentFor(signature, parameter, args.length, shape);
    if (argument < 0 && parameters[parameter].default === null) return null;
    unused.delete(argument);
    const check = checks?.[parameter];
    if (argument < 0 || check === undefined) continue;
    const verdict = yield vm.call(check, [args[argument]], POSITIONAL, caller);
    if (!isTruthy(verdict)) return { parameter, argument };
    priority += typeof verdict === "number" ? verdict : 1;
  }
  return unused.size === 0 ? priority : null;
}

/** The general rule: every member is matched, in order, and its checks are called. */
export function* matchAll(
  vm: Machine,
  members: readonly Member[],
  args: Value[],
  shape: Shape,
  caller: Scope,
): Routine<Matches> {
  const mismatches = new Map<Member, Mismatch>();
  let best: Member[] = [];
  let bestPriority = 0;
  for (const member of members) {
    const result = yield* match(vm, member, args, shape, caller);
    if (typeof result !== "number") {
      mismatches.set(member, result);
      continue;
    }
    const lead = best.length === 0 ? 1 : result - bestPriority || member.depth - best[0].depth;
    if (lead < 0) continue;
    if (lead > 0) best = [];
    best.push(member);
    bestPriority = result;
  }
  return { best, mismatches };
}
