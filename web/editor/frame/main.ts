/** The script of the frame beside the text, whose host is the page around it. */
import type { HostElement } from "./host.ts";
import { startFrame } from "./start.ts";

const { host } = frameElement as HostElement;

startFrame(host, {
  isDark: () => parent.document.documentElement.classList.contains("dark"),
  hasFocus: () => parent.document.activeElement === frameElement,
});
