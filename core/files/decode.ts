/**
 * From a file's bytes to its text, whatever editor saved it. Only UTF-8 goes through `TextDecoder`,
 * since runtimes disagree on the other encodings.
 */
import { AnselmeError, type Diagnostic, type Problem } from "../diagnostics/diagnostic.ts";
import { Source } from "../syntax/source.ts";
import {
  type Decoded,
  decodeDamagedUtf8,
  decodeUtf8,
  decodeWide,
  WIDE_ENCODINGS,
  type WideEncoding,
} from "./encodings.ts";

export interface DecodedSource {
  /** Without its BOM; line ends are as they were saved. */
  readonly text: string;
  readonly warnings: Diagnostic[];
}

/** How many bytes a guess about a file looks at. */
const SAMPLE_SIZE = 4096;

const UTF8_BOM = "\xef\xbb\xbf";
const SAVE_AS_UTF8 = "save the file as plain text in UTF-8";

const SIGNATURES: readonly (readonly [start: string, kind: string])[] = [
  ["PK\x03\x04", "a word processor's document (.docx, .odt) or a zip archive"],
  ["\xd0\xcf\x11\xe0", "a Word document (.doc)"],
  ["{\\rtf", "a rich text document (.rtf)"],
  ["%PDF-1.", "a PDF document"],
  ["%PDF-2.", "a PDF document"],
  ["\x89PNG\r\n", "a picture"],
  ["\xff\xd8\xff", "a picture"],
];

/** Throws an `AnselmeError` if the file is not plain text. */
export function decodeSource(bytes: Uint8Array, name: string): DecodedSource {
  const startsWith = (start: string): boolean =>
    Array.from(start).every((byte, i) => bytes[i] === byte.charCodeAt(0));
  const signature = SIGNATURES.find(([start]) => startsWith(start));
  if (signature !== undefined) throw notText(name, `This file is ${signature[1]}, not plain text.`);

  const marked = WIDE_ENCODINGS.find(({ bom }) => startsWith(bom));
  if (marked !== undefined) return fromWide(bytes.subarray(marked.bom.length), marked, name);

  const zero = bytes.indexOf(0);
  if (zero >= 0) return fromUnmarkedWide(bytes, zero, name);

  const declared = startsWith(UTF8_BOM);
  const content = declared ? bytes.subarray(UTF8_BOM.length) : bytes;
  const text = decodeUtf8(content);
  return text === null ? fromDamagedUtf8(content, declared, name) : { text, warnings: [] };
}

function fromWide(bytes: Uint8Array, encoding: WideEncoding, name: string): DecodedSource {
  const decoded = decodeWide(bytes, encoding);
  if (decoded.text.includes("\0")) throw notText(name);
  if (decoded.faults.length === 0) return { text: decoded.text, warnings: [] };
  return warned(decoded, name, {
    code: "damaged-text",
    message: `This ${encoding.name} file holds a broken character, which is read as \ufffd.`,
    hint: `type the character again, and ${SAVE_AS_UTF8}`,
  });
}

/** No text holds a zero byte, unless each of its characters takes several. */
function fromUnmarkedWide(bytes: Uint8Array, zero: number, name: string): DecodedSource {
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const encoding = WIDE_ENCODINGS.find((candidate) => {
    const { text, faults } = decodeWide(sample, candidate);
    // The sample may end in the middle of a character.
    const isWhole = faults.length <= (sample.length < bytes.length ? 1 : 0);
    if (!isWhole || share(text, CONTROLS) > 0) return false;
    // Any two bytes of UTF-8 make a character too, so it takes more to tell.
    return share(text, /[\t\n\r -~]/g) >= 0.15 ||
      (text.includes("\n") && decodeUtf8(bytes) === null);
  });
  if (encoding === undefined) {
    const before = decodeUtf8(bytes.subarray(0, zero));
    if (before === null || !before.includes("\n") || share(before, CONTROLS) > 0) {
      throw notText(name);
    }
    const message = "This file holds binary data from here on: it may be damaged.";
    const problem = { code: "binary-file", message, hint: "restore it from a copy" };
    throw new AnselmeError(located(problem, `${before}\0`, before.length, name, "error"));
  }
  const { text, warnings } = fromWide(bytes, encoding, name);
  const message = `This file does not say its encoding, and is read as ${encoding.name}.`;
  const problem = { code: "guessed-encoding", message, hint: SAVE_AS_UTF8 };
  return { text, warnings: [located(problem, text, 0, name, "warning"), ...warnings] };
}

function fromDamagedUtf8(bytes: Uint8Array, declared: boolean, name: string): DecodedSource {
  const decoded = decodeDamagedUtf8(bytes, declared);
  if (share(decoded.text.slice(0, SAMPLE_SIZE), CONTROLS) > 0.05) throw notText(name);
  return warned(decoded, name, {
    code: "not-utf8",
    message: decoded.partlyUtf8
      ? "This character is not valid UTF-8, unlike others in the file, and is read as Windows-1252."
      : "This file is not valid UTF-8, and is read as Windows-1252.",
    hint: `check that this character is the right one, and ${SAVE_AS_UTF8}`,
  });
}

/** Control characters of ASCII that no editor writes. */
const CONTROLS = /[^\t-\r -\uffff]/g;

function share(text: string, characters: RegExp): number {
  return (text.match(characters)?.length ?? 0) / Math.max(1, text.length);
}

/** One warning, at the first fault. */
function warned({ text, faults }: Decoded, name: string, problem: Problem): DecodedSource {
  const others = faults.length - 1;
  const notes = [`The same goes for ${others} more character${others === 1 ? "" : "s"}.`];
  const whole = others === 0 ? problem : { ...problem, notes };
  return { text, warnings: [located(whole, text, faults[0], name, "warning")] };
}

function located(
  problem: Problem,
  text: string,
  offset: number,
  name: string,
  severity: Diagnostic["severity"],
): Diagnostic {
  // A source has shorter line ends than its file, so the offset is measured in one.
  const at = new Source(`${text.slice(0, offset)}.`).text.length - ".\n".length;
  return new Source(text, name).diagnostic(problem, at, at + 1, severity);
}

function notText(file: string, message = "This is a binary file, not plain text."): AnselmeError {
  const hint = `if it holds a story, ${SAVE_AS_UTF8}`;
  const place = { file, line: 0, column: 0, stack: [] };
  return new AnselmeError({ severity: "error", code: "binary-file", message, hint, ...place });
}
