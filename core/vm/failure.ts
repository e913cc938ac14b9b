/** Giving a run-time fault its place and its call stack. */
import { nameOf } from "./compiler/names.ts";
import { placeAt } from "./compiler/opcodes.ts";
import {
  AnselmeError,
  type Diagnostic,
  type Problem,
  type StackEntry,
} from "../diagnostics/diagnostic.ts";
import { Fault, limitFault } from "../diagnostics/fault.ts";
import { noted } from "../diagnostics/wording.ts";
import { withUsageHint } from "../hints/other_languages.ts";
import { undefinedName, withImportNote } from "../hints/suggest.ts";
import type { Located, NameNode, Node } from "../syntax/ast.ts";
import { assignedName } from "../syntax/calls.ts";
import { habitIn, HABITUAL, reworded } from "../syntax/habits.ts";
import type { Source } from "../syntax/source.ts";
import { type Member, Native } from "./values/functions.ts";
import type { Value } from "./values/value.ts";
import { readableNames } from "./later_exports.ts";
import { resolve } from "./lookup.ts";
import type { Frame, Machine } from "./machine.ts";
import type { Scope } from "./scope.ts";

/** Its hint depends on the line that it happens on, so it is worded last. */
export class UndefinedName extends Fault {
  declare readonly missing: string;
  declare readonly scope: Scope;

  constructor(missing: string, scope: Scope) {
    super("undefined-name", `\`${missing}\` is not defined.`);
    this.missing = missing;
    this.scope = scope;
  }
}

/** Of a runaway recursion, only both ends are worth keeping, and where each file comes in. */
const KEPT_CALLS = 32;

interface Call {
  readonly place: Located;
  name: string | null;
}

/** A host function's own frame is not the story's. */
const isScripted = (frame: Frame): boolean => frame.chunk !== null && !frame.closure?.template.host;

function placeOf(frame: Frame): Located {
  return placeAt(frame.chunk!, frame.at);
}

/** Where the script is. */
export function currentPlace(vm: Machine): Located {
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (isScripted(frame)) return placeOf(frame);
  }
  return vm.lastPlace;
}

/** One entry for each function, with the blocks that run inside it left out. */
function callStack(vm: Machine): Call[] {
  const calls: Call[] = [];
  let open: Call | null = null;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (!isScripted(frame)) continue;
    const place = placeOf(frame);
    if (open === null || open.place.source !== place.source) {
      calls.push(open = { place, name: null });
    }
    const template = frame.closure?.template;
    if (template === undefined || (template.form === "block" && frame.closure!.keepsReturn)) {
      continue;
    }
    open.name = template.name;
    open = null;
  }
  const sources = new Set<Source>();
  return calls.filter(({ place: { source } }, index) => {
    const isFirstOfFile = !sources.has(source);
    sources.add(source);
    return isFirstOfFile || index < KEPT_CALLS || index >= calls.length - KEPT_CALLS;
  });
}

function stackEntry({ place, name }: Call): StackEntry {
  const position = place.source.position(place.at);
  return name === null ? position : { ...position, function: name };
}

function writtenCallee(vm: Machine): string | undefined {
  const node = currentPlace(vm) as Node;
  return node.kind === "call" && node.callee.kind === "name" ? node.callee.name : undefined;
}

/** The name that a failing call goes by: as it is written, unless the library made the call. */
export function calleeName(vm: Machine, members: readonly Member[]): string | undefined {
  const own = members.map((m) => m instanceof Native ? m.name : m.template.name).find((name) =>
    name !== null
  );
  const written = writtenCallee(vm);
  if (written === undefined) return own;
  const standard = vm.runtime.library.names.get(written);
  return standard === undefined || standard === own ? written : own;
}

/** The name by which the script calls `value`, which is no function, unless the library calls it. */
export function calledVariable(vm: Machine, value: Value, scope: Scope): string | undefined {
  const written = writtenCallee(vm);
  const binding = written === undefined ? null : resolve(scope, nameOf(written), vm.branch);
  return binding !== null && vm.branch.read(binding.variable) === value ? written : undefined;
}

function restOfLine({ source, at }: Located): string {
  return source.text.slice(at, source.lineEnd(at));
}

/** `x = …` fails at its sign, but the name is what to point at, if it stands on the same line. */
function assignedOnLine(place: Located): NameNode | null {
  const target = assignedName(place as Node);
  return target !== null && place.source.lineStart(place.at) <= target.at ? target : null;
}

function aboutName({ missing, scope }: UndefinedName, vm: Machine, place: Located): Problem {
  const line = place.source.lineText(place.at);
  const visible = readableNames(scope, vm.branch);
  const problem = undefinedName(missing, visible, line);
  const { french } = vm.runtime.library;
  const assigned = assignedOnLine(place);
  if (assigned !== null) return withUsageHint(problem, assigned, missing, visible, french);
  const module = vm.runtime.library.moduleWith(missing);
  if (module !== undefined) return withImportNote(problem, module);
  return (place as Node).kind === "name"
    ? withUsageHint(problem, place, missing, visible, french)
    : problem;
}

function problemOf(error: unknown, vm: Machine, place: Located): Problem {
  if (error instanceof UndefinedName) return aboutName(error, vm, place);
  if (
    error instanceof Fault && error.problem.code === "missing-block" && /\|/.test(restOfLine(place))
  ) {
    return noted(error.problem, "A text on the same line does not count: put it on the next.");
  }
  return asFault(error, vm.branch.meter).problem;
}

function withHabit(problem: Problem, { source, at }: Located): Problem {
  const habit = HABITUAL.includes(problem.code) && at < source.text.length &&
    habitIn(source.lineText(at), at - source.lineStart(at));
  return habit ? { ...problem, ...reworded(problem, habit, source.lineText(at)) } : problem;
}

/** Rethrows whatever is no fault of the script's. */
export function asFault(error: unknown, { limits }: Machine["meter"]): Fault {
  if (error instanceof Fault) return error;
  // With a limit raised far enough, the engine's own comes first.
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return limitFault(
      /stack|recursion/i.test(error.message) ? "nestingDepth" : "valueSize",
      limits,
    );
  }
  throw error;
}

export function diagnose(error: unknown, vm: Machine): Diagnostic {
  const place = currentPlace(vm);
  const calls = callStack(vm);
  if (error instanceof AnselmeError && error.diagnostic.line > 0) {
    // It has a place of its own, as a syntax error in a loaded file does.
    const { file, line, column, stack } = error.diagnostic;
    const inner = stack.length > 0 ? stack : [{ file, line, column }];
    return { ...error.diagnostic, stack: [...inner, ...calls.map(stackEntry)] };
  }
  const problem = error instanceof AnselmeError
    ? aboutFile(error.diagnostic)
    : withHabit(problemOf(error, vm, place), place);
  const blamed = (error instanceof UndefinedName ? assignedOnLine(place) : null) ?? place;
  calls[0] = { place: blamed, name: calls[0]?.name ?? null };
  return {
    ...blamed.source.diagnostic(problem, blamed.at, blamed.end),
    stack: calls.map(stackEntry),
  };
}

function aboutFile({ code, message, hint, notes, file }: Diagnostic): Problem {
  return { code, message: message.includes(file) ? message : `${file}: ${message}`, hint, notes };
}

/** The message of whatever a host's code threw. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
