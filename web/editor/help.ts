/** The page of help: enough of the language to begin with, and the keys. */
import { element } from "../dom.ts";
import { ask } from "./ui/dialogs.ts";
import { rowOf, tableOf } from "./ui/parts.ts";

const LANGUAGE = [
  ["| It is raining.", "A line of the story"],
  ["*| Go out", "An option. Indent what follows from it."],
  ["---", "Ask now, between two sets of options"],
  [":@coins = 3", "A variable"],
  ["| I have {coins}.", "Its value, in a line"],
  ["if(coins > 2)", "Indent the lines that need it"],
  ['scene("inn")', "A place in the story"],
  ['go to("inn")', "Move on to it"],
];

const KEYS = [
  ["F6", "Next pane; with Shift, the one before"],
  ["Ctrl+Enter", "Play from the scene at the cursor"],
  ["Ctrl+I", "Insert a scene, an option, a condition…"],
  ["Ctrl+Space", "Complete a name"],
  ["F8", "Next problem in this file"],
  ["Ctrl+.", "Fix the problem on this line"],
  ["Shift+F1", "Explain the name at the cursor"],
  ["F12", "Go to its definition; with Shift, list its uses"],
  ["F2", "Rename it everywhere"],
  ["Ctrl+F", "Find and replace"],
  ["Tab", "Indent; after Escape, leave the text"],
];

export function showHelp(): void {
  const isMac = /Mac|iPad/.test(navigator.platform);
  const local = (keys: string): string => isMac ? keys.replace(/Ctrl\+(?!Space)/, "⌘") : keys;
  const forms = LANGUAGE.map(([code, use]) => rowOf(element("code", {}, code), use));
  const keys = KEYS.map(([key, use]) => rowOf(element("kbd", {}, local(key)), use));
  const tables = [tableOf(["Write", "For"], forms), tableOf(["Press", "To"], keys)];
  ask({
    title: "Help",
    content: [
      "In the game, click a line to see its source, or a choice that you made to go back to it.",
      element("div", { class: "help" }, ...tables),
    ],
  });
}
