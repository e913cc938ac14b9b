/** Transcripts on disk. */
import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { extname } from "node:path";
import type { Limits } from "../../mod.ts";
import { bytesFor, decodeText, filesBelow, readBytes } from "../io/read.ts";
import { writeFileAtomic } from "../io/write.ts";
import { isComment, isSignature, parseTranscript, printTranscript } from "./format.ts";
import type { Transcript } from "./format.ts";

export interface TranscriptFile extends Transcript {
  /** Whether it starts with a byte-order mark, which some editors need to recognise UTF-8. */
  readonly marked: boolean;
}

const EXTENSION = ".transcript";
const HEAD_SIZE = 2048;

export function readTranscript(path: string, limits: Limits): TranscriptFile {
  const bytes = readBytes(path, bytesFor(limits.sourceSize));
  const transcript = parseTranscript(decodeText(bytes, path, { limits }), path);
  return { ...transcript, marked: [0xef, 0xfe, 0xff].includes(bytes?.[0] ?? 0) };
}

export function writeTranscript(path: string, transcript: TranscriptFile): void {
  writeFileAtomic(path, (transcript.marked ? "\ufeff" : "") + printTranscript(transcript));
}

/** `path` if it is a file, or else the transcripts below it, whatever `--record` named them. */
export function findTranscripts(path: string): string[] {
  return filesBelow(path).filter((file) => file === path || isTranscript(file));
}

export function isTranscript(path: string): boolean {
  return extname(path).toLowerCase() === EXTENSION || startsAsTranscript(path);
}

export function startsAsTranscript(path: string): boolean {
  const head = Buffer.alloc(HEAD_SIZE);
  try {
    const descriptor = openSync(path, "r");
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
  // The signature is ASCII, so leaving out all else reads it in any encoding.
  const lines = head.toString("latin1").replace(/[^ -~\t\r\n]/g, "").split(/[\r\n]/);
  return isSignature(lines.find((line) => !isComment(line)) ?? "");
}
