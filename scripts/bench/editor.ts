/**
 * Times `anselme lsp` as an editor meets it: in a process of its own, over standard input and
 * output, while a line is typed into the middle of `largeProject()`.
 */
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  type CompletionItem,
  createProtocolConnection,
  type ProtocolConnection,
  type PublishDiagnosticsParams as Published,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { buildExecutable } from "../build.ts";
import { chapterName, largeProject } from "./large_project.ts";

/** Most of its beginnings are faults, and each must be completed to `rations`. */
const TYPED = "morale += rations + rations * rations - rations";
/** Between keys, as a quick typist has it. Other pauses meet the server at other work. */
const PAUSES_MS = [0, 40, 120, 300, 700];
const CHAPTER = 25;
const LINE = 200;
const ROUNDS = 4;

/** In milliseconds. */
export interface Time {
  readonly elapsed: number;
  /** What the main threads of both processes used, which a busy machine changes little. Only Linux tells. */
  readonly processor: number;
}

export type EditorTimes = Record<"start" | "diagnostics" | "completion" | "otherFile", Time[]>;

function processorTime(pid: number): number {
  const path = `/proc/${pid}/schedstat`;
  return existsSync(path) ? parseInt(readFileSync(path, "utf8")) / 1e6 : NaN;
}

class Editor {
  readonly #connection: ProtocolConnection;
  readonly #folder: string;
  #version = 0;
  #onPublished = (_: Published): void => {};

  constructor(connection: ProtocolConnection, folder: string) {
    this.#connection = connection;
    this.#folder = folder;
    connection.onNotification(
      "textDocument/publishDiagnostics",
      (one: Published) => this.#onPublished(one),
    );
    connection.listen();
  }

  uriOf(name: string): string {
    return pathToFileURL(join(this.#folder, name)).href;
  }

  async open(name: string, text: string): Promise<void> {
    await this.#connection.sendRequest("initialize", { capabilities: {}, rootUri: this.uriOf("") });
    this.#connection.sendNotification("initialized", {});
    const textDocument = { uri: this.uriOf(name), languageId: "anselme", version: 0, text };
    this.#connection.sendNotification("textDocument/didOpen", { textDocument });
    await this.#published(() => true);
  }

  /** Gives the diagnostics that follow for the file `watched`. */
  type(name: string, text: string, watched: string = name): Promise<Published> {
    const textDocument = { uri: this.uriOf(name), version: ++this.#version };
    const change = { textDocument, contentChanges: [{ text }] };
    this.#connection.sendNotification("textDocument/didChange", change);
    return this.#published(({ uri, version = textDocument.version }) =>
      uri === this.uriOf(watched) && version === textDocument.version
    );
  }

  complete(name: string, line: number, character: number): Promise<CompletionItem[]> {
    const params = { textDocument: { uri: this.uriOf(name) }, position: { line, character } };
    return this.#connection.sendRequest("textDocument/completion", params);
  }

  async idle(): Promise<void> {
    await this.#connection.sendRequest("workspace/symbol", { query: "pole" });
  }

  #published(isWanted: (published: Published) => boolean): Promise<Published> {
    return new Promise((resolve) => this.#onPublished = (one) => isWanted(one) && resolve(one));
  }
}

async function write(
  editor: Editor,
  files: Record<string, string>,
  pid: number,
): Promise<EditorTimes> {
  const used = (): number => processorTime(pid) + processorTime(process.pid);
  const timed = async <Result>(times: Time[], work: Promise<Result>): Promise<Result> => {
    const [start, usedBefore] = [performance.now(), used()];
    const result = await work;
    times.push({ elapsed: performance.now() - start, processor: used() - usedBefore });
    return result;
  };
  const times: EditorTimes = { start: [], diagnostics: [], completion: [], otherFile: [] };
  const name = chapterName(CHAPTER);
  const lines = files[name].split("\n");
  const line = lines.findIndex((text, at) => at >= LINE && text.startsWith("scene")) + 1;
  await timed(times.start, editor.open(name, files[name]));
  await editor.idle();
  for (let length = 1; length <= TYPED.length; length++) {
    const typed = `\t${TYPED.slice(0, length)}`;
    const [{ diagnostics }, offers] = await Promise.all([
      timed(times.diagnostics, editor.type(name, lines.toSpliced(line, 0, typed).join("\n"))),
      timed(times.completion, editor.complete(name, line, typed.length)),
    ]);
    const isRight = /(morale|rations) ?$/.test(typed) === (diagnostics.length === 0);
    if (!isRight || !offers.some(({ label }) => label === "rations")) {
      throw new Error(`Wrong answers at "${typed}": ${JSON.stringify(diagnostics)}`);
    }
    await sleep(PAUSES_MS[length % PAUSES_MS.length]);
  }
  // The chapter before leads to this scene, so a new name for it is a fault there.
  for (let round = 0; round < 2 * ROUNDS; round++) {
    await editor.idle();
    const text = files[name].replaceAll(`"camp ${CHAPTER} 1"`, round % 2 ? "$&" : `"depot"`);
    await timed(times.otherFile, editor.type(name, text, chapterName(CHAPTER - 1)));
  }
  return times;
}

export async function editorTimes(): Promise<EditorTimes> {
  const folder = mkdtempSync(join(tmpdir(), "anselme-bench-"));
  const [binary, game, files] = [join(folder, "anselme"), join(folder, "game"), largeProject()];
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(game, name)), { recursive: true });
    writeFileSync(join(game, name), text);
  }
  buildExecutable(binary);
  const server = spawn(binary, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  try {
    return await write(new Editor(connection, game), files, server.pid!);
  } finally {
    connection.dispose();
    server.kill();
    rmSync(folder, { recursive: true });
  }
}
