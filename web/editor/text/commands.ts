/** What the writer can ask for at the cursor: a fix, a definition, a name's uses, or a new name. */
import { snippet } from "@codemirror/autocomplete";
import { LSPPlugin } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Hover, Location, MarkupContent, Range, WorkspaceEdit } from "vscode-languageserver";
import { SNIPPET_ROWS } from "../../../core/tools/editor/mod.ts";
import { counted, indentationOf } from "../../../core/tools/mod.ts";
import { element } from "../../dom.ts";
import { ask, type Choice, notices, notify, pick, textField } from "../ui/dialogs.ts";
import { worded } from "../ui/parts.ts";
import type { Language } from "./language.ts";
import type { TextPane } from "./text_pane.ts";

/** More would only be scrolled past. */
const MOST_PLACES = 300;

const twoRows = (first: readonly (Node | string)[], second: string): HTMLElement =>
  element("span", {}, ...first, " ", element("code", { class: "sample" }, second));

export class Commands {
  readonly #pane: TextPane;
  readonly #language: Language;

  constructor(pane: TextPane, language: Language) {
    this.#pane = pane;
    this.#language = language;
  }

  get extension(): Extension {
    const on = (key: string, act: () => unknown) => ({
      key,
      run(): boolean {
        Promise.resolve(act()).catch(({ message }) => notify(message, { stays: true }));
        return true;
      },
    });
    const { view } = this.#pane;
    const mousedown = (event: MouseEvent): boolean => {
      const anchor = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
      if (anchor === null || event.button !== 0) return false;
      view.dispatch({ selection: { anchor } });
      return on("", () => this.#list("definition")).run();
    };
    return [
      keymap.of([
        on("Mod-.", () => this.#fix()),
        on("F12", () => this.#list("definition")),
        on("Shift-F12", () => this.#list("references")),
        on("F2", () => this.#rename()),
        on("Shift-F1", () => this.#explain()),
        on("Mod-i", () => this.insert()),
      ]),
      EditorView.domEventHandlers({ mousedown }),
    ];
  }

  /** Offers the snippets. One goes on the cursor's line if that is empty, and else below it. */
  insert(): void {
    const { view } = this.#pane;
    const choices = SNIPPET_ROWS.map(([, description, ...body]): Choice => {
      const template = body.join("\n").replace("$0", "${}");
      const sample = body.find((line) => !line.startsWith("load")) || body[0];
      return [twoRows(worded(description), sample.replace(/\$\{\d:(.*?)\}|\\/g, "$1")), () => {
        const { text, to } = view.state.doc.lineAt(view.state.selection.main.head);
        const insert = text.trim() === "" ? "" : `\n${indentationOf(text)}`;
        view.dispatch({ changes: { from: to, insert } });
        const at = to + insert.length;
        snippet(template.replaceAll("\\$", "$"))(view, null, at, at);
        view.focus();
      }];
    });
    pick("Insert", choices);
  }

  #fix(): void {
    const { file, line } = this.#pane.place!;
    const fixes = this.#language.problems
      .filter(({ place }) => place.file === file && place.line === line)
      .flatMap(({ fixes }) => fixes);
    if (fixes.length === 0) return notify("There is no fix to offer on this line.");
    pick("Fix", fixes.map(({ title, apply }) => [element("span", {}, ...worded(title)), apply]));
  }

  #request<Result>(method: string, more: object = {}): Promise<Result | null> {
    const { view } = this.#pane;
    const plugin = LSPPlugin.get(view)!;
    const position = plugin.toPosition(view.state.selection.main.head);
    const params = { textDocument: { uri: plugin.uri }, position, ...more };
    return plugin.client.request(`textDocument/${method}`, params);
  }

  /** In a notice, which a screen reader says, and not in a tip. */
  async #explain(): Promise<void> {
    const hover = await this.#request<Hover>("hover");
    if (hover === null) return notify("There is no name to explain at the cursor.");
    const html = LSPPlugin.get(this.#pane.view)!.docToHTML(hover.contents as MarkupContent);
    // The client has left nothing in it but paragraphs and code.
    notify(Object.assign(element("div"), { innerHTML: html }), { stays: true });
  }

  async #list(method: "definition" | "references"): Promise<void> {
    const context = { includeDeclaration: true };
    const found = [await this.#request<Location | Location[]>(method, { context }) ?? []].flat();
    const places = found.slice(0, MOST_PLACES)
      .map(({ uri, range }) => this.#language.placeOf(uri, range.start));
    if (places.length === 0) return notify("Nothing that the story defines is at the cursor.");
    if (places.length === 1 && method === "definition") return this.#pane.reveal(places[0]);
    const title = method === "definition" ? "Defined" : "Used";
    pick(
      `${title} in ${counted(found.length, "place")}`,
      places.map((place) => {
        const text = this.#language.lineOf(place.file, place.line - 1).trim();
        return [twoRows([`${place.file}:${place.line}`], text), () => this.#pane.reveal(place)];
      }),
    );
  }

  async #rename(): Promise<void> {
    const found = await this.#request<Range | { placeholder: string }>("prepareRename");
    if (found === null) return notify("There is no name to change at the cursor.");
    const { view } = this.#pane;
    const plugin = LSPPlugin.get(view)!;
    const name = "placeholder" in found
      ? found.placeholder
      : view.state.sliceDoc(plugin.fromPosition(found.start), plugin.fromPosition(found.end));
    const [field, input] = textField("New name", name);
    const rename = async (): Promise<void> => {
      // What the server has to say of a rename matters more than its count.
      const [{ revision }, notice] = [this.#language, notices.firstChild];
      const edit = await this.#request<WorkspaceEdit>("rename", { newName: input.value })
        .catch(({ message }) => Promise.reject(new Error(message)));
      if (!edit || revision !== this.#language.revision || !this.#language.apply(edit)) {
        throw new Error("The story has changed meanwhile. Try again.");
      }
      const edits = Object.values(edit.changes ?? {});
      if (notices.firstChild !== notice) return;
      notify(
        `Changed ${counted(edits.flat().length, "place")} in ${counted(edits.length, "file")}.`,
      );
    };
    ask({ title: `Rename “${name}” everywhere`, content: [field], accept: ["Rename", rename] });
    input.select();
  }
}
