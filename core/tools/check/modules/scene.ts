/** The checker's rules for `std:scene`. */
import { HANDLERS, isHandler } from "../../../library/modules/scene/scenes.ts";
import type { Located, Node } from "../../../syntax/ast.ts";
import { type BoundCall, closureOf, functionType, type Rule } from "../callable.ts";
import { makeBlockFunction } from "../closures.ts";
import { keyNames } from "../contents.ts";
import { missingBlock } from "../library/control.ts";
import { makeScript, warnOfSharedName } from "../library/scripts.ts";
import { flushCompletely } from "../menus.ts";
import { warnOfJumpedDefinitions } from "../mistakes/resumes.ts";
import * as problems from "../problems.ts";
import { attachedBlock } from "../scope.ts";
import { anchorsIn, walkOnce } from "../syntax.ts";
import {
  literal,
  loosen,
  NEVER,
  NIL,
  NUMBER,
  sole,
  STRING,
  type Type,
  union,
  UNKNOWN,
} from "../types.ts";
import { afterReading, defineEntry, requireEntry } from "./named_code.ts";
import { noteSignals, requireHandler, timerRules } from "./signals.ts";

/** The `enter` of a scene that is given as a struct or a file. */
function enterOf({ checker, at }: BoundCall, body: Type): Type | undefined {
  const fields = sole(body, "struct")?.fields;
  for (const key of fields === undefined ? [] : keyNames(fields)) {
    if (!isHandler(key)) {
      checker.error(at, problems.unknownHandler(key, HANDLERS));
    }
  }
  return fields?.get(literal("enter").shapes[0].id) ??
    sole(body, "environment")?.scope?.variables?.get("enter")?.type;
}

const scene: Rule = (call) => {
  const { checker, at, scope, args: [names, given] } = call;
  const name = sole(names!.type, "string")?.value;
  const block = attachedBlock(scope);
  const body = given?.type ??
    (block && functionType(makeBlockFunction(checker, block, scope, false)));
  if (body === undefined) return missingBlock(call);
  const isCode = body.shapes.some(({ kind }) => kind === "function" || kind === "unknown");
  if (isCode) makeScript(call, name, body);
  else if (!sole(body, "script") && !checker.current.specific) warnOfSharedName(call, name, at);
  noteSignals(checker, body);
  defineEntry(checker, "scene", names!.type, (isCode ? body : enterOf(call, body)) ?? UNKNOWN);
  return NIL;
};

/** Other scenes run, and the waiting options are put to the player. */
export const move: Rule = ({ checker }) => {
  checker.unknownCall(false);
  flushCompletely(checker);
  return UNKNOWN;
};

const enter: Rule = (call) => {
  const { checker, at, scope, args: [name, ...rest] } = call;
  const count = rest.findLastIndex((arg) => arg !== undefined) + 1;
  const args = rest.slice(0, count).map((arg) => ({ node: arg?.node, type: arg?.type ?? NIL }));
  requireEntry(call, "scene", (entry) => {
    const label = sole(name!.type, "string")?.value;
    if (closureOf(entry) !== undefined) checker.call(entry, { at, scope, label, args });
  });
  return move(call);
};

function codeOf(entry: Type): Node[] {
  const closure = closureOf(entry);
  return closure ? [closure.body, attachedBlock(closure.scope) ?? closure.body] : [];
}

/** Reports a scene that is known to lack the label. */
function hasLabel({ checker }: BoundCall, entry: Type, label: string, at: Located): boolean {
  if (closureOf(entry) === undefined || checker.sources.broken.size > 0) return false;
  const known = new Set(codeOf(entry).flatMap((node) => [...anchorsIn(node)]));
  if (!known.has(label)) checker.error(at, problems.unknownEntry("label", label, [...known]));
  return known.has(label);
}

/** Looks for the label that a call names last, in the scene that it names first or stands in. */
function requireLabel(call: BoundCall, use?: (entry: Type, label: string) => void): void {
  const { checker, at, args: [first, second] } = call;
  const given = second ?? first!;
  const where = given.node ?? at;
  const [anchor, label] = [sole(given.type, "anchor")?.value, sole(given.type, "string")?.value];
  const lookIn = (entry: Type): void => {
    if (label !== undefined && hasLabel(call, entry, label, where)) use?.(entry, label);
  };
  const holdsCall = (code: Node): boolean => {
    let holds = false;
    walkOnce(code, new Set(), (node) => holds ||= node === at);
    return holds;
  };
  if (anchor !== undefined) checker.error(where, problems.anchorAsLabel(anchor));
  else if (second !== undefined) requireEntry(call, "scene", lookIn);
  else {
    // In a function of its own, it is for whichever scene calls that.
    afterReading(call, () => {
      const startOf = (entry: Type): number => {
        const [body] = codeOf(entry);
        return body?.source === at.source && body.at <= at.at ? body.at : -1;
      };
      const nearest = [...checker.catalog.scene.values()].sort((a, b) => startOf(a) - startOf(b))
        .at(-1);
      if (nearest && codeOf(nearest).some(holdsCall)) lookIn(nearest);
    });
  }
}

export const leave: Rule = (call) => {
  move(call);
  return NEVER;
};

const jump: Rule = (call) => {
  const { checker, at, args } = call;
  requireLabel(
    call,
    (entry, label) => warnOfJumpedDefinitions(checker, closureOf(entry)!, label, at, !args[1]),
  );
  return leave(call);
};

export const sceneRules: Record<string, Rule> = {
  scene,
  start: enter,
  switch: enter,
  push: enter,
  "go to": (call) => {
    enter(call);
    return NEVER;
  },
  "jump to": jump,
  "go back": leave,
  "end story": leave,
  "label visits": (call) => {
    requireLabel(call);
    return NUMBER;
  },
  pop: move,
  "pop all": move,
  update: move,
  draw: move,
  signal: (call) => {
    requireHandler(call, call.args[0]!, "advise");
    return move(call);
  },
  ...timerRules,
  current: () => loosen(union(STRING, NIL)),
  visits: (call) => {
    requireEntry(call, "scene");
    return NUMBER;
  },
};
