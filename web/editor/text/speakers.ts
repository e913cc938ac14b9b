/** The name that opens a line of the cast. Only the language server knows that it is one. */
import type { Range } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import type { SemanticTokens } from "vscode-languageserver";
import { LEGEND, TYPES } from "../../lsp/overview.ts";
import { paced } from "../ui/pacing.ts";
import type { Language } from "./language.ts";
import { Marks } from "./marks.ts";
import type { TextPane } from "./text_pane.ts";

const PAUSE_MS = 200;

export const speakers = new Marks();

const speaker = Decoration.mark({ class: "t-speaker", attributes: { spellcheck: "false" } });

export function followSpeakers(pane: TextPane, language: Language): void {
  const wanted = LEGEND.tokenTypes.indexOf(TYPES.speaker);
  language.listen(paced(PAUSE_MS, async () => {
    const [{ view, place }, { doc }] = [pane, pane.view.state];
    if (place === undefined || !view.state.field(speakers.extension, false)) return;
    const params = { textDocument: { uri: language.uriOf(place.file) } };
    const tokens = await language.client
      .request<object, SemanticTokens | null>("textDocument/semanticTokens/full", params)
      .catch(() => null);
    if (tokens === null || view.state.doc !== doc) return;
    const ranges: Range<Decoration>[] = [];
    // Each token is five numbers, and its place is counted from the one before.
    for (let at = 0, line = 1, character = 0; at < tokens.data.length; at += 5) {
      const [down, along, length, type] = tokens.data.slice(at, at + 4);
      [line, character] = [line + down, down > 0 ? along : character + along];
      const from = doc.line(line).from + character;
      if (type === wanted) ranges.push(speaker.range(from, from + length));
    }
    speakers.set(view, ranges);
  }));
}
