/** Matching arguments to parameters, and choosing among the members of an overload. */
import {
  type Checks,
  type Closure,
  type Member,
  membersOf,
  Native,
  type Overload,
  POSITIONAL,
  type Shape,
  type Signature,
} from "./values/functions.ts";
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

/** A member whose parameters go with the arguments of a plan's calls. */
interface Candidate {
  readonly member: Member;
  /** By argument, the check that it has to pass. */
  readonly checks: readonly (Native | undefined)[];
  /** `SCRIPTED` if one of its checks runs script code, so that only `matchAll` can tell. */
  readonly priority: number;
}

const SCRIPTED = Infinity;

/** What is the same for all calls of a function with this many arguments in this shape. */
export interface Plan {
  readonly count: number;
  readonly shape: Shape;
  /** Those that would win come first. */
  readonly candidates: readonly Candidate[];
  /** The plans for other calls, and their number. */
  readonly next: Plan | null;
  readonly others: number;
  readonly edition: number;
}

const MOST_PLANS = 8;

/** Plans of an earlier edition may hold checks that have been replaced. */
let edition = 0;

/** For an update of the story, which alone changes a function. */
export function replaceChecks(closure: Closure, checks: Checks): void {
  Object.assign(closure, { checks, plainArity: -1 });
  edition++;
}

function candidateOf(member: Member, count: number, shape: Shape): Candidate | null {
  const { signature } = member;
  const { parameters } = signature;
  if (count < signature.required || count > parameters.length) return null;
  if (signature.assigns && !shape.assigns) return null;
  const checks: (Native | undefined)[] = [];
  let priority = 0;
  let taken = 0;
  for (let index = 0; index < parameters.length; index++) {
    const argument = argumentFor(signature, index, count, shape);
    if (argument < 0 && parameters[index].default === null) return null;
    if (argument < 0) continue;
    taken++;
    const check = member.checks?.[index];
    if (check === undefined) continue;
    if (!(check instanceof Native) || check.test === null || checks[argument] !== undefined) {
      return { member, checks, priority: SCRIPTED };
    }
    while (checks.length < argument) checks.push(undefined);
    checks[argument] = check;
    priority += check.priority;
  }
  return taken === count ? { member, checks, priority } : null;
}

const byRank = (a: Candidate, b: Candidate): number =>
  b.priority - a.priority || b.member.depth - a.member.depth;

/** Many such functions are made for one call, which would not pay for a plan. */
function takesAnything(callee: Member | Overload, count: number, shape: Shape): callee is Member {
  if (callee.kind === "overload" || callee.checks !== null || shape !== POSITIONAL) return false;
  return callee.signature.parameters.length === count && !callee.signature.assigns;
}

function makePlan(callee: Member | Overload, count: number, shape: Shape): Plan {
  const candidates: Candidate[] = [];
  for (const member of membersOf(callee)) {
    const candidate = candidateOf(member, count, shape);
    if (candidate !== null) candidates.push(candidate);
  }
  if (candidates.length > 1) candidates.sort(byRank);
  const { plan } = callee;
  const next = plan?.edition === edition && plan.others < MOST_PLANS ? plan : null;
  return callee.plan = {
    count,
    shape,
    candidates,
    next,
    others: next ? next.others + 1 : 0,
    edition,
  };
}

function passes({ checks }: Candidate, args: Value[], vm: Machine): boolean {
  for (let index = 0; index < checks.length; index++) {
    const check = checks[index];
    if (check === undefined) continue;
    const { typeName } = check;
    if (typeName === null ? !check.test!(args[index], vm) : typeOf(args[index]) !== typeName) {
      return false;
    }
  }
  return true;
}

/** The one best member, or null if that takes `matchAll` to find or there is none. */
export function quickChoice(
  vm: Machine,
  callee: Member | Overload,
  args: Value[],
  shape: Shape,
): Member | null {
  let { plan } = callee;
  if (plan === null && takesAnything(callee, args.length, shape)) return callee;
  while (plan !== null && (plan.count !== args.length || plan.shape !== shape)) plan = plan.next;
  if (plan === null || plan.edition !== edition) plan = makePlan(callee, args.length, shape);
  const { candidates } = plan;
  let best: Candidate | null = null;
  for (let index = 0; index < candidates.length; index++) {
    const candidate = candidates[index];
    const { priority, member } = candidate;
    if (best !== null && (priority < best.priority || member.depth < best.member.depth)) break;
    if (!passes(candidate, args, vm)) continue;
    if (best !== null || priority === SCRIPTED) return null;
    best = candidate;
  }
  return best && best.member;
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
