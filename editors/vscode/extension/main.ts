/** What VS Code runs: it starts the language server, and offers the preview. */
/// <reference types="@types/vscode" />
import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { FILES, LANGUAGE, LIBRARY_SETTING, PREVIEW_COMMAND } from "./names.ts";
import { PreviewCommand } from "./preview_command.ts";
import { chosenLibrary } from "./settings.ts";

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const preview = new PreviewCommand(vscode, context.extensionPath);
  const server = {
    // A module is run by the Node inside VS Code.
    module: context.asAbsolutePath(FILES.server),
    transport: TransportKind.ipc,
    get args(): string[] {
      return [chosenLibrary(vscode)];
    },
  };
  const stories = ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE }));
  client = new LanguageClient(LANGUAGE, "Anselme", server, { documentSelector: stories });
  context.subscriptions.push(
    preview,
    vscode.commands.registerCommand(PREVIEW_COMMAND, (uri?: vscode.Uri) => preview.run(uri)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration(LIBRARY_SETTING)) return;
      preview.dispose();
      await client!.restart();
    }),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.needsStop()) await client.stop();
}
