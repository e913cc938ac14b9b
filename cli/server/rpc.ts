/** One end of a JSON-RPC 2.0 connection on which both sides send requests. */
import { AnselmeError, renderDiagnostic, visible } from "../../mod.ts";
import { messageOf } from "../io/system_error.ts";
import { bytesFor } from "../io/read.ts";
import { jsonText } from "../io/streams.ts";
import { leadingId, numericIds } from "./ids.ts";
import { rawLoadRequest } from "./lua_saves.ts";

export const ErrorCode = {
  failed: 0,
  parse: -32700,
  invalidRequest: -32600,
  unknownMethod: -32601,
  invalidParams: -32602,
} as const;

export class RpcError extends Error {
  readonly code: number;
  readonly data: unknown;

  constructor(code: number, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

/** Answers a request with what `work` gives or throws. If it gives nothing, the answer comes later. */
export type Reply = (work: () => unknown) => void;

/** How the other side answered. */
export type Answer = { readonly result: unknown } | { readonly failure: string };

/** A message, why none could be made out, or the start of one that was refused for its length. */
export type Received = Uint8Array | RpcError | { readonly start: Uint8Array };

export interface Connection {
  /** The next message, or nothing once there are no more. */
  receive(): Received | undefined;
  send(message: string): void;
}

type Id = string | number | null;
export type Fields = Readonly<Record<string, unknown>>;
/** Takes a response as JSON text, or nothing for a message that gets none. */
type Deliver = (response?: string) => void;

const UTF8 = new TextDecoder("utf-8", { fatal: true });

function decoded(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch (error) {
    const text = rawLoadRequest(bytes);
    if (text === undefined) throw error;
    return text;
  }
}

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isId = (id: unknown): id is Id =>
  id === null || typeof id === "string" || typeof id === "number";

const toJson = (message: object): string => jsonText({ jsonrpc: "2.0", ...message });

/** `id` is JSON text already. */
const responseTo = (id: string, outcome: object): string =>
  `{"jsonrpc":"2.0","id":${id},${jsonText(outcome).slice(1)}`;

function failureOf(id: string, error: unknown): string {
  const trace = error instanceof AnselmeError ? renderDiagnostic(error.diagnostic) : undefined;
  const { code, data } = error instanceof RpcError
    ? error
    : { code: ErrorCode.failed, data: trace };
  return responseTo(id, { error: { code, message: visible(messageOf(error)), data } });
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

  request(method: string, params: object, onAnswer: (answer: Answer) => void): void {
    const message = this.#withinLimit(toJson({ id: this.#lastId + 1, method, params }));
    this.#awaited.set(++this.#lastId, onAnswer);
    this.#connection.send(message);
  }

  notify(method: string, params: object): void {
    this.#connection.send(this.#withinLimit(toJson({ method, params })));
  }

  /** Waits for one message and handles it. Gives false if the connection has ended. */
  serveOne(): boolean {
    const received = this.#connection.receive();
    if (received === undefined) return false;
    const send: Deliver = (response) => {
      if (response !== undefined) this.#connection.send(response);
    };
    if (received instanceof Uint8Array) this.#read(received, send);
    else if (received instanceof RpcError) send(failureOf("null", received));
    else if (leadingId(received.start)) this.#refuseLong(received.start, send);
    return true;
  }

  #read(bytes: Uint8Array, send: Deliver): void {
    let text: string | undefined;
    let message: unknown;
    try {
      text = bytes.length > bytesFor(this.#longest) ? undefined : decoded(bytes).trim();
      if (text === "") return;
      if (text !== undefined && text.length <= this.#longest) message = JSON.parse(text);
    } catch {
      const error = new RpcError(ErrorCode.parse, "This message is not JSON in UTF-8.");
      return send(failureOf("null", error));
    }
    if (message === undefined) return this.#refuseLong(bytes, send);
    const ids = numericIds(text!);
    if (Array.isArray(message) && message.length > 0) this.#handleBatch(message, ids, send);
    else this.#handle(message, ids[0], send);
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
    const { id = "null", isResponse } = leadingId(bytes) ?? {};
    if (isResponse) this.#settle(JSON.parse(id), { failure: this.#tooLong });
    else send(failureOf(id, new RpcError(ErrorCode.invalidRequest, this.#tooLong)));
  }

  #handleBatch(messages: unknown[], ids: (string | undefined)[], send: Deliver): void {
    const responses: string[] = [];
    let waiting = messages.length;
    let length = 0;
    for (const [index, message] of messages.entries()) {
      this.#handle(message, ids[index], (response) => {
        length += response === undefined ? 0 : response.length + 1;
        if (response !== undefined && length < this.#longest) responses[index] = response;
        if (--waiting > 0 || length === 0) return;
        if (length < this.#longest) send(`[${responses.filter(Boolean).join(",")}]`);
        else send(failureOf("null", new Error(this.#tooLong)));
      });
    }
  }

  #settle(id: unknown, answer: Answer): void {
    const onAnswer = this.#awaited.get(id);
    this.#awaited.delete(id);
    onAnswer?.(answer);
  }

  #handle(message: unknown, numericId: string | undefined, deliver: Deliver): void {
    const fields = isFields(message) ? message : {};
    const { jsonrpc = "2.0", id, method, params } = fields;
    if (method === undefined && (fields.result !== undefined || fields.error !== undefined)) {
      this.#settle(id, answerIn(fields));
      return deliver();
    }
    const isNotification = id === undefined && typeof method === "string";
    const written = typeof id === "number" ? numericId! : jsonText(isId(id) ? id : null);
    const reply: Reply = (work) => {
      let response: string;
      try {
        const result = work();
        if (result === undefined) return;
        response = this.#withinLimit(responseTo(written, { result }));
      } catch (error) {
        response = failureOf(written, error);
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
    else if (params !== undefined && typeof params !== "object") {
      invalid("`params` must be an array or an object.");
    } else this.#onRequest(method, params ?? undefined, reply);
  }
}
