/** An editor and the server in one process, over files that are held in memory. */
import assert from "node:assert/strict";
import { PassThrough } from "node:stream";
import { createConnection } from "vscode-languageserver";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { startServer } from "../../../web/lsp/server.ts";
import { until } from "../../support/cli.ts";

const ROOT = "file:///my%20game/";
export const uriOf = (name) => ROOT + encodeURI(name);
export const nameOf = (uri) => decodeURI(uri.replace(ROOT, ""));

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

function inMemory(disk) {
  const below = (folder) =>
    Object.keys(disk).map(uriOf).filter((uri) => uri.startsWith(folder))
      .map((uri) => decodeURI(uri.slice(folder.length)));
  return {
    read: (folder, path) => disk[nameOf(folder + encodeURI(path))],
    list: (folder) => [...new Set(below(folder).map((path) => path.replace(/\/.*/, "/")))],
  };
}

const endOf = (input, output, logger?) =>
  createProtocolConnection(new StreamMessageReader(input), new StreamMessageWriter(output), logger);

export class Editor {
  /** The stored files, by name. */
  disk;
  /** The open files, by name. */
  texts = {};
  /** What was last published, by name. */
  published = {};
  history = [];
  logged = [];
  shown = [];
  connection;
  #server;
  #version = 0;

  constructor(disk) {
    const [up, down] = [new PassThrough(), new PassThrough()];
    const watchDog = { shutdownReceived: false, initialize() {}, exit() {} };
    this.disk = { ...disk };
    this.#server = createConnection((logger) => endOf(up, down, logger), watchDog);
    startServer(this.#server, inMemory(this.disk));
    this.connection = endOf(down, up);
    this.connection.onNotification("textDocument/publishDiagnostics", (params) => {
      this.published[nameOf(params.uri)] = params;
      this.history.push(params);
    });
    this.connection.onNotification("window/logMessage", ({ message }) => this.logged.push(message));
    this.connection.onNotification("window/showMessage", ({ message }) => this.shown.push(message));
    this.connection.listen();
  }

  async start(capabilities) {
    const answer = await this.connection.sendRequest("initialize", { capabilities, rootUri: ROOT });
    this.capabilities = answer.capabilities;
    this.connection.sendNotification("initialized", {});
  }

  /** Opens or changes a file. Gives the request for the cursor, which `‸` marks. */
  type(name, marked = this.disk[name]) {
    const [uri, text, version] = [uriOf(name), marked.replace("‸", ""), ++this.#version];
    if (name in this.texts) {
      const change = { textDocument: { uri, version }, contentChanges: [{ text }] };
      this.connection.sendNotification("textDocument/didChange", change);
    } else {
      const textDocument = { uri, version, text, languageId: "anselme" };
      this.connection.sendNotification("textDocument/didOpen", { textDocument });
    }
    this.texts[name] = TextDocument.create(uri, "anselme", version, text);
    return { textDocument: { uri }, position: this.texts[name].positionAt(marked.indexOf("‸")) };
  }

  close(name) {
    delete this.texts[name];
    this.connection.sendNotification("textDocument/didClose", {
      textDocument: { uri: uriOf(name) },
    });
  }

  ask(method, params) {
    return this.connection.sendRequest(`textDocument/${method}`, params);
  }

  /** Waits until all that was typed has been checked. */
  async settled() {
    await this.connection.sendRequest("workspace/symbol", { query: "\0" });
    const isCurrent = ([name, { version }]) => this.published[name]?.version === version;
    await until(() => Object.entries(this.texts).every(isCurrent), () => "diagnostics");
  }

  /** Each as `file code "what is underlined"`. */
  async problems() {
    await this.settled();
    return Object.entries(this.published).flatMap(([name, { diagnostics }]) =>
      diagnostics.map(({ code, range }) =>
        `${name} ${code} "${this.document(name).getText(range)}"`
      )
    ).sort();
  }

  document(name) {
    return this.texts[name] ?? TextDocument.create(uriOf(name), "anselme", 0, this.disk[name]);
  }

  /** The files that a workspace edit changes, as they would be. */
  edited({ changes }) {
    return Object.fromEntries(
      Object.entries(changes).map((
        [uri, edits],
      ) => [nameOf(uri), TextDocument.applyEdits(this.document(nameOf(uri)), edits)]),
    );
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    this.connection.dispose();
    this.#server.dispose();
  }
}

/** Fails if the server had to log a failure. */
export async function withEditor(disk, body, capabilities = CAPABILITIES) {
  const editor = new Editor(disk);
  await editor.start(capabilities);
  try {
    const result = await body(editor);
    assert.deepEqual(editor.logged, []);
    return result;
  } finally {
    await editor.stop();
  }
}

/** One request at the `‸` of `main.ans`. */
export function askAt(method, marked, disk = {}, more = {}) {
  return withEditor(
    disk,
    (editor) => editor.ask(method, { ...editor.type("main.ans", marked), ...more }),
  );
}
