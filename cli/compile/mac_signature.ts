/**
 * The signature at the end of a macOS program: a hash of each page before it. macOS kills a program
 * whose pages do not match. Bun signs what it makes for Apple silicon, but for Intel it leaves the
 * signature that its runtime had before the story went in.
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";

// The header and its load commands are little-endian.
const HEADER_SIZE = 32;
const SEGMENT = 0x19;
const CODE_SIGNATURE = 0x1d;
const SEGMENT_FIELDS = { name: 8, memorySize: 32, offset: 40, size: 48 } as const;
const SIGNATURE_FIELDS = { offset: 8, size: 12 } as const;
const SEGMENT_ALIGNMENT = 0x4000;

// The signature is big-endian: an index of parts, of which the code directory has the hashes.
const INDEX_MAGIC = 0xfade0cc0;
const DIRECTORY_MAGIC = 0xfade0c02;
const INDEX_SIZE = 20;
const DIRECTORY_SIZE = 88;
const DIRECTORY_FIELDS = {
  length: 4,
  version: 8,
  flags: 12,
  hashes: 16,
  identifier: 20,
  pages: 28,
  codeSize: 32,
  hashSize: 36,
  hashType: 37,
  pageBits: 39,
  textOffset: 64,
  textSize: 72,
  textFlags: 80,
} as const;
const VERSION = 0x20400;
/** Ad hoc, and marked as a linker's, so that `codesign` replaces it without being forced. */
const FLAGS = 0x20002;
const MAIN_PROGRAM = 1n;
const SHA_256 = 2;
const HASH_SIZE = 32;
const PAGE_BITS = 12;
const IDENTIFIER = "a.out\0";

/** Where the load command is, of this kind and for a segment of this name. */
function commandAt(program: Buffer, kind: number, segment = ""): number {
  for (let left = program.readUInt32LE(16), at = HEADER_SIZE; left > 0; left--) {
    const name = at + SEGMENT_FIELDS.name;
    const isNamed = program.toString("latin1", name, name + segment.length) === segment;
    if (program.readUInt32LE(at) === kind && isNamed) return at;
    at += program.readUInt32LE(at + 4);
  }
  throw new RangeError(`it has no ${segment || "signature"}`);
}

function pageHashes(code: Buffer, pageBits: number): Buffer {
  const hashes: Buffer[] = [];
  for (let at = 0, size = 2 ** pageBits; at < code.length; at += size) {
    hashes.push(createHash("sha256").update(code.subarray(at, at + size)).digest());
  }
  return Buffer.concat(hashes);
}

/** Whether the signature ends the file, covers all before it, and has each page's hash. */
export function signatureHolds(program: Buffer): boolean {
  const command = commandAt(program, CODE_SIGNATURE);
  const start = program.readUInt32LE(command + SIGNATURE_FIELDS.offset);
  const size = program.readUInt32LE(command + SIGNATURE_FIELDS.size);
  if (start + size !== program.length || program.readUInt32BE(start) !== INDEX_MAGIC) return false;
  const directory = program.subarray(start + program.readUInt32BE(start + 16));
  const field = (name: keyof typeof DIRECTORY_FIELDS): number =>
    directory.readUInt32BE(DIRECTORY_FIELDS[name]);
  if (directory.readUInt32BE(0) !== DIRECTORY_MAGIC || field("codeSize") !== start) return false;
  const listed = directory.subarray(field("hashes"), field("hashes") + field("pages") * HASH_SIZE);
  const pageBits = directory[DIRECTORY_FIELDS.pageBits];
  return listed.equals(pageHashes(program.subarray(0, start), pageBits));
}

/** A copy with a new signature in place of the old. It is ad hoc: it names no developer. */
export function signedAdHoc(program: Buffer): Buffer {
  const command = commandAt(program, CODE_SIGNATURE);
  const start = program.readUInt32LE(command + SIGNATURE_FIELDS.offset);
  const pages = Math.ceil(start / 2 ** PAGE_BITS);
  const hashes = DIRECTORY_SIZE + IDENTIFIER.length;
  const size = INDEX_SIZE + hashes + pages * HASH_SIZE;
  const signed = Buffer.alloc(start + size);
  program.copy(signed, 0, 0, start);

  // The sizes are in the first page, so they are set before it is hashed.
  signed.writeUInt32LE(size, command + SIGNATURE_FIELDS.size);
  const last = commandAt(signed, SEGMENT, "__LINKEDIT\0");
  const lastSize = signed.length - Number(signed.readBigUInt64LE(last + SEGMENT_FIELDS.offset));
  const inMemory = Math.ceil(lastSize / SEGMENT_ALIGNMENT) * SEGMENT_ALIGNMENT;
  signed.writeBigUInt64LE(BigInt(lastSize), last + SEGMENT_FIELDS.size);
  signed.writeBigUInt64LE(BigInt(inMemory), last + SEGMENT_FIELDS.memorySize);

  // One part, in slot 0, right after the index.
  [INDEX_MAGIC, size, 1, 0, INDEX_SIZE].forEach((word, n) =>
    signed.writeUInt32BE(word, start + 4 * n)
  );
  const directory = signed.subarray(start + INDEX_SIZE);
  const fields = DIRECTORY_FIELDS;
  directory.writeUInt32BE(DIRECTORY_MAGIC, 0);
  directory.writeUInt32BE(directory.length, fields.length);
  directory.writeUInt32BE(VERSION, fields.version);
  directory.writeUInt32BE(FLAGS, fields.flags);
  directory.writeUInt32BE(hashes, fields.hashes);
  directory.writeUInt32BE(DIRECTORY_SIZE, fields.identifier);
  directory.writeUInt32BE(pages, fields.pages);
  directory.writeUInt32BE(start, fields.codeSize);
  directory[fields.hashSize] = HASH_SIZE;
  directory[fields.hashType] = SHA_256;
  directory[fields.pageBits] = PAGE_BITS;
  const text = commandAt(signed, SEGMENT, "__TEXT\0");
  const ofText = (field: number): bigint => signed.readBigUInt64LE(text + field);
  directory.writeBigUInt64BE(ofText(SEGMENT_FIELDS.offset), fields.textOffset);
  directory.writeBigUInt64BE(ofText(SEGMENT_FIELDS.size), fields.textSize);
  directory.writeBigUInt64BE(MAIN_PROGRAM, fields.textFlags);
  directory.write(IDENTIFIER, DIRECTORY_SIZE, "latin1");
  pageHashes(signed.subarray(0, start), PAGE_BITS).copy(directory, hashes);
  return signed;
}
