/** Reading an executable without the code that made it. */
import assert from "node:assert/strict";
import type { Buffer } from "node:buffer";
import { createHash } from "node:crypto";

/** The format, and its number for the processor in hexadecimal. */
export function formatOf(program: Buffer): string {
  const magic = program.toString("hex", 0, 4);
  if (magic === "7f454c46") return `ELF ${program.readUInt16LE(18).toString(16)}`;
  if (magic === "cffaedfe") return `Mach-O ${program.readUInt32LE(4).toString(16)}`;
  const header = program.subarray(program.readUInt32LE(60));
  assert.equal(program.toString("latin1", 0, 2) + header.toString("latin1", 0, 4), "MZPE\0\0");
  const kind = header.readUInt16LE(92) === 3 ? "console" : "windowed";
  return `PE ${kind} ${header.readUInt16LE(4).toString(16)}`;
}

/** That a macOS program's signature has the hash of every page before it. */
export function assertSigned(program: Buffer): void {
  let command = 32;
  while (program.readUInt32LE(command) !== 0x1d) command += program.readUInt32LE(command + 4);
  const start = program.readUInt32LE(command + 8);
  assert.equal(start + program.readUInt32LE(command + 12), program.length);
  const directory = program.subarray(start + program.readUInt32BE(start + 16));
  const [hashes, pages, covered] = [16, 28, 32].map((at) => directory.readUInt32BE(at));
  const size = 2 ** directory[39];
  assert.deepEqual([covered, pages], [start, Math.ceil(start / size)]);
  for (let page = 0; page < pages; page++) {
    const content = program.subarray(page * size, Math.min(start, (page + 1) * size));
    assert.equal(
      directory.toString("hex", hashes + 32 * page, hashes + 32 * (page + 1)),
      createHash("sha256").update(content).digest("hex"),
      `page ${page}`,
    );
  }
}
