/**
 * Follows one unit's steps. The tips are the nodes that the story may have passed last, and each
 * new node gets an arrow from them. Options are written long before one is chosen, so their exits
 * are held back until a text, a flush or a call ends the menu.
 */
import type { Drawing, Origin } from "./drawing.ts";
import type { GraphEdge } from "./graph.ts";
import type { Roles } from "./roles.ts";
import type {
  Branch,
  Call,
  Leave,
  Loop,
  Step,
  StopStep,
  Transition,
  Unit,
} from "../outline/steps.ts";

interface Tip extends Origin {
  /** How many conditions were open when it was made: the later ones label its arrows. */
  readonly depth: number;
  /** Whether options were offered from it, so that it goes on only through them. */
  readonly offered?: boolean;
  /** Whether another scene has taken over, so that it is no ending of this one. */
  readonly replaced?: boolean;
}

interface Front {
  readonly tips: readonly Tip[];
  /** The exits of the options of the open menu. */
  readonly held: readonly Tip[];
}

interface Catcher {
  readonly kind: "function" | "loop" | "menu";
  readonly exits: Tip[];
  readonly head?: number;
}

/** What the flows of all units note for one another. */
export interface Shared {
  readonly drawing: Drawing;
  readonly roles: Roles;
  readonly scenes: ReadonlyMap<string, Unit>;
  readonly checkpoints: Map<Unit, Map<string, number>>;
  readonly transitions: { from: Unit; to: Unit; how: string }[];
  readonly pops: { from: Unit; origins: Origin[] }[];
  /** Where `end story` is reached from. */
  readonly endings: Origin[];
}

const NOWHERE: Front = { tips: [], held: [] };

function joined(a: Front, b: Front): Front {
  const distinct = (tips: Tip[]): Tip[] => {
    const seen = new Map<Origin["at"], Set<string>>();
    return tips.filter(({ at, label, depth, offered, replaced }) => {
      const kinds = seen.get(at) ?? seen.set(at, new Set()).get(at)!;
      return kinds.size < kinds.add(`${depth} ${offered} ${replaced} ${label}`).size;
    });
  };
  return { tips: distinct([...a.tips, ...b.tips]), held: distinct([...a.held, ...b.held]) };
}

function closed({ tips, held }: Front): Front {
  return { tips: [...tips.filter(({ offered }) => !offered), ...held], held: [] };
}

export class Flow {
  readonly #shared: Shared;
  readonly #drawing: Drawing;
  readonly #unit: Unit;
  readonly #home: number;
  /** The node that the lines being read belong to. */
  #owner: number;
  readonly #conditions: (string | undefined)[] = [];
  readonly #catchers: Catcher[] = [];

  constructor(unit: Unit, shared: Shared) {
    this.#shared = shared;
    this.#drawing = shared.drawing;
    this.#unit = unit;
    this.#owner = this.#home = shared.drawing.unitNodes.get(unit)!;
  }

  exits(): readonly Origin[] {
    return this.#function(this.#unit.steps, this.#from(this.#home)).tips
      .filter(({ replaced }) => !replaced);
  }

  #from(at: Origin["at"]): Front {
    return { tips: [{ at, depth: this.#conditions.length }], held: [] };
  }

  #origins(tips: readonly Tip[], extra?: string): Origin[] {
    return tips.map(({ at, label, depth }) => {
      const labels = [label, ...this.#conditions.slice(depth), extra].filter(Boolean);
      return { at, label: labels.join(", ") || undefined };
    });
  }

  #link(
    { tips }: Front,
    to: number | (() => number | undefined),
    label?: string,
    kind?: GraphEdge["kind"],
  ): void {
    for (const origin of this.#origins(tips, label)) this.#drawing.arrow(origin, to, kind);
  }

  #catching(catcher: Omit<Catcher, "exits">, follow: () => Front): [Front, Front] {
    const exits: Tip[] = [];
    this.#catchers.push({ ...catcher, exits });
    const front = follow();
    this.#catchers.pop();
    const depth = this.#conditions.length;
    return [front, { tips: exits.map((tip) => ({ ...tip, depth })), held: [] }];
  }

  #function(steps: readonly Step[], front: Front): Front {
    return closed(joined(...this.#catching({ kind: "function" }, () => this.#steps(steps, front))));
  }

  #steps(steps: readonly Step[], start: Front): Front {
    let front = start;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (step.kind === "branch" && step.how === "if") {
        const chain = conditionChain(steps, index);
        front = this.#chain(chain, front);
        index += chain.length - 1;
      } else if (step.kind === "call" && step.how === "passed") {
        const group = runOf(steps, index, (next) => next.kind === "call" && next.how === "passed");
        const before = front;
        front = (group as Call[]).map((call) => this.#call(call, before)).reduce(joined);
        index += group.length - 1;
      } else front = this.#step(step, front);
    }
    return front;
  }

  #step(step: Step, front: Front): Front {
    const owner = this.#drawing.nodes[this.#owner];
    switch (step.kind) {
      case "line":
        owner.lines.push({ file: step.file, line: step.line });
        return front;
      case "text":
        owner.opening ??= step.text;
        return closed(front);
      case "option":
        return this.#option(step, front);
      case "checkpoint":
        return this.#checkpoint(step, closed(front));
      case "call":
        return this.#call(step, front);
      case "transition":
        return this.#transition(step, closed(front));
      case "leave":
        return this.#leave(step.how, front);
      case "loop":
        return this.#loop(step, front);
      case "branch":
        if (step.how === "fallback") return this.#fallback(step, front);
        if (step.how !== "aside") return joined(this.#branch(step, front), front);
        this.#branch(step, this.#from(this.#home));
        return front;
    }
  }

  #branch({ how, label, body }: Pick<Branch, "how" | "label" | "body">, front: Front): Front {
    const depth = this.#conditions.push(label) - 1;
    const follow = (): Front => this.#steps(body, front);
    const isFunction = how === "function" || how === "aside";
    const { tips, held } = isFunction
      ? joined(...this.#catching({ kind: "function" }, follow))
      : follow();
    this.#conditions.pop();
    const outside = (tip: Tip): Tip => tip.depth > depth ? { ...tip, depth } : tip;
    return { tips: tips.map(outside), held: held.map(outside) };
  }

  /** An `if` with its `else if` and `else`, of which at most one runs. */
  #chain(chain: readonly Step[], start: Front): Front {
    let [skipping, taken] = [start, NOWHERE];
    for (const step of chain) {
      if (step.kind !== "branch" || !["if", "else if", "else"].includes(step.how)) {
        skipping = this.#step(step, skipping);
        continue;
      }
      taken = joined(taken, this.#branch(step, skipping));
      if (step.how === "else") skipping = NOWHERE;
    }
    return joined(taken, skipping);
  }

  #inside(node: number, steps: readonly Step[]): Front {
    const outer = this.#owner;
    this.#owner = node;
    const front = this.#function(steps, this.#from(node));
    this.#owner = outer;
    return front;
  }

  #offer({ tips, held }: Front, exits: Front, isCertain: boolean): Front {
    const offered = tips.map((tip) => ({ ...tip, offered: true }));
    const next = { tips: offered, held: [...held, ...exits.tips] };
    return isCertain ? next : joined(next, { tips, held: [] });
  }

  #option({ label, position, body, once }: StopStep, front: Front): Front {
    const node = this.#drawing.node("option", label, position, this.#home);
    this.#link(front, node, once ? "once" : undefined);
    // Outside a repeating menu, writers see to it that some option is left.
    const mayRunOut = once && this.#catchers.at(-1)?.kind === "menu";
    return this.#offer(front, this.#inside(node, body), !mayRunOut);
  }

  #checkpoint({ label, position, body }: StopStep, front: Front): Front {
    const node = this.#drawing.node("checkpoint", label, position, this.#home);
    const { checkpoints } = this.#shared;
    const known = checkpoints.get(this.#unit) ?? new Map<string, number>();
    checkpoints.set(this.#unit, known.has(label) ? known : known.set(label, node));
    this.#link(front, node);
    return joined(this.#from(node), this.#inside(node, body));
  }

  #call(call: Call, front: Front): Front {
    const { target, how, anchor, label } = call;
    const { roles, checkpoints } = this.#shared;
    const unit = target();
    const node = unit && this.#drawing.unitNodes.get(unit);
    if (unit === undefined || node === undefined) return front;
    if (how === "mentioned" || !roles.isPlace(unit)) {
      this.#drawing.arrow({ at: this.#owner }, node, "call");
      return roles.speaks(call) ? closed(front) : front;
    }
    if (anchor === undefined && roles.onlyOffers(unit.steps)) {
      this.#link(front, node, label);
      return this.#offer(front, this.#from(unit), true);
    }
    const entry = (): number => (anchor && checkpoints.get(unit)?.get(anchor)) || node;
    this.#link(closed(front), entry, anchor === undefined ? label : `from #${anchor}`);
    return this.#from(unit);
  }

  #transition({ how, scene: name, label }: Transition, front: Front): Front {
    const { scenes, transitions, pops, checkpoints } = this.#shared;
    if (scenes.size === 0) return front;
    const entry = (unit: Unit) => (): number | undefined =>
      checkpoints.get(unit)?.get(label!) ?? this.#drawing.unitNodes.get(unit);
    if (how === "jump to") {
      this.#link(front, entry(this.#unit));
      return NOWHERE;
    }
    const scene = name === undefined ? undefined : scenes.get(name);
    const isForGood = !["switch", "push", "pop"].includes(how);
    if (how === "end story") this.#shared.endings.push(...this.#origins(front.tips));
    else if (how === "pop" || how === "go back") {
      pops.push({ from: this.#unit, origins: this.#origins(front.tips, "pop") });
    } else if (scene !== undefined) {
      this.#link(front, entry(scene), isForGood ? undefined : how, "scene");
      transitions.push({ from: this.#unit, to: scene, how });
    }
    if (how === "push") return front;
    const tips = isForGood ? [] : front.tips.map((tip) => ({ ...tip, replaced: true }));
    return { tips, held: [] };
  }

  #leave(how: Leave, front: Front): Front {
    const catcher = this.#catchers.findLast(({ kind }) =>
      how === "leave menu" ? kind === "menu" : how !== "return" || kind === "function"
    );
    if (catcher === undefined) return front;
    const { tips } = closed(front);
    if (how === "continue" && catcher.head !== undefined) this.#link(closed(front), catcher.head);
    else catcher.exits.push(...this.#origins(tips).map((origin, n) => ({ ...tips[n], ...origin })));
    return NOWHERE;
  }

  /** It runs on the paths along which nothing was offered, and ends the menu around it. */
  #fallback(step: Branch, { tips, held }: Front): Front {
    const unoffered = { tips: tips.map((tip) => ({ ...tip, offered: false })), held: [] };
    const body: Step[] = [...step.body, { kind: "leave", how: "leave menu" }];
    const offered = { tips: tips.filter(({ offered }) => offered), held };
    return joined(offered, this.#branch({ ...step, body }, unoffered));
  }

  #loop({ how, label, position, body }: Loop, start: Front): Front {
    const { roles } = this.#shared;
    const kind = how === "menu" ? "menu" : "loop";
    if (!roles.leadAnywhere(body) || (how !== "menu" && roles.onlyOffers(body))) {
      const follow = (): Front => this.#branch({ how: "maybe", label, body }, start);
      return joined(...this.#catching({ kind }, follow));
    }
    const head = this.#drawing.node("loop", label, position, this.#home);
    this.#link(closed(start), head);
    const [end, left] = this.#catching({ kind, head }, () => this.#steps(body, this.#from(head)));
    // A menu also ends when it has no option left.
    const emptied = how === "menu" ? closed({ ...end, held: [] }) : NOWHERE;
    this.#link(how === "menu" ? { tips: end.held, held: [] } : closed(end), head);
    const done = { tips: [{ at: head, label: "then", depth: this.#conditions.length }], held: [] };
    return joined(left, how === "counted" ? done : emptied);
  }
}

function runOf(steps: readonly Step[], from: number, belongs: (step: Step) => boolean): Step[] {
  let to = from + 1;
  while (to < steps.length && belongs(steps[to])) to++;
  return steps.slice(from, to);
}

/** The `if` at `from` and the steps up to its last `else`, with those of their conditions. */
function conditionChain(steps: readonly Step[], from: number): Step[] {
  const isElse = (step: Step): boolean => step.kind === "branch" && step.how.startsWith("else");
  const run = runOf(
    steps,
    from,
    (step) =>
      step.kind === "branch" ? step.how !== "if" : step.kind === "line" || step.kind === "call",
  );
  return run.slice(0, Math.max(1, run.findLastIndex(isElse) + 1));
}
