/** Telling a writer why a call does not fit. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../hints/suggest.ts";
import { argumentsInWords } from "../../diagnostics/wording.ts";
import { printCode } from "../../syntax/print.ts";
import type { Call, Callable } from "./callable.ts";
import type { Site } from "./checks.ts";
import { allArguments, type Refusal, refusalOf } from "./matching.ts";
import { headerOf, inWords, notCallable, POSSIBLE_MISMATCH, quoted } from "./problems.ts";
import { describe, has, only, type Type } from "./types.ts";

const MOST_NOTES = 6;
const CONTAINERS = ["tuple", "list", "struct", "table"] as const;

function subjectOf({ label }: Call, members: readonly Callable[] = []): string {
  const name = label ?? members[0]?.name;
  if (name === undefined) return "This function";
  return quoted(/^_?([^\p{L}\d\s_]+)_$/u.exec(name)?.[1] ?? name);
}

function explain(member: Callable, refusal: Refusal, call: Call): string {
  const names = member.parameters.map(({ node }) => node.name);
  switch (refusal.reason) {
    case "unknown name":
      return `has no parameter ${quoted(refusal.name)}`;
    case "repeated":
      return `is given ${quoted(refusal.name)} twice`;
    case "needs assignment":
      return "needs a value assigned with `=`";
    case "takes no assignment":
      return "cannot be assigned to";
    case "check": {
      const { node } = member.parameters[refusal.parameter];
      const given = inWords(only(refusal.shape));
      return `needs ${quoted(node.name)} to pass ${
        quoted(printCode(node.check!))
      }, and gets ${given}`;
    }
    default: {
      const listed = member.parameters.slice(0, member.assigns ? -1 : undefined);
      const least = listed.filter(({ node }) => node.default === null).length;
      if (refusal.reason === "missing" && call.args.length >= least) {
        return `is given nothing for ${quoted(names[refusal.parameter])}`;
      }
      const count = least === listed.length ? least : `${least} to ${listed.length}`;
      return `takes ${count} argument${count === 1 ? "" : "s"}, not ${call.args.length}`;
    }
  }
}

function hintFor(call: Call, members: readonly Callable[]): string | undefined {
  const { label, args, assigned } = call;
  const parameters = members.flatMap((member) => member.parameters.map(({ node }) => node.name));
  const stranger = args.find(({ name }) => name && !parameters.includes(name))?.name;
  const guess = stranger ? closest(stranger, parameters) : undefined;
  if (guess !== undefined) return `did you mean ${quoted(guess)}?`;
  if (stranger && parameters[0] === "condition") {
    return "to compare two values, write `==`, `>=` or `<=`";
  }
  const starts = (kind: "tuple" | "struct" | "table"): boolean =>
    args.length > 0 && has(args[0].type, kind);
  if (label === "_+_" && args.some(({ type }) => has(type, "string") || has(type, "text"))) {
    return 'to put a value among words, use braces: "I have {gold} coins"';
  }
  if (label === "_._" && (starts("struct") || starts("table"))) {
    return 'to reach a key, use brackets: `thing("key")`';
  }
  const name = members[0].name;
  if (assigned === undefined && name !== "insert" && name !== "remove") return undefined;
  if (starts("tuple")) return "a tuple cannot change; write `*[…]` to make a list";
  return starts("struct") ? "a struct cannot change; write `*{…}` to make a table" : undefined;
}

function listed(types: readonly Type[]): string {
  return argumentsInWords(types.map(inWords));
}

/** `isIndirect`: the first argument is the value that is called, and `members` are those of `_!`. */
export function noMatch(
  site: Site,
  members: readonly Callable[],
  call: Call,
  isIndirect: boolean,
): Problem {
  const code = "no-matching-function";
  const hint = hintFor(call, members);
  const types = allArguments(call).map(({ type }) => type);
  if (isIndirect) {
    const [value, ...rest] = types;
    if (!CONTAINERS.some((kind) => has(value, kind))) return notCallable(value, call.label);
    const subject = `${call.label === undefined ? "This" : quoted(call.label)} is ${
      inWords(value)
    }`;
    const use = call.assigned === undefined ? `used with ${listed(rest)}` : "changed like this";
    return { code, message: `${subject}, which cannot be ${use}.`, hint };
  }
  const subject = subjectOf(call, members);
  const reasons = members.slice(0, MOST_NOTES).map((member) => {
    const refusal = refusalOf(site, member, call);
    return refusal === undefined ? "does not fit" : explain(member, refusal, call);
  });
  const headers = members.slice(0, MOST_NOTES).map((m) => quoted(headerOf(call.label, m)));
  const isOperator = call.label?.includes("_") === true;
  if (!isOperator && reasons.every((reason) => reason === reasons[0])) {
    const notes = members.length === 1 ? [`It is ${headers[0]}.`] : undefined;
    return { code, message: `${subject} ${reasons[0]}.`, notes, hint };
  }
  const notes = hint ? undefined : headers.map((header, i) => `${header} ${reasons[i]}`);
  return { code, message: `${subject} cannot be used with ${listed(types)}.`, notes, hint };
}

export function mayNotFit(call: Call, index: number, misfit: Type, isIndirect: boolean): Problem {
  const { node, type } = allArguments(call)[index];
  const isCallee = isIndirect && index === 0;
  const name = isCallee ? call.label : node?.kind === "name" ? node.name : undefined;
  const value = name === undefined ? "This" : quoted(name);
  const subject = name === undefined && !isCallee ? "A value here" : value;
  const user = isIndirect || call.label === undefined ? "this call" : subjectOf(call);
  const test = name === undefined ? "keep it in a variable, and test that" : `test ${value}`;
  return {
    code: POSSIBLE_MISMATCH,
    message: `${subject} may be ${inWords(misfit)}, and ${user} would then fail.`,
    notes: [`Its type is ${quoted(describe(type))}.`],
    hint: `${test} first, with \`if\``,
  };
}
