/** One end of a JSON-RPC 2.0 connection on which both sides send requests. */
import { AnselmeError, renderDiagnostic, visible } from "../../mod.ts";
import { messageOf } from "../io/system_error.ts";
import { bytesFor } from "../io/read.ts";

export const ErrorCode = {
  failed: 0,
  parse: -32700,
  invalidRequest: -32600,
  unknownMethod: -32601,
  invalidParams: -32602,
} as const;

export class RpcError extends Error {
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }
}

/** Answers a request with what `work` gives or throws. If it gives nothing, the answer comes later. */
export type Reply = (work: () => unknown[] | undefined) => void;

/** How the other side answered. */
export type Answer = { readonly result: unknown } | { readonly failure: string };

export interface Connection {
  /** The next message, or nothing once there are no more. */
  receive(): Uint8Array | undefined;
  send(message: string): void;
}

type Id = string | number | null;
type Fields = Readonly<Record<string, unknown>>;
/** Takes a response as JSON text, or nothing for a message that gets none. */
type Deliver = (response?: string) => void;

const UTF8 = new TextDecoder("utf-8", { fatal: true });
/** How a message that is too long to parse may start. */
const HEAD =
  /^\s*\{(?:\s*"jsonrpc"\s*:\s*"2\.0"\s*,)?\s*"id"\s*:\s*(\d{1,15}|"[\w-]*")\s*,\s*"(\w+)"/;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isId = (id: unknown): id is Id =>
  id === null || typeof id === "string" || typeof id === "number";

/** Some clients split their input at these characters too. */
function toJson(message: object): string {
  return JSON.stringify({ jsonrpc: "2.0", ...message }).replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function errorOf(error: unknown): { code: number; message: string; data?: string } {
  return {
    code: error instanceof RpcError ? error.code : ErrorCode.failed,
    message: visible(messageOf(error)),
    data: error instanceof AnselmeError ? renderDiagnostic(error.diagnostic) : undefined,
  };
}

function answerIn({ result, error }: Fields): Answer {
  if (error === undefined || error === null) return { result };
  const message = isFields(error) ? error.message : error;
  return { failure: typeof message === "string" ? message : "the client gave no reason" };
}

export class Peer {
  readonly #connection: Connection;
  readonly #longest: number;
  readonly #onRequest: (method: string, params: unknown, reply: Reply) => void;
  readonly #awaited = new Map<unknown, (answer: Answer) => void>();
  #lastId = 0;

  /** `longest` is the most characters in a message, either way. */
  constructor(
    connection: Connection,
    longest: number,
    onRequest: (method: string, params: unknown, reply: Reply) => void,
  ) {
    this.#connection = connection;
    this.#longest = longest;
    this.#onRequest = onRequest;
  }

  request(method: string, params: unknown[], onAnswer: (answer: Answer) => void): void {
    const message = this.#withinLimit(toJson({ id: this.#lastId + 1, method, params }));
    this.#awaited.set(++this.#lastId, onAnswer);
    this.#connection.send(message);
  }

  /** Waits for one message and handles it. Gives false if the connection has ended. */
  serveOne(): boolean {
    const bytes = this.#connection.receive();
    if (bytes === undefined) return false;
    const send: Deliver = (response) => {
      if (response !== undefined) this.#connection.send(response);
    };
    let message: unknown;
    try {
      const text = bytes.length > bytesFor(this.#longest) ? undefined : UTF8.decode(bytes).trim();
      if (text === "") return true;
      if (text !== undefined && text.length <= this.#longest) message = JSON.parse(text);
    } catch {
      const error = new RpcError(ErrorCode.parse, "This message is not JSON in UTF-8.");
      send(toJson({ id: null, error: errorOf(error) }));
      return true;
    }
    if (message === undefined) this.#refuseLong(bytes, send);
    else if (Array.isArray(message) && message.length > 0) this.#handleBatch(message, send);
    else this.#handle(message, send);
    return true;
  }

  get #tooLong(): string {
    return `This message is longer than ${this.#longest} characters; --max-save-size allows more.`;
  }

  #withinLimit(message: string): string {
    if (message.length > this.#longest) throw new Error(this.#tooLong);
    return message;
  }

  /** If its id can be made out, whoever waits on the message is told. */
  #refuseLong(bytes: Uint8Array, send: Deliver): void {
    const [, written = "null", next] =
      HEAD.exec(new TextDecoder().decode(bytes.subarray(0, 200))) ??
        [];
    const id = written.startsWith('"') || written === "null"
      ? JSON.parse(written)
      : Number(written);
    if (next === "result" || next === "error") return this.#settle(id, { failure: this.#tooLong });
    const error = errorOf(new RpcError(ErrorCode.invalidRequest, this.#tooLong));
    send(toJson({ id: next === "method" || next === "params" ? id : null, error }));
  }

  #handleBatch(messages: readonly unknown[], send: Deliver): void {
    const responses: string[] = [];
    let waiting = messages.length;
    let length = 0;
    for (const [index, message] of messages.entries()) {
      this.#handle(message, (response) => {
        length += response === undefined ? 0 : response.length + 1;
        if (response !== undefined && length < this.#longest) responses[index] = response;
        if (--waiting > 0 || length === 0) return;
        if (length < this.#longest) send(`[${responses.filter(Boolean).join(",")}]`);
        else send(toJson({ id: null, error: errorOf(new Error(this.#tooLong)) }));
      });
    }
  }

  #settle(id: unknown, answer: Answer): void {
    const onAnswer = this.#awaited.get(id);
    this.#awaited.delete(id);
    onAnswer?.(answer);
  }

  #handle(message: unknown, deliver: Deliver): void {
    const fields = isFields(message) ? message : {};
    const { jsonrpc = "2.0", id, method, params } = fields;
    if (method === undefined && (fields.result !== undefined || fields.error !== undefined)) {
      this.#settle(id, answerIn(fields));
      return deliver();
    }
    const isNotification = id === undefined && typeof method === "string";
    const reply: Reply = (work) => {
      let response: string;
      try {
        const result = work();
        if (result === undefined) return;
        response = this.#withinLimit(toJson({ id, result }));
      } catch (error) {
        response = toJson({ id: isId(id) ? id : null, error: errorOf(error) });
      }
      deliver(isNotification ? undefined : response);
    };
    const invalid = (why: string): void =>
      reply(() => {
        throw new RpcError(ErrorCode.invalidRequest, why);
      });
    if (typeof method !== "string") invalid("A request is an object whose `method` is a string.");
    else if (jsonrpc !== "2.0") invalid('`jsonrpc` must be "2.0".');
    else if (id !== undefined && !isId(id)) invalid("`id` must be a number or a string.");
    else if (typeof params !== "object" || params === null) invalid("A request needs `params`.");
    else this.#onRequest(method, params, reply);
  }
}
