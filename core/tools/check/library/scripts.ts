/** Scripts, checkpoints and resuming. */
import type { Located } from "../../../syntax/ast.ts";
import { BUILT_INS } from "../../catalog/built_ins.ts";
import { warnOfDroppedValue } from "../blocks.ts";
import { type BoundCall, type Closure, closureOf, functionType, type Rule } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { ANY_ARGUMENTS, makeBlockFunction } from "../closures.ts";
import { changes, forget } from "../flow.ts";
import { flushCompletely } from "../menus.ts";
import { warnOfJumpedDefinitions } from "../mistakes/resumes.ts";
import * as problems from "../problems.ts";
import { attachedBlock, enclosing, lookup, ordinary, type Scope } from "../scope.ts";
import { anchorsIn } from "../syntax.ts";
import {
  detailed,
  loosen,
  mapShapes,
  NIL,
  NUMBER,
  plain,
  sole,
  type Type,
  unionOf,
  UNKNOWN,
} from "../types.ts";
import { declare, extend } from "../variables.ts";
import { missingBlock } from "./control.ts";
import { native } from "./natives.ts";
import { resultOf, ruleOf } from "./results.ts";

/** Marks the definitions that resuming at a checkpoint in `from` jumps over. */
function markSkipped(checker: Checker, at: Located, from: Scope): void {
  const top = enclosing(from, (scope) => scope.variables?.get("checkpoint")?.builtIn === true);
  const skippedBy = { at, block: ordinary(from) };
  for (
    let scope = from;
    top !== undefined && scope !== top && checker.spent < 1;
    scope = scope.parent!
  ) {
    checker.steps += (scope.variables?.size ?? 0) >> 2;
    // Parameters and the variables of loops are defined on the way in.
    if (scope.attached !== null) continue;
    for (const variable of scope.variables?.values() ?? []) {
      if (lookup(top, variable.name) === undefined) variable.skippedBy = skippedBy;
    }
  }
}

const checkpoint: Rule = ({ checker, at, scope, args: [, onResume] }) => {
  markSkipped(checker, at, scope);
  const block = onResume === undefined ? attachedBlock(scope) : undefined;
  if (block !== undefined) makeBlockFunction(checker, block, scope, false);
  flushCompletely(checker);
  checker.flow = forget(checker.flow, changes);
  checker.current.effects.wild ||= block !== undefined || onResume !== undefined;
  return NIL;
};

export const MEMBER_RULES: Record<string, Rule> = { checkpoint };

let members: ReadonlyMap<string, Type> | undefined;

/** The names that a script gives its function. */
function scriptMembers(): ReadonlyMap<string, Type> {
  return members ??= new Map(
    BUILT_INS.filter(({ origin }) => origin === "script").map((member) => {
      const { name, parameters } = member;
      if (parameters === undefined) return [name, resultOf(member)];
      return [name, functionType(native(name, parameters, ruleOf(member, MEMBER_RULES)))];
    }),
  );
}

/** `code` tells a script from another: a function that makes them has one call for them all. */
export function warnOfSharedName(
  { checker, at, args }: BoundCall,
  name: string | undefined,
  code: Located,
): void {
  if (name === undefined || checker.current.trying) return;
  const place = checker.current.specific ? code : args[0]!.node ?? at;
  const first = checker.scripts.get(name);
  if (first === undefined) checker.scripts.set(name, { at: place, code });
  else if (first.code !== code) {
    checker.warn(place, problems.duplicateScript(name, place, first.at));
  }
}

export function makeScript(call: BoundCall, name: string | undefined, body: Type): Type {
  const { checker } = call;
  const closure = closureOf(body);
  for (const [member, type] of scriptMembers()) {
    if (closure === undefined) checker.memory.note(checker.memory.injected, member);
    else {
      const outer = sole(type, "function") && lookup(closure.scope, member);
      if (outer) checker.used.add(outer.site);
      const merged = outer ? extend(type, outer.type) : type;
      declare(checker, closure.scope, member, undefined, merged, { builtIn: true });
    }
  }
  if (closure === undefined) return plain("script");
  closure.name ??= name;
  const code = closure.body;
  warnOfSharedName(call, name, code);
  if (code.kind === "block" && !closure.specific) {
    checker.postpone("later", () => {
      const result = closure.outcomes.get(ANY_ARGUMENTS)?.result;
      if (result !== undefined) warnOfDroppedValue(checker, code.lines.at(-1), result);
    });
  }
  return detailed({ kind: "script", body });
}

const script: Rule = (call) => {
  const { checker, scope, args: [name, given] } = call;
  const block = attachedBlock(scope);
  const body = given?.type ??
    (block && functionType(makeBlockFunction(checker, block, scope, false)));
  if (body === undefined) return missingBlock(call);
  return makeScript(call, sole(name!.type, "string")?.value, body);
};

export function playScript({ checker, at, scope }: BoundCall, scripts: Type): Type {
  const bodies = mapShapes(scripts, (shape) => ("body" in shape && shape.body) || UNKNOWN);
  // It may resume past any of its lines.
  checker.current.doubt++;
  checker.call(bodies, { at, scope, args: [] });
  checker.current.doubt--;
  return NIL;
}

function warnOfMissingAnchor(
  checker: Checker,
  call: BoundCall,
  closure: Closure | undefined,
): void {
  const target = call.args[1];
  const name = sole(target?.type, "anchor")?.value;
  if (closure === undefined || name === undefined) return;
  const { body, scope } = closure;
  if (checker.sources.broken.has(body.source)) return;
  const sets = [anchorsIn(body), anchorsIn(attachedBlock(scope))];
  if (sets.some((anchors) => anchors.has(name))) {
    return warnOfJumpedDefinitions(checker, closure, name, call.at);
  }
  const known = [...new Set(sets.flatMap((anchors) => [...anchors]))];
  checker.report(target!.node ?? call.at, problems.missingAnchor(name, known), "warning");
}

const from: Rule = (call) => {
  const { checker, at, scope, args: [target, anchor] } = call;
  const { type } = target!;
  const isScript = type.shapes[0].kind === "script";
  warnOfMissingAnchor(checker, call, closureOf(isScript ? sole(type, "script")?.body : type));
  if (isScript) return playScript(call, type);
  if (anchor === undefined) return checker.call(type, { at, scope, args: [] });
  // The lines that it skips may hold the fault, or the `return` that a plain call would meet.
  const { findings } = checker.current;
  const count = findings.length;
  checker.call(type, { at, scope, args: [] });
  findings.push(...findings.splice(count).filter(({ calls }) => calls.length === 0));
  return checker.unknownCall();
};

/** `cycle`, `next` and `random` call one element of a tuple. */
const playOne: Rule = ({ checker, at, scope, args }) => {
  const items = sole(args[0]!.type, "tuple")?.items;
  if (items === undefined || items.length === 0) return checker.unknownCall();
  checker.current.doubt++;
  const results = items.map((item) => checker.call(item, { at, scope, args: [] }));
  checker.current.doubt--;
  return loosen(unionOf(results));
};

export const scriptRules: Record<string, Rule> = {
  script,
  from,
  cycle: playOne,
  next: playOne,
  random: playOne,
  "rand or random": (call) =>
    call.args[0]?.type.shapes[0].kind === "tuple" ? playOne(call) : NUMBER,
};
