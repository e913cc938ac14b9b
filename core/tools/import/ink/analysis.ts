/** All that is known of a story before any of it is written. */
import type { Report } from "../report.ts";
import { Effects, givesValue } from "./effects.ts";
import { Kinds } from "./kinds.ts";
import { cutIntoLines, writersIn } from "./lines.ts";
import {
  allIn,
  blocksOf,
  type Flow,
  flowOf,
  type InkStory,
  isTarget,
  jumpTo,
  type Label,
  leaves,
  type Node,
  type NodeOf,
  operandsOf,
  optionsBefore,
  type Part,
  stepsIn,
  type Target,
} from "./model.ts";
import { Paths } from "./paths.ts";
import * as problems from "./problems.ts";
import { THREAD, Waiting } from "./waiting.ts";

export class Analysis {
  readonly story: InkStory;
  readonly effects: Effects;
  readonly kinds: Kinds;
  readonly paths: Paths;
  readonly waiting: Waiting;
  /** The moves that may lead to each label. */
  readonly jumps = new Map<Label, NodeOf<"move">[]>();
  /** The labels at which a scene may be entered afresh, without its variables. */
  readonly doors = new Set<Label>();
  /** The functions that only write, and are used inside a line. They give their `words`. */
  readonly wordy: ReadonlySet<Flow>;
  /** The counts of which more is asked than whether they are 0. */
  readonly numbered = new Set<Target>();
  /** Whether anything is entered or called through a variable. */
  readonly hasIndirection: boolean;
  /** Whether `visits` would differ from ink's count for a scene that the story asks about. */
  readonly countsAsInk: boolean;

  constructor(story: InkStory, report: Report) {
    this.story = story;
    const effects = this.effects = new Effects(story);
    for (const flow of story.flows) flow.body = cutIntoLines(flow.body, effects);
    this.kinds = new Kinds(story, effects);
    this.paths = new Paths(story.flows, effects);
    this.waiting = new Waiting(story.flows, this.paths, effects);
    if (story.flows.filter((flow) => this.#loosen(flow, flow)).length > 0) {
      this.paths = new Paths(story.flows, effects);
      this.waiting = new Waiting(story.flows, this.paths, effects);
    }
    for (const flow of story.flows) this.#noteJumps(flow);
    this.wordy = this.#findWordy();
    this.#noteNumbers();
    this.#warnOfMenusInThreads(report);
    this.hasIndirection = allIn(story.flows.flatMap(({ body }) => body)).some((part) =>
      (part.kind === "move" && !isTarget(part.to)) ||
      (part.kind === "call" && !isTarget(part.callee))
    );
    this.countsAsInk = story.flows.some((flow) => this.#miscountsFrom(flow));
  }

  #miscountsFrom(from: Flow): boolean {
    const knotOf = ({ name }: Flow): string => name.split(".")[0];
    const counted = [...this.effects.counted].filter((target) => target.is === "knot") as Flow[];
    return stepsIn(from.body).filter((step) => step.kind === "move").some((move) =>
      this.paths.targetsOf(move).some((target) => {
        const to = flowOf(target);
        if (target.is === "label" && !this.doors.has(target)) return false;
        const isInside = from === to || (knotOf(from) === to.name && from.is === "knot");
        if (isInside) return this.numbered.has(to);
        return knotOf(from) !== knotOf(to) &&
          counted.some((knot) => knot !== to && knot.name === knotOf(to));
      })
    );
  }

  /** An option that may be held is not picked at its own menu, so it has to say where it leads. */
  #loosen(holder: { body: Node[] }, flow: Flow): boolean {
    const inner = holder.body.flatMap(blocksOf).filter((each) => this.#loosen(each, flow));
    let isChanged = inner.length > 0;
    const block = holder.body;
    for (let at = block.length - 1; at >= 0; at--) {
      const { kind, place } = block[at];
      const options = kind === "menu" ? optionsBefore(block, at) : [];
      const isBroken = options.some((option, index) =>
        block[at - options.length + index] !== option
      );
      if (kind !== "menu" || !(isBroken || this.waiting.at(block[at]) & THREAD)) continue;
      const next = block[at + 1];
      const label: Label = next?.kind === "label" ? next.label : { is: "label", name: "", flow };
      const isExit = next !== undefined && ["done", "end", "back"].includes(next.kind);
      const open = options.filter(({ body }) => !leaves(body));
      for (const { body } of open) {
        body.push(isExit ? { ...next } : jumpTo(label, body.at(-1)!.place));
      }
      const gather: Node[] = open.length > 0 && !isExit && next?.kind !== "label"
        ? [{ kind: "label", label, place }]
        : [];
      block.splice(at, isExit ? 2 : 1, { kind: "done", place }, ...gather);
      isChanged = true;
    }
    return isChanged;
  }

  #noteJumps(flow: Flow): void {
    for (const move of stepsIn(flow.body).filter((step) => step.kind === "move")) {
      for (const label of this.paths.targetsOf(move).filter((target) => target.is === "label")) {
        this.jumps.set(label, [...this.jumps.get(label) ?? [], move]);
        if (move.how !== "divert" || flowOf(label) !== flow || !isTarget(move.to)) {
          this.doors.add(label);
        }
      }
    }
  }

  #findWordy(): Set<Flow> {
    const { effects, story: { flows } } = this;
    const [inline, computed] = [new Set<Flow>(), new Set<Flow>()];
    for (const part of allIn(flows.flatMap(({ body }) => body))) {
      if (part.kind === "call" || !("place" in part) || part.kind === "operation") continue;
      const direct = part.kind === "print" || part.kind === "do" ? part.value : undefined;
      if (part.kind === "print" && direct?.kind === "call" && effects.writes(direct)) {
        for (const callee of effects.calleesOf(direct)) inline.add(callee);
      }
      for (const call of writersIn(part, effects)) {
        if (call === direct || call.kind !== "call") continue;
        for (const callee of effects.calleesOf(call)) computed.add(callee);
      }
    }
    const hasTags = (step: Node): boolean => step.kind === "line" && step.tags.length > 0;
    return new Set(
      [...inline].filter((flow) =>
        flow.is === "function" && !computed.has(flow) && !givesValue(flow) &&
        !effects.addresses.has(flow) && !stepsIn(flow.body).some(hasTags)
      ),
    );
  }

  #noteNumbers(): void {
    const parts = allIn(this.story.flows.flatMap(({ body }) => body));
    const isTest = (part: Part): boolean =>
      part.kind === "option" || (part.kind === "condition" && !part.subject) ||
      (part.kind === "operation" && ["&&", "||", "!"].includes(part.name));
    const tested = new Set(parts.filter(isTest).flatMap(operandsOf));
    for (const part of parts) {
      const isNumber = part.kind === "address" || (part.kind === "count" && !tested.has(part));
      if (isNumber && this.effects.counted.has(part.target)) this.numbered.add(part.target);
    }
    for (const target of this.effects.addresses) {
      if (this.effects.counted.has(target)) this.numbered.add(target);
    }
  }

  #warnOfMenusInThreads(report: Report): void {
    const { paths, waiting } = this;
    for (const step of paths.steps) {
      if (step.kind !== "move" || step.how !== "tunnel" || !(waiting.at(step) & THREAD)) continue;
      const entries = paths.targetsOf(step).map((target) => paths.entryOf(target));
      const inside = paths.reach(entries, (_, way) => way !== "pick" && way !== "return");
      if ([...inside].some(({ kind }) => kind === "option")) {
        report.warn(step.place, problems.MENU_IN_THREADED_TUNNEL);
      }
    }
  }
}
