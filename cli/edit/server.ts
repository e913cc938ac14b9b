/**
 * The editor's page and files over HTTP, for this machine alone. Every request needs the token, and
 * the checks of `Host` and `Origin` keep out other sites that are open in the same browser.
 */
import { Buffer } from "node:buffer";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { LARGEST_FILE } from "../../web/editor/files/kinds.ts";
import { UsageError } from "../io/exit.ts";
import { errorCode, messageOf } from "../io/system_error.ts";
import { Changed, type Disk, OutOfReach } from "./disk.ts";

const LOOPBACK = "127.0.0.1";
/** A browser keeps the theme and the sizes of the panes for each port, so one is preferred. */
const USUAL_PORT = 4870;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

interface Answer {
  readonly status: number;
  readonly body?: string | Uint8Array;
  readonly type?: string;
  readonly version?: string;
}

async function bodyOf(request: IncomingMessage): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request) {
    if ((size += chunk.length) <= LARGEST_FILE) chunks.push(chunk);
  }
  if (size > LARGEST_FILE) throw new UsageError(`It is larger than ${LARGEST_FILE / 1e6} MB.`);
  // Half a file must never take the place of a whole one.
  if (size !== Number(request.headers["content-length"] ?? size)) {
    throw new UsageError("Only a part of it arrived.");
  }
  return Buffer.concat(chunks);
}

export class EditorServer {
  readonly #disk: Disk;
  readonly #page: string;
  readonly #token = randomBytes(24).toString("hex");
  readonly #server: Server;

  constructor(disk: Disk, page: string) {
    this.#disk = disk;
    this.#page = page;
    this.#server = createServer(async (request, response) => {
      const { status, body, type = "text/plain; charset=utf-8", version } = await this
        .#answer(request).catch(answerToFailure);
      const own = { "Content-Type": type, ...version !== undefined && { Version: version } };
      response.writeHead(status, { ...HEADERS, ...own }).end(body);
    });
  }

  /** Gives the address to open. Without a port, it takes the usual one, or else any that is free. */
  async listen(port?: number): Promise<string> {
    try {
      await this.#bind(port ?? USUAL_PORT).catch((error) => {
        if (port !== undefined) throw error;
        return this.#bind(0);
      });
    } catch (error) {
      const cause = errorCode(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
      const hint = port === undefined ? undefined : "leave out `--port` to take a free one";
      throw new UsageError(`Cannot listen on ${port ? `port ${port}` : "a port"}: ${cause}.`, hint);
    }
    return `http://${LOOPBACK}:${this.#port}/?token=${this.#token}`;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  get #port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  #bind(port: number): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#server.once("error", reject).listen(port, LOOPBACK, resolve);
    });
  }

  /** Why the request may not be served, if it may not. */
  #objection({ headers: { host, origin, authorization } }: IncomingMessage, url: URL): string {
    const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${this.#port}`));
    if (!hosts.some((own) => own.host === host)) return "The editor answers only on this machine.";
    if (origin !== undefined && origin !== `http://${host}`) {
      return "The editor answers only its own page.";
    }
    const token = url.pathname === "/"
      ? url.searchParams.get("token")
      : authorization?.replace(/^Bearer /, "");
    const [given, own] = [Buffer.from(token ?? ""), Buffer.from(this.#token)];
    return given.length === own.length && timingSafeEqual(given, own)
      ? ""
      : "Open the whole address that `anselme edit` printed. It is a new one at each start.";
  }

  async #answer(request: IncomingMessage): Promise<Answer> {
    const url = new URL(request.url ?? "/", `http://${LOOPBACK}`);
    const objection = this.#objection(request, url);
    if (objection) return { status: 403, body: objection };
    const name = url.searchParams.get("name") ?? "";
    const known = request.headers["known-version"] as string | undefined;
    switch (`${request.method} ${url.pathname}`) {
      case "GET /":
        return { status: 200, body: this.#page, type: "text/html; charset=utf-8" };
      case "GET /files":
        return { status: 200, body: JSON.stringify(this.#disk.list()), type: "application/json" };
      case "GET /file": {
        const { bytes: body, version } = this.#disk.read(name) ?? {};
        return { status: body ? 200 : 204, body, type: "application/octet-stream", version };
      }
      case "PUT /file":
        return { status: 200, version: this.#disk.write(name, await bodyOf(request), known) };
      case "DELETE /file":
        this.#disk.remove(name, known);
        return { status: 200 };
      default:
        return { status: 404, body: "The editor has no such page." };
    }
  }
}

function answerToFailure(error: unknown): Answer {
  const status = error instanceof Changed ? 409 : error instanceof OutOfReach ? 403 : 400;
  return { status, body: messageOf(error) };
}
