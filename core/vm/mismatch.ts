/** Telling a writer why a call did not fit. */
import { Fault } from "../diagnostics/fault.ts";
import { closest } from "../hints/suggest.ts";
import { argumentsInWords, plural } from "../diagnostics/wording.ts";
import { parameterList } from "../syntax/parameters.ts";
import { printCode } from "../syntax/print.ts";
import { describe, kindOf } from "./values/describe.ts";
import { type Member, Native, type Shape } from "./values/functions.ts";
import { List, Struct, Table, Text, Tuple, type Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import type { Matches, Mismatch } from "./matching.ts";

export interface FailedCall {
  /** The callee's name, or null for a call of a value that is no function. */
  readonly name: string | null;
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

function checkName(member: Member, parameter: number): string {
  if (member instanceof Native) return (member.checks![parameter] as Native).name;
  return printCode(member.template.shown.parameters[parameter].check!);
}

function explain(member: Member, mismatch: Mismatch, { args, shape, branch }: FailedCall): string {
  const { parameters, required } = member.signature;
  const unknown = shape.names?.find((name) =>
    name !== null && !parameters.some((p) => p.name === name)
  );
  if (unknown) {
    const guess = closest(unknown, parameters.map(({ name }) => name));
    return `it has no parameter \`${unknown}\`${guess ? ` (did you mean \`${guess}\`?)` : ""}`;
  }
  switch (mismatch.reason) {
    case "count": {
      const from = required === parameters.length ? "" : `${required} to `;
      return `it takes ${from}${plural(parameters.length, "argument")}, not ${args.length}`;
    }
    case "needs assignment":
      return "it needs a value assigned with `=`";
    case "missing":
      return `nothing is given for \`${parameters[mismatch.parameter].name}\``;
    case "check":
      return `\`${parameters[mismatch.parameter].name}\` is ${
        describe(args[mismatch.argument], branch)
      }, ` +
        `which fails \`${checkName(member, mismatch.parameter)}\``;
    case "unused":
      return shape.assigns && mismatch.argument === args.length - 1
        ? "nothing can be assigned to it"
        : `argument ${mismatch.argument + 1} has no parameter left to go to`;
  }
}

function hintFor({ name, args, shape }: FailedCall): string | undefined {
  const [first] = args;
  const isWords = (value: Value): boolean => typeof value === "string" || value instanceof Text;
  if (name === "_+_" && args.some(isWords)) {
    return 'to put a value among words, use braces: "I have {gold} coins"';
  }
  if (name === "_=_") return "only a name, a `:new name` or a tuple of those can stand left of `=`";
  const changes = shape.assigns || name === "insert" || name === "remove";
  if (changes && first instanceof Tuple) {
    return "a tuple cannot change; write `*[…]` to make a list";
  }
  if (changes && first instanceof Struct) {
    return "a struct cannot change; write `*{…}` to make a table";
  }
  if (name === "_._" && (first instanceof Struct || first instanceof Table)) {
    return 'to read a key, use brackets: `thing("key")`';
  }
  return undefined;
}

export function dispatchFault({ best, mismatches }: Matches, call: FailedCall): Fault {
  const { name, args, branch } = call;
  const label = (member: Member): string => `${name ?? "_!"}${headerOf(member)}`;
  const operator = name === null ? undefined : /^_?([^\w\s]+)_$/.exec(name)?.[1];
  const subject = `\`${operator ?? name ?? "_!"}\``;
  if (best.length > 1) {
    return new Fault("ambiguous-call", `Several functions ${subject} fit this call equally well.`, {
      notes: best.map(label),
      hint: "add a check to a parameter, such as `::is number`, to tell them apart",
    });
  }
  const hint = hintFor(call);
  const [first] = args;
  const isContainer = [Tuple, List, Struct, Table, Text].some((kind) => first instanceof kind);
  // The library's ways of indexing containers are noise when the value is none of them.
  const candidates = [...mismatches].filter(([member]) =>
    name !== null || isContainer || !(member instanceof Native)
  );
  const notes = candidates.map(([member, mismatch]) =>
    `${label(member)}: ${explain(member, mismatch, call)}`
  );
  if (name === null && !isContainer) {
    return new Fault(
      "not-callable",
      `This is ${describe(first, branch)}, which cannot be called like this.`,
      { notes, hint },
    );
  }
  const message = name === null
    ? `This is ${kindOf(first)}, which cannot be used with ${
      argumentsInWords(args.slice(1).map(kindOf))
    }.`
    : `${subject} cannot be used with ${argumentsInWords(args.map(kindOf))}.`;
  return new Fault("no-matching-function", message, { notes, hint });
}
