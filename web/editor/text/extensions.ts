/** What CodeMirror is given for every text, and for a story's. */
import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from "@codemirror/commands";
import { foldGutter, foldKeymap, indentUnit } from "@codemirror/language";
import { nextDiagnostic } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  dropCursor,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { element } from "../../dom.ts";
import { brackets } from "./brackets.ts";
import { colours } from "./colours.ts";
import { indentation } from "./indentation.ts";
import { sceneButtons } from "./scene_buttons.ts";
import { speakers } from "./speakers.ts";

const comments = EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]);

/** The browser checks the prose. `colours` keeps it from the code. */
const spelling = EditorView.contentAttributes.of({ spellcheck: "true" });

/** On an empty line, a mere indentation would leave the cursor behind. */
function indent(view: EditorView): boolean {
  const { state } = view;
  if (state.doc.lineAt(state.selection.main.head).length > 0 || !state.selection.main.empty) {
    return indentMore(view);
  }
  view.dispatch(state.replaceSelection(state.facet(indentUnit)), { userEvent: "input.indent" });
  return true;
}

const markerDOM = (isOpen: boolean): HTMLElement =>
  element("span", { class: isOpen ? "fold open" : "fold" });

export function extensionsFor(name: string, text: string, isStory: boolean): Extension {
  return [
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
    isStory ? [colours, sceneButtons, speakers, comments, brackets, spelling] : [],
    indentation(text),
    lineNumbers(),
    foldGutter({ markerDOM }),
    history(),
    drawSelection(),
    dropCursor(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    closeBrackets(),
    search({ top: true }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({
      "aria-label": `The text of ${name}`,
      "aria-describedby": "way-out",
      tabindex: "0",
    }),
    keymap.of([
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...searchKeymap,
      ...historyKeymap,
      ...foldKeymap,
      { key: "Tab", run: indent, shift: indentLess },
      { key: "F8", run: nextDiagnostic },
    ]),
  ];
}
