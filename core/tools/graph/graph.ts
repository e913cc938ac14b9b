/** A story's scripts, scenes, functions, checkpoints and options, and what leads where. */
import type { Loader } from "../../api/types.ts";
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { Program } from "../../syntax/ast.ts";
import { Drawing } from "./drawing.ts";
import { intact, type LoadGraph, loadGraph, type ProjectOptions } from "../project/load_graph.ts";
import { Flow, type Shared } from "./flow.ts";
import { readUnits } from "../outline/reader.ts";
import { Roles } from "./roles.ts";
import type { Unit } from "../outline/steps.ts";

export interface GraphNode {
  /** A `helper` is a function that the story uses but does not pass through. */
  readonly kind:
    | "start"
    | "end"
    | "file"
    | "script"
    | "scene"
    | "function"
    | "helper"
    | "checkpoint"
    | "option"
    | "loop"
    | "junction";
  readonly label: string;
  readonly position: Position;
  /** The index of the file, script, scene or function that it stands in. */
  readonly within?: number;
  /** The first text in it. */
  readonly opening?: string;
  /** The lines in it, but for those of the nodes inside it. */
  readonly lines: readonly { readonly file: string; readonly line: number }[];
}

export interface GraphEdge {
  /** An index into the nodes, as `to` is. */
  readonly from: number;
  readonly to: number;
  /** What comes `next`, a move to a `scene`, a `call` of a helper, or what follows a `return`. */
  readonly kind: "next" | "scene" | "call" | "return";
  /** The condition, or the way of getting there. */
  readonly label?: string;
}

export interface StoryGraph {
  /** The first is the start. */
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** Reads `entry` and the files that it is known to load, and runs nothing. */
export function storyGraph(entry: Program, load?: Loader, options?: ProjectOptions): StoryGraph {
  return graphOf(intact(loadGraph([entry], load, options)));
}

export function graphOf(files: LoadGraph): StoryGraph {
  return draw(readUnits(files)).finish();
}

export function draw(all: readonly Unit[]): Drawing {
  const roles = new Roles(all);
  const units = all.filter((unit) => unit.kind !== "file" || roles.isPlace(unit));
  const drawing = new Drawing((unit) => roles.isCalledOnce(unit));
  for (const unit of units) {
    const kind = roles.isPlace(unit) ? unit.kind : "helper";
    drawing.unitNodes.set(unit, drawing.node(kind, unit.name, unit.position));
  }
  const scenes = new Map(units.filter(({ kind }) => kind === "scene").map((u) => [u.name, u]));
  const shared: Shared = {
    drawing,
    roles,
    scenes,
    checkpoints: new Map(),
    transitions: [],
    pops: [],
    endings: [],
  };
  for (const unit of units) drawing.exits.set(unit, new Flow(unit, shared).exits());
  drawPops(shared);
  drawEnd(units[0], shared);
  return drawing;
}

function drawPops({ drawing, transitions, pops }: Shared): void {
  for (const { from: scene, origins } of pops) {
    for (const { from, to, how } of transitions) {
      if (how !== "push" || to !== scene) continue;
      for (const origin of origins) drawing.arrow(origin, drawing.unitNodes.get(from)!, "return");
    }
  }
}

/** The story ends with its entry, or with a scene that leads nowhere and that the game does not drive. */
function drawEnd(start: Unit, { drawing, transitions, endings }: Shared): void {
  const isDriven = ({ steps }: Unit): boolean =>
    steps.some((step) =>
      step.kind === "branch" && step.how === "aside" && /^(update$|on )/.test(step.label ?? "")
    );
  const entered = transitions.filter(({ how, to }) => how !== "push" && !isDriven(to));
  const last = new Set([start, ...entered.map(({ to }) => to)]);
  if (endings.length === 0 && ![...last].some((unit) => drawing.ends(unit))) return;
  const end = drawing.node("end", "end", start.position);
  for (const unit of last) drawing.arrow({ at: unit }, end);
  for (const origin of endings) drawing.arrow(origin, end);
}
