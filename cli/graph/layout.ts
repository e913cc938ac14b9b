/** One sheet, laid out by dagre and drawn. */
import { Graph, layout } from "@dagrejs/dagre";
import type { GraphEdge } from "../../mod.ts";
import { ALARM, type Box, INK } from "./diagram.ts";
import { labelShape, rounded, type Shape, shapeOf, xml } from "./shapes.ts";
import type { Sheet } from "./sheets.ts";

interface Point {
  readonly x: number;
  readonly y: number;
}

export type Direction = "TB" | "LR";

const STROKES: Record<GraphEdge["kind"], string> = {
  next: 'stroke="#8a857d" stroke-width="1.3"',
  scene: `stroke="${INK}" stroke-width="2.2"`,
  call: 'stroke="#8a857d" stroke-width="1.2" stroke-dasharray="1.5 3.5"',
  return: 'stroke="#8a857d" stroke-width="1.3" stroke-dasharray="6 4"',
};

const HEADS = { next: "#8a857d", scene: INK, unreached: ALARM.strong };
const HEAD_LENGTH = 8;

export const ARROW_HEADS: string = Object.entries(HEADS).map(([name, fill]) =>
  `<marker id="${name}" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="10" refX="1" ` +
  `refY="5" orient="auto"><path d="M0 1L9 5L0 9Z" fill="${fill}"/></marker>`
).join("");

export function placed({ markup }: Pick<Shape, "markup">, x: number, y: number, more = ""): string {
  return `<g transform="translate(${rounded(x)} ${rounded(y)})"${more}>${markup}</g>`;
}

/** A smooth line past `points`, which stops short to leave room for its head. */
export function arrowMarkup(
  points: readonly Point[],
  kind: GraphEdge["kind"],
  unreached = false,
): string {
  const between = (a: Point, b: Point, part: number): string =>
    `${rounded(a.x + (b.x - a.x) * part)} ${rounded(a.y + (b.y - a.y) * part)}`;
  const [before, last] = points.slice(-2);
  const length = Math.hypot(last.x - before.x, last.y - before.y);
  const tip = between(before, last, Math.max(0.1, 1 - HEAD_LENGTH / (length || 1)));
  const bends = points.slice(1, -1).map((point, n, all) =>
    `Q${between(point, point, 0)} ${n + 1 < all.length ? between(point, all[n + 1], 0.5) : tip}`
  );
  const path = `M${between(points[0], points[0], 0)}${bends.join("") || `L${tip}`}`;
  const head = unreached ? "unreached" : kind === "scene" ? kind : "next";
  const stroke = unreached ? STROKES[kind].replace(/#\w+/, ALARM.strong) : STROKES[kind];
  return `<path d="${path}" fill="none" ${stroke} marker-end="url(#${head})"/>`;
}

export function drawSheet({ boxes, arrows }: Sheet, direction: Direction): Shape {
  const graph = new Graph();
  graph.setGraph({
    rankdir: direction,
    nodesep: 20,
    edgesep: 14,
    ranksep: direction === "TB" ? 48 : 100,
  });
  const shapes = new Map(boxes.map((box) => [box.id, { box, ...shapeOf(box) }]));
  for (const [id, { width, height }] of shapes) graph.setNode(`n${id}`, { width, height });
  // Of two arrows between the same boxes, the one that says least is left out.
  const drawn = new Map<string, GraphEdge & { words?: Shape }>();
  for (const arrow of arrows) {
    const key = `${arrow.from} ${arrow.to}`;
    if (drawn.has(key) && drawn.get(key)!.kind !== "call") continue;
    const words = arrow.label ? labelShape(arrow.label) : undefined;
    drawn.set(key, { ...arrow, words });
    const { width = 0, height = 0 } = words ?? {};
    const weight = arrow.kind === "call" ? 1 : shapes.get(arrow.to)!.box.kind === "option" ? 6 : 2;
    graph.setEdge(`n${arrow.from}`, `n${arrow.to}`, { width, height, weight, labelpos: "c" });
  }
  layout(graph);
  const axis = direction === "TB" ? "x" : "y";
  const sign = readingSign(arrows, boxes, (id) => (graph.node(`n${id}`) as Point)[axis]);
  const mirrored = (point: Point): Point => ({
    x: point.x,
    y: point.y,
    [axis]: sign * point[axis],
  });
  const centreOf = (id: number): Point => mirrored(graph.node(`n${id}`) as Point);

  const lines: string[] = [];
  const labels: string[] = [];
  const extent: Point[] = [];
  const around = ({ x, y }: Point, shape: Shape, more?: string): string => {
    const corner = { x: x - shape.width / 2, y: y - shape.height / 2 };
    extent.push(corner, { x: corner.x + shape.width, y: corner.y + shape.height });
    return placed(shape, corner.x, corner.y, more);
  };
  for (const { from, to, kind, words } of drawn.values()) {
    const edge = graph.edge(`n${from}`, `n${to}`) as Point & { points: Point[] };
    const target = shapes.get(to)!;
    const points = from === to
      ? roundTrip(centreOf(to), target, direction, sign)
      : edge.points.map(mirrored);
    if (from !== to) {
      points[0] = port(centreOf(from), shapes.get(from)!, points[1], direction);
      points[points.length - 1] = port(centreOf(to), target, points[points.length - 2], direction);
    }
    extent.push(...points);
    lines.push(arrowMarkup(points, kind, target.box.unreached));
    if (words) labels.push(around(mirrored(edge), words));
  }
  const nodes = [...shapes.values()].map(({ box, ...shape }) => {
    const markup = (box.place ? `<title>${xml(box.place)}</title>` : "") + shape.markup;
    const classes = ` class="${box.kind}${box.unreached ? " unreached" : ""}"`;
    return around(centreOf(box.id), { ...shape, markup }, classes);
  });

  const span = (along: keyof Point): [number, number] => [
    extent.reduce((least, point) => Math.min(least, point[along]), Infinity),
    extent.reduce((most, point) => Math.max(most, point[along]), -Infinity),
  ];
  const [[left, right], [top, bottom]] = [span("x"), span("y")];
  const markup = placed(
    { markup: ["", ...lines, ...labels, ...nodes, ""].join("\n") },
    -left,
    -top,
  );
  return { width: Math.ceil(right - left), height: Math.ceil(bottom - top), markup };
}

/** dagre may put a menu's options last to first: -1 says that the mirror image reads better. */
function readingSign(
  arrows: readonly GraphEdge[],
  boxes: readonly Box[],
  positionOf: (id: number) => number,
): number {
  const options = new Set(boxes.filter(({ kind }) => kind === "option").map(({ id }) => id));
  const previous = new Map<number, number>();
  let votes = 0;
  for (const { from, to } of arrows.filter(({ to }) => options.has(to))) {
    if (previous.has(from)) votes += Math.sign(positionOf(to) - previous.get(from)!);
    previous.set(from, positionOf(to));
  }
  return votes < 0 ? -1 : 1;
}

/** Where an arrow meets a box: on the side that faces the next rank, so that it crosses no neighbour. */
function port(centre: Point, { width, height }: Shape, toward: Point, direction: Direction): Point {
  const [dx, dy] = [toward.x - centre.x, toward.y - centre.y];
  const lean = (offset: number, size: number): number =>
    Math.max(0, size / 2 - 14) * Math.tanh(offset / size);
  return direction === "TB"
    ? { x: centre.x + lean(dx, width), y: centre.y + Math.sign(dy) * height / 2 }
    : { x: centre.x + Math.sign(dx) * width / 2, y: centre.y + lean(dy, height) };
}

/** An arrow from a box to itself, on the side where dagre leaves room for it. */
function roundTrip(
  { x, y }: Point,
  { width, height }: Shape,
  direction: Direction,
  sign: number,
): Point[] {
  return [[0, -8], [26, -18], [26, 18], [0, 8]].map(([out, along]) =>
    direction === "TB"
      ? { x: x + sign * (width / 2 + out), y: y + along }
      : { x: x + along, y: y + sign * (height / 2 + out) }
  );
}
