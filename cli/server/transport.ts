/**
 * Whole lines from standard input. Reading blocks, since an `eval` that calls the client cannot
 * give way to the event loop while it waits for the answer.
 */
import { Buffer } from "node:buffer";
import { readSync } from "node:fs";
import { errorCode, fileError } from "../io/system_error.ts";

const CHUNK_SIZE = 64 * 1024;
const LF = 10;

/** Nothing once the input has ended. */
function readChunk(): Buffer | undefined {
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

/** A line of more than `most` bytes is cut a little past that, so that memory stays bounded. */
export function* inputByteLines(most: number): Generator<Uint8Array, void> {
  let pieces: Uint8Array[] = [];
  let length = 0;
  const append = (piece: Uint8Array): void => {
    if (length > most) return;
    // A copy, or each small read would hold on to a whole chunk.
    pieces.push(Buffer.from(piece));
    length += piece.length;
  };
  for (let chunk = readChunk(); chunk !== undefined; chunk = readChunk()) {
    let start = 0;
    for (let end = chunk.indexOf(LF); end >= 0; end = chunk.indexOf(LF, start)) {
      append(chunk.subarray(start, end));
      const line = Buffer.concat(pieces);
      pieces = [];
      length = 0;
      start = end + 1;
      yield line;
    }
    append(chunk.subarray(start));
  }
  if (length > 0) yield Buffer.concat(pieces);
}
