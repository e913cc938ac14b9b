/** Defining scenes, and the stack of them. The stack is persistent data that holds names only. */
import { Fault } from "../../../diagnostics/fault.ts";
import { unknownEntry, unknownHandler } from "../../../hints/problems.ts";
import { blockFunction } from "../../standard/blocks.ts";
import { makeScript } from "../../standard/scripts.ts";
import { describe, keyText } from "../../../vm/values/describe.ts";
import { entriesOf } from "../../../vm/values/entries.ts";
import {
  Closure,
  isFunctionLike,
  membersOf,
  Native,
  Overload,
} from "../../../vm/values/functions.ts";
import { Script } from "../../../vm/values/script.ts";
import { Environment, Struct, Table, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";
import type { Machine } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { NamedCode } from "../named_code.ts";
import { type Export, exported } from "../module.ts";
import { keepTimers } from "./clock.ts";
import { visitsTo } from "./visits.ts";

export const HANDLERS = ["enter", "exit", "suspend", "resume", "update", "draw"] as const;

/** `on ring` handles the signal "ring". */
export type Handler = typeof HANDLERS[number] | `on ${string}`;

export const signalOf = (name: unknown): string | undefined =>
  typeof name === "string" && name.startsWith("on ") ? name.slice(3) : undefined;

export const isHandler = (name: unknown): name is Handler =>
  signalOf(name) !== undefined || HANDLERS.some((known) => known === name);

export interface Scene {
  readonly name: string;
  readonly handlers: Partial<Record<Handler, Value>>;
}

/** A place in the stack: the scene's name, then the arguments that it was entered with. */
export interface Visit extends Tuple {
  readonly items: readonly [name: string, ...args: Value[]];
}

export const STACK_KEY = "std:scene/stack";

const stackKey = ({ conversation }: Branch): string =>
  conversation ? `${STACK_KEY}/${conversation}` : STACK_KEY;

export const scenes = new NamedCode<Scene>();

export function findScene(name: string, branch: Branch): Scene | null {
  return scenes.get(branch, name);
}

export function sceneNamed(name: string, branch: Branch): Scene {
  const scene = findScene(name, branch);
  if (scene !== null) return scene;
  const known = scenes.all(branch).map((other) => other.name);
  const note = "A scene exists once its `scene` line has run, so its file must be loaded.";
  throw Fault.of(unknownEntry("scene", name, known), note);
}

export const isVisit = (value: Value): value is Visit =>
  value instanceof Tuple && typeof value.items[0] === "string";

/** The current scene is last. */
export function readStack(branch: Branch): Visit[] {
  const stack = branch.persisted(stackKey(branch));
  if (!(stack instanceof Tuple)) return [];
  branch.meter.spendOnBulk(stack.items.length);
  return stack.items.filter(isVisit);
}

export function writeStack(branch: Branch, stack: readonly Tuple[]): void {
  branch.meter.fit(stack.length);
  keepTimers(branch, stack);
  branch.persist(stackKey(branch), stack.length === 0 ? null : new Tuple(stack));
}

const isCode = (value: Value | undefined): boolean =>
  value instanceof Script || isFunctionLike(value ?? null);

function handlersInMap(map: Struct | Table, branch: Branch): Scene["handlers"] {
  const handlers: Scene["handlers"] = {};
  for (const { name, value } of entriesOf(map, branch).values()) {
    if (!isHandler(name)) throw Fault.of(unknownHandler(keyText(name, branch), HANDLERS));
    handlers[name] = value;
  }
  return handlers;
}

function handlersInFile({ scope }: Environment, branch: Branch): Scene["handlers"] {
  const handlers: Scene["handlers"] = {};
  for (const { name: { text: handler }, own: isOwn, variable } of branch.bindings(scope)) {
    if (!isOwn || !isHandler(handler)) continue;
    const value = branch.read(variable);
    // A file may export `on fire` as a plain variable.
    if (signalOf(handler) !== undefined && (variable.alias || !isCode(value))) continue;
    // A file that imports this module has extended its `update`, which must not call itself.
    const own = isFunctionLike(value) && membersOf(value).filter((m) => !(m instanceof Native));
    handlers[handler] = own ? own.length === 1 ? own[0] : new Overload(own) : value;
  }
  return handlers;
}

function handlersOf(name: string, body: Value, branch: Branch): Scene["handlers"] {
  if (body instanceof Closure) return { enter: makeScript(name, body, branch) };
  if (body instanceof Script) return { enter: body };
  if (body instanceof Struct || body instanceof Table) return handlersInMap(body, branch);
  if (body instanceof Environment) return handlersInFile(body, branch);
  throw new Fault("wrong-type", `A scene cannot be made from ${describe(body, branch)}.`, {
    hint: 'put its lines below it, or give it `{enter: $…}` or `load("its file.ans")`',
  });
}

function defineScene([name, given]: [string, Value?], vm: Machine, caller: Scope): null {
  const { branch } = vm;
  const body = given === undefined ? blockFunction(vm, caller, false) : given;
  const handlers = handlersOf(name, body, branch);
  for (const handler in handlers) {
    const value = handlers[handler as Handler];
    if (isCode(value)) continue;
    throw new Fault(
      "wrong-type",
      `The \`${handler}\` of a scene must be a function, not ${describe(value!, branch)}.`,
      { hint: "put `$` before it, so that it runs when its time comes" },
    );
  }
  return addScene(name, handlers, branch);
}

export function addScene(name: string, handlers: Scene["handlers"], branch: Branch): null {
  return scenes.define(branch, name, { name, handlers });
}

export const SCENES: readonly Export[] = [
  exported("scene", "(name::is string, body=attached block!)", defineScene),
  exported("current", "()", (_, { branch }) => readStack(branch).at(-1)?.items[0] ?? null),
  exported(
    "stack",
    "()",
    (_, { branch }) => new Tuple(readStack(branch).map(({ items }) => items[0])),
  ),
  exported(
    "visits",
    "(scene::is string)",
    ([name]: [string], { branch }) => visitsTo(sceneNamed(name, branch).name, branch),
  ),
];
