/** The editor's end of the language server: what it is told, and the problems that it finds. */
import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { type Diagnostic as Lint, setDiagnostics } from "@codemirror/lint";
import {
  hoverTooltips,
  LSPClient,
  serverCompletionSource,
  signatureHelp,
} from "@codemirror/lsp-client";
import type { Extension, Text } from "@codemirror/state";
import type {
  CodeAction,
  Diagnostic,
  Position,
  PublishDiagnosticsParams,
  WorkspaceEdit,
} from "vscode-languageserver";
import { PROJECT_FILE } from "../../../core/tools/mod.ts";
import { element } from "../../dom.ts";
import { addressOf, uriFor } from "../../lsp/addresses.ts";
import type { Fault, Place } from "../engine.ts";
import { kindOf } from "../files/kinds.ts";
import { byPath, type Project } from "../project.ts";
import { notify } from "../ui/dialogs.ts";
import { worded } from "../ui/parts.ts";
import type { WorkerClient } from "../worker_client.ts";
import type { TextPane } from "./text_pane.ts";

export interface Fix {
  readonly title: string;
  apply(): void;
}

export interface Problem extends Fault {
  readonly place: Place;
  readonly fixes: readonly Fix[];
}

/** A very large story's first answer waits for all of it to be checked. */
const PATIENCE_MS = 60_000;
const CHANGED = 2;
const CONTENT_MODIFIED = -32801;

/** Help holds a story's own words. Of its markup, only paragraphs and code are kept. */
function sanitizeHTML(html: string): string {
  const kept = (node: Node): (Node | string)[] => {
    if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? [node] : [];
    const children = [...node.childNodes].flatMap(kept);
    const name = (["p", "pre", "code", "br"] as const).find((name) => name === node.localName);
    return name ? [element(name, {}, ...children)] : children;
  };
  const { body } = new DOMParser().parseFromString(html, "text/html");
  return element("div", {}, ...kept(body)).innerHTML;
}

function offsetOf(doc: Text, { line, character }: Position): number {
  if (line >= doc.lines) return doc.length;
  const { from, to } = doc.line(line + 1);
  return Math.min(from + character, to);
}

/** Without it, a letter outside ASCII would not ask for completions. */
const completions: CompletionSource = async (context) => {
  const asked = context.matchBefore(/\p{L}/u)
    ? Object.create(context, { explicit: { value: true } })
    : context;
  const result = await Promise.resolve(serverCompletionSource(asked)).catch(() => null);
  if (!result?.options.length) return null;
  // Enter after a finished word is meant as a new line.
  const typed = context.state.sliceDoc(result.from, context.pos);
  const isFinished = !context.explicit && result.options.some(({ label }) => label === typed);
  return isFinished ? null : { ...result, validFor: undefined };
};

/** An answer about a text that has since changed is no failure, but no answer. */
class Client extends LSPClient {
  override request<Params, Result>(method: string, params: Params): Promise<Result> {
    return super.request<Params, Result>(method, params)
      .catch((error) => error.code === CONTENT_MODIFIED ? null as Result : Promise.reject(error));
  }
}

export class Language {
  readonly client: LSPClient;
  readonly #project: Project;
  readonly #pane: TextPane;
  readonly #root: string;
  /** By file. */
  readonly #found = new Map<string, { diagnostics: Diagnostic[]; problems: Problem[] }>();
  readonly #listeners: (() => void)[] = [];
  /** Counts the changes of all files. An edit that was worked out before one is not made. */
  revision = 0;

  constructor(project: Project, pane: TextPane, worker: WorkerClient) {
    [this.#project, this.#pane] = [project, pane];
    this.#root = `file:///${project.name}/`;
    this.client = new Client({
      rootUri: uriFor(this.#root),
      timeout: PATIENCE_MS,
      sanitizeHTML,
      notificationHandlers: {
        "textDocument/publishDiagnostics": (_, params) => (this.#take(params), true),
        "window/showMessage": (_, { message }) => (notify(message, { stays: true }), true),
      },
    }).connect({
      send: (message) => void worker.call("tellServer", message).catch(() => {}),
      subscribe: (handler) => worker.onSpeech = handler,
      unsubscribe(): void {},
    });
    project.listen((names) => this.#tell(names));
  }

  /** Errors first. */
  get problems(): Problem[] {
    const all = [...this.#found.keys()].sort(byPath)
      .flatMap((name) => this.#found.get(name)!.problems);
    return ["error", "warning"].flatMap((kind) => all.filter(({ severity }) => severity === kind));
  }

  listen(listener: () => void): void {
    this.#listeners.push(listener);
  }

  extensionsFor(name: string): Extension {
    if (name === PROJECT_FILE) return this.client.plugin(this.uriOf(name), "json");
    if (kindOf(name) !== "story") return [];
    return [
      this.client.plugin(this.uriOf(name), "anselme"),
      autocompletion({ override: [completions], icons: false }),
      hoverTooltips(),
      signatureHelp(),
    ];
  }

  uriOf(name: string): string {
    return uriFor(this.#root) + name.split("/").map(encodeURIComponent).join("/");
  }

  nameOf(uri: string): string {
    return addressOf(uri).slice(this.#root.length);
  }

  placeOf(uri: string, { line, character }: Position): Place {
    const file = this.nameOf(uri);
    return {
      file,
      line: line + 1,
      column: [...this.lineOf(file, line).slice(0, character)].length + 1,
    };
  }

  lineOf(name: string, index: number): string {
    return this.#project.folder.files.get(name)?.text?.split("\n", index + 1)[index] ?? "";
  }

  /** Makes all of `edit`, or none if it would reach a file that cannot be changed. */
  apply({ changes = {} }: WorkspaceEdit): boolean {
    const edits = Object.entries(changes).map(([uri, edits]) => [this.nameOf(uri), edits] as const);
    const { files } = this.#project.folder;
    if (edits.some(([name]) => files.get(name)?.text === undefined)) return false;
    for (const [name, own] of edits) {
      this.#pane.change(name, ({ doc }) =>
        own.map(({ range: { start, end }, newText }) => (
          { from: offsetOf(doc, start), to: offsetOf(doc, end), insert: newText }
        )));
    }
    return true;
  }

  #tell(names: readonly string[]): void {
    this.revision++;
    this.client.sync();
    const changes = names.filter((name) => !this.client.workspace.getFile(this.uriOf(name)))
      .map((name) => ({ uri: this.uriOf(name), type: CHANGED }));
    if (changes.length > 0) {
      this.client.notification("workspace/didChangeWatchedFiles", { changes });
    }
  }

  async #take({ uri, version, diagnostics }: PublishDiagnosticsParams): Promise<void> {
    const name = this.nameOf(uri);
    const open = (): number | undefined => this.client.workspace.getFile(this.uriOf(name))?.version;
    if (diagnostics.length > 0 && version !== open()) return;
    const found = { diagnostics, problems: this.#found.get(name)?.problems ?? [] };
    this.#found.set(name, found);
    const actions = await this.#actionsFor(uri, diagnostics);
    if (this.#found.get(name) !== found || (diagnostics.length > 0 && version !== open())) return;
    found.problems = diagnostics.map((diagnostic) => this.#problemOf(uri, diagnostic, actions));
    const { view, place } = this.#pane;
    if (place?.file === name) {
      const lints = diagnostics.map((one, at) => lintOf(view.state.doc, one, found.problems[at]));
      view.dispatch(setDiagnostics(view.state, lints));
    }
    for (const listener of this.#listeners) listener();
  }

  async #actionsFor(uri: string, diagnostics: readonly Diagnostic[]): Promise<CodeAction[]> {
    if (diagnostics.length === 0) return [];
    const lines = diagnostics.map(({ range }) => range.start.line);
    const [start, end] = [Math.min(...lines), Math.max(...lines)]
      .map((line) => ({ line, character: 0 }));
    const params = { textDocument: { uri }, range: { start, end }, context: { diagnostics } };
    return await this.client.request<object, CodeAction[]>("textDocument/codeAction", params)
      .catch(() => null) ?? [];
  }

  #problemOf(uri: string, diagnostic: Diagnostic, actions: readonly CodeAction[]): Problem {
    const isOwn = ({ diagnostics }: CodeAction): boolean =>
      JSON.stringify(diagnostics?.[0]) === JSON.stringify(diagnostic);
    const [message, hint] = String(diagnostic.message).split("\nhint: ");
    const place = this.placeOf(uri, diagnostic.range.start);
    const fixes = actions.filter(isOwn).map(({ title }) => ({
      title,
      apply: (): void => void this.#fix(uri, diagnostic, title),
    }));
    return {
      severity: diagnostic.severity === 1 ? "error" : "warning",
      message,
      hint,
      place,
      fixes,
    };
  }

  /** The edit is asked for anew, since any file may have changed after the fix was offered. */
  async #fix(uri: string, diagnostic: Diagnostic, title: string): Promise<void> {
    const { revision } = this;
    const action = (await this.#actionsFor(uri, [diagnostic])).find((action) =>
      action.title === title && action.diagnostics?.[0].message === diagnostic.message
    );
    if (action?.edit && revision === this.revision && this.apply(action.edit)) {
      const [[changed, [{ range }]]] = Object.entries(action.edit.changes!);
      const { file, line } = this.placeOf(changed, range.start);
      if (changed === uri) this.#pane.reveal({ file, line });
      else notify(`The fix was made in ${file}, line ${line}.`);
    } else notify("The text has changed, and that fix no longer fits.");
  }
}

function lintOf(doc: Text, { range }: Diagnostic, problem: Problem): Lint {
  const { severity, message, hint, fixes } = problem;
  const advice = hint ? [element("span", { class: "hint" }, ...worded(hint))] : [];
  return {
    from: offsetOf(doc, range.start),
    to: offsetOf(doc, range.end),
    severity: severity === "error" ? "error" : "warning",
    message,
    renderMessage: () => element("span", {}, ...worded(message), ...advice),
    actions: fixes.map(({ title, apply }) => ({ name: title.replaceAll("`", ""), apply })),
  };
}
