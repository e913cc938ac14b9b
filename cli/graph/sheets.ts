/**
 * A long story in one piece would be a thin ribbon, and slow to lay out. So it
 * is cut into numbered sheets where few arrows cross, and those arrows end in links.
 */
import type { GraphEdge } from "../../mod.ts";
import { type Box, clipped, GREY, isCard } from "../../core/tools/mod.ts";

export interface Sheet {
  readonly boxes: Box[];
  readonly arrows: GraphEdge[];
}

/** A sheet with more links out than this names the sheets that they lead to, not the boxes. */
const MOST_LINKS = 12;

/** Each box before those that it leads to, and each branch in one piece. */
export function readingOrder({ boxes, arrows }: Sheet): Box[] {
  const places = new Map(boxes.map((box) => [box.id, { box, next: [] as number[] }]));
  for (const { from, to } of arrows) places.get(from)!.next.push(to);
  const seen = new Set<number>();
  return boxes.flatMap(({ id }) => {
    if (seen.has(id)) return [];
    const finished: Box[] = [];
    seen.add(id);
    for (const path = [id]; path.length > 0;) {
      const to = places.get(path[path.length - 1])!.next.pop();
      if (to === undefined) finished.push(places.get(path.pop()!)!.box);
      else if (seen.size < seen.add(to).size) path.push(to);
    }
    return finished.reverse();
  });
}

/** Where each sheet after the first begins in `order`. */
function cuts(order: readonly Box[], arrows: readonly GraphEdge[], size: number): number[] {
  const rank = new Map(order.map(({ id }, index) => [id, index]));
  const change = new Array<number>(order.length + 1).fill(0);
  for (const { from, to } of arrows) {
    const ends = [rank.get(from)!, rank.get(to)!];
    change[Math.min(...ends) + 1]++;
    change[Math.max(...ends) + 1]--;
  }
  let crossing = 0;
  const costs = order.map((box, index) =>
    (crossing += change[index]) + (isCard(box) ? 0 : box.kind === "option" ? 3 : 1)
  );
  const found: number[] = [];
  for (let start = 0; order.length - start > size * 1.2;) {
    let best = start + size;
    for (let at = best; at > start + size * 0.6; at--) if (costs[at] < costs[best]) best = at;
    found.push(start = best);
  }
  return found;
}

/** Each sheet has about `size` boxes. */
export function intoSheets(whole: Sheet, size: number): Sheet[] {
  const order = readingOrder(whole);
  const starts = [0, ...cuts(order, whole.arrows, size)];
  const sheets = starts.map((start, n): Sheet => (
    { boxes: order.slice(start, starts[n + 1]), arrows: [] }
  ));
  const sheetOf = new Map(
    sheets.flatMap(({ boxes }, n) => boxes.map(({ id }) => [id, n] as const)),
  );
  const leaving = sheets.map(() => new Set<number>());
  for (const { from, to } of whole.arrows) {
    if (sheetOf.get(from) !== sheetOf.get(to)) leaving[sheetOf.get(from)!].add(to);
  }

  const labels = new Map(whole.boxes.map(({ id, label }) => [id, label]));
  const links = new Map<string, number>();
  const link = (sheet: number, label: string, about = 0): number => {
    const key = `${sheet} ${about} ${label}`;
    if (!links.has(key)) {
      links.set(key, -1 - links.size);
      sheets[sheet].boxes.push({ id: links.get(key)!, kind: "link", label, hue: GREY });
    }
    return links.get(key)!;
  };
  for (const arrow of whole.arrows) {
    const [here, there] = [sheetOf.get(arrow.from)!, sheetOf.get(arrow.to)!];
    if (here === there) {
      sheets[here].arrows.push(arrow);
      continue;
    }
    const name = leaving[here].size > MOST_LINKS ? "" : clipped(labels.get(arrow.to)!, 24);
    const out = link(here, `to sheet ${there + 1}${name && `: ${name}`}`, name ? arrow.to : 0);
    sheets[here].arrows.push({ ...arrow, to: out });
    sheets[there].arrows.push({
      kind: arrow.kind,
      from: link(there, `from sheet ${here + 1}`),
      to: arrow.to,
    });
  }
  return sheets;
}
