/** Breaking and measuring words for a picture, without having its font. */
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";

export function wrapped(text: string, columns: number): string[] {
  return text.length <= columns / 2 ? [text] : wrapAnsi(text, columns, { hard: true }).split("\n");
}

/** In ems, a little above what Helvetica and Arial need. */
function advance(character: string): number {
  if (/[ .,:;'!|ijlft()[\]{}I/]/.test(character)) return 0.32;
  if (/[mwMW@%…]/.test(character)) return 0.92;
  if (/[a-z0-9"?#-]/.test(character)) return 0.56;
  if (/[A-Z]/.test(character)) return 0.72;
  return [0, 0.66, 1.15][stringWidth(character)] ?? 1.15;
}

export function textWidth(text: string, size: number): number {
  return Array.from(text).reduce((sum, character) => sum + advance(character), 0) * size;
}
