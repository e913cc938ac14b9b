/** Decoders that tell where the bytes were not valid. */

export interface Decoded {
  readonly text: string;
  /** Offsets in `text` of the characters that were guessed or replaced. */
  readonly faults: readonly number[];
}

export interface WideEncoding {
  readonly name: string;
  /** One character for each byte. */
  readonly bom: string;
  readonly unitSize: 2 | 4;
  readonly littleEndian: boolean;
}

/** UTF-32 comes first, since its little-endian BOM starts like that of UTF-16. */
export const WIDE_ENCODINGS: readonly WideEncoding[] = [
  { name: "UTF-32", bom: "\xff\xfe\0\0", unitSize: 4, littleEndian: true },
  { name: "UTF-32", bom: "\0\0\xfe\xff", unitSize: 4, littleEndian: false },
  { name: "UTF-16", bom: "\xff\xfe", unitSize: 2, littleEndian: true },
  { name: "UTF-16", bom: "\xfe\xff", unitSize: 2, littleEndian: false },
];

/** The bytes 0x80 to 0x9f; all others stand for the code point of their own number. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const REPLACEMENT = 0xfffd;
const CHUNK_SIZE = 4096;

class TextBuilder {
  private text = "";
  private readonly pending: number[] = [];
  private readonly faults: number[] = [];
  private length = 0;

  add(codePoint: number): void {
    this.length += codePoint > 0xffff ? 2 : 1;
    if (this.pending.push(codePoint) === CHUNK_SIZE) this.flush();
  }

  addFault(codePoint: number): void {
    this.faults.push(this.length);
    this.add(codePoint);
  }

  finish(): Decoded {
    this.flush();
    return { text: this.text, faults: this.faults };
  }

  private flush(): void {
    this.text += String.fromCodePoint(...this.pending);
    this.pending.length = 0;
  }
}

function isCharacter(codePoint: number): boolean {
  return codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff);
}

/** The text, or null if the bytes are not valid UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return null;
  }
}

export function decodeWide(bytes: Uint8Array, { unitSize, littleEndian }: WideEncoding): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const unitAt = (at: number): number => {
    if (at + unitSize > bytes.length) return Infinity;
    return unitSize === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
  };
  const builder = new TextBuilder();
  for (let at = 0; at < bytes.length; at += unitSize) {
    const unit = unitAt(at);
    if (isCharacter(unit)) {
      builder.add(unit);
    } else if (unitSize === 2 && unit >> 10 === 0x36 && unitAt(at + 2) >> 10 === 0x37) {
      at += 2;
      builder.add(0x10000 + ((unit & 0x3ff) << 10) + (unitAt(at) & 0x3ff));
    } else {
      builder.addFault(REPLACEMENT);
    }
  }
  return builder.finish();
}

/**
 * Reads as Windows-1252 what is not UTF-8. A Windows-1252 file may hold valid UTF-8 by chance (`é`,
 * a non-breaking space and `»` do), so unless the file is `declared` to be UTF-8 or mostly is, only
 * the sequences that would make no sense in Windows-1252 are believed.
 */
export function decodeDamagedUtf8(
  bytes: Uint8Array,
  declared: boolean,
): Decoded & { partlyUtf8: boolean } {
  const mostlyUtf8 = declared || validMinusInvalid(bytes) > 0;
  const builder = new TextBuilder();
  let partlyUtf8 = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const codePoint = byte < 0x80 ? byte : sequenceAt(bytes, at);
    if (codePoint >= 0 && (mostlyUtf8 || isWestern(codePoint))) {
      builder.add(codePoint);
      partlyUtf8 ||= byte >= 0x80;
      at += sequenceLength(codePoint) - 1;
    } else {
      builder.addFault(byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte);
    }
  }
  return { ...builder.finish(), partlyUtf8 };
}

/** Latin letters, punctuation and emoji. */
function isWestern(codePoint: number): boolean {
  return codePoint <= 0x17f || codePoint >> 8 === 0x20 || codePoint >> 12 === 0x1f;
}

function validMinusInvalid(bytes: Uint8Array): number {
  let balance = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const codePoint = sequenceAt(bytes, at);
    balance += codePoint < 0 ? -1 : 1;
    at += sequenceLength(codePoint) - 1;
  }
  return balance;
}

function sequenceLength(codePoint: number): number {
  return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
}

/** The code point of the UTF-8 sequence of several bytes at `at`, or -1 if there is none. */
function sequenceAt(bytes: Uint8Array, at: number): number {
  const length = Math.clz32(~bytes[at] << 24);
  if (length < 2 || length > 4 || at + length > bytes.length) return -1;
  let codePoint = bytes[at] & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if (bytes[at + i] >> 6 !== 2) return -1;
    codePoint = codePoint << 6 | bytes[at + i] & 0x3f;
  }
  return isCharacter(codePoint) && sequenceLength(codePoint) === length ? codePoint : -1;
}
