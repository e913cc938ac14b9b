/** Brackets that close by themselves in code, and how a text inside them gets past the closing one. */
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tokenize } from "../../../core/tools/mod.ts";

/** In prose, a quote or a parenthesis that closes by itself is in the way. */
const pairs = EditorState.languageData.of(({ doc }, at) => [{
  get closeBrackets(): object {
    const before = tokenize(doc.sliceString(doc.lineAt(at).from, at), { unfinished: true }).at(-1);
    const isProse = before?.kind === "text" || before?.kind === "comment";
    return { brackets: isProse ? ["{"] : ["(", "[", "{", '"'] };
  },
}]);

/** Whether a bracket at `at` ends a text, as in `once(| Knock)`, and is no part of its words. */
function endsText(doc: Text, at: number): boolean {
  if (!/[)\]]/.test(doc.sliceString(at, at + 1))) return false;
  const tokens = tokenize(doc.sliceString(0, doc.lineAt(at).to));
  const index = tokens.findLastIndex((token) => token.at === at);
  if (tokens[index]?.kind !== "close") return false;
  const before = tokens[index - 1]?.kind;
  return before === "text" || before === "interpolation";
}

/** Where Enter breaks the line. A text cannot go on below, so the brackets that end it stay. */
export function breakPoint(doc: Text, at: number): number {
  const { to } = doc.lineAt(at);
  return /^[)\]}]+$/.test(doc.sliceString(at, to)) && endsText(doc, at) ? to : at;
}

const typingOver = EditorView.inputHandler.of((view, from, to, typed) => {
  const { doc, selection } = view.state;
  if (from !== to || from !== selection.main.head) return false;
  if (typed !== doc.sliceString(from, from + 1) || !endsText(doc, from)) return false;
  view.dispatch({ selection: { anchor: from + 1 }, scrollIntoView: true, userEvent: "input.type" });
  return true;
});

export const brackets: Extension = [pairs, typingOver];
