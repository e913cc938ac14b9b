/** The editor's icons, and buttons that have one. */
import { button, element, icon } from "../../dom.ts";

const OUTLINES = {
  add: "M12 5v14M5 12h14",
  close: "M6 6l12 12M18 6 6 18",
  dark: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
  share: "M14 4h6v6M20 4l-9 9M18 14v5a1 1 0 0 1-1 1H5a1 1 0 0 1-1-1V7a1 1 0 0 1 1-1h5",
  help:
    "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18zM9.5 9.5a2.5 2.5 0 1 1 3.6 2.3c-.8.4-1.1 1-1.1 1.7M12 17v.01",
  rename: "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4",
  remove: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  play: "M7 5l12 7-12 7z",
  error: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18zM9 9l6 6M15 9l-6 6",
  warning: "M12 4 2.5 20h19zM12 10v4M12 17v.01",
  story: "M6 3h8l4 4v14H6zM9 12h6M9 16h6",
  settings: "M4 8h9M17 8h3M4 16h3M11 16h9M13 6v4h4V6zM7 14v4h4v-4z",
  data: "M4 5h16v14H4zM4 10h16M10 5v14",
  image: "M4 5h16v14H4zM4 16l5-5 5 5 2-2 4 4M15 9v.01",
  audio:
    "M9 18V6l10-2v12M9 18a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0zM19 16a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0z",
  font: "M5 20 12 4l7 16M8 14h8",
} as const;

export type IconName = keyof typeof OUTLINES;

export const iconOf = (name: IconName): SVGElement => icon(OUTLINES[name]);

/** Only an icon, with its words for a tip. */
export function iconButton(name: IconName, title: string, press: () => void): HTMLButtonElement {
  return button({ class: "tool", title, "aria-label": title }, press, iconOf(name));
}

export function labelledButton(
  name: IconName,
  label: string,
  press: () => void,
): HTMLButtonElement {
  return button({ class: "tool" }, press, iconOf(name), element("span", {}, label));
}
