/**
 * In a story with a hub, the arrows back to it cross everything else and pull the layout apart. In
 * a crowded picture, each long arrow ends after one step, in a link that names where it goes.
 */
import type { GraphEdge } from "../../mod.ts";
import { type Box, clipped, GREY, isCard } from "../../core/tools/mod.ts";
import { readingOrder, type Sheet } from "./sheets.ts";

/** With this many boxes, a picture is crowded. */
export const CROWD = 40;

/** How many rows an arrow may go down, or back up. */
const FARTHEST_DOWN = 3;
const FARTHEST_UP = 1;

const WAY_BACK: Omit<Box, "id"> = { kind: "link", label: "↩ back", hue: GREY };

/** Each box's row: the longest way down to it, leaving out the arrows that lead back. */
function rowsOf(sheet: Sheet): (id: number) => number {
  const order = new Map(readingOrder(sheet).map(({ id }, index) => [id, index]));
  const rows = new Map<number, number>();
  const rowOf = (id: number): number => rows.get(id) ?? 0;
  for (
    const { from, to } of sheet.arrows.toSorted((a, b) => order.get(a.from)! - order.get(b.from)!)
  ) {
    if (order.get(from)! < order.get(to)!) rows.set(to, Math.max(rowOf(to), rowOf(from) + 1));
  }
  return rowOf;
}

/** Every box keeps its nearest way in. */
export function withShortcuts({ boxes, arrows }: Sheet): Sheet {
  const rowOf = rowsOf({ boxes, arrows: arrows.filter((arrow) => !isPop(arrow)) });
  const byId = new Map(boxes.map((box) => [box.id, box]));
  const descent = ({ from, to }: GraphEdge): number => rowOf(to) - rowOf(from);
  const nearest = new Map<number, GraphEdge>();
  for (const arrow of arrows.filter((arrow) => descent(arrow) > 0 && !isPop(arrow))) {
    const known = nearest.get(arrow.to);
    if (!known || descent(arrow) < descent(known)) nearest.set(arrow.to, arrow);
  }
  const firstId = Math.max(...byId.keys()) + 1;
  const links = new Map<string, Box>();
  const shortened = arrows.map((arrow) => {
    const target = byId.get(arrow.to)!;
    const isLong = descent(arrow) > FARTHEST_DOWN || descent(arrow) < -FARTHEST_UP;
    const hasName = isCard(target) || ["end", "checkpoint", "link"].includes(target.kind);
    if (!isPop(arrow) && (!isLong || !hasName || nearest.get(arrow.to) === arrow)) return arrow;
    const key = `${arrow.from} ${isPop(arrow) ? "pop" : arrow.to}`;
    const look = isPop(arrow) ? WAY_BACK : linkTo(target, descent(arrow));
    if (!links.has(key)) links.set(key, { ...look, id: firstId + links.size });
    return { ...arrow, to: links.get(key)!.id };
  });
  return { boxes: [...boxes, ...links.values()], arrows: shortened };
}

function linkTo({ kind, label, hue }: Box, descent: number): Omit<Box, "id"> {
  if (kind === "end" || kind === "link") return { kind, label, hue };
  return { kind: "link", label: `${descent < 0 ? "↑" : "↓"} ${clipped(label, 24)}`, hue };
}

function isPop({ kind, label }: GraphEdge): boolean {
  return kind === "return" && (label?.endsWith("pop") ?? false);
}
