/** One sheet, laid out by dagre and drawn. */
import { Graph, layout } from "@dagrejs/dagre";
import type { GraphEdge } from "../../mod.ts";
import { arrowMarkup, type Point } from "./arrows.ts";
import type { Box } from "../../core/tools/mod.ts";
import { labelShape, rounded, type Shape, shapeOf, xml } from "./shapes.ts";
import type { Sheet } from "./sheets.ts";
import { CROWD, withShortcuts } from "./shortcuts.ts";

export type Direction = "TB" | "LR";

export function placed({ markup }: Pick<Shape, "markup">, x: number, y: number, more = ""): string {
  return `<g transform="translate(${rounded(x)} ${rounded(y)})"${more}>${markup}</g>`;
}

type Drawn = GraphEdge & { readonly andBack?: boolean };

/** One arrow between two boxes: the one that says most, with two heads if an option or a scene leads back. */
function merged({ boxes, arrows }: Sheet): Drawn[] {
  const drawn = new Map<string, Drawn>();
  for (const arrow of arrows) {
    const key = `${arrow.from} ${arrow.to}`;
    if ((drawn.get(key)?.kind ?? "call") === "call") drawn.set(key, arrow);
  }
  const options = new Set(boxes.filter(({ kind }) => kind === "option").map(({ id }) => id));
  for (const [key, arrow] of drawn) {
    const backKey = `${arrow.to} ${arrow.from}`;
    const back = drawn.get(backKey);
    const wayBack = options.has(arrow.to) ? "next" : arrow.kind === "scene" && "scene";
    if (key === backKey || back?.kind !== wayBack || back.label) continue;
    drawn.delete(backKey);
    drawn.set(key, { ...arrow, andBack: true });
  }
  return [...drawn.values()];
}

export function drawSheet(sheet: Sheet, direction: Direction): Shape {
  const { boxes, arrows } = sheet.boxes.length < CROWD ? sheet : withShortcuts(sheet);
  const graph = new Graph();
  graph.setGraph({
    rankdir: direction,
    nodesep: 20,
    edgesep: 14,
    ranksep: direction === "TB" ? 54 : 100,
  });
  const shapes = new Map(boxes.map((box) => [box.id, { box, ...shapeOf(box) }]));
  for (const [id, { width, height }] of shapes) graph.setNode(`n${id}`, { width, height });
  const drawn = merged({ boxes, arrows })
    .map((arrow) => ({ ...arrow, words: arrow.label ? labelShape(arrow.label) : undefined }));
  for (const arrow of drawn) {
    const { width = 0, height = 0 } = arrow.words ?? {};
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
  for (const { from, to, kind, words, andBack } of drawn) {
    const edge = graph.edge(`n${from}`, `n${to}`) as Point & { points: Point[] };
    const target = shapes.get(to)!;
    const points = from === to
      ? roundTrip(centreOf(to), target, direction, sign)
      : edge.points.map(mirrored);
    if (from !== to) {
      points[0] = port(centreOf(from), shapes.get(from)!, points[1], direction);
      points[points.length - 1] = port(centreOf(to), target, points[points.length - 2], direction);
    }
    // Between neighbouring rows one sweep looks best, unless it has to pass through its words.
    if (points.length === 3 && !words) points.splice(1, 1);
    extent.push(...points);
    const flow = (direction === "TB") === (from !== to) ? "y" : "x";
    lines.push(arrowMarkup(points, flow, { kind, andBack, unreached: target.box.unreached }));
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
  return [[0, -9], [20, -9], [24, 0], [20, 9], [0, 9]].map(([out, along]) =>
    direction === "TB"
      ? { x: x + sign * (width / 2 + out), y: y + along }
      : { x: x + along, y: y + sign * (height / 2 + out) }
  );
}
