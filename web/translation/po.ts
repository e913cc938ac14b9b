/**
 * Reading gettext files, one entry at a time: that way each has its line number, a faulty one spoils
 * no other, and their order and duplicates survive. The gettext library needs Node, so it only writes.
 */
import type { Diagnostic, TranslationEntry } from "../../mod.ts";
import { type Entries, unreadableEntry, withLf } from "./entry_file.ts";
import { languageTag } from "./language.ts";

/** By the sign after `#`. */
const COMMENT_KINDS = { ":": "reference", ".": "extracted", ",": "flag", "|": "previous" } as const;

type CommentKind = typeof COMMENT_KINDS[keyof typeof COMMENT_KINDS] | "translator";

export interface Message {
  msgctxt?: string;
  msgid: string;
  msgid_plural?: string;
  msgstr: string[];
  comments?: Partial<Record<CommentKind, string>>;
}

export interface PoEntry extends TranslationEntry {
  readonly message: Message;
}

export interface PoFile extends Entries<PoEntry> {
  readonly header: Message | undefined;
  readonly headers: Readonly<Record<string, string>>;
  /** What follows the last entry. */
  readonly lastComment: string;
}

interface Block {
  /** The number of its first line. */
  readonly start: number;
  readonly lines: string[];
}

const KEYWORD = /^(?:#~\s*)?(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)(?!\w)/;
const COMMENT = /^#(?!~(?!\||$))/;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
export const SPEAKER = "Speaker: ";
export const LINE_ID = "Line ID: ";

function isWellFormed(line: string): boolean {
  if (line === "" || COMMENT.test(line)) return true;
  const value = line.replace(KEYWORD, "").replace(/^#~/, "").replace(/\\./g, "");
  return /^\s*"[^"]*"$/.test(value);
}

/** An entry ends where a comment or the start of another follows its `msgstr`. */
function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let seen = "msgstr";
  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.trim();
    const [, keyword = ""] = KEYWORD.exec(line) ?? [];
    const opens = keyword === "msgctxt" || keyword === "msgid" || COMMENT.test(line);
    if (blocks.length === 0 || (opens && /^msg(str|id)/.test(seen))) {
      blocks.push({ start: index + 1, lines: [] });
      seen = "";
    }
    blocks.at(-1)!.lines.push(line);
    seen = keyword || seen;
  }
  return blocks;
}

function commentsIn(lines: readonly string[]): Message["comments"] {
  const kinds: Readonly<Record<string, CommentKind>> = COMMENT_KINDS;
  const comments: Message["comments"] = {};
  for (const line of lines.filter((line) => COMMENT.test(line) && line !== "#~")) {
    const [, sign, text] = /^#~?([:.,|]?)\s*(.*)/s.exec(line)!;
    const kind = kinds[sign] ?? "translator";
    comments[kind] = kind in comments ? `${comments[kind]}\n${text}` : text;
  }
  return comments;
}

/** `lines` are well formed. */
function parseBlock(lines: readonly string[]): { message?: Message; obsolete: boolean } {
  const fields: [keyword: string, value: string][] = [];
  for (const line of lines.filter((line) => line !== "" && !COMMENT.test(line))) {
    const [, keyword] = KEYWORD.exec(line) ?? [];
    if (keyword) fields.push([keyword.replace(/\[.*/, ""), ""]);
    const value = line.slice(line.indexOf('"') + 1, -1)
      .replace(/\\(.)/gs, (_, sign: string) => ESCAPES[sign] ?? sign);
    if (fields.length > 0) fields.at(-1)![1] += value;
  }
  const obsolete = lines.some((line) => line.startsWith("#~") && KEYWORD.test(line));
  const { msgctxt, msgid, msgid_plural } = Object.fromEntries(fields);
  const msgstr = fields.filter(([keyword]) => keyword === "msgstr").map(([, value]) => value);
  if (msgid === undefined || msgstr.length === 0) return { obsolete };
  const comments = commentsIn(lines);
  return { message: { msgctxt, msgid, msgid_plural, msgstr, comments }, obsolete };
}

export const flagsOf = (message: Message | undefined): string[] =>
  (message?.comments?.flag ?? "").split(/[,\n]/).map((flag) => flag.trim()).filter(Boolean);

const notesOf = (message: Message | undefined): string[] =>
  message?.comments?.extracted?.split("\n") ?? [];

/** The notes that `extract` did not write. */
export const otherNotes = (message: Message | undefined): string[] =>
  notesOf(message).filter((note) => !note.startsWith(SPEAKER) && !note.startsWith(LINE_ID));

function entryOf(message: Message, obsolete: boolean, line: number): PoEntry {
  const { msgid, msgctxt, msgstr, comments } = message;
  const earlier = comments?.previous?.split("\n") ?? [];
  const noted = (label: string): string | undefined =>
    notesOf(message).find((note) => note.startsWith(label))?.slice(label.length);
  return {
    original: withLf(msgid),
    translation: withLf(msgstr[0]),
    context: msgctxt,
    position: comments?.reference?.split("\n")[0],
    speaker: noted(SPEAKER),
    id: noted(LINE_ID),
    review: flagsOf(message).includes("fuzzy"),
    previous: earlier.length > 0 && earlier.every(isWellFormed)
      ? parseBlock([...earlier, 'msgstr ""']).message?.msgid
      : undefined,
    obsolete,
    comment: comments?.translator,
    annotated: otherNotes(message).length > 0 ||
      msgstr.slice(1).some(Boolean),
    line,
    message,
  };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** A file that is not UTF-8 is read in the charset that its header names. */
function inDeclaredCharset(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 8192));
  const [, charset] = /^"Content-Type:.*charset=([\w-]+)/im.exec(head) ?? [];
  if (charset === undefined || /^utf|ascii|^charset$|8859-1$|1252$/i.test(charset)) return;
  try {
    return isUtf8(bytes) ? undefined : withLf(new TextDecoder(charset).decode(bytes));
  } catch {
    return undefined;
  }
}

function headersOf(header: Message | undefined): Record<string, string> {
  const given = (header?.msgstr[0] ?? "").split("\n").map((line) => /^(.+?):(.*)/.exec(line))
    .flatMap((found) => found ? [[found[1].trim(), found[2].trim()]] : []);
  return { Language: "", ...Object.fromEntries(given) };
}

export function readPo(path: string, bytes: Uint8Array, decode: () => string): PoFile {
  const entries: PoEntry[] = [];
  const faults: Diagnostic[] = [];
  let header: Message | undefined;
  let lastComment = "";
  for (const { start, lines } of blocksOf(inDeclaredCharset(bytes) ?? decode())) {
    const fault = (index: number, message: string, hint: string): void => {
      const excerpt = { text: lines[index].slice(0, 160), start: 0, end: 160 };
      faults.push({ ...unreadableEntry(path, start + index, message, hint), excerpt });
    };
    const malformed = lines.findIndex((line) => !isWellFormed(line));
    const first = lines.findIndex((line) => line !== "" && !COMMENT.test(line));
    if (malformed >= 0) {
      const hint = 'a text goes between straight quotes, and a quote inside it is written \\"';
      fault(malformed, "This line is not valid in a .po file.", hint);
    } else if (first < 0) {
      lastComment = lines.some(Boolean) ? `\n${lines.join("\n").trim()}\n` : "";
    } else {
      const { message, obsolete } = parseBlock(lines);
      const last = lines.findIndex((line) => KEYWORD.exec(line)?.[1].startsWith("msgstr"));
      if (!message || (message.msgstr.length > 1 && message.msgid_plural === undefined)) {
        fault(first, "This entry is incomplete.", "each entry has one `msgid`, then one `msgstr`");
      } else if (message.msgid === "" && !message.msgctxt && !obsolete && !header) {
        header = message;
      } else {
        entries.push(entryOf(message, obsolete, start + last));
      }
    }
  }
  const headers = headersOf(header);
  return { entries, faults, locale: languageTag(headers.Language), header, headers, lastComment };
}
