/** The middle of the page: one file at a time. Each keeps its own cursor and its own undo. */
import { isolateHistory } from "@codemirror/commands";
import {
  type Annotation,
  type ChangeSpec,
  EditorState,
  type Extension,
  type StateEffect,
  Transaction,
} from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { element } from "../../dom.ts";
import type { Place } from "../engine.ts";
import { kindOf } from "../files/kinds.ts";
import type { Project } from "../project.ts";
import { changesBetween } from "./changes.ts";
import { extensionsFor } from "./extensions.ts";
import { fileNotice, fileView } from "./file_views.ts";

interface Kept {
  readonly state: EditorState;
  readonly scroll?: StateEffect<unknown>;
}

/** A step of undo by itself, or a change that undo leaves where it is. */
const undoing = (isUndoable: boolean): Annotation<unknown> =>
  isUndoable ? isolateHistory.of("full") : Transaction.addToHistory.of(false);

export class TextPane {
  readonly node = element("div", { id: "text" });
  readonly view = new EditorView();
  /** The file that is shown. */
  name: string | undefined;
  /** What other parts add to a file's text. */
  extend: (name: string) => Extension = () => [];
  readonly #project: Project;
  readonly #notice = element("div", { class: "file-notice", role: "alert" });
  readonly #other = element("div", { class: "file-view" });
  readonly #kept = new Map<string, Kept>();
  readonly #listeners: (() => void)[] = [];
  readonly #cursorListeners: ((place: Place | undefined) => void)[] = [];
  /** The file that CodeMirror holds, and what the notice was last made from. */
  #held: string | undefined;
  #noticed: readonly unknown[] = [];

  constructor(project: Project) {
    this.#project = project;
    const wayOut = element("p", { id: "way-out", hidden: "" }, "F6, or Escape and Tab, leaves it.");
    this.node.append(this.#notice, this.view.dom, this.#other, wayOut);
    project.folder.listen((names) => this.#follow(names));
  }

  get place(): Place | undefined {
    const { doc, selection } = this.view.state;
    if (this.#held === undefined) return undefined;
    const { number, from } = doc.lineAt(selection.main.head);
    return { file: this.#held, line: number, column: selection.main.head - from + 1 };
  }

  /** `listener` is called when another file is shown. */
  onShow(listener: () => void): void {
    this.#listeners.push(listener);
  }

  onMove(listener: (place: Place | undefined) => void): void {
    this.#cursorListeners.push(listener);
  }

  /** Without a name, or with one that is gone, it shows the story's first file. */
  show(wanted?: string): void {
    const { folder: { files }, entry, stories } = this.#project;
    const name = [wanted, entry, stories[0]].find((name) => name !== undefined && files.has(name));
    const file = files.get(name!);
    if (name !== undefined && name === this.#held && file?.text !== undefined) return;
    const { view } = this;
    if (this.#held && files.has(this.#held)) {
      this.#kept.set(this.#held, { state: view.state, scroll: view.scrollSnapshot() });
    }
    [this.name, this.#held] = [name, file?.text === undefined ? undefined : name];
    const { state, scroll } = this.#held
      ? this.#keptOf(this.#held)
      : { state: EditorState.create() };
    view.setState(state);
    if (scroll) view.dispatch({ effects: scroll });
    this.node.classList.toggle("has-text", this.#held !== undefined);
    this.#other.replaceChildren(...this.#held ? [] : [fileView(file)]);
    this.#follow(this.#held ? [this.#held] : []);
    for (const listener of this.#listeners) listener();
    this.#moved();
  }

  readonly reveal = ({ file, line, column }: Place): void => {
    const files = this.#project.folder.names;
    const name = files.find((name) => name.normalize() === file.normalize());
    if (name === undefined) return;
    this.show(name);
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    // Without a column, the cursor is ready to go on writing.
    const anchor = from + [...text].slice(0, column === undefined ? undefined : column - 1)
      .join("").length;
    const effects = EditorView.scrollIntoView(anchor, { y: "center" });
    this.view.dispatch({ selection: { anchor }, effects });
    this.view.focus();
  };

  /** Changes any file. What only follows from something that undo cannot reach is not undoable. */
  change(
    name: string,
    changesIn: (state: EditorState) => ChangeSpec,
    { isUndoable = true } = {},
  ): void {
    const isHeld = name === this.#held;
    const kept = isHeld ? { state: this.view.state } : this.#keptOf(name);
    const annotations = undoing(isUndoable);
    const transaction = kept.state.update({ changes: changesIn(kept.state), annotations });
    if (isHeld) return this.view.dispatch(transaction);
    this.#kept.set(name, { state: transaction.state });
    this.#project.folder.edit(name, transaction.state.doc.toString());
  }

  /** The state of a file that is not shown, with the text that the file has now. */
  #keptOf(name: string): Kept {
    const text = this.#project.folder.files.get(name)!.text!;
    const kept = this.#kept.get(name);
    if (kept === undefined) return { state: this.#newState(name, text) };
    const old = kept.state.doc.toString();
    if (old === text) return kept;
    const annotations = undoing(false);
    return { state: kept.state.update({ changes: changesBetween(old, text), annotations }).state };
  }

  #newState(name: string, doc: string): EditorState {
    const listener = EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
      if (docChanged) this.#project.folder.edit(name, state.doc.toString());
      if (docChanged || selectionSet) this.#moved();
    });
    const own = extensionsFor(name, doc, kindOf(name) === "story");
    return EditorState.create({ doc, extensions: [this.extend(name), own, listener] });
  }

  #moved(): void {
    for (const listener of this.#cursorListeners) listener(this.place);
  }

  #follow(names: readonly string[]): void {
    const { folder } = this.#project;
    for (const name of names) if (!folder.files.has(name)) this.#kept.delete(name);
    const file = folder.files.get(this.name!);
    const isChanged = this.name === undefined
      ? this.#project.stories.length > 0
      : names.includes(this.name);
    if (isChanged && (this.#held === undefined || file?.text === undefined)) {
      return this.show(this.name);
    }
    const old = isChanged ? this.view.state.doc.toString() : undefined;
    if (old !== undefined && old !== file!.text) {
      // In a conflict, the text changes only because the writer has taken the other one.
      const [, conflict] = this.#noticed;
      const isUndoable = conflict !== undefined;
      this.change(this.name!, () => changesBetween(old, file!.text!), { isUndoable });
    }
    if (isChanged && kindOf(this.name!) === "image") this.#other.replaceChildren(fileView(file));
    const noticed = [file?.name, file?.conflict, file?.failure, this.#held && file?.saved.remark];
    if (noticed.every((part, at) => part === this.#noticed[at])) return;
    this.#noticed = noticed;
    this.#notice.replaceChildren(...file ? fileNotice(folder, file, () => this.view.focus()) : []);
  }
}
