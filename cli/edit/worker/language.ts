/** The language server in a worker, reading the folder in memory as `anselme lsp` reads the disk. */
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  createConnection,
} from "vscode-languageserver/browser";
import { startServer } from "../../../web/lsp/server.ts";
import { Disk } from "../../lsp/disk.ts";
import { FLAGS } from "./opening.ts";

let port: MessagePort | undefined;

function start(): MessagePort {
  const { port1: inner, port2: outer } = new MessageChannel();
  const [reader, writer] = [new BrowserMessageReader(inner), new BrowserMessageWriter(inner)];
  startServer(createConnection(reader, writer), new Disk(FLAGS.limits), { limits: FLAGS.limits });
  outer.onmessage = ({ data }) => postMessage(JSON.stringify(data));
  return outer;
}

/** Messages come among the worker's other calls, so that none overtakes a change of the files. */
export function tellServer(message: string): void {
  (port ??= start()).postMessage(JSON.parse(message));
}
