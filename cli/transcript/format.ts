/**
 * The transcript file, version 1. People edit these, so a file is kept as its lines, each with its
 * comments, and writing it again changes only the lines that have to change.
 */
import { AnselmeError } from "../../mod.ts";

export const SIGNATURE = "anselme transcript";
export const VERSION = 1;

export type Content =
  | { readonly kind: "line"; readonly text: string }
  | { readonly kind: "option"; readonly number: number; readonly text: string }
  | { readonly kind: "question"; readonly text: string }
  | Answer
  | { readonly kind: "error"; readonly code: string }
  | { readonly kind: "end" };

/** A person may give only the number, or only the text. */
export interface Answer {
  readonly kind: "answer";
  readonly number?: number;
  readonly text?: string;
  /** In place of both, at a question. */
  readonly typed?: string;
}

/** A line as it stands in the file. */
export interface Written {
  readonly raw: string;
  /** From 1, or 0 if it is not in the file yet. */
  readonly line: number;
  /** The comments and blank lines above it. */
  readonly above: readonly string[];
}

export type Entry = Content & Written;

export interface Setting extends Written {
  readonly name: string;
  readonly value: string;
}

export interface Transcript {
  readonly signature: Written;
  readonly settings: readonly Setting[];
  readonly entries: readonly Entry[];
  /** The comments and blank lines at the end. */
  readonly below: readonly string[];
  readonly lineEnd: string;
}

export function isComment(raw: string): boolean {
  return /^\s*(#|\/\/|$)/.test(raw);
}

export function isSignature(raw: string): boolean {
  return /^\s*anselme\s+transcript\b/i.test(raw);
}

/** A story's text on one line, without the blanks at its end, which editors remove. */
export function escapeText(text: string): string {
  return text.trimEnd().replace(/[\\\n\t]/g, (character) => JSON.stringify(character).slice(1, -1));
}

export function printContent(content: Content): string {
  switch (content.kind) {
    case "line":
      return `| ${content.text}`.trimEnd();
    case "option":
      return `${content.number}. ${content.text}`.trimEnd();
    case "question":
      return `? ${content.text}`.trimEnd();
    case "answer": {
      const { number, text, typed } = content;
      if (typed !== undefined) return `= ${typed}`.trimEnd();
      const both = number !== undefined && text !== undefined;
      return `> ${both ? `${number}. ${text}` : number ?? text}`.trimEnd();
    }
    case "error":
      return `error ${content.code}`;
    case "end":
      return "end";
  }
}

/** The same for two texts that an editor might turn into one another. */
export function comparable(text: string): string {
  return text.normalize();
}

function readContent(raw: string): Content | undefined {
  const trimmed = raw.trim();
  if (trimmed.startsWith("|")) return { kind: "line", text: trimmed.replace(/^\|[ \t]?/, "") };
  if (trimmed.startsWith("?")) return { kind: "question", text: trimmed.replace(/^\?[ \t]?/, "") };
  if (trimmed.startsWith("=")) return { kind: "answer", typed: trimmed.slice(1).trim() };
  if (trimmed.toLowerCase() === "end") return { kind: "end" };
  const [, code] = /^error\s+([\w-]+)$/i.exec(trimmed) ?? [];
  if (code) return { kind: "error", code };
  const isAnswer = trimmed.startsWith(">");
  const rest = isAnswer ? trimmed.slice(1).trimStart() : trimmed;
  const [, digits, text = ""] = /^(\d+)\.(?:[ \t](.*))?$/s.exec(rest) ?? [];
  if (digits) return { kind: isAnswer ? "answer" : "option", number: Number(digits), text };
  if (!isAnswer || rest === "") return undefined;
  return { kind: "answer", .../^\d+$/.test(rest) ? { number: Number(rest) } : { text: rest } };
}

export function transcriptError(
  file: string,
  { line, raw }: Pick<Written, "line" | "raw">,
  message: string,
  hint?: string,
): AnselmeError {
  const text = raw.slice(0, 160);
  const excerpt = line === 0 ? undefined : { text, start: 0, end: text.length };
  const place = { file, line, column: Math.min(line, 1), excerpt, stack: [] };
  return new AnselmeError({ severity: "error", code: "bad-transcript", message, hint, ...place });
}

/** Throws an `AnselmeError` that names the first line it cannot read. */
export function parseTranscript(text: string, file: string): Transcript {
  const written: Written[] = [];
  let above: string[] = [];
  text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/).forEach((raw, index) => {
    if (isComment(raw)) return void above.push(raw);
    written.push({ raw, line: index + 1, above });
    above = [];
  });
  const [signature = { raw: "", line: 0, above: [] }, ...rest] = written;
  checkSignature(signature, file);

  const settings: Setting[] = [];
  const entries: Entry[] = [];
  for (const item of rest) {
    const fault = (message: string, hint?: string): AnselmeError =>
      transcriptError(file, item, message, hint);
    const [, name, value] = /^([a-z][a-z-]*)\s*:\s*(.*)$/is.exec(item.raw.trim()) ?? [];
    if (name && entries.length === 0) {
      settings.push({ ...item, name: name.toLowerCase(), value });
      continue;
    }
    const content = readContent(item.raw);
    if (!content) {
      throw fault(
        "This line is not a line of the story, an option, an answer or a comment.",
        "these start with `|`, `1.`, `>` and `#`; a question and its answer with `?` and `=`",
      );
    }
    const last = entries.at(-1);
    if (last?.kind === "end" || last?.kind === "error") {
      throw fault(`The story is already over, at line ${last.line}.`);
    }
    entries.push({ ...content, ...item });
  }
  return {
    signature,
    settings,
    entries,
    below: above,
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? "\n",
  };
}

function checkSignature(signature: Written, file: string): void {
  const version = Number(/^\s*\S+\s+\S+\s+(\d+)\s*$/.exec(signature.raw)?.[1]);
  if (!isSignature(signature.raw) || !(version >= 1)) {
    throw transcriptError(
      file,
      signature,
      `This is not a transcript: its first line would be \`${SIGNATURE} ${VERSION}\`.`,
      "make one with `anselme play story.ans --record first.transcript`",
    );
  }
  if (version > VERSION) {
    const message = `This transcript is of version ${version}, and this Anselme reads ${VERSION}.`;
    throw transcriptError(file, signature, message, "install a newer Anselme");
  }
}

export function printTranscript(transcript: Transcript): string {
  const { signature, settings, entries, below, lineEnd } = transcript;
  const lines = [signature, ...settings, ...entries].flatMap(({ above, raw }) => [...above, raw]);
  return [...lines, ...below, ""].join(lineEnd);
}
