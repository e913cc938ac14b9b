/** How arrows look in a picture. */
import type { GraphEdge } from "../../mod.ts";
import { ALARM, INK } from "../../core/tools/mod.ts";
import { rounded } from "./shapes.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface ArrowLook {
  readonly kind: GraphEdge["kind"];
  readonly unreached?: boolean;
  /** Whether it has a head at its start too. */
  readonly andBack?: boolean;
}

const PENCIL = "#8a857d";
const HEAD_LENGTH = 8;

const STROKES: Record<GraphEdge["kind"], string> = {
  next: 'stroke-width="1.3"',
  scene: 'stroke-width="2.2"',
  call: 'stroke-width="1.2" stroke-dasharray="1.5 3.5"',
  return: 'stroke-width="1.3" stroke-dasharray="6 4"',
};

/** A smooth line through `points`, which leaves and arrives along the axis `flow`. */
export function arrowMarkup(
  points: readonly Point[],
  flow: keyof Point,
  { kind, unreached, andBack }: ArrowLook,
): string {
  const side = flow === "x" ? "y" : "x";
  const at = (along: number, across: number): string =>
    (flow === "x" ? [along, across] : [across, along]).map(rounded).join(" ");
  const shortened = (end: Point, next: Point): Point => (
    { ...end, [flow]: end[flow] + Math.sign(next[flow] - end[flow]) * HEAD_LENGTH }
  );
  const head = (tip: Point, base: Point): string =>
    `M${at(tip[flow], tip[side])}L${at(base[flow], base[side] - 4)} ${
      at(base[flow], base[side] + 4)
    }Z`;

  const last = points.length - 1;
  const line = points.with(last, shortened(points[last], points[last - 1]));
  if (andBack) line[0] = shortened(points[0], points[1]);
  // The gentler of the slopes on both sides of a point, so that the line never swings past one.
  const slopes = line.map((point, n) => {
    if (n === 0 || n === last) return 0;
    const [before, after] = [line[n - 1], line[n + 1]]
      .map((other) => (other[side] - point[side]) / (other[flow] - point[flow] || Infinity));
    return before * after <= 0 ? 0 : 2 * before * after / (before + after);
  });
  const curves = line.slice(1).map((to, n) => {
    const from = line[n];
    const third = (to[flow] - from[flow]) / 3;
    return `C${at(from[flow] + third, from[side] + slopes[n] * third)} ` +
      `${at(to[flow] - third, to[side] - slopes[n + 1] * third)} ${at(to[flow], to[side])}`;
  });
  const color = unreached ? ALARM.strong : kind === "scene" ? INK : PENCIL;
  const heads = head(points[last], line[last]) + (andBack ? head(points[0], line[0]) : "");
  return `<path d="M${at(line[0][flow], line[0][side])}${curves.join("")}" fill="none" ` +
    `stroke="${color}" ${STROKES[kind]}/><path d="${heads}" fill="${color}"/>`;
}
