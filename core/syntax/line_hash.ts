/** The hash that line IDs are made of. Games name recordings after it, so it must never change. */
import type { TextNode, TranslatableNode } from "./ast.ts";
import { printCode } from "./print.ts";

/** No digit and no vowel, so that it never reads as a number, a date or a word. */
const LETTERS = "bcdfghjklmnpqrstvwxz";

function mixed(state: number): number {
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return (state ^ (state >>> 16)) >>> 2;
}

const letter = (value: number): number => LETTERS.charCodeAt((value | 0) % 20);

/** Twelve letters, which hold about 52 bits. */
function hashOf(parts: TextNode["parts"]): string {
  let a = 0x811c9dc5 | 0;
  let b = 0x1b873593;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    const text = typeof part === "string"
      ? part
      : part.kind === "name"
      ? part.name
      : printCode(part);
    // One step past the end, which reads as 0 and keeps the parts apart.
    for (let index = 0; index <= text.length; index++) {
      const unit = index < text.length ? text.charCodeAt(index) : 0;
      a = Math.imul(a ^ unit, 0x01000193);
      b = Math.imul((b << 5 | b >>> 27) ^ unit, 0x9e3779b1);
    }
  }
  a = mixed(a);
  b = mixed(b);
  // In one go: adding letters one by one slows a story of lines that are each played once.
  // deno-fmt-ignore
  return String.fromCharCode(
    letter(a), letter(a / 20), letter(a / 400), letter(a / 8e3), letter(a / 16e4), letter(a / 32e5),
    letter(b), letter(b / 20), letter(b / 400), letter(b / 8e3), letter(b / 16e4), letter(b / 32e5),
  );
}

export function lineHash(words: string): string {
  return hashOf([words]);
}

/** Of a text as it is written, however its code is spaced. */
export function hashOfText(written: TextNode | TranslatableNode): string {
  const node = written.kind === "text" ? written : written.code;
  return hashOf(node.kind === "text" ? node.parts : [node]);
}
