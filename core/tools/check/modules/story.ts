/** The checker's rules for `std:story`. */
import { calledName } from "../../../syntax/forms.ts";
import { type Argument, type BoundCall, functionType, type Rule, type Test } from "../callable.ts";
import { makeBlockFunction } from "../closures.ts";
import { elementsOf, sequenceOf } from "../contents.ts";
import { NO_MENU, withMenu } from "../flow.ts";
import { either, loop, missingBlock, offer, runBody, startLoop } from "../library/control.ts";
import { typeTest } from "../library/natives.ts";
import { makeScript } from "../library/scripts.ts";
import { flushCompletely, writeText } from "../menus.ts";
import { calledStatusBar } from "../mistakes/problems.ts";
import { warnIfNumber } from "../mistakes/values.ts";
import * as problems from "../problems.ts";
import { attachedBlock, ordinary } from "../scope.ts";
import {
  BOOLEAN,
  has,
  isVague,
  loosen,
  mapShapes,
  NIL,
  only,
  plain,
  returning,
  type Shape,
  sole,
  STRING,
  type Type,
  union,
  unionOf,
  UNKNOWN,
  widen,
} from "../types.ts";
import { listRules } from "./lists.ts";
import { defineEntry, requireEntry } from "./named_code.ts";

const sequences = typeTest("tuple", "list");

const isVariation: Test = {
  domain: sequences.domain,
  weight: 2,
  accepts(shape, site) {
    const first = shape.kind === "tuple" ? shape.items?.[0] : undefined;
    if (first === undefined || first.shapes.some(isVague)) {
      return sequences.accepts(shape, site) === false ? false : undefined;
    }
    return sole(first, "script") ? false : !has(first, "script") || undefined;
  },
};

/** The checks that only the modules' signatures name. */
export const storyChecks: ReadonlyMap<string, Test> = new Map([
  ["is variation", isVariation],
  ["is set", typeTest("set")],
  ["is items", typeTest("tuple", "list", "range")],
]);

/** One of `choices`, in which a function stands for its result. */
function forced({ checker, at, scope }: BoundCall, choices: readonly Type[]): Type {
  checker.current.doubt++;
  const results = choices.map((type) =>
    mapShapes(type, (shape) => {
      const isCalled = shape.kind === "function" || shape.kind === "overload" || isVague(shape);
      return isCalled ? checker.call(only(shape), { at, scope, args: [] }) : only(shape);
    })
  );
  checker.current.doubt--;
  return results.length === 0 ? UNKNOWN : loosen(unionOf(results));
}

function valuesOf(call: BoundCall, { type }: Argument): readonly Type[] {
  const fields = sole(type, "struct")?.fields;
  if (fields !== undefined) return [...fields.values()];
  const isSequence = type.shapes.every(({ kind }) => kind === "tuple" || kind === "list");
  const element = isSequence ? elementsOf(call, type) : UNKNOWN;
  return sole(type, "tuple")?.items ?? (element.shapes.length === 0 ? [] : [element]);
}

export const variation: Rule = (call) => {
  const { checker, scope, args: [items] } = call;
  if (items !== undefined) return forced(call, valuesOf(call, items));
  const block = attachedBlock(scope);
  if (block === undefined) return missingBlock(call);
  checker.blocksTaken.add(block);
  const lines = block.lines.map((line) => () =>
    checker.evaluate({ ...block, lines: [line] }, scope)
  );
  return lines.length === 0 ? NIL : either(checker, lines);
};

const once: Rule = (call) => {
  const { checker, args: [first] } = call;
  if (first !== undefined && has(first.type, "text")) return offer(call, undefined, false);
  if (first !== undefined && !has(first.type, "string")) {
    return loosen(union(forced(call, valuesOf(call, first)), STRING));
  }
  const type = either(checker, [() => runBody(call, undefined), () => NIL]);
  ordinary(call.scope).chain = undefined;
  return type;
};

const enabledIf: Rule = (call) => {
  const { node, type } = call.args[0]!;
  warnIfNumber(call.checker, node, type, call.scope);
  forced(call, [type]);
  return offer(call, undefined, false);
};

const fallback: Rule = (call) => {
  const { checker } = call;
  // It is a part of the menu, as an option is.
  checker.current.effects.offers = true;
  const run = (): Type => {
    checker.flow = withMenu(checker.flow, NO_MENU);
    return runBody(call, undefined);
  };
  return either(checker, [run, () => NIL]);
};

const menu: Rule = (call) => {
  const { checker } = call;
  flushCompletely(checker);
  startLoop(checker);
  const type = loop(call, checker.flow, checker.flow, () => runBody(call, undefined));
  checker.unknownCall(false);
  flushCompletely(checker);
  return has(type, "return") ? union(NIL, returning("function", UNKNOWN)) : NIL;
};

const isFunction = ({ kind }: Shape): boolean =>
  ["function", "overload", "unknown", "failed"].includes(kind);

const wordless: Rule = ({ checker }) => {
  writeText(checker);
  return NIL;
};

const statusBar: Rule = ({ checker, at, args: [fill] }) => {
  const { node, type } = fill!;
  if (type.shapes.some(isFunction)) return NIL;
  const called = node && calledName(node);
  if (!has(type, "nil")) checker.error(node ?? at, problems.fixedStatusBar());
  else if (called && checker.definitions.has(called)) checker.advise(node, calledStatusBar(called));
  return NIL;
};

const storylet: Rule = (call) => {
  const { checker, scope, args: [pool, name, condition] } = call;
  defineEntry(checker, "pool", pool!.type, UNKNOWN);
  if (condition !== undefined && !condition.type.shapes.some(isFunction)) {
    checker.error(condition.node ?? call.at, problems.fixedCondition());
  }
  const block = attachedBlock(scope);
  if (block === undefined) return missingBlock(call);
  const parts = [pool, name].map((arg) => sole(arg!.type, "string")?.value);
  const body = functionType(makeBlockFunction(checker, block, scope, false));
  makeScript(call, parts.includes(undefined) ? undefined : parts.join("."), body);
  return NIL;
};

function fromPool(result: Type): Rule {
  return (call) => {
    requireEntry(call, "pool");
    call.checker.unknownCall(false);
    ordinary(call.scope).chain = undefined;
    return result;
  };
}

const pickForm: Rule = (call) => {
  const [, first, second] = call.args;
  return forced(call, second === undefined ? valuesOf(call, first!) : [first!.type, second.type]);
};

const sameKind: Rule = ({ args }) => widen(args[0]!.type);

const cast: Rule = ({ checker, at, args: [given] }) => {
  const name = sole(given!.type, "string")?.value;
  const problem = name === undefined ? undefined : problems.badCastName(name);
  if (problem !== undefined) checker.error(given!.node ?? at, problem);
  return NIL;
};

const ask: Rule = ({ checker, at, scope, args: [prompt, fallback, check, refusal] }) => {
  const kinds = [
    ["prompt", prompt, ["string", "text"]],
    ["default", fallback, ["nil", "string"]],
    ["check", check, ["nil", "function", "overload"]],
    ["refusal", refusal, ["nil", "string", "text"]],
  ] as const;
  const wrong = kinds.find(([, given, allowed]) =>
    given !== undefined && given.type.shapes.length > 0 && !given.type.shapes.some(isVague) &&
    !allowed.some((kind) => has(given.type, kind))
  );
  if (wrong) checker.error(wrong[1]!.node ?? at, problems.badAskArgument(wrong[0]));
  writeText(checker);
  if (check !== undefined && !wrong) {
    mapShapes(
      check.type,
      (shape) =>
        shape.kind === "nil"
          ? NIL
          : checker.call(only(shape), { at, scope, args: [{ type: STRING }] }),
    );
  }
  return STRING;
};

export const storyRules: Record<string, Rule> = {
  join: () => loosen(union(STRING, plain("text"))),
  ask,
  cast,
  image: wordless,
  sound: wordless,
  music: wordless,
  "stop music": wordless,
  "status bar": statusBar,
  once,
  "enabled if": enabledIf,
  fallback,
  menu,
  "leave menu": () => returning("loop", NIL),
  sequence: variation,
  cycle: variation,
  shuffle: variation,
  storylet,
  "play storylet": fromPool(BOOLEAN),
  storylets: fromPool(sequenceOf(STRING)),
  plural: pickForm,
  ordinal: pickForm,
  select: pickForm,
  trim: sameKind,
  upper: sameKind,
  lower: sameKind,
  ...listRules,
};
