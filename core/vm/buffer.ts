/** Writing texts and choices, and flushing them to the host as events. */
import { Fault, limitFault } from "../diagnostics/fault.ts";
import { getEntry } from "./values/entries.ts";
import { equals } from "./values/equality.ts";
import { NO_ARGUMENTS, POSITIONAL } from "./values/functions.ts";
import { EMPTY_STRUCT, Text, type Tuple, type Value } from "./values/value.ts";
import { addLine, INK_SPACING, spaced } from "./ink_lines.ts";
import type { Continuation, Machine, Outcome } from "./machine.ts";
import type { Meter } from "./meter.ts";
import { followMusic } from "./music.ts";
import { GLUE } from "./prose.ts";
import type { Scope } from "./scope.ts";
import { changeSetting, setting } from "./settings.ts";
import { SKIPPING, tidied, TIDY } from "./old_rules.ts";

export interface Choice {
  readonly text: Text;
  /** What picking it calls; `undefined` for an option without a body. */
  readonly body: Value | undefined;
  /** Where it was written. */
  readonly scope: Scope;
  /** It is shown, but cannot be taken. */
  readonly disabled?: true;
}

export interface Menu {
  readonly type: "choice";
  readonly choices: readonly Choice[];
  picked: Choice | null;
  /** With it, the one option is the prompt of `ask`, so that an answer is a turn as a choice is. */
  readonly question?: OpenQuestion;
}

export interface OpenQuestion {
  readonly default: string | null;
  /** Whether it is put again because the last answer would not do. */
  readonly isRepeated: boolean;
  /** The answer, once the menu has its pick. */
  typed: string;
  /** Why the game cannot ask it. */
  failure?: string;
}

/** An event of a host function's own, and what the host made of it. */
export interface HostPause {
  readonly type: "custom";
  readonly name: string;
  readonly data: unknown;
  result: unknown;
  failure: string | null;
}

/** What a machine is waiting on. */
export type Pause =
  | { readonly type: "text"; readonly texts: readonly Text[] }
  | Menu
  | HostPause
  | { readonly type: "interrupt" };

const isEnabled = ({ disabled }: Choice): boolean => !disabled;

/** At most one of its two lists is filled. */
export class Buffer {
  texts: Text[] = [];
  choices: Choice[] = [];
  /** Stands for the menu being written, while a resume is dropping the rest of it. */
  droppedMenu: Tuple | null = null;
  /** How many menus it has sent. */
  menus = 0;
  /** The latest line or option, and where it was written. */
  lastText: Text | null = null;
  lastScope: Scope | null = null;

  /** Whether an option that can be taken is waiting. */
  get offersChoice(): boolean {
    return this.choices.some(isEnabled);
  }
}

export function noEventFault(): Fault {
  return new Fault("event-in-eval", "Evaluated code cannot send an event to the game.", {
    hint: "run it as a script instead",
  });
}

function makeRoom(waiting: readonly unknown[], { runtime: { limits } }: Machine): void {
  if (waiting.length >= limits.bufferedEvents) throw limitFault("bufferedEvents", limits);
}

/** Spliced texts share their strings, so a small text can stand for more than a host could join. */
function measure({ parts }: Text, meter: Meter): void {
  let length = parts.length;
  for (let index = 0; index < parts.length; index++) length += parts[index].text.length;
  meter.fit(length - parts.length);
  meter.spendOnBulk(length);
}

export function endsInGlue({ texts }: Buffer): boolean {
  if (texts.length === 0) return false;
  const { parts } = texts[texts.length - 1];
  const tags = parts.length === 0 ? EMPTY_STRUCT : parts[parts.length - 1].tags;
  return tags !== EMPTY_STRUCT && tags.entries.has(GLUE);
}

/** Without `next`, the line as it was. */
export function joined({ parts, site }: Text, next?: Text): Text {
  const text = parts.at(-1)!.tags.entries.get(GLUE)!.value as string;
  const rest = next
    ? [{ text, tags: parts.length > 1 ? parts[0].tags : EMPTY_STRUCT }, ...next.parts]
    : [];
  return new Text([...parts.slice(0, -1), ...rest], site);
}

/** A line or option waits like this while those of the other kind are sent. */
export const heldText: Continuation<[Text, Scope]> = (_, vm, [text, scope]) =>
  writeText(vm, text, scope);
export const heldChoice: Continuation<[Choice]> = (_, vm, args) => writeChoice(vm, args[0]);

export function writeText(vm: Machine, text: Text, scope: Scope): Outcome {
  if (vm.captured !== null) {
    makeRoom(vm.captured, vm);
    measure(text, vm.meter);
    if (setting(vm.branch, INK_SPACING)) addLine(vm.captured, text);
    else vm.captured.push(text);
    return null;
  }
  const { buffer } = vm.branch;
  buffer.droppedMenu = null;
  if (buffer.choices.length > 0) {
    vm.after(heldText, [text, scope]);
    return flush(vm, scope);
  }
  makeRoom(buffer.texts, vm);
  const { texts } = buffer;
  if (setting(vm.branch, INK_SPACING)) addLine(texts, text);
  else texts.push(endsInGlue(buffer) ? joined(texts.pop()!, text) : text);
  measure(texts[texts.length - 1] ?? text, vm.meter);
  buffer.lastText = text;
  buffer.lastScope = scope;
  return vm.runtime.services.lineByLine && vm.sendsEvents ? flush(vm, scope) : null;
}

export function writeChoice(vm: Machine, choice: Choice): Outcome {
  const { buffer } = vm.branch;
  if (buffer.texts.length > 0) {
    vm.after(heldChoice, [choice]);
    return flush(vm, choice.scope);
  }
  makeRoom(buffer.choices, vm);
  measure(choice.text, vm.meter);
  buffer.choices.push(choice);
  buffer.lastText = choice.text;
  buffer.lastScope = choice.scope;
  return null;
}

/** `---`. */
export function flushOnce(vm: Machine, scope: Scope): Outcome {
  vm.branch.buffer.droppedMenu = null;
  return flush(vm, scope);
}

export const flushAgain: Continuation<[Scope]> = (_, vm, [scope]) => flushCompletely(vm, scope);

export function flushCompletely(vm: Machine, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  buffer.droppedMenu = null;
  if (buffer.texts.length === 0 && buffer.choices.length === 0) return null;
  vm.after(flushAgain, [scope]);
  return flush(vm, scope);
}

function flush(vm: Machine, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  if (endsInGlue(buffer)) buffer.texts.push(joined(buffer.texts.pop()!));
  if (buffer.texts.length + buffer.choices.length === 0) return null;
  if (setting(vm.branch, SKIPPING)) changeSetting(vm.branch, SKIPPING, null);
  if (setting(vm.branch, TIDY)) tidy(buffer);
  if (setting(vm.branch, INK_SPACING)) space(buffer);
  if (buffer.choices.length > 0) return sendMenu(vm, scope);
  const { texts } = buffer;
  if (texts.length === 0) return null;
  const key = vm.branch.read(vm.runtime.groupingTag);
  const isOneEvent = key === null && (texts.length === 1 || !vm.runtime.services.lineByLine);
  if (!isOneEvent || !vm.sendsEvents) return sendInGroups(vm, key, scope);
  buffer.texts = [];
  return send(vm, texts, scope);
}

function sendInGroups(vm: Machine, key: string | null, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  let groups = key === null ? [buffer.texts] : groupByTag(buffer.texts, key, vm.meter);
  // Several lines wait only if `eval` wrote them.
  if (vm.runtime.services.lineByLine) {
    groups = groups.flat().map((text) => [text]);
  }
  if (groups.length > 0 && !vm.sendsEvents) throw noEventFault();
  buffer.texts = [];
  return sendTexts(vm, groups, 0, scope);
}

function space({ texts, choices }: Buffer): void {
  for (let at = 0; at < texts.length; at++) texts[at] = spaced(texts[at]);
  for (let at = 0; at < choices.length; at++) {
    const text = spaced(choices[at].text);
    if (text !== choices[at].text) choices[at] = { ...choices[at], text };
  }
}

function tidy(buffer: Buffer): void {
  buffer.texts = buffer.texts.map(tidied).filter(({ parts }) => parts.length > 0);
  buffer.choices = buffer.choices.map((choice) => ({ ...choice, text: tidied(choice.text) }))
    .filter(({ text }) => text.parts.length > 0);
}

export const sendGroup: Continuation<[readonly Text[][], number, Scope]> = (_, vm, args) =>
  sendTexts(vm, ...args);

function sendTexts(vm: Machine, groups: readonly Text[][], index: number, scope: Scope): Outcome {
  if (index === groups.length) return null;
  if (index + 1 < groups.length) vm.after(sendGroup, [groups, index + 1, scope]);
  return send(vm, groups[index], scope);
}

function send(vm: Machine, texts: readonly Text[], scope: Scope): Outcome {
  for (let at = 0; at < texts.length; at++) followMusic(texts[at], vm.branch);
  return vm.wait({ type: "text", texts }, scope);
}

function groupByTag(texts: readonly Text[], key: string, meter: Meter): Text[][] {
  const groups: Text[][] = [];
  let current: Value = null;
  for (const text of texts) {
    if (text.parts.length === 0) continue;
    const tag = getEntry(text.parts[0].tags.entries, key, meter) ?? null;
    if (groups.length === 0 || !equals(tag, current, meter)) groups.push([]);
    groups[groups.length - 1].push(text);
    current = tag;
  }
  return groups;
}

function sendMenu(vm: Machine, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  if (!buffer.offersChoice) {
    // The player could never leave such a menu, so the story goes on as if it had no options.
    buffer.choices = [];
    return null;
  }
  if (!vm.sendsEvents) throw noEventFault();
  const menu: Menu = { type: "choice", choices: buffer.choices, picked: null };
  buffer.choices = [];
  buffer.menus++;
  vm.lastPlace = menu.choices[0].text.site?.node ?? vm.lastPlace;
  vm.after(takeChoice, [menu, scope]);
  return vm.wait(menu, scope);
}

/** Drops the value of an option's body, and tells a save which option the player is in. */
export const leaveOption: Continuation<[Choice]> = () => null;

/** The persistent count of choices, which runs once something has started it. */
export const TURN_KEY = "std:story/turn";

export const takeChoice: Continuation<[Menu, Scope]> = (_, vm, args) => {
  const { picked } = args[0];
  if (picked === null) {
    throw new Fault("no-choice-made", "The story went on before one of the options was chosen.", {
      hint: "the game must call `choose()` on an option before the next step",
    });
  }
  const turn = vm.branch.persisted(TURN_KEY);
  if (typeof turn === "number") vm.branch.persist(TURN_KEY, turn + 1);
  followMusic(picked.text, vm.branch);
  if (picked.body === undefined) return null;
  vm.after(leaveOption, [picked]);
  return vm.call(picked.body, NO_ARGUMENTS, POSITIONAL, args[1]);
};
