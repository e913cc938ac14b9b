/** Entering definitions in their namespaces, and finding them by a path. */
import { errorAt, type Place } from "../report.ts";
import { COUNTER_ALIASES, type Language } from "./built_ins.ts";
import { BOOKMARK, REACHED, Routine, SEEN, Variable } from "./model.ts";
import type { Declared, Parameters } from "./syntax.ts";

function clash(place: Place, name: string): Error {
  return errorAt(place, {
    code: "already-defined",
    message: `\`${name}\` is already defined in this namespace.`,
  });
}

export function declareVariable(
  declared: Declared,
  owner: Routine,
  role: Variable["role"],
): Variable {
  const { name, alias, place } = declared;
  if (owner.variables.has(name) || owner.routines.has(name) || hasCounter(owner, name)) {
    throw clash(place, name);
  }
  const variable = new Variable(declared, owner, role);
  owner.variables.set(name, variable);
  if (alias !== undefined) owner.aliases.set(alias, name);
  return variable;
}

function signatureOf({ list, collects, assigned }: Parameters): string {
  const written = (part?: { place: Place }): string =>
    part?.place.source.text.slice(part.place.at, part.place.end).trim() ?? "";
  const parts = [...list, ...assigned ? [assigned] : []].map(({ name, constraint, value }) =>
    `${name}::${written(constraint)}=${written(value)}`
  );
  return `(${parts})${collects ? "..." : ""}${assigned ? ":=" : ""}`;
}

export function declareParameters(routine: Routine, parameters: Parameters): void {
  const declare = (each: Declared): Variable => declareVariable(each, routine, "parameter");
  routine.parameters = parameters.list.map(declare);
  routine.assigned = parameters.assigned && declare(parameters.assigned);
  routine.isScoped = true;
  routine.collects = parameters.collects;
  routine.signature = signatureOf(parameters);
}

export function declareRoutine(
  kind: Routine["kind"],
  { name, alias, place }: Declared,
  parent: Routine,
  parameters?: Parameters,
): Routine {
  const routine = new Routine(kind, name, parent, place);
  if (parameters) declareParameters(routine, parameters);
  const namesakes = parent.routines.get(name) ?? [];
  if (
    parent.variables.has(name) || namesakes.some((other) => other.signature === routine.signature)
  ) {
    throw clash(place, name);
  }
  const family = parameters && namesakes.find((other) => other.parameters)?.family;
  if (family) (routine.family = family).routines.push(routine);
  parent.routines.set(name, [...namesakes, routine]);
  if (alias !== undefined) parent.aliases.set(alias, name);
  if (kind === "checkpoint") routine.host.checkpoints.push(routine);
  return routine;
}

function hasCounter({ kind }: Routine, name: string): boolean {
  if (kind === "checkpoint") return name === SEEN || name === REACHED;
  return ["function", "class", "file"].includes(kind) && (name === SEEN || name === BOOKMARK);
}

/** A counter exists from when something names it. */
export function counterOf(routine: Routine, name: string): Variable {
  let counter = routine.counters.get(name);
  if (counter === undefined) {
    counter = new Variable({ name, place: routine.place }, routine, "counter");
    routine.counters.set(name, counter);
  }
  return counter;
}

/** The one that outsiders can reach into. */
export function openNamespace(parent: Routine, name: string): Routine | undefined {
  return parent.routines.get(parent.aliases.get(name) ?? name)?.find((each) => !each.parameters);
}

/** The variable of this one namespace. Its counters also go by their names in `language`. */
export function variableIn(
  owner: Routine,
  written: string,
  language: Language | undefined,
): Variable | undefined {
  const counter = language && COUNTER_ALIASES[language].get(written);
  // Editors drop the variation selector of the eye.
  const name = owner.aliases.get(written) ?? (written === "👁" ? SEEN : written);
  if (counter && hasCounter(owner, counter)) return counterOf(owner, counter);
  return hasCounter(owner, name) ? counterOf(owner, name) : owner.variables.get(name);
}

export function routinesIn(owner: Routine, name: string): Routine[] {
  const routines = owner.routines.get(owner.aliases.get(name) ?? name) ?? [];
  return routines.filter(({ kind }) => kind !== "folder");
}

/** For `from` and each namespace around it, where the last part of `path` would be. */
function* owners(path: readonly string[], from: Routine): Generator<Routine> {
  for (let start: Routine | undefined = from; start; start = start.parent) {
    let owner: Routine | undefined = start;
    for (const part of path.slice(0, -1)) owner &&= openNamespace(owner, part);
    if (owner) yield owner;
  }
}

export function findVariable(
  path: readonly string[],
  from: Routine,
  language: Language | undefined,
): Variable | undefined {
  for (const owner of owners(path, from)) {
    const variable = variableIn(owner, path.at(-1)!, language);
    if (variable) return variable;
  }
}

/** Nearest first. */
export function findRoutines(path: readonly string[], from: Routine): Routine[] {
  return [...new Set([...owners(path, from)].flatMap((owner) => routinesIn(owner, path.at(-1)!)))];
}

export function visibleNames(from: Routine): string[] {
  return [...owners([""], from)].flatMap(({ variables, routines, aliases }) => [
    ...variables.keys(),
    ...routines.keys(),
    ...aliases.keys(),
  ]);
}
