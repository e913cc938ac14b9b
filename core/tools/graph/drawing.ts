/** The graph while it is being made. Its arrows are drawn last, when every unit's exits are known. */
import { groupBy } from "../groups.ts";
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { GraphEdge, GraphNode, StoryGraph } from "./graph.ts";
import type { Unit } from "../outline/steps.ts";

/** Where an arrow starts: at a node, or wherever a unit ends. */
export interface Origin {
  readonly at: number | Unit;
  readonly label?: string;
}

export interface DraftNode extends GraphNode {
  opening?: string;
  readonly lines: { file: string; line: number }[];
}

interface Arrow {
  readonly origin: Origin;
  readonly to: () => number | undefined;
  readonly kind: GraphEdge["kind"];
}

/** A unit with more exits than this is shown as ending as a whole. */
const MOST_EXITS = 8;

export class Drawing {
  readonly nodes: DraftNode[] = [];
  readonly unitNodes: Map<Unit, number> = new Map();
  readonly exits: Map<Unit, readonly Origin[]> = new Map();
  readonly #arrows: Arrow[] = [];
  readonly #isCalledOnce: (unit: Unit) => boolean;
  readonly #ending = new Map<Unit, boolean>();

  constructor(isCalledOnce: (unit: Unit) => boolean) {
    this.#isCalledOnce = isCalledOnce;
  }

  node(kind: GraphNode["kind"], label: string, position: Position, within?: number): number {
    return this.nodes.push({ kind, label, position, within, lines: [] }) - 1;
  }

  arrow(origin: Origin, to: number | Arrow["to"], kind: GraphEdge["kind"] = "next"): void {
    this.#arrows.push({ origin, to: typeof to === "number" ? () => to : to, kind });
  }

  finish(): StoryGraph {
    const edges = new Map<string, GraphEdge>();
    for (const arrow of this.#arrows) {
      const to = arrow.to();
      if (to === undefined) continue;
      for (const edge of this.#edgesOf(arrow, to)) {
        const key = `${edge.from} ${edge.to} ${edge.kind}`;
        const { label } = edges.get(key) ?? edge;
        edges.set(key, { ...edge, label: eitherLabel(label, edge.label) });
      }
    }
    return { nodes: this.nodes, edges: this.#withJunctions([...edges.values()]) };
  }

  #edgesOf({ origin, kind }: Arrow, to: number): GraphEdge[] {
    const { at, label } = origin;
    if (typeof at === "number") return [{ from: at, to, kind, label }];
    const isEnd = this.nodes[to].kind === "end";
    const exits = this.#trace(origin, (unit) => isEnd || this.#isCalledOnce(unit));
    const shown = exits.length > MOST_EXITS && !isEnd ? [origin] : exits;
    return shown.flatMap(({ at, label }): GraphEdge[] => {
      if (typeof at === "number") return [{ from: at, to, kind, label }];
      if (!this.ends(at)) return [];
      return [{
        from: this.unitNodes.get(at)!,
        to,
        kind: kind === "next" ? "return" : kind,
        label,
      }];
    });
  }

  /** Whether any path through the unit comes out of it. */
  ends(unit: Unit): boolean {
    if (!this.#ending.has(unit)) {
      this.#ending.set(unit, this.#trace({ at: unit }, () => true).length > 0);
    }
    return this.#ending.get(unit)!;
  }

  /** Replaces each unit that `opens` by its exits. Chains of scenes are too long for recursion. */
  #trace(start: Origin, opens: (unit: Unit) => boolean): Origin[] {
    const found: Origin[] = [];
    const opened = new Set<Unit>();
    const pending = [start];
    for (const origin of pending) {
      const { at, label } = origin;
      if (typeof at === "number" || !opens(at)) found.push(origin);
      else if (!opened.has(at)) {
        opened.add(at);
        for (const exit of this.exits.get(at) ?? []) {
          pending.push({ at: exit.at, label: label ?? exit.label });
        }
      }
    }
    return found;
  }

  /** Where the same nodes all lead to the same others, as from menu to menu, the arrows meet. */
  #withJunctions(edges: readonly GraphEdge[]): GraphEdge[] {
    const incoming = groupBy(edges, ({ to, kind, label }) => JSON.stringify([to, kind, label]));
    const shared = [...incoming.values()]
      .filter((group) => group.length > 1 && !["call", "return"].includes(group[0].kind));
    const byOrigins = groupBy(shared, (group) => group.map(({ from }) => from).sort().join());
    const bundles = [...byOrigins.values()].filter((bundle) => bundle.length > 1);
    const replaced = new Set(bundles.flat(2));
    const added = bundles.flatMap((bundle): GraphEdge[] => {
      const { position, within } = this.nodes[bundle[0][0].from];
      const junction = this.node("junction", "", position, within);
      return [
        ...bundle[0].map(({ from }) => ({ from, to: junction, kind: "next" as const })),
        ...bundle.map(([edge]) => ({ ...edge, from: junction })),
      ];
    });
    return [...edges.filter((edge) => !replaced.has(edge)), ...added];
  }
}

export function eitherLabel(a: string | undefined, b: string | undefined): string | undefined {
  if (a === undefined || b === undefined) return undefined;
  return a.includes(b) || a.length > 200 ? a : `${a} / ${b}`;
}
