/** A running story at one instant: a copy of the little that no branch keeps track of. */
import type { MachineStop } from "../api/events.ts";
import type { Located } from "../syntax/ast.ts";
import type { Buffer } from "../vm/buffer.ts";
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

export interface ThreadCopy extends Omit<Thread, "machine" | "buffer"> {
  readonly buffer: Readonly<Omit<Buffer, "offersChoice">>;
  /** Outermost first. */
  readonly frames: readonly FrameCopy[];
  /** How many those are. */
  readonly depth: number;
  readonly operands: readonly Value[];
  readonly pending: Outcome;
  readonly currentScope: Scope | null;
  readonly lastPlace: Located | null;
}

/** The copies of one event share those of the frames that have stood still with the next. */
interface Link extends FrameCopy {
  readonly below: Link | null;
}

function isSameResume(copy: Resume | null, resume: Resume | null): boolean {
  return copy === null || resume === null
    ? copy === resume
    : copy.state === resume.state && copy.droppedMenu === resume.droppedMenu;
}

function standsStill(copy: FrameCopy, frame: Frame): boolean {
  const { scope } = frame;
  if (copy.frame !== frame || copy.scope !== scope) return false;
  return scope === null ||
    (copy.at === frame.at && copy.next === frame.next && copy.status === ordinary(scope).status &&
      isSameResume(copy.resume, scope.context.resume));
}

function linkOf(frame: Frame, below: Link | null): Link {
  const { scope, at, next } = frame;
  const live = scope && scope.context.resume;
  const resume = live && (below?.scope?.context.resume === live ? below.resume : {
    target: live.target,
    outer: live.outer,
    state: live.state,
    droppedMenu: live.droppedMenu,
  });
  return {
    frame,
    scope,
    at,
    next,
    status: scope !== null && ordinary(scope).status,
    resume,
    below,
  };
}

const NOTHING: never[] = [];

/** Nearly all are thrown away unread, so making one does as little as it can. */
class Copy implements ThreadCopy {
  declare readonly name: string;
  declare readonly stop: MachineStop | null;
  declare readonly buffer: ThreadCopy["buffer"];
  declare readonly operands: readonly Value[];
  declare readonly pending: Outcome;
  declare readonly currentScope: Scope | null;
  declare readonly lastPlace: Located | null;
  declare readonly depth: number;
  declare private readonly top: Link | null;
  declare private listed: FrameCopy[] | null;

  constructor({ name, machine, buffer, stop }: Thread, top: Link | null, depth: number) {
    const { texts, choices, droppedMenu, menus, lastText, lastScope } = buffer;
    this.name = name;
    this.stop = stop;
    this.buffer = {
      texts: texts.length === 0 ? NOTHING : texts.slice(),
      choices: choices.length === 0 ? NOTHING : choices.slice(),
      droppedMenu,
      menus,
      lastText,
      lastScope,
    };
    this.operands = machine?.height ? machine.operands.slice(0, machine.height) : NOTHING;
    this.pending = machine?.pending;
    this.currentScope = machine && machine.currentScope;
    this.lastPlace = machine && machine.lastPlace;
    this.depth = depth;
    this.top = top;
    this.listed = null;
  }

  get frames(): readonly FrameCopy[] {
    if (this.listed !== null) return this.listed;
    const frames = [];
    for (let link = this.top; link !== null; link = link.below) frames.push(link);
    return this.listed = frames.reverse();
  }
}

/** Takes the copies of one script, event after event. */
export class Camera {
  /** Of the last copy, outermost first; any after those are stale. */
  readonly #links: Link[] = [];
  readonly #frames: Frame[] = [];

  /** Null if it stands under native code that no save can hold, such as `sort`, or at an error. */
  capture(thread: Thread): ThreadCopy | null {
    const { machine, stop } = thread;
    if (stop?.type === "error") return null;
    const frames = this.#frames;
    let count = 0;
    for (let frame = machine && machine.frame; frame !== null; frame = frame.parent) {
      const { continuation, closure, chunk, at } = frame;
      if (continuation === passOn) continue;
      // A game's function has only its result left to hand on.
      if (closure?.template.host && opAt(chunk!, at) === Op.Host) continue;
      const form = closure?.template.form;
      if (
        continuation === null ? form === "host" || form === "setter" : !STEP_NAMES.has(continuation)
      ) return null;
      frames[count++] = frame;
    }
    const links = this.#links;
    let top: Link | null = null;
    for (let depth = 0; depth < count; depth++) {
      const frame = frames[count - 1 - depth];
      const old: Link | null = depth < links.length ? links[depth] : null;
      top = old !== null && old.below === top && standsStill(old, frame)
        ? old
        : links[depth] = linkOf(frame, top);
    }
    return new Copy(thread, top, count);
  }
}
