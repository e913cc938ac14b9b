/** Describing a call that did not fit, from the values of its arguments, for `hints/` to word. */
import { Fault } from "../diagnostics/fault.ts";
import * as calls from "../hints/failed_calls.ts";
import { parameterList } from "../syntax/parameters.ts";
import { printCode } from "../syntax/print.ts";
import { describe, kindOf } from "./values/describe.ts";
import { type Member, Native, type Shape } from "./values/functions.ts";
import { List, Struct, Table, Text, Tuple, typeOf, type Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import type { Matches, Mismatch } from "./matching.ts";

interface Call {
  readonly label: string | undefined;
  /** Whether the first argument is the value that was called, which is no function. */
  readonly isIndirect: boolean;
  readonly args: readonly Value[];
  readonly shape: Shape;
  readonly branch: Branch;
}

/** The parameter list, as written. */
export function headerOf(member: Member): string {
  if (member instanceof Native) return member.header.text;
  const { parameters, assigns } = member.template.shown;
  return parameterList(parameters, assigns);
}

function candidateOf(member: Member, mismatch: Mismatch, call: Call): calls.Candidate {
  const name = member instanceof Native ? member.name : member.template.name ?? undefined;
  const { parameters, assigns } = member.signature;
  const candidate = { name, list: headerOf(member), parameters, assigns };
  if (mismatch === null) return candidate;
  const { parameter, argument } = mismatch;
  const check = member instanceof Native
    ? (member.checks![parameter] as Native).name
    : printCode(member.template.shown.parameters[parameter].check!);
  const given = describe(call.args[argument], call.branch);
  return { ...candidate, failed: { parameter, check, given } };
}

export function dispatchFault({ best, mismatches }: Matches, call: Call): Fault {
  const { label, isIndirect, args, shape } = call;
  if (best.length > 1) {
    return Fault.of(calls.ambiguous(isIndirect ? "_!" : label, best.map(headerOf)));
  }
  const failed: calls.FailedCall = {
    label,
    names: (shape.assigns ? args.slice(0, -1) : args).map((_, index) => shape.names?.[index]),
    types: args.map(kindOf),
    has: (index, kind) => typeOf(args[index]) === kind,
  };
  const isContainer = [Tuple, List, Struct, Table, Text].some((kind) => args[0] instanceof kind);
  // The library's ways of indexing containers are noise when the value is none of them.
  const candidates = [...mismatches]
    .filter(([member]) => !isIndirect || isContainer || !(member instanceof Native))
    .map(([member, mismatch]) => candidateOf(member, mismatch, call));
  if (!isIndirect) return Fault.of(calls.noMatch(failed, candidates));
  const problem = isContainer ? calls.badAccess(failed) : calls.notCallable(label, failed.types[0]);
  return Fault.of({ ...problem, notes: calls.refusals({ ...failed, label: "_!" }, candidates) });
}
