/**
 * The stack of a saved script in the edited story. Each call on the way to the waiting event must
 * still be there. A line that only caused the event to be sent, such as the one after a menu, may
 * be gone: the story then goes on from where it was.
 */
import { awaitHost } from "../api/host_calls.ts";
import { endScript } from "../api/runs.ts";
import { endLoad } from "../library/standard/running_files.ts";
import { jump, leaveForLabel } from "../library/modules/scene/labels.ts";
import { endPerformance, settle } from "../library/modules/flow.ts";
import {
  endPush,
  endStage,
  leaveFor,
  makeMove,
  resumeBelow,
} from "../library/modules/scene/transitions.ts";
import { putQuestion } from "../library/modules/story/ask.ts";
import { openMenu } from "../library/modules/story/menus.ts";
import { chooseStorylet } from "../library/modules/story/storylets.ts";
import { nextItem } from "../library/standard/iteration.ts";
import { merge } from "../library/standard/resuming.ts";
import type { Finder, SavedLine } from "../place/finder.ts";
import { KINDS } from "../place/kinds.ts";
import { rowOf } from "../place/rows.ts";
import { ancestry, type Anchor, optionAt } from "../snapshot/blocks.ts";
import { endsFile } from "../snapshot/install.ts";
import type { LoadedFiles } from "../snapshot/loaded_files.ts";
import type { SavedThread, StepFrame } from "../snapshot/read.ts";
import type { RecordReader } from "../snapshot/record_reader.ts";
import * as buffer from "../vm/buffer.ts";
import type { Continuation } from "../vm/machine.ts";
import { outward, type Scope } from "../vm/scope.ts";
import { Closure, isGone } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import { Sym, type Text, type Value } from "../vm/values/value.ts";
import { stillCalls, stillLoads } from "./callers.ts";
import type { Progress } from "./definitions.ts";
import { type Activation, activationsOf, FramePlacer, type Placed, type Spot } from "./frames.ts";
import type { Homes } from "./homes.ts";
import { linesInPlay, moveOf, writerOf } from "./moves.ts";
import type { Renames } from "./renames.ts";
import { endOfMenu, sequels } from "./sequels.ts";
import { loopVariable } from "./variables.ts";

export interface Fitting {
  readonly reader: RecordReader;
  readonly finder: Finder;
  readonly homes: Homes;
  readonly renames: Renames;
  readonly progress: Progress;
  readonly files: LoadedFiles;
}

type Unit = StepFrame | Activation;

/** What lies between a line and the event that it has caused to be sent, if it has done no more yet. */
const MOVING: readonly Continuation[] = [leaveFor, leaveForLabel, jump, makeMove, chooseStorylet];
const REPEATABLE: readonly Continuation[] = [
  ...MOVING,
  ...[
    buffer.heldText,
    buffer.heldChoice,
    buffer.flushAgain,
    settle,
    openMenu,
    putQuestion,
    endPush,
    resumeBelow,
  ],
];
const SENDING: readonly Continuation[] = [...REPEATABLE, buffer.sendGroup, merge, awaitHost];

const isAmong = (kinds: readonly Continuation[]) => (unit: Unit): boolean =>
  !Array.isArray(unit) && kinds.includes(unit.continuation);

export class StackFitter {
  /** Whether a line that the story was at is gone, or is not what it was. */
  isDisturbed = false;
  /** Where the lines of a frame now run, if that is another scope. */
  readonly moved: Map<Scope, Scope> = new Map();
  readonly #thread: SavedThread;
  readonly #fitting: Fitting;
  readonly #placer: FramePlacer;
  readonly #running: ReadonlySet<Scope>;

  constructor(thread: SavedThread, fitting: Fitting) {
    this.#thread = thread;
    this.#fitting = fitting;
    this.#running = new Set(thread.frames.flatMap((frame) => "base" in frame ? frame.base : []));
    this.#placer = new FramePlacer(
      fitting.homes,
      fitting.finder,
      fitting.progress,
      fitting.reader.branch.runtime.library,
    );
  }

  /** Whether the line that wrote a text is still there, in a place that its scope can stand for. */
  exists({ text, scope }: Anchor): boolean {
    const { reader, homes, finder } = this.#fitting;
    const site = reader.sites.get(text);
    if (site === undefined) return true;
    if (site.node === null || [...ancestry(scope)].some((outer) => this.#isGone(outer))) {
      return false;
    }
    const line = writerOf(text, reader);
    if (line !== null && moveOf(line, finder) !== "none") return false;
    const wasWrittenThere = [...outward(scope)].some((outer) =>
      homes.scopes.get(outer)?.block?.line === site.line!.owner
    );
    return !wasWrittenThere ||
      homes.find(rowOf(site.node)!.block, scope, site.line!.mark.isUnique) !== null;
  }

  /** Whether a call or an option on the way to a line, which has ended since, is no longer made. */
  #isGone(scope: Scope): boolean {
    const { homes, finder } = this.#fitting;
    const { call = null, block = null } = homes.scopes.get(scope) ?? {};
    if (call !== null && (finder.find(call) === null || moveOf(call, finder) !== "none")) {
      return true;
    }
    return block?.line?.mark.kind === KINDS.option && block.node === null &&
      !this.#running.has(scope);
  }

  /** Null if the place is gone. */
  fit(): Placed[] | null {
    const { frames, stop, buffer: { lastText, lastScope }, name } = this.#thread;
    const { reader, finder } = this.#fitting;
    const lines = linesInPlay(this.#thread, reader);
    if (lines.some((line) => moveOf(line, finder) === "other")) return null;
    const placed: Placed[] = [];
    let segment: Unit[] = [];
    for (const unit of activationsOf(frames, this.#fitting.homes)) {
      const option = Array.isArray(unit) ? undefined : optionAt(unit);
      if (option === undefined) {
        segment.push(unit);
        continue;
      }
      const { continuation, args } = unit as StepFrame;
      const options = continuation === buffer.takeChoice
        ? (args[0] as buffer.Menu).choices
        : [option];
      const anchor = options.findLast((one) => this.exists(one));
      const below = anchor && this.#segment(segment, anchor);
      if (!below) return null;
      placed.push(...below, ...this.#sequels(anchor), unit as StepFrame);
      segment = [];
    }
    const isSent = stop?.type === "text" || stop?.type === "return";
    const anchor = isSent && lastText !== null && lastScope !== null
      ? { text: lastText, scope: lastScope }
      : null;
    const top = this.#segment(segment, anchor);
    if (top === null) return null;
    const isOver = isSent && !frames.some((frame) => "code" in frame);
    const more = isOver ? this.#sequels(anchor, name === "") : [];
    const start = more.length > 0 && frames.length === 0
      ? [{ continuation: endScript, args: [] }]
      : [];
    return [...placed, ...top, ...start, ...more];
  }

  #sequels(anchor: Anchor | null, isAtEnd = false): Placed[] {
    const { homes, finder, progress, files } = this.#fitting;
    const row = anchor?.text.site ? rowOf(anchor.text.site.node) : null;
    const isFinal = isAtEnd ||
      (anchor !== null && this.#thread.name === "" &&
        !this.#thread.frames.some((frame) => "code" in frame));
    return sequels(
      { row, scope: anchor?.scope ?? null, entry: isFinal ? files.latest[0]?.scope : undefined },
      homes,
      finder,
      progress,
    );
  }

  /** The frames up to one event. Those from the last that leads to `anchor` on may be cut short. */
  #segment(units: readonly Unit[], anchor: Anchor | null): Placed[] | null {
    const around = anchor && ancestry(anchor.scope);
    const firstLoose = around === null
      ? Infinity
      : units.findLastIndex((unit) =>
        Array.isArray(unit) && unit.some(({ base }) => around.has(base))
      );
    const parts: Placed[][] = [];
    for (const [index, unit] of units.entries()) {
      const rest = units.slice(index + 1, index + 2 + SENDING.length);
      const isTrigger = index >= firstLoose && Array.isArray(unit) && rest.every(isAmong(SENDING));
      const kept = Array.isArray(unit)
        ? this.#activation(unit, units[index - 1], units[index + 1])
        : this.#step(unit);
      const spot = Array.isArray(unit) && index >= firstLoose
        ? this.#otherSpot(unit, kept === null, isTrigger ? rest : null, anchor!)
        : null;
      if (kept !== null && spot === null) {
        parts.push(kept);
        continue;
      }
      const cut = index < firstLoose ? null : this.#cut(units, index, spot, firstLoose);
      if (cut === null && kept !== null) {
        parts.push(kept);
        continue;
      }
      this.isDisturbed = true;
      return cut && [...parts.slice(0, cut.index).flat(), ...cut.frames];
    }
    return parts.flat();
  }

  /** Leaves out all above an activation: that of `failed`, or the one before it, whose line starts again. */
  #cut(
    units: readonly Unit[],
    failed: number,
    spot: Spot | null,
    firstLoose: number,
  ): { index: number; frames: Placed[] } | null {
    let index = failed;
    let frames = spot && this.#placer.framesFor(units[index] as Activation, spot);
    while (frames === null && --index >= Math.max(firstLoose, 0)) {
      const unit = units[index];
      const restart = Array.isArray(unit) && unit.at(-1)!.line !== null
        ? this.#placer.spotOf(unit.at(-1)!)
        : null;
      frames = restart &&
        this.#placer.framesFor(unit as Activation, { scope: restart.scope, done: restart.done });
    }
    // The persistent data says that those scenes have been entered.
    const entersScene = units.slice(index + 1).some(isAmong([endStage, endPerformance]));
    return frames === null || entersScene ? null : { index, frames };
  }

  /** Where an activation goes on, if not at its own line. `above` is given if that only sent the event. */
  #otherSpot(
    activation: Activation,
    isLost: boolean,
    above: readonly Unit[] | null,
    anchor: Anchor,
  ): Spot | null {
    const { finder, homes } = this.#fitting;
    const { line, base } = activation.at(-1)!;
    const row = line && finder.find(line);
    const isHeld = (unit: Unit): boolean =>
      isAmong([buffer.heldText])(unit) &&
      !this.#thread.steady.includes((unit as StepFrame).args[0] as Text);
    const canRepeat = above !== null && above.every(isAmong(REPEATABLE)) && !above.some(isHeld);
    if (!isLost && !canRepeat) return null;
    const trigger = (isLost ? activation : activation.slice(-1)).findLast(({ isAfterMenu }) =>
      isAfterMenu
    );
    const written = anchor.text.site && rowOf(anchor.text.site.node);
    if (trigger && written) {
      const now = finder.find(trigger.line!);
      const base = homes.wrapperOf(written, anchor.scope) ?? trigger.base;
      const option = written.within(homes.blockOf(base)) ??
        written.within(now?.block ?? null) ?? written;
      const end = endOfMenu(option, trigger.line!.mark, now);
      const isNext = row?.within(end.block)?.index === end.index + 1;
      if (isLost || !isNext) return this.#placer.beside(end, anchor.scope, 1);
    }
    if (isLost) {
      const spot = (row && this.#placer.beside(row, base, 0)) ?? this.#placer.gapOf(activation);
      // A call may have been replaced by its function's lines, which the player has had.
      const inlined = spot && written?.within(homes.blockOf(spot.scope));
      return inlined && inlined.index >= spot.done && line !== null
        ? this.#placer.beside(endOfMenu(inlined, line.mark, row), spot.scope, 1)
        : spot;
    }
    return row && !finder.isUnchanged(line!) && above!.some(isAmong(MOVING))
      ? this.#placer.beside(row, base, 0)
      : null;
  }

  #activation(
    activation: Activation,
    below: Unit | undefined,
    above: Unit | undefined,
  ): Placed[] | null {
    const [outermost] = activation;
    const innermost = activation.at(-1)!;
    this.#placer.noteCall(Array.isArray(below) ? below.at(-1) : undefined, outermost);
    if (innermost.line === null && innermost.code?.isBlock !== true) {
      const frame = this.#placer.expression(innermost);
      return frame && [frame];
    }
    const callee = Array.isArray(above)
      ? above[0].closure?.template.name
      : above?.continuation === endLoad
      ? "load"
      : null;
    const spot = this.#placer.spotOf(innermost, callee ?? null);
    if (spot === null || this.#leadsElsewhere(innermost.line, above)) return null;
    if (
      innermost.line !== null && !this.#fitting.finder.isUnchanged(innermost.line) &&
      innermost === this.#thread.frames.findLast((frame) => "code" in frame)
    ) {
      this.isDisturbed = true;
    }
    if (spot.scope !== innermost.base) this.moved.set(innermost.base, spot.scope);
    const frames = this.#placer.framesFor(activation, spot);
    // A frame that had not begun has its own way of being handed no value.
    return frames && innermost.role === "start" ? frames.slice(0, -1) : frames;
  }

  /** Whether a line has been replaced by one that does not make the call `above` it. */
  #leadsElsewhere(line: SavedLine | null, above: Unit | undefined): boolean {
    const { finder, files } = this.#fitting;
    if (line === null || above === undefined || finder.isUnchanged(line)) return false;
    const row = finder.find(line)!;
    if (Array.isArray(above)) {
      const name = above[0].closure?.template.name;
      return !!name && !stillCalls(row, line.mark, name);
    }
    const file = endsFile(above.continuation) ? files.of(above.args[0] as Scope) : undefined;
    return file !== undefined && !stillLoads(row, line.mark, file.block.source.name);
  }

  #step(step: StepFrame): Placed[] | null {
    const { continuation, args } = step;
    if (args.some((item) => isGone(item instanceof Script ? item.value : item as Value))) {
      return null;
    }
    const [first, second] = args;
    if (continuation === nextItem && second instanceof Closure) {
      const name = loopVariable(second.scope) ?? (first as Sym).name;
      return [{ continuation, args: args.with(0, new Sym(name)) }];
    }
    const at = continuation === leaveFor || continuation === leaveForLabel
      ? 0
      : continuation === makeMove && /^(switch|push)$/.test(String(first))
      ? 1
      : -1;
    if (at < 0) return [step];
    const visit = args[at] as Value[];
    return [{
      continuation,
      args: args.with(at, visit.with(0, this.#fitting.renames.name(String(visit[0])))),
    }];
  }
}
