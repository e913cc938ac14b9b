/** Writing calls of the story's functions, and of the built-ins of Anselme 1. */
import * as code from "../code.ts";
import { atom, type Code, type Infix } from "../code.ts";
import { type Context, keyOf } from "./context.ts";
import { ANNOTATED, FRACTION, LIST, MAP, OBJECT, PAIR, REFERENCE, STRING } from "./kinds.ts";
import { type Callee, type Routine, SEEN, type Term, type TermOf } from "./model.ts";
import { PAIR_ARGUMENT } from "./problems.ts";

/** The writer of expressions, as calls need it. */
export interface Values {
  readonly context: Context;
  value(term: Term): Code;
  truth(term: Term): Code;
  /** For a helper that shows values, the dialect if it is one that shows them otherwise. */
  readonly dialectArgument: readonly Code[];
}

const ZERO = atom("0");

/** A call without arguments, which may start at a checkpoint. */
export function plainCall(context: Context, callee: Callee, restarts: boolean): Code {
  const { names } = context;
  const [routine] = callee.routines;
  const { host } = routine;
  if (routine.kind !== "checkpoint") {
    const name = atom(names.of(callee.named));
    const resumes = !restarts && callee.routines.length === 1 && routine.resumes;
    return resumes
      ? code.method(name, context.useHelper("resume"), keyOf(routine))
      : code.call(name);
  }
  const body = names.of(restarts ? routine : host.isScoped ? host : host.family);
  const place = code.string(routine.key.slice(host.key.length + 1));
  const call = code.method(atom(body), context.useHelper("resume"), keyOf(host), place);
  const seen = host.counters.get(SEEN);
  if (restarts || seen === undefined || context.story.dialect === 25) return call;
  // Older dialects do not count this as a call of the function.
  const result = names.spare("result");
  const uncount = code.infix(atom(names.of(seen)), "-=", atom("1"));
  return code.sequence(code.definition(result, call), uncount, atom(result));
}

/** `f` for the call `f!`, and else a function that makes the call. */
export function callable(call: Code): Code {
  const name = call.text.slice(0, -1);
  return call.text.endsWith("!") && code.isName(name) ? atom(name) : code.lambda(call);
}

/** A function that makes a call without arguments from somewhere else, and hands its tags on. */
export function relay(context: Context, callee: Callee, restarts: boolean): Code {
  const call = plainCall(context, callee, restarts);
  const direct = callable(call);
  return code.isName(direct.text) || !context.story.effects.inheritsTags(callee.routines[0])
    ? direct
    : code.lambda(code.infix(context.helper("caller tags"), "#", call));
}

/** Without an assigned value. */
export function argumentsOf(
  values: Values,
  { args, names, op }: TermOf<"call" | "apply" | "game">,
  routines: readonly Routine[] = [],
): Code[] {
  const { story: { kinds, report }, names: naming } = values.context;
  const written = names.map((name, index) => {
    const arg = args[index];
    if (name === undefined) {
      const isOperand = routines.some((routine) => !code.isName(routine.name));
      const isCallee = op === "apply" && (index === 0 || !kinds.mayBe(args[0], REFERENCE));
      if (!isOperand && !isCallee && kinds.mayBe(arg, PAIR)) report.warn(arg.place, PAIR_ARGUMENT);
      return values.value(arg);
    }
    const parameter = routines.map(({ variables, aliases }) =>
      variables.get(aliases.get(name) ?? name)
    )
      .find((variable) => variable?.role === "parameter");
    const key = parameter ? naming.ofParameter(parameter) : code.nameLike(name);
    return code.named(key, values.value(arg));
  });
  const [{ collects, parameters = [] } = { collects: false }] = routines;
  if (!collects || routines.length > 1) return written;
  const isRest = (index: number): boolean =>
    index >= parameters.length - 1 && names[index] === undefined;
  const rest = written.filter((_, index) => isRest(index));
  if (rest.length === 0) return written;
  const list = code.prefix("*", code.tuple(rest));
  const others = written.filter((_, index) => !isRest(index));
  const isInPlace = others.length === parameters.length - 1 &&
    names.findIndex((_, i) => isRest(i)) === others.length;
  return [...others, isInPlace ? list : code.named(naming.ofParameter(parameters.at(-1)!), list)];
}

/** Built-ins look through an annotation. */
export function operand(values: Values, term: Term): Code {
  const { context } = values;
  const value = values.value(term);
  return context.story.kinds.mayBe(term, ANNOTATED) ? context.helper("bare", value) : value;
}

function equality(values: Values, [a, b]: readonly Term[], isEqual: boolean): Code {
  const { context, context: { story: { kinds, dialect } } } = values;
  const both = (wanted: number): boolean => kinds.mayBe(a, wanted) && kinds.mayBe(b, wanted);
  const byContent = dialect < 23 && both(LIST | PAIR);
  const [left, right] = [a, b].map((side) =>
    byContent ? context.helper("frozen", values.value(side)) : values.value(side)
  );
  // Anselme 2 compares fractions by their first 14 digits, and a game's `true` is no 1 there.
  const isExact = (side: Term, other: Term): boolean =>
    !kinds.mayBe(side, FRACTION) || kinds.is(other, STRING) || other.op === "nil" ||
    (other.op === "number" && other.text === "0" && !kinds.mayBe(side, MAP));
  if (isExact(a, b) && isExact(b, a)) return code.infix(left, isEqual ? "==" : "!=", right);
  const same = context.helper("same", left, right);
  return isEqual ? same : code.prefix("!", same);
}

/** A comparison, as Anselme 2 has it: `false` if it does not hold. */
export function comparison(values: Values, { name, args }: TermOf<"built-in">): Code {
  if (name === "_==_" || name === "_!=_") return equality(values, args, name === "_==_");
  const [a, b] = args.map((arg) => operand(values, arg));
  return code.infix(a, name.slice(1, -1) as Infix, b);
}

/** The effect of `insert`, without its value. */
export function insertion(values: Values, args: readonly Term[], list?: Code): Code {
  const rest = args.slice(1).map((arg, index) =>
    index === args.length - 2 ? values.value(arg) : operand(values, arg)
  );
  return code.method(list ?? operand(values, args[0]), values.context.use("insert"), ...rest);
}

/** Any built-in but a test. */
export function builtInCall(values: Values, { name, args }: TermOf<"built-in">): Code {
  const { context, context: { story: { kinds, dialect } } } = values;
  const operands = (): Code[] => args.map((arg) => operand(values, arg));
  const whole = (): Code[] => args.map((arg) => values.value(arg));
  switch (name) {
    case "-_":
      return code.prefix("-", operands()[0]);
    case "_//_": {
      const [a, b] = operands();
      return context.library("floor", code.infix(a, "/", b));
    }
    case "_::_":
      return context.library("type", operand(values, args[0]), values.value(args[1]));
    case "insert": {
      const list = atom(context.names.spare("list"));
      const target = kinds.mayBe(args[0], ANNOTATED) ? context.helper("bare", list) : list;
      const kept = code.definition(list.text, values.value(args[0]));
      return code.sequence(kept, insertion(values, args, target), list);
    }
    case "remove":
      return context.helper("take out", ...operands());
    case "find": {
      const pair = [operand(values, args[0]), values.value(args[1])];
      const byContent = dialect < 23 && kinds.mayBe(args[1], LIST | PAIR);
      const sides = byContent ? pair.map((side) => context.helper("frozen", side)) : pair;
      return code.infix(context.library("find", ...sides), "|", ZERO);
    }
    case "concat": {
      const [list, separator = code.string()] = operands();
      return context.helper("joined", list, separator, ...values.dialectArgument);
    }
    case "len":
    case "name":
    case "value":
      return code.method(operands()[0], context.use(name));
    case "type":
      return dialect < 22 && kinds.mayBe(args[0], ANNOTATED)
        ? oldType(context, whole()[0])
        : context.helper("kind of", ...whole());
    case "annotation":
      return context.library("type", code.checked(whole()[0], atom(context.use("is typed"))));
    case "unannotated":
      return operands()[0];
    case "is a":
      return context.helper("is a", ...whole());
    case "constant":
      return kinds.mayBe(args[0], LIST | MAP | PAIR | OBJECT)
        ? context.helper("frozen", ...whole())
        : whole()[0];
    case "next":
    case "cycle":
    case "random": {
      const all = code.tuple(whole());
      const picked = name === "random"
        ? code.call(all, context.library("rand", atom(String(args.length))))
        : context.helper(name === "next" ? "in order" : "in cycle", all);
      return code.sequence(context.helper("deref", picked), code.NIL);
    }
    default: {
      if (!name.startsWith("_")) return context.library(name, ...operands());
      const [a, b] = operands();
      return code.infix(a, name.slice(1, -1) as Infix, b);
    }
  }
}

/** Before dialect 22, `type` gives the annotation if there is one. */
function oldType(context: Context, value: Code): Code {
  const kept = atom(context.names.spare("held"));
  const branches = [context.library("type", kept), context.helper("kind of", kept)];
  const test = code.method(kept, context.use("is typed"));
  const choice = context.library("if", test, ...branches.map((each) => code.lambda(each)));
  return code.sequence(code.definition(kept.text, value), choice);
}
