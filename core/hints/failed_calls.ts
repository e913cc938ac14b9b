/** Why a call fits no function, in the same words for the VM's values and the checker's types. */
import type { Problem } from "../diagnostics/diagnostic.ts";
import { argumentsInWords, plural, quoted } from "../diagnostics/wording.ts";
import { closest } from "./suggest.ts";

export interface FailedCall {
  /** The name of what is called, if it has one. */
  readonly label: string | undefined;
  /** For each argument but the assigned one, the name that it is written with. */
  readonly names: readonly (string | null | undefined)[];
  /** The type of each argument in words, ending with the assigned one. */
  readonly types: readonly string[];
  /** Whether that argument may be of this built-in kind. */
  has(index: number, kind: "string" | "text" | "tuple" | "list" | "struct" | "table"): boolean;
}

export interface Candidate {
  readonly name: string | undefined;
  /** Its parameter list, as written. */
  readonly list: string;
  readonly parameters: readonly { readonly name: string; readonly default: unknown }[];
  readonly assigns: boolean;
  /** The first check that an argument failed, with that argument in words. */
  readonly failed?: { readonly parameter: number; readonly check: string; readonly given: string };
}

/** With more candidates than this, no one reason is given for them all. */
export const MOST_COMPARED = 6;

/** "`greet`", or "`+`" for `_+_`. */
export function subjectOf(name: string | undefined): string {
  if (name === undefined) return "This function";
  return quoted(/^_?([^\p{L}\d\s_]+)_$/u.exec(name)?.[1] ?? name);
}

/** How the arguments fail to go with the parameters, whatever their values. */
function misfit({ parameters, assigns }: Candidate, { names, types }: FailedCall): string | null {
  const stranger = names.find((name) => name && !parameters.some((p) => p.name === name));
  if (stranger) return `has no parameter ${quoted(stranger)}`;
  if (assigns !== types.length > names.length) {
    return assigns ? "needs a value assigned with `=`" : "cannot be assigned to";
  }
  const listed = assigns ? parameters.slice(0, -1) : parameters;
  const least = listed.filter((parameter) => parameter.default === null).length;
  if (names.length < least || names.length > listed.length) {
    const from = least === listed.length ? "" : `${least} to `;
    return `takes ${from}${plural(listed.length, "argument")}, not ${names.length}`;
  }
  for (const [index, { name, default: fallback }] of listed.entries()) {
    const { length } = names.filter((written, i) => written ? written === name : i === index);
    if (length > 1) return `is given ${quoted(name)} twice`;
    if (length === 0 && fallback === null) return `is given nothing for ${quoted(name)}`;
  }
  return null;
}

function reason(candidate: Candidate, call: FailedCall): string {
  const { parameters, failed } = candidate;
  const form = misfit(candidate, call);
  if (form !== null || failed === undefined) return `it ${form ?? "does not fit"}`;
  const { name } = parameters[failed.parameter];
  return `${quoted(name)} is ${failed.given}, which fails ${quoted(failed.check)}`;
}

function hintFor(call: FailedCall, candidates: readonly Candidate[]): string | undefined {
  const { label, names, types, has } = call;
  const parameters = candidates.flatMap(({ parameters }) => parameters.map(({ name }) => name));
  const stranger = names.find((name) => name && !parameters.includes(name));
  const guess = stranger ? closest(stranger, parameters) : undefined;
  if (guess !== undefined) return `did you mean ${quoted(guess)}?`;
  if (stranger && parameters[0] === "condition") {
    return "to compare two values, write `==`, `>=` or `<=`";
  }
  if (types.length === 0) return undefined;
  if ((label === "_+_" || label === "_-_") && has(0, "list")) {
    return label === "_+_"
      ? "to add an item to a list, write `bag!insert(item)`"
      : "to take an item out of a list, write `bag!remove value(item)`, with std:story";
  }
  if (label === "_+_" && types.some((_, i) => has(i, "string") || has(i, "text"))) {
    return 'to put a value among words, use braces: "I have {gold} coins"';
  }
  if (label === "_+_" && (has(0, "list") || has(0, "tuple"))) {
    return "to join two lists, use `concat(a, b)` from std:story";
  }
  if (label === "remove" && types.length === 2 && has(0, "list")) {
    return "`remove` takes a position; std:story has `remove value(list, item)`";
  }
  if (label === "_=_") {
    return "only a name, a `:new name` or a tuple of those can stand left of `=`";
  }
  if (label === "_._" && (has(0, "struct") || has(0, "table"))) {
    return 'to reach a key, use brackets: `thing("key")`';
  }
  const name = candidates[0]?.name;
  if (types.length === names.length && name !== "insert" && name !== "remove") return undefined;
  if (has(0, "tuple")) return "a tuple cannot change; write `*[…]` to make a list";
  return has(0, "struct") ? "a struct cannot change; write `*{…}` to make a table" : undefined;
}

/** A line for each candidate, with why it does not fit. */
export function refusals(call: FailedCall, candidates: readonly Candidate[]): string[] {
  return candidates.map((one) =>
    `${call.label ?? one.name ?? "$"}${one.list}: ${reason(one, call)}`
  );
}

export function noMatch(call: FailedCall, candidates: readonly Candidate[]): Problem {
  const code = "no-matching-function";
  const { label, types } = call;
  const hint = hintFor(call, candidates);
  const subject = subjectOf(label ?? candidates[0]?.name);
  const [form, ...others] = candidates.map((candidate) => misfit(candidate, call));
  const isShared = others.length < MOST_COMPARED && others.every((other) => other === form);
  const message = form && isShared && !label?.includes("_")
    ? `${subject} ${form}.`
    : `${subject} cannot be used with ${argumentsInWords(types)}.`;
  return { code, message, notes: refusals(call, candidates), hint };
}

function whatItIs(label: string | undefined, type: string): string {
  return `${label === undefined ? "This" : quoted(label)} is ${type}`;
}

export function notCallable(label: string | undefined, type: string): Problem {
  const message = `${whatItIs(label, type)}, which cannot be called like this.`;
  return { code: "not-callable", message };
}

/** For a call of a container, which is the first argument. */
export function badAccess(call: FailedCall): Problem {
  const { label, names, types: [type, ...keys] } = call;
  const isRead = keys.length < names.length;
  const use = isRead ? `used with ${argumentsInWords(keys)}` : "changed like this";
  const message = `${whatItIs(label, type)}, which cannot be ${use}.`;
  const hint = isRead && keys.length === 1 && call.has(1, "tuple")
    ? "a key or a position goes in round brackets, and positions start at 1: `bag(1)`"
    : hintFor(call, []);
  return { code: "no-matching-function", message, hint };
}

/** `lists` are the parameter lists of the functions that tie. */
export function ambiguous(name: string | undefined, lists: readonly string[]): Problem {
  const which = name === undefined ? "" : ` ${subjectOf(name)}`;
  return {
    code: "ambiguous-call",
    message: `Several functions${which} fit this call equally well.`,
    notes: lists.map((list) => `${name ?? "$"}${list}`),
    hint: "add a check to a parameter, such as `::is number`, to tell them apart",
  };
}
