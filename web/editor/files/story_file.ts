/** One file: what the store has of it, and what the writer has made of that. */
import { AnselmeError, decodeSource } from "../../../mod.ts";
import { isText } from "./kinds.ts";
import type { Stored } from "./store.ts";

export interface Reading {
  /** Absent for a file that is not in the store. */
  readonly stored?: Stored;
  /** With LF for line ends. Absent if the file is not text. */
  readonly text?: string;
  readonly hasBom?: boolean;
  readonly hasCrlf?: boolean;
  /** What the writer should know before changing it, or why it cannot be changed. */
  readonly remark?: string;
}

const NOW_UTF8 = "If you change it, it is saved as UTF-8.";

export async function readingOf(name: string, stored: Stored): Promise<Reading> {
  if (!isText(name)) return { stored };
  const bytes = new Uint8Array(await stored.content.arrayBuffer());
  try {
    const { text, warnings: [warning] } = decodeSource(bytes, name);
    const isWide = bytes.includes(0) || bytes[0] >= 0xfe;
    return {
      stored,
      text: text.replace(/\r\n?/g, "\n"),
      hasBom: bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf,
      hasCrlf: 2 * (text.split("\r\n").length - 1) > text.split("\n").length - 1,
      remark: warning
        ? `Line ${warning.line}: ${warning.message} ${NOW_UTF8}`
        : isWide
        ? `This file is not in UTF-8. ${NOW_UTF8}`
        : undefined,
    };
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    return { stored, remark: error.diagnostic.message };
  }
}

export class StoryFile {
  readonly name: string;
  /** As it was last read or written. */
  saved: Reading;
  text: string | undefined;
  /** What another program has made of it, while it had changes that were not saved. */
  conflict: Reading | undefined;
  /** Why it was not saved. */
  failure: string | undefined;

  constructor(name: string, saved: Reading) {
    this.name = name;
    this.saved = saved;
    this.text = saved.text;
  }

  get isUnsaved(): boolean {
    return this.text !== this.saved.text;
  }

  /** Its bytes as they are now, with the line ends that it came with. */
  get content(): Blob {
    const { stored, hasBom, hasCrlf } = this.saved;
    if (stored && !this.isUnsaved) return stored.content;
    const text = hasCrlf ? this.text!.replaceAll("\n", "\r\n") : this.text!;
    return new Blob([hasBom ? "\ufeff" : "", text]);
  }
}
