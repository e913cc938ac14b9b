/** Standard input, which is not touched until something is asked of it. */
import { Buffer } from "node:buffer";
import process from "node:process";
import { fileError } from "./system_error.ts";

async function* chunks(): AsyncGenerator<Uint8Array, void> {
  try {
    yield* process.stdin;
  } catch (error) {
    throw fileError("read", "standard input", error);
  }
}

/** All of standard input, or nothing if it has more than `most` bytes. */
export async function readInput(most: number): Promise<Uint8Array | undefined> {
  const all: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks()) {
    total += chunk.length;
    if (total > most) return undefined;
    all.push(chunk);
  }
  return Buffer.concat(all);
}

/** Lines without their ends, as they arrive. One longer than `longest` is cut just past that. */
export async function* inputLines(longest: number): AsyncGenerator<string, void> {
  const decoder = new TextDecoder();
  let line = "";
  const append = (piece: string): void => {
    if (line.length <= longest) line += piece.slice(0, longest + 2 - line.length);
  };
  for await (const chunk of chunks()) {
    const [first, ...others] = decoder.decode(chunk, { stream: true }).split("\n");
    append(first);
    for (const piece of others) {
      yield line.endsWith("\r") ? line.slice(0, -1) : line;
      line = "";
      append(piece);
    }
  }
  append(decoder.decode());
  if (line !== "") yield line;
}
