/** All that is known of a story before any of it is written. */
import { knotOf } from "../../../library/modules/scene/visits.ts";
import { Effects, givesValue } from "./effects.ts";
import { Kinds } from "./kinds.ts";
import { cutIntoLines, writersIn } from "./lines.ts";
import {
  allIn,
  type Expression,
  type Flow,
  flowOf,
  type InkStory,
  isTarget,
  type Label,
  type Node,
  type NodeOf,
  operandsOf,
  type Part,
  stepsIn,
  type Target,
} from "./model.ts";
import { Paths } from "./paths.ts";
import { addWaysBack, loosenMenus, moveOutBodies } from "./rearrange.ts";
import { Waiting } from "./waiting.ts";

export class Analysis {
  readonly story: InkStory;
  readonly effects: Effects;
  readonly kinds: Kinds;
  readonly paths: Paths;
  readonly waiting: Waiting;
  /** The moves that may lead to each label. */
  readonly jumps = new Map<Label, NodeOf<"move">[]>();
  /** The label after each tunnel that a held option may have to come back through. */
  readonly waysBack: ReadonlyMap<Node, Label>;
  /** The labels at which a scene may be entered afresh, without its variables. */
  readonly doors = new Set<Label>();
  /** The functions that only write, and are used inside a line. They give their `words`. */
  readonly wordy: ReadonlySet<Flow>;
  /** The calls that are a line of their own, so that nothing reads their result. */
  readonly commands: ReadonlySet<Expression>;
  /** The counts of which more is asked than whether they are 0. */
  readonly numbered = new Set<Target>();
  /** Whether `visits` would differ from ink's count for a scene that the story asks about. */
  readonly countsAsInk: boolean;

  constructor(story: InkStory) {
    this.story = story;
    const effects = this.effects = new Effects(story);
    for (const flow of story.flows) flow.body = cutIntoLines(flow, effects);
    this.kinds = new Kinds(story, effects);
    const { flows } = story;
    const paths = new Paths(flows, effects);
    const waiting = new Waiting(flows, paths, effects);
    this.waysBack = addWaysBack(flows, paths, waiting);
    const isLoosened = flows.filter((flow) => loosenMenus(flow, waiting, effects)).length > 0;
    const entered = new Set(
      flows.flatMap(({ body }) => stepsIn(body)).filter((step) => step.kind === "move")
        .flatMap((move) => this.#targetsOf(move, paths)).filter((target) => target.is === "label"),
    );
    const isMoved = flows.filter((flow) => moveOutBodies(flow, entered, effects)).length > 0;
    const isChanged = isLoosened || isMoved || this.waysBack.size > 0;
    this.paths = isChanged ? new Paths(flows, effects) : paths;
    this.waiting = isChanged ? new Waiting(flows, this.paths, effects) : waiting;
    for (const flow of flows) this.#noteJumps(flow);
    this.commands = new Set(
      this.paths.steps.flatMap((step) => step.kind === "do" ? step.value : []),
    );
    this.wordy = this.#findWordy();
    this.#noteNumbers();
    this.countsAsInk = story.flows.some((flow) => this.#miscountsFrom(flow));
  }

  #miscountsFrom(from: Flow): boolean {
    const counted = [...this.effects.counted].filter((target) => target.is === "knot") as Flow[];
    return stepsIn(from.body).filter((step) => step.kind === "move").some((move) =>
      this.paths.targetsOf(move).some((target) => {
        const to = flowOf(target);
        if (target.is === "label" && !this.doors.has(target)) return false;
        const isInside = from === to || (knotOf(from.name) === to.name && from.is === "knot");
        if (isInside) return this.numbered.has(to);
        return knotOf(from.name) !== knotOf(to.name) &&
          counted.some((knot) => knot !== to && knot.name === knotOf(to.name));
      })
    );
  }

  #targetsOf(move: NodeOf<"move">, paths: Paths): Target[] {
    const wayBack = this.waysBack.get(move);
    return [...paths.targetsOf(move), ...wayBack ? [wayBack] : []];
  }

  #noteJumps(flow: Flow): void {
    for (const move of stepsIn(flow.body).filter((step) => step.kind === "move")) {
      for (
        const label of this.#targetsOf(move, this.paths).filter(({ is }) =>
          is === "label"
        ) as Label[]
      ) {
        this.jumps.set(label, [...this.jumps.get(label) ?? [], move]);
        const isOwn = move.how === "divert" && label.flow === flow && isTarget(move.to);
        if (!isOwn && label !== this.waysBack.get(move)) this.doors.add(label);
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
}
