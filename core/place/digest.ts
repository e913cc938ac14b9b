/** Short hashes of text. Saves hold them, so they must never change. */

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const VALUES = Array.from({ length: 128 }, (_, unit) => DIGITS.indexOf(String.fromCharCode(unit)));

/** 24 bits of FNV-1a, with a final mix so that sums of hashes do not cancel out. */
export function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x01000193);
  }
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return state >>> 8;
}

/** Editors add and strip blanks at the ends of lines unasked, so their number does not count. */
export function codeDigest(code: string): number {
  return hash(/\s\s|[^\S ]/.test(code) ? code.replace(/\s+/g, " ") : code);
}

/** The low bits of `value` as `length` digits of base64url. */
export function spell(value: number, length: number): string {
  let text = "";
  for (let place = length - 1; place >= 0; place--) text += DIGITS[(value >>> (6 * place)) & 63];
  return text;
}

/** The reverse of `spell`. */
export function unspell(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) value = value * 64 + VALUES[text.charCodeAt(at)];
  return value;
}
