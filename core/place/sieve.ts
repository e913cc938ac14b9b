/**
 * Which lines a file had, in a character a line: a Bloom filter. It tells a reworded line from an old
 * one that merely looks like it. About one new line in sixteen passes for old, and more in a huge file.
 */
import type { Source } from "../syntax/source.ts";
import { spell, unspell } from "./digest.ts";
import { cached, rowsOf } from "./rows.ts";

const LONGEST = 16_384;
const SHORTEST = 16;
const BITS = 6;

function bitsOf(digest: number, length: number): number[] {
  return [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35].map((factor) =>
    (Math.imul(digest + 1, factor) >>> 8) % (length * BITS)
  );
}

export const sieveOf: (source: Source) => string = cached((source) => {
  const digests = new Set(rowsOf(source).all.map((row) => row.digest));
  const cells = new Uint8Array(Math.min(Math.max(digests.size, SHORTEST), LONGEST));
  for (const digest of digests) {
    for (const bit of bitsOf(digest, cells.length)) {
      cells[Math.floor(bit / BITS)] |= 1 << bit % BITS;
    }
  }
  return Array.from(cells, (cell) => spell(cell, 1)).join("");
});

export function mayHave(sieve: string, digest: number): boolean {
  return sieve !== "" &&
    bitsOf(digest, sieve.length).every((bit) =>
      unspell(sieve[Math.floor(bit / BITS)]) & 1 << bit % BITS
    );
}
