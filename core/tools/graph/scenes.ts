/** A story's graph with only its start and its scenes, and the moves between them. */
import { groupBy } from "../groups.ts";
import { readUnits } from "../outline/reader.ts";
import type { Step, Unit } from "../outline/steps.ts";
import type { LoadGraph } from "../project/load_graph.ts";
import { eitherLabel } from "./drawing.ts";
import { draw, type GraphEdge, type StoryGraph } from "./graph.ts";

interface Move {
  readonly how: string;
  readonly scene: string | undefined;
  /** The option that it is in, or else its condition or handler. */
  readonly cause: string | undefined;
}

/** The moves of a unit, with those of the functions, scripts and files that it calls. */
function movesOf(unit: Unit): Move[] {
  const moves: Move[] = [];
  const called = new Map<Unit, Set<string | undefined>>();
  const pending: [steps: readonly Step[], option?: string, condition?: string][] = [[unit.steps]];
  for (const [steps, option, condition] of pending) {
    const cause = option ?? condition;
    for (const step of steps) {
      if (step.kind === "transition") moves.push({ how: step.how, scene: step.scene, cause });
      else if (step.kind === "option") pending.push([step.body, step.label]);
      else if (step.kind === "branch") pending.push([step.body, option, condition ?? step.label]);
      else if ("body" in step) pending.push([step.body, option, condition]);
      else if (step.kind === "call" && step.how !== "mentioned") {
        const target = step.target();
        if (target === undefined) continue;
        // A label has room for few causes, and following each would square the work.
        const causes = called.get(target) ?? called.set(target, new Set()).get(target)!;
        if (causes.size < 3 && causes.size < causes.add(cause).size) {
          pending.push([target.steps, option, condition]);
        }
      }
    }
  }
  return moves;
}

export function sceneGraphOf(files: LoadGraph): StoryGraph {
  const all = readUnits(files);
  const { nodes: drawn, unitNodes } = draw(all);
  const units = all.filter(({ kind }) => kind === "start" || kind === "scene");
  const ids = new Map(units.flatMap(({ kind, name }, id) => kind === "scene" ? [[name, id]] : []));
  const inside = groupBy(drawn, ({ within }) => within);
  const nodes = units.map((unit) => {
    const id = unitNodes.get(unit)!;
    return {
      ...drawn[id],
      lines: [drawn[id], ...inside.get(id) ?? []].flatMap(({ lines }) => lines),
    };
  });

  // The way back from a `push` goes without saying, and drawing it would tangle the picture.
  const edges = new Map<string, GraphEdge>();
  units.forEach((unit, from) => {
    for (const { how, scene, cause } of movesOf(unit)) {
      const to = ids.get(scene!);
      if (to === undefined || how === "pop") continue;
      const key = `${from} ${to}`;
      const own = how !== "push" ? cause : cause ? `push: ${cause}` : how;
      const label = edges.has(key) ? eitherLabel(edges.get(key)!.label, own) : own;
      edges.set(key, { from, to, kind: "scene", label });
    }
  });
  return { nodes, edges: [...edges.values()] };
}
