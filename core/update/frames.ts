/** Putting the frames of one section where its lines are now. */
import { definitionsOn } from "../place/definitions.ts";
import type { Node } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { Library } from "../vm/runtime.ts";
import type { Finder } from "../place/finder.ts";
import { KINDS, verbOf } from "../place/kinds.ts";
import { nodeOnPath } from "../place/nodes.ts";
import { type Row, rowOf, rowsOf } from "../place/rows.ts";
import { codeOf } from "../snapshot/aside.ts";
import { isStep, type PlacedFrame } from "../snapshot/install.ts";
import { begin } from "../snapshot/late.ts";
import { afterLine, libraryNamesAt, offsetsOf, standingAt } from "../snapshot/positions.ts";
import type { SavedFrame, StepFrame } from "../snapshot/read.ts";
import { outward, type Scope } from "../vm/scope.ts";
import type { Progress } from "./definitions.ts";
import type { Homes } from "./homes.ts";
import { nextAfter } from "./wrappers.ts";

export type Placed = StepFrame | PlacedFrame;

/** A block that runs, and the conditions and tags that run inside it, outermost first. */
export type Activation = SavedFrame[];

/** Where an activation goes on: in the block of `scope`, with `done` of its lines over. */
export interface Spot {
  readonly scope: Scope;
  readonly done: number;
  /** If the next line is under way. */
  readonly waiting?: Pick<PlacedFrame, "at" | "next" | "scope" | "operands">;
}

export function activationsOf(
  frames: readonly (StepFrame | SavedFrame)[],
  homes: Homes,
): (StepFrame | Activation)[] {
  const units: (StepFrame | Activation)[] = [];
  for (const frame of frames) {
    const last = units.at(-1);
    if (isStep(frame)) units.push(frame);
    else if (Array.isArray(last) && isBranchOf(frame, last.at(-1)!, homes)) last.push(frame);
    else units.push([frame]);
  }
  return units;
}

function isBranchOf(frame: SavedFrame, outer: SavedFrame, homes: Homes): boolean {
  const holder = homes.scopes.get(frame.base)?.block?.line;
  return outer.isLast && holder === outer.line && holder?.mark.kind === KINDS.branch &&
    (frame.line !== null || frame.role === "start");
}

export class FramePlacer {
  readonly #homes: Homes;
  readonly #finder: Finder;
  readonly #progress: Progress;
  readonly #library: Library;

  constructor(homes: Homes, finder: Finder, progress: Progress, library: Library) {
    this.#library = library;
    this.#homes = homes;
    this.#finder = finder;
    this.#progress = progress;
  }

  #indexOf(row: Row, scope: Scope): number {
    return rowsOf(row.source).in(this.#homes.blockOf(scope)!).indexOf(row);
  }

  /** Before `row`, or with `past`, after it. */
  beside(row: Row, near: Scope, past: 0 | 1, isSure = false): Spot | null {
    const scope = this.#homes.find(row.block, near, isSure);
    const index = scope === null ? -1 : this.#indexOf(row, scope);
    return index < 0 ? null : { scope: scope!, done: index + past };
  }

  /**
   * A line that was only a call may now define something with its result, as `load(…)!import[…]`
   * does. What comes before the call on that line must be nothing but names of the library.
   */
  #awaiting(callee: string, row: Row, { scope, done }: Spot): Spot["waiting"] {
    const calls: Node[] = [];
    walk(row.line.code, (node) => void (verbOf(node) === callee && calls.push(node)));
    const code = codeOf(this.#homes.blockOf(scope)!);
    const offsets = calls.length === 1 ? offsetsOf(code, done, "value", calls[0]) : null;
    const standing = offsets && standingAt(code, offsets);
    const names = standing?.opened === "" ? libraryNamesAt(code, done, standing.operands) : null;
    return names
      ? {
        ...offsets!,
        scope,
        operands: names.map(({ slot }) => this.#library.values[slot] ?? null),
      }
      : undefined;
  }

  /** The line that a block was at, if that is still there and can go on. It waits for `callee`. */
  spotOf(frame: SavedFrame, callee: string | null = null): Spot | null {
    const { line, base, role, isLast, node, opened, operands } = frame;
    if (line === null) return this.#homes.blockOf(base) && { scope: base, done: 0 };
    const row = this.#finder.find(line);
    const spot = row && this.beside(row, base, role === "end" ? 1 : 0, line.mark.isUnique);
    if (spot === null || role === "end") return spot;
    const code = codeOf(this.#homes.blockOf(spot.scope)!);
    if (isLast && definitionsOn(row!.line).length > 0) {
      const waiting = callee === null ? undefined : this.#awaiting(callee, row!, spot);
      return waiting ? { ...spot, waiting } : null;
    }
    if (isLast) {
      return {
        ...spot,
        waiting: { ...afterLine(code, spot.done), scope: spot.scope, operands: [] },
      };
    }
    const offsets = node?.name &&
      offsetsOf(code, spot.done, role, nodeOnPath(row!.line, node.name));
    const standing = offsets && standingAt(code, offsets);
    if (!standing || standing.opened !== opened || standing.operands !== operands.length) {
      return null;
    }
    const top = [...outward(frame.scope)].at(opened.length - 1)!;
    if (opened !== "") top.parent = spot.scope;
    return {
      ...spot,
      waiting: { ...offsets!, scope: opened === "" ? spot.scope : frame.scope, operands },
    };
  }

  /** Where a line that is gone would be. */
  gapOf(activation: Activation): Spot | null {
    const { line } = activation.at(-1)!;
    const before = line === null ? undefined : this.#finder.predecessor(line);
    if (before === undefined) return null;
    for (const { base } of activation.toReversed()) {
      const block = this.#homes.blockOf(base);
      if (block === null) continue;
      const row = before?.within(block);
      if (row) return this.beside(row, base, 1);
      const isAbove = before === null ||
        (before.source === block.source && before.line.start < block.lines[0]?.start);
      if (isAbove) return { scope: base, done: 0 };
    }
    return null;
  }

  /** The frames from the activation's own block down to `spot`. Null if that lies outside it. */
  framesFor([outermost]: Activation, spot: Spot): Placed[] | null {
    const frames: Placed[] = [];
    const reach = new Map<Scope, number>();
    let holder: Row | null = null;
    for (const scope of outward(spot.scope)) {
      const block = this.#homes.blockOf(scope);
      if (block === null) continue;
      if (holder !== null && holder.within(block) !== holder) return null;
      const code = codeOf(block);
      const done: number = holder === null
        ? spot.done
        : this.#indexOf(holder, scope) + nextAfter(holder) - holder.index - 1;
      const position = holder === null
        ? spot.waiting ?? afterLine(code, done - 1)
        : afterLine(code, done);
      const { closure, args, isCall } = scope === outermost.base
        ? outermost
        : { closure: null, args: null, isCall: false };
      if (position.next === 0) frames.push({ continuation: begin, args: [] });
      frames.push({ code, scope, operands: [], closure, args, isCall, ...position });
      // An `else` after the condition that the player is in must not run.
      if (holder?.kind === "branch" && verbOf(holder.line.code) !== "_#_") scope.status = true;
      reach.set(scope, holder === null ? done : this.#indexOf(holder, scope));
      if (scope === outermost.base) {
        reach.forEach((lines, running) => this.#progress.reach.set(running, lines));
        return frames.reverse();
      }
      holder = rowOf(block);
      if (holder === null || (holder.kind !== "branch" && !this.#homes.added.has(scope))) {
        return null;
      }
    }
    return null;
  }

  /** For code that is no block, such as a function on one line. */
  expression(frame: SavedFrame): PlacedFrame | null {
    const { code, role, node, isLast, opened, operands, base } = frame;
    if (code === null) return null;
    if (role === "start") return { ...frame, code, at: 0, next: 0 };
    const row = node?.line && this.#finder.find(node.line);
    const offsets = row && node.name && offsetsOf(code, 0, role, nodeOnPath(row.line, node.name));
    const standing = offsets && standingAt(code, offsets);
    if (standing && standing.opened === opened && standing.operands === operands.length) {
      return { ...frame, code, ...offsets };
    }
    return isLast ? { ...frame, code, scope: base, ...afterLine(code, 0) } : null;
  }

  /** Notes which call each function runs for, since a parameter that is new takes its value from there. */
  noteCall(caller: SavedFrame | undefined, callee: SavedFrame): void {
    const row = caller?.node?.line && this.#finder.find(caller.node.line);
    const call = row && caller.node!.name && nodeOnPath(row.line, caller.node!.name);
    if (call && call.kind === "call" && callee.closure !== null) {
      this.#progress.calls.set(callee.base, { call, caller: caller.scope });
    }
  }
}
