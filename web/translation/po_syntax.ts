/**
 * The syntax of gettext files, as GNU gettext reads it, one entry at a time: that way each has its
 * line number, a faulty one spoils no other, and their order and duplicates survive.
 */

/** By the sign after `#`. */
const COMMENT_KINDS = {
  ":": "reference",
  ".": "extracted",
  ",": "flag",
  "!": "flag",
  "|": "previous",
} as const;

type CommentKind = typeof COMMENT_KINDS[keyof typeof COMMENT_KINDS] | "translator";

export interface Message {
  msgctxt?: string;
  msgid: string;
  msgid_plural?: string;
  msgstr: string[];
  comments?: Partial<Record<CommentKind, string>>;
}

export interface Flaw {
  readonly line: number;
  readonly message: string;
  readonly hint: string;
}

/** An entry, or with neither `message` nor `flaw`, the comments after the last one. */
export interface Block {
  readonly message?: Message;
  readonly flaw?: Flaw;
  readonly obsolete: boolean;
  /** That of its `msgstr`. */
  readonly line: number;
  /** As they are written, where there is no `message` to hold them. */
  readonly comments: readonly string[];
}

/** Bytes in the file's charset as text; nothing if they are not valid in it. */
export type ByteReader = (bytes: Uint8Array) => string | undefined;

interface Token {
  readonly kind: "keyword" | "string" | "comment" | "junk";
  readonly text: string;
  readonly line: number;
  readonly obsolete: boolean;
}

const KINDS = ["keyword", "string", "comment", "junk"] as const;
const TOKEN =
  /\s*(?:(domain|msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?)(?!\w)|"([^"\\]*(?:\\.[^"\\]*)*)"|(#.*)|(\S.*))/gsy;
const ENTRY = /^(msgctxt )?msgid (msgstr |msgid_plural (msgstr\[\d+\] )+)$/;
/** Gettext refuses the last two, whose meaning is plain all the same. */
const ESCAPES = new Map(
  Array.from("ntrabfv\\\"'?", (sign, at) => [sign, "\n\t\r\x07\b\f\v\\\"'?"[at]]),
);
/** An escaped byte waits as a lone surrogate, which no text holds, for the rest of its character. */
const BYTE = 0xdc00;
const WITH_BYTES = /[\udc80-\udcff][\0-\x7f\udc80-\udcff]*/gu;

const HINTS = {
  quotes: 'a text goes between straight quotes, and a quote inside it is written \\"',
  backslash: "a backslash that is only text is written \\\\",
  order: "each entry has one `msgid`, then one `msgstr`",
  charset: "write the letter itself, or mend the `charset` in the file's header",
};

function tokensOf(text: string, firstLine: number): Token[] {
  const tokens: Token[] = [];
  const lines = text.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const line = index + firstLine;
    let whole = lines[index].trimStart();
    // A backslash at the end of a line joins it to the next.
    while (!whole.startsWith("#") && /(?<!\\)(\\\\)*\\$/.test(whole) && index + 1 < lines.length) {
      whole = whole.slice(0, -1) + lines[++index];
    }
    const obsolete = /^#~(?!\|)/.test(whole);
    for (const [, ...found] of whole.slice(obsolete ? 2 : 0).trimEnd().matchAll(TOKEN)) {
      const at = found.findIndex((text) => text !== undefined);
      tokens.push({ kind: KINDS[at], text: found[at], line, obsolete });
    }
  }
  return tokens;
}

/** An entry ends where a comment or the start of another follows its `msgid` or `msgstr`. */
function groupsOf(tokens: readonly Token[]): Token[][] {
  const groups: Token[][] = [];
  let seen = "msgstr";
  for (const token of tokens) {
    const { kind, text } = token;
    const opens = kind === "comment" || (kind === "keyword" && !/^msgstr|plural/.test(text));
    if (groups.length === 0 || (opens && /^msg(str|id)|domain/.test(seen))) {
      groups.push([]);
      seen = "";
    }
    groups.at(-1)!.push(token);
    if (kind === "keyword") seen = text;
  }
  return groups;
}

function commentsOf(lines: readonly string[]): Message["comments"] {
  const kinds: Readonly<Record<string, CommentKind>> = COMMENT_KINDS;
  const comments: Message["comments"] = {};
  for (const line of lines) {
    const [, sign, text] = /^#~?([:.,!|]?)\s*(.*)/s.exec(line)!;
    const kind = kinds[sign] ?? "translator";
    comments[kind] = kind in comments ? `${comments[kind]}\n${text}` : text;
  }
  return comments;
}

/** The text of a string, or the escape in it that gettext does not know. */
function unescaped(written: string): string | { escape: string } {
  let escape: string | undefined;
  const text = written.replace(/\\(?:[0-7]{1,3}|x[\da-fA-F]+|.)/gsu, (whole) => {
    const sign = whole.slice(1);
    const byte = 0xff &
      (sign[0] === "x" ? parseInt(sign.slice(1).slice(-2), 16) : parseInt(sign, 8));
    // At a zero, gettext would silently cut the text off.
    if (byte > 0) return String.fromCharCode(byte < 0x80 ? byte : BYTE + byte);
    if (!ESCAPES.has(sign)) escape ??= whole;
    return ESCAPES.get(sign) ?? "";
  });
  return escape === undefined ? text : { escape };
}

function withBytesRead(text: string, read: ByteReader): string | undefined {
  let isValid = true;
  const whole = text.replace(WITH_BYTES, (run) => {
    const letters = read(Uint8Array.from(run, (unit) => unit.charCodeAt(0) & 0xff));
    isValid &&= letters !== undefined;
    return letters ?? "";
  });
  return isValid ? whole : undefined;
}

/** Each keyword with its text. */
function fieldsOf(code: readonly Token[], read: ByteReader): [string, string][] | Flaw {
  const fields: { keyword: string; line: number; text?: string }[] = [];
  const malformed = (line: number): Flaw => (
    { line, message: "This line is not valid in a .po file.", hint: HINTS.quotes }
  );
  for (const { kind, text, line } of code) {
    const field = fields.at(-1);
    if (kind === "keyword") fields.push({ keyword: text.replace(/\s/g, ""), line });
    else if (kind === "junk" || field === undefined) return malformed(line);
    else {
      const part = unescaped(text);
      if (typeof part === "object") {
        const message = `${part.escape} has no meaning in a .po file.`;
        return { line, message, hint: HINTS.backslash };
      }
      field.text = (field.text ?? "") + part;
    }
  }
  const texts: [string, string][] = [];
  for (const { keyword, line, text } of fields) {
    if (text === undefined) return malformed(line);
    const whole = withBytesRead(text, read);
    if (whole === undefined) {
      const message = "The bytes that are escaped here make no letter in the file's charset.";
      return { line, message, hint: HINTS.charset };
    }
    texts.push([keyword, whole]);
  }
  return texts;
}

function blockOf(tokens: readonly Token[], read: ByteReader): Block {
  const comments = tokens.filter(({ kind }) => kind === "comment").map(({ text }) => text);
  const code = tokens.filter(({ kind }) => kind !== "comment");
  const { line = 0 } = code.find(({ kind, text }) => kind === "keyword" && /^msgstr/.test(text)) ??
    {};
  const block = { comments, line, obsolete: code.some(({ obsolete }) => obsolete) };
  const fields = fieldsOf(code, read);
  if (!Array.isArray(fields)) return { ...block, flaw: fields };
  const keywords = fields.map(([keyword]) => `${keyword} `).join("");
  if (keywords === "" || keywords === "domain ") return block;
  const forms = fields.filter(([keyword]) => keyword.startsWith("msgstr"));
  const isInOrder = forms.every(([keyword], at) => ["msgstr", `msgstr[${at}]`].includes(keyword));
  if (!ENTRY.test(keywords) || !isInOrder) {
    const message = "This entry is incomplete, or out of order.";
    return { ...block, flaw: { line: code[0].line, message, hint: HINTS.order } };
  }
  const { msgctxt, msgid, msgid_plural } = Object.fromEntries(fields);
  const msgstr = forms.map(([, text]) => text);
  const message = { msgctxt, msgid, msgid_plural, msgstr, comments: commentsOf(comments) };
  return { ...block, message };
}

/** A string on one line, with no escape but that of a quote. */
const PLAIN = String.raw`"([^"\\\n]*(?:\\"[^"\\\n]*)*)"\n`;
/** An entry as tools write most, and the blank lines after it. No string or `msgstr` goes on there. */
const USUAL = new RegExp(
  String.raw`((?:#[:.,] [^\s](?:[^\n]*\S)?\n)*)(?:msgctxt ${PLAIN})?msgid ${PLAIN}msgstr ${PLAIN}` +
    String.raw`\n+(?=#[:.,] |msgctxt |msgid |$)`,
  "y",
);
/** The same holds at the end of any entry that is followed by this. */
const BOUNDARY =
  /^msgstr "[^"\\\n]*(?:\\.[^"\\\n]*)*"\n(?:"[^\n]*"\n)*\n+(?=#[:.,] |msgctxt |msgid )/gm;

const withQuotes = (text: string): string =>
  text.includes("\\") ? text.replaceAll('\\"', '"') : text;

function usualComments(lines: string): Message["comments"] {
  const comments: Message["comments"] = {};
  for (let at = 0, end; at < lines.length; at = end + 1) {
    end = lines.indexOf("\n", at);
    const kind = COMMENT_KINDS[lines[at + 1] as keyof typeof COMMENT_KINDS];
    const text = lines.slice(at + 3, end);
    comments[kind] = comments[kind] === undefined ? text : `${comments[kind]}\n${text}`;
  }
  return comments;
}

function countLines(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", from); at >= 0 && at < to; at = text.indexOf("\n", at + 1)) {
    count++;
  }
  return count;
}

const NO_COMMENTS: readonly string[] = [];

/** `text` has LF as its only line end. */
export function readBlocks(text: string, read: ByteReader): Block[] {
  const blocks: Block[] = [];
  for (let at = 0, line = 1, end; at < text.length; at = end) {
    USUAL.lastIndex = BOUNDARY.lastIndex = at;
    const usual = USUAL.exec(text);
    if (usual === null) {
      end = BOUNDARY.test(text) ? BOUNDARY.lastIndex : text.length;
      const groups = groupsOf(tokensOf(text.slice(at, end), line));
      for (const tokens of groups) blocks.push(blockOf(tokens, read));
      line += countLines(text, at, end);
      continue;
    }
    end = USUAL.lastIndex;
    const message = {
      msgctxt: usual[2] && withQuotes(usual[2]),
      msgid: withQuotes(usual[3]),
      msgid_plural: undefined,
      msgstr: [withQuotes(usual[4])],
      comments: usualComments(usual[1]),
    };
    const last = text.lastIndexOf('"', end - 1);
    line += countLines(text, at, last);
    blocks.push({ message, obsolete: false, line, comments: NO_COMMENTS });
    line += end - last - 1;
  }
  return blocks;
}
