/** Which statement can follow which, across diverts, tunnels and threads. */
import type { Effects } from "./effects.ts";
import {
  type Flow,
  isFunction,
  isTarget,
  type Label,
  type Move,
  type Node,
  type NodeOf,
  optionsBefore,
  takesOne,
  type Target,
} from "./model.ts";

/**
 * `pick` leads from an option into its body. `call` passes over a tunnel or a thread, which
 * `enter` or `spawn` goes into and `return` comes out of.
 */
export type Way = "next" | "pick" | "call" | "enter" | "spawn" | "return";

export type Edge = readonly [to: Node, way: Way];

export class Paths {
  readonly steps: Node[] = [];
  /** The last statements of functions. */
  readonly exits = new Set<Node>();
  readonly #edges = new Map<Node, Edge[]>();
  readonly #labels = new Map<Label, Node>();
  readonly #effects: Effects;
  #sources: Map<Node, Edge[]> | undefined;
  #components: Map<Node, Node> | undefined;

  constructor(flows: readonly Flow[], effects: Effects) {
    this.#effects = effects;
    for (const { body } of flows) this.#linkBlock(body, undefined);
    const moves = this.steps.filter((step) => step.kind === "move");
    for (const move of moves) {
      const way = move.how === "tunnel" ? "enter" : move.how === "thread" ? "spawn" : "next";
      for (const target of this.targetsOf(move)) this.#link(move, this.entryOf(target), way);
    }
    this.#linkReturns(moves);
  }

  from(step: Node): readonly Edge[] {
    return this.#edges.get(step) ?? [];
  }

  entryOf(target: Target): Node {
    return target.is === "label" ? this.#labels.get(target)! : target.body[0];
  }

  targetsOf({ to }: Move): Target[] {
    return isTarget(to) ? [to] : [...this.#effects.addresses].filter((one) => !isFunction(one));
  }

  #link(from: Node, to: Node | undefined, way: Way): void {
    if (to === undefined) this.exits.add(from);
    else this.#edges.get(from)!.push([to, way]);
  }

  #linkBlock(block: readonly Node[], after: Node | undefined): void {
    const gathers = new Map<Node, Node | undefined>();
    block.forEach((step, at) => {
      if (step.kind !== "menu") return;
      for (const option of optionsBefore(block, at)) gathers.set(option, block[at + 1] ?? after);
    });
    block.forEach((step, at) => {
      const next = block[at + 1] ?? after;
      this.steps.push(step);
      this.#edges.set(step, []);
      if (step.kind === "label") this.#labels.set(step.label, step);
      if (step.kind === "option") {
        this.#link(step, step.body[0], "pick");
        this.#linkBlock(step.body, gathers.get(step));
      }
      if ("branches" in step) {
        for (const { body } of step.branches) {
          this.#link(step, body[0] ?? next, "next");
          this.#linkBlock(body, next);
        }
        if (!takesOne(step)) this.#link(step, next, "next");
      } else if (step.kind === "move") {
        if (step.how === "tunnel" || step.how === "thread") this.#link(step, next, "call");
      } else if (step.kind === "return") this.exits.add(step);
      else if (!["menu", "back", "end", "done"].includes(step.kind)) this.#link(step, next, "next");
    });
  }

  #linkReturns(moves: readonly NodeOf<"move">[]): void {
    const onwards = moves.filter(({ how }) => how === "onward")
      .flatMap((move) => this.from(move).map(([to]) => to));
    const ends = { tunnel: new Map<Node, Node[]>(), thread: new Map<Node, Node[]>() };
    const endsOf = (how: "tunnel" | "thread", entry: Node): Node[] => {
      const found = this.reach([entry], (step, way) => {
        if (step.kind === "move" && step.how === "onward") return false;
        return way === "next" || way === "call" || (way === "pick" && how === "tunnel") ||
          (way === "spawn" && how === "tunnel");
      }, (step) => step.kind === "move" && step.how === "tunnel" ? onwards : []);
      const kinds = how === "tunnel" ? ["back"] : ["done", "menu"];
      return [...found].filter(({ kind }) => kinds.includes(kind));
    };
    for (const move of moves) {
      const next = this.from(move).find(([, way]) => way === "call")?.[0];
      if (move.how !== "tunnel" && move.how !== "thread") continue;
      for (const entry of this.targetsOf(move).map((target) => this.entryOf(target))) {
        if (!ends[move.how].has(entry)) ends[move.how].set(entry, endsOf(move.how, entry));
        for (const end of ends[move.how].get(entry)!) this.#link(end, next, "return");
      }
    }
  }

  /** All that can be reached from `starts`, by the edges that `follows` allows. */
  reach(
    starts: Iterable<Node>,
    follows: (from: Node, way: Way) => boolean = () => true,
    more: (from: Node) => readonly Node[] = () => [],
  ): Set<Node> {
    const found = new Set(starts);
    for (const step of found) {
      for (const [to, way] of this.from(step)) if (follows(step, way)) found.add(to);
      for (const to of more(step)) found.add(to);
    }
    return found;
  }

  #into(step: Node): readonly Edge[] {
    if (this.#sources === undefined) {
      this.#sources = new Map(this.steps.map((each) => [each, []]));
      for (const from of this.steps) {
        for (const [to, way] of this.from(from)) this.#sources.get(to)!.push([from, way]);
      }
    }
    return this.#sources.get(step)!;
  }

  /** The statements right after which one of `goals` may come, with only what `passes` between. */
  leadingTo(goals: Iterable<Node>, passes: (step: Node, way: Way) => boolean): Set<Node> {
    const [before, reached] = [new Set<Node>(), new Set(goals)];
    for (const step of reached) {
      for (const [from, way] of this.#into(step)) {
        before.add(from);
        if (passes(from, way)) reached.add(from);
      }
    }
    return before;
  }

  /** Whether the story may come back to an option after its body has run. */
  comesBack(option: NodeOf<"option">): boolean {
    this.#components ??= this.#findComponents();
    return this.#components.get(option) === this.#components.get(option.body[0]);
  }

  /** Kosaraju's way, without recursion, as a story's paths are long. */
  #findComponents(): Map<Node, Node> {
    const [seen, finished] = [new Set<Node>(), [] as Node[]];
    for (const start of this.steps) {
      const stack: [Node, number][] = seen.has(start) ? [] : [[start, 0]];
      seen.add(start);
      while (stack.length > 0) {
        const top = stack.at(-1)!;
        const [next] = this.from(top[0])[top[1]++] ?? [];
        if (next === undefined) finished.push(stack.pop()![0]);
        else if (seen.size < seen.add(next).size) stack.push([next, 0]);
      }
    }
    const components = new Map<Node, Node>();
    for (const root of finished.reverse()) {
      const members = components.has(root) ? [] : [root];
      for (const step of members) {
        if (components.has(step)) continue;
        components.set(step, root);
        for (const [from] of this.#into(step)) members.push(from);
      }
    }
    return components;
  }
}
