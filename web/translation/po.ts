/** Reading gettext files: their charset, header and entries. The gettext library only writes. */
import type { Diagnostic, TranslationEntry } from "../../mod.ts";
import {
  type Content,
  type DecodedText,
  doubtIn,
  hasUtf8Mark,
  inCharset,
  isUtf8,
  readDecoded,
} from "./decoding.ts";
import { type EntryFile, errorAt, unreadableEntry, withLf } from "./entry_file.ts";
import { languageNamed } from "./language.ts";
import { type Block, type ByteReader, type Message, readBlocks } from "./po_syntax.ts";

export interface PoEntry extends TranslationEntry {
  readonly message: Message;
}

export interface PoFile extends EntryFile<PoEntry> {
  readonly header: Message | undefined;
  readonly headers: Readonly<Record<string, string>>;
  /** What follows the last entry. */
  readonly lastComment: string;
}

export const SPEAKER = "Speaker: ";
export const LINE_ID = "Line ID: ";

export const flagsOf = (message: Message | undefined): string[] =>
  (message?.comments?.flag ?? "").split(/[,\n]|\s(?=fuzzy\b)|(?<=\bfuzzy)\s/)
    .map((flag) => flag.trim()).filter(Boolean);

const notesOf = (message: Message | undefined): string[] =>
  message?.comments?.extracted?.split("\n") ?? [];

/** The notes that `extract` did not write. */
export const otherNotes = (message: Message | undefined): string[] =>
  notesOf(message).filter((note) => !note.startsWith(SPEAKER) && !note.startsWith(LINE_ID));

/** Gettext wraps references at any space, or puts isolating marks around a name that has one. */
function positionOf(references: string | undefined): string | undefined {
  if (references === undefined || /^[^\s:\u2068\u2069]+:\d+:\d+$/.test(references)) {
    return references;
  }
  const lines = references.replace(/[\u2068\u2069]/g, "").split("\n");
  return /^.*?:\d+(?::\d+)?(?= |$)/.exec(lines.join(" "))?.[0] ?? lines[0];
}

function entryOf(message: Message, { obsolete, line }: Block, read: ByteReader): PoEntry {
  const { msgid, msgctxt, msgstr, comments } = message;
  let speaker: string | undefined, id: string | undefined;
  let annotated = msgstr.length > 1 && msgstr.slice(1).some(Boolean);
  for (const note of notesOf(message)) {
    if (note.startsWith(SPEAKER)) speaker ??= note.slice(SPEAKER.length);
    else if (note.startsWith(LINE_ID)) id ??= note.slice(LINE_ID.length);
    else annotated = true;
  }
  const earlier = comments?.previous?.replace(/^msgid_plural[^]*/m, "");
  return {
    original: withLf(msgid),
    translation: withLf(msgstr[0]),
    context: msgctxt,
    position: positionOf(comments?.reference),
    speaker,
    id,
    review: comments?.flag !== undefined && flagsOf(message).includes("fuzzy"),
    previous: earlier && readBlocks(`${earlier}\nmsgstr ""`, read)[0].message?.msgid,
    obsolete,
    comment: comments?.translator,
    annotated,
    line,
    message,
  };
}

const LF = 10;

/** Nothing for UTF-8, and for a header that says no more than a template's. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const search = (part: Uint8Array): string | undefined =>
    /^[^#\n]*Content-Type:[^\\\n]*charset=([\w.-]+)/im
      .exec(new TextDecoder().decode(part).replace(/"\s*"(?=\S)/g, ""))?.[1];
  // The header comes first, and a blank line ends it.
  const end = bytes.findIndex((byte, at) => byte === LF && bytes[at + 1] === LF);
  const charset = (end > 0 && search(bytes.subarray(0, end))) || search(bytes);
  if (charset === undefined || /^utf|ascii|^ansi|^charset$/i.test(charset)) return undefined;
  // Windows puts its quotes and dashes where Latin-1 has nothing.
  return /8859.?1$/.test(charset) ? "Windows-1252" : charset;
}

/** Nothing if the bytes are not in that charset. */
function asDeclared(content: Content, charset: string): DecodedText | undefined {
  const { name, bytes } = content;
  if (isUtf8(bytes)) {
    // An editor saves in UTF-8 without a look at the header.
    const text = withLf(new TextDecoder().decode(bytes));
    const message =
      `This file says that it is in ${charset}, but looks like UTF-8, and is read so.`;
    const isSure = hasUtf8Mark(bytes) || !/[^\0-\x7f]/.test(text);
    return { text, doubts: isSure ? [] : [doubtIn(text, name, "guessed-encoding", message)] };
  }
  const text = inCharset(content, bytes, charset);
  if (text === undefined) {
    const hint = "convert it with `msgconv -t UTF-8`, or save it in UTF-8";
    throw errorAt(name, 0, "unknown-charset", `The charset ${charset} cannot be read.`, hint);
  }
  return /[\0\ufffd]/.test(text) ? undefined : { text: withLf(text), doubts: [] };
}

function headersOf(header: Message | undefined): Record<string, string> {
  const given = (header?.msgstr[0] ?? "").split("\n").map((line) => /^(.+?):(.*)/.exec(line))
    .flatMap((found) => found ? [[found[1].trim(), found[2].trim()]] : []);
  return { Language: "", ...Object.fromEntries(given) };
}

function fileOf(name: string, { text, doubts }: DecodedText, read: ByteReader): PoFile {
  const entries: PoEntry[] = [];
  const faults: Diagnostic[] = [];
  let header: Message | undefined;
  let lastComment = "";
  let lines: string[] | undefined;
  for (const block of readBlocks(text, read)) {
    const { message, flaw, obsolete, comments } = block;
    if (flaw) {
      const shown = (lines ??= text.split("\n"))[flaw.line - 1].trim().slice(0, 160);
      const excerpt = { text: shown, start: 0, end: 160 };
      faults.push({ ...unreadableEntry(name, flaw.line, flaw.message, flaw.hint), excerpt });
    } else if (!message) {
      if (comments.length > 0) lastComment += `\n${comments.join("\n")}\n`;
    } else if (message.msgid === "" && !message.msgctxt && !obsolete && !header) {
      header = message;
    } else {
      entries.push(entryOf(message, block, read));
    }
  }
  const headers = headersOf(header);
  const locale = languageNamed(headers.Language);
  return { entries, faults, doubts, locale, header, headers, lastComment };
}

export function readPo(content: Content): PoFile {
  const { name, bytes, encoding } = content;
  const charset = encoding ?? declaredCharset(bytes);
  const readBytes: ByteReader = (run) => {
    const text = inCharset(content, run, charset ?? "utf-8");
    return text?.includes("\ufffd") ? undefined : text;
  };
  const read = (decoded: DecodedText): PoFile => fileOf(name, decoded, readBytes);
  const declared = charset && !encoding && asDeclared(content, charset);
  return declared ? read(declared) : readDecoded(content, read);
}
