/** Indentation, which is a story's structure: made by Enter, shown by guides, and folded. */
import { foldService, indentUnit } from "@codemirror/language";
import {
  countColumn,
  EditorSelection,
  EditorState,
  type Extension,
  type Range,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { ViewPlugin } from "@codemirror/view";
import { LEAVES_BLOCK, OPENS_BLOCK } from "../../../core/tools/editor/mod.ts";
import { indentationOf } from "../../../core/tools/mod.ts";
import { breakPoint } from "./brackets.ts";

const TAB_SIZE = 4;
const [OPENS, LEAVES] = [new RegExp(OPENS_BLOCK), new RegExp(LEAVES_BLOCK)];
/** The patterns are for lines of code, and would take long over a chapter on one line. */
const LONGEST_OPENER = 500;

const depthOf = (line: string): number => countColumn(indentationOf(line), TAB_SIZE);

/** A file keeps the tabs or spaces that it has. */
function unitOf(text: string): string {
  return /^(\t| +(?=[^\s*]|\*\|))/m.exec(text)?.[0] ?? "\t";
}

function newLine(view: EditorView): boolean {
  const { state } = view;
  const unit = state.facet(indentUnit);
  const edit = state.changeByRange((range) => {
    const to = range.empty ? breakPoint(state.doc, range.to) : range.to;
    let from = range.empty ? to : range.from;
    const line = state.doc.lineAt(from);
    const before = line.text.slice(0, from - line.from);
    const isAtEnd = state.sliceDoc(to, state.doc.lineAt(to).to).trim() === "";
    let indentation = indentationOf(before);
    if (isAtEnd && OPENS.test(before.slice(0, LONGEST_OPENER))) indentation += unit;
    else if (isAtEnd && LEAVES.test(before)) indentation = indentation.slice(0, -unit.length);
    // A line that is left empty keeps no indentation.
    if (before === indentationOf(before)) from = line.from;
    const insert = `\n${indentation}`;
    return { changes: { from, to, insert }, range: EditorSelection.cursor(from + insert.length) };
  });
  view.dispatch(edit, { scrollIntoView: true, userEvent: "input" });
  return true;
}

const folding = foldService.of(({ doc }, from) => {
  const first = doc.lineAt(from);
  let end: number | undefined;
  for (let number = first.number + 1; first.text.trim() && number <= doc.lines; number++) {
    const { text, to } = doc.line(number);
    if (text.trim() === "") continue;
    if (indentationOf(text).length <= indentationOf(first.text).length) break;
    end = to;
  }
  return end === undefined ? null : { from: first.to, to: end };
});

const blanks = Decoration.mark({ class: "indentation" });

/** A long line wraps under its own first word, and not under the margin. */
function hangingOf({ state: { doc }, visibleRanges }: EditorView): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (const { from, to } of visibleRanges) {
    for (let number = doc.lineAt(from).number; number <= doc.lineAt(to).number; number++) {
      const line = doc.line(number);
      const { length } = indentationOf(line.text);
      const bar = /^\*?\| /.exec(line.text.slice(length))?.[0].length ?? 0;
      const style = `--depth: ${depthOf(line.text)}ch; --hang: ${depthOf(line.text) + bar}ch`;
      ranges.push(Decoration.line({ attributes: { style } }).range(line.from));
      if (length > 0) ranges.push(blanks.range(line.from, line.from + length));
    }
  }
  return Decoration.set(ranges, true);
}

const hanging = ViewPlugin.define((view) => ({
  decorations: hangingOf(view),
  update({ docChanged, viewportChanged }): void {
    if (docChanged || viewportChanged) this.decorations = hangingOf(view);
  },
}), { decorations: ({ decorations }) => decorations });

export function indentation(text: string): Extension {
  const unit = unitOf(text);
  return [
    EditorState.tabSize.of(TAB_SIZE),
    indentUnit.of(unit),
    EditorView.contentAttributes.of({ style: `--level: ${depthOf(unit)}ch` }),
    keymap.of([{ key: "Enter", run: newLine, shift: newLine }]),
    folding,
    hanging,
  ];
}
