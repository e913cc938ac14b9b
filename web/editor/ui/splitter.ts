/** The edge of a pane, which the pointer or the arrows move. */
import { element } from "../../dom.ts";
import { Preferences } from "../preferences.ts";

export interface Split {
  /** The style sheet's variable for the pane's size, in hundredths of the window's. */
  readonly variable: string;
  readonly label: string;
  /** The side of the window that the pane lies on. */
  readonly side: "left" | "right" | "bottom";
  readonly sizes: readonly [least: number, usual: number, most: number];
}

const STEP = 2;

export function splitter(
  { variable, label, side, sizes: [least, usual, most] }: Split,
): HTMLElement {
  const preferences = new Preferences();
  const node = element("div", {
    class: `splitter ${side}`,
    role: "separator",
    tabindex: "0",
    "aria-label": label,
    "aria-orientation": side === "bottom" ? "horizontal" : "vertical",
    "aria-valuemin": String(least),
    "aria-valuemax": String(most),
  });
  let size = usual;
  const resize = (wanted: number): void => {
    size = Math.min(most, Math.max(least, wanted));
    document.documentElement.style.setProperty(variable, String(size));
    node.setAttribute("aria-valuenow", size.toFixed(0));
    preferences.write(variable, size);
  };
  resize(preferences.read<number>(variable) ?? usual);
  node.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!node.hasPointerCapture(pointerId)) return;
    const share = side === "bottom" ? clientY / innerHeight : clientX / innerWidth;
    resize(100 * (side === "left" ? share : 1 - share));
  });
  node.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -STEP, ArrowUp: -STEP, ArrowRight: STEP, ArrowDown: STEP }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    resize(size + (side === "left" ? step : -step));
  });
  node.addEventListener("dblclick", () => resize(usual));
  return node;
}
