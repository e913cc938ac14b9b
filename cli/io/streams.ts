/**
 * Standard output and error. Writes go straight to the file descriptors: they are complete when the
 * process exits, they keep their order, and merely touching `process.stdout` would double the
 * binary's start-up time.
 */
import { Buffer } from "node:buffer";
import { writeSync } from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";
import { Exit } from "./exit.ts";
import { sleep } from "./sleep.ts";
import { errorCode, fileError } from "./system_error.ts";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;

export type OutputName = "stdout" | "stderr";

export function isTerminal(stream: keyof typeof DESCRIPTORS): boolean {
  return isatty(DESCRIPTORS[stream]);
}

/** Whether someone is there to press keys, at a terminal that can redraw. */
export function isInteractive(): boolean {
  return isTerminal("stdin") && isTerminal("stdout") && process.env.TERM !== "dumb";
}

export function useColor(stream: OutputName): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(stream);
}

/** If the reader has gone, as `head` does, the process ends quietly. */
export function writeOut(text: string): void {
  try {
    write("stdout", text);
  } catch (error) {
    if (errorCode(error) === "EPIPE") process.exit(Exit.done);
    throw fileError("write", "the output", error);
  }
}

export function writeErr(text: string): void {
  try {
    write("stderr", text);
  } catch {
    // There is nowhere left to report it, and the exit code still tells the outcome.
  }
}

/** One line of JSON, in which even the control characters that JSON allows are escaped. */
export function jsonText(value: unknown): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, mapsAsObjects).replace(/[\x7f-\x9f\u2028\u2029]/g, escape);
}

export function writeJson(value: unknown): void {
  writeOut(`${jsonText(value)}\n`);
}

function mapsAsObjects(_key: string, value: unknown): unknown {
  if (!(value instanceof Map)) return value;
  const keyOf = (key: unknown): string =>
    Array.isArray(key) || key instanceof Map || key?.constructor === Object
      ? JSON.stringify(key, mapsAsObjects)
      : String(key);
  return Object.fromEntries(Array.from(value, ([key, item]) => [keyOf(key), item]));
}

function write(stream: OutputName, text: string): void {
  // A Windows console would read raw bytes in its own code page.
  if (process.platform === "win32" && isTerminal(stream)) return void process[stream].write(text);
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(DESCRIPTORS[stream], bytes, offset, bytes.length - offset);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      sleep(1);
    }
  }
}
