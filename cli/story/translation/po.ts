/**
 * Gettext files. The library is given one entry at a time: that way each has its line number, a
 * faulty one spoils no other, and their order and duplicates survive.
 */
import { Buffer, isUtf8 } from "node:buffer";
import { type GetTextTranslation, po } from "gettext-parser";
import type { Diagnostic, TranslationEntry, UpdatedEntry } from "../../../mod.ts";
import { type EntryFile, unreadableEntry } from "./entry_file.ts";
import { languageOfPath, languageTag } from "./language.ts";

interface PoEntry extends TranslationEntry {
  readonly message: GetTextTranslation;
}

interface Block {
  /** The number of its first line. */
  readonly start: number;
  readonly lines: string[];
}

const KEYWORD = /^(?:#~\s*)?(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)(?!\w)/;
const COMMENT = /^#(?!~(?!\||$))/;
const SPEAKER = "Speaker: ";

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

function parseBlock(lines: readonly string[]): { message?: GetTextTranslation; obsolete: boolean } {
  // The library files an entry under these two strings in plain objects, so they get a prefix that
  // keeps `__proto__` and its like ordinary.
  const guarded = lines.map((line) =>
    line.replace(/^#~\|/, "#|").replace(/^#~\s*/, "").replace(/^(msgctxt|msgid)\s*"/, '$1 "_')
  );
  const { translations } = po.parse(`${guarded.join("\n")}\n`);
  const [message] = Object.values(translations).flatMap((group) => Object.values(group));
  const obsolete = lines.some((line) => line.startsWith("#~") && KEYWORD.test(line));
  if (!message?.msgstr) return { obsolete };
  const { msgid, msgctxt } = message;
  return { message: { ...message, msgid: msgid.slice(1), msgctxt: msgctxt?.slice(1) }, obsolete };
}

const flagsOf = (message: GetTextTranslation | undefined): string[] =>
  (message?.comments?.flag ?? "").split(/[,\n]/).map((flag) => flag.trim()).filter(Boolean);

const notesOf = (message: GetTextTranslation | undefined): string[] =>
  message?.comments?.extracted?.split("\n") ?? [];

const withLf = (text: string): string => text.replace(/\r\n?/g, "\n");

function entryOf(message: GetTextTranslation, obsolete: boolean, line: number): PoEntry {
  const { msgid, msgctxt, msgstr, comments } = message;
  const earlier = comments?.previous?.split("\n") ?? [];
  return {
    original: withLf(msgid),
    translation: withLf(msgstr[0]),
    context: msgctxt,
    position: comments?.reference?.split("\n")[0],
    speaker: notesOf(message).find((note) => note.startsWith(SPEAKER))?.slice(SPEAKER.length),
    review: flagsOf(message).includes("fuzzy"),
    previous: earlier.length > 0 && earlier.every(isWellFormed)
      ? parseBlock([...earlier, 'msgstr ""']).message?.msgid
      : undefined,
    obsolete,
    comment: comments?.translator,
    annotated: notesOf(message).some((note) => !note.startsWith(SPEAKER)) ||
      msgstr.slice(1).some(Boolean),
    line,
    message,
  };
}

function messageOf(entry: UpdatedEntry<PoEntry>, msgctxt: string | undefined): GetTextTranslation {
  const { original, translation, position, speaker, review, previous, comment, from } = entry;
  const old = from?.message;
  const flags = [...review ? ["fuzzy"] : [], ...flagsOf(old).filter((flag) => flag !== "fuzzy")];
  const notes = notesOf(old).filter((note) => !note.startsWith(SPEAKER));
  return {
    msgctxt,
    msgid: original,
    msgid_plural: old?.msgid_plural,
    msgstr: [translation, ...old?.msgstr.slice(1) ?? []],
    comments: {
      translator: comment,
      extracted: [...speaker ? [SPEAKER + speaker.replaceAll("\n", " ")] : [], ...notes].join("\n"),
      reference: position,
      flag: flags.join(", "),
      previous: previous && `msgid "${previous.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`,
    },
  };
}

function writePo(
  entries: readonly UpdatedEntry<PoEntry>[],
  header: GetTextTranslation | undefined,
  headers: Record<string, string>,
  lastComment: string,
): Uint8Array {
  const taken = new Set<string>();
  const messages = entries.map((entry) => {
    // Gettext's tools refuse two entries that are alike, even if one is obsolete.
    let context = entry.context;
    for (let nth = 2; taken.has(`${context ?? ""}\0${entry.original}`); nth++) {
      context = [entry.context, `nth: ${nth}`].filter(Boolean).join(" | ");
    }
    taken.add(`${context ?? ""}\0${entry.original}`);
    return messageOf(entry, context);
  });
  const section = (obsolete: boolean): Record<string, GetTextTranslation> =>
    Object.fromEntries(
      messages.filter((_, index) => Boolean(entries[index].obsolete) === obsolete).entries(),
    );
  // Folding could cut a character in two.
  const text = po.compile({
    charset: "utf-8",
    headers,
    translations: { "": { "": header ?? { msgid: "", msgstr: [] } }, all: section(false) },
    obsolete: { all: section(true) },
  }, { foldLength: 0 }).toString();
  return Buffer.from(text.replace(/^#\|(?=.*\n#~)/gm, "#~|") + lastComment);
}

/** A file that is not UTF-8 is read in the charset that its header names. */
function inDeclaredCharset(bytes: Uint8Array): string | undefined {
  if (isUtf8(bytes)) return undefined;
  const head = Buffer.from(bytes.subarray(0, 8192)).toString("latin1");
  const [, charset] = /^"Content-Type:.*charset=([\w-]+)/im.exec(head) ?? [];
  if (charset === undefined || /^utf|ascii|^charset$|8859-1$|1252$/i.test(charset)) return;
  try {
    return withLf(new TextDecoder(charset).decode(bytes));
  } catch {
    return undefined;
  }
}

function headersOf(header: GetTextTranslation | undefined, path: string): Record<string, string> {
  const given = (header?.msgstr[0] ?? "").split("\n").map((line) => /^(.+?):(.*)/.exec(line))
    .flatMap((found) => found ? [[found[1].trim(), found[2].trim()]] : []);
  const headers: Record<string, string> = { Language: "", ...Object.fromEntries(given) };
  return {
    ...headers,
    "Language": headers.Language || (languageOfPath(path)?.replaceAll("-", "_") ?? ""),
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
  };
}

export function readPo(path: string, bytes: Uint8Array, decode: () => string): EntryFile<PoEntry> {
  const entries: PoEntry[] = [];
  const faults: Diagnostic[] = [];
  let header: GetTextTranslation | undefined;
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
  const headers = headersOf(header, path);
  return {
    entries,
    faults,
    locale: languageTag(headers.Language),
    write: (updated) => writePo(updated, header, headers, lastComment),
  };
}
