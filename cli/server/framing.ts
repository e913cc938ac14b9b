/**
 * Where a message ends: at a line feed, or after as many bytes as a `Content-Length` header says.
 *
 * A fault in the headers is told as soon as it shows. The length of that message is then unknown,
 * so input is skipped up to the next thing that is plainly the start of another.
 */
import { Buffer } from "node:buffer";
import { type Connection, ErrorCode, type Received, RpcError } from "./rpc.ts";
import type { Input } from "./transport.ts";

/** The most bytes in all the headers of one message. */
const LONGEST_HEADERS = 8192;
/** Enough of a message to hold its id, and of a line's end to hold a header. */
const GLIMPSE = 200;

const KNOWN_HEADER = /^\s*content-(?:length|type)\b/i;
const HEADER = /^\s*([\w-]+)[ \t]*:(.*)\r?\n$/;
/** No line feed follows a body, so the next header stands on the same line. JSON never ends so. */
const TRAILING_HEADER = /content-length:[^"]*\n$/i;
const WHOLE_MESSAGE = /^[[{].*[\]}]\s*$/s;
const OPENINGS: readonly unknown[] = [...Buffer.from("[{")];

const malformed = (why: string): RpcError => new RpcError(ErrorCode.parse, why);
const quoted = (text: string): string => JSON.stringify(text.trim().slice(0, 40));

/** It writes in the framing of the last message that it read. */
export class FramedConnection implements Connection {
  readonly #input: Input;
  readonly #write: (text: string) => void;
  readonly #most: number;
  readonly #messages = this.#read();
  #usesHeaders = false;
  /** Whether what comes now belongs to a message that was refused. */
  #isSkipping = false;

  /** Of a message with more than `most` bytes, little more than that is kept. */
  constructor(input: Input, write: (text: string) => void, most: number) {
    this.#input = input;
    this.#write = write;
    this.#most = most;
  }

  receive(): Received | undefined {
    return this.#messages.next().value ?? undefined;
  }

  send(message: string): void {
    this.#write(
      this.#usesHeaders
        ? `Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`
        : `${message}\n`,
    );
  }

  *#read(): Generator<Received, void> {
    while (this.#input.peek() !== undefined) {
      try {
        yield* this.#readNext(this.#input.line(LONGEST_HEADERS + 1));
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        this.#isSkipping = true;
        yield error;
      }
    }
  }

  *#readNext(start: Buffer): Generator<Received, void> {
    const text = start.toString();
    const isHeader = KNOWN_HEADER.test(text) || (this.#usesHeaders && HEADER.test(text));
    if (isHeader && !this.#isSkipping) return yield* this.#readFramed(text);
    yield* this.#readLine(start);
  }

  *#readLine(start: Buffer): Generator<Received, void> {
    const line = this.#wholeLine(start);
    if (!this.#usesHeaders) return yield line;
    const end = line.subarray(-GLIMPSE).toString();
    const [header] = TRAILING_HEADER.exec(end) ?? [];
    if (header !== undefined) return yield* this.#readFramed(header);
    const outline = line.subarray(0, 1).toString() + end;
    if (WHOLE_MESSAGE.test(outline)) {
      this.#usesHeaders = this.#isSkipping = false;
      yield line;
    } else if (!this.#isSkipping && outline.trim() !== "") {
      throw malformed(`Expected a \`Content-Length\` header, not ${quoted(start.toString())}.`);
    }
  }

  /** The middle of a line that is too long is left out, so that memory stays bounded. */
  #wholeLine(start: Buffer): Buffer {
    if (!this.#input.goesOn(start)) return start;
    const kept = this.#input.line(this.#most + 1);
    let end = Buffer.alloc(0);
    for (let piece = kept; this.#input.goesOn(piece);) {
      piece = this.#input.line(LONGEST_HEADERS);
      end = Buffer.concat([end, piece]).subarray(-GLIMPSE);
    }
    return Buffer.concat([start, kept, end]);
  }

  *#readFramed(firstHeader: string): Generator<Received, void> {
    this.#usesHeaders = true;
    this.#isSkipping = false;
    const length = this.#lengthIn(firstHeader);
    if (length > this.#most) return yield* this.#refuseLong();
    const body = this.#input.bytes(length);
    if (body.length < length) {
      throw malformed(`The input ended after ${body.length} of this message's ${length} bytes.`);
    }
    if (body.every((byte) => byte <= 32)) throw malformed("This message has no content.");
    yield body;
  }

  /** Reads the rest of the headers. */
  #lengthIn(firstHeader: string): number {
    let length: number | undefined;
    let left = LONGEST_HEADERS;
    for (let line = firstHeader; !/^\r?\n$/.test(line); line = this.#nextHeader(left)) {
      left -= Buffer.byteLength(line);
      if (left < 0) throw malformed(`These headers are longer than ${LONGEST_HEADERS} bytes.`);
      const [, name, value] = HEADER.exec(line) ?? [];
      if (name === undefined) {
        throw malformed(`A header is a line such as "Content-Length: 52", not ${quoted(line)}.`);
      }
      if (name.toLowerCase() !== "content-length") continue;
      if (!/^\d+$/.test(value.trim())) {
        throw malformed(`\`Content-Length\` must be a number of bytes, not ${quoted(value)}.`);
      }
      if (length !== undefined && length !== Number(value)) {
        throw malformed("This message has two `Content-Length` headers that differ.");
      }
      length = Number(value);
    }
    if (length === undefined) throw malformed("This message has no `Content-Length` header.");
    return length;
  }

  #nextHeader(most: number): string {
    const first = this.#input.peek();
    if (first !== undefined && !OPENINGS.includes(first)) {
      return this.#input.line(most + 1).toString();
    }
    throw malformed("An empty line must follow the headers.");
  }

  /** The body may never come, so the refusal cannot wait for its id. */
  *#refuseLong(): Generator<Received, void> {
    this.#isSkipping = true;
    yield new RpcError(
      ErrorCode.invalidRequest,
      `\`Content-Length\` is more than ${this.#most} bytes; --max-save-size allows more.`,
    );
    const start = this.#input.line(GLIMPSE);
    const isBody = this.#input.goesOn(start) && !/content-length/i.test(start.toString());
    if (isBody) yield { start };
    // Without its opening, the body is not taken for a message of its own.
    yield* this.#readLine(isBody ? start.subarray(1) : start);
  }
}
