/** Small pieces that several panes show. */
import { button, element } from "../../dom.ts";
import type { Fault, Place } from "../engine.ts";
import { iconOf } from "./icons.ts";

export type Reveal = (place: Place) => void;

/** A message, with what stands between backquotes as code. */
export function worded(message: string): (Node | string)[] {
  return message.split(/`([^`\n]+)`/).map((part, at) => at % 2 ? element("code", {}, part) : part);
}

export const aside = (text: string): HTMLElement =>
  element("p", { class: "aside" }, ...worded(text));

/** A row that leads to a place in the text, if it has one. */
export function placeRow(
  place: Place | undefined,
  reveal: Reveal,
  ...content: (Node | string)[]
): HTMLElement {
  if (place === undefined) return element("div", { class: "row" }, ...content);
  const where = element("span", { class: "where" }, `${place.file}:${place.line}`);
  return button({ class: "row" }, () => reveal(place), ...content, " ", where);
}

export function faultRow({ severity, message, hint, place }: Fault, reveal: Reveal): HTMLElement {
  const sign = element("span", { class: severity, role: "img", "aria-label": severity });
  sign.append(iconOf(severity === "error" ? "error" : "warning"));
  const advice = hint ? [" ", element("span", { class: "hint" }, ...worded(hint))] : [];
  const words = element("span", { class: "what" }, ...worded(message), ...advice);
  return placeRow(place, reveal, sign, words);
}

export function listOf(rows: readonly (readonly Node[])[]): HTMLElement {
  return element("ul", { class: "rows" }, ...rows.map((row) => element("li", {}, ...row)));
}

export function tableOf(heads: readonly string[], rows: readonly HTMLElement[]): HTMLElement {
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

export function rowOf(head: Node | string, ...cells: (Node | string)[]): HTMLElement {
  const rest = cells.map((cell) => element("td", {}, cell));
  return element("tr", {}, element("th", { scope: "row" }, head), ...rest);
}

/** Draws `parent` anew, and keeps the focus in its place there. */
export function redraw(parent: HTMLElement, ...children: (Node | string)[]): void {
  const controls = (): Element[] => [...parent.querySelectorAll("button, [tabindex]")];
  const focused = controls().indexOf(document.activeElement!);
  parent.replaceChildren(...children);
  if (focused >= 0) ((controls()[focused] ?? controls().at(-1) ?? parent) as HTMLElement).focus();
}
