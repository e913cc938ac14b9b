/** A diagram as a Mermaid flowchart. */
import type { GraphEdge } from "./graph.ts";
import { ALARM, type Box, type Diagram, INK } from "./diagram.ts";

/** Mermaid's defaults, above which it shows an error in place of the chart. */
export const MERMAID_LIMITS = { arrows: 500, characters: 50_000 };

const BRACKETS: Partial<Record<Box["kind"], [string, string]>> = {
  start: ["([", "])"],
  end: ["([", "])"],
  loop: ["([", "])"],
  option: ["(", ")"],
  checkpoint: ["{{", "}}"],
  junction: ["((", "))"],
  helper: ["[[", "]]"],
};

const ARROWS: Record<GraphEdge["kind"], string> = {
  next: "-->",
  scene: "==>",
  call: "-.->",
  return: "-.->",
};

/**
 * Mermaid reads HTML, Markdown, icons and formulas in a label, so every ASCII sign that could start
 * one is written as its code. Its own placeholders are broken up by an invisible joiner.
 */
function escaped(text: string): string {
  const code = (sign: string): string => `#${sign.charCodeAt(0)};`;
  return text.replace(/[^\w ,.?!'()/\u0080-\uffff]|_|(?<=^\d+)[.)]/g, code)
    .replace(/\ufb02(?=°)|¶(?=ß)/g, "$&\u2060") || " ";
}

function nodeLine({ id, kind, label, warning }: Box): string {
  const [open, close] = BRACKETS[kind] ?? ["[", "]"];
  return `n${id}${open}"${escaped(label)}${warning ? `<br>(${warning})` : ""}"${close}`;
}

function edgeLine({ from, to, kind, label }: GraphEdge): string {
  return `n${from} ${ARROWS[kind]}${label ? `|"${escaped(label)}"|` : ""} n${to}`;
}

function styleLines(boxes: readonly Box[]): string[] {
  const members = new Map<string, string[]>();
  for (const { id, hue, unreached, warning } of boxes) {
    const style = unreached
      ? `fill:${ALARM.pale},stroke:${ALARM.strong},stroke-dasharray:5 3`
      : `fill:${hue.pale},stroke:${warning ? ALARM.strong : hue.strong}`;
    if (!members.get(style)?.push(`n${id}`)) members.set(style, [`n${id}`]);
  }
  return [...members].flatMap(([style, ids], index) => {
    const name = style.includes("dasharray") ? "unreached" : `hue${index}`;
    return [`classDef ${name} ${style},color:${INK}`, `class ${ids.join(",")} ${name}`];
  });
}

export function toMermaid({ boxes, arrows }: Diagram): string {
  const lines = [...boxes.map(nodeLine), ...arrows.map(edgeLine), ...styleLines(boxes)];
  return `flowchart TD\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
