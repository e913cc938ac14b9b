/** Letters that were lost or garbled when a file was saved in the wrong encoding. */
import type { Problem } from "../../diagnostics/diagnostic.ts";

export interface Damage extends Problem {
  readonly at: number;
  readonly end: number;
  /** Whether a player could still make it out. */
  readonly isLegible: boolean;
}

/** The bytes after the first of a UTF-8 character, as Windows-1252 shows them. */
const TAIL = "[\\x80-\\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ\\ufffd]";
/** Those of them that may follow a capital in sound text, as in `AMANHÃ…`. */
const CLOSING = "[\\xa0«»‹›‘’“”…–—®™]";

/** UTF-8 that was read in a Western, Central European, Russian or Macintosh code page. */
const GARBLED = new RegExp(
  [
    `(?<=\\p{Ll})[ÂÃÄÅĂĹ]${TAIL}`,
    `[ÂÃĂĹ](?![ŠšŽž]|${CLOSING})${TAIL}`,
    `[ÄÅ](?![ŠšŽž]|${CLOSING})${TAIL}(?=\\p{Ll})`,
    "(?<!\\p{L})[ÂÃ][\\xa0«]|â€|ðŸ",
    `(?:[Î-Û]${TAIL}|[à-ï]${TAIL}{2}){2}`,
    "(?:[РС][^\\0-\\x7fА-я]){3}",
    "(?<=\\p{L})√[©®†™´ß¢¥º§±≠≥∫°]|‚Ä[ôúù¶]",
  ].join("|"),
  "u",
);

/** Every match of that, and every lost letter, has one of these, which are far quicker to look for. */
const SUSPECT = /\?\S|[\ufffd√‚]|[Â-ÅĂĹÎ-Ûà-ðРС][^\0-\x7f]/;

export const mayBeDamaged = (translation: string): boolean => SUSPECT.test(translation);

const FROM_BEFORE = "type it again or go back to an earlier copy, and save in UTF-8 or as .xlsx";

/** Where question marks stand for letters. */
function lostLetters(original: string, translation: string): RegExpExecArray | null {
  const isBare = !/\p{L}/u.test(translation.replace(/\{.*\}/s, ""));
  if (isBare) {
    // `???` will do for `What?`, and for a name that is not known yet.
    const isPuzzled = original.includes("?") && /^[^?]*\?{1,3}[^?]*$/.test(translation);
    return isPuzzled || !/\p{L}/u.test(original) ? null : /\?{2,}/.exec(translation);
  }
  // A code page that lacks some letters leaves only its own.
  const marks = /(?<=\p{L})\?+(?=\p{Ll})|(?<!\S)\?{2,}(?= +\?{2})/u;
  return marks.test(original) || /[^\0-\u017f\p{P}\p{S}]/u.test(translation)
    ? null
    : marks.exec(translation);
}

const spanOf = ({ index, 0: text }: RegExpExecArray): { at: number; end: number } => (
  { at: index, end: index + text.length }
);

export function damageIn(original: string, translation: string): Damage | undefined {
  if (!mayBeDamaged(translation) || original.includes("\ufffd") || GARBLED.test(original)) {
    return undefined;
  }
  const garbled = GARBLED.exec(translation);
  if (garbled) {
    const message = "The letters here are garbled, as when UTF-8 is opened in another encoding.";
    return {
      code: "garbled-text",
      message,
      hint: FROM_BEFORE,
      isLegible: false,
      ...spanOf(garbled),
    };
  }
  const lost = /\ufffd+/.exec(translation) ?? lostLetters(original, translation);
  if (!lost) return undefined;
  const message =
    "Letters seem to be lost here, as when a file is saved in an encoding without them.";
  const count = (signs: RegExp): number => translation.match(signs)?.length ?? 0;
  const isLegible = count(/\p{L}/gu) > count(/[?\ufffd]/g);
  return { code: "lost-letters", message, hint: FROM_BEFORE, isLegible, ...spanOf(lost) };
}
