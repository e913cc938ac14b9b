/** The preview's tab. It tells the thread of each edit, and passes on what the page asks. */
import type * as vscode from "vscode";
import type { Fault, Place } from "../../../web/editor/engine.ts";
import { paced } from "../../../web/editor/ui/pacing.ts";
import type { FromPage, ToPage } from "../preview/messages.ts";
import { EngineThread } from "./engine.ts";
import { LANGUAGE } from "./names.ts";
import { type Api, chosenLibrary } from "./settings.ts";

/** Long enough for the several events of one keystroke, or of one save. */
const PAUSE_MS = 30;

export class PreviewPanel {
  readonly #api: Api;
  readonly #panel: vscode.WebviewPanel;
  readonly #engine: EngineThread;
  readonly #listeners: vscode.Disposable[];
  /** By folder. */
  readonly #watchers = new Map<string, vscode.Disposable>();
  readonly #refresh = paced(PAUSE_MS, () => this.#guarded(() => this.#update()));
  #root: string | undefined;
  /** Whether a file has changed that the page may be made from. */
  #isPageDue = true;
  #pageFault: Fault | undefined;
  #isClosed = false;

  constructor(api: Api, folder: string, onClose: () => void) {
    const { window, workspace, ViewColumn } = this.#api = api;
    const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    this.#panel = window.createWebviewPanel("anselme.preview", "Preview", beside);
    this.#engine = new EngineThread(
      { folder, stdlib: chosenLibrary(api) },
      (error) => this.#fail(error),
    );
    this.#listeners = [
      this.#panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.#guarded(() => this.#receive(message))
      ),
      workspace.onDidChangeTextDocument(({ document }) => this.#edited(document)),
      workspace.onDidCloseTextDocument((document) => this.#edited(document)),
      workspace.onDidSaveTextDocument(this.#changedOnDisk),
      window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
        const place = { file: document.uri.fsPath, line: selection.active.line + 1 };
        if (document.languageId === LANGUAGE) this.#post({ type: "mark", place });
      }),
    ];
    this.#panel.onDidDispose(() => {
      this.#isClosed = true;
      this.#engine.stop();
      for (const listener of [...this.#listeners, ...this.#watchers.values()]) listener.dispose();
      onClose();
    });
  }

  /** The place is kept if `path` is in the story that is shown. */
  show(path: string): Promise<void> {
    return this.#guarded(async () => {
      this.#panel.reveal(undefined, true);
      await this.#sendTexts();
      this.#root = await this.#engine.call("open", path);
      const localResourceRoots = [this.#api.Uri.file(this.#root)];
      this.#panel.webview.options = { enableScripts: true, enableForms: true, localResourceRoots };
      this.#changedOnDisk();
    });
  }

  close(): void {
    this.#panel.dispose();
  }

  #edited({ uri, languageId }: vscode.TextDocument): void {
    if (uri.scheme === "file" && languageId === LANGUAGE) this.#refresh();
  }

  readonly #changedOnDisk = (): void => {
    this.#isPageDue = true;
    this.#refresh();
  };

  #sendTexts(): Promise<void> {
    const texts = this.#api.workspace.textDocuments
      .filter(({ uri, languageId }) => uri.scheme === "file" && languageId === LANGUAGE)
      .filter(({ isDirty }) => isDirty)
      .map((document) => [document.uri.fsPath, document.getText()] as const);
    return this.#engine.call("edit", texts);
  }

  async #update(): Promise<void> {
    if (this.#root === undefined) return;
    await this.#sendTexts();
    if (this.#isPageDue || this.#pageFault) {
      this.#isPageDue = false;
      const { webview } = this.#panel;
      const base = webview.asWebviewUri(this.#api.Uri.file(this.#root)).toString();
      const { title, page, fault } = await this.#engine.call("frame", base, webview.cspSource);
      [this.#panel.title, this.#pageFault] = [`Preview: ${title}`, fault];
      if (page !== undefined) webview.html = page;
    }
    this.#post({ type: "reload" });
  }

  async #receive(message: FromPage): Promise<void> {
    if (message.type === "reveal") return await this.#reveal(message.place);
    const played = await this.#engine.call("play", message.request);
    this.#post({ type: "played", id: message.id, played, pageFault: this.#pageFault });
    this.#watch(await this.#engine.call("folders"));
  }

  async #reveal({ file, line, column = 1 }: Place): Promise<void> {
    const { window, Uri, Range, ViewColumn } = this.#api;
    const uri = Uri.file(file);
    const editors = window.visibleTextEditors;
    const editor = editors.find(({ document }) => document.uri.fsPath === uri.fsPath) ??
      editors.find(({ document }) => document.languageId === LANGUAGE);
    const selection = new Range(line - 1, column - 1, line - 1, column - 1);
    const viewColumn = editor?.viewColumn ?? ViewColumn.Beside;
    await window.showTextDocument(uri, { viewColumn, selection }).then(undefined, () => {
      window.showWarningMessage(`${file} cannot be opened.`);
    });
  }

  /** Each folder by itself, since a story may lie at the top of a large tree. */
  #watch(folders: readonly string[]): void {
    const { workspace, RelativePattern, Uri } = this.#api;
    for (const folder of folders.filter((folder) => !this.#watchers.has(folder))) {
      const watcher = workspace.createFileSystemWatcher(new RelativePattern(Uri.file(folder), "*"));
      watcher.onDidCreate(this.#changedOnDisk);
      watcher.onDidChange(this.#changedOnDisk);
      watcher.onDidDelete(this.#changedOnDisk);
      this.#watchers.set(folder, watcher);
    }
  }

  #post(message: ToPage): void {
    this.#panel.webview.postMessage(message);
  }

  async #guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  /** A closed panel refuses whatever was still under way. */
  #fail({ message }: Error): void {
    if (this.#isClosed) return;
    this.#api.window.showErrorMessage(`The preview had to close. ${message}`);
    this.close();
  }
}
