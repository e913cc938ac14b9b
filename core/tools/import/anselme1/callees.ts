/** The arguments of a call, and which of the functions of a name it may go to. */
import { errorAt, type Place } from "../report.ts";
import {
  type Arguments,
  type Callee,
  literal,
  type Routine,
  SEEN,
  type Term,
  type Union,
  type Variable,
} from "./model.ts";
import { counterOf } from "./namespaces.ts";

/** The arguments of a call, and how it is written. */
export interface Calling extends Arguments {
  readonly args: readonly Term[];
  readonly hasBrackets: boolean;
}

export const BARE: Calling = { args: [], names: [], assigns: false, hasBrackets: false };

export function positional(...args: Term[]): Calling {
  return { args, names: args.map(() => undefined), assigns: false, hasBrackets: true };
}

export function withValue(calling: Calling, value: Term | undefined): Calling {
  return value ? { ...calling, args: [...calling.args, value], assigns: true } : calling;
}

/** The arguments of the built-in `name`, in the order of its parameters. */
export function inOrder(
  name: string,
  parameters: readonly string[],
  calling: Calling,
  place: Place,
): Term[] {
  // A pair that names no parameter is a value, as in `insert(l, a=1)`.
  const args: Term[] = [];
  for (const [index, arg] of calling.args.entries()) {
    const key = calling.names[index];
    const named = key === undefined ? index : parameters.indexOf(key);
    const at = named < 0 || args[named] ? index : named;
    args[at] = named < 0 ? { op: "pair", place, args: [literal(key!, place), arg] } : arg;
  }
  if (Object.keys(args).length < calling.args.length) {
    const message = `Two arguments of \`${name}\` are for the same parameter.`;
    throw errorAt(place, { code: "no-matching-function", message });
  }
  return args;
}

/** Only the count is looked at before the story runs. */
export function argumentsFit(routine: Routine, { names, assigns }: Arguments): boolean {
  const { parameters = [], collects, assigned } = routine;
  const fixed = collects ? parameters.slice(0, -1) : parameters;
  return assigns === (assigned !== undefined) &&
    names.length >= fixed.filter(({ hasDefault }) => !hasDefault).length &&
    (collects || names.length <= fixed.length);
}

/** Whether functions of different namespaces have the same parameters, so that none can win. */
export function isAmbiguous(routines: readonly Routine[]): boolean {
  const all = [...new Set(routines.map(({ family }) => family))].flatMap((each) => each.routines);
  return new Set(all.map(({ signature }) => signature || "()")).size < all.length;
}

/** `unions` gains the one that the routines need, if they are of several families. */
export function calleeOf(routines: readonly Routine[], from: Routine, unions: Union[]): Callee {
  const families = [...new Set(routines.map(({ family }) => family))];
  for (const { family, host, place } of routines) {
    const isShared = families.length > 1 || place.source !== from.place.source;
    family.isShared ||= isShared;
    host.family.isShared ||= isShared;
  }
  if (families.length === 1) return { routines, named: families[0] };
  let named = unions.find((union) =>
    union.families.length === families.length &&
    union.families.every((family, index) => family === families[index])
  );
  if (named === undefined) unions.push(named = { families, home: routines[0].parent!.home });
  return { routines, named };
}

interface Terms {
  call(routine: Routine): Term;
  read(variable: Variable): Term;
}

/** `next`, `cycle` or `random` of functions that are named on the spot, as plain tests and calls. */
export function pickAmong(how: string, routines: Routine[], place: Place, terms: Terms): Term {
  if (how === "random") return { op: "any of", place, args: routines.map(terms.call) };
  const seen = (routine: Routine): Term => terms.read(counterOf(routine, SEEN));
  const test = (name: string, ...args: Term[]): Term => (
    { op: "built-in", name, args, names: [undefined, undefined], assigns: false, place }
  );
  const zero: Term = { op: "number", text: "0", place, args: [] };
  const [first, ...others] = routines;
  const tried = how === "next"
    ? routines.slice(0, -1).flatMap((each) => [test("_==_", seen(each), zero), terms.call(each)])
    : others.flatMap((each) => [test("_<_", seen(each), seen(first)), terms.call(each)]);
  const last = terms.call(how === "next" ? routines.at(-1)! : first);
  return { op: "first of", place, args: [...tried, last] };
}
