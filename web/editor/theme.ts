/** Light or dark: the system's, until the writer chooses. */
import { DARK_SYSTEM } from "../startup.ts";
import { Preferences } from "./preferences.ts";
import { iconButton } from "./ui/icons.ts";

const preferences = new Preferences();
const system = matchMedia(DARK_SYSTEM);
let chosen = preferences.read<boolean>("dark");

/** Tells whether it is dark. */
export function applyTheme(): boolean {
  return document.documentElement.classList.toggle("dark", chosen ?? system.matches);
}

export function themeButton(listener: (isDark: boolean) => void): HTMLElement {
  const apply = (): void => {
    node.ariaPressed = String(applyTheme());
    listener(applyTheme());
  };
  const node = iconButton("dark", "Dark theme", () => {
    preferences.write("dark", chosen = !applyTheme());
    apply();
  });
  system.addEventListener("change", apply);
  apply();
  return node;
}
