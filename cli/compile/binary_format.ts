/** Which system and processor a program is for, read from its header. */
import { Buffer } from "node:buffer";
import { type Target, targetFor } from "./targets.ts";

const ELF = 0x464c457f;
const MACH_O_64 = 0xfeedfacf;
const DOS_STUB = 0x5a4d;
const PE = 0x4550;

/** Each format's number for the processor. */
const PROCESSORS: Readonly<Record<Target["platform"], Readonly<Record<number, string>>>> = {
  linux: { 0x3e: "x64", 0xb7: "arm64" },
  darwin: { 0x01000007: "x64", 0x0100000c: "arm64" },
  win32: { 0x8664: "x64", 0xaa64: "arm64" },
};

/** Nothing if the bytes are not a program for one of the targets. */
export function targetOfProgram(program: Uint8Array): Target | undefined {
  const bytes = Buffer.from(program.buffer, program.byteOffset, program.length);
  const on = (platform: Target["platform"], processor: number): Target | undefined =>
    targetFor({ platform, arch: PROCESSORS[platform][processor] });
  if (bytes.length < 64) return undefined;
  if (bytes.readUInt32LE(0) === ELF) return on("linux", bytes.readUInt16LE(18));
  if (bytes.readUInt32LE(0) === MACH_O_64) return on("darwin", bytes.readUInt32LE(4));
  const header = bytes.readUInt32LE(60);
  const isPe = bytes.readUInt16LE(0) === DOS_STUB && header + 6 <= bytes.length &&
    bytes.readUInt32LE(header) === PE;
  return isPe ? on("win32", bytes.readUInt16LE(header + 4)) : undefined;
}
