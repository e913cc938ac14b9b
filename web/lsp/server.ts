/**
 * The language server. It imports nothing of Node, so it runs behind standard input and output or
 * in a browser's worker alike.
 */
import {
  type ClientCapabilities,
  type Connection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../mod.ts";
import { type Cursor, foldsOf, Lookout, Page } from "../../core/tools/editor/mod.ts";
import { extensionsOf, PROJECT_FILE } from "../../core/tools/mod.ts";
import { addressOf } from "./addresses.ts";
import { definitions, highlights, references } from "./navigation.ts";
import { LEGEND, searchSymbols, semanticTokens, symbolList, symbolTree } from "./overview.ts";
import type { Settings } from "./plans.ts";
import { Publisher, quickFixes } from "./problems.ts";
import { toCursor } from "./protocol.ts";
import { Renaming } from "./renaming.ts";
import type { Version } from "./story.ts";
import { type Files, Texts } from "./texts.ts";
import { type Place, Workspace } from "./workspace.ts";
import { completion, hover, signatureHelp } from "./writing.ts";

export type { Files, Settings };

const CAPABILITIES: ServerCapabilities = {
  // With whole texts, no miscounted position can put the server out of step with the editor.
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Full, save: true },
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['"', ".", "{", "#", "/"] },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/**
 * Serves the editor at the other end of `connection`, and starts to listen. An open file takes the
 * place of the one in `files`, and so does an open `anselme.json`.
 */
export function startServer(connection: Connection, files: Files, settings: Settings = {}): void {
  new Server(connection, files, settings).listen();
}

class Server {
  readonly #connection: Connection;
  readonly #texts: Texts;
  readonly #workspace: Workspace;
  #client: ClientCapabilities = {};

  constructor(connection: Connection, files: Files, settings: Settings) {
    const texts = this.#texts = new Texts(files);
    const publisher = new Publisher(connection, texts);
    this.#connection = connection;
    this.#workspace = new Workspace(texts, settings, {
      reported: (reports) => publisher.publishAll(reports),
      previewed: (address, report) => publisher.publish(address, report),
      failed: (error) => connection.console.error(`A story could not be checked: ${error}`),
    });
  }

  listen(): void {
    this.#followSession();
    this.#followFiles();
    this.#helpWithWriting();
    this.#helpWithNames();
    this.#describeFiles();
    this.#connection.listen();
  }

  #followSession(): void {
    const [connection, workspace] = [this.#connection, this.#workspace];
    const folderAt = ({ uri }: { uri: string }): string => addressOf(uri).replace(/\/?$/, "/");
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.#client = capabilities ?? {};
      for (const folder of workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])) {
        workspace.folders.add(folderAt(folder));
      }
      return { capabilities: CAPABILITIES, serverInfo: { name: "anselme", version } };
    });
    connection.onInitialized(() => {
      workspace.rearranged();
      if (this.#client.workspace?.workspaceFolders) {
        connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
          for (const folder of removed) workspace.folders.delete(folderAt(folder));
          for (const folder of added) workspace.folders.add(folderAt(folder));
          workspace.rearranged();
        });
      }
      if (!this.#client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const media = extensionsOf("image", "audio").replace(/[. ]/g, "");
      const watchers = [`**/*.{ans,${media}}`, `**/${PROJECT_FILE}`].map((globPattern) => ({
        globPattern,
      }));
      // If the editor declines, changes on the disk are found at the next keystroke.
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(
        () => {},
      );
    });
    connection.onShutdown(() => workspace.stop());
  }

  #followFiles(): void {
    const [{ open }, workspace] = [this.#texts, this.#workspace];
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      const { uri, version, languageId } = document;
      const text = document.getText();
      if (typeof uri !== "string" || typeof text !== "string") return;
      const address = addressOf(uri);
      const isNew = !open.has(address);
      open.set(address, { uri, version, languageId, text });
      if (isNew) workspace.rearranged();
      else workspace.typed();
    });
    documents.onDidClose(({ document }) => {
      open.delete(addressOf(String(document.uri)));
      workspace.rearranged();
    });
    documents.onDidSave(() => workspace.rearranged());
    this.#connection.onDidChangeWatchedFiles(() => workspace.rearranged());
    documents.listen(this.#connection);
  }

  #helpWithWriting(): void {
    const [connection, texts, workspace] = [this.#connection, this.#texts, this.#workspace];
    connection.onCodeAction(async ({ textDocument, range, context }) => {
      if (context?.only?.every((kind) => kind !== "quickfix")) return [];
      await this.#current(textDocument);
      const address = addressOf(textDocument.uri);
      const report = workspace.reports.get(address);
      return report ? quickFixes(texts, address, report, range) : [];
    });
    connection.onHover((params) => {
      const isMarkdown = this.#client.textDocument?.hover?.contentFormat?.includes("markdown");
      return this.#at(params, (place, cursor) => hover(place, cursor, isMarkdown ?? false));
    });
    connection.onCompletion((params) =>
      this.#around(params, (version, lookout) => completion(texts, version, lookout))
    );
    connection.onSignatureHelp((params) => this.#around(params, signatureHelp));
  }

  #helpWithNames(): void {
    const [connection, texts] = [this.#connection, this.#texts];
    connection.onDefinition((params) =>
      this.#at(params, (place, cursor) => definitions(texts, place, cursor))
    );
    connection.onReferences((params) => {
      const withDefinitions = params.context?.includeDeclaration ?? true;
      return this.#at(params, (place, cursor) => references(texts, place, cursor, withDefinitions));
    });
    connection.onDocumentHighlight((params) => this.#at(params, highlights));
    connection.onPrepareRename((params) =>
      this.#at(params, (place, cursor) => new Renaming(texts, place, cursor).prompt)
    );
    connection.onRenameRequest((params) =>
      this.#at(params, (place, cursor) => {
        const renaming = new Renaming(texts, place, cursor);
        const edit = renaming.to(params.newName);
        const { caveat: message } = renaming;
        const type = MessageType.Warning;
        if (message) connection.sendNotification(ShowMessageNotification.type, { type, message });
        return edit;
      })
    );
  }

  #describeFiles(): void {
    const [connection, texts, workspace] = [this.#connection, this.#texts, this.#workspace];
    connection.onDocumentSymbol(async ({ textDocument }) => {
      const place = await this.#current(textDocument);
      const nests = this.#client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return place ? nests ? symbolTree(place) : symbolList(texts, place) : [];
    });
    connection.onWorkspaceSymbol(async ({ query }) =>
      searchSymbols(texts, await workspace.versions(), query)
    );
    connection.onFoldingRanges(({ textDocument }) =>
      foldsOf(new Page(texts.at(textDocument.uri)?.text ?? ""))
    );
    connection.languages.semanticTokens.on(async ({ textDocument }) => {
      const place = await this.#current(textDocument);
      return { data: place ? semanticTokens(place) : [] };
    });
  }

  /** Waits for the index. By then the request may be about a text that is gone. */
  async #current({ uri }: TextDocumentIdentifier): Promise<Place | undefined> {
    const asked = this.#texts.at(uri)?.text;
    const place = await this.#workspace.current(addressOf(uri));
    if (this.#texts.at(uri)?.text === asked) return place;
    throw new ResponseError(LSPErrorCodes.ContentModified, "The file has changed.");
  }

  async #at<Answer>(
    { textDocument, position }: TextDocumentPositionParams,
    answer: (place: Place, cursor: Cursor) => Answer,
  ): Promise<Answer | null> {
    const place = await this.#current(textDocument);
    return place ? answer(place, toCursor(place.version.pageOf(place.name), position)) : null;
  }

  /** Answers at once, from the latest index there is. */
  #around<Answer>(
    { textDocument: { uri }, position }: TextDocumentPositionParams,
    answer: (version: Version, lookout: Lookout) => Answer,
  ): Answer | null {
    const place = this.#workspace.recent(addressOf(uri));
    if (place === undefined) return null;
    const { version, name } = place;
    const indexed = version.pageOf(name);
    const page = new Page(this.#texts.at(uri)?.text ?? indexed.text);
    return answer(
      version,
      new Lookout(version.index!, name, indexed, page, toCursor(page, position)),
    );
  }
}
