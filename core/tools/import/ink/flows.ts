/** Writing a knot or a stitch as a scene, and a function as a function. */
import { atom, type Code, definition, item, NIL, string } from "../code.ts";
import { BLANK, heading, isCode, type Row, row } from "../writer.ts";
import type { Context } from "./context.ts";
import { givesValue } from "./effects.ts";
import { homesIn } from "./locals.ts";
import { allIn, type Flow, isFunction, leaves, type Node } from "./model.ts";
import * as problems from "./problems.ts";
import { MOST_ARGUMENTS, type Statements } from "./statements.ts";

const ZERO = atom("0");

/** Names the flow's variables. Gives its parameter list, and the lines that its body starts with. */
function defineLocals(flow: Flow, context: Context): [parameters: string[], opening: Row[]] {
  const { names, analysis, report } = context;
  const homes = context.homes = homesIn(flow, analysis);
  const hasDoors = [...analysis.doors].some((label) => label.flow === flow);
  const [parameters, opening]: [string[], Row[]] = [[], []];
  for (const [variable, home] of homes) {
    const { is, name: wish, place } = variable;
    const isShared = home === "file" && is !== "reference";
    const name = isShared
      ? names.take(`${names.scene(flow).split(".").at(-1)} ${wish}`)
      : names.local(flow, wish);
    names.define(variable, name);
    if (isShared) context.above.push(row(definition(name, ZERO), place));
    if (is === "temporary") {
      if (home === "top") opening.push(row(definition(name, ZERO), place));
      continue;
    }
    const given = is === "reference" || isShared
      ? names.local(flow, isShared ? wish : `ref ${wish}`)
      : name;
    parameters.push(given);
    if (is === "reference") opening.push(row(`:&${name} = ${given}`, place));
    else if (isShared) opening.push(row(`${name} = ${given}`, place));
    if (is === "reference" && home === "file") report.warn(place, problems.REFERENCE_AT_LABEL);
  }
  if (!isFunction(flow) && parameters.length > MOST_ARGUMENTS) {
    const all = names.local(flow, "arguments");
    opening.unshift(row(`(${parameters.map((name) => `:${name}`).join(", ")}) = ${all}`));
    parameters.splice(0, Infinity, all);
  }
  // A scene that is entered at a label gets no arguments.
  return [hasDoors ? parameters.map((name) => `${name}=0`) : parameters, opening];
}

/** A function gives the value of its last line, which one of ink's does not. */
function mayLeakValue(block: readonly Node[], context: Context): boolean {
  const last = block.findLast(({ kind }) => kind !== "newline");
  if (last && "branches" in last) {
    return last.branches.some(({ body }) => mayLeakValue(body, context));
  }
  if (last?.kind !== "do") return false;
  return last.value.kind !== "call" ||
    context.analysis.effects.calleesOf(last.value).some(givesValue);
}

function functionRow(
  flow: Flow,
  head: string,
  opening: Row[],
  writer: Statements,
  context: Context,
): Row {
  const { effects, wordy } = context.analysis;
  const [only, ...rest] = flow.body.filter(({ kind }) => kind !== "newline");
  if (effects.counted.has(flow)) {
    opening.push(row(context.call("count read", context.address(flow))));
  }
  const isFormula = only?.kind === "return" && only.value && rest.length + opening.length === 0 &&
    !allIn([only]).some((part) => effects.writes(part));
  if (isFormula) {
    context.above.push(...context.comments.take(only.place).filter(({ isComment }) => isComment));
    return row(`${head} ${item(writer.texts.value(only.value!))}`, only.place);
  }
  const body = [...opening, ...writer.block(flow.body)];
  if (wordy.has(flow)) {
    context.needs.add("spacing");
    return heading(`${head} ${context.call("words").text}`, flow.place, body);
  }
  const isLeaky = !leaves(flow.body) && mayLeakValue(flow.body, context);
  if (flow.is === "external" && !body.some(isCode)) body.push(row(ZERO));
  return heading(head, flow.place, isLeaky ? [...body, row(NIL)] : body);
}

export function writeFlow(flow: Flow, writer: Statements, context: Context): Row[] {
  const comments = context.comments.take(flow.is === "top" ? flow.body[0].place : flow.place);
  context.flow = flow;
  context.above = [];
  const [parameters, opening] = defineLocals(flow, context);
  const list = parameters.join(", ");
  let written: Row;
  if (isFunction(flow)) {
    written = functionRow(flow, `:@$${context.names.of(flow)}(${list})`, opening, writer, context);
  } else {
    const args: Code[] = [string(context.names.scene(flow)), ...list ? [atom(`$(${list}) _`)] : []];
    const body = [...opening, ...writer.block(flow.body, true)];
    written = heading(context.call("scene", ...args), flow.place, body);
  }
  return [BLANK, ...comments, ...context.above, written, BLANK];
}
