/** From a translation's bytes to its text, with a warning wherever that took a guess. */
import { decodeSource, type Diagnostic } from "../../mod.ts";
import { errorAt, warningAt, withLf } from "./entry_file.ts";

/** Gives nothing for a charset that it does not know, and U+FFFD for bytes that are not valid. */
export type Charsets = (bytes: Uint8Array, charset: string) => string | undefined;

/** A translation's file, and what is known of it beforehand. */
export interface Content {
  /** For messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The language that was asked for, and the one in the file's path. */
  readonly wanted?: string;
  readonly named?: string;
  /** The charset, if a person has vouched for it. */
  readonly encoding?: string;
  /** By default, those of the runtime. */
  readonly charsets?: Charsets;
}

export interface DecodedText {
  /** With LF as its only line end. */
  readonly text: string;
  readonly doubts: readonly Diagnostic[];
}

/** Windows's names, which `TextDecoder` knows by others. */
const LABELS: Readonly<Record<string, string>> = {
  cp874: "windows-874",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
};

/** What Windows saves as plain text where these scripts, or these languages in Latin, are used. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  "Windows-1250": "pl cs sk hu sl hr bs sr ro sq",
  "Windows-1251": "Cyrl",
  "Windows-1253": "Grek",
  "Windows-1254": "tr az",
  "Windows-1255": "Hebr",
  "Windows-1256": "Arab",
  "Windows-1257": "lt lv et",
  "Windows-1258": "vi",
  "CP874": "Thai",
  "CP932": "Jpan",
  "CP936": "Hans",
  "CP949": "Kore",
  "CP950": "Hant",
};

const ownCharsets: Charsets = (bytes, charset) => {
  try {
    return new TextDecoder(LABELS[charset.toLowerCase()] ?? charset).decode(bytes);
  } catch {
    return undefined;
  }
};

export function inCharset(
  content: Content,
  bytes: Uint8Array,
  charset: string,
): string | undefined {
  return (content.charsets ?? ownCharsets)(bytes, charset);
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const hasUtf8Mark = ([a, b, c]: Uint8Array): boolean =>
  a === 0xef && b === 0xbb && c === 0xbf;

/** A few stray bytes do not make a file one in a code page. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const others = new TextDecoder().decode(bytes).replace(/[\0-\x7f]+/g, "");
  return hasUtf8Mark(bytes) || 2 * others.replaceAll("\ufffd", "").length > others.length;
}

/** A warning at the first character that depends on the encoding. */
export function doubtIn(text: string, name: string, code: string, message: string): Diagnostic {
  const lines = text.split("\n");
  const index = Math.max(0, lines.findIndex((line) => /[^\0-\x7f]/.test(line)));
  const at = Math.max(0, lines[index].search(/[^\0-\x7f]/));
  const from = Math.max(0, at - 60);
  const excerpt = { text: lines[index].slice(from, at + 60), start: at - from, end: at - from + 1 };
  const hint = "check that these letters are the right ones, and save the file in UTF-8";
  return { ...warningAt(name, index + 1, code, message, hint), column: at + 1, excerpt };
}

function inCodePage(content: Content, locale: string): DecodedText | undefined {
  const { name, bytes } = content;
  const { language, script = "" } = new Intl.Locale(locale).maximize();
  const key = script === "Latn" ? language : script;
  const page = Object.keys(CODE_PAGES).find((page) => CODE_PAGES[page].split(" ").includes(key));
  // Words in another script are runs of such bytes: lone ones are Western accents and dashes.
  const fits = script === "Latn" || bytes.some((byte, at) => byte > 0x7f && bytes[at + 1] > 0x7f);
  const text = page && fits && !isMostlyUtf8(bytes) && inCharset(content, bytes, page);
  if (!text || text.includes("\ufffd")) return undefined;
  const message =
    `This file is not valid UTF-8, and is read as ${page}, which is usual for ${locale}.`;
  return { text: withLf(text), doubts: [doubtIn(withLf(text), name, "not-utf8", message)] };
}

function asVouched(content: Content, encoding: string): DecodedText {
  const { name, bytes } = content;
  const text = inCharset(content, bytes, encoding);
  if (text === undefined) {
    const hint = "name one such as utf-8, windows-1252, cp932 or macintosh";
    throw errorAt(name, 0, "unknown-charset", `There is no encoding called ${encoding}.`, hint);
  }
  // A code page of single bytes takes any file, and would garble the UTF-8 in it.
  const isUnicode = hasUtf8Mark(bytes) || (text.length === bytes.length && isMostlyUtf8(bytes));
  const isMistaken = isUnicode && !/^utf/i.test(encoding);
  if (!isMistaken && !/[\0\ufffd]/.test(text)) return { text: withLf(text), doubts: [] };
  throw errorAt(name, 0, "damaged-text", `This file is not in ${encoding}, or not all of it.`);
}

/** `stated` is the language that the file says it is in, if that has been read yet. */
export function decodeContent(content: Content, stated?: string): DecodedText {
  const { name, bytes, wanted, named, encoding } = content;
  if (encoding !== undefined) return asVouched(content, encoding);
  const { text, warnings } = decodeSource(bytes, name);
  const locale = wanted ?? stated ?? named;
  const isLegacy = locale !== undefined && warnings[0]?.code === "not-utf8";
  return (isLegacy && inCodePage(content, locale)) || { text: withLf(text), doubts: warnings };
}

/** Reads again if the file's language, which a first reading gives, may tell its encoding. */
export function readDecoded<File extends { readonly locale: string | undefined }>(
  content: Content,
  read: (decoded: DecodedText) => File,
): File {
  const first = decodeContent(content);
  const file = read(first);
  return first.doubts.length > 0 && file.locale ? read(decodeContent(content, file.locale)) : file;
}
