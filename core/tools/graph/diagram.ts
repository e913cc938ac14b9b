/** A story's graph as all three formats show it: with its words, colours and coverage marks. */
import { visible } from "../../diagnostics/terminal_text.ts";
import type { GraphEdge, GraphNode, StoryGraph } from "./graph.ts";
import { type Coverage, keyOf } from "../explore/coverage.ts";
import { clipped, counted } from "../wording.ts";

export interface Hue {
  readonly strong: string;
  readonly pale: string;
}

export interface Box {
  readonly id: number;
  /** A `link` stands for a box on another sheet of a picture. */
  readonly kind: GraphNode["kind"] | "link";
  readonly label: string;
  /** The first words of a script, a scene or a function. */
  readonly opening?: string;
  readonly place?: string;
  readonly hue: Hue;
  readonly unreached?: boolean;
  /** What was not reached. */
  readonly warning?: string;
  readonly remark?: string;
}

export interface Diagram {
  readonly title: string;
  /** What the coverage marks come from, if there are any. */
  readonly coverage?: string;
  readonly boxes: readonly Box[];
  readonly arrows: readonly GraphEdge[];
}

export const INK = "#2b2a33";
export const ALARM: Hue = { strong: "#c62828", pale: "#fff1f0" };
export const GREY: Hue = { strong: "#6f6b66", pale: "#f1eee8" };

/** Each script has its own, shared by its options. Red is kept for what was not reached. */
const HUES: readonly Hue[] = [
  { strong: "#2f6690", pale: "#e4eff8" },
  { strong: "#3a7d54", pale: "#e5f3e8" },
  { strong: "#9a6410", pale: "#fcf0d8" },
  { strong: "#74509c", pale: "#f0e8f8" },
  { strong: "#1f7a80", pale: "#dff3f3" },
  { strong: "#9c4a7c", pale: "#f9e8f2" },
  { strong: "#66701f", pale: "#f0f3d9" },
];

const CARDS: readonly Box["kind"][] = ["file", "script", "scene", "function"];

export function isCard({ kind }: Pick<Box, "kind">): boolean {
  return CARDS.includes(kind);
}

/** On one line, and without any character that XML or a terminal would take badly. */
function plain(text: string, length: number): string {
  return clipped(visible(text).toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd"), length);
}

function marks(node: GraphNode, coverage: Coverage): Pick<Box, "unreached" | "warning"> {
  if (node.kind === "end" || node.kind === "junction") return {};
  const isMissed = ({ file, line }: GraphNode["lines"][number]): boolean =>
    coverage.files.get(file)?.[line]?.tallies === 0;
  const missed = node.lines.filter(isMissed).length;
  const site = node.kind === "option" ? coverage.options.get(keyOf(node.position)) : undefined;
  const neverRan = node.kind !== "checkpoint" && missed > 0 && missed === node.lines.length;
  const unreached = site
    ? !site.chosen && missed === node.lines.length
    : neverRan || isMissed(node.position);
  if (unreached) return { unreached, warning: "never reached" };
  return missed > 0 ? { warning: `${counted(missed, "line")} never reached` } : {};
}

export function diagramOf(
  { nodes, edges }: StoryGraph,
  coverage?: Coverage,
): Omit<Diagram, "coverage"> {
  const hues = new Map<number | undefined, Hue>();
  nodes.forEach((node, id) => isCard(node) && hues.set(id, HUES[hues.size % HUES.length]));
  const boxes = nodes.map((node, id): Box => ({
    id,
    kind: node.kind,
    label: plain(node.kind === "checkpoint" ? `#${node.label}` : node.label, 120),
    opening: isCard(node) && node.opening ? plain(node.opening, 60) : undefined,
    place: plain(`${node.position.file}:${node.position.line}`, 200),
    hue: hues.get(id) ?? hues.get(node.within) ?? GREY,
    ...coverage && marks(node, coverage),
  }));
  const arrows = edges.map((edge) => ({ ...edge, label: edge.label && plain(edge.label, 48) }));
  return { title: boxes[0].label, boxes, arrows };
}
