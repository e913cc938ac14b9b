/** A line or an option as nodes: its speaker, styles, pictures and links. */
import type { Picture } from "../core/tools/mod.ts";
import { element } from "./dom.ts";
import { addressOf } from "./media.ts";
import type { PageLine, Span } from "./messages.ts";

/** Far enough apart to tell the speakers by; the style sheet fits them to the theme. */
const HUES = [25, 70, 115, 155, 205, 255, 300, 345];

const speakerHues = new Map<string, number>();

/** Inside a button, a link would be a control within a control. */
export function lineContent(line: PageLine, { isButton = false } = {}): (Node | string)[] {
  const { speaker, spans, picture, classes } = line;
  const nodes = [
    ...linked(picture ? [picture] : [], isButton, true),
    ...speaker === undefined ? [] : [nameOf(speaker), " "],
    ...linked(spans, isButton, false),
  ];
  return classes.length > 0 ? [classed("line", classes, ...nodes)] : nodes;
}

/** Neighbours with the same address are one link. */
function linked(spans: readonly Span[], isButton: boolean, isOwn: boolean): (Node | string)[] {
  const nodes: (Node | string)[] = [];
  spans.forEach((span, index) => {
    const [node, href] = [styled(span, isOwn), span.link];
    if (href === undefined || isButton) nodes.push(node);
    else if (href === spans[index - 1]?.link) (nodes.at(-1) as Element).append(node);
    else nodes.push(element("a", { href, target: "_blank", rel: "noopener noreferrer" }, node));
  });
  return nodes;
}

function nameOf(speaker: string): HTMLElement {
  const colon = element("span", { class: "unseen" }, ":");
  const name = element("b", { class: "speaker" }, element("bdi", {}, speaker), colon);
  name.style.setProperty("--tint", `oklch(0.6 0.12 ${hueOf(speaker)})`);
  return name;
}

/** The mark keeps the page's own rules for a class of the same name away from it. */
function classed(
  extent: "line" | "words",
  classes: readonly string[],
  ...children: (Node | string)[]
): HTMLElement {
  return element("span", { class: classes.join(" "), "data-story": extent }, ...children);
}

/** One that is missing leaves its description. */
function drawing({ file, alt }: Picture, isOwn: boolean): HTMLElement {
  const src = addressOf(file);
  const attributes: Record<string, string> = isOwn ? { class: "picture" } : {};
  if (src !== undefined) return element("img", { src, alt, ...attributes });
  return element("i", attributes, alt && `[${alt}]`);
}

function styled(
  { text, picture, bold, italic, color, classes }: Span,
  isOwn: boolean,
): Node | string {
  let node: Node | string = picture ? drawing(picture, isOwn) : text;
  if (italic) node = element("em", {}, node);
  if (bold) node = element("strong", {}, node);
  if (color !== undefined && /^#?\w+$/.test(color) && CSS.supports("color", color)) {
    const tinted = node = element("span", { class: "tinted" }, node);
    tinted.style.setProperty("--tint", color);
  }
  return classes.length > 0 ? classed("words", classes, node) : node;
}

/** It comes from the name, so that it is the same at each visit, unless another speaker has it. */
function hueOf(name: string): number {
  let hue = speakerHues.get(name);
  if (hue !== undefined) return hue;
  const hash = [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 65521, 0);
  const taken = new Set(speakerHues.values());
  const free = HUES.filter((hue) => !taken.has(hue));
  hue = HUES[hash % HUES.length];
  if (taken.has(hue) && free.length > 0) hue = free[hash % free.length];
  speakerHues.set(name, hue);
  return hue;
}
