/** Transcripts on disk. */
import { extname } from "node:path";
import type { Limits } from "../../mod.ts";
import { bytesFor, decodeText, filesBelow, readBytes, readHead } from "../io/read.ts";
import { type Guarding, Output } from "../story/output.ts";
import { isComment, isSignature, parseTranscript, printTranscript } from "./format.ts";
import type { Transcript } from "./format.ts";

export interface TranscriptFile extends Transcript {
  /** Whether it starts with a byte-order mark, which some editors need to recognise UTF-8. */
  readonly marked: boolean;
}

const EXTENSION = ".transcript";

export function readTranscript(path: string, limits: Limits): TranscriptFile {
  const bytes = readBytes(path, bytesFor(limits.sourceSize));
  const transcript = parseTranscript(decodeText(bytes, path, { limits }), path);
  return { ...transcript, marked: [0xef, 0xfe, 0xff].includes(bytes?.[0] ?? 0) };
}

/** Whoever writes one reads the file first, and so finds out whether it is a transcript. */
export function transcriptOutput(path: string, guarding: Guarding): Output {
  return new Output(path, { name: "a transcript" }, guarding);
}

export function writeTranscript(output: Output, transcript: TranscriptFile): void {
  output.write((transcript.marked ? "\ufeff" : "") + printTranscript(transcript));
}

/** `path` if it is a file, or else the transcripts below it, whatever `--record` named them. */
export function findTranscripts(path: string): string[] {
  return filesBelow(path).filter((file) => file === path || isTranscript(file));
}

export function isTranscript(path: string): boolean {
  return extname(path).toLowerCase() === EXTENSION || startsAsTranscript(path);
}

export function startsAsTranscript(path: string): boolean {
  const lines = readHead(path).replace(/[^ -~\t\r\n]/g, "").split(/[\r\n]/);
  return isSignature(lines.find((line) => !isComment(line)) ?? "");
}
