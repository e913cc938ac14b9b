/** Describing a call that does not fit, from the types of its arguments, for `hints/` to word. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import * as calls from "../../hints/failed_calls.ts";
import { parameterList } from "../../syntax/parameters.ts";
import { printCode } from "../../syntax/print.ts";
import type { Call, Callable } from "./callable.ts";
import type { Site } from "./checks.ts";
import { describe } from "./describe.ts";
import { allArguments, refusalOf } from "./matching.ts";
import { inWords, notCallable, POSSIBLE_MISMATCH, quoted } from "./problems.ts";
import { has, only, type Type } from "./types.ts";

const CONTAINERS = ["tuple", "list", "struct", "table"] as const;

function listOf({ parameters, assigns }: Callable): string {
  return parameterList(parameters.map(({ node }) => node), assigns);
}

function candidateOf(site: Site, member: Callable, call: Call): calls.Candidate {
  const { name, assigns } = member;
  const parameters = member.parameters.map(({ node }) => node);
  const candidate = { name, list: listOf(member), parameters, assigns };
  const refusal = refusalOf(site, member, call);
  if (refusal?.reason !== "check") return candidate;
  const { parameter, shape } = refusal;
  const check = printCode(parameters[parameter].check!);
  return { ...candidate, failed: { parameter, check, given: inWords(only(shape)) } };
}

/** `isIndirect`: the first argument is the value that is called, and `members` are those of `_!`. */
export function noMatch(
  site: Site,
  members: readonly Callable[],
  call: Call,
  isIndirect: boolean,
): Problem {
  const types = allArguments(call).map(({ type }) => type);
  const failed: calls.FailedCall = {
    label: call.label,
    names: call.args.map(({ name }) => name),
    types: types.map(inWords),
    has: (index, kind) => has(types[index], kind),
  };
  if (isIndirect) {
    const isContainer = CONTAINERS.some((kind) => has(types[0], kind));
    return isContainer ? calls.badAccess(failed) : notCallable(types[0], call.label);
  }
  // One more than are compared tells that there are too many, without the cost of judging them all.
  const shown = members.slice(0, calls.MOST_COMPARED + 1);
  return calls.noMatch(failed, shown.map((member) => candidateOf(site, member, call)));
}

export function ambiguous(call: Call, members: readonly Callable[], isIndirect: boolean): Problem {
  return calls.ambiguous(isIndirect ? "_!" : call.label, members.map(listOf));
}

export function mayNotFit(
  site: Site,
  call: Call,
  index: number,
  misfit: Type,
  isIndirect: boolean,
): Problem {
  const { node, type } = allArguments(call)[index];
  const isCallee = isIndirect && index === 0;
  const name = isCallee ? call.label : node?.kind === "name" ? node.name : undefined;
  const value = name === undefined ? "This" : quoted(name);
  const subject = name === undefined && !isCallee ? "A value here" : value;
  const user = isIndirect || call.label === undefined ? "this call" : calls.subjectOf(call.label);
  const test = name === undefined ? "keep it in a variable, and test that" : `test ${value}`;
  return {
    code: POSSIBLE_MISMATCH,
    message: `${subject} may be ${inWords(misfit)}, and ${user} would then fail.`,
    notes: [`Its type is ${quoted(describe(site, type))}.`],
    hint: `${test} first, with \`if\``,
  };
}
