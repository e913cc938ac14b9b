/** Which members of an overload a call may reach, for each combination of its arguments' shapes. */
import type { Argument, Call, Callable } from "./callable.ts";
import { afterCheck, judge, type Site } from "./checks.ts";
import { ordinary } from "./scope.ts";
import { FAILED, keep, type Shape, type Type, UNKNOWN } from "./types.ts";

const MOST_COMBINATIONS = 150;
const DEFAULT = -1;

export type Refusal =
  | { readonly reason: "count" | "needs assignment" | "takes no assignment" }
  | { readonly reason: "missing"; readonly parameter: number }
  | { readonly reason: "unknown name" | "repeated"; readonly name: string }
  | { readonly reason: "check"; readonly parameter: number; readonly shape: Shape };

/** For each parameter, the index of the argument that it takes. */
type Slots = number[];

export interface Choice {
  readonly member: Callable;
  readonly args: readonly (Argument | undefined)[];
}

export interface Match {
  readonly choices: readonly Choice[];
  /** An argument, with those of its shapes for which no member ever fits. */
  readonly misfit?: { readonly index: number; readonly type: Type };
  /** Members that fit equally well: whatever the arguments hold, or only for some of their shapes. */
  readonly tie?: { readonly members: readonly Callable[]; readonly isSure: boolean };
}

interface Candidate {
  readonly member: Callable;
  readonly slots: Slots;
}

export function allArguments({ args, assigned }: Call): readonly Argument[] {
  return assigned === undefined ? args : [...args, assigned];
}

function place({ parameters, assigns }: Callable, { args, assigned }: Call): Slots | Refusal {
  let hasNames = false;
  for (const { name } of args) {
    if (name) hasNames = true;
    if (name && !parameters.some(({ node }) => node.name === name)) {
      return { reason: "unknown name", name };
    }
  }
  if (assigns !== (assigned !== undefined)) {
    return { reason: assigns ? "needs assignment" : "takes no assignment" };
  }
  const count = parameters.length - (assigns ? 1 : 0);
  if (args.length > count) return { reason: "count" };
  const slots: number[] = [];
  for (let parameter = 0; parameter < count; parameter++) {
    const { name, default: fallback } = parameters[parameter].node;
    const named = hasNames ? args.findIndex((arg) => arg.name === name) : DEFAULT;
    const isPositional = parameter < args.length && !args[parameter].name;
    if (isPositional && named >= 0) return { reason: "repeated", name };
    if (!isPositional && named < 0 && fallback === null) return { reason: "missing", parameter };
    slots.push(isPositional ? parameter : named);
  }
  return assigns ? [...slots, args.length] : slots;
}

/** Why `member` does not take the call, with the first shape of each argument. */
export function refusalOf(site: Site, member: Callable, call: Call): Refusal | undefined {
  const slots = place(member, call);
  if ("reason" in slots) return slots;
  const args = allArguments(call);
  for (const [parameter, { check }] of member.parameters.entries()) {
    const shape = args[slots[parameter]]?.type.shapes[0];
    if (check !== null && shape !== undefined && judge(site, check, shape).passes === false) {
      return { reason: "check", parameter, shape };
    }
  }
  return undefined;
}

interface Fit {
  readonly candidate: Candidate;
  /** Its priority if it fits; `NaN`, which compares with nothing, if that is not known. */
  readonly rank: number;
  readonly isSure: boolean;
}

/** The candidates that may be called with arguments of these shapes. */
function contenders(site: Site, candidates: readonly Candidate[], shapes: readonly Shape[]): Fit[] {
  const fits: Fit[] = [];
  let best = -1;
  for (const candidate of candidates) {
    const { member: { kind, parameters }, slots } = candidate;
    let passes: boolean | undefined = true;
    // At equal priority, a story's function beats the library's.
    let rank = kind === "closure" ? 0.5 : 0;
    for (let i = 0; i < slots.length && passes !== false; i++) {
      const { check } = parameters[i];
      if (check === null || slots[i] === DEFAULT) continue;
      const verdict = judge(site, check, shapes[slots[i]]);
      if (verdict.passes !== true) passes = verdict.passes;
      rank += verdict.weight;
    }
    if (passes !== false) fits.push({ candidate, rank, isSure: passes === true });
    if (passes && rank > best) best = rank;
  }
  return fits.length < 2 ? fits : fits.filter(({ rank }) => !(rank < best));
}

/** A tie goes to the function that is defined deeper. Those of one scope and one form are level. */
function areLevel(a: Callable, b: Callable): boolean {
  if (a.kind !== "closure" || b.kind !== "closure") return false;
  const [mine, theirs] = [a.scope.parent!, b.scope.parent!];
  return ordinary(mine) === ordinary(theirs) && mine.role === theirs.role;
}

/** The members that are sure to tie, if there are any. */
function tied(fits: readonly Fit[], shapes: readonly Shape[]): Callable[] | undefined {
  if (fits.length < 2 || shapes.some(({ kind }) => kind === "failed")) return undefined;
  const [{ rank, candidate: { member } }] = fits;
  const isLevel = fits.every((fit) => fit.rank === rank && areLevel(fit.candidate.member, member));
  const members = fits.filter(({ isSure }) => isSure).map(({ candidate }) => candidate.member);
  return isLevel && members.length > 1 ? members : undefined;
}

/** The call of `candidate`, with `types` for the arguments. */
function choose({ member, slots }: Candidate, args: readonly Argument[], types?: Type[]): Choice {
  const bound = slots.map((slot, i) => {
    if (slot === DEFAULT) return undefined;
    let type = types?.[slot] ?? args[slot].type;
    const [first] = type.shapes;
    if (first.kind === "unknown" && type.shapes.length === 1) {
      type = afterCheck(member.parameters[i].check, first);
    }
    return type === args[slot].type ? args[slot] : { node: args[slot].node, type };
  });
  return { member, args: bound };
}

function combinations(types: readonly Type[]): Shape[][] {
  let result: Shape[][] = [[]];
  for (const { shapes } of types) {
    if (shapes.length === 1) { for (const start of result) start.push(shapes[0]); }
    else result = result.flatMap((start) => shapes.map((shape) => [...start, shape]));
  }
  return result;
}

/** The arguments' types, with unknown in place of those that would make too many combinations. */
function manageable(args: readonly Argument[]): Type[] {
  let count = 1;
  return args.map(({ type }) => {
    if (type.shapes.length === 0) return FAILED;
    if (count * type.shapes.length > MOST_COMBINATIONS) return UNKNOWN;
    count *= type.shapes.length;
    return type;
  });
}

function matchUnions(
  site: Site,
  candidates: readonly Candidate[],
  args: readonly Argument[],
): Match {
  const types = manageable(args);
  // For each argument, the shapes with which a candidate may be the one called.
  const reached = new Map<Candidate, Set<Shape>[]>();
  let members: Callable[] | undefined;
  let isSure = true;
  for (const shapes of combinations(types)) {
    site.checker.steps += candidates.length >> 2;
    const fits = contenders(site, candidates, shapes);
    const level = tied(fits, shapes);
    members ??= level;
    if (level === undefined && fits.length > 0) isSure = false;
    for (const { candidate } of fits) {
      if (!reached.has(candidate)) reached.set(candidate, shapes.map(() => new Set()));
      reached.get(candidate)!.forEach((set, i) => set.add(shapes[i]));
    }
  }
  const choices = [...reached].map(([candidate, sets]) =>
    choose(candidate, args, types.map((type, i) => keep(type, (shape) => sets[i].has(shape))))
  );
  if (members !== undefined && (isSure || types.every(({ loose }) => !loose))) {
    return { choices, tie: { members, isSure } };
  }
  for (const [index, whole] of types.entries()) {
    const type = keep(
      whole,
      (shape) => ![...reached.values()].some((sets) => sets[index].has(shape)),
    );
    if (type.shapes.length > 0 && !whole.loose) return { choices, misfit: { index, type } };
  }
  return { choices };
}

function candidatesAmong(members: readonly Callable[], call: Call): Candidate[] {
  const candidates: Candidate[] = [];
  for (const member of members) {
    const slots = place(member, call);
    if (Array.isArray(slots)) candidates.push({ member, slots });
  }
  return candidates;
}

/** For each overload, by the number of arguments: most calls have no names, and assign nothing. */
const usualCandidates = new WeakMap<readonly Callable[], Candidate[][]>();

function candidatesFor(members: readonly Callable[], call: Call): readonly Candidate[] {
  const { args, assigned } = call;
  if (members.length < 2 || assigned !== undefined || args.some(({ name }) => name)) {
    return candidatesAmong(members, call);
  }
  let known = usualCandidates.get(members);
  if (known === undefined) usualCandidates.set(members, known = []);
  return known[args.length] ??= candidatesAmong(members, call);
}

export function match(site: Site, members: readonly Callable[], call: Call): Match {
  const candidates = candidatesFor(members, call);
  site.checker.steps += members.length >> 4;
  const args = allArguments(call);
  if (args.some(({ type }) => type.shapes.length !== 1)) return matchUnions(site, candidates, args);
  const shapes = args.map(({ type }) => type.shapes[0]);
  const fits = contenders(site, candidates, shapes);
  const choices = fits.map(({ candidate }) => choose(candidate, args));
  const level = tied(fits, shapes);
  return { choices, tie: level && { members: level, isSure: true } };
}
