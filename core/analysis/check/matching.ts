/** Which members of an overload a call may reach, for each combination of its arguments' shapes. */
import type { Argument, Call, Callable } from "./callable.ts";
import { afterCheck, judge, type Site, type Verdict } from "./checks.ts";
import { keep, mapShapes, type Shape, type Type, UNKNOWN } from "./types.ts";

const MOST_COMBINATIONS = 150;
const DEFAULT = -1;

export type Refusal =
  | { readonly reason: "count" | "needs assignment" | "takes no assignment" }
  | { readonly reason: "missing"; readonly parameter: number }
  | { readonly reason: "unknown name" | "repeated"; readonly name: string }
  | { readonly reason: "check"; readonly parameter: number; readonly shape: Shape };

/** For each parameter, the index of the argument that it takes. */
type Slots = readonly number[];

export interface Choice {
  readonly member: Callable;
  readonly args: readonly (Argument | undefined)[];
}

export interface Match {
  readonly choices: readonly Choice[];
  /** An argument, with those of its shapes for which no member ever fits. */
  readonly misfit?: { readonly index: number; readonly type: Type };
}

interface Candidate {
  readonly member: Callable;
  readonly slots: Slots;
  readonly verdicts: Map<Shape, Verdict>[];
  /** For each argument, the shapes with which this member may be the one called. */
  reached?: Set<Shape>[];
}

export function allArguments({ args, assigned }: Call): readonly Argument[] {
  return assigned === undefined ? args : [...args, assigned];
}

function place({ parameters, assigns }: Callable, { args, assigned }: Call): Slots | Refusal {
  for (const { name } of args) {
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
    const named = args.findIndex((arg) => arg.name === name);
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
  readonly sure: boolean;
  /** Its priority if it fits; `NaN`, which compares with nothing, if that is not known. */
  readonly rank: number;
}

function fitOf(site: Site, candidate: Candidate, shapes: readonly Shape[]): Fit | undefined {
  const { member, slots, verdicts } = candidate;
  let sure = true;
  // At equal priority, a story's function beats the library's.
  let rank = member.kind === "closure" ? 0.5 : 0;
  for (let i = 0; i < slots.length; i++) {
    const { check } = member.parameters[i];
    if (check === null || slots[i] === DEFAULT) continue;
    const shape = shapes[slots[i]];
    let verdict = verdicts[i]?.get(shape);
    if (verdict === undefined) {
      (verdicts[i] ??= new Map()).set(shape, verdict = judge(site, check, shape));
    }
    if (verdict.passes === false) return undefined;
    sure &&= verdict.passes === true;
    rank += verdict.addsOne ? 1 : NaN;
  }
  return { candidate, sure, rank };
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
    if (type.shapes.length === 0 || count * type.shapes.length > MOST_COMBINATIONS) return UNKNOWN;
    count *= type.shapes.length;
    return type;
  });
}

export function match(site: Site, members: readonly Callable[], call: Call): Match {
  const candidates: Candidate[] = [];
  for (const member of members) {
    const slots = place(member, call);
    if (!("reason" in slots)) candidates.push({ member, slots, verdicts: [] });
  }
  const args = allArguments(call);
  const types = manageable(args);
  const all = combinations(types);
  site.checker.steps += (all.length * members.length) >> 4;
  for (const shapes of all) {
    const fits = candidates.flatMap((candidate) => fitOf(site, candidate, shapes) ?? []);
    const best = Math.max(...fits.map(({ sure, rank }) => sure && rank >= 0 ? rank : -1));
    for (const { candidate, rank } of fits) {
      if (rank < best) continue;
      const reached = candidate.reached ??= all.length > 1 ? shapes.map(() => new Set()) : [];
      reached.forEach((set, i) => set.add(shapes[i]));
    }
  }

  const chosen = candidates.filter(({ reached }) => reached !== undefined);
  const choices = chosen.map(({ member, slots, reached }) => ({
    member,
    args: slots.map((slot, i) => {
      if (slot === DEFAULT) return undefined;
      const { check } = member.parameters[i];
      let type = all.length > 1 ? keep(types[slot], (s) => reached![slot].has(s)) : types[slot];
      if (check !== null && type.shapes[0].kind === "unknown") {
        type = mapShapes(type, (shape) => afterCheck(check, shape));
      }
      return type === args[slot].type ? args[slot] : { node: args[slot].node, type };
    }),
  }));
  if (all.length === 1 || chosen.length === 0) return { choices };
  for (const [index, whole] of types.entries()) {
    const type = keep(whole, (shape) => !chosen.some(({ reached }) => reached![index].has(shape)));
    if (type.shapes.length > 0 && !whole.loose) return { choices, misfit: { index, type } };
  }
  return { choices };
}
