/** How each kind of box looks in a picture. Coordinates are from the box's top left corner. */
import { ALARM, type Box, INK, isCard } from "../../core/tools/mod.ts";
import { textWidth, wrapped } from "./typesetting.ts";

export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

interface Row {
  readonly text: string;
  readonly size: number;
  readonly fill: string;
  readonly style?: "bold" | "italic";
}

export const PAPER = "#fdfbf6";
export const FAINT = "#6f6b66";

const LEADING = 1.3;

export function xml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

function rowsOf(text: string | undefined, columns: number, look: Omit<Row, "text">): Row[] {
  return text ? wrapped(text, columns).map((text) => ({ text, ...look })) : [];
}

function widthOf(rows: readonly Row[]): number {
  const widths = rows.map(({ text, size, style }) =>
    textWidth(text, size) * (style === "bold" ? 1.08 : 1)
  );
  return Math.ceil(Math.max(0, ...widths));
}

function heightOf(rows: readonly Row[]): number {
  return Math.ceil(rows.reduce((sum, { size }) => sum + size * LEADING, 0));
}

function centred(rows: readonly Row[], x: number, top: number): string {
  let y = top;
  return rows.map(({ text, size, fill, style }) => {
    const baseline = rounded((y += size * LEADING) - size * 0.32);
    const font =
      { bold: ' font-weight="bold"', italic: ' font-style="italic"', plain: "" }[style ?? "plain"];
    return `<text x="${x}" y="${baseline}" font-size="${size}" fill="${fill}"${font}>${
      xml(text)
    }</text>`;
  }).join("");
}

function notes({ warning, remark }: Box): Row[] {
  return [
    ...rowsOf(remark, 40, { size: 10, fill: FAINT, style: "italic" }),
    ...rowsOf(warning, 40, { size: 10, fill: ALARM.strong, style: "bold" }),
  ];
}

function outlineOf({ unreached, hue }: Box, fill: string = hue.pale): string {
  if (!unreached) return `fill="${fill}" stroke="${hue.strong}" stroke-width="1.2"`;
  return `fill="${ALARM.pale}" stroke="${ALARM.strong}" stroke-width="1.6" stroke-dasharray="5 3"`;
}

/** A coloured band with the name, above the opening words. */
function card(box: Box): Shape {
  const head = [
    { text: box.kind.toUpperCase(), size: 8, fill: "#ffffff" },
    ...rowsOf(box.label, 24, { size: 15, fill: "#ffffff", style: "bold" }),
  ];
  const body = [
    ...rowsOf(box.opening, 36, { size: 11, fill: INK, style: "italic" }),
    ...notes(box),
  ];
  const width = Math.max(110, widthOf([...head, ...body]) + 24);
  const band = heightOf(head) + 12;
  const height = band + (body.length > 0 ? heightOf(body) + 14 : 0);
  const fill = box.unreached ? ALARM.strong : box.hue.strong;
  const markup = `<rect width="${width}" height="${height}" rx="7" ${outlineOf(box, "#ffffff")}/>` +
    `<rect width="${width}" height="${band}" rx="7" fill="${fill}"/>` +
    (body.length > 0 ? `<rect y="${band - 8}" width="${width}" height="8" fill="${fill}"/>` : "") +
    centred(head, width / 2, 7) + centred(body, width / 2, band + 7);
  return { width, height, markup };
}

function framed(
  rows: readonly Row[],
  padding: number,
  frame: (width: number, height: number) => string,
): Shape {
  const [width, height] = [widthOf(rows) + 2 * padding, heightOf(rows) + 14];
  return { width, height, markup: frame(width, height) + centred(rows, width / 2, 7) };
}

function pill(rows: readonly Row[], radius: number, paint: string): Shape {
  return framed(
    rows,
    13,
    (width, height) =>
      `<rect width="${width}" height="${height}" rx="${Math.min(radius, height / 2)}" ${paint}/>`,
  );
}

export function shapeOf(box: Box): Shape {
  if (isCard(box)) return card(box);
  const rows = (columns: number, look: Omit<Row, "text">): Row[] => [
    ...rowsOf(box.label || " ", columns, look),
    ...notes(box),
  ];
  const strong = box.unreached ? ALARM.strong : box.hue.strong;
  switch (box.kind) {
    case "start":
    case "end": {
      const words = rows(30, { size: 14, fill: "#ffffff", style: "bold" })
        .map((row) => row.fill === ALARM.strong ? { ...row, fill: "#ffb4ab" } : row);
      return pill(words, 20, `fill="${INK}"`);
    }
    case "checkpoint":
      return framed(rows(24, { size: 12, fill: strong, style: "bold" }), 20, (width, height) => {
        const path = `M0 ${height / 2}L11 0H${width - 11}L${width} ${height / 2}L${
          width - 11
        } ${height}H11Z`;
        return `<path d="${path}" ${outlineOf(box, "#ffffff")}/>`;
      });
    case "loop":
      return pill(
        rowsOf(`↻ ${box.label}`, 30, { size: 11, fill: strong }).concat(notes(box)),
        20,
        outlineOf(box, PAPER),
      );
    case "junction":
      return {
        width: 9,
        height: 9,
        markup: `<circle cx="4.5" cy="4.5" r="4.5" fill="${strong}"/>`,
      };
    case "helper":
      return pill(rows(26, { size: 11, fill: FAINT }), 2, outlineOf(box, PAPER));
    case "link":
      return pill(
        rows(44, { size: 12, fill: strong, style: "bold" }),
        20,
        `fill="${box.hue.pale}"`,
      );
    default:
      return pill(rows(22, { size: 13, fill: INK }), 14, outlineOf(box));
  }
}

/** The words on an arrow, on a patch of paper that hides the line behind them. */
export function labelShape(label: string): Shape {
  const rows = rowsOf(label, 24, { size: 10.5, fill: FAINT, style: "italic" });
  const [width, height] = [widthOf(rows) + 6, heightOf(rows) + 4];
  const patch = `<rect width="${width}" height="${height}" rx="4" fill="${PAPER}"/>`;
  return { width, height, markup: patch + centred(rows, width / 2, 2) };
}
