/**
 * The continuations that a snapshot can hold, with what their arguments must be. Saves hold these
 * names and arguments, so neither may change. Under any other, a session falls back on its journal.
 */
import { awaitHost, takeAnswer } from "../api/host_calls.ts";
import { endScript, giveResult } from "../api/runs.ts";
import { endInclude, endLoad } from "../library/standard/running_files.ts";
import { endCheckpoint, skipOptions } from "../library/modules/anselme1/events.ts";
import { keepValue } from "../library/modules/anselme1/references.ts";
import { endAttempt } from "../library/modules/data/attempt.ts";
import { endPerformance, settle } from "../library/modules/flow.ts";
import * as ink from "../library/modules/ink/flow.ts";
import { endStory, goBack } from "../library/modules/scene/exits.ts";
import { jump, leaveForLabel } from "../library/modules/scene/labels.ts";
import { HANDLERS, isVisit } from "../library/modules/scene/scenes.ts";
import * as scene from "../library/modules/scene/transitions.ts";
import * as ask from "../library/modules/story/ask.ts";
import * as menu from "../library/modules/story/menus.ts";
import { chooseStorylet, endStorylet } from "../library/modules/story/storylets.ts";
import { dropMenu } from "../library/standard/dialogue.ts";
import * as loop from "../library/standard/iteration.ts";
import { merge } from "../library/standard/resuming.ts";
import { countRun } from "../library/standard/scripts.ts";
import * as buffer from "../vm/buffer.ts";
import { type Continuation, toNil } from "../vm/machine.ts";
import { Scope, Variable } from "../vm/scope.ts";
import { Script } from "../vm/values/script.ts";
import { Anchor, List, Sym, Text, unwrap, type Value } from "../vm/values/value.ts";
import { begin, defineLate, waitAgain } from "./late.ts";

export type Check = (item: unknown) => boolean;

/** Only values have a `kind` of their own, apart from scopes and nodes. */
export const value: Check = (item) =>
  item !== undefined &&
  (typeof item !== "object" || item === null ||
    ("kind" in item && !(item instanceof Scope) && !("source" in item)));

export const instance = (kind: abstract new (...args: never[]) => unknown): Check => (item) =>
  item instanceof kind;
const having = (field: string): Check => (item) =>
  typeof item === "object" && item !== null && field in item;
export const oneOf = (names: readonly unknown[]): Check => (item) => names.includes(item);
export const optional = (check: Check): Check => (item) =>
  item === undefined || item === null || check(item);
export const listOf = (check: Check): Check => (item) => Array.isArray(item) && item.every(check);
export const tupleOf = (...checks: Check[]): Check => (item) =>
  Array.isArray(item) && item.length === checks.length &&
  checks.every((check, at) => check(item[at]));

export const number: Check = (item) => typeof item === "number";
export const string: Check = (item) => typeof item === "string";
export const scope: Check = instance(Scope);
export const text: Check = instance(Text);
export const choice: Check = having("text");
export const options: Check = having("choices");
export const pause: Check = having("failure");
export const resume: Check = having("target");
export const context: Check = having("translates");
export const line: Check = having("mark");
const script = instance(Script);
const values = listOf(value);
const visit: Check = (item) => isVisit(item as Value);
const whileLoop = [value, value, scope];
const forLoop = [instance(Sym), value, scope, value, optional(number), number];
const asking = [text, optional(text), scope, optional(string), value];
const inMenu = [value, scope, instance(List)];

const TABLE: Readonly<Record<string, readonly [Continuation, ...Check[]]>> = {
  "nil": [toNil],
  "unwrap": [unwrap],
  "end script": [endScript],
  "give result": [giveResult, value],
  "end load": [endLoad, scope],
  "end include": [endInclude, scope],
  "held text": [buffer.heldText, text, scope],
  "held option": [buffer.heldChoice, choice],
  "flush again": [buffer.flushAgain, scope],
  "send group": [buffer.sendGroup, listOf(listOf(text)), number, scope],
  "take choice": [buffer.takeChoice, options, scope],
  "leave option": [buffer.leaveOption, choice],
  "await game": [awaitHost, pause, string, scope],
  "take answer": [takeAnswer, pause, string, scope],
  "next item": [loop.nextItem, ...forLoop],
  "take item": [loop.takeItem, tupleOf(...forLoop), value],
  "start while": [loop.startWhile, ...whileLoop],
  "take turn": [loop.takeTurn, ...whileLoop, value],
  "test again": [loop.testAgain, ...whileLoop],
  "drop menu": [dropMenu, scope],
  "merge": [merge],
  "count run": [countRun, script],
  "settle": [settle, scope],
  "end performance": [endPerformance, script],
  "take condition": [menu.takeCondition, text, value, scope],
  "open menu": [menu.openMenu, value, scope],
  "in menu": [menu.inMenu, ...inMenu],
  "offer options": [menu.offerOptions, ...inMenu, number, value],
  "repeat menu": [menu.repeatMenu, ...inMenu, value, value],
  "put question": [ask.putQuestion, ...asking, value],
  "take typed": [ask.takeTyped, ...asking, having("question")],
  "take verdict": [ask.takeVerdict, ...asking, string],
  "ask again": [ask.askAgain, ...asking],
  "choose storylet": [chooseStorylet, string, scope],
  "end storylet": [endStorylet, scope],
  "end stage": [scene.endStage, number, scope, number, number],
  "make move": [scene.makeMove, oneOf(Object.keys(scene.MOVES)), values, scope],
  "arrive": [scene.arrive, optional(visit), oneOf(HANDLERS), values, scope],
  "pop all": [scene.popAll, scope],
  "leave for": [scene.leaveFor, values],
  "arrive at": [scene.arriveAt, visit, instance(Anchor), scope],
  "leave for label": [leaveForLabel, values, instance(Anchor)],
  "jump": [jump, instance(Anchor), scope],
  "end push": [scene.endPush, optional(visit)],
  "resume below": [scene.resumeBelow, listOf(visit), scope],
  "tick": [scene.tick, visit, number, values, scope],
  "go back": [goBack],
  "end story": [endStory],
  "end thread": [ink.endThread, number],
  "end tunnel": [ink.endTunnel, visit, value],
  "come back": [ink.comeBack, visit, value, scope],
  "offer held": [ink.offerHeld, values, scope],
  "run out": [ink.runOut],
  "end attempt": [endAttempt, number, number],
  "end checkpoint": [endCheckpoint, string, string, value],
  "skip options": [skipOptions, scope],
  "keep value": [keepValue, value],
  "begin": [begin],
  "define late": [defineLate, instance(Variable), scope],
  "wait again": [waitAgain, options, scope],
};

export const STEP_NAMES: ReadonlyMap<Continuation, string> = new Map(
  Object.entries(TABLE).map(([name, [step]]) => [step, name]),
);

/** Nothing if there is no such step, or these are not its arguments. */
export function stepNamed(name: string, args: unknown): Continuation | undefined {
  if (!Object.hasOwn(TABLE, name)) return undefined;
  const [step, ...checks] = TABLE[name];
  return tupleOf(...checks)(args) ? step : undefined;
}
