/** A diagram in Graphviz's language. */
import type { GraphEdge } from "./graph.ts";
import { ALARM, type Box, type Diagram, INK, isCard } from "./diagram.ts";

const SHAPES: Partial<Record<Box["kind"], string>> = {
  start: "oval",
  end: "oval",
  checkpoint: "hexagon",
  loop: "oval",
  junction: "point",
};

const ARROWS: Record<GraphEdge["kind"], string[]> = {
  next: [],
  scene: ["penwidth=2"],
  call: ["style=dotted"],
  return: ["style=dashed"],
};

/** Graphviz reads `\` escapes and `&` entities in a string, so both are escaped. */
function quoted(...lines: (string | undefined)[]): string {
  const escaped = lines.filter((line) => line !== undefined)
    .map((line) => line.replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;"));
  return `"${escaped.join("\\n")}"`;
}

function nodeLine(box: Box): string {
  const { strong, pale } = box.unreached ? ALARM : box.hue;
  const style = ["filled", box.kind === "option" && "rounded", box.unreached && "dashed"];
  const attributes = [
    `label=${quoted(box.label, box.warning && `(${box.warning})`)}`,
    `shape=${SHAPES[box.kind] ?? "box"}`,
    `style="${style.filter(Boolean).join(",")}"`,
    `color="${box.warning ? ALARM.strong : strong}"`,
    `fillcolor="${pale}"`,
    ...isCard(box) ? ["penwidth=2"] : [],
    `class="${box.kind}${box.unreached ? " unreached" : ""}"`,
  ];
  return `n${box.id} [${attributes.join(", ")}];`;
}

function edgeLine({ from, to, kind, label }: GraphEdge): string {
  const attributes = [...label ? [`label=${quoted(label)}`] : [], ...ARROWS[kind]];
  return `n${from} -> n${to}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""};`;
}

export function toDot({ boxes, arrows }: Diagram): string {
  const lines = [
    `node [fontname="Helvetica", fontcolor="${INK}"];`,
    `edge [fontname="Helvetica", fontsize=10];`,
    ...boxes.map(nodeLine),
    ...arrows.map(edgeLine),
  ];
  return `digraph story {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
