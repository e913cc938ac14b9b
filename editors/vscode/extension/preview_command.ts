/** "Open Preview": there is one panel, which turns to the story of the file that it is asked for. */
import type * as vscode from "vscode";
import { LANGUAGE } from "./names.ts";
import { PreviewPanel } from "./preview_panel.ts";
import type { Api } from "./settings.ts";

export class PreviewCommand {
  readonly #api: Api;
  readonly #folder: string;
  #panel: PreviewPanel | undefined;

  /** `folder` is the extension's. */
  constructor(api: Api, folder: string) {
    this.#api = api;
    this.#folder = folder;
  }

  /** A menu gives the file, and a key or the palette does not. */
  async run(given?: vscode.Uri): Promise<void> {
    const { window } = this.#api;
    const isStory = (editor?: vscode.TextEditor): boolean =>
      editor?.document.languageId === LANGUAGE;
    const editors = [window.activeTextEditor, ...window.visibleTextEditors];
    const uri = given ?? editors.find(isStory)?.document.uri;
    if (uri?.scheme !== "file") {
      const advice = uri ? "Save the story as a file" : "Open a story's .ans file";
      return void window.showInformationMessage(`${advice} to preview it.`);
    }
    this.#panel ??= new PreviewPanel(this.#api, this.#folder, () => this.#panel = undefined);
    await this.#panel.show(uri.fsPath);
  }

  dispose(): void {
    this.#panel?.close();
  }
}
