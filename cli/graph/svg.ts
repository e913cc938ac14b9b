/** A diagram as a picture: a title, a legend, and one sheet or many side by side. */
import type { GraphEdge } from "../../mod.ts";
import { type Box, counted, type Diagram, GREY, INK } from "../../core/tools/mod.ts";
import { arrowMarkup } from "./arrows.ts";
import { drawSheet, placed } from "./layout.ts";
import { FAINT, PAPER, type Shape, shapeOf, xml } from "./shapes.ts";
import { intoSheets, type Sheet } from "./sheets.ts";
import { CROWD } from "./shortcuts.ts";
import { textWidth } from "./typesetting.ts";

const MARGIN = 40;
const HEADER = 70;
const GAP = 36;
/** The most boxes and arrows that are laid out in one piece. */
const LARGEST_SHEET = 700;
/** A helper used in more places would only be a tangle of arrows. */
const MOST_CALLS = 4;

const ARROW_NAMES: Record<GraphEdge["kind"], string> = {
  next: "leads to",
  scene: "changes scene",
  return: "afterwards",
  call: "uses",
};

const KEYS: Partial<Record<Box["kind"], string>> = {
  option: "option",
  checkpoint: "#checkpoint",
  helper: "helper function",
};

function withoutTangles({ boxes, arrows }: Diagram): Sheet {
  const calls = new Map<number, number>();
  for (const { kind, to } of arrows) if (kind === "call") calls.set(to, (calls.get(to) ?? 0) + 1);
  const isTangled = (id: number): boolean =>
    boxes[id].kind === "helper" && (calls.get(id) ?? 0) > (boxes.length < CROWD ? MOST_CALLS : 0);
  return {
    boxes: boxes.map((box) =>
      isTangled(box.id)
        ? { ...box, remark: `used in ${counted(calls.get(box.id)!, "place")}` }
        : box
    ),
    arrows: arrows.filter(({ kind, to }) => kind !== "call" || !isTangled(to)),
  };
}

/** How many times longer than wide, or wider than long. */
function stretch({ width, height }: Shape): number {
  return Math.max(width / height, height / width);
}

function words(text: string, x: number, y: number, size: number, look: string): string {
  return `<text x="${x}" y="${y}" font-size="${size}" text-anchor="start" ${look}>${
    xml(text)
  }</text>`;
}

/** Side by side in rows of at most `width`; `align` is 0 to line up their tops and 0.5 their middles. */
function shelved(shapes: readonly Shape[], width: number, gap: number, align: number): Shape {
  const rows: Shape[][] = [];
  let used = Infinity;
  for (const shape of shapes) {
    if (used + shape.width > width) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(shape);
    used += shape.width + gap;
  }
  let [y, widest] = [0, 0];
  const parts = rows.flatMap((row) => {
    const [top, height] = [y, Math.max(...row.map((shape) => shape.height))];
    let x = 0;
    y += height + gap;
    return row.map((shape) => {
      const part = placed(shape, x, top + (height - shape.height) * align);
      widest = Math.max(widest, x + shape.width);
      x += shape.width + gap;
      return part;
    });
  });
  return { width: widest, height: Math.max(0, y - gap), markup: parts.join("\n") };
}

function framedSheet(sheet: Sheet, number: number): Shape {
  const drawing = drawSheet(sheet, "TB");
  const [width, height] = [drawing.width + 48, drawing.height + 72];
  const markup =
    `<rect width="${width}" height="${height}" rx="12" fill="none" stroke="#ddd7cb"/>` +
    words(String(number), 18, 34, 24, `font-weight="bold" fill="${FAINT}"`) +
    placed(drawing, 24, 48);
  return { width, height, markup };
}

/** Helpers without arrows stand in rows below the story. */
function drawAll({ boxes, arrows }: Sheet): Shape {
  const connected = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const isApart = ({ id, kind }: Box): boolean => kind === "helper" && !connected.has(id);
  const story = drawStory({ boxes: boxes.filter((box) => !isApart(box)), arrows });
  if (!boxes.some(isApart)) return story;
  const helpers = shelved(boxes.filter(isApart).map(shapeOf), Math.max(story.width, 600), 12, 0.5);
  return shelved([story, helpers], 0, GAP, 0);
}

function drawStory(whole: Sheet): Shape {
  if (whole.boxes.length + whole.arrows.length <= LARGEST_SHEET) {
    const down = drawSheet(whole, "TB");
    if (down.width > 1800 && down.width > 3 * down.height) {
      const across = drawSheet(whole, "LR");
      return stretch(across) < stretch(down) ? across : down;
    }
    if (down.height < 2400 || stretch(down) < 3.5) return down;
  }
  const size = Math.round(Math.min(90, Math.max(24, 2.2 * Math.sqrt(whole.boxes.length))));
  const sheets = intoSheets(whole, size).map((sheet, index) => framedSheet(sheet, index + 1));
  const area = sheets.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const paperNeeded = ({ width, height }: Shape): number => Math.max(width / Math.SQRT2, height);
  return [1.1, 1.25, 1.4, 1.6, 1.8].map((factor) =>
    shelved(sheets, Math.sqrt(area) * factor, GAP, 0)
  )
    .reduce((best, next) => paperNeeded(next) < paperNeeded(best) ? next : best);
}

function legend({ boxes, arrows }: Sheet, width: number): Shape {
  const samples = Object.entries(KEYS)
    .filter(([kind]) => boxes.some((box) => box.kind === kind))
    .map(([kind, label]) => shapeOf({ id: 0, kind: kind as Box["kind"], label, hue: GREY }));
  const lines = Object.entries(ARROW_NAMES)
    .filter(([kind]) => arrows.some((arrow) => arrow.kind === kind))
    .map(([kind, name]) => ({
      width: 44 + textWidth(name, 12),
      height: 16,
      markup:
        arrowMarkup([{ x: 0, y: 8 }, { x: 36, y: 8 }], "x", { kind: kind as GraphEdge["kind"] }) +
        words(name, 44, 12, 12, `fill="${FAINT}"`),
    }));
  return shelved([...samples, ...lines], width, 18, 0.5);
}

function census({ boxes, coverage }: Diagram): string {
  const counts = ["scene", "script", "function", "checkpoint", "option"].map((kind) =>
    counted(
      boxes.filter((box) => (box.kind === "helper" ? "function" : box.kind) === kind).length,
      kind,
    )
  );
  return [...counts.filter((count) => !count.startsWith("0")), coverage].filter(Boolean).join(
    " · ",
  );
}

function opening(width: number, height: number): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">`;
}

/** Without title, legend or paper, for a panel that is wider than high. */
export function toBareSvg(diagram: Diagram): string {
  const whole = withoutTangles(diagram);
  const drawing = whole.boxes.length < CROWD ? drawSheet(whole, "LR") : drawAll(whole);
  const [width, height] = [drawing.width, drawing.height].map((size) => Math.ceil(size) + 24);
  return `${opening(width, height)}${placed(drawing, 12, 12)}</svg>`;
}

export function toSvg(diagram: Diagram): string {
  const whole = withoutTangles(diagram);
  const drawing = drawAll(whole);
  const subtitle = census(diagram);
  const inner = Math.ceil(
    Math.max(drawing.width, textWidth(diagram.title, 28), textWidth(subtitle, 13), 320),
  );
  const key = legend(whole, inner);
  const rule = MARGIN + HEADER + drawing.height + GAP;
  const [width, height] = [inner + 2 * MARGIN, Math.ceil(rule + key.height + 18 + MARGIN)];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    opening(width, height),
    `<title>${xml(diagram.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="${PAPER}"/>`,
    words(diagram.title, MARGIN, MARGIN + 16, 26, `font-weight="bold" fill="${INK}"`),
    words(subtitle, MARGIN, MARGIN + 38, 13, `fill="${FAINT}"`),
    placed(drawing, MARGIN + (inner - drawing.width) / 2, MARGIN + HEADER),
    `<path d="M${MARGIN} ${rule}h${inner}" stroke="#ddd7cb"/>`,
    placed(key, MARGIN, rule + 18, ' class="legend"'),
    "</svg>\n",
  ].join("\n");
}
