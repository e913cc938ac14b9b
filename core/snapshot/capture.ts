/** A running story at one instant: a copy of the little that no branch keeps track of. */
import type { MachineStop } from "../api/events.ts";
import type { Located } from "../syntax/ast.ts";
import { Buffer } from "../vm/buffer.ts";
import { Op, opAt } from "../vm/compiler/opcodes.ts";
import { type Frame, type Machine, type Outcome, passOn } from "../vm/machine.ts";
import { ordinary, type Resume, type Scope } from "../vm/scope.ts";
import type { Value } from "../vm/values/value.ts";
import { STEP_NAMES } from "./steps.ts";

/** One script that is being played: the story's own, or a conversation. */
export interface Thread {
  readonly name: string;
  readonly machine: Machine | null;
  readonly buffer: Buffer;
  readonly stop: MachineStop | null;
}

export interface FrameCopy {
  readonly frame: Frame;
  readonly scope: Scope | null;
  readonly at: number;
  readonly next: number;
  readonly status: boolean;
  readonly resume: Resume | null;
}

export interface ThreadCopy extends Omit<Thread, "machine"> {
  /** Outermost first. */
  readonly frames: readonly FrameCopy[];
  readonly operands: readonly Value[];
  readonly pending: Outcome;
  readonly currentScope: Scope | null;
  readonly lastPlace: Located | null;
}

function copyOfFrame(frame: Frame): FrameCopy {
  const { scope, at, next } = frame;
  const resume = scope?.context.resume ?? null;
  return {
    frame,
    scope,
    at,
    next,
    status: scope !== null && ordinary(scope).status,
    resume: resume && { ...resume },
  };
}

function copyOfBuffer(buffer: Buffer): Buffer {
  const copy = new Buffer();
  if (buffer.texts.length > 0) copy.texts = buffer.texts.slice();
  if (buffer.choices.length > 0) copy.choices = buffer.choices.slice();
  copy.droppedMenu = buffer.droppedMenu;
  copy.menus = buffer.menus;
  copy.lastText = buffer.lastText;
  copy.lastScope = buffer.lastScope;
  return copy;
}

/** Null if it stands under native code that no save can hold, such as `sort`, or at an error. */
export function capture({ name, machine, buffer, stop }: Thread): ThreadCopy | null {
  if (stop?.type === "error") return null;
  const frames: FrameCopy[] = [];
  for (let frame = machine?.frame ?? null; frame !== null; frame = frame.parent) {
    const { continuation, closure, chunk, at } = frame;
    if (continuation === passOn) continue;
    // A game's function has only its result left to hand on.
    if (closure?.template.host && opAt(chunk!, at) === Op.Host) continue;
    const form = closure?.template.form;
    if (
      continuation === null ? form === "host" || form === "setter" : !STEP_NAMES.has(continuation)
    ) return null;
    frames.push(copyOfFrame(frame));
  }
  return {
    name,
    buffer: copyOfBuffer(buffer),
    stop,
    frames: frames.reverse(),
    operands: machine === null ? [] : machine.operands.slice(0, machine.height),
    pending: machine?.pending,
    currentScope: machine?.currentScope ?? null,
    lastPlace: machine?.lastPlace ?? null,
  };
}
