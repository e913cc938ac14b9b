/** The built extension, and as much of VS Code as its preview needs, with Chromium for the webview. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { PreviewCommand } from "../../../editors/vscode/extension/preview_command.ts";
import { buildVsix } from "../../../scripts/vsix.ts";

/** Builds the `.vsix` and unpacks it in `folder`. Gives the names in it. */
export function install(folder) {
  buildVsix(join(folder, "anselme.vsix"));
  const entries = unzipSync(readFileSync(join(folder, "anselme.vsix")));
  for (const [name, bytes] of Object.entries(entries)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return Object.keys(entries);
}

function event() {
  const listeners = new Set();
  const listen = (listener) => {
    listeners.add(listener);
    return { dispose: () => listeners.delete(listener) };
  };
  return Object.assign(listen, {
    listeners,
    fire: (value) => [...listeners].forEach((one) => one(value)),
  });
}

const uriOf = (fsPath) => ({ scheme: "file", fsPath });

/** Its requests never leave the browser's router. */
const ORIGIN = "https://webview.test";

export class Host {
  /** What was said to the writer, and the places that were shown. */
  messages = [];
  shown = [];
  /** By folder. */
  watchers = new Map();
  panel;
  settings = new Map();
  #documents = [];
  #edited = event();
  #moved = event();
  #received = event();
  #html = "";

  constructor(readonly page, readonly folder, extension) {
    const say = (text) => this.messages.push(text);
    this.command = new PreviewCommand({
      Uri: { file: uriOf },
      ViewColumn: { Beside: -2 },
      Range: class {
        constructor(readonly line, readonly column) {}
      },
      RelativePattern: class {
        constructor(readonly base) {}
      },
      window: {
        visibleTextEditors: [],
        createWebviewPanel: () => this.panel = this.#newPanel(),
        onDidChangeTextEditorSelection: this.#moved,
        showInformationMessage: say,
        showErrorMessage: say,
        showTextDocument: ({ fsPath }, { selection }) =>
          Promise.resolve(this.shown.push([fsPath, selection.line])),
      },
      workspace: {
        getConfiguration: () => this.settings,
        textDocuments: this.#documents,
        onDidChangeTextDocument: this.#edited,
        onDidCloseTextDocument: event(),
        onDidSaveTextDocument: event(),
        createFileSystemWatcher: ({ base: { fsPath } }) => {
          const onDidChange = event();
          this.watchers.set(fsPath, onDidChange);
          const dispose = () => this.watchers.delete(fsPath);
          return { onDidChange, onDidCreate: event(), onDidDelete: event(), dispose };
        },
      },
    }, extension);
  }

  async start() {
    await this.page.exposeFunction("toExtension", this.#received.fire);
    await this.page.addInitScript("acquireVsCodeApi = () => ({ postMessage: toExtension })");
    await this.page.route("**", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname === "/") return route.fulfill({ contentType: "text/html", body: this.#html });
      return route.fulfill({ path: fileURLToPath(`file://${pathname}`) });
    });
  }

  #newPanel() {
    const closed = event();
    const load = (html) => {
      this.#html = html;
      this.page.goto(ORIGIN).catch(() => {});
    };
    return {
      reveal() {},
      onDidDispose: closed,
      dispose: closed.fire,
      webview: {
        cspSource: ORIGIN,
        asWebviewUri: ({ fsPath }) => ORIGIN + pathToFileURL(fsPath).pathname,
        onDidReceiveMessage: this.#received,
        // As in VS Code, a page that is loading may miss a message.
        postMessage: (data) =>
          this.page.evaluate((data) => postMessage(data), data).catch(() => {}),
        set html(html) {
          load(html);
        },
      },
    };
  }

  preview(name) {
    return this.command.run(uriOf(join(this.folder, name)));
  }

  #document(name, text = "") {
    const uri = uriOf(join(this.folder, name));
    return { uri, languageId: "anselme", isDirty: true, getText: () => text };
  }

  /** Changes the text, and does not save it. */
  type(name, text) {
    this.#documents.splice(0, 1, this.#document(name, text));
    this.#edited.fire({ document: this.#documents[0] });
  }

  moveTo(name, line) {
    const selection = { active: { line } };
    this.#moved.fire({ textEditor: { document: this.#document(name), selection } });
  }

  /** As another program would. */
  write(name, text) {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    this.watchers.get(dirname(path)).fire();
  }

  get listeners() {
    return this.#edited.listeners.size + this.#moved.listeners.size + this.watchers.size;
  }
}
