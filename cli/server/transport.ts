/**
 * Bytes from standard input. Reading blocks, since an `eval` that calls the client cannot give way
 * to the event loop while it waits for the answer.
 */
import { Buffer } from "node:buffer";
import { readSync } from "node:fs";
import { errorCode, fileError } from "../io/system_error.ts";

const CHUNK_SIZE = 64 * 1024;
const LF = 10;

/** Nothing once the input has ended. */
export function readChunk(): Uint8Array | undefined {
  const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
  for (;;) {
    try {
      const count = readSync(0, chunk, 0, CHUNK_SIZE, null);
      return count === 0 ? undefined : chunk.subarray(0, count);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EOF" || code === "ECONNRESET") return undefined;
      if (code !== "EAGAIN" && code !== "EINTR") throw fileError("read", "standard input", error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Lines and counted bytes, however they were split into chunks. */
export class Input {
  readonly #read: () => Uint8Array | undefined;
  /** What is left of the last chunk; nothing once the input has ended. */
  #rest: Uint8Array | undefined = new Uint8Array();

  constructor(read: () => Uint8Array | undefined) {
    this.#read = read;
  }

  /** Waits for the next byte, and leaves it unread. Nothing once the input has ended. */
  peek(): number | undefined {
    while (this.#rest?.length === 0) this.#rest = this.#read();
    return this.#rest?.[0];
  }

  /** Gives fewer only if the input ends. */
  bytes(count: number): Buffer {
    return this.#take(count, false);
  }

  /** Up to and with the next line feed, but at most `most` bytes. */
  line(most: number): Buffer {
    return this.#take(most, true);
  }

  /** Whether there is more to the line of which `piece` was just read. */
  goesOn(piece: Uint8Array): boolean {
    return piece.at(-1) !== LF && this.#rest !== undefined;
  }

  #take(most: number, endsAtLineFeed: boolean): Buffer {
    const pieces: Uint8Array[] = [];
    for (let left = most; left > 0 && this.peek() !== undefined;) {
      const offered = this.#rest!.subarray(0, left);
      const end = endsAtLineFeed ? offered.indexOf(LF) + 1 : 0;
      // A copy, or each small read would hold on to a whole chunk.
      const piece = Buffer.from(end > 0 ? offered.subarray(0, end) : offered);
      pieces.push(piece);
      this.#rest = this.#rest!.subarray(piece.length);
      left = end > 0 ? 0 : left - piece.length;
    }
    return Buffer.concat(pieces);
  }
}
